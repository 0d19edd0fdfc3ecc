//! Comments that stand in place of a right side, as in Go's `letter = /* any letter */ .`

use super::lexeme::Lexeme;
use super::rules::RuleText;
use crate::base::diagnostic::Span;
use crate::formats::cursor::{Cursor, is_name_character};
use crate::formats::extended::Token;
use crate::formats::input::Input;

/// The place of the `/* … */` that is all of `rule`, unless it says that the rule is empty.
pub fn description(rule: &RuleText, input: &mut Input) -> Option<Span> {
    warn_of_described_alternatives(rule, input);
    let comment = describing_comment(rule.span.end, input.text).filter(|_| rule.body.is_empty())?;
    let is_on_the_line = !input.text[rule.span.end..comment.start].contains('\n');
    let is_before_stop = input.text[comment.end..].trim_start().starts_with(['.', ';']);
    // ISO gives its own comments no meaning, and one further down may be about the next rule.
    if input.text[comment.start..].starts_with("/*") && (is_on_the_line || is_before_stop) {
        return Some(comment);
    }
    let message = "this rule has only a comment, so it is read as the empty word";
    let warning = input.warning(rule.span.clone(), message);
    warning.help("write the rule out, or remove it to make its name a token");
    None
}

/// Beside other alternatives a comment more often explains an empty one, so that reading stays.
fn warn_of_described_alternatives(rule: &RuleText, input: &mut Input) {
    let bar = Lexeme::Operator(Token::Or);
    for (index, &(_, lexeme, end)) in rule.body.iter().enumerate() {
        if lexeme == bar
            && rule.body.get(index + 1).is_none_or(|next| next.1 == bar)
            && let Some(comment) = describing_comment(end, input.text)
            && input.text[comment.clone()].to_lowercase().split_whitespace().any(|it| it == "any")
        {
            let message = "this alternative has only a comment, so it is read as the empty word";
            input.warning(comment, message).help("write it out");
        }
    }
}

/// The comment that comes next after `offset`, unless it speaks of the empty word.
fn describing_comment(offset: usize, text: &str) -> Option<Span> {
    let mut cursor = Cursor { text, offset };
    cursor.take_while(char::is_whitespace);
    let start = cursor.offset;
    let (_, closer) = [("/*", "*/"), ("(*", "*)")].into_iter().find(|ends| cursor.eat(ends.0))?;
    cursor.skip_past(closer);
    let comment = text[cursor.span_from(start)].to_lowercase();
    let has_any = |wanted: &[&str]| {
        comment.split(|c| !is_name_character(c)).any(|word| wanted.contains(&word))
    };
    let is_blank = !comment.contains(char::is_alphanumeric);
    let says_empty = has_any(&["empty", "epsilon", "eps", "nothing", "lambda", "ε", "ϵ", "λ"])
        && !has_any(&["non", "not", "any", "but", "possibly"]);
    (!is_blank && !says_empty).then(|| cursor.span_from(start))
}
