//! The rules of a GBNF file, each with the tokens of its right side.

use super::terminals::{self, warn_of_rejection};
use crate::base::diagnostic::Span;
use crate::formats::cursor::{Cursor, Spanned, is_blank};
use crate::formats::extended::tree::Count;
use crate::formats::extended::{Reader, Token};
use crate::formats::input::Input;

/// llama.cpp spells a count out, and rejects one above this.
pub const LARGEST_COUNT: u64 = 2000;

pub struct RuleText<'a> {
    pub name: &'a str,
    pub span: Span,
    pub tokens: Vec<Spanned<Token>>,
}

pub fn rules<'a>(reader: &mut Reader, input: &mut Input<'a>) -> Vec<RuleText<'a>> {
    let mut lexer = Lexer { cursor: Cursor::new(input.text), reader, input, has_underscore: false };
    let mut rules = Vec::new();
    loop {
        skip_space(&mut lexer.cursor, true);
        if lexer.cursor.peek().is_none() {
            return rules;
        }
        let start = lexer.cursor.offset;
        match head(&mut lexer.cursor) {
            Some(name) => rules.push(lexer.rule(name, start)),
            None => lexer.report_stray_line(!rules.is_empty()),
        }
    }
}

struct Lexer<'a, 'r> {
    cursor: Cursor<'a>,
    reader: &'r mut Reader,
    input: &'r mut Input<'a>,
    has_underscore: bool,
}

impl<'a> Lexer<'a, '_> {
    fn rule(&mut self, name: &'a str, start: usize) -> RuleText<'a> {
        self.check_name(name, start);
        let (mut tokens, mut depth) = (Vec::<Spanned<Token>>::new(), 0usize);
        let mut last = self.cursor.offset - "::=".len()..self.cursor.offset;
        loop {
            let expects_more = tokens.last().is_none_or(|last| last.1 == Token::Or);
            if !self.reach_token(depth > 0, expects_more.then(|| last.clone())) {
                return RuleText { name, span: start..last.end, tokens };
            }
            let from = self.cursor.offset;
            let Some(token) = self.token() else {
                self.skip_rule();
                return RuleText { name, span: start..last.end, tokens: Vec::new() };
            };
            match token {
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            last = self.cursor.span_from(from);
            tokens.push((from, token, last.end));
        }
    }

    /// Steps to the rule's next token, if it has one. A line break ends the rule, except in round
    /// brackets and after an `opener`, which is `::=` or `|`.
    fn reach_token(&mut self, is_nested: bool, opener: Option<Span>) -> bool {
        skip_space(&mut self.cursor, false);
        if self.cursor.peek() != Some('\n') {
            return self.cursor.peek().is_some();
        }
        skip_space(&mut self.cursor, true);
        let next = self.cursor.offset;
        if head(&mut self.cursor.clone()).is_some() {
            if let Some(opener) = opener.filter(|_| !is_nested) {
                let reason = "it takes the next line for more of this rule";
                warn_of_rejection(opener, reason, self.input).help("write \"\" for the empty word");
            }
            return false;
        }
        if !is_nested && opener.is_none() {
            if self.cursor.peek() != Some('|') {
                return false;
            }
            warn_of_rejection(next..next + 1, "the line break has ended the rule", self.input)
                .help("move the bar to the end of the line above");
        }
        self.cursor.peek().is_some()
    }

    /// None after an error.
    fn token(&mut self) -> Option<Token> {
        let start = self.cursor.offset;
        let name = self.cursor.take_while(is_name_character);
        if !name.is_empty() {
            self.check_name(name, start);
            return Some(Token::Leaf(self.reader.name(name, self.cursor.span_from(start))));
        }
        let tree = &mut self.reader.tree;
        Some(match self.cursor.bump()? {
            '"' => Token::Leaf(terminals::string(&mut self.cursor, tree, self.input)?),
            '[' => Token::Leaf(terminals::set(&mut self.cursor, tree, self.input)?),
            '.' => Token::Leaf(tree.range('\0', char::MAX)),
            '{' => Token::After(self.count(start)?),
            '|' => Token::Or,
            '(' => Token::Open('('),
            ')' => Token::Close(')'),
            other => return Token::postfix(other).or_else(|| self.refuse(start)),
        })
    }

    /// Steps from inside `{2}`, `{2,}` or `{2,4}` to past it.
    fn count(&mut self, start: usize) -> Option<Count> {
        let inside = self.cursor.take_while(|c| c.is_ascii_digit() || " \t,".contains(c));
        let is_closed = self.cursor.eat("}");
        let span = self.cursor.span_from(start);
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let count = match (least.trim().parse(), most.trim()) {
            (Ok(min), "") => Some(Count { min, max: None }),
            (Ok(min), most) => most.parse().ok().map(|max| Count { min, max: Some(max) }),
            (Err(_), _) => None,
        };
        let is_ordered = |count: &Count| count.max.is_none_or(|max| count.min <= max);
        let Some(count) = count.filter(|count| is_closed && is_ordered(count)) else {
            self.input.error(span, "expected a count, such as `{2}`, `{2,}` or `{2,4}`");
            return None;
        };
        if count.max.unwrap_or(count.min) > LARGEST_COUNT {
            let reason = format!("it repeats at most {LARGEST_COUNT} times");
            warn_of_rejection(span, &reason, self.input);
        }
        Some(count)
    }

    fn refuse(&mut self, start: usize) -> Option<Token> {
        let (span, rest) = (self.cursor.span_from(start), &self.cursor.text[start..]);
        if rest.starts_with('<') || rest.starts_with("!<") {
            let message = "this is a token of the model, whose text efsc cannot know";
            self.input.error(span, message).help("write its text as a string");
        } else if rest.starts_with('\'') {
            self.input.error(span, "GBNF's strings have double quotes");
        } else if rest.starts_with("::=") {
            self.input.error(start..start + 3, "a rule has to start on a line of its own");
        } else {
            self.input.unexpected(span, "a name, a string, a set or a group");
        }
        None
    }

    fn check_name(&mut self, name: &str, start: usize) {
        if name.contains('_') && !std::mem::replace(&mut self.has_underscore, true) {
            warn_of_rejection(start..start + name.len(), "its names have no `_`", self.input)
                .help("write `-` in each such name");
        }
    }

    fn report_stray_line(&mut self, follows_rule: bool) {
        let start = self.cursor.offset;
        let found = self.cursor.clone().take_while(|next| !next.is_whitespace());
        let span = start..start + found.len();
        if follows_rule {
            self.input
                .error(span, "expected a rule, since the line break has ended the last")
                .help(
                    "a rule is a name and `::=`; it goes on only in round brackets or after a `|`",
                );
        } else {
            self.input.unexpected(span, "a rule, such as `root ::= \"text\"`");
        }
        self.skip_rule();
    }

    /// Steps to the next line that starts a rule.
    fn skip_rule(&mut self) {
        loop {
            self.cursor.take_line();
            skip_space(&mut self.cursor, true);
            if self.cursor.peek().is_none() || head(&mut self.cursor.clone()).is_some() {
                return;
            }
        }
    }
}

/// Steps over a name and the `::=` after it.
fn head<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = cursor.clone();
    let name = ahead.take_while(is_name_character);
    ahead.take_while(is_blank);
    let found = !name.is_empty() && ahead.eat("::=");
    cursor.catch_up_if(found, &ahead).then_some(name)
}

fn skip_space(cursor: &mut Cursor, crosses_lines: bool) {
    loop {
        cursor.take_while(|next| is_blank(next) || (crosses_lines && next == '\n'));
        if !cursor.eat("#") {
            return;
        }
        cursor.take_line();
    }
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '-' | '_')
}
