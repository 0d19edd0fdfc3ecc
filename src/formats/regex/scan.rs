//! A look at a pattern before it is parsed.

use crate::formats::cursor::Cursor;

/// The offset of each character that is outside sets, escapes and comments. An escape gives only
/// its backslash.
pub fn unquoted(pattern: &str) -> impl Iterator<Item = (usize, char)> {
    let flags = pattern.strip_prefix("(?").unwrap_or_default();
    let has_comments = Cursor::new(flags).take_while(|it| it.is_ascii_alphabetic()).contains('x');
    let (mut cursor, mut open_sets) = (Cursor::new(pattern), 0usize);
    std::iter::from_fn(move || {
        loop {
            let (offset, character) = (cursor.offset, cursor.bump()?);
            match character {
                '[' => {
                    open_sets += 1;
                    // A `]` that comes first is a member.
                    cursor.eat("^");
                    cursor.eat("]");
                    continue;
                }
                ']' if open_sets > 0 => {
                    open_sets -= 1;
                    continue;
                }
                '#' if has_comments => _ = cursor.take_line(),
                '\\' => {
                    let takes_braces = cursor.bump().is_some_and(|it| "pPxuU".contains(it))
                        || ["{start", "{end"].iter().any(|it| cursor.rest().starts_with(it));
                    if takes_braces && cursor.eat("{") {
                        cursor.skip_past("}");
                    }
                }
                _ => {}
            }
            if open_sets == 0 {
                return Some((offset, character));
            }
        }
    })
}
