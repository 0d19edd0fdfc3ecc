//! What a cell says: a state with its marks, or the states to go to.

use std::borrow::Cow;

use itertools::Itertools;

use super::parser::TargetsParser;
use super::pieces::{skip_quoted, take_piece};
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::errors::SyntaxError;
use crate::formats::quoting::{read_escape, read_quoted};

const START_MARKS: [&str; 15] = [
    "-->",
    "->",
    "–>",
    "—>",
    "=>",
    ">",
    "→",
    "⟶",
    "⇒",
    "➔",
    "➝",
    "\u{F0E0}",
    "&rarr;",
    "\\rightarrow",
    "\\to",
];
const FINAL_MARKS: [&str; 6] = ["*", "∗", "\\*", "<-", "←", "⟵"];
/// For a start that is final. One begins like a mark of a final state, so these are tried first.
const BOTH_MARKS: [&str; 3] = ["<->", "↔", "⟷"];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Marks {
    pub is_start: bool,
    pub is_final: bool,
}

impl Marks {
    pub fn and(self, other: Self) -> Self {
        Self {
            is_start: self.is_start || other.is_start,
            is_final: self.is_final || other.is_final,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Name<'a> {
    pub text: Cow<'a, str>,
    pub is_quoted: bool,
}

#[derive(Clone, Debug)]
pub enum Token<'a> {
    Name(Name<'a>),
    Open,
    Close,
    Comma,
}

/// The marks around a state's name, and the name.
pub fn marked(cell: &str) -> (Marks, &str) {
    let (mut cursor, mut marks) = (Cursor::new(cell), Marks::default());
    loop {
        cursor.take_while(char::is_whitespace);
        // These two stars make the name bold, and mark nothing.
        if bold(cursor.rest()).is_some() {
            break;
        }
        let mut ahead = cursor.clone();
        // Markdown has LaTeX's arrows between dollars.
        let is_formula = ahead.eat("$");
        let is_both = ahead.eat_any(&BOTH_MARKS);
        let is_start = is_both || ahead.eat_any(&START_MARKS);
        let is_final = is_both || (!is_start && ahead.eat_any(&FINAL_MARKS));
        if !cursor.catch_up_if((is_start || is_final) && (!is_formula || ahead.eat("$")), &ahead) {
            break;
        }
        marks = marks.and(Marks { is_start, is_final });
    }
    let name = cursor.rest().trim();
    let name = bold(name).unwrap_or(name);
    match name.strip_suffix("\\*").or_else(|| name.strip_suffix(['*', '∗'])) {
        Some(name) => (Marks { is_final: true, ..marks }, name.trim_end()),
        None => (marks, name),
    }
}

/// The text within Markdown's `**`.
pub fn bold(text: &str) -> Option<&str> {
    text.strip_prefix("**")?.strip_suffix("**").filter(|inside| !inside.is_empty())
}

/// `a` for `δ(q, a)`, `Input a` and `Next state for input = a`, and else the whole heading.
pub fn symbols_of_heading(heading: &str) -> &str {
    let argument = || {
        let call = ["δ", "Δ", "delta"].iter().find_map(|name| heading.strip_prefix(name))?;
        Some(call.trim_start().strip_prefix('(')?.strip_suffix(')')?.split_once(',')?.1)
    };
    let after_input = || {
        let lower = heading.to_ascii_lowercase();
        let start = ["input =", "input: ", "input "].iter().find_map(|it| {
            let (before, _) = lower.split_once(it)?;
            let is_prose = before.chars().all(|it| it.is_ascii_alphabetic() || it == ' ');
            is_prose.then_some(before.len() + it.len())
        });
        Some(&heading[start?..])
    };
    argument().or_else(after_input).map(str::trim).filter(|it| !it.is_empty()).unwrap_or(heading)
}

/// The ways to say that there is no move.
pub fn is_nothing(cell: &str) -> bool {
    ["", "-", "--", "–", "—", "−", "∅", "Ø", "ø", "⌀", "φ", "ϕ", "Φ", "\\emptyset", "\\varnothing"]
        .contains(&cell)
}

impl<'a> Name<'a> {
    /// In single quotes a name may be any text.
    pub fn new(text: &'a str) -> Self {
        let mut cursor = Cursor::new(text);
        if !(text.starts_with('\'') && skip_quoted(&mut cursor) && cursor.peek().is_none()) {
            return Self { text: text.into(), is_quoted: false };
        }
        let escape =
            |it: &mut Cursor, text: &mut String| text.push(read_escape(it).unwrap_or('\\'));
        Self { text: read_quoted(&mut Cursor::new(&text[1..]), ['\''], escape), is_quoted: true }
    }
}

/// The names in `{p, q}`, `[p, q]` or `p, q`.
pub fn targets(cell: &str) -> Result<Vec<Name<'_>>, SyntaxError<Token<'_>>> {
    TargetsParser::new().parse(tokens(cell))
}

fn tokens(cell: &str) -> impl Iterator<Item = Spanned<Token<'_>>> {
    let mut cursor = Cursor::new(cell);
    let close =
        ["{}", "[]", "()"].iter().find_map(|pair| cell.starts_with(&pair[..1]).then(|| &pair[1..]));
    std::iter::from_fn(move || {
        cursor.take_while(char::is_whitespace);
        let start = cursor.offset;
        cursor.peek()?;
        let token = if start == 0 && close.is_some() {
            cursor.bump();
            Token::Open
        } else if cursor.eat(",") {
            Token::Comma
        } else if close.is_some_and(|close| cursor.eat(close)) {
            Token::Close
        } else {
            let ends = |rest: &str| {
                rest.starts_with(|it: char| it == ',' || it.is_whitespace())
                    || close.is_some_and(|close| rest.starts_with(close))
            };
            Token::Name(Name::new(take_piece(&mut cursor, true, ends)))
        };
        Some((start, token, cursor.offset))
    })
}

/// The same for every way to write a set of bare names. The subset construction names states so.
pub fn set_key(cell: &str) -> Option<String> {
    let names = cell.contains([',', '{', '[', '(']).then(|| targets(cell).ok())??;
    let is_bare = names.iter().all(|name| !name.is_quoted);
    is_bare.then(|| names.iter().map(|name| &name.text).sorted().dedup().join(" "))
}
