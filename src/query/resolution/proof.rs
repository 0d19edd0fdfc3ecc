//! Proofs, in the one form that every engine gives them.

use super::store::{Store, Word};
use crate::base::id::define_id;
use crate::ir::{Atom, Groups, NameId};

define_id! {
    /// A proved atom, with the step that proved it.
    InferenceId
}

/// A ground instance of an axiom whose conditions have been proved.
#[derive(Clone, Copy)]
pub struct Inference<'a> {
    /// The position of the axiom.
    pub clause: usize,
    pub predicate: NameId,
    pub arguments: &'a [Word],
    /// One for each variable of the axiom, then one for each range of its head.
    pub values: &'a [Word],
    /// One for each body atom, then one for each type.
    pub premises: &'a [InferenceId],
}

struct Entry {
    clause: u32,
    predicate: NameId,
    arity: u32,
}

/// Inferences in flat vectors. Each comes after its premises, which several may share.
#[derive(Default)]
pub struct Inferences {
    entries: Vec<Entry>,
    /// The arguments, then the values.
    words: Groups<Word>,
    premises: Groups<InferenceId>,
}

impl Inferences {
    pub fn add(&mut self, inference: Inference<'_>) -> InferenceId {
        let Inference { clause, predicate, arguments, values, premises } = inference;
        self.words.push_group(arguments.iter().chain(values).copied());
        self.premises.push_group(premises.iter().copied());
        self.entries.push(Entry {
            clause: clause as u32,
            predicate,
            arity: arguments.len() as u32,
        });
        InferenceId::new(self.entries.len() - 1)
    }

    pub fn get(&self, id: InferenceId) -> Inference<'_> {
        let Entry { clause, predicate, arity } = self.entries[id.index()];
        let (arguments, values) = self.words.get(id.index()).split_at(arity as usize);
        let premises = self.premises.get(id.index());
        Inference { clause: clause as usize, predicate, arguments, values, premises }
    }

    /// All of them, premises first.
    pub fn iter(&self) -> impl Iterator<Item = Inference<'_>> {
        (0..self.entries.len()).map(|index| self.get(InferenceId::new(index)))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + self.words.bytes() + self.premises.bytes()
    }
}

impl Inference<'_> {
    /// Yamamoto's |A| of the atom proved.
    pub fn size(&self) -> usize {
        self.arguments.iter().map(|word| word.len()).sum()
    }
}

/// The proof of a ground goal.
pub struct Proof {
    pub store: Store,
    pub inferences: Inferences,
    /// One for each atom of the goal.
    pub roots: Vec<InferenceId>,
}

impl Proof {
    pub fn atom(&self, id: InferenceId) -> Atom {
        let Inference { predicate, arguments, .. } = self.inferences.get(id);
        Atom {
            predicate,
            arguments: arguments.iter().map(|&word| self.store.pattern(word)).collect(),
        }
    }

    /// A measure of each root's tree, from that of each inference's premises. Shared parts are
    /// measured once, so this is cheap even where the tree is far too large to write out.
    pub fn fold<T: Copy>(&self, measure: impl Fn(Inference<'_>, &[T]) -> T) -> Vec<T> {
        let measures = self.measures(measure);
        self.roots.iter().map(|root| measures[root.index()]).collect()
    }

    /// The same measure for every inference.
    pub fn measures<T: Copy>(&self, measure: impl Fn(Inference<'_>, &[T]) -> T) -> Vec<T> {
        let (mut measures, mut below) = (Vec::<T>::new(), Vec::new());
        for inference in self.inferences.iter() {
            below.clear();
            // An estimate for an open call has premises that were never proved, and is in no tree.
            below.extend(
                inference.premises.iter().filter_map(|premise| measures.get(premise.index())),
            );
            measures.push(measure(inference, &below));
        }
        measures
    }
}
