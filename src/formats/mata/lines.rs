//! A Mata file as lines of words.

use std::borrow::Cow;

use crate::base::diagnostic::Span;
use crate::formats::cursor::{Cursor, continues_line};
use crate::formats::input::Input;
use crate::formats::lookalikes::refuse_pasted_characters;
use crate::formats::quoting::{read_escape, read_quoted};

#[derive(Clone)]
pub struct Word<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
    pub is_quoted: bool,
}

impl Word<'_> {
    /// The text to compare with keywords and operators. A quoted word is neither, and gives "".
    pub fn bare(&self) -> &str {
        if self.is_quoted { "" } else { &self.text }
    }
}

/// Puts the words of the next line that has any into `words`. False at the end of the file.
/// `has_bits` says that transitions have formulas.
pub fn next<'a>(
    cursor: &mut Cursor<'a>,
    words: &mut Vec<Word<'a>>,
    has_bits: bool,
    input: &mut Input,
) -> bool {
    words.clear();
    loop {
        if cursor.take_while(char::is_whitespace).contains('\n') && !words.is_empty() {
            return true;
        }
        while continues_line(cursor.rest()) {
            cursor.bump();
            cursor.take_while(char::is_whitespace);
        }
        let start = cursor.offset;
        let first = words.first().map_or("", Word::bare);
        let is_formula = has_bits || matches!(first, "%Initial" | "%Final" | "%Epsilon");
        // Mata could not read a transition that a comment cuts short, so there `#` is in the symbol.
        let is_symbol = !has_bits && words.len() == 1 && !first.starts_with(['%', '@']);
        let is_operator = |character: char| is_formula && "!&|()".contains(character);
        let text = match cursor.peek() {
            None => return !words.is_empty(),
            Some('#') if !is_symbol => {
                cursor.take_line();
                continue;
            }
            Some('"') => quoted(cursor, input),
            Some(operator) if is_operator(operator) => {
                cursor.bump();
                Cow::Borrowed(&cursor.text[start..cursor.offset])
            }
            Some(_) => {
                let ends =
                    |c: char| c.is_whitespace() || is_operator(c) || (c == '#' && !is_symbol);
                let mut text = cursor.take_while(|c| !ends(c));
                if text.ends_with('\\') && continues_line(&cursor.text[cursor.offset - 1..]) {
                    (text, cursor.offset) = (&text[..text.len() - 1], cursor.offset - 1);
                }
                refuse_pasted_characters(input, cursor.span_from(start));
                Cow::Borrowed(text)
            }
        };
        let is_quoted = cursor.text[start..].starts_with('"');
        words.push(Word { text, span: cursor.span_from(start), is_quoted });
    }
}

/// `\"` and `\\` are the escapes of Mata's description. The first release also wrote `\u{…}`.
fn quoted<'a>(cursor: &mut Cursor<'a>, input: &mut Input) -> Cow<'a, str> {
    let start = cursor.offset;
    cursor.bump();
    let text = read_quoted(cursor, ['"', '\n'], |cursor, text| {
        let is_escape = cursor.rest().starts_with(['"', '\\', 'u']);
        text.push(is_escape.then(|| read_escape(cursor)).flatten().unwrap_or('\\'));
    });
    if !cursor.eat("\"") {
        input.error(cursor.span_from(start), "this quote is never closed");
    }
    text
}
