//! Listing and counting the words of a language, by length and then in code-point order.

mod count;

pub use count::{count_words, size_if_huge};

use std::borrow::Cow;

use itertools::Either;

use super::resolution::{Answer, Listing};
use super::slices::Walk;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Language, Symbol};
use crate::passes::rewriting;
use crate::passes::route::{as_grammar, grammar_of_efs};

/// A stream of the words of a language. If its start has several arguments they are tuples, whose
/// length is that of all their words.
pub enum Words<'a> {
    ContextFree(Box<Walk<'a>>),
    /// Beyond context-free languages, each length is a search.
    Searched {
        lengths: Box<Listing<'a>>,
        found: std::vec::IntoIter<Answer>,
        last: Answer,
    },
}

/// An element of the stream.
#[derive(Clone, Copy)]
pub enum Tuple<'w> {
    Word(&'w [Symbol]),
    Answer(&'w Answer),
}

impl<'w> Tuple<'w> {
    pub fn words(self) -> impl Iterator<Item = &'w [Symbol]> {
        match self {
            Tuple::Word(word) => Either::Left(std::iter::once(word)),
            Tuple::Answer(words) => Either::Right(words.iter().map(Vec::as_slice)),
        }
    }

    pub fn len(self) -> usize {
        self.words().map(<[Symbol]>::len).sum()
    }
}

impl<'a> Words<'a> {
    pub fn new(language: &Language, context: &Context<'a>) -> Result<Self> {
        let efs = match language {
            Language::Efs(efs) if is_beyond_context_free(language) => Cow::Borrowed(efs),
            Language::Csg(grammar) if is_beyond_context_free(language) => {
                // The erasing form has fewer clauses, but its variables prune less.
                let is_erasing = grammar.productions.iter().any(|it| it.right.is_empty());
                Cow::Owned(rewriting::to_efs(
                    grammar,
                    is_erasing,
                    &context.silent_attempt(context.limits),
                )?)
            }
            _ => {
                return Ok(Words::ContextFree(Box::new(Walk::new(
                    &*as_grammar(language, context)?,
                    context,
                ))));
            }
        };
        let (found, last) = Default::default();
        Ok(Words::Searched { lengths: Box::new(Listing::of_start(&efs, context)), found, last })
    }

    /// The next word, if there is one of at most `max_len` symbols. After an error the list is over.
    pub fn next(&mut self, max_len: usize) -> Result<Option<Tuple<'_>>> {
        match self {
            Words::ContextFree(walk) => Ok(walk.next(max_len)?.map(Tuple::Word)),
            Words::Searched { lengths, found, last } => loop {
                if let Some(next) = found.next() {
                    *last = next;
                    return Ok(Some(Tuple::Answer(last)));
                }
                if lengths.next_len().is_none_or(|length| length > max_len) {
                    return Ok(None);
                }
                *found = lengths.advance()?.into_iter();
            },
        }
    }

    /// Every word shorter than this has been given. `None` once every word has.
    pub fn next_len(&self) -> Option<usize> {
        match self {
            Words::ContextFree(walk) => walk.next_len(),
            Words::Searched { lengths, found, .. } => {
                found.as_slice().first().map(|it| Tuple::Answer(it).len()).or(lengths.next_len())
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

    /// After an error, the first `count` of the words that were found before their turn.
    pub fn unlisted(&mut self, count: usize) -> Vec<Answer> {
        match self {
            Words::ContextFree(_) => Vec::new(),
            Words::Searched { lengths, .. } => lengths.unlisted(count),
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

/// Whether a language has no context-free grammar of the same shape.
pub fn is_beyond_context_free(language: &Language) -> bool {
    match language {
        Language::Efs(efs) => grammar_of_efs(efs).is_err(),
        Language::Csg(grammar) => grammar.to_cfg().is_err(),
        Language::Cfg(_) | Language::Us(_) | Language::Automaton(_) | Language::Pda(_) => false,
    }
}
