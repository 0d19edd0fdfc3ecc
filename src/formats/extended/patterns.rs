//! What other notations put into a rule, and BNF or EBNF would take for a comment or a choice.

use super::escapes::take_until;
use crate::formats::cursor::Cursor;
use crate::formats::dialect::Escapes;

pub const PATTERN_IN_RULE: &str =
    "this is a regular expression, as in Instaparse or TatSu, and efsc reads none inside a rule";

/// Steps over `#'pattern'` or `#"pattern"`.
pub fn skip_after_hash(cursor: &mut Cursor) -> bool {
    let mut ahead = cursor.clone();
    let quote = if cursor.rest().starts_with("#'") { '\'' } else { '"' };
    if !(ahead.eat("#") && ahead.eat_char(quote)) {
        return false;
    }
    take_until(&mut ahead, quote, Escapes::On);
    cursor.catch_up_if(ahead.eat_char(quote), &ahead)
}

/// Steps over `/pattern/`. It has white space before it and none at its ends, unlike `a /b /c` and
/// `a/b/c`, which are choices in ISO EBNF.
pub fn skip_between_slashes(cursor: &mut Cursor) -> bool {
    let mut ahead = cursor.clone();
    let follows_space = cursor.text[..cursor.offset].ends_with(char::is_whitespace);
    if !(follows_space && ahead.eat("/")) || ahead.rest().starts_with(['*', '/', ')']) {
        return false;
    }
    let inside = take_until(&mut ahead, '/', Escapes::On);
    let is_tight = inside.trim() == inside && !inside.starts_with(['"', '\'']);
    cursor.catch_up_if(is_tight && ahead.eat("/"), &ahead)
}

/// Whether `text` starts with `#10`, `#X41` or `#u0041`.
pub fn starts_misspelled_code_point(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else { return false };
    let digits = |text: &str| text.bytes().take(4).take_while(u8::is_ascii_hexdigit).count();
    rest.starts_with(|first: char| first.is_ascii_digit())
        || rest.strip_prefix('X').is_some_and(|it| digits(it) > 0)
        || ["U+", "U", "u"].iter().filter_map(|it| rest.strip_prefix(it)).any(|it| digits(it) == 4)
}
