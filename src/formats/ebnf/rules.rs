//! Where each rule of an EBNF file starts and ends.

use itertools::Itertools;

use super::lexer::{Lexed, Lexeme};
use crate::base::diagnostic::Span;
use crate::formats::cursor::Spanned;
use crate::formats::input::Input;
use crate::formats::lookalikes::lookalike_help;

pub struct RuleText<'a> {
    /// None for `@pass`, which says what white space is.
    pub name: Option<String>,
    pub span: Span,
    pub body: Vec<Spanned<Lexeme<'a>>>,
    /// It stands below `@terminals`.
    pub is_terminal: bool,
}

/// A rule ends at its `;` or `.`, or else where the next one starts.
pub fn rules<'a>(lexed: &Lexed<'a>, input: &mut Input) -> Vec<RuleText<'a>> {
    let mut rules: Vec<RuleText> = Vec::new();
    // The lexemes since the last `::=` or stop, and whether they belong to the last rule.
    let (mut pending, mut is_open) = (Vec::new(), false);
    let (mut is_terminal, mut has_constraint) = (false, false);
    for &(start, lexeme, end) in &lexed.lexemes {
        let head = match lexeme {
            Lexeme::Defines => match take_name(&mut pending, is_open, lexed.is_iso, input.text) {
                Some((name, start)) => Some((Some(name), start)),
                None => {
                    report_nameless(start..end, pending.last(), input);
                    pending.clear();
                    Some((Some(String::new()), start))
                }
            },
            Lexeme::Pass => Some((None, start)),
            Lexeme::Stop | Lexeme::Terminals => None,
            Lexeme::Constraint => {
                if !std::mem::replace(&mut has_constraint, true) {
                    input.note(
                        start..end,
                        "constraints are ignored: they are no part of the grammar",
                    );
                }
                continue;
            }
            _ => {
                report_invalid(lexeme, start..end, input);
                pending.push((start, lexeme, end));
                continue;
            }
        };
        if lexeme == Lexeme::Stop
            && is_open
            && is_wildcard(start, pending.last(), lexed, input.text)
        {
            let error =
                input.error(start..end, "this `.` could be any character or the rule's end");
            error.help("write [#x0-#x10FFFF] for any character, or `;` for the end");
        }
        close(rules.last_mut().filter(|_| is_open), std::mem::take(&mut pending), input);
        is_terminal |= lexeme == Lexeme::Terminals;
        is_open = head.is_some();
        if let Some((name, start)) = head {
            let is_terminal = is_terminal || name.is_none();
            rules.push(RuleText { name, span: start..end, body: Vec::new(), is_terminal });
        }
    }
    close(rules.last_mut().filter(|_| is_open), pending, input);
    rules
}

/// In a file with `::=`, a `.` ends a rule only if the file's last rule ends with one too.
fn is_wildcard(start: usize, before: Option<&Spanned<Lexeme>>, lexed: &Lexed, text: &str) -> bool {
    let ends_with_stop = lexed.lexemes.last().is_some_and(|last| last.1 == Lexeme::Stop);
    !lexed.is_iso && text[start..].starts_with('.') && (before.is_none() || !ends_with_stop)
}

fn close<'a>(rule: Option<&mut RuleText<'a>>, body: Vec<Spanned<Lexeme<'a>>>, input: &mut Input) {
    match (rule, body.first(), body.last()) {
        (Some(rule), _, Some(last)) => (rule.span.end, rule.body) = (last.2, body),
        (None, Some(first), _) => {
            input.unexpected(first.0..first.2, "a rule, which is a name and `::=` or `=`");
        }
        _ => {}
    }
}

/// Takes the name that is being defined from the end of `before`. In ISO EBNF it is all the words
/// since the last rule's end or the start of the line.
fn take_name(
    before: &mut Vec<Spanned<Lexeme>>,
    is_open: bool,
    is_iso: bool,
    text: &str,
) -> Option<(String, usize)> {
    let word = |lexeme: &Spanned<Lexeme>| matches!(lexeme.1, Lexeme::Word(_));
    let starts_line = |index: usize| match index.checked_sub(1) {
        Some(previous) => text[before[previous].2..before[index].0].contains('\n'),
        None => !is_open,
    };
    let mut first = before.len().checked_sub(1).filter(|&last| word(&before[last]))?;
    while is_iso && !starts_line(first) {
        first = first.checked_sub(1).filter(|&previous| word(&before[previous]))?;
    }
    let start = before[first].0;
    Some((before.drain(first..).map(|(start, _, end)| &text[start..end]).join(" "), start))
}

fn report_nameless(span: Span, before: Option<&Spanned<Lexeme>>, input: &mut Input) {
    if input.has_error_on_line(span.start) {
        return;
    }
    let definer = &input.text[span.clone()];
    if matches!(before, Some((_, Lexeme::Word(_), _))) {
        let error = input.error(span, format!("found a second `{definer}` in one rule"));
        error.help("end the rule before it with `;`");
    } else {
        input.error(span, format!("expected the name of a rule before `{definer}`"));
    }
}

fn report_invalid(lexeme: Lexeme, span: Span, input: &mut Input) {
    match lexeme {
        Lexeme::Invalid(Some(message)) => {
            // An escaped quote about half a line back may have ended its string too early.
            let line = &input.text
                [input.text.floor_char_boundary(span.start.saturating_sub(40))..span.end];
            let has_escape =
                message.contains("quote") && (line.contains("\\\"") || line.contains("\\'"));
            let help = input.text[span.clone()].chars().find_map(lookalike_help).or_else(|| {
                has_escape.then(|| {
                    "a backslash escapes nothing here: use the other kind of quote".to_owned()
                })
            });
            input.error(span, message).help = help;
        }
        Lexeme::Invalid(None) => input.unexpected(span, ""),
        _ => {}
    }
}
