//! Elementary formal systems.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::{Alphabet, Dependencies, Groups, NameId, Names, Terminal};
use crate::base::graph::horn_closure;

crate::base::id::define_id! {
    /// A variable of one clause. They are numbered from 0 as they first occur, the head first.
    VariableId
}

/// One element of a pattern. A range of terminals occurs only in heads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Piece {
    Terminal(Terminal),
    Variable(VariableId),
}

impl Piece {
    #[inline]
    pub fn variable(self) -> Option<VariableId> {
        match self {
            Piece::Variable(variable) => Some(variable),
            Piece::Terminal(_) => None,
        }
    }

    #[inline]
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Piece::Terminal(terminal) => Some(terminal),
            Piece::Variable(_) => None,
        }
    }
}

/// A non-empty string of symbols and variables. Most are the lone variable of a body atom, which
/// takes no allocation.
pub type Pattern = SmallVec<[Piece; 1]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub predicate: NameId,
    pub arguments: SmallVec<[Pattern; 1]>,
}

impl Atom {
    /// The atom `predicate(variable)`.
    pub fn of_variable(predicate: NameId, variable: VariableId) -> Self {
        Self { predicate, arguments: smallvec![smallvec![Piece::Variable(variable)]] }
    }

    /// `X`, if this atom is `q(X)`.
    pub fn lone_variable(&self) -> Option<VariableId> {
        match self.arguments.as_slice() {
            [pattern] => lone_variable(pattern),
            _ => None,
        }
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.arguments.iter().flatten().copied()
    }

    /// Every occurrence of a variable, from left to right.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> + '_ {
        self.pieces().filter_map(Piece::variable)
    }

    /// Yamamoto's |A|: the sum of the arguments' lengths.
    pub fn size(&self) -> usize {
        self.arguments.iter().map(|pattern| pattern.len()).sum()
    }
}

pub(super) fn lone_variable(pattern: &[Piece]) -> Option<VariableId> {
    match pattern {
        [piece] => piece.variable(),
        _ => None,
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub head: Atom,
    pub body: Vec<Atom>,
    /// `where X: term`, as the atom `term(X)`.
    pub types: Vec<Atom>,
    /// The variables as the user spelled them. Empty in a generated clause, whose types are then
    /// in the order of their variables, one for each at most.
    pub variable_names: Vec<Box<str>>,
}

impl Clause {
    /// The body and then the types: all that must hold for the head to hold.
    pub fn conditions(&self) -> impl Iterator<Item = &Atom> + Clone {
        self.body.iter().chain(&self.types)
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> + Clone {
        std::iter::once(&self.head).chain(self.conditions())
    }

    pub fn variable_count(&self) -> usize {
        let last = self.atoms().flat_map(Atom::variables).max();
        last.map_or(0, |variable| variable.index() + 1)
    }

    /// The user's name for a variable. In a generated clause, those with a type are A, B, C, … and
    /// the others X, Y, Z, X4, X5, …
    pub fn variable_name(&self, variable: VariableId) -> Cow<'_, str> {
        const TYPED: &str = "ABCDEFGHIJKLMNOPQRSTUVW";
        if let Some(name) = self.variable_names.get(variable.index()) {
            return Cow::Borrowed(name);
        }
        match self.types.binary_search_by_key(&Some(variable), Atom::lone_variable) {
            Ok(rank) if rank < TYPED.len() => Cow::Borrowed(&TYPED[rank..=rank]),
            Ok(rank) => Cow::Owned(format!("A{}", rank + 1)),
            Err(typed_before) => Self::default_name(variable.index() - typed_before),
        }
    }

    /// The names that a reader was given for the variables, or else new ones, if any of those
    /// would not print as a variable.
    pub fn printable_names(variables: &Names) -> Vec<Box<str>> {
        let is_printable = |name: &str| {
            name.starts_with(|first: char| first.is_ascii_uppercase())
                && name[1..].bytes().all(|byte| byte.is_ascii_digit())
        };
        if variables.iter().all(is_printable) {
            return variables.iter().map(Box::from).collect();
        }
        (0..variables.len()).map(|index| Self::default_name(index).into()).collect()
    }

    /// X, Y, Z, X4, X5, …
    pub fn default_name(index: usize) -> Cow<'static, str> {
        let short = ["X", "Y", "Z"].get(index);
        short.map_or_else(|| Cow::Owned(format!("X{}", index + 1)), |&name| Cow::Borrowed(name))
    }
}

/// An elementary formal system. Its variables stand for words over `alphabet`, and each
/// predicate has one arity.
#[derive(Clone, Debug, Default)]
pub struct Efs {
    pub alphabet: Alphabet,
    pub names: Names,
    pub start: NameId,
    pub clauses: Vec<Clause>,
    /// Whether a variable or an argument can be empty, as in Smullyan's original.
    pub is_erasing: bool,
    /// The predicate that questions about words go to, if no start was named and the first predicate
    /// is not unary.
    pub word_start: Option<NameId>,
}

impl Efs {
    /// The fewest symbols that a variable stands for.
    pub fn min_len(&self) -> usize {
        usize::from(!self.is_erasing)
    }

    /// Each predicate's arity. One that is in no clause is unary.
    pub fn arities(&self) -> Vec<usize> {
        let mut arities = vec![1; self.names.len()];
        for atom in self.clauses.iter().flat_map(Clause::atoms) {
            arities[atom.predicate.index()] = atom.arguments.len();
        }
        arities
    }

    /// The one unary predicate, if the start is not unary. One that only serves the start, as a type
    /// does, is not what the system is about.
    pub fn only_unary(&self) -> Option<NameId> {
        let arities = self.arities();
        if arities[self.start.index()] == 1 {
            return None;
        }
        let (dependencies, clauses) = (self.dependencies(), self.clauses_by_head());
        let (used, components) = (dependencies.reachable([self.start]), dependencies.components());
        let serves =
            |name: NameId| used[name.index()] && components.of(name) != components.of(self.start);
        let is_defined = |name: NameId| !clauses.get(name.index()).is_empty();
        let unary = self.names.ids().filter(|&name| arities[name.index()] == 1 && is_defined(name));
        unary.filter(|&name| !serves(name)).exactly_one().ok()
    }

    /// For each predicate, the positions of its clauses in `clauses`.
    pub fn clauses_by_head(&self) -> Groups<u32> {
        let heads = self.clauses.iter().map(|clause| clause.head.predicate.index());
        Groups::new(self.names.len(), heads.zip(0..))
    }

    pub fn dependencies(&self) -> Dependencies {
        let edges = self.clauses.iter().flat_map(|clause| {
            clause.conditions().map(|atom| (clause.head.predicate, atom.predicate))
        });
        Dependencies::new(self.names.len(), edges)
    }

    /// The predicates that may hold of something. The others surely hold of nothing.
    pub fn productive(&self) -> FixedBitSet {
        let rules = (self.clauses.iter())
            .map(|clause| (clause.head.predicate, clause.conditions().map(|atom| atom.predicate)));
        horn_closure(self.names.len(), rules)
    }

    /// This system's alphabet, names and start with other clauses.
    pub fn with_clauses(&self, clauses: Vec<Clause>) -> Efs {
        Efs {
            alphabet: self.alphabet.clone(),
            names: self.names.clone(),
            start: self.start,
            clauses,
            is_erasing: self.is_erasing,
            word_start: self.word_start,
        }
    }

    /// The clauses that the start depends on, and for each its position in `clauses`.
    pub fn reachable_part(&self) -> (Efs, Vec<usize>) {
        self.part_used_by([self.start])
    }

    /// The same for the clauses that any of `roots` depends on.
    pub fn part_used_by(&self, roots: impl IntoIterator<Item = NameId>) -> (Efs, Vec<usize>) {
        let reachable = self.dependencies().reachable(roots);
        let positions: Vec<usize> = (0..self.clauses.len())
            .filter(|&index| reachable[self.clauses[index].head.predicate.index()])
            .collect();
        let clauses = positions.iter().map(|&index| self.clauses[index].clone()).collect();
        (self.with_clauses(clauses), positions)
    }
}
