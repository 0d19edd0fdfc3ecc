//! The replies to many questions, as one document.

use std::io;

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::deferred::{self, Deferred};
use super::picture::Subject as Pictured;
use super::question::Subject;
use super::{Picture, Prover, Question, Reply};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::json::Layout;
use crate::render::proofs::{Medium, Outline, Shown, digraph};
use crate::{Error, Result, Verdict};

const LAYOUT: Layout = Layout {
    lists: &["results", "nodes", "steps", "lines", "targets", "sources", "answers"],
    sections: &["tree", "refutation", "figure", "search", "derivation", "run", "spans"],
    is_airy: false,
};

/// The replies to any number of questions, written as one document in one [`Medium`]. This is how
/// to get proofs as a picture or as LaTeX, and it is the fastest way through a long list.
#[derive(Clone, Debug)]
pub struct Transcript {
    medium: Medium,
    /// For text and LaTeX.
    text: String,
    /// For JSON. A reply's text takes a fraction of the memory of its value.
    results: Vec<Box<RawValue>>,
    /// The large trees, in order, each with the length of the `text` before it.
    deferred: Vec<(usize, Deferred)>,
    /// For DOT: each with the number of its question, and with its own if it shows a proof.
    drawings: Vec<(usize, Option<usize>, Outline)>,
    questions: usize,
    notes: Vec<Diagnostic>,
    verdict: Verdict,
}

impl Transcript {
    /// One without replies.
    pub fn new(medium: Medium) -> Self {
        let (text, results, deferred, drawings, questions, notes) = Default::default();
        Self { medium, text, results, deferred, drawings, questions, notes, verdict: Verdict::Yes }
    }

    /// Adds the reply to a question. After an error, text and LaTeX hold what was found before it.
    pub fn ask(&mut self, prover: &Prover<'_>, question: Question<'_>) -> Result<()> {
        if let Some(view) = question.view.filter(|view| !view.suits(self.medium)) {
            let message = format!("the view `{}` has no form in LaTeX; `figure` has", view.name());
            return Err(Error::refused(message));
        }
        let mut reply = Reply::to(question);
        let outcome = prover.fill(&mut reply, &[self.medium], true);
        let deferred = Deferred::of(&reply, prover);
        self.notes.append(&mut reply.notes);
        self.note_reason(&reply);
        if reply.is_undecided() {
            self.record(Verdict::Unknown);
        } else if reply.verdict == Verdict::No {
            self.record(Verdict::No);
        }
        match self.medium {
            Medium::Text | Medium::Latex => _ = reply.write(&mut self.text, self.medium),
            Medium::Json | Medium::Dot if outcome.is_err() => {}
            Medium::Json => {
                let result = match &deferred {
                    Some(deferred) => to_raw_value(&deferred.with_gap(&reply)),
                    None => to_raw_value(&reply),
                };
                self.results.push(result.expect("its keys are strings"));
            }
            Medium::Dot => self.draw(reply),
        }
        self.deferred.extend(deferred.map(|it| (self.text.len(), it)));
        self.questions += 1;
        outcome
    }

    /// Adds the replies of another transcript, which has to be in the same medium. So threads can
    /// each take a part of a list.
    ///
    /// # Panics
    ///
    /// If the media differ.
    pub fn append(&mut self, mut later: Transcript) {
        assert_eq!(self.medium, later.medium, "transcripts in different media cannot be joined");
        later.drawings.iter_mut().for_each(|drawing| drawing.0 += self.questions);
        let before = self.text.len();
        self.deferred.extend(later.deferred.into_iter().map(|(at, it)| (before + at, it)));
        if self.text.is_empty() {
            self.text = later.text;
        } else {
            self.text += &later.text;
        }
        self.results.append(&mut later.results);
        self.drawings.append(&mut later.drawings);
        self.notes.append(&mut later.notes);
        self.questions += later.questions;
        self.record(later.verdict);
    }

    /// "Unknown" if any reply [is undecided](Reply::is_undecided), else "no" if any is a "no", and
    /// else "yes".
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Takes out what the user should be told beside the document, such as the reason for a "no"
    /// that the document has no place for.
    pub fn take_notes(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.notes)
    }

    /// Takes out the replies so far, as a document. Those of text and LaTeX can be put end to end.
    pub fn take_text(&mut self) -> String {
        if self.deferred.is_empty() {
            return self.take_frame();
        }
        let mut text = Vec::new();
        self.write_to(&mut text).expect("a vector takes any bytes");
        String::from_utf8(text).expect("only strings were written")
    }

    /// Like [`Transcript::take_text`], but the text of a large tree is written as it is made, and is
    /// never in memory as a whole.
    ///
    /// ```
    /// use efsc::{Format, Language, Medium, Question, Transcript, View};
    ///
    /// let grammar = Language::parse("S -> aSb | c", Format::Cfg)?;
    /// let (mut transcript, mut out) = (Transcript::new(Medium::Text), Vec::new());
    /// transcript.ask(&grammar.prover()?, Question::word("acb").shown(View::Spans))?;
    /// transcript.write_to(&mut out)?;
    /// assert_eq!(out, b"yes\tacb\n0\tS\t1\t0\t3\n1\tS\t2\t1\t2\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_to(&mut self, mut out: impl io::Write) -> io::Result<()> {
        let frame = self.take_frame();
        deferred::write(&frame, std::mem::take(&mut self.deferred), self.medium, &mut out)
    }

    /// The document without its large trees.
    fn take_frame(&mut self) -> String {
        #[derive(Serialize)]
        struct Document {
            results: Vec<Box<RawValue>>,
        }
        match self.medium {
            Medium::Text | Medium::Latex => std::mem::take(&mut self.text),
            Medium::Json => LAYOUT.text(&Document { results: std::mem::take(&mut self.results) }),
            Medium::Dot => self.take_dot(),
        }
    }

    /// Takes out the replies so far, as a picture. It is empty unless the medium is [`Medium::Dot`].
    pub fn take_picture(&mut self) -> Picture {
        Picture(Pictured::Proofs(self.take_dot()))
    }

    fn take_dot(&mut self) -> String {
        let drawings = self.drawings.drain(..).map(|(question, part, outline)| match part {
            Some(part) => outline.to_dot(&format!("n{question}_{part}")),
            None => outline.to_dot(&format!("n{question}")),
        });
        digraph(&drawings.collect::<String>())
    }

    fn record(&mut self, verdict: Verdict) {
        if self.verdict == Verdict::Yes || verdict == Verdict::Unknown {
            self.verdict = verdict;
        }
    }

    fn note_reason(&mut self, reply: &Reply) {
        let Reply { verdict: Verdict::No, reason: Some(reason), question, .. } = reply else {
            return;
        };
        let is_in_document = match self.medium {
            Medium::Text | Medium::Latex => question.view.is_some(),
            Medium::Json => true,
            Medium::Dot => false,
        };
        if !is_in_document && question.subject != Subject::ListedWord {
            let mut note =
                Diagnostic::new(Severity::Note, format!("{}: {reason}", question.short_label()));
            if let (Subject::File(path), Some(place)) = (&question.subject, &reason.place) {
                (note.file, note.place) = (Some(path.to_string()), Some(place.clone()));
            }
            self.notes.push(note);
        }
    }

    fn draw(&mut self, reply: Reply) {
        let has_nothing = reply.verdict != Verdict::Yes && reply.shown.is_none();
        let caption =
            has_nothing.then(|| (self.questions, None, Outline::of_failure(reply.caption())));
        self.drawings.extend(caption);
        let proofs = reply.answers.into_iter().map(|answer| answer.shown).enumerate();
        for (part, shown) in proofs.chain([(0, reply.shown)]) {
            if let Some(Shown::Drawing(outline)) = shown.map(|shown| *shown) {
                self.drawings.push((self.questions, Some(part), outline));
            }
        }
    }
}
