//! The text that Graphviz shows for a label.

use std::borrow::Cow;

use super::lexer::Id;
use crate::formats::cursor::Cursor;

/// No entity that Graphviz knows is longer. The writer escapes each `&` that has a `;` this near.
pub const LONGEST_ENTITY: usize = 16;

const ENTITIES: [(&str, char); 8] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("Sigma", 'Σ'),
    ("rarr", '→'),
];

/// The small letters from α to ω, as entities name them.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho sigmaf sigma tau upsilon phi chi psi omega";

/// What a label belongs to. Its escapes can stand for the names here.
#[derive(Clone, Copy)]
pub enum Owner<'a> {
    Node(&'a str),
    Edge { tail: &'a str, head: &'a str },
}

/// Whether the label may show another text on another edge.
pub fn depends_on_edge(label: &Id) -> bool {
    label.text.contains('\\') && ["\\T", "\\H", "\\E"].iter().any(|it| label.text.contains(it))
}

pub fn shown<'a>(label: &'a Id, graph: &str, owner: Owner) -> Cow<'a, str> {
    if !label.text.contains(['\\', '&', '<']) {
        return Cow::Borrowed(&label.text);
    }
    let (mut cursor, mut out) = (Cursor::new(&label.text), String::new());
    while let Some(character) = cursor.bump() {
        match character {
            '&' => out.push(entity(&mut cursor).unwrap_or('&')),
            '<' if label.is_html && cursor.rest().contains('>') => {
                let tag = cursor.take_while(|next| next != '>').to_ascii_lowercase();
                cursor.bump();
                out.extend((tag.starts_with("br") || tag == "/td").then_some('\n'));
            }
            '\\' if label.is_html || is_for_another_tool(cursor.rest()) => out.push('\\'),
            '\\' => match (cursor.bump(), owner) {
                (Some('n' | 'l' | 'r'), _) => out.push('\n'),
                (Some('G'), _) => out.push_str(graph),
                (Some('N'), Owner::Node(name))
                | (Some('T'), Owner::Edge { tail: name, .. })
                | (Some('H'), Owner::Edge { head: name, .. }) => out.push_str(name),
                (Some('E'), Owner::Edge { tail, head }) => out.extend([tail, "->", head]),
                (itself, _) => out.extend(itself),
            },
            _ => out.push(character),
        }
    }
    Cow::Owned(out)
}

/// Whether a backslash before `rest` is LaTeX's `\lambda`, or Java's `\u0020` as dk.brics writes it.
fn is_for_another_tool(rest: &str) -> bool {
    let digits = rest.strip_prefix('u').and_then(|rest| rest.get(..4));
    rest.starts_with("lambda") || digits.is_some_and(|it| it.bytes().all(|b| b.is_ascii_hexdigit()))
}

/// Steps from inside `&lt;` or `&#949;` to past it.
fn entity(cursor: &mut Cursor) -> Option<char> {
    let length = cursor.rest().bytes().take(LONGEST_ENTITY - 1).position(|byte| byte == b';')?;
    let name = &cursor.rest()[..length];
    let character = match name.strip_prefix('#') {
        Some(number) => char::from_u32(match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => number.parse().ok()?,
        })?,
        None => ENTITIES.into_iter().chain(GREEK.split(' ').zip('α'..)).find(|it| it.0 == name)?.1,
    };
    cursor.offset += length + 1;
    Some(character)
}
