//! From the rules of an EBNF file to a grammar.

use super::dialects::{Notation, Style};
use super::lexeme::Lexeme;
use super::names::KnownNames;
use super::rules::{RuleText, rules};
use super::spacing::{Gaps, Spacing};
use super::style;
use super::{prose, rex};
use crate::Result;
use crate::formats::bnf;
use crate::formats::comments::after_comments;
use crate::formats::cursor::Spanned;
use crate::formats::dialect::Escapes;
use crate::formats::extended::tree::Node;
use crate::formats::extended::writing::says_tokens;
use crate::formats::extended::{Reader, Terminals, Token, class, escapes, without_empty_terms};
use crate::formats::informal::spells_empty_word;
use crate::formats::input::{Input, Read};
use crate::formats::word::Split;

pub fn read(input: &mut Input) -> Result<Read> {
    if bnf::starts_rule(after_comments(input.text)) {
        return bnf::read_with_groups(input);
    }
    let escapes = escapes::settle(input, read_with);
    read_with(escapes, input)
}

fn read_with(escapes: Escapes, input: &mut Input) -> Result<Read> {
    let (style, lexemes) = style::settle(escapes, input);
    let mut rules = rules(&lexemes, style, input);
    if style.notation == Notation::Rex {
        rex::separate_names(&mut rules, input);
    }
    let names = KnownNames {
        defined: rules.iter().filter_map(|rule| rule.name.as_deref()).collect(),
        is_iso: style.is_iso(),
        has_commas: lexemes.iter().any(|lexeme| lexeme.1 == Lexeme::Operator(Token::Comma)),
    };
    let mut reader = Reader::default();
    let rights: Vec<_> =
        rules.iter().map(|rule| tokens(rule, style, &names, &mut reader, input)).collect();
    // A file that spells its tokens out is over characters, even if it forgets one.
    let spells_tokens = rules.iter().any(|rule| rule.is_terminal || rule.defines_space);
    let says_tokens = says_tokens(input.text);
    let has_tokens = input.options.split.map_or(says_tokens, |split| split == Split::Tokens);
    let guess = |input: &mut Input| Gaps::guess(style.notation, &rules, &rights, &reader, input);
    let is_spaced = spells_tokens && !has_tokens && input.dialect(guess) == Gaps::Spaced;
    let spacing = is_spaced.then(|| Spacing::new(&rules, &rights, &mut reader, input));
    for (rule, mut tokens) in rules.iter().zip(rights) {
        let Some(name) = &rule.name else { continue };
        if let Some(spacing) = spacing.as_ref().filter(|_| rule.is_phrase()) {
            tokens = spacing.insert(tokens, &mut reader, input);
        }
        let mut body = match prose::description(rule, input) {
            Some(span) => reader.prose_if_used(span, input),
            None => reader.right_side(tokens, input),
        };
        if rule.is_shortest {
            body = rex::shortest(body, &mut reader.tree);
        }
        reader.define(name, rule.span.clone(), body);
    }
    let start = spacing.and_then(|spacing| spacing.allow_before_start(&rules, &mut reader, input));
    let terminals = match (says_tokens, spells_tokens) {
        (true, _) => Terminals::Tokens,
        (_, true) => Terminals::Characters,
        _ => reader.terminals_by_names(input),
    };
    Ok(Read { start, ..reader.finish(terminals, "name ::= \"text\"", input)? })
}

/// The tokens of a rule's right side, or none if it has an error.
fn tokens(
    rule: &RuleText,
    style: Style,
    names: &KnownNames,
    reader: &mut Reader,
    input: &mut Input,
) -> Vec<Spanned<Token>> {
    let mut tokens = Vec::with_capacity(rule.body.len());
    let are_words = |a: &Spanned<Lexeme>, b: &Spanned<Lexeme>| {
        matches!((a.1, b.1), (Lexeme::Word(_), Lexeme::Word(_)))
    };
    for run in rule.body.chunk_by(are_words) {
        let (start, lexeme, end) = run[0];
        let token = match lexeme {
            Lexeme::Word(_) => {
                push_names(run, names, &mut tokens, reader, input);
                continue;
            }
            Lexeme::Quoted(text) => {
                Token::Leaf(reader.string(text, start..end, style.escapes, input))
            }
            Lexeme::CodePoint(digits) => Token::Leaf(reader.code_point(digits, start..end, input)),
            Lexeme::Set(inside) => {
                Token::Leaf(class::read(inside, start..end, style.escapes, &mut reader.tree, input))
            }
            Lexeme::Special => Token::Leaf(reader.prose(start..end, input)),
            Lexeme::Lexical(name) => Token::Leaf(reader.name(&rex::lexical_name(name), start..end)),
            Lexeme::AnyCharacter => Token::Leaf(rex::any_character(&mut reader.tree)),
            Lexeme::EndOfInput => Token::Leaf(reader.tree.add(Node::EndOfInput)),
            Lexeme::Operator(token) => token,
            _ => return Vec::new(),
        };
        tokens.push((start, token, end));
    }
    reader.read_dashes_as_ranges(&mut tokens, input);
    // ISO's `{item} -` leaves its exception, the empty word, unwritten.
    let mut completed: Vec<Spanned<Token>> = Vec::with_capacity(tokens.len());
    for (index, &(start, token, end)) in tokens.iter().enumerate() {
        let follows_braces = completed.last().is_some_and(|last| last.1 == Token::Close('}'));
        let ends_term = tokens.get(index + 1).is_none_or(|next| next.1.ends_term());
        completed.push((start, token, end));
        if token == Token::Except && follows_braces && ends_term {
            completed.push((end, Token::Leaf(reader.tree.empty_word()), end));
        }
    }
    if style.is_iso() { without_empty_terms(completed) } else { completed }
}

fn push_names(
    run: &[Spanned<Lexeme>],
    names: &KnownNames,
    tokens: &mut Vec<Spanned<Token>>,
    reader: &mut Reader,
    input: &mut Input,
) {
    let words: Vec<&str> = run.iter().map(|&(start, _, end)| &input.text[start..end]).collect();
    let mut next = 0;
    while next < words.len() {
        let length = names.length_of_first(&words[next..]);
        let (name, span) =
            (words[next..next + length].join(" "), run[next].0..run[next + length - 1].2);
        next += length;
        let node = if let Some((left, right)) = names.as_difference(&name) {
            input.note(
                span.clone(),
                format!("`{name}` has no rule, so it is read as `{left} - {right}`"),
            );
            let (left, right) = (reader.name(left, span.clone()), reader.name(right, span.clone()));
            reader.tree.difference(left, right)
        } else if spells_empty_word(&name) && !names.defined.contains(&*name) {
            reader.tree.empty_word()
        } else if matches!(&*name, "empty" | "epsilon") && !names.defined.contains(&*name) {
            let message = format!("`{name}` has no rule, so it is read as the empty word");
            input.note(span.clone(), message).help("quote it if it is a token");
            reader.tree.empty_word()
        } else {
            reader.name(&name, span.clone())
        };
        tokens.push((span.start, Token::Leaf(node), span.end));
    }
}
