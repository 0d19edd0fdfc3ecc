//! Cutting a line at separators that stand outside quotes and brackets.

use crate::formats::cursor::Cursor;

/// Steps over text in quotes, if that comes next and is closed. Only single quotes have escapes.
pub fn skip_quoted(cursor: &mut Cursor) -> bool {
    let mut ahead = cursor.clone();
    let Some(quote @ ('\'' | '"')) = ahead.bump() else { return false };
    while let Some(character) = ahead.bump() {
        // A spreadsheet doubles a quote within quotes.
        if character == quote && !(quote == '"' && ahead.eat("\"")) {
            return cursor.catch_up_if(true, &ahead);
        } else if character == '\\' && quote == '\'' {
            ahead.bump();
        }
    }
    false
}

/// Steps up to the next place where `ends` holds for the rest, outside quotes and, if `has_brackets`,
/// brackets. In a header a bracket is a symbol.
pub fn take_piece<'a>(
    cursor: &mut Cursor<'a>,
    has_brackets: bool,
    ends: impl Fn(&str) -> bool,
) -> &'a str {
    let (start, mut depth) = (cursor.offset, 0usize);
    // The prime of `q'` opens no quote, and nor does any quote after one that is never closed.
    let (mut may_quote, mut has_quotes) = (true, true);
    while let Some(next) = cursor.peek().filter(|_| depth > 0 || !ends(cursor.rest())) {
        if may_quote && has_quotes && matches!(next, '\'' | '"') {
            has_quotes = skip_quoted(cursor);
            if has_quotes {
                may_quote = false;
                continue;
            }
        }
        cursor.bump();
        match next {
            '{' | '[' | '(' if has_brackets => depth += 1,
            '}' | ']' | ')' => depth = depth.saturating_sub(1),
            // Markdown escapes a bar that is no border.
            '\\' => _ = cursor.eat("|"),
            _ => {}
        }
        may_quote = next.is_whitespace() || "{[(,-*>→".contains(next);
    }
    &cursor.text[start..cursor.offset]
}

/// The pieces between the `separators`, trimmed. They may be empty.
pub fn between<'a>(line: &'a str, separators: &[char], has_brackets: bool) -> Vec<&'a str> {
    let (mut cursor, mut pieces) = (Cursor::new(line), Vec::new());
    loop {
        pieces.push(take_piece(&mut cursor, has_brackets, |it| it.starts_with(separators)).trim());
        if cursor.bump().is_none() {
            return pieces;
        }
    }
}

/// The pieces between gaps of white space or bars. A comma joins its neighbours. Unless gaps may be
/// narrow, so does a single space.
pub fn between_gaps(line: &str, has_brackets: bool, may_be_narrow: bool) -> Vec<&str> {
    let is_gap = |character: char| character.is_whitespace() || BARS.contains(&character);
    let (mut cursor, mut pieces) = (Cursor::new(line), Vec::new());
    let mut start = 0;
    loop {
        let gap = cursor.take_while(is_gap);
        let offset = cursor.offset;
        let piece = take_piece(&mut cursor, has_brackets, |rest| rest.starts_with(is_gap));
        if piece.is_empty() {
            return pieces;
        }
        let is_listed = |last: &str| last.len() > 1 && last.ends_with(',');
        match pieces.last_mut() {
            Some(last) if gap == " " && (!may_be_narrow || is_listed(last)) => {
                *last = &line[start..cursor.offset];
            }
            _ => {
                pieces.push(piece);
                start = offset;
            }
        }
    }
}

/// The borders between columns: Markdown's, and those of drawn boxes.
pub const BARS: [char; 4] = ['|', '│', '┃', '║'];
