//! From the rules of an EBNF file to a grammar.

use super::lexer::{self, Lexeme};
use super::names::KnownNames;
use super::rules::{RuleText, rules};
use super::spacing::Spacing;
use super::write::TOKENS_COMMENT;
use crate::Result;
use crate::base::text::shortened;
use crate::formats::bnf;
use crate::formats::comments::after_comments;
use crate::formats::cursor::Spanned;
use crate::formats::extended::{Reader, Terminals, Token, class};
use crate::formats::informal::spells_empty_word;
use crate::formats::input::{Input, Read};
use crate::formats::word::Split;

pub fn read(input: &mut Input) -> Result<Read> {
    if bnf::starts_rule(after_comments(input.text)) {
        return bnf::read_as_ebnf(input);
    }
    let lexed = lexer::lex(input.text);
    if let Some(span) = lexed.sign_of_options.clone() {
        let note = input.note(span, "`{ }` is read as a repetition and `[ ]` as an option");
        note.help("a set of characters that is not plain ranges needs #xN in this file");
    }
    let rules = rules(&lexed, input);
    let names = KnownNames {
        defined: rules.iter().filter_map(|rule| rule.name.as_deref()).collect(),
        is_iso: lexed.is_iso,
        has_commas: lexed.lexemes.iter().any(|lexeme| lexeme.1 == Lexeme::Operator(Token::Comma)),
    };
    let mut reader = Reader::default();
    let rights: Vec<_> =
        rules.iter().map(|rule| tokens(rule, &names, &mut reader, input)).collect();
    let has_undefined = reader
        .tree
        .names
        .iter()
        .any(|name| !names.defined.contains(name) && !name.starts_with(['?', '<', '[']));
    let says_tokens =
        input.text.lines().any(|line| line.split_whitespace().eq(TOKENS_COMMENT.split(' ')));
    let has_tokens =
        input.options.split.map_or(has_undefined || says_tokens, |split| split == Split::Tokens);
    let has_terminals = rules.iter().any(|rule| rule.is_terminal);
    let spacing =
        (has_terminals && !has_tokens).then(|| Spacing::new(&rules, &rights, &mut reader, input));
    for (rule, mut tokens) in rules.iter().zip(rights) {
        let Some(name) = &rule.name else { continue };
        if let Some(spacing) = spacing.as_ref().filter(|_| !rule.is_terminal) {
            tokens = spacing.insert(tokens, &mut reader, input);
        }
        warn_of_prose(rule, input);
        let body = reader.right_side(tokens, input);
        reader.define(name, rule.span.clone(), body);
    }
    let start = spacing.and_then(|spacing| spacing.allow_before_start(&rules, &mut reader, input));
    let terminals = if says_tokens { Terminals::Tokens } else { reader.terminals_by_names(input) };
    Ok(Read { start, ..reader.finish(terminals, "name ::= \"text\"", input)? })
}

/// Warns of a rule that is only a comment, as specifications write where EBNF cannot say a thing.
fn warn_of_prose(rule: &RuleText, input: &mut Input) {
    let rest = input.text[rule.span.end..].trim_start();
    if !rule.body.is_empty() || !(rest.starts_with("/*") || rest.starts_with("(*")) {
        return;
    }
    let comment = shortened(rest).to_lowercase();
    if !["empty", "epsilon", "nothing", "ε"].iter().any(|word| comment.contains(word)) {
        let message = "this rule has only a comment, so it is read as the empty word";
        input
            .warning(rule.span.clone(), message)
            .help("write the rule out, or remove it to make its name a token");
    }
}

/// The tokens of a rule's right side, or none if it has an error.
fn tokens(
    rule: &RuleText,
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
            Lexeme::Quoted(text) => Token::Leaf(reader.string(text, start..end, input)),
            Lexeme::CodePoint(digits) => Token::Leaf(reader.code_point(digits, start..end, input)),
            Lexeme::Set(inside) => {
                Token::Leaf(class::read(inside, start..end, &mut reader.tree, input))
            }
            Lexeme::Special => Token::Leaf(reader.prose(start..end, input)),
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
        let ends_term =
            |next: &Spanned<Token>| matches!(next.1, Token::Or | Token::Comma | Token::Close(_));
        completed.push((start, token, end));
        if token == Token::Except && follows_braces && tokens.get(index + 1).is_none_or(ends_term) {
            completed.push((end, Token::Leaf(reader.tree.empty_word()), end));
        }
    }
    completed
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
