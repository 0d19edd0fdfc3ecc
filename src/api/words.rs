//! Listing a language.

use super::{Language, Options};
use crate::Result;
use crate::base::context::Context;
use crate::formats::word::WordStyle;
use crate::query::words;

/// The words of a language, by length and then in code-point order. See [`Language::words`].
pub struct Words<'a> {
    /// `None` after an error.
    stream: Option<words::Words<'a>>,
    style: WordStyle<'a>,
    max_len: usize,
}

impl Language {
    /// Lists the words, which may be infinitely many. Tokens are separated by spaces. Beyond
    /// context-free languages the list may end in an error, at the step limit.
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let grammar = Language::parse("S -> aSb | SS | ε", Format::Cfg)?;
    /// let shortest: Vec<String> = grammar.words()?.take(4).collect::<Result<_, _>>()?;
    /// assert_eq!(shortest, ["", "ab", "aabb", "abab"]);
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn words(&self) -> Result<Words<'_>> {
        self.words_in(&Context::default(), None)
    }

    /// [`Language::words`] with chosen limits, or a greatest length.
    pub fn words_with<'a>(&'a self, options: &'a Options) -> Result<Words<'a>> {
        self.words_in(&options.context(), options.max_len)
    }

    fn words_in<'a>(&'a self, context: &Context<'a>, max_len: Option<usize>) -> Result<Words<'a>> {
        let stream = Some(words::Words::new(&self.ir, context)?);
        Ok(Words { stream, style: self.word_style(), max_len: max_len.unwrap_or(usize::MAX) })
    }
}

impl Iterator for Words<'_> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Result<String>> {
        let next = self.stream.as_mut()?.next(self.max_len).transpose()?;
        let next = next.map(|word| self.style.exact(word));
        if next.is_err() {
            self.stream = None;
        }
        Some(next)
    }
}

impl std::fmt::Debug for Words<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Words").finish_non_exhaustive()
    }
}
