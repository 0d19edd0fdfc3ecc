//! Rules as text, for every notation that is read through this module.

use std::borrow::Cow;

use itertools::Itertools;

use super::expression::{Expression, Piece, pieces};
use super::raise::Definition;
use super::tree::Count;
use crate::Result;
use crate::ir::Terminal;

/// Leaves room for the margin of a mail or an RFC within 80 columns.
const LINE_WIDTH: usize = 72;

/// How a notation writes a rule.
pub struct Notation<'a> {
    pub names: &'a [Cow<'a, str>],
    pub definer: &'a str,
    pub bar: char,
    /// Whether a line may break only after a bar. Otherwise it breaks before, with the bars aligned.
    pub breaks_after_bar: bool,
    /// Whether a character may join its neighbours in a string.
    pub fits_string: &'a dyn Fn(char) -> bool,
    pub string: fn(&str) -> String,
    /// Writes a string that matches in either case, if the notation has those.
    pub caseless: Option<fn(&str) -> String>,
    /// Writes a range, a token, or a character that fits no string.
    pub terminal: &'a dyn Fn(Terminal) -> Result<String>,
    /// Writes ranges as one set, if it can. They ascend, with gaps between them.
    pub set: &'a dyn Fn(&[Terminal]) -> Option<String>,
    pub repeat: fn(Phrase, Count) -> Phrase,
}

/// The text of an expression.
pub struct Phrase {
    pub text: String,
    pub binding: Binding,
}

/// The outermost operator of a phrase, from the loosest on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Choice,
    Sequence,
    Repetition,
    Item,
}

impl Phrase {
    pub fn item(text: String) -> Self {
        Self { text, binding: Binding::Item }
    }

    /// Its text, in brackets if it binds less than `wanted`.
    pub fn binding_as(self, wanted: Binding) -> String {
        if self.binding < wanted { format!("({})", self.text) } else { self.text }
    }

    /// `x?`, `x*`, `x+` or `x{2,5}`.
    pub fn with_sign(self, count: Count) -> Self {
        let sign = match count {
            Count::OPTIONAL => "?".to_owned(),
            Count::STAR => "*".to_owned(),
            Count::PLUS => "+".to_owned(),
            Count { min, max: None } => format!("{{{min},}}"),
            Count { min, max: Some(max) } if min == max => format!("{{{min}}}"),
            Count { min, max: Some(max) } => format!("{{{min},{max}}}"),
        };
        Self { text: self.binding_as(Binding::Item) + &sign, binding: Binding::Repetition }
    }

    fn joined(mut phrases: Vec<Phrase>, binding: Binding, gap: &str) -> Self {
        if phrases.len() == 1 {
            return phrases.remove(0);
        }
        Self { text: phrases.into_iter().map(|it| it.binding_as(binding)).join(gap), binding }
    }
}

impl Notation<'_> {
    pub fn write(&self, definitions: &[Definition]) -> Result<String> {
        let mut out = String::new();
        for Definition { name, body } in definitions {
            let head = format!("{} {}", self.names[name.index()], self.definer);
            let indentation = head.chars().count() - 1;
            out.extend([&head, " ", &self.phrase(body, indentation)?.text, "\n"]);
        }
        Ok(out)
    }

    fn phrase(&self, expression: &Expression, indentation: usize) -> Result<Phrase> {
        // What is inside brackets is set off from the alternatives of the rule.
        let deeper = indentation + "| ".len();
        let mut phrases = Vec::new();
        for piece in pieces(expression.parts(), self.fits_string, self.caseless.is_some()) {
            phrases.push(match piece {
                Piece::Text(text) => Phrase::item((self.string)(&text)),
                Piece::Caseless(text) => Phrase::item(self.caseless.unwrap_or(self.string)(&text)),
                Piece::Other(Expression::Name(name)) => {
                    Phrase::item(self.names[name.index()].to_string())
                }
                Piece::Other(&Expression::Terminal(it)) => Phrase::item((self.terminal)(it)?),
                Piece::Other(Expression::Repeat(item, count)) => {
                    (self.repeat)(self.phrase(item, deeper)?, *count)
                }
                Piece::Other(choice) => {
                    let is_whole = expression.parts().len() == 1;
                    self.choice(choice.alternatives(), if is_whole { indentation } else { deeper })?
                }
            });
        }
        if phrases.is_empty() {
            return Ok(Phrase::item("\"\"".to_owned()));
        }
        Ok(Phrase::joined(phrases, Binding::Sequence, " "))
    }

    /// A choice takes one line if it fits, and else one for each alternative.
    fn choice(&self, alternatives: &[Expression], indentation: usize) -> Result<Phrase> {
        // Only such ranges come back from a set as the very same rules.
        let ascends = |one: &Expression, next: &Expression| {
            (one.as_range().zip(next.as_range())).is_some_and(|(a, b)| a.last.successor() < b.first)
        };
        let mut phrases = Vec::new();
        for run in alternatives.chunk_by(ascends) {
            let ranges = run.iter().filter_map(Expression::as_range).collect_vec();
            if let Some(set) = (run.len() > 1).then(|| (self.set)(&ranges)).flatten() {
                phrases.push(Phrase::item(set));
                continue;
            }
            for alternative in run {
                phrases.push(self.phrase(alternative, indentation)?);
            }
        }
        let width: usize = phrases.iter().map(|it| it.text.chars().count() + " | ".len()).sum();
        let bar = self.bar;
        let gap = match self.breaks_after_bar {
            true if width > LINE_WIDTH => format!(" {bar}\n    "),
            false if indentation + width > LINE_WIDTH => {
                format!("\n{:1$}{bar} ", "", indentation.min(LINE_WIDTH))
            }
            _ => format!(" {bar} "),
        };
        Ok(Phrase::joined(phrases, Binding::Choice, &gap))
    }
}
