//! JFLAP's `.jff` files: finite automata, context-free grammars and regular expressions.

mod automaton;
mod grammar;
mod xml;

use super::extended::Reader;
use super::input::{Input, Read};
use super::regex;
use crate::Result;
use crate::base::text::shortened;
use crate::ir::Language;

pub use automaton::write as write_automaton;
pub use grammar::write as write_grammar;

pub fn read(input: &mut Input) -> Result<Read> {
    let text = xml::prepare(input)?;
    let document = xml::parse(&text, input)?;
    let root = document.root_element();
    let Some(kind) = xml::child(root, "type").filter(|_| root.has_tag_name("structure")) else {
        let message = "this is no JFLAP file: expected <structure>, with a <type> in it";
        return Err(input.fail(Some(xml::tag_span(root)), message));
    };
    let what = match xml::text(kind).trim() {
        "fa" => return Ok(Language::Automaton(automaton::read(root, input)?).into()),
        "grammar" => return Ok(Language::Cfg(grammar::read(root, input)?).into()),
        "re" => return read_expression(root, input),
        "pda" => "a pushdown automaton".to_owned(),
        "turing" | "turingbb" => "a Turing machine".to_owned(),
        "mealy" => "a Mealy machine, which is a transducer".to_owned(),
        "moore" => "a Moore machine, which is a transducer".to_owned(),
        "lsystem" => "an L-system".to_owned(),
        other => format!("of the type `{}`", shortened(other)),
    };
    let message = format!(
        "this file is {what}; of JFLAP's files efsc reads finite automata, grammars and regular \
         expressions"
    );
    Err(input.fail(Some(kind.range()), message))
}

fn read_expression(root: roxmltree::Node, input: &mut Input) -> Result<Read> {
    let Some(element) = xml::child(root, "expression") else {
        return Err(input.fail(Some(xml::tag_span(root)), "this <structure> has no <expression>"));
    };
    let (span, text) = (element.range(), xml::text(element));
    // An entity shifts the offsets, so then every error points at the element instead.
    let offset = element
        .first_child()
        .map(|child| child.range())
        .filter(|raw| input.text[raw.clone()] == text);
    let characters = text.char_indices().map(|(at, character)| match &offset {
        Some(raw) => (raw.start + at, character, raw.start + at + character.len_utf8()),
        None => (span.start, character, span.start + 1),
    });
    let mut reader = Reader::default();
    let body = regex::textbook_expression(characters, &mut reader, input);
    regex::grammar_of(body, span, reader, input)
}
