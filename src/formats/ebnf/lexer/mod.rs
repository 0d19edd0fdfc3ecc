//! Cuts an EBNF file into lexemes.

mod square_brackets;

use super::dialects::{Definer, Notation, Style};
use super::lexeme::{Lexeme, invalid};
use super::rex;
use crate::formats::cursor::{Cursor, Spanned, is_name_character};
use crate::formats::dialect::Escapes;
use crate::formats::extended::tree::Count;
use crate::formats::extended::{Token, escapes, patterns, quoted_quote};

/// Says whether a bracket is a set, from its inside and from the text that starts with it.
type IsSet<'s> = &'s dyn Fn(&str, &str) -> bool;

pub fn lex<'a>(text: &'a str, style: Style, is_set: IsSet) -> Vec<Spanned<Lexeme<'a>>> {
    let mut lexer = Lexer::new(text, style, is_set);
    while lexer.step() {}
    lexer.lexemes
}

pub fn first_definer(text: &str, escapes: Escapes) -> Definer {
    let style = Style { notation: Notation::W3c, definer: Definer::Other, escapes };
    let mut lexer = Lexer::new(text, style, &|_, _| true);
    while !lexer.has_rule && lexer.step() {}
    match lexer.lexemes.last().map_or("", |&(start, _, end)| &text[start..end]) {
        "=" => Definer::Equals,
        ":" => Definer::Colon,
        arrow if ARROWS.contains(&arrow) => Definer::Arrow,
        _ => Definer::Other,
    }
}

const ARROWS: [&str; 3] = ["->", "→", "⟶"];
const LOOK_AHEAD: &str = "this is a look-ahead, which efsc cannot mean";

struct Lexer<'a, 's> {
    cursor: Cursor<'a>,
    style: Style,
    is_set: IsSet<'s>,
    lexemes: Vec<Spanned<Lexeme<'a>>>,
    has_rule: bool,
    /// The first rule has a number.
    has_numbers: bool,
    at_line_start: bool,
}

impl<'a, 's> Lexer<'a, 's> {
    fn new(text: &'a str, style: Style, is_set: IsSet<'s>) -> Self {
        Self {
            cursor: Cursor::new(text),
            style,
            is_set,
            lexemes: Vec::new(),
            has_rule: false,
            has_numbers: false,
            at_line_start: true,
        }
    }

    /// False at the end of the text.
    fn step(&mut self) -> bool {
        self.at_line_start |= self.cursor.take_while(char::is_whitespace).contains('\n');
        let start = self.cursor.offset;
        let Some(character) = self.cursor.peek() else { return false };
        if let Some(lexeme) = self.lexeme(character, start) {
            self.lexemes.push((start, lexeme, self.cursor.offset));
            self.has_rule |= lexeme == Lexeme::Defines;
            self.at_line_start = false;
        }
        true
    }

    /// None for a comment or a rule's number.
    fn lexeme(&mut self, character: char, start: usize) -> Option<Lexeme<'a>> {
        if character.is_alphabetic() || character == '_' {
            return Some(Lexeme::Word(self.word()));
        }
        if self.style.notation == Notation::Rex
            && let Some(lexeme) = rex::lexeme(&mut self.cursor)
        {
            return Some(lexeme);
        }
        let (cursor, is_iso) = (&mut self.cursor, self.style.is_iso());
        let may_define = |definer| !self.has_rule || self.style.definer == definer;
        let (has_arrows, has_colons) = (may_define(Definer::Arrow), may_define(Definer::Colon));
        if (has_arrows && cursor.eat_any(&ARROWS)) || cursor.eat_any(&["::=", ":=", "=", "⩴"]) {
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
        // At the start of a line, `#` is a comment unless it would leave the rule above empty.
        let is_in_rule =
            !self.at_line_start || matches!(self.lexemes.last(), Some((_, Lexeme::Defines, _)));
        let cursor = &mut self.cursor;
        if is_in_rule
            && (patterns::skip_after_hash(cursor) || patterns::skip_between_slashes(cursor))
        {
            return Some(invalid(patterns::PATTERN_IN_RULE));
        }
        cursor.bump();
        Some(match character {
            '/' if cursor.eat("*") => return self.comment(None, "*/", start),
            '(' if cursor.eat("*") => return self.comment(Some("(*"), "*)", start),
            '#' if cursor.rest().strip_prefix('x').is_some_and(starts_with_hex_digit) => {
                Lexeme::CodePoint(&cursor.take_while(|c| c == 'x' || c.is_ascii_hexdigit())[1..])
            }
            '#' if !self.at_line_start
                && patterns::starts_misspelled_code_point(&cursor.text[start..]) =>
            {
                cursor.take_while(|next| next.is_alphanumeric() || next == '+');
                invalid("this `#` could start a comment or a character, which is written `#x41`")
            }
            '#' | '/' if character == '#' || cursor.eat("/") => {
                cursor.take_line();
                return None;
            }
            '"' | '\'' | '`' => {
                let text = escapes::take_until(cursor, character, self.style.escapes);
                let is_closed = cursor.eat_char(character);
                if is_closed { Lexeme::Quoted(text) } else { invalid("this quote is never closed") }
            }
            '0'..='9' => self.number(start),
            '[' => return self.square_bracket(start),
            '<' if cursor.eat("?") => return self.instruction(start),
            '$' if !is_iso && !cursor.rest().starts_with(is_name_character) => Lexeme::EndOfInput,
            '<' if self.prose() => Lexeme::Special,
            '?' if is_iso && self.special_sequence(start) => Lexeme::Special,
            ':' if has_colons => Lexeme::Defines,
            '|' | '∣' => Lexeme::Operator(Token::Or),
            '!' if !self.at_line_start && is_prefix(&self.cursor, start) => invalid(LOOK_AHEAD),
            '/' | '!' if is_iso && self.follows_item() => Lexeme::Operator(Token::Or),
            '/' => invalid("`/` is a PEG's ordered choice, which efsc cannot mean; EBNF has `|`"),
            '!' | '&' => invalid(LOOK_AHEAD),
            ',' => Lexeme::Operator(Token::Comma),
            '-' | '−' => Lexeme::Operator(Token::Except),
            ';' | '.' => Lexeme::Stop,
            '@' if self.cursor.eat("terminals") => Lexeme::Terminals,
            '@' if self.cursor.eat("pass") => Lexeme::Pass,
            _ => {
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
        let follows_word = matches!(self.lexemes.last(), Some((_, Lexeme::Word(_), _)));
        match word.parse() {
            Ok(times) if ahead.eat("*") => {
                self.cursor = ahead;
                Lexeme::Operator(Token::Before(Count::exactly(times)))
            }
            _ if follows_word && self.style.is_iso() => Lexeme::Word(word),
            _ if !self.has_rule && follows_word => Lexeme::Word(word),
            _ if self.is_whole_alternative() => Lexeme::Quoted(word),
            _ => invalid("expected a name or a string, found a bare number"),
        }
    }

    /// Whether what was just stepped over is all of an alternative, as in `bit = 0 | 1`.
    fn is_whole_alternative(&self) -> bool {
        let before = self.lexemes.last().map(|last| last.1);
        let after = self.cursor.rest().trim_start_matches([' ', '\t']);
        matches!(before, Some(Lexeme::Defines | Lexeme::Operator(Token::Or)))
            && !self.at_line_start
            && (after.is_empty() || after.starts_with(['|', ';', '.', '\n']))
    }

    /// Steps over `{4}`, `{2,}` or `{2,4}` right after an item.
    fn count_in_braces(&mut self, start: usize) -> Option<Count> {
        self.lexemes.last().filter(|last| last.2 == start && self.follows_item())?;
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

    /// Steps from inside `<? … ?>` to past it. Only `<?TOKENS?>` is no code in another language.
    fn instruction(&mut self, start: usize) -> Option<Lexeme<'a>> {
        if self.cursor.eat("TOKENS?>") {
            return Some(Lexeme::Terminals);
        }
        if self.cursor.eat("ENCORE?>") {
            self.cursor.offset = self.cursor.text.len();
        } else if !self.cursor.skip_past("?>") {
            self.lexemes.push((start, invalid("this `<?` is never closed"), start + 2));
        }
        None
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
                self.lexemes.push((start, error, start + 2));
                break;
            }
        }
        None
    }

    fn follows_item(&self) -> bool {
        self.lexemes.last().is_some_and(|last| match last.1 {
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
        let is_attached = self.lexemes.last().is_some_and(|last| last.2 == start);
        let mut ahead = self.cursor.clone();
        let inside = ahead.take_while(|next| next != '?' && next != '\n');
        let is_padded = inside.ends_with(char::is_whitespace);
        let found = ahead.eat("?") && (!self.follows_item() || (!is_attached && is_padded));
        self.cursor.catch_up_if(found, &ahead)
    }
}

fn starts_with_hex_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_hexdigit())
}

/// Whether the sign just stepped over, from `start`, touches what follows it and nothing before it.
fn is_prefix(cursor: &Cursor, start: usize) -> bool {
    cursor.text[..start].ends_with([' ', '\t'])
        && cursor.peek().is_some_and(|next| !next.is_whitespace())
}
