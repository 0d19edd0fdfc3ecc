//! Telling an EFS from a US program.

use super::detected::Detected;
use crate::formats::comments::after_comments;
use crate::formats::cursor::{Cursor, is_blank, is_name_character};
use crate::formats::format::Format;
use crate::formats::quoting::read_quoted;

/// The format, if `text` starts with a clause.
pub fn detect(text: &str) -> Option<Detected> {
    let mut cursor = Cursor::new(text);
    let mut arguments = vec![atom(&mut cursor)?];
    let after = cursor.rest().trim_start();
    let is_only_atom = after.is_empty();
    // `a(b|c)` and `a(b).*` are regular expressions, not clauses.
    let goes_on =
        after.strip_prefix('.').is_some_and(|rest| !rest.starts_with(['*', '+', '?', '{']))
            || after.starts_with([',', '←', '⟵', '。', '%'])
            || ["<-", ":-", "<–", ":–", "/*", "where"].iter().any(|next| after.starts_with(next))
            || (!is_only_atom && cursor.take_while(char::is_whitespace).contains('\n'));
    if !goes_on && (!is_only_atom || text.contains(['|', '*', '+', '?', '['])) {
        return None;
    }
    while !cursor.rest().is_empty() {
        cursor = Cursor::new(after_comments(cursor.rest()));
        let before = cursor.offset;
        arguments.extend(atom(&mut cursor));
        if cursor.offset == before {
            cursor.bump();
        }
    }
    let count = |kind| arguments.iter().filter(|&&found| found == kind).count();
    Some(match (count(Argument::Nested), count(Argument::Pattern)) {
        (0, 0) if count(Argument::Zero) > 0 || text.contains(":-") => {
            Detected::rather_than(Format::Efs, Format::Us)
        }
        (0, 0) => Detected::rather_than(Format::Us, Format::Efs),
        (nested, patterns) if nested >= patterns => Detected::certain(Format::Us),
        _ => Detected::certain(Format::Efs),
    })
}

/// What stands between an atom's brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Argument {
    /// `p(a(X))`, which only Prolog has.
    Nested,
    /// `p(0)`
    Zero,
    /// `p(X)`
    Variable,
    /// `p(aXb)` or `p(X, Y)`, which only an EFS has.
    Pattern,
}

/// Steps over an atom, or as far as the text could be one.
fn atom(cursor: &mut Cursor) -> Option<Argument> {
    if cursor.eat("'") {
        skip_quoted(cursor, '\'');
    } else if cursor.peek()?.is_alphabetic() {
        cursor.take_while(is_name_character);
    } else {
        return None;
    }
    cursor.take_while(is_blank);
    cursor.eat("(").then_some(())?;
    let (start, mut depth, mut is_nested) = (cursor.offset, 1usize, false);
    while depth > 0 {
        match cursor.bump()? {
            '(' => (depth, is_nested) = (depth + 1, true),
            ')' => depth -= 1,
            quote @ ('"' | '\'') => skip_quoted(cursor, quote),
            _ => {}
        }
    }
    let argument = cursor.text[start..cursor.offset - 1].trim();
    let is_variable = argument
        .starts_with(|first: char| first.is_ascii_uppercase() || first == '_')
        && argument[1..].bytes().all(|byte| byte.is_ascii_digit());
    Some(match argument {
        _ if is_nested => Argument::Nested,
        "0" => Argument::Zero,
        _ if is_variable => Argument::Variable,
        _ => Argument::Pattern,
    })
}

fn skip_quoted(cursor: &mut Cursor, quote: char) {
    read_quoted(cursor, [quote, '\n'], |cursor, _| _ = cursor.bump());
    cursor.bump();
}
