//! Where each rule of an EBNF file starts and ends.

use itertools::Itertools;

use super::dialects::{Notation, Style};
use super::lexeme::Lexeme;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::cursor::Spanned;
use crate::formats::extended::Token;
use crate::formats::extended::tree::Count;
use crate::formats::input::Input;
use crate::formats::lookalikes::lookalike_help;

#[derive(Default)]
pub struct RuleText<'a> {
    /// None for `@pass`, which says what white space is.
    pub name: Option<String>,
    pub span: Span,
    pub body: Vec<Spanned<Lexeme<'a>>>,
    /// It stands below `@terminals` or `<?TOKENS?>`.
    pub is_terminal: bool,
    /// It stands above, and says that it has no white space between its symbols.
    pub is_explicit: bool,
    /// It says what white space is.
    pub defines_space: bool,
    /// It is REx's `name? ::= …`.
    pub is_shortest: bool,
}

impl RuleText<'_> {
    /// Whether white space may stand between its symbols, if the file has any.
    pub fn is_phrase(&self) -> bool {
        !(self.is_terminal || self.is_explicit || self.defines_space)
    }
}

/// A rule ends at its `;` or `.`, or else where the next one starts.
pub fn rules<'a>(
    lexemes: &[Spanned<Lexeme<'a>>],
    style: Style,
    input: &mut Input,
) -> Vec<RuleText<'a>> {
    let mut rules: Vec<RuleText> = Vec::new();
    // The lexemes since the last `::=` or stop, and whether they belong to the last rule.
    let (mut pending, mut is_open) = (Vec::<Spanned<Lexeme>>::new(), false);
    let (mut is_terminal, mut is_preference) = (false, false);
    note_what_is_ignored(lexemes, input);
    for &(start, lexeme, end) in lexemes {
        let is_question =
            |it: &mut Spanned<Lexeme>| it.1 == Lexeme::Operator(Token::After(Count::OPTIONAL));
        let is_shortest = lexeme == Lexeme::Defines
            && style.notation == Notation::Rex
            && pending.pop_if(is_question).is_some();
        let head = match lexeme {
            Lexeme::Defines => match take_name(&mut pending, is_open, style.is_iso(), input.text) {
                Some((name, start)) => Some((Some(name), start)),
                None => {
                    report_nameless(start..end, pending.last(), input);
                    pending.clear();
                    Some((Some(String::new()), start))
                }
            },
            Lexeme::Pass => Some((None, start)),
            Lexeme::Stop | Lexeme::Terminals => None,
            Lexeme::Preference => pending.pop().and(None),
            Lexeme::Constraint => continue,
            Lexeme::ExplicitSpace | Lexeme::DefinesSpace => {
                if let Some(rule) = rules.last_mut() {
                    rule.is_explicit |= lexeme == Lexeme::ExplicitSpace;
                    rule.defines_space |= lexeme == Lexeme::DefinesSpace;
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
            && is_wildcard(start, pending.last(), lexemes, input.text)
            && !style.is_iso()
        {
            let error =
                input.error(start..end, "this `.` could be any character or the rule's end");
            error.help("write [#x0-#x10FFFF] for any character, or `;` for the end");
        }
        if std::mem::replace(&mut is_preference, lexeme == Lexeme::Preference) {
            pending.clear();
        }
        close(rules.last_mut().filter(|_| is_open), std::mem::take(&mut pending), input);
        is_terminal |= lexeme == Lexeme::Terminals;
        is_open = head.is_some();
        if let Some((name, start)) = head {
            let (span, defines_space) = (start..end, name.is_none());
            let is_terminal = is_terminal || defines_space;
            rules.push(RuleText {
                name,
                span,
                is_terminal,
                defines_space,
                is_shortest,
                ..RuleText::default()
            });
        }
    }
    if !is_preference {
        close(rules.last_mut().filter(|_| is_open), pending, input);
    }
    rules
}

fn note_what_is_ignored(lexemes: &[Spanned<Lexeme>], input: &mut Input) {
    for (ignored, message) in [
        (Lexeme::Constraint, "constraints are ignored: they are no part of the grammar"),
        (Lexeme::Preference, "what only guides the lexer is ignored, so a word is cut in any way"),
    ] {
        if let Some(&(start, _, end)) = lexemes.iter().find(|lexeme| lexeme.1 == ignored) {
            input.note(start..end, message);
        }
    }
}

/// In a file with `::=`, a `.` ends a rule only if the file's last rule ends with one too.
fn is_wildcard(
    start: usize,
    before: Option<&Spanned<Lexeme>>,
    lexemes: &[Spanned<Lexeme>],
    text: &str,
) -> bool {
    let ends_with_stop = lexemes.last().is_some_and(|last| last.1 == Lexeme::Stop);
    text[start..].starts_with('.') && (before.is_none() || !ends_with_stop)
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
                    let option = input.context.name_of(Setting::Dialect("escapes"));
                    format!("a backslash escapes only with {option}")
                })
            });
            input.error(span, message).help = help;
        }
        Lexeme::Invalid(None) => input.unexpected(span, ""),
        _ => {}
    }
}
