//! Deciding words, and answering goals.

use std::collections::BTreeMap;
use std::fmt;

use super::{Language, Options, read_goal};
use crate::formats::word::WordStyle;
use crate::query::parsing::Count;
pub use crate::query::resolution::Verdict;
use crate::query::resolution::{self, Answer, Bounds, Ending, Goal};
pub use crate::render::proofs::View;
use crate::render::proofs::{Exhibit, Medium, Notation, show};
use crate::{Error, Result};

/// A [`Language`] made ready for questions. Keep one for all the words; threads can share it.
///
/// Words are written as on the command line: as characters, or as tokens between white space if
/// the language has any.
///
/// ```
/// use efsc::{Format, Language, Verdict};
///
/// let language = Language::parse("p(a). p(X X) <- p(X).", Format::Efs)?;
/// let prover = language.prover()?;
/// assert_eq!(prover.decide("aaaa")?, Verdict::Yes);
/// assert_eq!(prover.decide("aaa")?, Verdict::No);
/// # Ok::<(), efsc::Error>(())
/// ```
pub struct Prover<'a> {
    language: &'a Language,
    prover: resolution::Prover<'a>,
    options: Options,
}

/// A number of proof trees, which can be of any size. It prints as digits, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProofCount(Count);

impl Language {
    /// Prepares it for deciding words.
    pub fn prover(&self) -> Result<Prover<'_>> {
        self.prover_with(&Options::default())
    }

    /// [`Language::prover`] with chosen limits, which hold for each question.
    pub fn prover_with(&self, options: &Options) -> Result<Prover<'_>> {
        let prover = resolution::Prover::new(&self.ir, &options.context())?;
        Ok(Prover { language: self, prover, options: options.clone() })
    }
}

impl Prover<'_> {
    /// Whether the word is in the language.
    pub fn decide(&self, word: &str) -> Result<Verdict> {
        self.prover.decide(&self.language.word_style().read(word), &self.options.context())
    }

    /// The number of the word's proof trees; for a grammar, of its parse trees.
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let grammar = Language::parse("S -> SS | a", Format::Cfg)?;
    /// assert_eq!(grammar.prover()?.count("aaaa")?.to_u64(), Some(5));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn count(&self, word: &str) -> Result<ProofCount> {
        self.prover.count(&self.membership(word)?, &self.options.context()).map(ProofCount)
    }

    /// The text that `efsc prove --show` prints, or `None` if the word has no proof to show.
    ///
    /// ```
    /// use efsc::{Format, Language, View};
    ///
    /// let language = Language::parse("p(ab). p(a X b) <- p(X).", Format::Efs)?;
    /// let tree = language.prover()?.show("aabb", View::Tree)?;
    /// assert_eq!(tree.as_deref(), Some("p(aabb)\n└─ p(ab)\n"));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn show(&self, word: &str, view: View) -> Result<Option<String>> {
        let exhibit = Exhibit { view, medium: Medium::Text, most_nodes: None, id: "" };
        let notation = Notation::new(&self.prover, self.language.word_style());
        show(exhibit, &self.membership(word)?, &[], &notation, &self.options.context())
    }

    /// The targets of `source` under the start, which must have two arguments: shortest first, and
    /// at most `limit`. A shorter list holds every target within [`Options::max_len`]; where the
    /// limits do not allow making sure of that, the result is [`Error::Limit`].
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let text = "t(a, 1). t(X X, Y 0) <- t(X, Y). t(X X a, Y 1) <- t(X, Y).";
    /// let to_binary = Language::parse(text, Format::Efs)?;
    /// assert_eq!(to_binary.prover()?.translate("aaaaaa", 10)?, ["110"]);
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn translate(&self, source: &str, limit: usize) -> Result<Vec<String>> {
        self.prover.require_arity(2, &self.options.context())?;
        let style = self.language.word_style();
        let goal = Goal::translation(self.prover.start(), &style.read(source));
        Ok(self.list(&goal, limit)?.iter().map(|answer| style.exact(&answer[0])).collect())
    }

    /// The answers of a goal, each with a word for every variable: shortest first, and bounded as
    /// in [`Prover::translate`]. A goal without variables has one empty answer if it is true.
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let language = Language::parse("p(X Y) <- q(X), q(Y). q(aa).", Format::Efs)?;
    /// let answers = language.prover()?.answers("p(a Z a)", 10)?;
    /// assert_eq!(answers.len(), 1);
    /// assert_eq!(answers[0]["Z"], "aa");
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn answers(&self, goal: &str, limit: usize) -> Result<Vec<BTreeMap<String, String>>> {
        let (goal, alphabet) = read_goal(goal, &self.prover, &self.options.context())?;
        if goal.is_ground() {
            let holds = self.prover.holds(&goal, &self.options.context())?;
            return Ok(vec![BTreeMap::new(); limit.min(holds.into())]);
        }
        let style = WordStyle { alphabet: &alphabet, ..self.language.word_style() };
        let values = |answer: &Answer| {
            let pairs = goal.variable_names.iter().zip(answer);
            pairs.map(|(name, word)| (name.to_string(), style.exact(word))).collect()
        };
        Ok(self.list(&goal, limit)?.iter().map(values).collect())
    }

    fn list(&self, goal: &Goal, limit: usize) -> Result<Vec<Answer>> {
        let bounds = Bounds { max_len: self.options.max_len, limit: Some(limit) };
        let answers = self.prover.answers(goal, bounds, &self.options.context())?;
        match answers.ending {
            Ending::Stopped { limit, .. } => Err(Error::Limit(limit)),
            _ => Ok(answers.list),
        }
    }

    fn membership(&self, word: &str) -> Result<Goal> {
        self.prover.require_arity(1, &self.options.context())?;
        Ok(Goal::membership(self.prover.start(), &self.language.word_style().read(word)))
    }
}

impl fmt::Debug for Prover<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Prover").field("kind", &self.language.kind()).finish_non_exhaustive()
    }
}

impl ProofCount {
    /// Whether there is no end to them, as with a cycle of unit rules.
    pub fn is_infinite(&self) -> bool {
        self.0 == Count::Infinite
    }

    /// The number, if it is finite and fits.
    pub fn to_u64(&self) -> Option<u64> {
        match &self.0 {
            Count::Finite(count) => u64::try_from(count).ok(),
            Count::Infinite => None,
        }
    }
}

impl fmt::Display for ProofCount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
