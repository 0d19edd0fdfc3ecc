//! The little XML that JFLAP's files need.

use std::fmt::Write;

use roxmltree::{Document, Node};

use crate::base::diagnostic::Span;
use crate::base::text::push_code_point;
use crate::formats::cursor::{Cursor, offset_of};
use crate::formats::decode::push_blanks;
use crate::formats::input::Input;
use crate::formats::lookalikes::lookalike_help;
use crate::formats::quoting::needs_escape;
use crate::{Error, Result};

/// JFLAP's own files go four deep. The parser recurses on the depth, so it has to be bounded.
const DEEPEST_ELEMENT: usize = 100;
/// What opens and closes the markup that holds no elements.
const VERBATIM: [(&str, &str); 4] =
    [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", ">")];

/// The file as the parser can take it, with every offset kept: plain spaces in and between its
/// tags, and no declaration, which even a blank line before it would make an error.
pub fn prepare(input: &mut Input) -> Result<String> {
    if input.text.trim().is_empty() {
        return Err(input.fail(None, "the file is empty"));
    }
    let (mut cursor, mut out) = (Cursor::new(input.text), String::with_capacity(input.text.len()));
    let mut depth = 0usize;
    loop {
        let text = cursor.take_while(|character| character != '<');
        let is_layout = text.trim().is_empty() && (depth == 0 || text.contains('\n'));
        if is_layout {
            push_blanks(&mut out, text)
        } else {
            out.push_str(text)
        }
        let start = cursor.offset;
        if cursor.peek().is_none() {
            return Ok(out);
        } else if depth == 0 && cursor.eat("<?xml") && cursor.skip_past("?>") {
            push_blanks(&mut out, &input.text[cursor.span_from(start)]);
        } else if let Some((_, end)) = VERBATIM.iter().find(|ends| cursor.eat(ends.0)) {
            cursor.skip_past(end);
            out.push_str(&input.text[cursor.span_from(start)]);
        } else if input.text[start..].starts_with("</") {
            push_tag(&mut out, &mut cursor);
            depth = depth.saturating_sub(1);
        } else {
            push_tag(&mut out, &mut cursor);
            depth += usize::from(!out.ends_with("/>"));
        }
        if depth > DEEPEST_ELEMENT {
            let message = format!(
                "elements are nested more than {DEEPEST_ELEMENT} deep, the most that efsc reads"
            );
            return Err(input.fail(Some(cursor.span_from(start)), message));
        }
    }
}

fn push_tag(out: &mut String, cursor: &mut Cursor) {
    let mut quote = None;
    while let Some(character) = cursor.bump() {
        match (quote, character) {
            (None, '>') => return out.push('>'),
            (None, '"' | '\'') => quote = Some(character),
            _ => quote = quote.filter(|&open| open != character),
        }
        if quote.is_none() && character.is_whitespace() {
            push_blanks(out, character.encode_utf8(&mut [0; 4]));
        } else {
            out.push(character);
        }
    }
}

/// A document type is refused, and with it every entity of the file's own.
pub fn parse<'a>(text: &'a str, input: &mut Input) -> Result<Document<'a>> {
    Document::parse(text).map_err(|error| {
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
                    offset_of(text, error.pos().row as usize, error.pos().col as usize),
                    format!("this is not well-formed XML: {reason}"),
                )
            }
        };
        let offset = input.text.floor_char_boundary(offset);
        let help = input.text[offset..].chars().next().and_then(lookalike_help);
        let message = help.map_or(message.clone(), |help| format!("{message}; {help}"));
        input.fail(Some(offset..offset + 1), message)
    })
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
