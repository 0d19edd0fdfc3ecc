//! The characters that ANTLR's literals, ranges and sets stand for.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::base::text::shortened;
use crate::formats::cursor::Cursor;
use crate::formats::quoting::control_character;

/// A value, or what is wrong with its text.
pub type Checked<T> = Result<T, String>;

/// The code points of a literal. As in Java, an escaped pair of surrogates is one.
pub fn literal(written: &str) -> Checked<Vec<u32>> {
    let (mut cursor, mut codes) = (Cursor::new(written), Vec::<u32>::new());
    while !cursor.rest().is_empty() {
        match (code_point(&mut cursor)?, codes.last_mut()) {
            (low @ 0xDC00..=0xDFFF, Some(high @ 0xD800..=0xDBFF)) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (low - 0xDC00);
            }
            (code, _) => codes.push(code),
        }
    }
    if codes.is_empty() { Err("a literal cannot be empty".into()) } else { Ok(codes) }
}

/// The text of a literal.
pub fn text(written: &str) -> Checked<String> {
    let text: Option<String> = literal(written)?.into_iter().map(char::from_u32).collect();
    text.ok_or_else(|| "half of a surrogate pair is not a character".into())
}

/// `'a'..'z'`
pub fn range(first: &str, last: &str, is_caseless: bool) -> Checked<ClassUnicode> {
    match (&literal(first)?[..], &literal(last)?[..]) {
        (&[first], &[last]) => between(first, last, is_caseless),
        _ => Err("each end of a range has to be one character".into()),
    }
}

/// `[a-z\p{Nd}_]`, from the text between the brackets.
pub fn set(inside: &str, is_caseless: bool) -> Checked<ClassUnicode> {
    if inside.is_empty() {
        return Err("a set cannot be empty".into());
    }
    let (mut cursor, mut ranges) = (Cursor::new(inside), Vec::new());
    while !cursor.rest().is_empty() {
        let start = cursor.offset;
        let members = if cursor.eat_any(&["\\p{", "\\P{"]) {
            cursor.skip_past("}");
            property(&inside[start..cursor.offset])?
        } else {
            let first = code_point(&mut cursor)?;
            let is_range = cursor.rest().len() > 1 && cursor.eat("-");
            between(first, if is_range { code_point(&mut cursor)? } else { first }, is_caseless)?
        };
        ranges.extend(members.iter().copied());
    }
    Ok(ClassUnicode::new(ranges))
}

/// Surrogates are left out, since ANTLR's streams of code points have none.
pub fn between(first: u32, last: u32, is_caseless: bool) -> Checked<ClassUnicode> {
    if first > last {
        return Err("this range ends before it starts".into());
    }
    let mut ranges = vec![(first, last)];
    if is_caseless {
        let (lower, upper) = ((lower(first), lower(last)), (upper(first), upper(last)));
        // ANTLR changes the case of a range by its ends, and leaves it if they do not agree.
        let ends_agree = (lower.0 == first) == (lower.1 == last)
            && lower.1.wrapping_sub(lower.0) == upper.1.wrapping_sub(upper.0);
        if ends_agree && lower != upper {
            ranges = vec![lower, upper];
        }
    }
    Ok(ClassUnicode::new(ranges.into_iter().filter_map(|(first, last)| {
        let first = char::from_u32(first).unwrap_or('\u{E000}');
        let last = char::from_u32(last).unwrap_or('\u{D7FF}');
        (first <= last).then(|| ClassUnicodeRange::new(first, last))
    })))
}

fn lower(code: u32) -> u32 {
    char::from_u32(code).and_then(|it| it.to_lowercase().next()).map_or(code, u32::from)
}

/// A letter whose capital is several letters, such as `ß`, stays.
fn upper(code: u32) -> u32 {
    let capitals = char::from_u32(code).map(char::to_uppercase).filter(|it| it.len() == 1);
    capitals.and_then(|mut it| it.next()).map_or(code, u32::from)
}

/// `\p{…}` or `\P{…}`.
fn property(written: &str) -> Checked<ClassUnicode> {
    match regex_syntax::parse(written).map(|it| it.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => Ok(class),
        // A property of one character, such as `\p{Zl}`.
        Ok(HirKind::Literal(bytes)) => {
            let text = String::from_utf8_lossy(&bytes.0);
            Ok(ClassUnicode::new(text.chars().map(|it| ClassUnicodeRange::new(it, it))))
        }
        _ if matches!(written, "\\p{Cs}" | "\\p{Surrogate}") => Ok(ClassUnicode::empty()),
        _ => Err(format!(
            "efsc does not know `{}`: it has categories, scripts and binary properties, not blocks",
            shortened(written)
        )),
    }
}

/// The next character or escape.
fn code_point(cursor: &mut Cursor) -> Checked<u32> {
    let start = cursor.offset;
    let code = match (cursor.eat("\\"), cursor.bump()) {
        (false, character) => character.map(u32::from),
        (_, Some(letter @ ('n' | 'r' | 't' | 'b' | 'f'))) => {
            control_character(letter).map(u32::from)
        }
        (_, Some('u')) => {
            let is_braced = cursor.eat("{");
            let mut room = 0..if is_braced { usize::MAX } else { 4 };
            let digits = cursor.take_while(|it| it.is_ascii_hexdigit() && room.next().is_some());
            let is_whole = if is_braced { cursor.eat("}") } else { digits.len() == 4 };
            u32::from_str_radix(digits, 16).ok().filter(|&it| is_whole && it <= char::MAX.into())
        }
        // Versions before 4.7 let these be escaped anywhere, and many grammars are that old.
        (_, Some(itself @ ('\\' | '\'' | '"' | '-' | '[' | ']'))) => Some(itself.into()),
        _ => None,
    };
    let written = &cursor.text[start..cursor.offset];
    code.ok_or_else(|| format!("`{}` is not an escape of ANTLR", shortened(written)))
}
