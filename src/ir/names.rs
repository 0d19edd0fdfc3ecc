//! The names of a program's predicates or a grammar's nonterminals.

use rustc_hash::FxHashMap;

use crate::base::graph;
use crate::base::texts::Texts;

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
    names: Texts,
    /// Keeps [`Names::fresh`] from counting up from 2 again on every clash.
    last_suffix: FxHashMap<Box<str>, usize>,
}

impl Names {
    pub fn with_capacity(count: usize) -> Self {
        Self { names: Texts::with_capacity(count), ..Self::default() }
    }

    pub fn intern(&mut self, name: &str) -> NameId {
        NameId::new(self.names.intern(name))
    }

    /// Adds a name that is not taken: `wanted` itself, or else `wanted_2`, `wanted_3`, …
    pub fn fresh(&mut self, wanted: &str) -> NameId {
        if self.find(wanted).is_none() {
            return self.intern(wanted);
        }
        let suffix = self.last_suffix.entry(wanted.into()).or_insert(1);
        loop {
            *suffix += 1;
            let name = format!("{wanted}_{suffix}");
            if self.names.find(&name).is_none() {
                return self.intern(&name);
            }
        }
    }

    pub fn find(&self, name: &str) -> Option<NameId> {
        self.names.find(name).map(NameId::new)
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
        self.names.iter()
    }
}

impl std::ops::Index<NameId> for Names {
    type Output = str;

    fn index(&self, id: NameId) -> &str {
        self.names.get(id.index())
    }
}
