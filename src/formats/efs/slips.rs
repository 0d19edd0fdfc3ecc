//! Warnings where a file is valid, but its author most likely meant other variables.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::letters::VariableLetters;
use super::syntax::{Element, ElementKind, Part, PartKind, is_paper_variable};
use crate::base::diagnostic::Span;
use crate::base::text::shortened;
use crate::formats::input::Input;
use crate::ir::{Atom, Clause, Efs, Piece, Symbol, Terminal};

/// A variable and the symbols right after it, which together look like a name, as `Rest` does.
struct LongName<'a> {
    text: &'a str,
    variable_len: usize,
    start: usize,
}

impl<'a> LongName<'a> {
    fn variable(&self) -> &'a str {
        &self.text[..self.variable_len]
    }

    fn suffix(&self) -> &'a str {
        &self.text[self.variable_len..]
    }

    fn warn(&self, input: &mut Input) {
        let [name, variable, suffix] = [self.text, self.variable(), self.suffix()].map(shortened);
        let message = format!("`{name}` is read as the variable `{variable}` and then `{suffix}`");
        input.warning(self.start..self.start + self.text.len(), message).help(format!(
            "a variable is one capital and any digits, such as `X1`; \
             if this reading is meant, write `{variable} {suffix}`"
        ));
    }
}

/// Gathers the doubtful names of each clause, since the whole file decides on some of them.
#[derive(Default)]
pub struct LongNames<'a> {
    /// Those that occur twice in one clause, with a short suffix.
    repeated: IndexMap<&'a str, LongName<'a>>,
    /// The characters that stand anywhere else.
    sure_symbols: FxHashSet<char>,
    warned: FxHashSet<&'a str>,
}

impl<'a> LongNames<'a> {
    /// `Xab` twice in a clause is an ordinary pattern, and `Rest` twice hardly is.
    const LONGEST_ORDINARY_SUFFIX: usize = 2;

    pub fn add_clause(
        &mut self,
        clause: &[Element],
        parts: &[Part<'a>],
        letters: &VariableLetters,
        input: &mut Input,
    ) {
        let lists = clause.iter().filter_map(|element| match &element.kind {
            ElementKind::Atom(_, list) => Some(&parts[list.clone()]),
            _ => None,
        });
        let mut names = Vec::new();
        for list in lists {
            list.iter().for_each(|part| self.add_part(part, letters, &mut names));
            list.windows(2).for_each(|pair| warn_of_prime(&pair[0], &pair[1], letters, input));
        }
        if names.iter().all(|name| name.suffix().is_empty()) {
            return;
        }
        let (by_text, by_variable) =
            (names.iter().counts_by(|it| it.text), names.iter().counts_by(LongName::variable));
        for name in names.into_iter().filter(|name| !name.suffix().is_empty()) {
            let (suffix, is_repeated) = (name.suffix(), by_text[name.text] > 1);
            let has_index = suffix.starts_with(is_subscript)
                || suffix.strip_prefix('_').is_some_and(|it| it.starts_with(char::is_numeric));
            let length = suffix.chars().count();
            // A free `X` before some symbols is the usual way to write "ends with".
            let is_word = by_variable[name.variable()] == 1
                && length > 1
                && !name.text.starts_with(['X', 'Y', 'Z']);
            if has_index || is_word || (is_repeated && length > Self::LONGEST_ORDINARY_SUFFIX) {
                if self.warned.insert(name.text) {
                    name.warn(input);
                }
            } else if is_repeated {
                self.repeated.entry(name.text).or_insert(name);
            } else {
                self.sure_symbols.extend(suffix.chars());
            }
        }
    }

    fn add_part(
        &mut self,
        part: &Part<'a>,
        letters: &VariableLetters,
        names: &mut Vec<LongName<'a>>,
    ) {
        let mut rest = match &part.kind {
            PartKind::Bare(run) => *run,
            PartKind::Characters(text) | PartKind::Symbol(text) => {
                return self.sure_symbols.extend(text.chars());
            }
            PartKind::Range(first, last) => {
                // Only ASCII is ever asked for.
                return self.sure_symbols.extend((*first..=*last).take_while(char::is_ascii));
            }
            PartKind::Empty | PartKind::Comma => return,
        };
        while let Some(first) = rest.chars().next() {
            if !letters.contains(first) {
                self.sure_symbols.insert(first);
                rest = &rest[first.len_utf8()..];
                continue;
            }
            let (start, variable_len) = (part.span.end - rest.len(), letters.leading(rest).len());
            let goes_on = |it: char| {
                (it.is_ascii_alphanumeric() || marks_a_name(it)) && !letters.contains(it)
            };
            let after = &rest[variable_len..];
            // Lower-case variables have no long names, and `xab` is how the papers write a pattern.
            let is_name = first.is_ascii_uppercase() || after.starts_with(marks_a_name);
            let suffix =
                if is_name { after.find(|it| !goes_on(it)).unwrap_or(after.len()) } else { 0 };
            let text;
            (text, rest) = rest.split_at(variable_len + suffix);
            names.push(LongName { text, variable_len, start });
        }
    }

    /// Warns of names such as `Xs` in a file that has no other `s`. Gives every name warned of.
    pub fn finish(mut self, input: &mut Input) -> FxHashSet<&'a str> {
        let is_odd =
            |name: &LongName| name.suffix().chars().any(|it| !self.sure_symbols.contains(&it));
        for name in self.repeated.values().filter(|name| is_odd(name)) {
            name.warn(input);
            self.warned.insert(name.text);
        }
        self.warned
    }
}

fn is_subscript(character: char) -> bool {
    matches!(character, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵥ' | 'ⱼ')
}

/// What mathematicians put after a letter to make another name of it.
fn marks_a_name(character: char) -> bool {
    is_subscript(character) || matches!(character, '_' | '′'..='‴' | '¹' | '²' | '³' | '⁰'..='⁹')
}

/// In `p(X X') <- q(X')` the two primes quote all that is between them.
fn warn_of_prime(before: &Part, quoted: &Part, letters: &VariableLetters, input: &mut Input) {
    let (PartKind::Bare(run), PartKind::Symbol(text)) = (&before.kind, &quoted.kind) else {
        return;
    };
    let ends_in_variable =
        |text: &str| text.trim_end_matches(char::is_numeric).ends_with(|it| letters.contains(it));
    if before.span.end == quoted.span.start && ends_in_variable(run) && ends_in_variable(text) {
        let message = format!("this `'` opens a quotation, of the symbol `{}`", shortened(text));
        input.warning(quoted.span.clone(), message).help(
            "a variable has no prime, so write `X1` for `X'`; if the symbol is meant, put a space before it",
        );
    }
}

/// Warns of letters that are used as variables are: handed from a body to a head, and brought in
/// by no clause. `settled` are those that the file declares as symbols, or that a message speaks of.
pub fn warn_of_undeclared_variables(
    efs: &Efs,
    letters: &VariableLetters,
    settled: impl Fn(char) -> bool,
    input: &mut Input,
) {
    let terminals = |atom: &Atom| atom.pieces().filter_map(Piece::terminal).collect_vec();
    let (mut handed_on, mut brought_in) = (IndexMap::<char, usize>::new(), FxHashSet::default());
    for (position, clause) in efs.clauses.iter().enumerate() {
        let in_body: FxHashSet<Terminal> = clause.body.iter().flat_map(terminals).collect();
        for terminal in clause.head.pieces().filter_map(Piece::terminal) {
            match terminal
                .first
                .as_char()
                .filter(|it| it.is_alphabetic() && in_body.contains(&terminal))
            {
                Some(letter) => _ = handed_on.entry(letter).or_insert(position),
                None => _ = brought_in.insert(terminal),
            }
        }
    }
    let mut ranges = Vec::from_iter(brought_in);
    crate::ir::merge_terminals(&mut ranges);
    handed_on.retain(|&letter, _| {
        let symbol = Symbol::from_char(letter);
        let next = ranges.get(ranges.partition_point(|range| range.last < symbol));
        next.is_none_or(|range| symbol < range.first)
            && !settled(letter)
            && !is_usual_symbol(letter)
    });
    if handed_on.is_empty() {
        return;
    }
    // A free variable brings in every symbol, unless it is itself a symbol that was misread.
    let has_free_variable = efs.clauses.iter().any(has_free_variable);
    if has_free_variable && !ranges.is_empty() && letters.others.is_empty() {
        handed_on.retain(|&letter, _| is_paper_variable(letter));
    }
    let Some((&first, &clause)) = handed_on.first() else { return };
    let (listed, all) = (
        handed_on.keys().join(" "),
        letters.others.iter().chain(handed_on.keys()).sorted().join(" "),
    );
    let reading = if handed_on.len() == 1 { "is read as a symbol" } else { "are read as symbols" };
    let mut message = format!("`{}` {reading}", shortened(&listed));
    let mut help =
        format!("write `@variables {all}.` for variables, or `@alphabet {listed}.` for symbols");
    let capitals = capitals(efs);
    if has_free_variable && !capitals.is_empty() {
        message += &format!(", and `{capitals}` as variables");
        help = format!("for the reverse, write `@alphabet {capitals}.` and `@variables {all}.`");
    }
    let span = place(first, &input.clause_spans[clause], input.text);
    input.warning(span, message).help(help);
}

/// By long custom the first letters are symbols. A capital that is one was quoted or declared.
fn is_usual_symbol(letter: char) -> bool {
    matches!(letter, 'a'..='e' | 'A'..='Z')
}

fn has_free_variable(clause: &Clause) -> bool {
    let bound: FxHashSet<_> = clause.conditions().flat_map(Atom::variables).collect();
    clause.head.variables().any(|variable| !bound.contains(&variable))
}

/// The capitals that are variables, with spaces between them.
fn capitals(efs: &Efs) -> String {
    let names = efs.clauses.iter().flat_map(|clause| &clause.variable_names);
    names.filter_map(|name| name.chars().next()).filter(char::is_ascii_uppercase).unique().join(" ")
}

/// The first place of a letter among a clause's arguments.
fn place(letter: char, clause: &Span, text: &str) -> Span {
    let arguments = clause.start + text[clause.clone()].find('(').unwrap_or(0);
    let found = text[arguments..clause.end].find(letter).map(|offset| arguments + offset);
    found.map_or(clause.clone(), |start| start..start + letter.len_utf8())
}
