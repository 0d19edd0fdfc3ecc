//! The types that hold only single symbols. A variable of such a type is as good as a constant.

use fixedbitset::FixedBitSet;

use super::{Atom, Clause, Efs, NameId, Piece, VariableId};
use crate::base::graph::horn_closure;

/// The types whose every word is one symbol long, and the predicates of that kind that define them.
pub struct SymbolTypes(FixedBitSet);

impl SymbolTypes {
    /// Exact for a regular EFS. In any other it may miss a type, but never takes a wrong one.
    pub fn of(efs: &Efs) -> Self {
        let types = efs.clauses.iter().flat_map(|clause| &clause.types).map(|atom| atom.predicate);
        if types.clone().next().is_none() {
            return Self(FixedBitSet::new());
        }
        let long = with_longer_words(efs);
        let mut short = efs.dependencies().reachable(types.filter(|name| !long[name.index()]));
        short.difference_with(&long);
        Self(short)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub fn contains(&self, predicate: NameId) -> bool {
        self.0.contains(predicate.index())
    }

    /// The variables of `clause` that stand for one symbol, each with its type.
    pub fn variables(&self, clause: &Clause) -> impl Iterator<Item = (VariableId, NameId)> {
        let typings = clause.types.iter().filter(|atom| self.contains(atom.predicate));
        typings.filter_map(|atom| Some((atom.lone_variable()?, atom.predicate)))
    }
}

/// The predicates that may hold of anything but a single symbol.
fn with_longer_words(efs: &Efs) -> FixedBitSet {
    let productive = efs.productive();
    let rules = efs.clauses.iter().filter_map(|clause| {
        let is_one_terminal =
            matches!(&clause.head.arguments[..], [only] if matches!(only[..], [Piece::Terminal(_)]));
        if is_one_terminal || !clause.conditions().all(|atom| productive[atom.predicate.index()]) {
            return None;
        }
        // A head `p(X)` is long only if every `q(X)` lets it be. Any other head is long as it is.
        let variable = clause.head.lone_variable();
        let bounds_it = move |atom: &&Atom| variable.is_some() && atom.lone_variable() == variable;
        let bounds = clause.conditions().filter(bounds_it).map(|atom| atom.predicate);
        Some((clause.head.predicate, bounds))
    });
    horn_closure(efs.names.len(), rules)
}
