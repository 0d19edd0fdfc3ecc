//! Random words of a language, as inputs for tests.

use std::fmt;

use serde::Serialize;

use super::{Language, Options};
use crate::base::setting::Setting;
use crate::formats::word::printed_tuple;
use crate::query::random::{Request, random_words};
use crate::query::words::Tuple;
use crate::{Error, Result};

/// Random words of a language, or near misses. It prints as a word on each line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct RandomWords {
    /// The words, spelled as those of [`Language::words`].
    pub words: Vec<String>,
    /// Whether they are near misses, and so not in the language.
    pub near_misses: bool,
    /// The seed that gives them again.
    pub seed: u64,
    #[serde(skip)]
    has_tuples: bool,
}

impl Language {
    /// `count` varied words that between them use every rule, if they are enough for that. They are
    /// the same on every machine. Words are repeated only where no others turn up, and an empty
    /// language gives none. Beyond context-free languages they are drawn from the shortest.
    ///
    /// ```
    /// use efsc::{Format, Language, Verdict};
    ///
    /// let grammar = Language::parse("S -> aSb | SS | c", Format::Cfg)?;
    /// for word in grammar.random_words(10)?.words {
    ///     assert_eq!(grammar.prover()?.decide(&word)?, Verdict::Yes);
    /// }
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn random_words(&self, count: usize) -> Result<RandomWords> {
        self.random_words_with(count, &Options::default())
    }

    /// [`Language::random_words`] with a chosen seed, lengths or limits, or as near misses.
    pub fn random_words_with(&self, count: usize, options: &Options) -> Result<RandomWords> {
        let (language, context) = (self.of_words(), options.context());
        let (has_tuples, &Options { seed, near_misses, .. }) = (language.has_tuples()?, options);
        let lengths = options.min_len..=options.max_len.unwrap_or(usize::MAX);
        if lengths.is_empty() {
            let [least, most] = [Setting::MinLen, Setting::MaxLen].map(|it| context.name_of(it));
            return Err(Error::refused(format!("{least} is greater than {most}")));
        }
        let request = Request { count, seed, lengths, near_misses };
        let tuples = random_words(language.ir(), &request, &context)?;
        let words = tuples.into_iter().map(|it| language.spell(Tuple::Answer(&it))).collect();
        Ok(RandomWords { words, near_misses, seed, has_tuples })
    }
}

impl fmt::Display for RandomWords {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.words.iter())
            .try_for_each(|word| writeln!(out, "{}", printed_tuple(word, self.has_tuples)))
    }
}
