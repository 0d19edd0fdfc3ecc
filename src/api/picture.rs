//! Pictures of languages and of proofs.

use super::language::Content;
use super::{Language, Options};
use crate::base::text::Grouped;
use crate::formats::dot;
use crate::render::uses::Uses;
use crate::render::{drawing, embedded};
use crate::{Form, Format, Result, Setting};

/// From so many edges on, a graph is rarely readable, and Graphviz starts to take seconds.
const TANGLE: usize = 200;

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

    /// Its text in Graphviz's DOT, with every label in full. An automaton reads back from it.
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

    /// The DOT to hand to Graphviz, which gives the best layout and every format of image. A long
    /// set of symbols has a short label here, such as `\w`, and all its members in a tooltip.
    pub fn to_drawing(&self) -> String {
        match self.automaton().and_then(Language::automaton) {
            Some(nfa) => drawing::automaton(nfa),
            None => self.to_dot(),
        }
    }

    /// What to tell the user before it is laid out, if it has too many edges to be read. The lines
    /// after the first say what to do instead.
    pub fn warning(&self) -> Option<String> {
        self.warning_with(&Options::default())
    }

    /// [`Picture::warning`] with an observer, who names the settings.
    pub fn warning_with(&self, options: &Options) -> Option<String> {
        let [table, json, start, railroad] = [
            Setting::WriteAs("table"),
            Setting::WriteAs("json"),
            Setting::Start,
            Setting::Railroad,
        ]
        .map(|setting| options.context().name_of(setting));
        let advice = match &self.0 {
            Subject::Automaton(it) if it.pushdown().is_some() => {
                format!("{json} lists the moves instead, and {railroad} draws its grammar")
            }
            Subject::Automaton(_) => format!(
                "{table} lists the moves instead\n\
                 if it comes from a grammar, {start} takes just one rule, and {railroad} draws the rules"
            ),
            Subject::Uses(_) => {
                format!("{railroad} draws each rule by itself, and {json} lists the uses")
            }
            // The edges of a tree do not cross.
            Subject::Proofs(_) => return None,
        };
        let edges = Some(drawing::edge_count(&self.to_dot())).filter(|&edges| edges >= TANGLE)?;
        let edges = Grouped(edges as u64);
        Some(format!(
            "the picture has {edges} edges, so it may be slow to draw and hard to read\n{advice}"
        ))
    }

    /// An SVG by efsc's own layout, which refuses more than 400 nodes and edges.
    pub fn to_svg(&self) -> Result<String> {
        self.to_svg_with(&Options::default())
    }

    /// [`Picture::to_svg`] with an observer.
    pub fn to_svg_with(&self, options: &Options) -> Result<String> {
        embedded::svg(&self.to_drawing(), &options.context())
    }
}
