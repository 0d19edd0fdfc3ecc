//! The words of an EFS that is not regular.

use std::sync::Arc;

use super::tabling::{Listing, Program};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Atom, Efs, Symbol, VariableId};

/// The words of an EFS, a length at a time. See [`words_by_length`].
pub struct WordsByLength<'a>(Listing<'a>);

/// Lists the words of an EFS whose start is unary. Where tabling is sure to end, the cost follows
/// the true atoms that the words can need; elsewhere every string may have to be tried.
pub fn words_by_length<'a>(efs: &Efs, context: &Context<'a>) -> WordsByLength<'a> {
    let goal = vec![Atom::of_variable(efs.start, VariableId(0))];
    WordsByLength(Listing::new(Arc::new(Program::pruned(efs, 1)), goal, usize::MAX, context))
}

impl WordsByLength<'_> {
    /// All shorter words have been listed. `None` once the language is known to have no others.
    pub fn next_len(&self) -> Option<usize> {
        self.0.next_len()
    }

    /// The words of [`WordsByLength::next_len`], in order, which may be none. Moves on to the next
    /// length that can have any. After an error, the step limit among them, the list is over.
    pub fn advance(&mut self) -> Result<Vec<Vec<Symbol>>> {
        Ok(self.0.advance()?.into_iter().flatten().collect())
    }

    /// False as long as the search has shown no way to go on for ever.
    pub fn may_be_endless(&mut self) -> bool {
        self.0.may_be_endless()
    }
}
