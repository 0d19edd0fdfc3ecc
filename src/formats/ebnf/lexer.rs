//! The lexemes of an EBNF file. Errors are lexemes too, since a file may be lexed twice.

use rustc_hash::FxHashSet;

use super::brackets::{self, Bracket};
use crate::base::diagnostic::Span;
use crate::formats::cursor::{Cursor, Spanned, is_name_character};
use crate::formats::extended::tree::Count;
use crate::formats::extended::{Token, class, quoted_quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme<'a> {
    Word(&'a str),
    Quoted(&'a str),
    /// The digits of `#xN`.
    CodePoint(&'a str),
    /// What stands between the brackets of a set.
    Set(&'a str),
    /// `? … ?`, `<some words>` or `[http://…]`
    Special,
    Operator(Token),
    Defines,
    /// `;` or `.`
    Stop,
    /// `@terminals`
    Terminals,
    /// `@pass`
    Pass,
    /// `[ wfc: … ]` or `[ vc: … ]`
    Constraint,
    /// The error's message, or none for a character that is no part of EBNF.
    Invalid(Option<&'static str>),
}

pub struct Lexed<'a> {
    pub lexemes: Vec<Spanned<Lexeme<'a>>>,
    /// Rules are written with `=`.
    pub is_iso: bool,
    /// In a file with `::=`, the first sign that square brackets are options.
    pub sign_of_options: Option<Span>,
}

/// A `[` with no `]` this near is no set, which keeps a line of them from taking quadratic time.
const LONGEST_SET: usize = 4096;

pub fn lex(text: &str) -> Lexed<'_> {
    let defined = brackets::defined_words(text);
    let first = Lexer::new(text, &defined, None).run();
    match first.sign_of_options.clone() {
        Some(sign) => Lexer::new(text, &defined, Some(sign)).run(),
        None => first,
    }
}

struct Lexer<'a, 'd> {
    cursor: Cursor<'a>,
    defined: &'d FxHashSet<&'a str>,
    lexed: Lexed<'a>,
    has_rule: bool,
    /// Rules are written with `:`, as in Python's grammar.
    has_colons: bool,
    has_arrows: bool,
    has_numbers: bool,
    at_line_start: bool,
}

impl<'a, 'd> Lexer<'a, 'd> {
    fn new(text: &'a str, defined: &'d FxHashSet<&'a str>, sign_of_options: Option<Span>) -> Self {
        let lexed = Lexed { lexemes: Vec::new(), is_iso: false, sign_of_options };
        let cursor = Cursor::new(text);
        Self {
            cursor,
            defined,
            lexed,
            has_rule: false,
            has_colons: false,
            has_arrows: false,
            has_numbers: false,
            at_line_start: true,
        }
    }

    fn run(mut self) -> Lexed<'a> {
        loop {
            self.at_line_start |= self.cursor.take_while(char::is_whitespace).contains('\n');
            let start = self.cursor.offset;
            let Some(character) = self.cursor.peek() else { return self.lexed };
            if let Some(lexeme) = self.lexeme(character, start) {
                self.lexed.lexemes.push((start, lexeme, self.cursor.offset));
                self.at_line_start = false;
            }
        }
    }

    /// None for a comment or a rule's number.
    fn lexeme(&mut self, character: char, start: usize) -> Option<Lexeme<'a>> {
        let cursor = &mut self.cursor;
        let is_iso = self.lexed.is_iso;
        if character.is_alphabetic() || character == '_' {
            return Some(Lexeme::Word(self.word()));
        }
        let is_arrow = (self.has_arrows || !self.has_rule) && cursor.eat_any(&["->", "→", "⟶"]);
        self.has_arrows |= is_arrow;
        if is_arrow || cursor.eat_any(&["::=", ":=", "=", "⩴"]) {
            if !std::mem::replace(&mut self.has_rule, true) {
                self.lexed.is_iso = character == '=';
            }
            return Some(Lexeme::Defines);
        }
        let iso_brackets = [("(/", '['), ("/)", ']'), ("(:", '{'), (":)", '}')];
        if let Some(spelled) = iso_brackets.iter().find(|spelled| is_iso && cursor.eat(spelled.0)) {
            return Token::bracket(spelled.1).map(Lexeme::Operator);
        }
        if cursor.eat_any(&["...", "..", "…"]) {
            return Some(Lexeme::Operator(Token::Ellipsis));
        }
        if let Some(quote) = quoted_quote(cursor) {
            return Some(Lexeme::Quoted(quote));
        }
        if character == '{'
            && let Some(count) = self.count_in_braces(start)
        {
            return Some(Lexeme::Operator(Token::After(count)));
        }
        let cursor = &mut self.cursor;
        cursor.bump();
        Some(match character {
            '/' if cursor.eat("*") => return self.comment(None, "*/", start),
            '(' if cursor.eat("*") => return self.comment(Some("(*"), "*)", start),
            '#' if cursor.rest().strip_prefix('x').is_some_and(starts_with_hex_digit) => {
                Lexeme::CodePoint(&cursor.take_while(|c| c == 'x' || c.is_ascii_hexdigit())[1..])
            }
            '#' if !self.at_line_start && is_misspelled_code_point(cursor.rest()) => {
                invalid("this `#` could start a comment or a character, which is written `#x41`")
            }
            '#' | '/' if character == '#' || cursor.eat("/") => {
                cursor.take_line();
                return None;
            }
            '"' | '\'' | '`' => {
                let text = cursor.take_while(|next| next != character && next != '\n');
                let is_closed = cursor.eat_char(character);
                if is_closed { Lexeme::Quoted(text) } else { invalid("this quote is never closed") }
            }
            '0'..='9' => self.number(start),
            '[' => return self.square_bracket(start),
            '<' if self.prose() => Lexeme::Special,
            '?' if is_iso && self.special_sequence(start) => Lexeme::Special,
            ':' if self.has_colons || !self.has_rule => {
                (self.has_colons, self.has_rule) = (true, true);
                Lexeme::Defines
            }
            '|' | '∣' => Lexeme::Operator(Token::Or),
            '/' | '!' if is_iso && self.follows_item() => Lexeme::Operator(Token::Or),
            '/' => invalid("`/` is a PEG's ordered choice, which efsc cannot mean; EBNF has `|`"),
            '!' | '&' => invalid("this is a look-ahead, which efsc cannot mean"),
            ',' => Lexeme::Operator(Token::Comma),
            '-' | '−' => Lexeme::Operator(Token::Except),
            ';' | '.' => Lexeme::Stop,
            '@' if self.cursor.eat("terminals") => Lexeme::Terminals,
            '@' if self.cursor.eat("pass") => Lexeme::Pass,
            _ => {
                if character == '{' {
                    self.note_option(start);
                }
                let operator = Token::bracket(character).or(Token::postfix(character));
                operator.map_or(Lexeme::Invalid(None), Lexeme::Operator)
            }
        })
    }

    /// A hyphen between two letters is part of the name.
    fn word(&mut self) -> &'a str {
        let start = self.cursor.offset;
        loop {
            self.cursor.take_while(is_name_character);
            let after_hyphen = self.cursor.rest().strip_prefix('-');
            if !after_hyphen.is_some_and(|rest| rest.starts_with(is_name_character)) {
                return &self.cursor.text[start..self.cursor.offset];
            }
            self.cursor.bump();
        }
    }

    /// ISO's `3 * item`, or a number among the words of a name.
    fn number(&mut self, start: usize) -> Lexeme<'a> {
        self.cursor.offset = start;
        let word = self.word();
        let mut ahead = self.cursor.clone();
        ahead.take_while(char::is_whitespace);
        let follows_word = matches!(self.lexed.lexemes.last(), Some((_, Lexeme::Word(_), _)));
        match word.parse() {
            Ok(times) if ahead.eat("*") => {
                self.cursor = ahead;
                Lexeme::Operator(Token::Before(Count::exactly(times)))
            }
            _ if follows_word && self.lexed.is_iso => Lexeme::Word(word),
            _ if !self.has_rule && follows_word => Lexeme::Word(word),
            _ if self.is_whole_alternative() => Lexeme::Quoted(word),
            _ => invalid("expected a name or a string, found a bare number"),
        }
    }

    /// Whether what was just stepped over is all of an alternative, as in `bit = 0 | 1`.
    fn is_whole_alternative(&self) -> bool {
        let before = self.lexed.lexemes.last().map(|last| last.1);
        let after = self.cursor.rest().trim_start_matches([' ', '\t']);
        matches!(before, Some(Lexeme::Defines | Lexeme::Operator(Token::Or)))
            && !self.at_line_start
            && (after.is_empty() || after.starts_with(['|', ';', '.', '\n']))
    }

    /// Steps over `{4}`, `{2,}` or `{2,4}` right after an item.
    fn count_in_braces(&mut self, start: usize) -> Option<Count> {
        self.lexed.lexemes.last().filter(|last| last.2 == start && self.follows_item())?;
        let mut ahead = self.cursor.clone();
        ahead.bump();
        let inside = ahead.take_while(|c| c.is_ascii_digit() || c == ',');
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let min = least.parse().ok()?;
        let max = if most.is_empty() { None } else { Some(most.parse().ok()?) };
        let found = ahead.eat("}") && max.is_none_or(|max| min <= max);
        self.cursor.catch_up_if(found, &ahead).then_some(Count { min, max })
    }

    /// Steps from inside `<any character>` to past it.
    fn prose(&mut self) -> bool {
        let mut ahead = self.cursor.clone();
        let words = ahead.take_while(|next| !matches!(next, '<' | '>' | '\n'));
        let found = words.starts_with(char::is_alphabetic) && words.contains(' ') && ahead.eat(">");
        self.cursor.catch_up_if(found, &ahead)
    }

    fn comment(&mut self, opener: Option<&str>, closer: &str, start: usize) -> Option<Lexeme<'a>> {
        let mut depth = 1usize;
        while depth > 0 {
            if self.cursor.eat(closer) {
                depth -= 1;
            } else if opener.is_some_and(|opener| self.cursor.eat(opener)) {
                depth += 1;
            } else if self.cursor.bump().is_none() {
                let error = invalid("this comment is never closed");
                self.lexed.lexemes.push((start, error, start + 2));
                break;
            }
        }
        None
    }

    fn follows_item(&self) -> bool {
        self.lexed.lexemes.last().is_some_and(|last| match last.1 {
            Lexeme::Operator(token) => token.ends_item(),
            Lexeme::Word(_)
            | Lexeme::Quoted(_)
            | Lexeme::CodePoint(_)
            | Lexeme::Set(_)
            | Lexeme::Special => true,
            _ => false,
        })
    }

    /// Steps from inside `? … ?` to past it, unless the first `?` makes something optional.
    fn special_sequence(&mut self, start: usize) -> bool {
        let is_attached = self.lexed.lexemes.last().is_some_and(|last| last.2 == start);
        let mut ahead = self.cursor.clone();
        let inside = ahead.take_while(|next| next != '?' && next != '\n');
        let is_padded = inside.ends_with(char::is_whitespace);
        let found = ahead.eat("?") && (!self.follows_item() || (!is_attached && is_padded));
        self.cursor.catch_up_if(found, &ahead)
    }

    fn square_bracket(&mut self, start: usize) -> Option<Lexeme<'a>> {
        let rest = self.cursor.rest();
        let near = &rest[..rest.floor_char_boundary(LONGEST_SET)];
        let end = memchr::memchr2(b']', b'\n', near.as_bytes());
        let Some(inside) = end.filter(|&end| near[end..].starts_with(']')).map(|end| &near[..end])
        else {
            self.note_option(start);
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
        } else if self.is_set(inside, start) {
            Some(Lexeme::Set(inside))
        } else {
            self.note_option(start);
            return Some(Lexeme::Operator(Token::Open('[')));
        };
        self.cursor.offset += inside.len() + 1;
        lexeme
    }

    fn is_set(&self, inside: &str, start: usize) -> bool {
        let are_sets = !self.lexed.is_iso && self.lexed.sign_of_options.is_none();
        class::plain_ranges(&self.cursor.text[start..]).is_some()
            || match brackets::classify(inside, self.defined) {
                Bracket::Set => !(self.lexed.is_iso && inside.trim().is_empty()),
                Bracket::Option => false,
                Bracket::Either => are_sets,
            }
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

    fn note_option(&mut self, start: usize) {
        if !self.lexed.is_iso {
            self.lexed.sign_of_options.get_or_insert(start..start + 1);
        }
    }
}

fn invalid(message: &'static str) -> Lexeme<'static> {
    Lexeme::Invalid(Some(message))
}

fn starts_with_hex_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_hexdigit())
}

/// What follows the `#` of `#10` or `#X41`.
fn is_misspelled_code_point(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
        || text.strip_prefix('X').is_some_and(starts_with_hex_digit)
}

fn is_constraint(inside: &str) -> bool {
    let kind = inside.split_once(':').map_or("", |(kind, _)| kind.trim());
    ["wfc", "vc", "nsc"].iter().any(|known| kind.eq_ignore_ascii_case(known))
}
