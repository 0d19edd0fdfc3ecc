//! All that a `[` can start: a set, an option, a rule's number, a constraint or a link.

use super::Lexer;
use crate::formats::cursor::{Cursor, is_name_character};
use crate::formats::dialect::Escapes;
use crate::formats::ebnf::lexeme::Lexeme;
use crate::formats::extended::Token;

/// A `[` with no `]` this near is no set, which keeps a line of them from taking quadratic time.
const LONGEST_SET: usize = 4096;

impl<'a> Lexer<'a, '_> {
    /// None for a rule's number.
    pub(super) fn square_bracket(&mut self, start: usize) -> Option<Lexeme<'a>> {
        let rest = self.cursor.rest();
        let near = &rest[..rest.floor_char_boundary(LONGEST_SET)];
        let is_escaped = |end: usize| {
            let backslashes = near[..end].bytes().rev().take_while(|&byte| byte == b'\\');
            self.style.escapes == Escapes::On && backslashes.count() % 2 == 1
        };
        let mut ends = memchr::memchr2_iter(b']', b'\n', near.as_bytes());
        let end = ends.find(|&end| near[end..].starts_with('\n') || !is_escaped(end));
        let Some(inside) = end.filter(|&end| near[end..].starts_with(']')).map(|end| &near[..end])
        else {
            return Some(Lexeme::Operator(Token::Open('[')));
        };
        if inside.starts_with("http://") || inside.starts_with("https://") {
            self.cursor.offset += inside.len() + 1;
            // In pasted text, the linked specification's short name follows the link.
            self.cursor.take_while(is_name_character);
            return Some(Lexeme::Special);
        }
        let lexeme = if self.is_rule_number(inside, &rest[inside.len() + 1..]) {
            self.has_numbers |= !self.has_rule;
            None
        } else if is_constraint(inside) {
            Some(Lexeme::Constraint)
        } else if (self.is_set)(inside, &self.cursor.text[start..start + 1 + near.len()]) {
            Some(Lexeme::Set(inside))
        } else {
            return Some(Lexeme::Operator(Token::Open('[')));
        };
        self.cursor.offset += inside.len() + 1;
        lexeme
    }

    /// `[4a]` before a rule. Before a line break it is a set, unless the first rule has a number.
    fn is_rule_number(&self, inside: &str, after: &str) -> bool {
        let mut ahead = Cursor::new(after);
        let is_on_the_line = !ahead.take_while(char::is_whitespace).contains('\n');
        ahead.take_while(|c| is_name_character(c) || c == '-');
        ahead.take_while(char::is_whitespace);
        self.at_line_start
            && inside.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
            && ahead.eat_any(&["::=", ":=", "="])
            && (is_on_the_line || self.has_numbers || !self.has_rule)
    }
}

fn is_constraint(inside: &str) -> bool {
    let kind = inside.split_once(':').map_or("", |(kind, _)| kind.trim());
    ["wfc", "vc", "nsc"].iter().any(|known| kind.eq_ignore_ascii_case(known))
}
