//! GBNF's strings and sets. Both may run over several lines.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::base::diagnostic::{Diagnostic, Span};
use crate::formats::cursor::Cursor;
use crate::formats::extended::class::characters_between;
use crate::formats::extended::escapes::hex_digits;
use crate::formats::extended::tree::{NodeId, Tree};
use crate::formats::input::Input;
use crate::formats::quoting::control_character;

/// Steps from inside a string to past it. None after an error.
pub fn string(cursor: &mut Cursor, tree: &mut Tree, input: &mut Input) -> Option<NodeId> {
    let (opener, mut text, mut is_possible) = (cursor.offset - 1, String::new(), true);
    while !cursor.eat("\"") {
        let start = cursor.offset;
        let code = code_point(cursor, opener, input)?;
        match characters_between(code, code, cursor.span_from(start), input) {
            Some((character, _)) => text.push(character),
            None => is_possible = false,
        }
    }
    if !unicode_normalization::is_nfc(&input.text[cursor.span_from(opener)]) {
        let message = "this string is not in NFC, and is read as it is written, as llama.cpp does";
        input.note(cursor.span_from(opener), message);
    }
    Some(if is_possible { tree.text(&text) } else { tree.choice(Vec::new()) })
}

/// Steps from inside a set to past it. None after an error.
pub fn set(cursor: &mut Cursor, tree: &mut Tree, input: &mut Input) -> Option<NodeId> {
    let (opener, is_negated) = (cursor.offset - 1, cursor.eat("^"));
    if cursor.eat("]") {
        let message = "llama.cpp reads a set without members as the empty word, and so does efsc";
        input.warning(cursor.span_from(opener), message).help("write `\\]` for the bracket");
        return Some(tree.empty_word());
    }
    let mut ranges = Vec::new();
    while !cursor.eat("]") {
        let start = cursor.offset;
        let first = code_point(cursor, opener, input)?;
        let is_range = !cursor.rest().starts_with("-]") && cursor.eat("-");
        let last = if is_range { code_point(cursor, opener, input)? } else { first };
        let (last, span) = (last.min(char::MAX as u32), cursor.span_from(start));
        if first > last {
            input.warning(span, "this range holds no character");
        } else if char::from_u32(first).or(char::from_u32(last)).is_some() {
            ranges.extend(characters_between(first, last, span, input));
        }
    }
    let mut class = ClassUnicode::new(ranges.iter().map(|&(a, b)| ClassUnicodeRange::new(a, b)));
    if is_negated {
        class.negate();
    }
    Some(tree.class(&class))
}

/// One character or escape of the string or set that starts at `opener`.
fn code_point(cursor: &mut Cursor, opener: usize, input: &mut Input) -> Option<u32> {
    let start = cursor.offset;
    let is_escape = cursor.eat("\\");
    let Some(character) = cursor.bump() else {
        let message = format!("this `{}` is never closed", &input.text[opener..=opener]);
        input.error(opener..opener + 1, message);
        return None;
    };
    let code = match character {
        _ if !is_escape => Some(character as u32),
        'x' => hex_digits(cursor, 2),
        'u' => hex_digits(cursor, 4),
        'U' => hex_digits(cursor, 8),
        'n' | 'r' | 't' => control_character(character).map(u32::from),
        '\\' | '"' | '[' | ']' => Some(character as u32),
        _ if character.is_ascii_punctuation() => {
            warn_of_rejection(cursor.span_from(start), "it has no such escape", input)
                .help(format!("write `\\x{:02X}`", character as u32));
            Some(character as u32)
        }
        _ => None,
    };
    if code.is_none() {
        input
            .error(cursor.span_from(start), "GBNF has no such escape")
            .help(r#"its escapes are \n \r \t \\ \" \[ \] \xHH \uHHHH and \UHHHHHHHH"#);
    }
    code
}

pub fn warn_of_rejection<'i>(span: Span, reason: &str, input: &'i mut Input) -> &'i mut Diagnostic {
    input.warning(span, format!("llama.cpp rejects this: {reason}"))
}
