//! What a prover says to a question, as a value, as text and as JSON.

use std::fmt::{self, Write};

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::question::Subject;
use super::{Count, Question};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::json::as_object;
use crate::formats::word::printed_text;
use crate::query::resolution::{Ending, Verdict};
use crate::render::proofs::data::Proof;
use crate::render::proofs::reason::Reason;
use crate::render::proofs::{Medium, Shown};

/// What a prover says to a [`Question`]. It prints and serialises as `efsc prove` and
/// `efsc translate` do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reply<'a> {
    /// Whether the word or the goal holds. For a list of answers, whether it has any.
    pub verdict: Verdict,
    /// The number of proof trees, if it was asked for.
    pub count: Option<Count>,
    /// Why the verdict on a word or a ground goal is no "yes".
    pub reason: Option<Reason>,
    /// The proof, if one was asked for and there is one to show.
    pub proof: Option<Box<Proof>>,
    /// The targets of a translated word, or the answers of a goal with variables, shortest first.
    pub answers: Vec<Answer>,
    /// Why that list ends. Other questions have no list.
    pub ending: Option<Ending>,
    /// What the user should be told besides, such as the limit that was reached.
    pub notes: Vec<Diagnostic>,
    pub(super) question: Question<'a>,
    /// Whether it has a line for its verdict. A list has none, nor has a reply that failed early.
    pub(super) states_verdict: bool,
    /// The proof in a medium other than JSON.
    pub(super) shown: Option<Box<Shown>>,
}

/// An element of a [`Reply`]'s list.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Answer {
    /// The target, or the values.
    #[serde(flatten)]
    pub solution: Solution,
    /// The number of its proof trees, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<Count>,
    /// Its proof, if one was asked for.
    #[serde(flatten)]
    pub proof: Option<Box<Proof>>,
    #[serde(skip)]
    pub(super) shown: Option<Box<Shown>>,
}

/// What makes a question true. It prints as `110`, or as `X = a, Y = ε`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solution {
    /// A target of the word that was translated.
    Target(String),
    /// A source of the word that was translated in reverse.
    Source(String),
    /// Each variable of the goal with its word.
    Values(#[serde(serialize_with = "as_object")] Vec<(String, String)>),
}

impl<'a> Reply<'a> {
    pub(super) fn to(question: Question<'a>) -> Self {
        let (count, reason, proof, answers, ending, notes, shown) = Default::default();
        let (verdict, states_verdict) = (Verdict::Unknown, false);
        Self {
            verdict,
            count,
            reason,
            proof,
            answers,
            ending,
            notes,
            question,
            states_verdict,
            shown,
        }
    }

    /// Whether a limit left the verdict, a count or the end of the list open.
    pub fn is_undecided(&self) -> bool {
        let counts = self.answers.iter().map(|answer| &answer.count).chain([&self.count]);
        (self.states_verdict && self.verdict == Verdict::Unknown)
            || matches!(self.ending, Some(Ending::Stopped { .. }))
            || counts.flatten().any(|count| !count.is_known())
    }

    pub(super) fn note(&mut self, message: impl Into<String>) {
        self.notes.push(Diagnostic::new(Severity::Note, message));
    }

    /// One line for a reply that has no proof and no answer.
    pub(super) fn caption(&self) -> String {
        let label = self.question.short_label();
        if let Some(ending) = &self.ending {
            let within = if *ending == Ending::Bounded { " within the bounds" } else { "" };
            return format!("{label}: no {}{within}", self.question.noun());
        }
        let reason = self.reason.iter().filter(|_| self.verdict == Verdict::No);
        let sentences = reason.flat_map(|reason| reason.sentences.iter().cloned());
        std::iter::once(format!("{}: {label}", self.verdict.name())).chain(sentences).join("; ")
    }

    /// Writes its lines and proofs. LaTeX has the lines as comments.
    pub(super) fn write(&self, out: &mut impl Write, medium: Medium) -> fmt::Result {
        let prefix = if medium == Medium::Latex { "% " } else { "" };
        let end = |out: &mut dyn Write, count: &Option<Count>| match count {
            Some(count) => writeln!(out, "\t{count}"),
            None => out.write_char('\n'),
        };
        let proof = |out: &mut dyn Write, shown: &Option<Box<Shown>>| match shown.as_deref() {
            Some(Shown::Text(text)) => out.write_str(text),
            _ => Ok(()),
        };
        let label = self.question.label();
        if self.states_verdict {
            [prefix, self.verdict.name(), "\t", &label]
                .iter()
                .try_for_each(|it| out.write_str(it))?;
            end(out, &self.count)?;
        }
        if let (Verdict::No, Some(reason), Some(_)) =
            (self.verdict, &self.reason, self.question.view)
        {
            reason.sentences.iter().try_for_each(|sentence| writeln!(out, "{prefix}{sentence}"))?;
        }
        proof(out, &self.shown)?;
        for answer in &self.answers {
            match answer.solution {
                Solution::Target(_) | Solution::Source(_) => {
                    write!(out, "{prefix}{label}\t{}", answer.solution)?
                }
                Solution::Values(_) => write!(out, "{prefix}{}", answer.solution)?,
            }
            end(out, &answer.count)?;
            proof(out, &answer.shown)?;
        }
        Ok(())
    }
}

impl fmt::Display for Reply<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out, Medium::Text)
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Solution::Target(word) | Solution::Source(word) => out.write_str(&printed_text(word)),
            Solution::Values(values) => {
                let pairs = values.iter().format_with(", ", |(name, word), write| {
                    write(&format_args!("{name} = {}", printed_text(word)))
                });
                write!(out, "{pairs}")
            }
        }
    }
}

/// The fields of a reply in JSON, which depend on what was asked.
#[derive(Serialize)]
struct Record<'a> {
    #[serde(flatten)]
    asked: Asked<'a>,
    #[serde(flatten)]
    found: Found<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Asked<'a> {
    Word(&'a str),
    Source(&'a str),
    Target(&'a str),
    Path(&'a str),
    Goal(&'a str),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Found<'a> {
    Verdict {
        verdict: Verdict,
        #[serde(skip_serializing_if = "Option::is_none")]
        count: &'a Option<Count>,
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: &'a Option<Reason>,
        #[serde(flatten)]
        proof: &'a Option<Box<Proof>>,
    },
    Targets {
        ending: &'a Ending,
        targets: &'a [Answer],
    },
    Sources {
        ending: &'a Ending,
        sources: &'a [Answer],
    },
    Answers {
        ending: &'a Ending,
        answers: &'a [Answer],
    },
}

impl Serialize for Reply<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { verdict, count, reason, proof, answers, question, .. } = self;
        let asked = match &question.subject {
            Subject::Goal => Asked::Goal(question.text.trim()),
            Subject::File(path) => Asked::Path(path),
            _ if question.is_reversed => Asked::Target(&question.text),
            _ if question.is_translated => Asked::Source(&question.text),
            _ => Asked::Word(&question.text),
        };
        let found = match &self.ending {
            None => Found::Verdict { verdict: *verdict, count, reason, proof },
            Some(ending) if question.is_reversed => Found::Sources { ending, sources: answers },
            Some(ending) if question.is_translated => Found::Targets { ending, targets: answers },
            Some(ending) => Found::Answers { ending, answers },
        };
        Record { asked, found }.serialize(serializer)
    }
}
