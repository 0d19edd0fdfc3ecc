//! Formulas over names, which are those of states, symbols or bits.

use super::lines::Word;
use super::parser::{FormulaParser, ListParser};
use crate::formats::errors::{DEEPEST_NESTING, nested_too_deeply};
use crate::formats::input::Input;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name(u32),
    True,
    False,
    Not,
    And,
    Or,
    Open,
    Close,
}

/// A formula is a list of these, each of which takes its operands from a stack.
#[derive(Clone, Copy)]
pub enum Step {
    Name(u32),
    Not,
    /// The conjunction of so many operands.
    All(usize),
    /// Their disjunction.
    Any(usize),
}

#[derive(Clone, Copy)]
pub struct Syntax {
    /// Names side by side are alternatives.
    pub is_list: bool,
    /// `true` and `false` need no backslash, as in Mata's older files over bits.
    pub has_bare_constants: bool,
}

/// `number` numbers the names. After an error the formula is `\false`.
pub fn parse(
    words: &[Word],
    syntax: Syntax,
    mut number: impl FnMut(&str) -> u32,
    input: &mut Input,
) -> Vec<Step> {
    let (mut tokens, mut depth) = (Vec::with_capacity(words.len()), 0usize);
    for word in words {
        let token = match word.bare() {
            "\\true" => Token::True,
            "\\false" => Token::False,
            "true" if syntax.has_bare_constants => Token::True,
            "false" if syntax.has_bare_constants => Token::False,
            "!" => Token::Not,
            "&" => Token::And,
            "|" => Token::Or,
            "(" => Token::Open,
            ")" => Token::Close,
            _ => Token::Name(number(&word.text)),
        };
        depth = (depth + usize::from(token == Token::Open))
            .saturating_sub(usize::from(token == Token::Close));
        if depth > DEEPEST_NESTING {
            input.error(word.span.clone(), nested_too_deeply());
            return vec![Step::Any(0)];
        }
        tokens.push((word.span.start, token, word.span.end));
    }
    let mut steps = Vec::new();
    let parsed = match syntax.is_list {
        _ if words.is_empty() => return vec![Step::Any(0)],
        true => ListParser::new().parse(&mut steps, tokens),
        false => FormulaParser::new().parse(&mut steps, tokens),
    };
    if let Err(error) = parsed {
        input.report_syntax_error(error);
        return vec![Step::Any(0)];
    }
    steps
}
