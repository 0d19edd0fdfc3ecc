//! Comparing two languages.

use std::fmt;

use serde::Serialize;

use super::{Language, Options};
use crate::base::text::visible;
use crate::formats::word::printed_tuple;
use crate::query::compare::{Finding, Relation, Scope, Side, compare};
use crate::query::words::Tuple;
use crate::{LimitReached, Result};

/// What [`Language::compare`] found. It prints and serialises as `efsc compare` does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "result", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Comparison {
    /// The languages are the same.
    Equal,
    /// They differ.
    #[non_exhaustive]
    Different {
        /// A word that only one of them holds. It is a shortest one, unless a note says otherwise.
        word: String,
        /// The one that holds it.
        only_in: Side,
        /// The name of that one's start.
        #[serde(skip)]
        start: String,
        /// Whether `word` is a word for each argument of the start, with tabs between them.
        #[serde(skip)]
        is_tuple: bool,
    },
    /// No word up to some length tells them apart. Beyond regular languages that may be all that
    /// can be known.
    #[non_exhaustive]
    NoDifference {
        /// The greatest length that was compared in full.
        up_to_length: usize,
        /// What stopped the comparison, unless [`Options::max_len`] did.
        #[serde(skip)]
        limit: Option<LimitReached>,
    },
    /// Under [`Relation::Subset`]: every word of the first is in the second.
    Subset,
    /// Under [`Relation::Disjoint`]: no word is in both.
    Disjoint,
    /// Under [`Relation::Disjoint`]: they share a word.
    #[non_exhaustive]
    Common {
        /// A word of both. It is a shortest one, unless a note says otherwise.
        word: String,
        /// Whether `word` is a word for each argument of the start, with tabs between them.
        #[serde(skip)]
        is_tuple: bool,
    },
    /// Under [`Relation::Disjoint`]: no word up to some length is in both.
    #[non_exhaustive]
    NoCommonWord {
        /// The greatest length that was compared in full.
        up_to_length: usize,
        /// What stopped the comparison, unless [`Options::max_len`] did.
        #[serde(skip)]
        limit: Option<LimitReached>,
    },
}

impl Language {
    /// Compares two languages: exactly if both have automata. Otherwise the search for a proof takes
    /// turns with the search for a difference, which goes a length at a time.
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

    /// [`Language::compare`] with another [`Relation`], chosen limits, a greatest length,
    /// or the empty word left out.
    pub fn compare_with(&self, other: &Language, options: &Options) -> Result<Comparison> {
        let (finding, languages) = self.finding(other, options)?;
        Ok(Comparison::of(finding, languages.each_ref()).under(options.relation))
    }

    /// What the comparison finds, and the two languages as it took them.
    pub(super) fn finding(
        &self,
        other: &Language,
        options: &Options,
    ) -> Result<(Finding, [Language; 2])> {
        let Options { relation, max_len, ignore_empty, .. } = *options;
        let scope = Scope { relation, max_len, ignore_empty };
        let (context, languages) = (options.context(), [self, other].map(Language::of_words));
        let languages =
            Language::over_shared_bits(languages.each_ref(), options)?.unwrap_or(languages);
        let sides = languages.each_ref().map(|language| &**language.ir());
        languages.iter().try_for_each(|language| language.has_tuples().map(drop))?;
        let finding = compare(sides, scope, &context)?;
        // The note explains a difference, or the lack of a common word.
        if matches!(finding, Finding::Different { .. }) != (relation == Relation::Disjoint) {
            Language::note_mixed_symbols(languages.iter(), &context);
        }
        Ok((finding, languages))
    }
}

impl Comparison {
    /// The same result, with the path of the file that holds the word in place of its side.
    /// If the paths are the same, its JSON also has the `start`.
    pub fn with_paths<'a>(&'a self, paths: [&'a str; 2]) -> impl fmt::Display + Serialize + 'a {
        let Comparison::Different { only_in, start, .. } = self else {
            return WithPath { comparison: self, path: None, start: None };
        };
        let start = (paths[0] == paths[1]).then_some(&**start);
        WithPath { comparison: self, path: Some(paths[*only_in as usize]), start }
    }

    /// What a finding means where another relation than equality was asked about.
    pub(super) fn under(self, relation: Relation) -> Self {
        match (relation, self) {
            (Relation::Subset, Self::Equal) => Self::Subset,
            (Relation::Disjoint, Self::Equal) => Self::Disjoint,
            (Relation::Disjoint, Self::Different { word, is_tuple, .. }) => {
                Self::Common { word, is_tuple }
            }
            (Relation::Disjoint, Self::NoDifference { up_to_length, limit }) => {
                Self::NoCommonWord { up_to_length, limit }
            }
            (_, same) => same,
        }
    }

    pub(crate) fn of(finding: Finding, languages: [&Language; 2]) -> Self {
        match finding {
            Finding::Equal | Finding::Proved(_) => Comparison::Equal,
            Finding::Different { words, only_in } => Comparison::Different {
                word: languages[only_in as usize].spell(Tuple::Answer(&words)),
                is_tuple: words.len() > 1,
                only_in,
                start: languages[only_in as usize].ir().start_name(),
            },
            Finding::Agree { up_to, limit } => {
                Comparison::NoDifference { up_to_length: up_to, limit }
            }
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_paths(["first", "second"]).fmt(out)
    }
}

#[derive(Serialize)]
struct WithPath<'a> {
    #[serde(flatten)]
    comparison: &'a Comparison,
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<&'a str>,
}

impl fmt::Display for WithPath<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.comparison {
            Comparison::Equal => out.write_str("equal"),
            Comparison::Different { word, is_tuple, .. } => {
                let path = visible(self.path.unwrap_or_default());
                write!(out, "different\t{}\t{path}", printed_tuple(word, *is_tuple))
            }
            Comparison::NoDifference { up_to_length, .. } => {
                write!(out, "no difference up to length {up_to_length}")
            }
            Comparison::Subset => out.write_str("subset"),
            Comparison::Disjoint => out.write_str("disjoint"),
            Comparison::Common { word, is_tuple } => {
                write!(out, "common\t{}", printed_tuple(word, *is_tuple))
            }
            Comparison::NoCommonWord { up_to_length, .. } => {
                write!(out, "no common word up to length {up_to_length}")
            }
        }
    }
}
