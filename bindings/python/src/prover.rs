//! Questions about words and goals.

use efsc::{Ending, Medium, Question, Transcript, Verdict};
use pyo3::prelude::*;

use crate::errors::tell;
use crate::options::view;
use crate::picture::Picture;
use crate::report::{Report, report};
use crate::running::run;

#[pyclass(frozen, module = "efsc._native")]
pub struct Prover(pub efsc::Prover<'static>);

/// The fields of `efsc.results._Question`.
#[derive(FromPyObject)]
struct Asked {
    text: String,
    subject: String,
    is_counted: bool,
    view: Option<String>,
}

impl Asked {
    fn question(&self) -> PyResult<Question<'_>> {
        let question = match &*self.subject {
            "goal" => Question::goal(&self.text),
            "source" => Question::word(&self.text).translated(),
            "target" => Question::word(&self.text).reversed(),
            _ => Question::word(&self.text),
        };
        let question = if self.is_counted { question.counted() } else { question };
        Ok(self.view.as_deref().map(view).transpose()?.into_iter().fold(question, Question::shown))
    }
}

#[pymethods]
impl Prover {
    /// `None` stands for "unknown".
    fn decide(&self, py: Python<'_>, word: &str) -> PyResult<Option<bool>> {
        let verdict = run(py, || self.0.decide(word))?;
        Ok((verdict != Verdict::Unknown).then_some(verdict == Verdict::Yes))
    }

    /// The reply, the reason for its verdict, and why it is undecided if it is.
    fn ask(
        &self,
        py: Python<'_>,
        asked: Asked,
    ) -> PyResult<(Report, Option<String>, Option<String>)> {
        let question = asked.question()?;
        let (reply, report) = run(py, || {
            let reply = self.0.ask(question)?;
            let report = report(&reply);
            Ok((reply, report))
        })?;
        let reason = reply.reason.as_ref().map(ToString::to_string);
        if !reply.is_undecided() {
            reply.notes.iter().try_for_each(|it| tell(py, it.severity, &it.to_string()))?;
            return Ok((report, reason, None));
        }
        let notes: Vec<String> = reply.notes.iter().map(|note| note.message.clone()).collect();
        let why = match &reply.ending {
            Some(Ending::Stopped { limit, .. }) if notes.is_empty() => limit.to_string(),
            _ if notes.is_empty() => reason.clone().unwrap_or_default(),
            _ => notes.join("\n"),
        };
        Ok((report, reason, Some(why)))
    }

    fn picture(&self, py: Python<'_>, asked: Asked) -> PyResult<Picture> {
        self.transcribe(py, &asked, Medium::Dot).map(|mut it| Picture(it.take_picture()))
    }

    fn to_latex(&self, py: Python<'_>, asked: Asked) -> PyResult<String> {
        self.transcribe(py, &asked, Medium::Latex).map(|mut it| it.take_text())
    }
}

impl Prover {
    fn transcribe(&self, py: Python<'_>, asked: &Asked, medium: Medium) -> PyResult<Transcript> {
        let (question, mut transcript) = (asked.question()?, Transcript::new(medium));
        run(py, || transcript.ask(&self.0, question))?;
        Ok(transcript)
    }
}
