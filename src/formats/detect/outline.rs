//! A file of unknown notation without its comments and strings, which could hold any sign.

use crate::formats::cursor::{Cursor, is_name_character};
use crate::formats::quoting::read_quoted;

pub struct Outline<'a> {
    pub text: &'a str,
    /// `text` without comments, and with [`Outline::STRING`] for each string.
    pub code: String,
}

impl<'a> Outline<'a> {
    pub const STRING: char = '"';

    pub fn of(text: &'a str) -> Self {
        let mut cursor = Cursor::new(text.trim_start_matches('\u{FEFF}'));
        let (mut code, mut starts_line) = (String::new(), true);
        while let Some(character) = cursor.peek() {
            // Literate Haskell has `>` before each line of code.
            if starts_line && (cursor.eat("> ") || cursor.eat(">\t")) {
                continue;
            }
            let is_apart = starts_line || code.ends_with(char::is_whitespace);
            if (starts_line && cursor.eat_any(&["#", ";;", "-- ", "% "]))
                || (is_apart && cursor.eat_any(&["//", "# ", "; "]))
            {
                cursor.take_while(|c| c != '\n' && c != '\r');
            } else if is_apart && cursor.eat("/*") {
                cursor.skip_past("*/");
            } else if is_apart && cursor.eat_any(&["(* ", "(**", "(*\n", "(*\r"]) {
                cursor.skip_past("*)");
            } else if cursor.eat_any(&["\\\\", "\\\"", "\\'"]) {
                // Otherwise each of a line's escaped quotes would look for its end anew.
                starts_line = false;
            } else if skip_string(&mut cursor) {
                code.push(Self::STRING);
                starts_line = false;
            } else {
                cursor.bump();
                let ends_line = matches!(character, '\n' | '\r');
                code.push(if ends_line {
                    '\n'
                } else if character.is_whitespace() {
                    ' '
                } else {
                    character
                });
                starts_line = ends_line || (starts_line && character.is_whitespace());
            }
        }
        Self { text, code }
    }

    /// The lines that are not blank, trimmed.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.code.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    pub fn first_line(&self) -> &str {
        self.lines().next().unwrap_or_default()
    }

    pub fn has(&self, sign: &str) -> bool {
        self.code.contains(sign)
    }

    pub fn starts_line(&self, signs: &[&str]) -> bool {
        self.lines().any(|line| signs.iter().any(|sign| line.starts_with(sign)))
    }

    pub fn ends_line(&self, sign: char) -> bool {
        self.lines().any(|line| line.ends_with(sign))
    }

    pub fn is_name(text: &str) -> bool {
        text.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && text.chars().all(|it| is_name_character(it) || it == '-')
    }

    /// The right side, if `line` is a name, perhaps a string that describes it, and `definer`.
    pub fn rule<'l>(line: &'l str, definer: &str) -> Option<&'l str> {
        let (head, body) = line.split_once(definer)?;
        Self::is_name(head.trim_end_matches([' ', Self::STRING])).then(|| body.trim_start())
    }
}

/// Steps over a string that is closed on its line.
fn skip_string(cursor: &mut Cursor) -> bool {
    let mut ahead = cursor.clone();
    let Some(quote @ ('"' | '\'')) = ahead.bump() else { return false };
    // The quotes of `"\"` are a string in ABNF, and those of `"\""` in the others.
    if ahead.eat("\\") && ahead.eat_char(quote) && !ahead.rest().starts_with(quote) {
        return cursor.catch_up_if(true, &ahead);
    }
    ahead.offset = cursor.offset + 1;
    read_quoted(&mut ahead, [quote, '\n', '\r'], |cursor, _| _ = cursor.bump());
    cursor.catch_up_if(ahead.eat_char(quote), &ahead)
}
