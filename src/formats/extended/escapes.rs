//! Backslash escapes, which BNF and EBNF do not have and many of their files use all the same.

use super::writing::TOKENS_COMMENT;
use crate::Result;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::cursor::Cursor;
use crate::formats::dialect::Escapes;
use crate::formats::input::{Input, Read};
use crate::formats::quoting::control_character;

/// Backslashes escape only if `read` finds fewer errors that way.
pub fn settle(input: &mut Input, read: impl Fn(Escapes, &mut Input) -> Result<Read>) -> Escapes {
    input.dialect(|input| {
        // Nothing else can move the end of a string or a set.
        let escaped_ends = ["\\\"", "\\'", "\\`", "\\]"].into_iter();
        let Some(first) = escaped_ends.filter_map(|end| input.text.find(end)).min() else {
            return Escapes::Off;
        };
        let errors = |escapes| super::count_errors(input, |trial| read(escapes, trial));
        let without = errors(Escapes::Off);
        if without == 0 || without <= errors(Escapes::On) {
            return Escapes::Off;
        }
        let option = input.context.name_of(Setting::Dialect("no-escapes"));
        let message = "backslashes are read as escapes, since the file loads only that way";
        input.note(first..first + 2, message).help(format!("{option} reads each as itself"));
        Escapes::On
    })
}

/// Steps up to `end` or to the end of the line, and not over it.
pub fn take_until<'a>(cursor: &mut Cursor<'a>, end: char, escapes: Escapes) -> &'a str {
    let mut is_escaped = false;
    cursor.take_while(|next| {
        let goes_on = next != '\n' && (is_escaped || next != end);
        is_escaped = !is_escaped && next == '\\' && escapes == Escapes::On;
        goes_on
    })
}

/// The characters that a string's `text` stands for.
pub fn unescaped(text: &str, span: Span, input: &mut Input) -> String {
    let (mut cursor, mut out) = (Cursor::new(text), String::new());
    loop {
        out.push_str(cursor.take_while(|next| next != '\\'));
        if !cursor.eat("\\") {
            return out;
        }
        let Some(code) = escape(&mut cursor, span.clone(), input) else { return out };
        match char::from_u32(code) {
            Some(character) => out.push(character),
            None => _ = input.error(span.clone(), format!("U+{code:04X} is no character")),
        }
    }
}

/// Reads what follows a backslash in the string or set at `span`. None after an error.
pub fn escape(cursor: &mut Cursor, span: Span, input: &mut Input) -> Option<u32> {
    let letter = cursor.bump().unwrap_or(' ');
    let code = match letter {
        'x' | 'u' if cursor.eat("{") => {
            let digits = cursor.take_while(|next| next.is_ascii_hexdigit());
            u32::from_str_radix(digits, 16).ok().filter(|_| cursor.eat("}"))
        }
        'x' => hex_digits(cursor, 2),
        'u' => hex_digits(cursor, 4),
        'U' => hex_digits(cursor, 8),
        '0' if !cursor.peek().is_some_and(|next| next.is_ascii_digit()) => Some(0),
        _ if letter.is_alphanumeric() => control_character(letter).map(u32::from),
        _ => Some(letter as u32),
    };
    if code.is_none() {
        input.error(span, format!("efsc cannot read the escape that starts with `\\{letter}`")).help(
            r"it reads C's \n and the like, \xHH, \uHHHH, \UHHHHHHHH, \u{H…}, and \d \s \w in a set",
        );
    }
    code
}

/// Steps over exactly `count` hexadecimal digits.
pub fn hex_digits(cursor: &mut Cursor, count: usize) -> Option<u32> {
    let digits = cursor.rest().get(..count)?;
    digits.bytes().all(|byte| byte.is_ascii_hexdigit()).then(|| cursor.offset += count)?;
    u32::from_str_radix(digits, 16).ok()
}

/// Warns that `escape` is read as it is written, unless the user has asked for that or efsc wrote it.
pub fn warn(escape: &str, span: Span, input: &mut Input) {
    if input.options.chosen::<Escapes>().is_none() && !input.text.starts_with(TOKENS_COMMENT) {
        let option = input.context.name_of(Setting::Dialect("escapes"));
        let message =
            format!("`{escape}` is read as two characters: a backslash escapes nothing here");
        input.warning(span, message).help(format!("{option} reads it as an escape"));
    }
}

/// The first two characters of something in `text` that is most likely meant as an escape.
pub fn likely_escape(text: &str) -> Option<&str> {
    // By itself, `\u` or `\x` is how a grammar spells the start of an escape.
    if matches!(text, "\\u" | "\\U" | "\\x") {
        return None;
    }
    let mut pairs = text.match_indices('\\').filter_map(|(at, _)| text.get(at..at + 2));
    pairs.find(|pair| pair[1..].starts_with(|next| "nrtfv0dswDSWxuU\\".contains(next)))
}
