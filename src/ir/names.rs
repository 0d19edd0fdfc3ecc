//! The names of a program's predicates or a grammar's nonterminals.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::graph;

crate::base::id::define_id! {
    /// A predicate or a nonterminal. Conversions between the two keep the number.
    NameId
}

/// The graph of which name uses which.
pub type Dependencies = graph::Graph<NameId>;
pub type Components = graph::Components<NameId>;

/// Distinct names, numbered as they are added.
///
/// A name is any text. Writers respell the ones that their format cannot hold.
#[derive(Clone, Debug, Default)]
pub struct Names {
    names: IndexSet<Box<str>, FxBuildHasher>,
    /// Keeps [`Names::fresh`] from counting up from 2 again on every clash.
    last_suffix: FxHashMap<Box<str>, usize>,
}

impl Names {
    pub fn with_capacity(count: usize) -> Self {
        Self { names: IndexSet::with_capacity_and_hasher(count, FxBuildHasher), ..Self::default() }
    }

    pub fn intern(&mut self, name: &str) -> NameId {
        self.find(name).unwrap_or_else(|| NameId::new(self.names.insert_full(name.into()).0))
    }

    /// Adds a name that is not taken: `wanted` itself, or else `wanted_2`, `wanted_3`, …
    pub fn fresh(&mut self, wanted: &str) -> NameId {
        if let (index, true) = self.names.insert_full(wanted.into()) {
            return NameId::new(index);
        }
        let suffix = self.last_suffix.entry(wanted.into()).or_insert(1);
        loop {
            *suffix += 1;
            if let (index, true) = self.names.insert_full(format!("{wanted}_{suffix}").into()) {
                return NameId::new(index);
            }
        }
    }

    pub fn find(&self, name: &str) -> Option<NameId> {
        self.names.get_index_of(name).map(NameId::new)
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = NameId> + ExactSizeIterator + Clone + use<> {
        (0..self.len()).map(NameId::new)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }
}

impl std::ops::Index<NameId> for Names {
    type Output = str;

    fn index(&self, id: NameId) -> &str {
        &self.names[id.index()]
    }
}
