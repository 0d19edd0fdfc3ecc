//! JFLAP's files: finite and pushdown automata, grammars and regular expressions.

mod automaton;
mod expression;
mod grammar;
mod habits;
mod pushdown;
mod states;
mod version8;
mod write_automaton;
mod write_pushdown;
mod xml;

use super::input::{Input, Read};
use crate::base::diagnostic::Span;
use crate::base::text::shortened;
use crate::ir::Language;
use crate::{Error, Result};

pub use grammar::{write as write_grammar, write_unrestricted};
pub use write_automaton::write as write_automaton;
pub use write_pushdown::write as write_pushdown;

pub fn read(input: &mut Input) -> Result<Read> {
    let text = xml::prepare(input)?;
    let document = xml::parse(&text, input)?;
    let root = document.root_element();
    let kind = xml::child(root, "type");
    if root.has_tag_name("structure") && root.has_attribute("type") && kind.is_none() {
        return Ok(version8::read(root, input)?.into());
    }
    let Some(kind) = kind.filter(|_| root.has_tag_name("structure")) else {
        let message = "this is no JFLAP file: expected <structure>, with a <type> in it";
        return Err(input.fail(Some(xml::tag_span(root)), message));
    };
    match xml::text(kind).trim() {
        "fa" => Ok(Language::Automaton(automaton::read(root, input)?).into()),
        "pda" => Ok(Language::Pda(pushdown::read(root, input)?).into()),
        "grammar" => Ok(grammar::read(root, input)?.into()),
        "re" => expression::read(root, input),
        other => {
            let read = "JFLAP's files efsc reads finite and pushdown automata, grammars and regular expressions";
            Err(refuse(other, read, kind.range(), input))
        }
    }
}

/// The error for a structure of a `kind` that is not among those that are `read`.
fn refuse(kind: &str, read: &str, span: Span, input: &mut Input) -> Error {
    let what = match kind {
        "turing" | "turingbb" | "block_tm" => "a Turing machine",
        "mealy" | "mealy_machine" => "a Mealy machine, which is a transducer",
        "moore" | "moore_machine" => "a Moore machine, which is a transducer",
        "lsystem" => "an L-system",
        "regex" => "a regular expression",
        other => &format!("of the type `{}`", shortened(other)),
    };
    input.fail(Some(span), format!("this file is {what}; of {read}"))
}
