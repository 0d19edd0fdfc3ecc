//! The files of JFLAP 8, in which each part is a `<structure>` with a `type`.

mod automaton;
mod grammar;
mod pushdown;
mod symbols;

use roxmltree::Node;

use super::xml;
use crate::Result;
use crate::formats::input::Input;
use crate::ir::Language;

/// These hold a machine together with the way that it is drawn.
const DRAWINGS: [&str; 3] = ["editor_panel", "transition_graph", "block_tm_graph"];

pub fn read(mut structure: Node, input: &mut Input) -> Result<Language> {
    loop {
        match structure.attribute("type").unwrap_or_default() {
            "fsa" => return Ok(Language::Automaton(automaton::read(structure, input)?)),
            "pda" => return Ok(Language::Pda(pushdown::read(structure, input)?)),
            "grammar" => return grammar::read(structure, input),
            drawing if DRAWINGS.contains(&drawing) => {
                let Some(inner) = xml::child(structure, "structure") else {
                    let message = "this drawing has no automaton in it";
                    return Err(input.fail(Some(xml::tag_span(structure)), message));
                };
                structure = inner;
            }
            other => {
                let read = "JFLAP 8's files efsc reads finite and pushdown automata, and grammars";
                return Err(super::refuse(other, read, xml::tag_span(structure), input));
            }
        }
    }
}

/// The elements named `tag` in the part of this `kind`, which JFLAP writes even if it is empty.
fn members<'a, 'i>(
    structure: Node<'a, 'i>,
    kind: &str,
    tag: &'static str,
    input: &mut Input,
) -> Vec<Node<'a, 'i>> {
    let is_wanted = |part: &Node| part.attribute("type") == Some(kind);
    let mut parts = xml::children(structure, "structure").filter(is_wanted);
    let Some(part) = parts.next() else {
        input.error(xml::tag_span(structure), format!("this <structure> has no `{kind}`"));
        return Vec::new();
    };
    if let Some(second) = parts.next() {
        input.error(xml::tag_span(second), format!("this is a second `{kind}`"));
    }
    xml::children(part, tag).collect()
}
