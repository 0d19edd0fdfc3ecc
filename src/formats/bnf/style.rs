//! Which BNF a file is in. That is settled before any rule is read.

use super::dialects::Style;
use super::iso_sql;
use super::lexer::{self, Lexeme};
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::dialect::Dialect;
use crate::formats::extended::writing::says_tokens;
use crate::formats::input::Input;

/// `unquoted` is the style of a file without quotes, unless it has the signs of a standard's and
/// has no more `errors` in that.
pub fn guess(unquoted: Style, errors: impl Fn(Style, &Input) -> usize, input: &mut Input) -> Style {
    if says_tokens(input.text) {
        return Style::Quoted;
    }
    if iso_sql::has_markup(input.text) {
        return Style::IsoSql;
    }
    let plain = if quotes_terminals(input.text) { Style::Quoted } else { unquoted };
    let Some((standard, sign)) = standard_style(unquoted, input) else { return plain };
    if standard == plain || errors(standard, input) > errors(plain, input) {
        return plain;
    }
    let option = input.context.name_of(Setting::Dialect(plain.name()));
    let message = match standard {
        Style::IsoSql => "read as ISO SQL's BNF: `...` repeats, `[ ]` is an option, `{ }` a group",
        _ => "read as RFC 5511's BNF: `...` repeats, `[ ]` is an option, `( )` a group",
    };
    input.note(sign, message).help(format!("{option} gives the other reading"));
    standard
}

/// The style that a `...` after an item or a `!!` suggests, with its place.
fn standard_style(unquoted: Style, input: &Input) -> Option<(Style, Span)> {
    if !["...", "…", "!!"].iter().any(|sign| input.text.contains(sign)) {
        return None;
    }
    let lexemes = iso_sql::lexemes(&mut Input::new(input.text, input.options, input.context));
    let (start, _, end) = lexemes[(1..lexemes.len()).find(|&index| is_sign(&lexemes, index))?];
    let mut strings = lexemes.iter().filter(|it| matches!(it.1, Lexeme::Bare("\"" | "'")));
    let mut rules = lexemes.chunk_by(|_, next| !matches!(next.1, Lexeme::Head(_)));
    // A quote that is a terminal is a rule by itself, or stands around a name.
    if strings.next().is_some()
        && rules.any(|rule| {
            rule.len() > 2 && quotes_terminals(&input.text[rule[0].0..rule[rule.len() - 1].2])
        })
    {
        return None;
    }
    let has = |bracket| lexemes.iter().any(|it| it.1 == Lexeme::Bare(bracket));
    let has_terminals = lexemes.iter().any(|it| match it.1 {
        Lexeme::Bare(text) => !matches!(text, "(" | ")" | "[" | "]"),
        other => other == Lexeme::Description,
    });
    let is_grouped = match unquoted {
        // There braces repeat by themselves, so only SQL would write `{ … }...`.
        Style::Grouped => !lexemes.array_windows().any(|[first, second]| {
            matches!(
                (first.1, second.1),
                (Lexeme::Bare("}"), Lexeme::Repeats) | (_, Lexeme::Description)
            )
        }),
        _ => has("(") && !has_terminals,
    };
    Some((if is_grouped { Style::Grouped } else { Style::IsoSql }, start..end))
}

/// Between two items and apart from both, `...` may well be a terminal, as in `<type> ... <name>`.
fn is_sign(lexemes: &[Spanned<Lexeme>], index: usize) -> bool {
    let ((_, before, before_end), (start, lexeme, _)) = (lexemes[index - 1], lexemes[index]);
    let ends_alternative = lexemes.get(index + 1).is_none_or(|next| {
        matches!(next.1, Lexeme::Head(_) | Lexeme::Bar | Lexeme::Bare("]" | "}"))
    });
    match lexeme {
        Lexeme::Repeats => {
            matches!(before, Lexeme::Name(_) | Lexeme::Bare("]" | "}" | ")"))
                && (before_end == start || ends_alternative)
        }
        _ => lexeme == Lexeme::Description && matches!(before, Lexeme::Head(_)),
    }
}

/// Whether some rule has a terminal in quotes. Those around a name, as in `" <text> "`, are
/// terminals themselves.
fn quotes_terminals(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    loop {
        cursor.take_while(char::is_whitespace);
        if cursor.peek().is_none() {
            return false;
        }
        if lexer::skip_comment(&mut cursor).is_none() && line_has_string(cursor.take_line()) {
            return true;
        }
    }
}

fn line_has_string(line: &str) -> bool {
    let mut cursor = Cursor::new(line);
    loop {
        if lexer::name(&mut cursor).is_some() {
            continue;
        }
        let Some(character) = cursor.bump() else { return false };
        if matches!(character, '"' | '\'') {
            let inside = cursor.take_while(|next| next != character);
            if cursor.bump().is_some() && !lexer::has_name(inside) && inside != " | " {
                return true;
            }
        }
    }
}
