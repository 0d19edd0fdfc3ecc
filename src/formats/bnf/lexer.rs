//! The lexemes of a BNF file. What `;` and quotes mean depends on whether it quotes its terminals.

use crate::base::setting::Setting;
use crate::formats::cursor::{Cursor, Spanned, is_name_character};
use crate::formats::dialect::Escapes;
use crate::formats::extended::{escapes, patterns, quoted_quote};
use crate::formats::input::Input;
use crate::formats::lookalikes::{lookalike_help, refuse_pasted_characters};

use super::dialects::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme<'a> {
    /// A name and the `::=` after it.
    Head(&'a str),
    Name(&'a str),
    Quoted(&'a str),
    /// A run of letters and digits, or punctuation.
    Bare(&'a str),
    /// Unquoted text that can only be a terminal.
    Sign(&'a str),
    Bar,
    /// The `...` of a range.
    Ellipsis,
    /// The `...` that means one or more.
    Repeats,
    /// ISO SQL's `!!` and the words after it.
    Description,
}

const DEFINERS: [&str; 4] = ["::=", ":=", "⩴", "∷="];
const ARROWS: [&str; 4] = ["->", "→", "⟶", "="];

/// Whether `line` starts with a name in angle brackets that is being defined.
pub fn starts_rule(line: &str) -> bool {
    head(&mut Cursor::new(line.trim_start()), true).is_some()
}

/// Steps over a name and the `::=` after it.
pub fn head<'a>(cursor: &mut Cursor<'a>, or_arrow: bool) -> Option<&'a str> {
    let mut ahead = cursor.clone();
    let name = name(&mut ahead).filter(|_| definer(&mut ahead, or_arrow))?;
    *cursor = ahead;
    Some(name)
}

/// Whether the inside of a string holds a name. One with a space on one side only does not count.
pub fn has_name(text: &str) -> bool {
    text.match_indices('<').any(|(offset, _)| {
        let mut cursor = Cursor { text, offset };
        name(&mut cursor).is_some() && is_padded_evenly(&text[offset + 1..cursor.offset - 1])
    })
}

fn is_padded_evenly(inside: &str) -> bool {
    inside.starts_with(char::is_whitespace) == inside.ends_with(char::is_whitespace)
}

/// `// words`, `/* words` or `# words`.
pub fn starts_comment(text: &str) -> bool {
    let mut words = ["//", "/*", "# "].into_iter().filter_map(|opener| text.strip_prefix(opener));
    words.any(|words| words.trim_start_matches(' ').starts_with(char::is_alphabetic))
}

fn is_comment(line: &str) -> bool {
    line.starts_with([';', '#']) || line.starts_with("//")
}

/// Steps over `<name>`, if that comes next and is not two comparisons.
pub fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = cursor.clone();
    let closer = match ahead.bump()? {
        '<' => '>',
        '⟨' => '⟩',
        '〈' => '〉',
        _ => return None,
    };
    let inside =
        ahead.take_while(|c| c != closer && !matches!(c, '<' | '⟨' | '〈' | '|' | '"' | '\n'));
    let is_name = inside.trim().starts_with(is_name_character) && ahead.eat_char(closer);
    // Neither `< x ->` nor `<x >=` is a name.
    let ends_as_name = inside.trim().ends_with(is_name_character) && ahead.peek() != Some('=');
    let found = is_name && (is_padded_evenly(inside) || ends_as_name);
    cursor.catch_up_if(found, &ahead).then(|| inside.trim())
}

/// Steps over `::=`. Where a rule could start, an arrow will do too.
fn definer(cursor: &mut Cursor, or_arrow: bool) -> bool {
    let mut ahead = cursor.clone();
    ahead.take_while(char::is_whitespace);
    let found =
        ahead.eat("::=") || (or_arrow && (ahead.eat_any(&DEFINERS) || ahead.eat_any(&ARROWS)));
    cursor.catch_up_if(found, &ahead)
}

pub fn lexemes<'a>(
    style: Style,
    escapes: Escapes,
    input: &mut Input<'a>,
) -> Vec<Spanned<Lexeme<'a>>> {
    let (mut cursor, quotes) = (Cursor::new(input.text), style == Style::Quoted);
    let takes_arrows =
        input.text.lines().all(|it| head(&mut Cursor::new(it.trim()), false).is_none());
    let mut lexemes = Vec::new();
    let mut at_line_start = true;
    loop {
        at_line_start |= cursor.take_while(char::is_whitespace).contains('\n');
        let (start, rest) = (cursor.offset, cursor.rest());
        let Some(character) = cursor.peek() else { return lexemes };
        let may_be_comment = at_line_start || quotes;
        if quotes && !at_line_start && character == ';' && rule_follows(&rest[1..]) {
            cursor.bump();
            continue;
        }
        if quotes && character == '\\' && rest[1..].trim_start_matches(' ').starts_with('\n') {
            cursor.bump();
            continue;
        }
        if quotes && !at_line_start && patterns::skip_after_hash(&mut cursor) {
            input.error(cursor.span_from(start), patterns::PATTERN_IN_RULE);
            continue;
        }
        if quotes && !at_line_start && patterns::starts_misspelled_code_point(rest) {
            let warning =
                input.warning(start..start + 1, "this `#` is read as the start of a comment");
            warning.help(
                "a character by its number is `#x41`; for a comment, put a space after the `#`",
            );
        }
        if may_be_comment && skip_comment_or_report(&mut cursor, input) {
            continue;
        }
        let lexeme = match (name(&mut cursor), character) {
            (Some(name), _) if definer(&mut cursor, at_line_start && takes_arrows) => {
                Lexeme::Head(name)
            }
            (Some(name), _) => Lexeme::Name(name),
            (None, '"' | '\'') if quotes => {
                Lexeme::Quoted(quoted(&mut cursor, character, escapes, input))
            }
            _ if cursor.eat_any(&["|", "∣"]) => Lexeme::Bar,
            _ if style != Style::Bare
                && follows_item(&lexemes)
                && cursor.eat_any(&["...", "…"]) =>
            {
                Lexeme::Repeats
            }
            _ if is_ellipsis(&mut cursor, quotes, &lexemes) => Lexeme::Ellipsis,
            _ => Lexeme::Bare(bare(&mut cursor, quotes, input)),
        };
        lexemes.push((start, lexeme, cursor.offset));
        at_line_start = false;
    }
}

fn rule_follows(rest: &str) -> bool {
    head(&mut Cursor::new(rest.trim_start_matches([' ', '\t'])), false).is_some()
}

/// Whether the last lexeme is a name or a closing bracket, from which no range starts.
fn follows_item(lexemes: &[Spanned<Lexeme>]) -> bool {
    lexemes.last().is_some_and(|it| matches!(it.1, Lexeme::Name(_) | Lexeme::Bare(")" | "]" | "}")))
}

/// Steps over a comment, if one comes next, and says whether it is closed.
pub fn skip_comment(cursor: &mut Cursor) -> Option<bool> {
    if let Some(end) = [("/*", "*/"), ("(*", "*)")].iter().find(|ends| cursor.eat(ends.0)) {
        return Some(cursor.skip_past(end.1));
    }
    (is_comment(cursor.rest()) && !is_code_point(cursor.rest())).then(|| cursor.take_line())?;
    Some(true)
}

pub fn skip_comment_or_report(cursor: &mut Cursor, input: &mut Input) -> bool {
    let start = cursor.offset;
    if skip_comment(cursor) == Some(false) {
        input.error(start..start + 2, "this comment is never closed");
    }
    cursor.offset > start
}

fn is_code_point(text: &str) -> bool {
    text.strip_prefix("#x").is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
}

/// Among bare terminals `..` may be one too, so there only `a | ... | z` is a range.
fn is_ellipsis(cursor: &mut Cursor, quotes: bool, before: &[Spanned<Lexeme>]) -> bool {
    let mut ahead = cursor.clone();
    let found = ahead.eat_any(&["...", "…"]) || (quotes && ahead.eat(".."));
    let is_alternative = || {
        before.last().is_some_and(|last| last.1 == Lexeme::Bar)
            && ahead.rest().trim_start().starts_with('|')
    };
    cursor.catch_up_if(found && (quotes || is_alternative()), &ahead)
}

/// A string ends on its line, unless it is nothing but a line break.
fn quoted<'a>(
    cursor: &mut Cursor<'a>,
    quote: char,
    escapes: Escapes,
    input: &mut Input,
) -> &'a str {
    let start = cursor.offset;
    if let Some(quote) = quoted_quote(cursor) {
        return quote;
    }
    cursor.bump();
    let text = escapes::take_until(cursor, quote, escapes);
    let mut ahead = cursor.clone();
    let is_line_break = text.trim().is_empty() && ahead.peek() == Some('\n');
    if is_line_break {
        ahead.take_while(char::is_whitespace);
    }
    if cursor.catch_up_if(ahead.eat_char(quote), &ahead) {
        return if is_line_break { "\n" } else { text };
    }
    let option = input.context.name_of(Setting::Dialect("literal"));
    let help = text.chars().find_map(lookalike_help);
    let error = input.error(cursor.span_from(start), "this quote is never closed");
    error.help(help.unwrap_or(format!("with {option}, all outside `<…>` is a terminal")));
    text
}

pub fn bare<'a>(cursor: &mut Cursor<'a>, quotes: bool, input: &mut Input) -> &'a str {
    const OPERATORS: &str = ":=+-*/&!.^~%<>";
    let start = cursor.offset;
    let is_code = quotes && is_code_point(cursor.rest());
    let first = cursor.bump().unwrap_or_default();
    if is_name_character(first) || is_code {
        cursor.take_while(is_name_character);
    } else if OPERATORS.contains(first) && !(quotes && matches!(first, '*' | '+')) {
        while cursor.peek().is_some_and(|next| OPERATORS.contains(next))
            && name(&mut cursor.clone()).is_none()
        {
            cursor.bump();
        }
    }
    refuse_pasted_characters(input, cursor.span_from(start));
    &cursor.text[start..cursor.offset]
}
