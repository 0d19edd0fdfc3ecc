//! Unary string logic programs (Matsushita and Runciman, section 2).

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use super::{Alphabet, Dependencies, NameId, Names, Symbol};
use crate::base::graph::horn_closure;

/// What the innermost functor of a term is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tail {
    /// `0`, the end of the word. It occurs only in facts.
    Zero,
    /// `X`, any rest of the word.
    Variable,
}

/// `p(f(g(…)))`, with the functors from the outside in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UsAtom {
    pub predicate: NameId,
    pub functors: SmallVec<[Symbol; 4]>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UsClause {
    pub head: UsAtom,
    /// The head's tail. Body atoms always end in the variable.
    pub tail: Tail,
    pub body: SmallVec<[UsAtom; 1]>,
}

#[derive(Clone, Debug, Default)]
pub struct UsProgram {
    pub alphabet: Alphabet,
    pub names: Names,
    pub start: NameId,
    pub clauses: Vec<UsClause>,
}

impl UsProgram {
    pub fn dependencies(&self) -> Dependencies {
        let edges = self.clauses.iter().flat_map(|clause| {
            clause.body.iter().map(|atom| (clause.head.predicate, atom.predicate))
        });
        Dependencies::new(self.names.len(), edges)
    }

    /// The predicates that may hold of something. The others surely hold of nothing.
    pub fn productive(&self) -> FixedBitSet {
        let rules = (self.clauses.iter())
            .map(|clause| (clause.head.predicate, clause.body.iter().map(|atom| atom.predicate)));
        horn_closure(self.names.len(), rules)
    }
}
