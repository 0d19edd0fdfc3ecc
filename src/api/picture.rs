//! Pictures of languages and of proofs.

use super::language::Content;
use super::{Language, Options};
use crate::formats::dot;
use crate::render::embedded;
use crate::render::uses::Uses;
use crate::{Form, Format, Result};

/// A graph that is ready to be laid out.
#[derive(Clone, Debug)]
pub struct Picture(pub(super) Subject);

#[derive(Clone, Debug)]
pub(super) enum Subject {
    Automaton(Language),
    Uses(Uses),
    /// Proofs, in DOT already.
    Proofs(String),
}

impl Language {
    /// An automaton's states, or which predicate of a program or grammar uses which. A regular
    /// expression has no rules of the user's, and is drawn as its minimal DFA.
    pub fn picture(&self) -> Result<Picture> {
        self.picture_with(&Options::default())
    }

    /// [`Language::picture`] with chosen limits.
    pub fn picture_with(&self, options: &Options) -> Result<Picture> {
        let is_regex = matches!(self.content, Content::Regex { .. });
        if is_regex || matches!(self.format(), Some(Format::Regex | Format::Textbook)) {
            return self.transform_with(Form::MinDfa, options)?.picture();
        }
        Ok(Picture(self.uses().map_or_else(|| Subject::Automaton(self.clone()), Subject::Uses)))
    }
}

impl Picture {
    /// The automaton that it shows, if it shows one.
    pub fn automaton(&self) -> Option<&Language> {
        if let Subject::Automaton(automaton) = &self.0 { Some(automaton) } else { None }
    }

    /// The uses that it shows, if it shows those.
    pub fn uses(&self) -> Option<&Uses> {
        if let Subject::Uses(uses) = &self.0 { Some(uses) } else { None }
    }

    /// Its text in Graphviz's DOT. Graphviz gives the best layout, and every format of image.
    pub fn to_dot(&self) -> String {
        match &self.0 {
            Subject::Automaton(it) => match it.pushdown() {
                Some(pda) => dot::write_pushdown(pda),
                None => it.automaton().map(dot::write).unwrap_or_default(),
            },
            Subject::Uses(uses) => uses.to_dot(),
            Subject::Proofs(text) => text.clone(),
        }
    }

    /// An SVG by efsc's own layout, which refuses more than 400 nodes and edges.
    pub fn to_svg(&self) -> Result<String> {
        self.to_svg_with(&Options::default())
    }

    /// [`Picture::to_svg`] with an observer.
    pub fn to_svg_with(&self, options: &Options) -> Result<String> {
        embedded::svg(&self.to_dot(), &options.context())
    }
}
