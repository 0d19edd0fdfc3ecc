//! The printed form of an EFS.

use std::borrow::Cow;

use smallvec::{SmallVec, smallvec};

use super::syntax::{is_paper_variable, is_reserved, leading_variable, shorter_readings};
use crate::formats::lookalikes::is_typographic;
use crate::formats::quoting::{needs_escape, push_quoted};
use crate::formats::respell::{Spelling, identifier, is_letter_or_digit};
use crate::formats::word::SHORTEST_RANGE;
use crate::ir::{Alphabet, Atom, Clause, Efs, NameId, Names, Piece, Terminal, VariableId};

pub fn write(efs: &Efs) -> String {
    let mut printer = Printer::new(&efs.alphabet, &efs.names);
    printer.quotes_paper_variables = efs.clauses.iter().all(|clause| clause.variable_count() == 0);
    let (first, rest): (Vec<&Clause>, Vec<&Clause>) =
        efs.clauses.iter().partition(|clause| clause.head.predicate == efs.start);
    let mut out = String::from(if efs.is_erasing { "@erasing.\n" } else { "" });
    // Without the directive, the reader would go by the first clause and the only unary predicate.
    if first.is_empty() || efs.only_unary() != efs.word_start {
        out.extend(["@start ", printer.name(efs.word_start.unwrap_or(efs.start)), ".\n"]);
    }
    if !efs.clauses.is_empty() && has_unused_symbols(efs) {
        printer.push_alphabet(&mut out);
    }
    for clause in first.into_iter().chain(rest) {
        printer.push_clause(&mut out, clause);
        out.push('\n');
    }
    out
}

fn has_unused_symbols(efs: &Efs) -> bool {
    let pieces = efs.clauses.iter().flat_map(Clause::atoms).flat_map(Atom::pieces);
    let terminals = pieces.filter_map(Piece::terminal);
    let mut used: Vec<Terminal> = rustc_hash::FxHashSet::from_iter(terminals).into_iter().collect();
    crate::ir::merge_terminals(&mut used);
    used.into_iter().map(Terminal::symbol_count).sum::<usize>() < efs.alphabet.symbol_count()
}

/// Gives the name of each variable of a clause or a goal.
pub type VariableNames<'v> = dyn Fn(VariableId) -> Cow<'v, str> + 'v;

/// Prints patterns, atoms and clauses so that they read back the same.
pub struct Printer<'a> {
    alphabet: &'a Alphabet,
    names: Vec<Cow<'a, str>>,
    /// In a file without a capital variable, a bare `x` could be taken for one.
    quotes_paper_variables: bool,
}

impl<'a> Printer<'a> {
    pub fn new(alphabet: &'a Alphabet, names: &'a Names) -> Self {
        let allows = |name: &str| {
            name.starts_with(char::is_alphabetic)
                && name.chars().all(|character| is_letter_or_digit(character) || character == '_')
                && name != "where"
        };
        let repair = |name: &str| match identifier(name, "_", "p", is_letter_or_digit) {
            keyword if keyword == "where" => "where_".to_owned(),
            repaired => repaired,
        };
        let spelling =
            Spelling { allows: &allows, repair: &repair, separator: "_", ignores_case: false };
        Self { alphabet, names: spelling.respell(names.iter()), quotes_paper_variables: false }
    }

    pub fn name(&self, predicate: NameId) -> &str {
        &self.names[predicate.index()]
    }

    pub fn clause(&self, clause: &Clause) -> String {
        let mut out = String::new();
        self.push_clause(&mut out, clause);
        out
    }

    fn push_clause(&self, out: &mut String, clause: &Clause) {
        let own_names = |variable| clause.variable_name(variable);
        let numbered = |variable: VariableId| {
            let width = clause.variable_count().ilog10() as usize + 1;
            Cow::Owned(format!("X{:0width$}", variable.index() + 1))
        };
        let capitalized = |variable| Cow::Owned(own_names(variable).to_ascii_uppercase());
        let names: &VariableNames = match () {
            () if reads_back(clause, &own_names) => &own_names,
            () if reads_back(clause, &capitalized) => &capitalized,
            () => &numbered,
        };
        self.push_atom(out, &clause.head, names);
        for (position, atom) in clause.body.iter().enumerate() {
            out.push_str(if position == 0 { " <- " } else { ", " });
            self.push_atom(out, atom, names);
        }
        for (position, typing) in clause.types.iter().enumerate() {
            out.push_str(if position == 0 { " where " } else { ", " });
            self.push_pattern(out, &typing.arguments[0], names);
            out.extend([": ", self.name(typing.predicate)]);
        }
        out.push('.');
    }

    pub fn push_atom(&self, out: &mut String, atom: &Atom, names: &VariableNames) {
        out.push_str(self.name(atom.predicate));
        for (position, pattern) in atom.arguments.iter().enumerate() {
            out.push_str(if position == 0 { "(" } else { ", " });
            out.extend(pattern.is_empty().then_some('ε'));
            self.push_pattern(out, pattern, names);
        }
        out.push(')');
    }

    /// Appends a pattern, with each run of characters as one piece.
    pub fn push_pattern(&self, out: &mut String, pattern: &[Piece], names: &VariableNames) {
        let runs = pattern.chunk_by(|a, b| character(a).is_some() && character(b).is_some());
        let mut after_quote = false;
        for (position, run) in runs.enumerate() {
            if position > 0 {
                out.push(' ');
            }
            match run[0] {
                Piece::Variable(variable) => out.push_str(&names(variable)),
                Piece::Terminal(terminal) if character(&run[0]).is_none() => {
                    self.push_single_quoted(out, terminal);
                }
                Piece::Terminal(_) => self.push_run(out, run, after_quote),
            }
            after_quote = out.ends_with('\'');
        }
    }

    fn push_run(&self, out: &mut String, run: &[Piece], after_quote: bool) {
        let start = out.len();
        out.extend(run.iter().filter_map(character));
        let text = &out[start..];
        let could_be_misread = text.contains(|character| self.must_be_quoted(character))
            || text.contains("/*")
            || (after_quote && text == "..");
        if could_be_misread {
            let text = out.split_off(start);
            push_quoted(out, &text, '"');
        }
    }

    fn must_be_quoted(&self, character: char) -> bool {
        character.is_ascii_uppercase()
            || character.is_whitespace()
            || is_reserved(character)
            || is_typographic(character)
            || needs_escape(character)
            || (self.quotes_paper_variables && is_paper_variable(character))
    }

    fn push_single_quoted(&self, out: &mut String, terminal: Terminal) {
        push_quoted(out, self.alphabet.text(terminal.first, &mut [0; 4]), '\'');
        if terminal.as_single().is_none() {
            out.push_str("..");
            push_quoted(out, self.alphabet.text(terminal.last, &mut [0; 4]), '\'');
        }
    }

    fn push_alphabet(&self, out: &mut String) {
        out.push_str("@alphabet");
        let short = |terminal: &Terminal| terminal.symbol_count() < SHORTEST_RANGE;
        for range in self.alphabet.terminals() {
            let singles = range.symbols().map(Terminal::single);
            for terminal in if short(&range) { singles.collect() } else { vec![range] } {
                out.push(' ');
                let bare = character(&Piece::Terminal(terminal));
                match bare.filter(|&bare| bare != '.' && !self.must_be_quoted(bare)) {
                    Some(bare) => out.push(bare),
                    None => self.push_single_quoted(out, terminal),
                }
            }
        }
        out.push_str(".\n");
    }
}

fn character(piece: &Piece) -> Option<char> {
    piece.terminal()?.as_single()?.as_char()
}

/// Whether the reader takes these names as distinct variables, and none as a slip for another.
fn reads_back(clause: &Clause, names: &VariableNames) -> bool {
    let count = clause.variable_count();
    // Generated names are distinct. The reader suspects `X1` of being `X 1` only if it occurs once,
    // so they are safe if none has a digit (the first three) or each is in a condition too.
    if clause.variable_names.is_empty() && (count <= 3 || count == clause.conditions().count()) {
        return true;
    }
    let mut occurrences: SmallVec<[usize; 16]> = smallvec![0; count];
    clause
        .atoms()
        .flat_map(Atom::variables)
        .for_each(|variable| occurrences[variable.index()] += 1);
    let used = occurrences.iter().enumerate().filter(|&(_, &times)| times > 0);
    let mut named: SmallVec<[(Cow<str>, usize); 16]> =
        used.map(|(index, &times)| (names(VariableId::new(index)), times)).collect();
    named.sort_unstable();
    let occurs_once = |name: &str| {
        named.binary_search_by(|(other, times)| (&**other, *times).cmp(&(name, 1))).is_ok()
    };
    named.windows(2).all(|pair| pair[0].0 != pair[1].0)
        && named.iter().all(|(name, times)| {
            name.starts_with(|first: char| first.is_ascii_uppercase())
                && leading_variable(name) == name
                && (*times > 1 || !shorter_readings(name).any(occurs_once))
        })
}
