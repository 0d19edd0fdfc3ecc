//! The errors that many readers have in common.
//!
//! A grammar names its terminals as a message would (`"a name"`, ``"`->`"``), so that the list of
//! what was expected is in the user's terms. A lexer records its own errors and goes on.

use std::convert::Infallible;

use itertools::Itertools;
use lalrpop_util::ParseError;

use super::input::Input;
use super::lookalikes::lookalike_help;
use crate::base::diagnostic::Span;
use crate::base::text::{Grouped, either, shortened};

pub type SyntaxError<T> = ParseError<usize, T, Infallible>;

/// How deep brackets may be nested in any format. No real file comes near it, and the libraries
/// that recurse on a nested expression stay within the stack.
pub const DEEPEST_NESTING: usize = 1000;

pub fn nested_too_deeply() -> String {
    let most = Grouped(DEEPEST_NESTING as u64);
    format!("brackets are nested more than {most} deep, the most that efsc reads")
}

/// The first `most` of `names` for a message, and how many more there are.
pub fn name_list<'a>(mut names: impl ExactSizeIterator<Item = &'a str>, most: usize) -> String {
    let list = names.by_ref().take(most).map(|name| format!("`{}`", shortened(name))).join(", ");
    if names.len() == 0 { list } else { format!("{list} and {} more", names.len()) }
}

impl Input<'_> {
    /// Records a parser's error as "expected …, found …".
    pub fn report_syntax_error<T>(&mut self, error: SyntaxError<T>) {
        let (span, expected) = match error {
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
                (start..end, expected)
            }
            ParseError::UnrecognizedEof { location, expected } => (location..location, expected),
            ParseError::ExtraToken { token: (start, _, end) } => (start..end, Vec::new()),
            ParseError::InvalidToken { location } => (location..location, Vec::new()),
        };
        let expected = expected.iter().map(|name| {
            let name =
                name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name);
            name.replace("\\\"", "\"").replace("\\\\", "\\")
        });
        self.unexpected(span, &either(expected));
    }

    /// Records that `span` holds something other than `expected`, unless its line has an error.
    pub fn unexpected(&mut self, span: Span, expected: &str) {
        if self.has_error_on_line(span.start) {
            return;
        }
        let (found, rest) = (&self.text[span.clone()], &self.text[span.start..]);
        let description = match found.trim() {
            "" if rest.trim_start().is_empty() => "the end of the file".to_owned(),
            "" => "the end of the line".to_owned(),
            text => format!("`{}`", shortened(text)),
        };
        let message = match expected {
            "" => format!("unexpected {description}"),
            _ => format!("expected {expected}, found {description}"),
        };
        // The message shows only the start of a long text, so the help must be about that part.
        self.error(span, message).help = found.chars().take(40).find_map(lookalike_help);
    }
}
