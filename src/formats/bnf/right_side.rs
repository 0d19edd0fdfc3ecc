//! From the lexemes of a BNF rule to the tokens of its right side.

use itertools::Itertools;

use super::dialects::Style;
use super::lexer::{self, Lexeme};
use crate::base::diagnostic::Span;
use crate::base::text::only_char;
use crate::formats::cursor::Spanned;
use crate::formats::dialect::Escapes;
use crate::formats::extended::tree::{Count, NodeId};
use crate::formats::extended::{Reader, Token, class, escapes, without_empty_terms};
use crate::formats::informal;
use crate::formats::input::Input;

pub struct RightSides<'a> {
    pub reader: Reader,
    pub style: Style,
    pub escapes: Escapes,
    /// Commas may separate quoted terminals, as in EBNF.
    pub has_commas: bool,
    /// The terminals that had no quotes.
    pub bare: Vec<(&'a str, Span)>,
    /// The first bracket that was read as an operator.
    pub group: Option<Span>,
}

impl<'a> RightSides<'a> {
    /// The right side of `rule`, which starts with its head.
    pub fn tokens(
        &mut self,
        rule: &[Spanned<Lexeme<'a>>],
        input: &mut Input,
    ) -> Vec<Spanned<Token>> {
        let mut tokens: Vec<Spanned<Token>> = Vec::with_capacity(rule.len());
        for (index, &(start, lexeme, end)) in rule.iter().enumerate().skip(1) {
            let (_, previous, previous_end) = rule[index - 1];
            if tokens.last().is_some_and(|last| start < last.2) {
                continue;
            }
            if self.style == Style::Quoted
                && let Some(inside) = class::plain_ranges(&input.text[start..])
            {
                let span = start..start + inside.len() + 2;
                let class =
                    class::read(inside, span.clone(), self.escapes, &mut self.reader.tree, input);
                tokens.push((start, Token::Leaf(class), span.end));
                continue;
            }
            if matches!(previous, Lexeme::Head(_) | Lexeme::Bar)
                && self.style != Style::Literal
                && let Some(range) = self.bare_range(&rule[index..], input)
            {
                tokens.push(range);
                continue;
            }
            let is_between_strings = matches!(
                (previous, rule.get(index + 1)),
                (Lexeme::Quoted(first), Some((_, Lexeme::Quoted(last), _)))
                    if only_char(first).zip(only_char(last)).is_some_and(|(a, b)| a < b)
            );
            let token = match lexeme {
                Lexeme::Bare("-") if is_between_strings => Token::Except,
                Lexeme::Head(name) | Lexeme::Name(name) => {
                    Token::Leaf(self.reader.name(&tidy(name), start..end))
                }
                Lexeme::Quoted(text) => Token::Leaf(self.quoted(text, start..end, input)),
                Lexeme::Bare(text) => self.bare(text, start..end, previous_end == start, input),
                Lexeme::Sign(text) => Token::Leaf(self.sign(text, start..end, input)),
                Lexeme::Bar => {
                    informal::warn_of_double_bar(start..end, input);
                    Token::Or
                }
                Lexeme::Ellipsis => Token::Ellipsis,
                Lexeme::Repeats => {
                    if matches!(previous, Lexeme::Bare(",")) {
                        let warning = input.warning(start..end, "this repeats only the comma");
                        warning.help("write a list as `<item> [ { , <item> }... ]`");
                    }
                    Token::After(Count::PLUS)
                }
                Lexeme::Description => continue,
            };
            tokens.push((start, token, end));
        }
        self.reader.read_dashes_as_ranges(&mut tokens, input);
        if self.style == Style::IsoSql {
            with_braces_as_groups(tokens)
        } else {
            without_empty_terms(tokens)
        }
    }

    /// The first alternative of `rest`, if it is just `a..z`, `0-9` or `[0-9]`.
    fn bare_range(
        &mut self,
        rest: &[Spanned<Lexeme>],
        input: &mut Input,
    ) -> Option<Spanned<Token>> {
        let last = rest.iter().take_while(|next| next.1 != Lexeme::Bar).last()?;
        let span = rest[0].0..last.2;
        let text = &input.text[span.clone()];
        let (first, last) = informal::range(text)?;
        input.note(span.clone(), format!("`{text}` is read as a range"));
        Some((span.start, Token::Leaf(self.reader.tree.range(first, last)), span.end))
    }

    fn quoted(&mut self, text: &str, span: Span, input: &mut Input) -> NodeId {
        if text.starts_with(' ') && lexer::has_name(text) {
            input.warning(span.clone(), "this is one string, so the name in it is plain text");
        }
        self.reader.string(text, span, self.escapes, input)
    }

    fn sign(&mut self, text: &str, span: Span, input: &mut Input) -> NodeId {
        match self.escapes {
            Escapes::On => self.reader.tree.text(&escapes::unescaped(text, span, input)),
            Escapes::Off => self.reader.tree.text(text),
        }
    }

    fn bare(&mut self, text: &'a str, span: Span, is_attached: bool, input: &mut Input) -> Token {
        let repeats = input.text[..span.start].ends_with(['>', ')', ']', '}'])
            && !input.text[span.end..].starts_with(|next: char| !next.is_whitespace());
        let character = only_char(text).and_then(|only| match (self.style, only) {
            (Style::Quoted, _) | (Style::IsoSql, '[' | ']' | '{' | '}') => Some(only),
            (Style::Grouped, _) if repeats || Token::bracket(only).is_some() => Some(only),
            _ => None,
        });
        if self.has_commas && self.style == Style::Quoted && text == "," {
            return Token::Comma;
        }
        if let Some(bracket) = character.and_then(Token::bracket) {
            self.group.get_or_insert(span);
            return bracket;
        }
        if let Some(postfix) = character.and_then(Token::postfix) {
            if !is_attached {
                let error =
                    input.error(span, format!("this `{text}` could be a terminal or a repetition"));
                error.help("quote it, or write it right after what it repeats");
            }
            return postfix;
        }
        if let Some(digits) = text.strip_prefix("#x") {
            return Token::Leaf(self.reader.code_point(digits, span, input));
        }
        if informal::spells_empty_word(text) {
            return Token::Leaf(self.reader.tree.empty_word());
        }
        if text.contains("::=") {
            input.error(span.clone(), "expected a name in angle brackets before `::=`");
        } else if informal::resembles_empty_word(text) {
            let warning =
                input.warning(span.clone(), format!("`{text}` is not read as the empty word"));
            warning.help("write `ε` for that");
        } else if lexer::starts_comment(&input.text[span.start..]) {
            let warning =
                input.warning(span.clone(), "this is read as terminals, not as a comment");
            warning.help("where nothing is quoted, a comment needs a line of its own");
        }
        informal::warn_of_false_bar(span.clone(), input);
        self.bare.push((text, span));
        Token::Leaf(self.reader.tree.text(text))
    }
}

/// Braces that are followed by a count only group, so each gets the count of one.
fn with_braces_as_groups(tokens: Vec<Spanned<Token>>) -> Vec<Spanned<Token>> {
    let mut counted = Vec::with_capacity(tokens.len());
    let mut tokens = tokens.into_iter().peekable();
    while let Some((start, token, end)) = tokens.next() {
        counted.push((start, token, end));
        if token == Token::Close('}')
            && tokens.peek().is_none_or(|it| !matches!(it.1, Token::After(_)))
        {
            counted.push((end, Token::After(Count::exactly(1)), end));
        }
    }
    counted
}

pub fn tidy(name: &str) -> String {
    name.split_whitespace().join(" ")
}
