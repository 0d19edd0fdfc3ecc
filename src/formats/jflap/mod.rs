//! JFLAP's `.jff` files: finite automata, context-free grammars and regular expressions.

mod automaton;
mod expression;
mod grammar;
mod xml;

use super::input::{Input, Read};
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
        "re" => return expression::read(root, input),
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
