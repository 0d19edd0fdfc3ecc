//! From the lexemes of a BNF file to a grammar.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::dialects::Style;
use super::lexer::{self, Lexeme};
use super::right_side::{RightSides, tidy};
use super::style;
use super::{iso_sql, literal, warnings};
use crate::Result;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::base::text::{only_char, shortened};
use crate::formats::dialect::Escapes;
use crate::formats::extended::tree::{NodeId, Tree};
use crate::formats::extended::writing::says_tokens;
use crate::formats::extended::{Reader, Terminals, count_errors, escapes};
use crate::formats::informal;
use crate::formats::input::{Input, Read};

pub fn read(input: &mut Input) -> Result<Read> {
    settle_and_read(Style::Bare, input)
}

/// For RBNF, and EBNF with `<names>`: brackets always group, and commas may separate strings.
pub fn read_with_groups(input: &mut Input) -> Result<Read> {
    settle_and_read(Style::Grouped, input)
}

/// `unquoted` is the style that a file without quotes is expected to have.
fn settle_and_read(unquoted: Style, input: &mut Input) -> Result<Read> {
    let has_commas = unquoted == Style::Grouped;
    let errors = |style, input: &Input| {
        count_errors(input, |trial| read_as(style, Escapes::Off, has_commas, trial))
    };
    let style = input.dialect(|input| style::guess(unquoted, errors, input));
    // The standard starts with its character set, and no rule is above all the others.
    input.any_rule_may_start = style == Style::IsoSql;
    let read = |escapes, input: &mut Input| read_as(style, escapes, has_commas, input);
    let escapes = match style {
        Style::Quoted | Style::Literal => escapes::settle(input, read),
        Style::Bare | Style::Grouped | Style::IsoSql => Escapes::Off,
    };
    read(escapes, input)
}

fn read_as(style: Style, escapes: Escapes, has_commas: bool, input: &mut Input) -> Result<Read> {
    let lexemes = match style {
        Style::IsoSql => iso_sql::lexemes(input),
        Style::Literal => literal::lexemes(escapes, input),
        Style::Quoted | Style::Bare | Style::Grouped => lexer::lexemes(style, escapes, input),
    };
    let mut rules = lexemes.chunk_by(|_, next| !matches!(next.1, Lexeme::Head(_))).collect_vec();
    let all_end_in = |stop| {
        rules.iter().all(|rule| rule.last().is_some_and(|last| last.1 == Lexeme::Bare(stop)))
    };
    if all_end_in(";") || (style == Style::Quoted && all_end_in(".")) {
        rules.iter_mut().for_each(|rule| *rule = &rule[..rule.len().max(2) - 1]);
    }
    let reader = Reader::default();
    let mut file = RightSides { reader, style, escapes, has_commas, bare: Vec::new(), group: None };
    for rule in rules {
        let (start, Lexeme::Head(name), _) = rule[0] else {
            input.unexpected(rule[0].0..rule[0].2, "a rule, such as `<name> ::= …`");
            continue;
        };
        // A name that is only described in words is left without a rule, which makes it a token.
        if rule.len() > 1 && rule[1..].iter().all(|it| it.1 == Lexeme::Description) {
            continue;
        }
        let span = start..rule[rule.len() - 1].2;
        warnings::report_strays(rule, input);
        if style == Style::Bare && input.options.chosen::<Style>().is_none() {
            informal::warn_of_group(span.clone(), input);
        }
        let tokens = file.tokens(rule, input);
        let body = file.reader.right_side(tokens, input);
        file.reader.define(&tidy(name), span, body);
    }
    file.reader.define_missing(empty_by_name);
    warnings::warn_of_punctuation(&file, input);
    let terminals = if says_tokens(input.text) {
        Terminals::Tokens
    } else {
        match file.reader.terminals_by_names(input) {
            Terminals::Characters => terminals_by_words(&file.bare, input),
            Terminals::Tokens => Terminals::Tokens,
        }
    };
    file.reader.finish(terminals, "<name> ::= \"text\"", input)
}

fn empty_by_name(name: &str, tree: &mut Tree) -> Option<NodeId> {
    let is_empty = ["empty", "epsilon", "ε"].iter().any(|word| name.eq_ignore_ascii_case(word));
    is_empty.then(|| tree.empty_word())
}

/// A bare word is a token, unless each of its letters is a terminal by itself too.
fn terminals_by_words(bare: &[(&str, Span)], input: &mut Input) -> Terminals {
    let letters: FxHashSet<char> = bare.iter().filter_map(|bare| only_char(bare.0)).collect();
    let mut words = (bare.iter())
        .filter(|(text, _)| text.starts_with(char::is_alphabetic) && only_char(text).is_none());
    let Some(first) = words.clone().next().filter(|_| input.options.split.is_none()) else {
        return Terminals::Characters;
    };
    let keyword = words.find(|(word, _)| !word.chars().all(|letter| letters.contains(&letter)));
    let ((word, span), terminals, reading, setting) = match keyword {
        Some(keyword) => (keyword, Terminals::Tokens, "one token", Setting::Chars),
        None => (first, Terminals::Characters, "its characters", Setting::Tokens),
    };
    let option = input.context.name_of(setting);
    let message = format!("`{}` is read as {reading}, and so is each terminal", shortened(word));
    input.note(span.clone(), message).help(format!("{option} gives the other reading"));
    terminals
}
