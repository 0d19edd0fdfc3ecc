//! Regular expressions, matched against the whole word. One is read as a grammar with a single
//! rule, which keeps its structure.

mod practical;
mod textbook;

use super::Read;
use super::diagnostic::Span;
use super::extended::tree::NodeId;
use super::extended::{Reader, Terminals};
use super::input::Input;
use super::quoting::only_char;
use super::word::Split;
use crate::Result;

pub use textbook::expression as textbook_expression;

pub fn read(input: &mut Input) -> Result<Read> {
    let span = pattern_span(input);
    if span.is_empty() {
        return Err(input.fail(None, "the file has no pattern; the empty word is `()`"));
    }
    let mut reader = Reader::default();
    let body = if input.options.textbook_regex {
        let characters = input.text[span.clone()].char_indices().map(|(offset, character)| {
            (span.start + offset, character, span.start + offset + character.len_utf8())
        });
        textbook::expression(characters, &mut reader, input)
    } else {
        note_other_dialect(span.clone(), input);
        practical::expression(span.clone(), &mut reader.tree, input)?
    };
    grammar_of(body, span, reader, input)
}

pub fn grammar_of(body: NodeId, span: Span, mut reader: Reader, input: &mut Input) -> Result<Read> {
    reader.define("regex", span, body);
    reader.finish(Terminals::Characters, "", input)
}

/// The text without the white space around it. A space after a backslash stays.
fn pattern_span(input: &mut Input) -> Span {
    let text = input.text;
    let start = text.len() - text.trim_start().len();
    let mut end = text.trim_end().len().max(start);
    let backslashes = text[..end].bytes().rev().take_while(|&byte| byte == b'\\').count();
    if backslashes % 2 == 1 && text[end..].starts_with(' ') {
        end += 1;
    }
    let is_blank = |character: char| character.is_whitespace() && character != '\n';
    let is_padded = text[..start].ends_with(is_blank) || text[end..].starts_with(is_blank);
    if is_padded && !input.options.textbook_regex {
        let note = input.note(start..end, "the white space around the pattern is no part of it");
        note.help("write `[ ]` for a space there");
    }
    start..end
}

fn note_other_dialect(span: Span, input: &mut Input) {
    let Some(sign) = textbook::sign(&input.text[span.clone()]) else { return };
    let here = span.start + sign.start..span.start + sign.end;
    let message = match &input.text[here.clone()] {
        "+" => "this `+` is read as \"one or more\"".to_owned(),
        other => format!("this `{other}` is read as an ordinary character"),
    };
    input.note(here, message).help("with --textbook, `+` is union and `ε` or `λ` the empty word");
}

/// The characters of `--alphabet`, if it is given.
fn alphabet(input: &Input) -> Option<Vec<char>> {
    let symbols = super::decode::normalize(input.options.alphabet.as_ref()?);
    Some(match input.options.split {
        Some(Split::Tokens) => symbols.split_whitespace().filter_map(only_char).collect(),
        _ => symbols.chars().collect(),
    })
}
