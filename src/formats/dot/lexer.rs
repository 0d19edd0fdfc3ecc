//! The tokens of a DOT file.

use std::borrow::Cow;

use crate::base::diagnostic::Span;
use crate::formats::comments::skip_blanks;
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::errors::{DEEPEST_NESTING, nested_too_deeply};
use crate::formats::input::Input;
use crate::formats::lookalikes::{is_pasted_arrow, is_typographic, lookalike_help};
use crate::formats::quoting::read_quoted;

#[derive(Clone, Debug)]
pub enum Token<'a> {
    Id(Id<'a>),
    Strict,
    Digraph,
    Graph,
    Subgraph,
    Node,
    Edge,
    Arrow,
    Punctuation(char),
}

/// A name, a number, or what stands between quotes or angle brackets, with its backslashes.
#[derive(Clone, Debug)]
pub struct Id<'a> {
    pub text: Cow<'a, str>,
    pub is_html: bool,
    pub span: Span,
}

/// Ends at the first error.
pub struct Lexer<'a, 'i> {
    cursor: Cursor<'a>,
    input: &'i mut Input<'a>,
    depth: usize,
    graphs: usize,
}

impl<'a> Iterator for Lexer<'a, '_> {
    type Item = Spanned<Token<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Err(opening) = skip_blanks(&mut self.cursor, &["//", "#"]) {
            return self.fail(opening, "this comment is never closed");
        }
        let start = self.cursor.offset;
        Some((start, self.token(start)?, self.cursor.offset))
    }
}

/// Whether `text` starts with the header of a graph, and not with a rule for the name `graph`.
pub fn starts_graph(text: &str) -> bool {
    let Some((header, _)) = text.split_once('{') else { return false };
    let header = header.to_ascii_lowercase();
    let unquoted = header.split('"').next().unwrap_or_default();
    let mut words = unquoted.split_whitespace().skip_while(|&word| word == "strict");
    matches!(words.next(), Some("digraph" | "graph")) && !unquoted.contains(['=', ':', '>', '→'])
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || character == '_'
        || !(character.is_ascii() || character.is_whitespace() || is_typographic(character))
}

impl<'a, 'i> Lexer<'a, 'i> {
    pub fn new(input: &'i mut Input<'a>) -> Self {
        Self { cursor: Cursor::new(input.text), input, depth: 0, graphs: 0 }
    }

    fn fail<T>(&mut self, span: Span, message: impl Into<String>) -> Option<T> {
        self.input.error(span, message);
        None
    }

    fn token(&mut self, start: usize) -> Option<Token<'a>> {
        if self.cursor.eat("->") {
            return Some(Token::Arrow);
        }
        if self.cursor.eat("--") {
            return self.fail(start..start + 2, "this edge has no direction; a transition is `->`");
        }
        let character = self.cursor.bump()?;
        let text = match character {
            '"' => self.strings(start)?,
            '<' => self.html(start)?.into(),
            '{' if self.depth == DEEPEST_NESTING => {
                return self.fail(start..start + 1, nested_too_deeply());
            }
            '{' | '}' | '[' | ']' | '=' | ':' | ',' | ';' => {
                self.depth += usize::from(character == '{');
                self.depth = self.depth.saturating_sub(usize::from(character == '}'));
                return Some(Token::Punctuation(character));
            }
            _ if is_name_character(character) || matches!(character, '-' | '.') => {
                let is_number = !character.is_alphabetic() && character != '_';
                self.cursor
                    .take_while(|next| is_name_character(next) || (is_number && next == '.'));
                return self.word(start);
            }
            _ => {
                self.input.unexpected(self.cursor.span_from(start), "");
                return None;
            }
        };
        Some(Token::Id(Id { text, is_html: character == '<', span: self.cursor.span_from(start) }))
    }

    fn word(&mut self, start: usize) -> Option<Token<'a>> {
        let span = self.cursor.span_from(start);
        let word = &self.cursor.text[span.clone()];
        // To Graphviz a pasted arrow is a part of a name, and `dot` leaves it bare as a value.
        let is_value = || self.cursor.text[..start].trim_end().ends_with('=');
        if !word.is_ascii() && word.contains(is_pasted_arrow) && !is_value() {
            self.input.unexpected(span, "");
            return None;
        }
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        self.graphs += usize::from(is("digraph"));
        Some(match () {
            () if is("digraph") && self.graphs > 1 => {
                return self
                    .fail(span, "a second graph starts here, and efsc reads one from a file");
            }
            () if is("graph") && self.graphs == 0 => {
                return self.fail(span, "this graph is undirected; an automaton is a `digraph`");
            }
            () if is("digraph") => Token::Digraph,
            () if is("graph") => Token::Graph,
            () if is("strict") => Token::Strict,
            () if is("subgraph") => Token::Subgraph,
            () if is("node") => Token::Node,
            () if is("edge") => Token::Edge,
            () => Token::Id(Id { text: word.into(), is_html: false, span }),
        })
    }

    /// From inside `"a" + "b"` to past it.
    fn strings(&mut self, start: usize) -> Option<Cow<'a, str>> {
        let mut text = self.string(start)?;
        loop {
            let mut ahead = self.cursor.clone();
            ahead.take_while(char::is_whitespace);
            let has_plus = ahead.eat("+");
            ahead.take_while(char::is_whitespace);
            if !(has_plus && ahead.eat("\"")) {
                return Some(text);
            }
            self.cursor = ahead;
            text.to_mut().push_str(&self.string(self.cursor.offset - 1)?);
        }
    }

    fn string(&mut self, start: usize) -> Option<Cow<'a, str>> {
        let text = read_quoted(&mut self.cursor, ['"'], |cursor, text| match cursor.bump() {
            Some('"') => text.push('"'),
            Some('\n') | None => {}
            Some(other) => text.extend(['\\', other]),
        });
        if !self.cursor.eat("\"") {
            let help = text.lines().next().and_then(|line| line.chars().find_map(lookalike_help));
            self.input.error(start..start + 1, "this quote is never closed").help = help;
            return None;
        }
        Some(text)
    }

    fn html(&mut self, start: usize) -> Option<&'a str> {
        let mut depth = 1usize;
        while depth > 0 {
            match self.cursor.bump() {
                Some('<') => depth += 1,
                Some('>') => depth -= 1,
                Some(_) => {}
                None => return self.fail(start..start + 1, "this `<` is never closed"),
            }
        }
        Some(&self.cursor.text[start + 1..self.cursor.offset - 1])
    }
}
