//! The tokens of a yacc file, up to its second `%%`.

use super::code;
use super::syntax::{Token, WrittenSymbol};
use crate::base::diagnostic::Span;
use crate::base::text::suggestion;
use crate::formats::comments::skip_blanks;
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::input::Input;
use crate::formats::lookalikes::lookalike_help;

/// Declarations that say nothing about the rules.
const PASSED_OVER: &str = "code debug define defines destructor error-verbose expect \
    expect-rr file-prefix fixed-output-files glr-parser header ident initial-action language \
    lex-param locations name-prefix no-lines nondeterministic-parser output \
    param parse-param printer pure-parser require skeleton token-table type union verbose yacc";

pub fn tokens<'a>(input: &mut Input<'a>) -> Vec<Spanned<Token<'a>>> {
    let cursor = Cursor::new(input.text);
    let is_go = code::is_go(input.text);
    let mut lexer = Lexer { cursor, input, is_go, separators: 0, in_rule: false };
    let mut tokens = Vec::new();
    while lexer.separators < 2 {
        lexer.skip_blanks();
        let start = lexer.cursor.offset;
        let Some(character) = lexer.cursor.peek() else { break };
        if let Some(token) = lexer.token(character, start) {
            let ends_rule = token.starts_statement() || token == Token::Semicolon;
            lexer.in_rule =
                matches!(token, Token::Head(_) | Token::Bar) || (lexer.in_rule && !ends_rule);
            tokens.push((start, token, lexer.cursor.offset));
        }
    }
    tokens
}

struct Lexer<'a, 'i> {
    cursor: Cursor<'a>,
    input: &'i mut Input<'a>,
    is_go: bool,
    /// How many `%%` have been passed.
    separators: u8,
    in_rule: bool,
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '-')
}

impl<'a> Lexer<'a, '_> {
    fn skip_blanks(&mut self) {
        if let Err(opening) = skip_blanks(&mut self.cursor, &["//", "#line"]) {
            self.never_closed(opening, "comment");
        }
    }

    fn never_closed(&mut self, span: Span, what: &str) {
        self.input.error(span, format!("this {what} is never closed"));
    }

    /// None for what is dropped, and after an error.
    fn token(&mut self, character: char, start: usize) -> Option<Token<'a>> {
        if self.cursor.eat("_(") {
            self.skip_blanks();
            self.cursor.eat("\"");
            let alias = self.literal('"', start);
            self.skip_blanks();
            self.cursor.eat(")");
            return alias;
        }
        if character.is_alphabetic() || matches!(character, '_' | '.') {
            return Some(self.name());
        }
        self.cursor.bump();
        match character {
            '0'..='9' => {
                let rest = self.cursor.take_while(|c| c.is_ascii_alphanumeric());
                let is_zero = character == '0' && rest.chars().all(|c| "0xX".contains(c));
                return Some(Token::Number(is_zero));
            }
            '\'' | '"' => return self.literal(character, start),
            '{' => return Some(self.braced(start)),
            '|' => return Some(Token::Bar),
            ';' => return Some(Token::Semicolon),
            '%' => return self.directive(start),
            '<' => self.tag(start),
            '[' if self.named_reference() => {}
            // Old yacc has `= { action }`, `%name-prefix = "x"` and commas between tokens.
            '=' | ',' if !self.in_rule => {}
            '=' if self.cursor.rest().trim_start().starts_with('{') => {}
            '(' | ')' | '*' | '+' | '?' | '[' | ']' if self.in_rule => {
                if !self.input.has_error_on_line(start) {
                    let message = format!("yacc has no `{character}` for groups or repetition");
                    let error = self.input.error(start..start + 1, message);
                    error.help(format!("write '{character}' for the token"));
                }
            }
            _ => self.input.unexpected(self.cursor.span_from(start), ""),
        }
        None
    }

    /// A name starts a rule if a colon follows, so the `;` before it may be missing.
    fn name(&mut self) -> Token<'a> {
        let name = self.cursor.take_while(is_name_character);
        let after_name = self.cursor.offset;
        self.skip_blanks();
        if self.cursor.eat("[") && self.named_reference() {
            self.skip_blanks();
        }
        if self.cursor.eat(":") {
            return Token::Head(name);
        }
        if self.cursor.peek().is_some() {
            self.cursor.offset = after_name;
        }
        Token::Symbol(WrittenSymbol::Name(name))
    }

    /// Steps from inside `[name]` to past it.
    fn named_reference(&mut self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.take_while(char::is_whitespace);
        let has_name = !ahead.take_while(is_name_character).is_empty();
        ahead.take_while(char::is_whitespace);
        self.cursor.catch_up_if(has_name && ahead.eat("]"), &ahead)
    }

    fn literal(&mut self, quote: char, start: usize) -> Option<Token<'a>> {
        let literal = code::quoted(&mut self.cursor, quote);
        let span = self.cursor.span_from(start);
        let Some(literal) = literal else {
            return self.bad_literal(span, "this quote is never closed");
        };
        let unescaped = if literal.contains('\u{A0}') {
            let note = self.input.note(span.clone(), "this no-break space is read as a space");
            note.help("write \\240 for U+00A0 itself");
            code::unescape(&literal.replace('\u{A0}', " ")).map(|text| text.into_owned().into())
        } else {
            code::unescape(literal)
        };
        let Some(text) = unescaped else {
            return self.bad_literal(span, "this has an escape that C does not know");
        };
        if text.is_empty() && self.in_rule {
            self.input.error(span, "a token cannot be empty").help("the empty word is %empty");
            return None;
        }
        Some(Token::Symbol(if quote == '"' {
            WrittenSymbol::String(text)
        } else {
            WrittenSymbol::Character(text)
        }))
    }

    fn bad_literal(&mut self, span: Span, message: &str) -> Option<Token<'a>> {
        let help = self.input.text[span.clone()].chars().find_map(lookalike_help);
        self.input.error(span, message).help = help;
        None
    }

    fn braced(&mut self, start: usize) -> Token<'a> {
        if !code::skip_braced(&mut self.cursor, self.is_go) {
            self.never_closed(start..start + 1, "`{`");
        }
        Token::Code
    }

    /// Steps from inside `<type>` to past it.
    fn tag(&mut self, start: usize) {
        let mut depth = 1usize;
        while depth > 0 {
            self.cursor.eat("->");
            match self.cursor.bump() {
                Some('<') => depth += 1,
                Some('>') => depth -= 1,
                Some(_) => {}
                None => return self.never_closed(start..start + 1, "`<`"),
            }
        }
    }

    fn directive(&mut self, start: usize) -> Option<Token<'a>> {
        if self.cursor.eat("%") {
            self.separators += 1;
            self.in_rule = false;
            return Some(Token::OtherDirective);
        }
        if self.cursor.eat("{") {
            if !code::skip_prologue(&mut self.cursor, self.is_go) {
                self.never_closed(start..start + 2, "`%{`");
            }
            return Some(Token::OtherDirective);
        }
        if self.cursor.eat("?") {
            let message = "this predicate is ignored: the rule counts whether it holds or not";
            self.input.warning(self.cursor.span_from(start), message);
            return None;
        }
        let name = self.cursor.take_while(is_name_character).replace('_', "-");
        Some(match &*name {
            "token" | "term" => Token::DeclareTokens,
            "left" | "right" | "nonassoc" | "binary" => Token::DeclarePrecedence(true),
            "precedence" => Token::DeclarePrecedence(false),
            "default-prec" => Token::DefaultPrecedence(true),
            "no-default-prec" => Token::DefaultPrecedence(false),
            "nterm" => Token::DeclareNonterminals,
            "start" => Token::Start,
            "empty" => Token::Empty,
            "prec" => Token::Prec,
            "merge" => return None,
            "dprec" | "expect" | "expect-rr" if self.in_rule => {
                self.skip_blanks();
                self.cursor.take_while(|c| c.is_ascii_alphanumeric());
                return None;
            }
            _ if PASSED_OVER.split(' ').any(|known| known == name) => Token::OtherDirective,
            _ => return self.unknown_directive(&name, start),
        })
    }

    fn unknown_directive(&mut self, name: &str, start: usize) -> Option<Token<'a>> {
        let span = self.cursor.span_from(start);
        let known = ["token", "left", "right", "nonassoc", "precedence", "start", "empty", "prec"];
        let meant = suggestion(name, known);
        if self.in_rule || meant.is_some() {
            let error = self.input.error(span, format!("`%{name}` is not a directive of yacc"));
            error.help = meant.map(|meant| format!("did you mean `%{meant}`?"));
        } else {
            self.input.warning(span, format!("`%{name}` is not Bison's, and is passed over"));
        }
        (!self.in_rule).then_some(Token::OtherDirective)
    }
}
