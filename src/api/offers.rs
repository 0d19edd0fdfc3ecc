//! What can be asked of a language, for a front end that offers only that.

use super::language::Content;
use super::{Language, Options};
use crate::passes::route::{Obstacle, obstacle};
use crate::{Form, Format, Kind, Split, View};

impl Language {
    /// The forms that it can be rewritten to, if the limits allow.
    ///
    /// ```
    /// use efsc::{Form, Format, Language};
    ///
    /// let forms = Language::parse("S -> aSb | ε", Format::Cfg)?.forms();
    /// assert!(forms.contains(&Form::Pda) && !forms.contains(&Form::Dfa));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn forms(&self) -> Vec<Form> {
        self.forms_with(&Options::default())
    }

    /// [`Language::forms`], and those that an [approximation](Options::approximation) adds.
    pub fn forms_with(&self, options: &Options) -> Vec<Form> {
        let is_possible = |&form: &Form| match obstacle(self.ir(), form) {
            _ if form == Form::Regex && self.ir().alphabet().has_tokens() => false,
            Some(Obstacle::SelfEmbedding(..)) => options.approximation.is_some(),
            found => found.is_none(),
        };
        Form::all().filter(is_possible).collect()
    }

    /// The formats for its kind of language, with its own first. One may still refuse what it has
    /// no way to say, such as a range.
    pub fn formats(&self) -> Vec<Format> {
        if let Content::Regex { .. } = self.content {
            return Form::Regex.formats();
        }
        let mut formats = self.kind().formats();
        if !self.is_context_free() {
            formats.retain(|&format| !self.kind().is_written_as_grammar(format));
        }
        formats
    }

    /// The views that its proofs have, with the most telling one first.
    pub fn views(&self) -> Vec<View> {
        use View::{Derivation, Figure, Refutation, Run, Search, Spans, Tree};
        match self.kind() {
            Kind::Efs if self.is_context_free() => vec![Tree, Refutation, Figure, Search, Spans],
            Kind::Efs | Kind::Us => vec![Tree, Refutation, Figure, Search],
            Kind::Automaton | Kind::Pda => {
                vec![Run, Tree, Derivation, Refutation, Figure, Search, Spans]
            }
            Kind::Csg if !self.is_context_free() => vec![Derivation],
            Kind::Cfg | Kind::Csg => vec![Tree, Derivation, Refutation, Figure, Search, Spans],
        }
    }

    /// Whether it is an automaton, a context-free grammar or a regular EFS. Only those have an
    /// [ambiguity](Language::ambiguity), and [FIRST and FOLLOW](Language::first_follow).
    pub fn has_parse_trees(&self) -> bool {
        self.kind() != Kind::Us && self.is_context_free()
    }

    /// The number of its start's arguments. A start with two [translates](crate::Prover::translate).
    pub fn arity(&self) -> usize {
        self.ir().arity()
    }

    /// How it was told to cut words into symbols, if it was told.
    pub fn split(&self) -> Option<Split> {
        self.split
    }

    fn is_context_free(&self) -> bool {
        obstacle(self.ir(), Form::Cfg).is_none()
    }
}
