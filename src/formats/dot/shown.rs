//! The text that Graphviz shows for a label.

use std::borrow::Cow;

use super::lexer::Id;
use crate::formats::cursor::Cursor;

/// No entity that Graphviz knows is longer. The writer escapes each `&` that has a `;` this near.
pub const LONGEST_ENTITY: usize = 16;

const ENTITIES: [(&str, char); 10] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("epsilon", 'ε'),
    ("lambda", 'λ'),
    ("Sigma", 'Σ'),
    ("rarr", '→'),
];

/// `node` is what `\N` stands for.
pub fn shown<'a>(label: &'a Id, node: &str) -> Cow<'a, str> {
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
            '\\' if label.is_html || cursor.rest().starts_with("lambda") => out.push('\\'),
            '\\' if cursor.eat_any(&["n", "l", "r"]) => out.push('\n'),
            '\\' if cursor.eat("N") => out.push_str(node),
            '\\' if cursor.eat("\\") => out.push('\\'),
            _ => out.push(character),
        }
    }
    Cow::Owned(out)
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
        None => ENTITIES.iter().find(|entity| entity.0 == name)?.1,
    };
    cursor.offset += length + 1;
    Some(character)
}
