//! Stepping over comments.

use super::cursor::Cursor;
use super::input::Input;

/// Steps over white space and Prolog's comments, `% …` and `/* … */`.
pub fn skip_prolog_blanks(cursor: &mut Cursor, input: &mut Input) {
    loop {
        cursor.take_while(char::is_whitespace);
        let start = cursor.offset;
        if cursor.eat("%") {
            cursor.take_line();
        } else if !cursor.eat("/*") {
            return;
        } else if !cursor.skip_past("*/") {
            input.error(start..start + 2, "this comment is never closed").help("end it with `*/`");
        }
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
