//! Which lines make up each rule, also in text that was pasted from an RFC.

use crate::base::diagnostic::Span;
use crate::formats::cursor::Cursor;
use crate::formats::input::Input;
use crate::formats::lookalikes::lookalike_help;

pub struct RuleText<'a> {
    pub name: &'a str,
    pub name_span: Span,
    /// Written with `=/`.
    pub adds_alternatives: bool,
    /// Just after the `=` or `=/`.
    pub body_start: usize,
    pub indentation: usize,
    /// The lines of the right side, starting with what follows the `=`.
    pub lines: Vec<Line>,
}

/// A line without its indentation.
#[derive(Clone)]
pub struct Line {
    pub span: Span,
    pub indentation: usize,
}

pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '-' | '_')
}

/// A rule starts at each line that starts with a name and `=`, however far it is indented.
pub fn rules<'a>(input: &mut Input<'a>) -> Vec<RuleText<'a>> {
    let text = input.text;
    let mut rules: Vec<RuleText> = Vec::new();
    let mut lines = lines_with_content(text).peekable();
    while let Some(mut line) = lines.next() {
        let (indentation, start) = (line.indentation, line.span.start);
        let mut cursor = Cursor { text: &text[..line.span.end], offset: start };
        let name = cursor.take_while(is_name_character);
        let is_name = name.starts_with(char::is_alphabetic);
        cursor.take_while(char::is_whitespace);
        // A long name may have its `=` on the next line.
        if is_name
            && cursor.peek().is_none_or(|next| next == ';')
            && rules.last().is_none_or(|rule| indentation <= rule.indentation)
            && let Some(next) = lines.next_if(|next| text[next.span.clone()].starts_with('='))
        {
            cursor = Cursor { text: &text[..next.span.end], offset: next.span.start };
            line = next;
        }
        let definer = cursor.offset;
        if is_name && cursor.eat_any(&["=/", "=", "::=", ":="]) {
            if text[definer..].starts_with(':') {
                input.unexpected(cursor.span_from(definer), "`=` or `=/`");
            }
            rules.push(RuleText {
                name,
                name_span: start..start + name.len(),
                adds_alternatives: text[..cursor.offset].ends_with('/'),
                body_start: cursor.offset,
                indentation,
                lines: vec![Line { span: cursor.offset..line.span.end, indentation: usize::MAX }],
            });
        } else if let Some(rule) = rules.last_mut() {
            rule.lines.push(line);
        } else {
            report_stray(&line, input);
        }
    }
    rules
}

/// Reports a line that neither starts a rule nor continues one.
pub fn report_stray(line: &Line, input: &mut Input) {
    let text = &input.text[line.span.clone()];
    let error = input.error(line.span.clone(), "expected a rule, such as `name = \"text\"`");
    error.help(text.chars().find_map(lookalike_help).unwrap_or_else(|| {
        "indent a line that continues a rule, and start a comment with `;`".to_owned()
    }));
}

fn lines_with_content(text: &str) -> impl Iterator<Item = Line> {
    let mut end = 0;
    text.split_inclusive('\n').filter_map(move |line| {
        end += line.len();
        let content = line.trim_start();
        let start = end - content.len();
        let indentation =
            line[..line.len() - content.len()].chars().fold(0, |column, blank| match blank {
                '\t' => column / 8 * 8 + 8,
                '\x0C' => 0,
                _ => column + 1,
            });
        let content = content.trim_end();
        let is_skipped = content.is_empty() || content.starts_with(';') || is_page_break(content);
        (!is_skipped).then_some(Line { span: start..start + content.len(), indentation })
    })
}

/// The foot or the head of an RFC's page, or a marker around its code.
fn is_page_break(line: &str) -> bool {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    let mut words = line.split_whitespace();
    let (first, last) = (words.next().unwrap_or_default(), words.next_back().unwrap_or_default());
    let is_foot = last.strip_suffix(']').is_some_and(is_number)
        && words.clone().next_back().is_some_and(|word| word.ends_with("[Page"));
    let is_head = is_number(last)
        && (first.eq_ignore_ascii_case("Internet-Draft")
            || (first == "RFC" && words.next().is_some_and(is_number)));
    let is_marker = first == "<CODE" && (line.contains("BEGINS>") || last == "ENDS>");
    ((is_foot || is_head) && !line.contains('=')) || is_marker
}
