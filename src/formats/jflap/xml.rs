//! The little XML that JFLAP's files need.

use std::fmt::Write;

use roxmltree::{Document, Node};

use crate::formats::diagnostic::Span;
use crate::formats::input::Input;
use crate::formats::quoting::{needs_escape, push_code_point};
use crate::formats::syntax::lookalike_help;
use crate::{Error, Result};

/// A document type is refused, and with it every entity of the file's own.
pub fn parse<'a>(input: &mut Input<'a>) -> Result<Document<'a>> {
    if input.text.trim().is_empty() {
        return Err(input.fail(None, "the file is empty"));
    }
    Document::parse(input.text).map_err(|error| {
        let (offset, message) = match error {
            roxmltree::Error::DtdDetected => (
                input.text.find("<!DOCTYPE").unwrap_or(0),
                "efsc does not read document types or their entities, and JFLAP writes none"
                    .to_owned(),
            ),
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                (input.text.trim_end().len(), "the file ends before its XML does".to_owned())
            }
            _ => {
                let reason = error.to_string().replace(&format!(" at {}", error.pos()), "");
                (
                    offset_of(error.pos(), input.text),
                    format!("this is not well-formed XML: {reason}"),
                )
            }
        };
        let help = input.text[offset..].chars().next().and_then(lookalike_help);
        let message = help.map_or(message.clone(), |help| format!("{message}; {help}"));
        input.fail(Some(offset..offset + 1), message)
    })
}

fn offset_of(position: roxmltree::TextPos, text: &str) -> usize {
    let lines = text.split_inclusive('\n').take(position.row as usize - 1);
    let start: usize = lines.map(str::len).sum();
    let column = text[start..].char_indices().nth(position.col as usize - 1);
    column.map_or(text.len(), |(offset, _)| start + offset)
}

pub fn children<'a, 'i>(
    parent: Node<'a, 'i>,
    tag: &'static str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    parent.children().filter(move |child| child.has_tag_name(tag))
}

pub fn child<'a, 'i>(parent: Node<'a, 'i>, tag: &'static str) -> Option<Node<'a, 'i>> {
    children(parent, tag).next()
}

/// The one `tag` in `parent`. None after an error.
pub fn required<'a, 'i>(
    parent: Node<'a, 'i>,
    tag: &'static str,
    input: &mut Input,
) -> Option<Node<'a, 'i>> {
    let mut found = children(parent, tag);
    let (first, second) = (found.next(), found.next());
    let name = parent.tag_name().name();
    match (first, second) {
        (None, _) => input.error(tag_span(parent), format!("this <{name}> has no <{tag}>")),
        (_, Some(second)) => {
            input.error(tag_span(second), format!("this <{name}> has a second <{tag}>"))
        }
        _ => return first,
    };
    None
}

/// The `<name` that opens an element.
pub fn tag_span(element: Node) -> Span {
    element.range().start..element.range().start + 1 + element.tag_name().name().len()
}

/// An element's text, less the line breaks and indentation that an editor has put around it.
pub fn text(element: Node) -> String {
    let texts = element.children().filter(Node::is_text);
    let text: String = texts.filter_map(|child| child.text()).collect();
    let is_laid_out = element.document().input_text()[element.range()].contains('\n');
    if is_laid_out { text.trim().to_owned() } else { text }
}

pub fn is_allowed(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Refuses a symbol that XML cannot hold even as a reference.
pub fn check_symbol(character: char) -> Result<char> {
    if is_allowed(character) {
        return Ok(character);
    }
    let code = character as u32;
    Err(Error::refused(format!("JFLAP's files are XML, which cannot hold the symbol U+{code:04X}")))
}

pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '"' => out.push_str("&quot;"),
            _ if !is_allowed(character) => push_code_point(&mut out, character),
            _ if needs_escape(character) => _ = write!(out, "&#{};", character as u32),
            _ => out.push(character),
        }
    }
    out
}

pub fn document(kind: &str, content: &str) -> String {
    let declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>";
    format!("{declaration}\n<structure>\n\t<type>{kind}</type>\n{content}</structure>\n")
}
