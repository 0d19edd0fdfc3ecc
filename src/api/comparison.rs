//! Comparing two languages.

use super::{Language, Options};
use crate::query::compare::{Finding, Scope, Side, compare};
use crate::{LimitReached, Result};

/// What [`Language::compare`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// The languages are the same.
    Equal,
    /// They differ.
    #[non_exhaustive]
    Different {
        /// A shortest word that only one of them holds.
        word: String,
        /// The one that holds it.
        only_in: Side,
    },
    /// No word up to some length tells them apart. Beyond regular languages that is all that can
    /// be known.
    #[non_exhaustive]
    NoDifference {
        /// The greatest length that was compared in full.
        up_to_length: usize,
        /// What stopped the comparison, unless [`Options::max_len`] did.
        limit: Option<LimitReached>,
    },
}

impl Language {
    /// Compares two languages: exactly if both have automata, and else a length at a time.
    ///
    /// ```
    /// use efsc::{Comparison, Format, Language, Side};
    ///
    /// let nested = Language::parse("S -> aSb | ε", Format::Cfg)?;
    /// let balanced = Language::parse("S -> aSb | SS | ε", Format::Cfg)?;
    /// let Comparison::Different { word, only_in, .. } = nested.compare(&balanced)? else { panic!() };
    /// assert_eq!((word.as_str(), only_in), ("abab", Side::Second));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn compare(&self, other: &Language) -> Result<Comparison> {
        self.compare_with(other, &Options::default())
    }

    /// [`Language::compare`] with chosen limits, a greatest length, or the empty word left out.
    pub fn compare_with(&self, other: &Language, options: &Options) -> Result<Comparison> {
        let scope = Scope { max_len: options.max_len, ignore_empty: options.ignore_empty };
        let finding = compare([&self.ir, &other.ir], scope, &options.context())?;
        Ok(Comparison::of(finding, [self, other]))
    }
}

impl Comparison {
    pub(crate) fn of(finding: Finding, languages: [&Language; 2]) -> Self {
        match finding {
            Finding::Equal => Comparison::Equal,
            Finding::Different { word, only_in } => Comparison::Different {
                word: languages[only_in as usize].word_style().exact(&word),
                only_in,
            },
            Finding::Agree { up_to, limit } => {
                Comparison::NoDifference { up_to_length: up_to, limit }
            }
        }
    }
}
