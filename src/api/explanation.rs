//! A comparison with the reason for its answer.

use std::fmt;

use serde::Serialize;

use super::{Comparison, Language, Options};
use crate::Result;
use crate::equality::Proof;
use crate::query::compare::{Finding, is_regular};
use crate::render::equality::describe;

/// What [`Language::explain_comparison`] found. It prints and serialises as `efsc compare --show proof`
/// does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The answer.
    #[serde(flatten)]
    pub comparison: Comparison,
    /// Why the relation holds, if it does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
}

impl Language {
    /// [`Language::compare_with`], and the proof of an `equal`, a `subset` or a `disjoint`.
    ///
    /// ```
    /// use efsc::equality::Proof;
    /// use efsc::{Format, Language, Options};
    ///
    /// let ambiguous = Language::parse("S -> SS | aSb | ε", Format::Cfg)?;
    /// let plain = Language::parse("T -> aTbT | ε", Format::Cfg)?;
    /// let explanation = ambiguous.explain_comparison(&plain, &Options::default())?;
    /// let Some(Proof::Inclusions { inclusions, .. }) = &explanation.proof else { panic!() };
    /// assert_eq!(inclusions[0].claims[0].bound, ["T"]);
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn explain_comparison(&self, other: &Language, options: &Options) -> Result<Explanation> {
        let (finding, languages) = self.finding(other, options)?;
        let proof = match &finding {
            Finding::Proved(proof) => Some(describe(proof, &options.context())?),
            Finding::Equal if languages.iter().all(|it| is_regular(it.ir())) => {
                Some(Proof::Automata)
            }
            Finding::Equal => Some(Proof::Exhaustion),
            _ => None,
        };
        let comparison = Comparison::of(finding, languages.each_ref()).under(options.relation);
        Ok(Explanation { comparison, proof })
    }
}

impl Explanation {
    /// The same result, with paths as in [`Comparison::with_paths`].
    pub fn with_paths<'a>(&'a self, paths: [&'a str; 2]) -> impl fmt::Display + Serialize + 'a {
        WithProof { comparison: self.comparison.with_paths(paths), proof: self.proof.as_ref() }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_paths(["first", "second"]).fmt(out)
    }
}

#[derive(Serialize)]
struct WithProof<'a, C> {
    #[serde(flatten)]
    comparison: C,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<&'a Proof>,
}

impl<C: fmt::Display> fmt::Display for WithProof<'_, C> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.comparison.fmt(out)?;
        self.proof.map_or(Ok(()), |proof| write!(out, "\n{proof}"))
    }
}
