//! What a prover can be asked.

use std::borrow::Cow;
use std::sync::Arc;

use crate::View;
use crate::base::text::{shortened, visible};
use crate::formats::word::printed_text;

/// A word or a goal, and what is wanted with its verdict. See [`Prover::ask`](crate::Prover::ask).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) subject: Subject,
    pub(super) is_translated: bool,
    pub(super) is_reversed: bool,
    pub(super) is_counted: bool,
    pub(super) view: Option<View>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Subject {
    TypedWord,
    /// A long list gets no reasons in text unasked: they would bury the verdicts, and take longer.
    ListedWord,
    /// The whole of the file of this name.
    File(Arc<str>),
    Goal,
}

impl<'a> Question<'a> {
    /// Whether a word is in the language. The empty one is `""` or `"ε"`.
    pub fn word(word: impl Into<Cow<'a, str>>) -> Self {
        Self::new(word.into(), Subject::TypedWord)
    }

    /// Whether a file's text, exactly as it is, is in the language. Replies call it by `path`.
    pub fn file(path: &str, text: impl Into<Cow<'a, str>>) -> Self {
        Self::new(text.into(), Subject::File(path.into()))
    }

    /// Whether a goal such as `p(aX), q(X)` holds, and if it has variables, for which values.
    pub fn goal(goal: impl Into<Cow<'a, str>>) -> Self {
        Self::new(goal.into(), Subject::Goal)
    }

    /// Asks instead for the word's targets under the start, which must have two arguments. A goal
    /// stays as it is.
    pub fn translated(self) -> Self {
        Self { is_translated: self.subject != Subject::Goal, ..self }
    }

    /// Asks instead for the sources that have the word as a target. A goal stays as it is.
    pub fn reversed(self) -> Self {
        Self { is_reversed: self.subject != Subject::Goal, ..self.translated() }
    }

    /// Asks also for the number of proof trees.
    pub fn counted(self) -> Self {
        Self { is_counted: true, ..self }
    }

    /// Asks also for a proof.
    pub fn shown(self, view: View) -> Self {
        Self { view: Some(view), ..self }
    }

    pub(super) fn new(text: Cow<'a, str>, subject: Subject) -> Self {
        let is_empty_word =
            matches!(subject, Subject::TypedWord | Subject::ListedWord) && text == "ε";
        let text = if is_empty_word { Cow::Borrowed("") } else { text };
        Self {
            text,
            subject,
            is_translated: false,
            is_reversed: false,
            is_counted: false,
            view: None,
        }
    }

    /// What stands for it in a line of output.
    pub(super) fn label(&self) -> Cow<'_, str> {
        match &self.subject {
            Subject::TypedWord | Subject::ListedWord => printed_text(&self.text),
            Subject::File(path) => visible(path),
            Subject::Goal => visible(self.text.trim()),
        }
    }

    /// What an element of its list is called.
    pub(super) fn noun(&self) -> &'static str {
        match (self.is_translated, self.is_reversed) {
            (false, _) => "answer",
            (true, false) => "target",
            (true, true) => "source",
        }
    }

    /// What stands for it in a message.
    pub(super) fn short_label(&self) -> String {
        match self.subject {
            Subject::File(_) => self.label().into_owned(),
            _ => shortened(&self.label()),
        }
    }
}
