//! Regular expressions, matched against the whole word. One is read as a grammar with a single
//! rule, which keeps its structure, unless it has word boundaries.

mod boundaries;
mod practical;
mod python;
mod scan;
mod textbook;
mod word_lists;

use std::borrow::Cow;

use unicode_normalization::is_nfc;

use self::word_lists::WordLists;
use super::cursor::is_blank;
use super::decode::{normalize, with_plain_line_ends};
use super::extended::tree::NodeId;
use super::extended::{Reader, Terminals};
use super::input::{Input, Read};
use crate::Result;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::ir::Language;

pub use textbook::{parse as parse_textbook_tokens, write as write_textbook};

/// Rust, Python and PCRE share no escape past U+00FF. After this empty group, which changes no
/// pattern's meaning, each character is taken as it stands: not normalized, and not suspected of
/// having been pasted.
const EXACT: &str = "(?:)";

pub fn normalize_unless_exact(text: &str) -> Cow<'_, str> {
    if is_exact(text) { with_plain_line_ends(text) } else { normalize(text) }
}

fn is_exact(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}').starts_with(EXACT)
}

/// A pattern as a file that reads back the same.
pub fn write(pattern: &str) -> String {
    let is_fragile = !is_nfc(pattern) || pattern.contains(practical::is_suspect);
    format!("{}{pattern}\n", if is_fragile { EXACT } else { "" })
}

pub fn read(input: &mut Input) -> Result<Read> {
    if input.options.textbook_regex {
        return read_textbook(input);
    }
    let span = pattern_span(input)?;
    let is_padded = input.text[..span.start].ends_with(is_blank)
        || input.text[span.end..].starts_with(is_blank);
    if is_padded {
        let note = input.note(span.clone(), "the white space around the pattern is no part of it");
        note.help("write `[ ]` for a space there");
    }
    if !is_exact(input.text) {
        note_other_dialect(span.clone(), input);
    }
    note_slashes(span.clone(), input);
    read_practical(span, is_exact(input.text), input)
}

pub fn read_textbook(input: &mut Input) -> Result<Read> {
    let span = pattern_span(input)?;
    let mut reader = Reader::default();
    let body = textbook::expression(&mut reader, input);
    grammar_of(body, span, reader, input)
}

/// The whole text as a pattern in the practical syntax, with any white space around it.
pub fn read_exactly(input: &mut Input) -> Result<Read> {
    read_practical(0..input.text.len(), true, input)
}

fn read_practical(span: Span, is_exact: bool, input: &mut Input) -> Result<Read> {
    if let Some((body, reader)) = read_abridged(span.clone(), is_exact, input) {
        return grammar_of(body, span, reader, input);
    }
    read_unabridged(span, is_exact, input)
}

/// The expression of a pattern that has long lists of words, if there is nothing to say about it.
/// A message would have the wrong place.
fn read_abridged(span: Span, is_exact: bool, input: &Input) -> Option<(NodeId, Reader)> {
    let (text, mut lists) = WordLists::take_from(&input.text[span])?;
    let mut abridged = Input::new(&text, input.options, input.context);
    let pattern = practical::parse(0..text.len(), is_exact, &mut abridged).ok()?;
    if !abridged.take_remarks().is_empty() || pattern.properties().look_set().contains_word() {
        return None;
    }
    let mut reader = Reader::default();
    let body = practical::expression(&pattern, &mut lists, &mut reader.tree);
    lists.are_all_restored().then_some((body, reader))
}

fn read_unabridged(span: Span, is_exact: bool, input: &mut Input) -> Result<Read> {
    let pattern = practical::parse(span.clone(), is_exact, input)?;
    if pattern.properties().look_set().contains_word() {
        return Ok(Language::Automaton(boundaries::automaton(&pattern, input.context)?).into());
    }
    let mut reader = Reader::default();
    let body = practical::expression(&pattern, &mut WordLists::default(), &mut reader.tree);
    grammar_of(body, span, reader, input)
}

pub fn grammar_of(body: NodeId, span: Span, mut reader: Reader, input: &mut Input) -> Result<Read> {
    input.is_pattern = true;
    reader.define("regex", span, body);
    reader.finish(Terminals::Characters, "", input)
}

/// The text without the white space around it. A space after a backslash stays.
fn pattern_span(input: &mut Input) -> Result<Span> {
    let text = input.text;
    let start = text.len() - text.trim_start().len();
    let mut end = text.trim_end().len().max(start);
    let backslashes = text[..end].bytes().rev().take_while(|&byte| byte == b'\\').count();
    if backslashes % 2 == 1 && text[end..].starts_with(' ') {
        end += 1;
    }
    if start == end {
        return Err(input.fail(None, "the file has no pattern; the empty word is `()`"));
    }
    Ok(start..end)
}

fn note_other_dialect(span: Span, input: &mut Input) {
    let Some(sign) = textbook::first_sign(&input.text[span.clone()]) else { return };
    let here = span.start + sign.start..span.start + sign.end;
    let message = match &input.text[here.clone()] {
        "+" => "this `+` is read as \"one or more\"".to_owned(),
        " " => "this space is read as an ordinary character".to_owned(),
        other => format!("this `{other}` is read as an ordinary character"),
    };
    let option = input.context.name_of(Setting::TextbookRegex);
    let help = textbook::advice(&input.text[here.clone()], input.context);
    input.note(here, message).help(format!("with {option}, {help}"));
}

/// `/pattern/flags`, as JavaScript and Perl write it.
fn note_slashes(span: Span, input: &mut Input) {
    let rest = input.text[span.clone()].strip_prefix('/').unwrap_or_default();
    if rest.trim_end_matches(['g', 'i', 'm', 's', 'u', 'x']).ends_with('/') {
        let note = input.note(span.start..span.start + 1, "the slashes are a part of the pattern");
        note.help("if they only enclose it, remove them, and write a flag as `(?i)`");
    }
}
