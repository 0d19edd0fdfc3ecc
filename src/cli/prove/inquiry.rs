//! Puts questions to the prover and writes the replies, in any format.

use std::io::Write;

use super::{Evidence, batch};
use crate::base::context::Context;
use crate::cli::failure::{Failure, Outcome, Status};
use crate::cli::flags::Bounds;
use crate::cli::output_format::{Destination, OutputFormat};
use crate::cli::session::Session;
use crate::formats::word::WordStyle;
use crate::ir::Symbol;
use crate::query::resolution::{Goal, Prover};
use crate::render::proofs::json::{Object, array};
use crate::render::proofs::{Exhibit, Medium, Notation, digraph, show};
use crate::{Error, Language, LimitReached, Result};

pub struct Inquiry<'a> {
    pub(super) language: &'a Language,
    pub(super) prover: &'a Prover<'a>,
    pub(super) notation: Notation<'a>,
    pub(super) evidence: Evidence,
    pub(super) bounds: Bounds,
    pub(super) medium: Medium,
    pub(super) context: Context<'a>,
    format: OutputFormat,
    session: &'a Session,
}

/// The replies to some questions in a row.
pub struct Replies {
    /// In any medium but JSON.
    pub(super) text: String,
    pub(super) objects: Vec<String>,
    pub(super) notes: Vec<String>,
    /// The place in the list of the question in hand.
    pub(super) number: usize,
    status: Status,
}

impl Replies {
    pub(super) fn record(&mut self, status: Status) {
        self.status = self.status.max(status);
    }
}

impl<'a> Inquiry<'a> {
    pub fn new(
        language: &'a Language,
        prover: &'a Prover<'a>,
        style: WordStyle<'a>,
        evidence: Evidence,
        bounds: Bounds,
        format: OutputFormat,
        session: &'a Session,
    ) -> Self {
        let medium = match format {
            OutputFormat::Text => Medium::Text,
            OutputFormat::JSON => Medium::Json,
            OutputFormat::Latex => Medium::Latex,
            _ => Medium::Dot,
        };
        let (notation, context) = (Notation::new(prover, style), session.context());
        Self { language, prover, notation, evidence, bounds, medium, context, format, session }
    }

    pub fn run<Q: Sync>(
        &self,
        questions: &[Q],
        ask: impl Fn(&Self, &Q, &mut Replies) -> Result<()> + Sync,
        destination: &Destination,
    ) -> Outcome {
        let reply = |numbers: std::ops::Range<usize>| {
            let (text, objects, notes) = Default::default();
            let mut replies = Replies { text, objects, notes, number: 0, status: Status::Yes };
            let outcome = numbers.into_iter().try_for_each(|number| {
                replies.number = number;
                ask(self, &questions[number], &mut replies)
            });
            (replies, outcome)
        };
        // Lines go out as they come. JSON and drawings are of use only whole.
        let is_streamed = matches!(self.medium, Medium::Text | Medium::Latex);
        let mut output = is_streamed.then(|| destination.open(self.session)).transpose()?;
        let (mut status, mut objects, mut drawings) = (Status::Yes, Vec::new(), String::new());
        batch::in_order(questions.len(), reply, |(mut replies, outcome)| {
            match &mut output {
                Some(output) => {
                    output.write_all(replies.text.as_bytes()).and_then(|()| output.flush())?
                }
                None => drawings += &replies.text,
            }
            objects.append(&mut replies.objects);
            replies.notes.iter().for_each(|note| self.session.note(note));
            status = status.max(replies.status);
            outcome.map_err(Failure::from)
        })?;
        match output {
            Some(output) => output.finish()?,
            None if self.medium == Medium::Json => {
                let whole = Object::default().with_json("results", array(objects)).finish();
                destination.write(whole + "\n", self.session)?;
            }
            None => destination.write_drawing(&digraph(&drawings), self.format, self.session)?,
        }
        Ok(status)
    }

    /// A line of text. LaTeX has it as a comment, and a drawing has no place for it.
    pub(super) fn push_line(&self, parts: &[&str], replies: &mut Replies) {
        match self.medium {
            Medium::Text => {}
            Medium::Latex => replies.text += "% ",
            Medium::Json | Medium::Dot => return,
        }
        replies.text.extend(parts.iter().copied().chain(["\n"]));
    }

    /// The number of proof trees of a ground goal, or `unknown`.
    pub(super) fn count(&self, goal: &Goal, label: &str, replies: &mut Replies) -> Result<String> {
        match self.prover.count(goal, &self.context) {
            Err(Error::Limit(limit)) => {
                self.note_limit(
                    &format!("{label}: the number of proofs is unknown"),
                    &limit,
                    goal,
                    replies,
                );
                Ok("unknown".to_owned())
            }
            counted => counted.map(|count| count.to_string()),
        }
    }

    /// Says what a limit has left undecided, and names the clause that may be to blame.
    pub(super) fn note_limit(
        &self,
        what: &str,
        limit: &LimitReached,
        goal: &Goal,
        replies: &mut Replies,
    ) {
        let mut note = format!("{what}\n{limit}");
        if let Some(violation) = self.prover.unbounded_clause(goal) {
            let line = self.language.clause_lines.get(violation.clause);
            let place = line.map_or(String::new(), |line| format!(", on line {line},"));
            let clause = crate::api::clause_text(self.language, violation.clause);
            let (number, reason) = (violation.clause + 1, violation.reason);
            note +=
                &format!("\nclause {number}{place} is not variable-bounded: {reason}\n{clause}");
        }
        replies.notes.push(note);
        replies.record(Status::Undecided);
    }

    /// Adds what `--show` asks for to the text, or to `object` for JSON. `part` tells the answers
    /// of one question apart.
    pub(super) fn show(
        &self,
        goal: &Goal,
        answer: &[Vec<Symbol>],
        part: usize,
        object: Object,
        replies: &mut Replies,
    ) -> Result<Object> {
        let Some(view) = self.evidence.show else { return Ok(object) };
        let id = &format!("n{}_{part}", replies.number);
        let most_nodes = self.bounds.limit.filter(|_| goal.is_ground());
        let exhibit = Exhibit { view, medium: self.medium, most_nodes, id };
        Ok(match show(exhibit, goal, answer, &self.notation, &self.context)? {
            Some(json) if self.medium == Medium::Json => object.with_json(view.name(), json),
            shown => {
                replies.text += &shown.unwrap_or_default();
                object
            }
        })
    }
}
