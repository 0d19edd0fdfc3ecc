//! A step of a textbook's construction, with what a student needs to follow it.

use itertools::Itertools;

use crate::base::context::Context;
use crate::base::text::Grouped;
use crate::ir::{Alphabet, Language, Symbol, Terminal};

/// Nobody follows more lines of one step than this, so the others are only counted.
const MOST_DETAILS: usize = 500;
/// So many names still leave a sentence readable.
const MOST_NAMES: usize = 20;

pub struct Lesson {
    pub title: String,
    /// What was done, and why.
    pub explanation: String,
    pub details: Vec<String>,
    /// The first row is the header.
    pub table: Vec<Vec<String>>,
    pub language: Language,
    pub listing: Listing,
}

/// How the text of a step shows its language.
#[derive(Clone, Debug)]
pub enum Listing {
    /// In the usual format of its kind.
    Whole,
    /// By these lines, which may be none.
    Lines(Vec<String>),
}

impl Lesson {
    /// One that does not show its language.
    pub fn new(
        title: impl Into<String>,
        explanation: impl Into<String>,
        language: Language,
    ) -> Self {
        let (title, explanation) = (title.into(), explanation.into());
        let (details, table, listing) = (Vec::new(), Vec::new(), Listing::Lines(Vec::new()));
        Self { title, explanation, details, table, language, listing }
    }

    pub fn with_details(self, details: Details) -> Self {
        let Details { mut lines, left_out, .. } = details;
        lines.extend((left_out > 0).then(|| format!("… and {} more", Grouped(left_out))));
        Self { details: lines, ..self }
    }

    pub fn with_table(self, table: Vec<Vec<String>>) -> Self {
        Self { table, ..self }
    }

    pub fn with_listing(self, listing: Listing) -> Self {
        Self { listing, ..self }
    }
}

/// The single changes that make up a step. They are spelled only if somebody is watching.
pub struct Details {
    is_watched: bool,
    lines: Vec<String>,
    left_out: u64,
}

impl Details {
    pub fn new(context: &Context) -> Self {
        Self { is_watched: context.on_step.is_some(), lines: Vec::new(), left_out: 0 }
    }

    pub fn add(&mut self, line: impl FnOnce() -> String) {
        if self.is_watched && self.lines.len() < MOST_DETAILS {
            self.lines.push(line());
        } else {
            self.left_out += 1;
        }
    }
}

/// The names as in "A, B and C".
pub fn all_of<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names = names.into_iter().collect_vec();
    match &names[..] {
        [] => "none".to_owned(),
        [only] => (*only).to_owned(),
        [most @ .., last] if names.len() <= MOST_NAMES => format!("{} and {last}", most.join(", ")),
        _ => format!("{} and {} more", names[..MOST_NAMES].join(", "), names.len() - MOST_NAMES),
    }
}

/// A terminal as on a blackboard: bare, unless it could then be misread.
pub fn terminal_text(
    terminal: Terminal,
    alphabet: &Alphabet,
    is_misleading: impl Fn(&str) -> bool,
) -> String {
    let is_sign = |it: char| it.is_whitespace() || "'\"ε∅".contains(it);
    let text = |symbol: Symbol| match alphabet.to_text(symbol) {
        text if text.contains('\'') => format!("\"{text}\""),
        text if text.contains(is_sign) || is_misleading(&text) => format!("'{text}'"),
        text => text,
    };
    match terminal.as_single() {
        Some(symbol) => text(symbol),
        None => format!("{}..{}", text(terminal.first), text(terminal.last)),
    }
}
