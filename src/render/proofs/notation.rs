//! Atoms, clauses and substitutions, in the notation of the user's file and as data.

use std::borrow::Cow;
use std::sync::OnceLock;

use itertools::Itertools;

use super::data::{self, Segment};
use crate::base::text::visible;
use crate::formats::efs::VariableNames;
use crate::formats::word::WordStyle;
use crate::formats::{efs, us};
use crate::ir::{
    Atom, Clause, Language, NameId, Pattern, Piece, Symbol, UsAtom, VariableId, parts,
};
use crate::query::resolution::{Proof, Prover, Word};

pub struct Notation<'a> {
    pub prover: &'a Prover<'a>,
    pub style: WordStyle<'a>,
    // Built only if something is shown, as they go through every name.
    efs: OnceLock<efs::Printer<'a>>,
    us: OnceLock<us::Printer<'a>>,
}

/// The variables' names for an atom that has no variable.
pub fn ground(_: VariableId) -> Cow<'static, str> {
    Cow::Borrowed("_")
}

impl<'a> Notation<'a> {
    pub fn new(prover: &'a Prover<'a>, style: WordStyle<'a>) -> Self {
        Self { prover, style, efs: OnceLock::new(), us: OnceLock::new() }
    }

    pub fn clause(&self, position: usize) -> &'a Clause {
        &self.prover.axioms().clauses[position]
    }

    /// The name as the file has it, which may be any text.
    pub fn name(&self, predicate: NameId) -> &'a str {
        &self.prover.axioms().names[predicate]
    }

    /// Whether proofs are parse trees, with symbols for leaves.
    pub fn is_of_grammar(&self) -> bool {
        !matches!(self.prover.language(), Language::Efs(_) | Language::Us(_))
    }

    /// A word of a proof exactly, as JSON holds it.
    pub fn text(&self, proof: &Proof, word: Word) -> String {
        let mut symbols = Vec::with_capacity(word.len());
        proof.store.symbols(word).for_each(|symbol| symbols.push(symbol));
        self.style.exact(&symbols)
    }

    pub fn arrow(&self) -> &'static str {
        if matches!(self.prover.language(), Language::Us(_)) { ":-" } else { "<-" }
    }

    /// `p(f(g(X)))` in a US program, if the pattern can be written so.
    fn us_atom(
        &self,
        predicate: NameId,
        pattern: &[Piece],
        names: &VariableNames,
    ) -> Option<(String, usize)> {
        let Language::Us(program) = self.prover.language() else { return None };
        let (functors, end) = match pattern {
            [functors @ .., Piece::Variable(variable)] => (functors, names(*variable)),
            _ => (pattern, Cow::Borrowed("0")),
        };
        let is_known =
            |symbol: &Symbol| symbol.token_index().is_none() || program.alphabet.contains(*symbol);
        let functors = functors.iter().map(|piece| piece.terminal()?.as_single().filter(is_known));
        let atom = UsAtom { predicate, functors: functors.collect::<Option<_>>()? };
        let (printer, mut out) = (self.us.get_or_init(|| us::Printer::new(program)), String::new());
        printer.push_atom(&mut out, &atom, &end);
        Some((out, printer.name(predicate).len()))
    }

    pub fn pattern(&self, pattern: &[Piece], names: &VariableNames) -> String {
        if let Some((atom, name_len)) = self.us_atom(self.prover.start(), pattern, names) {
            return atom[name_len + 1..atom.len() - 1].to_owned();
        }
        let new_printer = || efs::Printer::new(self.style.alphabet, &self.prover.axioms().names);
        let mut out = String::from(if pattern.is_empty() { "ε" } else { "" });
        self.efs.get_or_init(new_printer).push_pattern(&mut out, pattern, names);
        out
    }

    pub fn atom(&self, atom: &Atom, names: &VariableNames) -> String {
        if let Some((text, _)) = self.us_atom(atom.predicate, &atom.arguments[0], names) {
            return text;
        }
        let mut arguments = atom.arguments.iter().map(|pattern| self.pattern(pattern, names));
        format!("{}({})", visible(self.name(atom.predicate)), arguments.join(", "))
    }

    pub fn atoms(&self, atoms: &[Atom], names: &VariableNames) -> String {
        atoms.iter().map(|atom| self.atom(atom, names)).join(", ")
    }

    pub fn goal(&self, atoms: &[Atom], names: &VariableNames) -> String {
        if atoms.is_empty() {
            "□".to_owned()
        } else {
            format!("{} {}", self.arrow(), self.atoms(atoms, names))
        }
    }

    /// ` where X: term`, if the clause has types.
    pub fn context(&self, types: &[Atom], names: &VariableNames) -> String {
        let mut typings = types.iter().map(|typing| {
            format!(
                "{}: {}",
                self.pattern(&typing.arguments[0], names),
                visible(self.name(typing.predicate))
            )
        });
        if types.is_empty() { String::new() } else { format!(" where {}", typings.join(", ")) }
    }

    pub fn clause_text(
        &self,
        head: &Atom,
        body: &[Atom],
        types: &[Atom],
        names: &VariableNames,
    ) -> String {
        let body =
            if body.is_empty() { String::new() } else { format!(" {}", self.goal(body, names)) };
        format!("{}{body}{}.", self.atom(head, names), self.context(types, names))
    }

    /// `{X := a, Y := b}`
    pub fn substitution(
        &self,
        bindings: &[(VariableId, Pattern)],
        names: &VariableNames,
    ) -> String {
        let mut bindings = bindings.iter().map(|(variable, value)| {
            format!("{} := {}", names(*variable), self.pattern(value, names))
        });
        format!("{{{}}}", bindings.join(", "))
    }

    fn pattern_data(&self, pattern: &[Piece], names: &VariableNames) -> data::Pattern {
        let symbol = |piece: &Piece| piece.terminal()?.as_single();
        let word = |run: &[Piece]| self.style.exact(&run.iter().filter_map(symbol).collect_vec());
        if pattern.iter().all(|piece| symbol(piece).is_some()) {
            return data::Pattern::Word(word(pattern));
        }
        let runs = pattern.chunk_by(|a, b| symbol(a).is_some() && symbol(b).is_some());
        let segments = runs.map(|run| match run[0] {
            Piece::Variable(variable) => Segment::Variable(names(variable).into_owned()),
            Piece::Terminal(terminal) => match self.style.alphabet.view(terminal) {
                parts::Terminal::Range(first, last) => Segment::Range(first, last),
                parts::Terminal::Symbol(_) => Segment::Word(word(run)),
            },
        });
        data::Pattern::Open(segments.collect())
    }

    pub fn atom_data(&self, atom: &Atom, names: &VariableNames) -> data::Atom {
        let arguments = atom.arguments.iter().map(|pattern| self.pattern_data(pattern, names));
        data::Atom {
            predicate: self.name(atom.predicate).to_owned(),
            arguments: arguments.collect(),
        }
    }

    pub fn atoms_data(&self, atoms: &[Atom], names: &VariableNames) -> Vec<data::Atom> {
        atoms.iter().map(|atom| self.atom_data(atom, names)).collect()
    }

    pub fn substitution_data(
        &self,
        bindings: &[(VariableId, Pattern)],
        names: &VariableNames,
    ) -> data::Substitution {
        let binding = |(variable, value): &(VariableId, Pattern)| {
            (names(*variable).into_owned(), self.pattern_data(value, names))
        };
        data::Substitution(bindings.iter().map(binding).collect())
    }
}

/// Values for a clause's variables, from the first on.
pub fn bindings(values: impl IntoIterator<Item = Pattern>) -> Vec<(VariableId, Pattern)> {
    (0..).map(VariableId).zip(values).collect()
}
