//! What is asked of the prover.

use smallvec::smallvec;

use crate::ir::{Atom, NameId, Pattern, Piece, Symbol, Terminal, VariableId};

/// `<- A1, …, An`, over the predicates of [`super::Prover::axioms`].
#[derive(Clone, Debug)]
pub struct Goal {
    pub atoms: Vec<Atom>,
    /// One for each variable, in the order of their first occurrences.
    pub variable_names: Vec<Box<str>>,
}

impl Goal {
    /// `<- predicate(word)`.
    pub fn membership(predicate: NameId, word: &[Symbol]) -> Self {
        let atom = Atom { predicate, arguments: smallvec![pieces(word).collect()] };
        Self { atoms: vec![atom], variable_names: Vec::new() }
    }

    /// `<- predicate(source, T)`.
    pub fn translation(predicate: NameId, source: &[Symbol]) -> Self {
        let mut goal = Self::membership(predicate, source);
        goal.atoms[0].arguments.push(smallvec![Piece::Variable(VariableId(0))]);
        goal.variable_names.push("T".into());
        goal
    }

    /// `<- predicate(S, target)`.
    pub fn reverse_translation(predicate: NameId, target: &[Symbol]) -> Self {
        let mut goal = Self::translation(predicate, target);
        goal.atoms[0].arguments.reverse();
        goal.variable_names = vec!["S".into()];
        goal
    }

    /// `<- predicate(words)`.
    pub fn of_tuple(predicate: NameId, words: &[Vec<Symbol>]) -> Self {
        let arguments = words.iter().map(|word| pieces(word).collect()).collect();
        Self { atoms: vec![Atom { predicate, arguments }], variable_names: Vec::new() }
    }

    pub fn is_ground(&self) -> bool {
        self.variable_names.is_empty()
    }

    /// The ground goal that an answer makes of this one.
    pub fn instance(&self, answer: &[Vec<Symbol>]) -> Goal {
        Goal { atoms: substitute(self.atoms.iter(), answer), variable_names: Vec::new() }
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        symbols(self.atoms.iter().flat_map(Atom::pieces))
    }

    /// The predicate and the word of each atom, in a ground goal of a US program.
    pub(super) fn unary_atoms(&self) -> Vec<(NameId, Vec<Symbol>)> {
        self.atoms.iter().map(|atom| (atom.predicate, symbols(atom.pieces()).collect())).collect()
    }

    /// The word, if this goal is `<- predicate(word)`.
    pub fn word_of(&self, predicate: NameId) -> Option<Vec<Symbol>> {
        let is_membership = matches!(&self.atoms[..], [atom]
            if atom.predicate == predicate && atom.arguments.len() == 1);
        (is_membership && self.is_ground()).then(|| self.symbols().collect())
    }
}

fn symbols(pieces: impl Iterator<Item = Piece>) -> impl Iterator<Item = Symbol> {
    pieces.filter_map(|piece| Some(piece.terminal()?.first))
}

pub(super) fn pieces(word: &[Symbol]) -> impl Iterator<Item = Piece> + '_ {
    word.iter().map(|&symbol| Piece::Terminal(Terminal::single(symbol)))
}

pub(super) fn substitute<'a>(
    atoms: impl Iterator<Item = &'a Atom>,
    values: &[Vec<Symbol>],
) -> Vec<Atom> {
    let value = |variable: VariableId| Some(pieces(&values[variable.index()]));
    atoms.map(|atom| map_patterns(atom, |pattern| replace_variables(pattern, value))).collect()
}

pub(super) fn map_patterns(atom: &Atom, map: impl FnMut(&Pattern) -> Pattern) -> Atom {
    Atom { predicate: atom.predicate, arguments: atom.arguments.iter().map(map).collect() }
}

/// A variable that has no value stays.
pub(super) fn replace_variables<Value: Iterator<Item = Piece>>(
    pattern: &[Piece],
    value_of: impl Fn(VariableId) -> Option<Value>,
) -> Pattern {
    let mut result = Pattern::new();
    for &piece in pattern {
        match piece.variable().and_then(&value_of) {
            Some(value) => result.extend(value),
            None => result.push(piece),
        }
    }
    result
}
