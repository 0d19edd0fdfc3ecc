//! Checking a transformation's result against its source.

use std::fmt;

use serde::Serialize;

use super::language::Content;
use super::{Comparison, Language, Options};
use crate::base::text::Grouped;
use crate::formats::word::printed_tuple;
use crate::passes::route::{Obstacle, obstacle};
use crate::query::compare::{Finding, verify, verify_approximation};
use crate::{Approximation, Form, Format, Result, Side};

/// How far a result was found to agree with its source. It prints as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// What was found. The source is the first side.
    #[serde(flatten)]
    pub comparison: Comparison,
    /// How many words the prover decided alike for both sides.
    pub samples: usize,
    /// The length of the longest of them.
    pub longest_sample: usize,
    /// The approximation that the result is, if it is one. Then "equal" is said of the grammar that
    /// stood in for the source, and the samples are words of the smaller side that the larger holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub approximation: Option<Approximation>,
    /// Whether the two grammars were proved equal, by a certificate that was then checked.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub proved: bool,
}

impl Language {
    /// Checks that `result`, a rewriting of this language, has the same words. The two are compared,
    /// and then the prover tries words on both. An EFS is not blamed for lacking the empty word.
    pub fn verify(&self, result: &Language) -> Result<Verification> {
        self.verify_with(result, &Options::default())
    }

    /// [`Language::verify`] with chosen limits, or for the approximation that the options ask for.
    pub fn verify_with(&self, result: &Language, options: &Options) -> Result<Verification> {
        let result = match &result.content {
            // It is the pattern that is to be checked, so it is read back, in efsc's own dialect.
            Content::Regex { pattern, .. } => {
                Language::parse_with(pattern, Format::Regex, &options.for_any_language())?
            }
            Content::Ir(_) => result.clone(),
        };
        let (source, result) = (&self.of_words(), &result.of_words());
        let context = &options.context();
        let approximation = options.approximation.filter(|_| {
            matches!(obstacle(source.ir(), Form::Nfa), Some(Obstacle::SelfEmbedding(..)))
        });
        let found = match approximation {
            Some(wanted) => verify_approximation(source.ir(), result.ir(), wanted, context)?,
            None => verify(source.ir(), result.ir(), context)?,
        };
        let proved = matches!(found.finding, Finding::Proved(_));
        let comparison = Comparison::of(found.finding, [source, result]);
        Ok(Verification {
            comparison,
            samples: found.samples,
            longest_sample: found.longest_sample,
            approximation,
            proved,
        })
    }
}

impl Verification {
    /// Whether no difference was found.
    pub fn agrees(&self) -> bool {
        !matches!(self.comparison, Comparison::Different { .. })
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { comparison, samples, longest_sample, approximation, proved } = self;
        if let Some(approximation) = approximation.filter(|_| self.agrees()) {
            match comparison {
                Comparison::Equal => {
                    out.write_str("the result has the approximation's language")?
                }
                _ => write!(out, "the result and the approximation show {comparison}")?,
            }
            let (smaller, larger) = match approximation {
                Approximation::Under(_) => ("result", "source"),
                Approximation::Over(_) => ("source", "result"),
            };
            return write!(out, ", and the {larger} holds {samples} random words of the {smaller}");
        }
        if *proved {
            out.write_str("proved that ")?;
        }
        match comparison {
            Comparison::Equal => out.write_str("the result has the same language as the source")?,
            Comparison::NoDifference { .. } => comparison.fmt(out)?,
            Comparison::Different { word, only_in, is_tuple, .. } => {
                let holder = if *only_in == Side::First { "source" } else { "result" };
                let word = printed_tuple(word, *is_tuple);
                return write!(
                    out,
                    "the result differs from the source: only the {holder} holds {word}"
                );
            }
            other => write!(out, "{other}")?,
        }
        match (comparison, *samples) {
            (_, 0) => Ok(()),
            (Comparison::Equal, 1) => out.write_str(", and the prover agrees on 1 word"),
            (Comparison::Equal, many) => {
                write!(out, ", and the prover agrees on {} words", Grouped(many as u64))
            }
            _ => write!(
                out,
                ", nor in {samples} random words and near misses of up to {longest_sample} symbols"
            ),
        }
    }
}
