//! Stepping over comments.

use super::cursor::Cursor;
use super::input::Input;
use crate::base::diagnostic::Span;

/// Steps over white space, `/* … */`, and comments that start with one of `line_comments`. Fails
/// with the place of a `/*` that is never closed.
pub fn skip_blanks(cursor: &mut Cursor, line_comments: &[&str]) -> Result<(), Span> {
    loop {
        cursor.take_while(char::is_whitespace);
        let start = cursor.offset;
        if cursor.eat_any(line_comments) {
            cursor.take_line();
        } else if !cursor.eat("/*") {
            return Ok(());
        } else if !cursor.skip_past("*/") {
            return Err(start..start + 2);
        }
    }
}

pub fn skip_prolog_blanks(cursor: &mut Cursor, input: &mut Input) {
    if let Err(opening) = skip_blanks(cursor, &["%"]) {
        input.error(opening, "this comment is never closed").help("end it with `*/`");
    }
}

/// The text from the first thing that no format takes for a comment.
pub fn after_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    loop {
        let block = [("/*", "*/"), ("(*", "*)")].into_iter().find(|ends| rest.starts_with(ends.0));
        let end = match block {
            Some((_, end)) => end,
            None if rest.starts_with(['%', '#', ';']) || rest.starts_with("//") => "\n",
            None => return rest,
        };
        rest = rest.split_once(end).map_or("", |(_, after)| after.trim_start());
    }
}
