//! Why a word is not in a language.

use serde_json::{Map, Value, json};

use crate::base::text::{Grouped, either, shortened};
use crate::formats::cfg::push_terminal;
use crate::formats::word::WordStyle;
use crate::ir::{Alphabet, Terminal};
use crate::query::parsing::Rejection;
use crate::query::resolution::{Negation, Reason};

/// A message lists no more of the symbols that could have come. JSON has them all.
const MOST_EXPECTED: usize = 20;

/// A reason, with the text that it is about.
pub struct Explanation<'a> {
    pub reason: Reason,
    pub style: WordStyle<'a>,
    /// The word as it was typed. Its pieces are the goal's symbols.
    pub text: &'a str,
}

impl Explanation<'_> {
    /// One sentence for each part of the reason.
    pub fn sentences(&self) -> Vec<String> {
        let unknown = self.unknown_symbol().map(not_in_alphabet);
        let rejection = self.reason.rejection.as_ref().map(|rejection| self.rejection(rejection));
        let negation = self.reason.negation.map(|negation| match negation {
            Negation::FiniteFailure => "by finite failure: every derivation fails".to_owned(),
            Negation::ClosedWorld => {
                "by the closed world: there is no refutation, though a derivation may go on for ever".to_owned()
            }
        });
        [unknown, rejection, negation].into_iter().flatten().collect()
    }

    pub fn to_json(&self) -> Value {
        let mut object = Map::new();
        if let Some(symbol) = self.unknown_symbol() {
            object.insert("unknown_symbol".into(), symbol.into());
        }
        if let Some(negation) = self.reason.negation {
            let is_finite = negation == Negation::FiniteFailure;
            object.insert(
                "rule".into(),
                if is_finite { "finite-failure" } else { "closed-world" }.into(),
            );
        }
        if let Some(rejection) = &self.reason.rejection {
            let text = |symbol| self.style.alphabet.to_text(symbol);
            let expected = in_order(rejection, self.style.alphabet).into_iter().map(|it| match it
                .as_single()
            {
                Some(symbol) => json!(text(symbol)),
                None => json!([text(it.first), text(it.last)]),
            });
            object.insert("position".into(), rejection.position.into());
            object.insert("expected".into(), expected.collect());
            object.insert("could_end".into(), rejection.could_end.into());
        }
        object.into()
    }

    fn unknown_symbol(&self) -> Option<&str> {
        self.style.pieces(self.text).nth(self.reason.unknown_symbol?)
    }

    fn rejection(&self, rejection: &Rejection) -> String {
        let terminals = in_order(rejection, self.style.alphabet);
        let mut expected: Vec<String> = (terminals.iter().take(MOST_EXPECTED))
            .map(|&terminal| {
                let mut text = String::new();
                push_terminal(&mut text, terminal, self.style.alphabet);
                text
            })
            .collect();
        let others = terminals.len() - expected.len();
        expected.extend(rejection.could_end.then(|| "the end of the word".to_owned()));
        expected.extend((others > 0).then(|| format!("{} more", Grouped(others as u64))));
        if expected.is_empty() {
            return "the language is empty".to_owned();
        }
        let (expected, position) = (either(expected), Grouped(rejection.position as u64 + 1));
        match self.style.pieces(self.text).nth(rejection.position) {
            None => format!("the word ends too soon: expected {expected} at position {position}"),
            Some(found) => {
                let (place, found) = (self.line_and_column(found), quoted(found));
                format!("{found} at position {position}{place} does not fit: expected {expected}")
            }
        }
    }

    /// Where a piece of the text is, if the text has several lines.
    fn line_and_column(&self, piece: &str) -> String {
        if !self.text.trim_end().contains('\n') {
            return String::new();
        }
        let before = &self.text[..piece.as_ptr() as usize - self.text.as_ptr() as usize];
        let column = before.chars().rev().take_while(|&character| character != '\n').count();
        format!(" (line {}, column {})", before.matches('\n').count() + 1, column + 1)
    }
}

pub fn not_in_alphabet(symbol: &str) -> String {
    format!("{} is not in the alphabet", quoted(symbol))
}

fn quoted(symbol: &str) -> String {
    let mut alphabet = Alphabet::default();
    let is_long = symbol.chars().nth(1).is_some();
    let symbol = alphabet.add_text(&if is_long { shortened(symbol) } else { symbol.to_owned() });
    let mut text = String::new();
    push_terminal(&mut text, Terminal::single(symbol), &alphabet);
    text
}

/// In code-point order, and with a pair of neighbours as two symbols and not as a range.
fn in_order(rejection: &Rejection, alphabet: &Alphabet) -> Vec<Terminal> {
    let mut terminals = Vec::new();
    for &range in &rejection.expected {
        match range.symbol_count() {
            ..4 => terminals.extend(range.symbols().map(Terminal::single)),
            _ => terminals.push(range),
        }
    }
    terminals.sort_by(|a, b| alphabet.order(a.first, b.first));
    terminals
}
