//! Listing and counting the words of a language, by length and then in code-point order.

mod count;

pub use count::{count_words, size_if_huge};

use super::resolution::{Listing, Prover};
use super::slices::Walk;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Efs, Language, Symbol};
use crate::passes::route::{as_grammar, grammar_of_efs};

/// A stream of the words of a language.
pub enum Words<'a> {
    ContextFree(Box<Walk<'a>>),
    /// Beyond context-free languages, each length is a search.
    Searched {
        lengths: Box<Listing<'a>>,
        found: std::vec::IntoIter<Vec<Symbol>>,
        word: Vec<Symbol>,
    },
}

impl<'a> Words<'a> {
    pub fn new(language: &Language, context: &Context<'a>) -> Result<Self> {
        if let Some(efs) = beyond_context_free(language) {
            Prover::new(language, context)?.require_arity(1, context)?;
            let (found, word) = Default::default();
            let lengths = Box::new(Listing::of_words(efs, context));
            return Ok(Words::Searched { lengths, found, word });
        }
        let grammar = as_grammar(language, context)?;
        Ok(Words::ContextFree(Box::new(Walk::new(&grammar, context))))
    }

    /// The next word, if there is one of at most `max_len` symbols. After an error the list is over.
    pub fn next(&mut self, max_len: usize) -> Result<Option<&[Symbol]>> {
        match self {
            Words::ContextFree(walk) => walk.next(max_len),
            Words::Searched { lengths, found, word } => loop {
                if let Some(next) = found.next() {
                    *word = next;
                    return Ok(Some(word));
                }
                if lengths.next_len().is_none_or(|length| length > max_len) {
                    return Ok(None);
                }
                *found = lengths.advance()?.into_iter().flatten().collect::<Vec<_>>().into_iter();
            },
        }
    }

    /// Every word shorter than this has been given. `None` once every word has.
    pub fn next_len(&self) -> Option<usize> {
        match self {
            Words::ContextFree(walk) => walk.next_len(),
            Words::Searched { lengths, found, .. } => {
                found.as_slice().first().map(Vec::len).or(lengths.next_len())
            }
        }
    }

    /// [`Words::next_len`] after an error, given the length of the last word.
    pub fn stopped_at(&self, last_len: usize) -> usize {
        match self {
            Words::ContextFree(_) => last_len,
            Words::Searched { .. } => self.next_len().unwrap_or(last_len),
        }
    }

    /// Whether the list has no end, or `None` where that is not known.
    pub fn is_infinite(&mut self) -> Option<bool> {
        match self {
            Words::ContextFree(walk) => Some(walk.is_infinite()),
            Words::Searched { lengths, .. } => (!lengths.may_be_endless()).then_some(false),
        }
    }
}

/// The EFS that `language` is, if it has no grammar.
pub fn beyond_context_free(language: &Language) -> Option<&Efs> {
    match language {
        Language::Efs(efs) if grammar_of_efs(efs).is_err() => Some(efs),
        _ => None,
    }
}
