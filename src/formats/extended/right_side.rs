//! From the tokens of one right side to its expression.

use super::parser::ChoiceParser;
use super::tree::{Count, NodeId, Tree};
use crate::formats::cursor::Spanned;
use crate::formats::errors::{DEEPEST_NESTING, nested_too_deeply};
use crate::formats::input::Input;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// A name or a terminal.
    Leaf(NodeId),
    /// A repetition that stands before its item.
    Before(Count),
    /// The same, with a separator between the items.
    List(Count, NodeId),
    /// A repetition that stands after its item.
    After(Count),
    Or,
    Comma,
    Except,
    Ellipsis,
    Open(char),
    Close(char),
}

impl Token {
    pub fn bracket(character: char) -> Option<Token> {
        match character {
            '(' | '[' | '{' => Some(Token::Open(character)),
            ')' | ']' | '}' => Some(Token::Close(character)),
            _ => None,
        }
    }

    /// `?`, `*` or `+`.
    pub fn postfix(character: char) -> Option<Token> {
        match character {
            '?' => Some(Token::After(Count::OPTIONAL)),
            '*' => Some(Token::After(Count::STAR)),
            '+' => Some(Token::After(Count::PLUS)),
            _ => None,
        }
    }

    pub fn ends_term(self) -> bool {
        matches!(self, Token::Or | Token::Comma | Token::Close(_))
    }

    pub fn ends_item(self) -> bool {
        matches!(self, Token::Leaf(_) | Token::Close(_) | Token::After(_))
    }
}

/// The expression, or the empty word after an error.
pub fn parse(mut tokens: Vec<Spanned<Token>>, tree: &mut Tree, input: &mut Input) -> NodeId {
    if !brackets_match(&tokens, input) {
        return tree.empty_word();
    }
    settle_double_repetitions(&mut tokens, input);
    let Some(tokens) = with_ranges(tokens, tree, input) else { return tree.empty_word() };
    ChoiceParser::new().parse(tree, tokens).unwrap_or_else(|error| {
        let span = match error {
            lalrpop_util::ParseError::UnrecognizedToken { token: (start, _, end), .. } => {
                start..end
            }
            lalrpop_util::ParseError::UnrecognizedEof { location, .. } => {
                let next = input.text[location..].chars().next();
                location..location + next.map_or(0, char::len_utf8)
            }
            _ => 0..0,
        };
        // With the brackets matched, nothing but an item can be missing. A list of the parser's
        // terminals would offer the brackets of the other notations.
        input.unexpected(span, "a name, a terminal or a group");
        tree.empty_word()
    })
}

fn brackets_match(tokens: &[Spanned<Token>], input: &mut Input) -> bool {
    let mut open = Vec::new();
    for &(start, token, end) in tokens {
        match token {
            Token::Open(_) if open.len() == DEEPEST_NESTING => {
                input.error(start..end, nested_too_deeply());
                return false;
            }
            Token::Open(bracket) => open.push((start..end, bracket)),
            Token::Close(bracket) => {
                let wanted = open.pop().map(|(_, opener)| closer(opener));
                if wanted != Some(bracket) {
                    match wanted {
                        Some(wanted) => input.unexpected(start..end, &format!("`{wanted}`")),
                        None if input.has_error_on_line(start) => {}
                        None => {
                            _ = input.error(start..end, format!("this `{bracket}` closes nothing"))
                        }
                    }
                    return false;
                }
            }
            _ => {}
        }
    }
    let Some((span, bracket)) = open.pop() else { return true };
    if !input.has_error_on_line(span.start) {
        let error = input.error(span, format!("this `{bracket}` is never closed"));
        error.help(format!("the rule ends without its `{}`", closer(bracket)));
    }
    false
}

/// Where `{a}+` is written, braces only group: it is one or more, not one or more of `{a}`.
fn settle_double_repetitions(tokens: &mut [Spanned<Token>], input: &mut Input) {
    let mut braces = Vec::new();
    for index in 0..tokens.len() {
        let (start, token, _) = tokens[index];
        let repetition = tokens.get(index + 1).and_then(|&(_, next, end)| match next {
            Token::After(count) => Some((count, start..end)),
            _ => None,
        });
        match (token, repetition) {
            (Token::Open('{'), _) => braces.push(index),
            (Token::Close('}'), repetition) => {
                if let (Some(open), Some(_)) = (braces.pop(), repetition) {
                    (tokens[open].1, tokens[index].1) = (Token::Open('('), Token::Close(')'));
                }
            }
            (Token::Close(']'), Some((Count::PLUS, span)))
                if !input.text[span.clone()].ends_with(['.', '…']) =>
            {
                let warning = input.warning(span, "this repeats an option, so it may be empty");
                warning.help("write `( … )+` for one or more");
            }
            (Token::After(_), Some((_, span))) => {
                let message = "the second sign is read as a repetition of the first";
                input.warning(span, message).help("add round brackets if that is meant");
            }
            _ => {}
        }
    }
}

/// ISO lets a term be empty, as in `'a', ;`. Its comma then separates nothing.
pub fn without_empty_terms(tokens: Vec<Spanned<Token>>) -> Vec<Spanned<Token>> {
    let mut kept: Vec<Spanned<Token>> = Vec::with_capacity(tokens.len());
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_first = kept.last().is_none_or(|it| matches!(it.1, Token::Or | Token::Open(_)));
        let is_last = tokens.peek().is_none_or(|next| next.1.ends_term());
        kept.extend((token.1 != Token::Comma || !(is_first || is_last)).then_some(token));
    }
    kept
}

fn closer(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// Makes one range of `"a" .. "z"` and of `"a" | ... | "z"`.
pub fn with_ranges(
    tokens: Vec<Spanned<Token>>,
    tree: &mut Tree,
    input: &mut Input,
) -> Option<Vec<Spanned<Token>>> {
    let mut folded: Vec<Spanned<Token>> = Vec::with_capacity(tokens.len());
    let mut tokens = tokens.into_iter().peekable();
    while let Some((start, token, end)) = tokens.next() {
        if token != Token::Ellipsis {
            folded.push((start, token, end));
            continue;
        }
        folded.pop_if(|before| before.1 == Token::Or);
        tokens.next_if(|after| after.1 == Token::Or);
        let character = |token: Option<Spanned<Token>>| match token? {
            (start, Token::Leaf(node), end) => Some((start, tree.as_char(node)?, end)),
            _ => None,
        };
        match (character(folded.pop()), character(tokens.next())) {
            (Some((start, first, _)), Some((_, last, end))) if first <= last => {
                folded.push((start, Token::Leaf(tree.range(first, last)), end));
            }
            _ => {
                let message = "a range goes from one character to a later one, as in \"a\"..\"z\"";
                input.error(start..end, message);
                return None;
            }
        }
    }
    Some(folded)
}
