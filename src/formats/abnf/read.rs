//! From an ABNF file to a grammar.

use rustc_hash::FxHashMap;

use super::core_rules;
use super::layout::{self, RuleText};
use super::lexer::Lexer;
use crate::Result;
use crate::formats::cursor::Spanned;
use crate::formats::extended::tree::NodeId;
use crate::formats::extended::{Terminals, Token};
use crate::formats::input::{Input, Read};

pub fn read(input: &mut Input) -> Result<Read> {
    let rules = layout::rules(input);
    let mut lexer = Lexer::new(input, &rules);
    let names: Vec<&str> = rules.iter().map(|rule| lexer.spelling(rule.name)).collect();
    let mut bodies: FxHashMap<&str, NodeId> = FxHashMap::default();
    for (rule, &name) in rules.iter().zip(&names) {
        let tokens = lexer.tokens(rule).filter(|tokens| has_no_gap(rule, tokens, lexer.input));
        let body = lexer.reader.right_side(tokens.unwrap_or_default(), lexer.input);
        // An RFC's appendix repeats the rules of its text, and that does no harm.
        if !rule.adds_alternatives && *bodies.entry(name).or_insert(body) != body {
            let message = format!("`{}` is defined a second time", rule.name);
            let error = lexer.input.error(rule.name_span.clone(), message);
            error.help("`=/` adds alternatives, and names ignore case");
        }
        let end = rule.lines.last().map_or(rule.body_start, |line| line.span.end);
        lexer.reader.define(name, rule.name_span.start..end, body);
    }
    for (rule, &name) in rules.iter().zip(&names) {
        if bodies.insert(name, NodeId::default()).is_some() {
            continue;
        }
        if let Some(body) = core_rules::body(name, &mut lexer.reader.tree) {
            lexer.reader.define(name, rule.name_span.clone(), body);
        } else {
            let message = format!("`{name}` has no `=` rule, so it has only what `=/` adds");
            lexer.input.warning(rule.name_span.clone(), message);
        }
    }
    let start = lexer.input.options.start.as_deref().map(|start| lexer.spelling(start));
    let mut reader = lexer.reader;
    if let Some(start) = start.filter(|start| core_rules::body(start, &mut reader.tree).is_some()) {
        reader.name(start, 0..0);
    }
    reader.define_missing(core_rules::body);
    let read = reader.finish(Terminals::Characters, "name = \"text\"", input)?;
    Ok(Read { start: start.map(str::to_owned), ..read })
}

/// ABNF has no empty alternative, so an empty one is a mistake.
fn has_no_gap(rule: &RuleText, tokens: &[Spanned<Token>], input: &mut Input) -> bool {
    let definer = (rule.body_start - 1, Token::Or, rule.body_start);
    let next = tokens.iter().map(|next| next.1).chain([Token::Or]);
    let gap = std::iter::once(&definer).chain(tokens).zip(next).find(|(before, next)| {
        matches!(before.1, Token::Or | Token::Open(_))
            && matches!(next, Token::Or | Token::Close(_))
    });
    if let Some((&(start, _, end), _)) = gap {
        let error = input.error(start..end, "expected a name, a string or a group after this");
        error.help("the empty word is \"\"");
    }
    gap.is_none()
}
