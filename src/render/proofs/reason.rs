//! Why a word or a goal got no "yes".

use std::fmt;

use serde::Serialize;

use crate::LimitReached;
use crate::base::diagnostic::Place;
use crate::base::text::{Grouped, either, shortened};
use crate::formats::cfg::push_terminal;
use crate::formats::word::{Split, WordStyle};
use crate::ir::{Alphabet, Terminal, parts, readable};
use crate::query::parsing::Rejection;
use crate::query::resolution::{self, Negation};

/// A sentence with more symbols than this is not read to its end. The data has them all.
const MOST_EXPECTED: usize = 20;

/// Why a word or a goal got no "yes". It has each part that applies, and prints as a sentence for
/// each.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Reason {
    /// The first symbol that is not in the alphabet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unknown_symbol: Option<String>,
    /// For a logic program, the rule that infers the "no".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<Negation>,
    /// For whatever is a grammar or an automaton, where the word goes wrong.
    #[serde(flatten)]
    pub mismatch: Option<Mismatch>,
    /// For an "unknown", what stopped the search.
    #[serde(flatten)]
    pub undecided: Option<Undecided>,
    /// Where in the word's text it goes wrong, if there is such a place.
    #[serde(skip)]
    pub place: Option<Place>,
    #[serde(skip)]
    pub(crate) sentences: Vec<String>,
}

/// The first place from which no word of the language goes on as this one does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Mismatch {
    /// The number of symbols before it.
    pub position: usize,
    /// What could have come there.
    pub expected: Vec<parts::Terminal>,
    /// Whether the word could have ended there.
    pub could_end: bool,
}

/// A search that neither proved nor refuted its goal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Undecided {
    /// The limit that it reached. It serialises as its message.
    pub limit: LimitReached,
    /// The number, from 1, of a clause that is not variable-bounded and so may be to blame.
    pub unbounded_clause: Option<usize>,
}

impl Reason {
    /// `text` is the word as it was typed. Its pieces are the goal's symbols.
    pub(crate) fn of_no(found: resolution::Reason, text: &str, style: WordStyle<'_>) -> Self {
        let unknown = found.unknown_symbol.and_then(|position| style.pieces(text).nth(position));
        let misfit = found.rejection.as_ref().map(|it| misfit_sentence(it, text, style));
        let negation = found.negation.map(|negation| match negation {
            Negation::FiniteFailure => "by finite failure: every derivation fails",
            Negation::ClosedWorld => {
                "by the closed world: there is no refutation, though a derivation may go on for ever"
            }
        });
        let advice = unknown.and_then(|_| advice_on_spaces(text, style));
        let sentences = [unknown.map(not_in_alphabet), advice, misfit, negation.map(str::to_owned)];
        let sentences = match sentences {
            [None, None, None, None] => vec!["no derivation gives it".to_owned()],
            _ => sentences.into_iter().flatten().collect(),
        };
        let end = &text[text.trim_end_matches(['\n', '\r']).len()..][..0];
        let piece =
            found.rejection.as_ref().map(|it| style.pieces(text).nth(it.position).unwrap_or(end));
        let place = piece.or(unknown).map(|piece| place_of(piece, text));
        let mismatch = found.rejection.map(|rejection| {
            let expected = in_order(&rejection, style.alphabet).into_iter();
            let expected = expected.map(|terminal| style.alphabet.view(terminal)).collect();
            Mismatch { position: rejection.position, expected, could_end: rejection.could_end }
        });
        Self {
            unknown_symbol: unknown.map(str::to_owned),
            rule: found.negation,
            mismatch,
            undecided: None,
            place,
            sentences,
        }
    }

    pub(crate) fn of_unknown(limit: LimitReached, unbounded_clause: Option<usize>) -> Self {
        let sentences = vec![limit.to_string()];
        Self {
            undecided: Some(Undecided { limit, unbounded_clause }),
            sentences,
            ..Self::default()
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.sentences.join("; "))
    }
}

fn misfit_sentence(rejection: &Rejection, text: &str, style: WordStyle<'_>) -> String {
    let mut terminals = readable(&rejection.expected);
    terminals.sort_by(|a, b| style.alphabet.order(a.first, b.first));
    let shown = terminals.iter().take(MOST_EXPECTED);
    let mut expected: Vec<String> = shown.map(|&it| terminal_text(it, style.alphabet)).collect();
    let others = terminals.len() - expected.len();
    expected.extend(rejection.could_end.then(|| "the end of the word".to_owned()));
    expected.extend((others > 0).then(|| format!("{} more", Grouped(others as u64))));
    if expected.is_empty() {
        return "the language is empty".to_owned();
    }
    let (expected, position) = (either(expected), Grouped(rejection.position as u64 + 1));
    match style.pieces(text).nth(rejection.position) {
        None => format!("the word ends too soon: expected {expected} at position {position}"),
        Some(found) => {
            let (place, found) = (line_and_column(text, found), quoted(found));
            format!("{found} at position {position}{place} does not fit: expected {expected}")
        }
    }
}

/// Where a piece of the text is, if the text has several lines.
fn line_and_column(text: &str, piece: &str) -> String {
    if !text.trim_end().contains('\n') {
        return String::new();
    }
    let Place { line, column, .. } = place_of(piece, text);
    format!(" (line {line}, column {column})")
}

/// `piece` is a slice of `text`.
fn place_of(piece: &str, text: &str) -> Place {
    let start = piece.as_ptr() as usize - text.as_ptr() as usize;
    Place::new(text, &(start..start + piece.len()))
}

/// Says how to write a word that has the alphabet's symbols, but spaces where none belong or none
/// where they do.
pub fn advice_on_spaces(text: &str, style: WordStyle<'_>) -> Option<String> {
    let (advice, mended) = match style.split {
        Split::Chars if text.trim().contains(' ') => {
            ("each character is a symbol, so remove the spaces", text.replace(' ', ""))
        }
        Split::Chars => return None,
        _ => ("put spaces between the symbols", style.with_spaces(text)?),
    };
    style.unknown_symbol(&mended).is_none().then(|| format!("{advice}: `{}`", shortened(&mended)))
}

pub fn not_in_alphabet(symbol: &str) -> String {
    format!("{} is not in the alphabet", quoted(symbol))
}

fn quoted(symbol: &str) -> String {
    let mut alphabet = Alphabet::default();
    let is_long = symbol.chars().nth(1).is_some();
    let symbol = alphabet.add_text(&if is_long { shortened(symbol) } else { symbol.to_owned() });
    terminal_text(Terminal::single(symbol), &alphabet)
}

fn terminal_text(terminal: Terminal, alphabet: &Alphabet) -> String {
    let mut text = String::new();
    push_terminal(&mut text, terminal, alphabet);
    text
}

/// In code-point order, and with short ranges spelled out.
fn in_order(rejection: &Rejection, alphabet: &Alphabet) -> Vec<Terminal> {
    let mut terminals: Vec<_> = rejection.expected.iter().flat_map(|it| it.spelled_out()).collect();
    terminals.sort_by(|a, b| alphabet.order(a.first, b.first));
    terminals
}
