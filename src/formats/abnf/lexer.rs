//! The tokens of a rule's right side.

use rustc_hash::{FxHashMap, FxHashSet};

use super::core_rules;
use super::layout::{RuleText, is_name_character, report_stray};
use crate::base::diagnostic::Span;
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::extended::tree::{Count, Node, NodeId};
use crate::formats::extended::{Reader, Token};
use crate::formats::input::Input;
use crate::formats::lookalikes::typographic_help;

pub struct Lexer<'a, 'i> {
    pub input: &'i mut Input<'a>,
    pub reader: Reader,
    /// The one spelling of each name, by its lower case.
    spellings: FxHashMap<String, &'a str>,
    /// The names that have rules, in lower case.
    defined: FxHashSet<String>,
    /// The name of the rule that is being read.
    current: String,
    /// What stands between the items of a `#` list, once there has been one.
    comma: Option<NodeId>,
}

impl<'a, 'i> Lexer<'a, 'i> {
    pub fn new(input: &'i mut Input<'a>, rules: &[RuleText]) -> Self {
        Self {
            input,
            reader: Reader::default(),
            spellings: FxHashMap::default(),
            defined: rules.iter().map(|rule| rule.name.to_lowercase()).collect(),
            current: String::new(),
            comma: None,
        }
    }

    /// `name` as it was spelled when this was first asked.
    pub fn spelling(&mut self, name: &'a str) -> &'a str {
        self.spellings.entry(name.to_lowercase()).or_insert(name)
    }

    /// None after an error that makes the rest of a line unreadable.
    pub fn tokens(&mut self, rule: &RuleText) -> Option<Vec<Spanned<Token>>> {
        let mut tokens: Vec<Spanned<Token>> = Vec::new();
        self.current = rule.name.to_lowercase();
        let (mut depth, mut is_sound) = (0, true);
        for line in &rule.lines {
            let text = &self.input.text[..line.span.end];
            let mut cursor = Cursor { text, offset: line.span.start };
            let is_complete = depth == 0 && tokens.last().is_some_and(|last| last.1.ends_item());
            let is_outdented = line.indentation <= rule.indentation;
            if is_outdented && is_complete && cursor.peek().is_some_and(char::is_alphanumeric) {
                report_stray(line, self.input);
                continue;
            }
            loop {
                cursor.take_while(char::is_whitespace);
                let start = cursor.offset;
                if cursor.peek().is_none_or(|next| next == ';') {
                    break;
                }
                let Some(token) = self.token(&mut cursor, tokens.last().map(|last| last.1)) else {
                    is_sound = false;
                    break;
                };
                depth += i64::from(matches!(token, Token::Open(_)));
                depth -= i64::from(matches!(token, Token::Close(_)));
                tokens.push((start, token, cursor.offset));
            }
        }
        is_sound.then_some(tokens)
    }

    fn token(&mut self, cursor: &mut Cursor<'a>, previous: Option<Token>) -> Option<Token> {
        let start = cursor.offset;
        let character = cursor.peek()?;
        if character.is_alphabetic() {
            let name = self.spelling(cursor.take_while(is_name_character));
            return Some(Token::Leaf(self.reader.name(name, cursor.span_from(start))));
        }
        if character.is_ascii_digit() || matches!(character, '*' | '#') {
            let count = self.count(cursor)?;
            if character == '#' && cursor.peek().is_none_or(char::is_whitespace) {
                let message = "this `#` could start a list or a comment";
                let help = "write `#item` for a list, and start a comment with `;`";
                return self.fail(cursor.span_from(start), message, help);
            }
            return Some(if cursor.text[start..cursor.offset].contains('#') {
                Token::List(count, self.comma(cursor.span_from(start)))
            } else {
                Token::Before(count)
            });
        }
        cursor.bump();
        let leaf = match character {
            '/' => return Some(Token::Or),
            '(' | ')' | '[' | ']' => return Token::bracket(character),
            '"' => self.string(cursor, start, true),
            '%' if cursor.eat_any(&["s\"", "S\""]) => self.string(cursor, start, false),
            '%' if cursor.eat_any(&["i\"", "I\""]) => self.string(cursor, start, true),
            '%' => self.numbers(cursor, start),
            '<' => self.prose(cursor, start, previous),
            _ => self.foreign(character, cursor, start),
        };
        leaf.map(Token::Leaf)
    }

    fn fail<T>(&mut self, span: Span, message: &str, help: &str) -> Option<T> {
        self.input.error(span, message).help(help);
        None
    }

    fn count(&mut self, cursor: &mut Cursor) -> Option<Count> {
        let start = cursor.offset;
        let least = cursor.take_while(|c| c.is_ascii_digit());
        let most = if cursor.eat_any(&["*", "#"]) {
            cursor.take_while(|c| c.is_ascii_digit())
        } else {
            least
        };
        let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse::<u64>()).transpose();
        let span = cursor.span_from(start);
        match (number(least), number(most)) {
            (Ok(Some(min)), Ok(Some(max))) if min > max => {
                self.fail(span, "this repetition asks for more than it allows", "write least*most")
            }
            (Ok(min), Ok(max)) => Some(Count { min: min.unwrap_or(0), max }),
            _ => self.fail(span, "this count is too large", "a count is below 2^64"),
        }
    }

    /// `OWS "," OWS`, as RFC 9110 has it for senders in section 5.6.1.1.
    fn comma(&mut self, span: Span) -> NodeId {
        if let Some(comma) = self.comma {
            return comma;
        }
        let note = self.input.note(span.clone(), "`#` is read as HTTP's list, with no empty items");
        note.help("`1#item` is `item *( OWS \",\" OWS item )`, as in RFC 9110, section 5.6.1.1");
        let space = if self.defined.contains("ows") {
            let name = self.spelling("OWS");
            self.reader.name(name, span)
        } else {
            let blank = self.reader.tree.add(Node::Class(core_rules::WSP.into()));
            self.reader.tree.repeat(blank, Count::STAR)
        };
        let comma = self.reader.tree.text(",");
        *self.comma.insert(self.reader.tree.sequence(vec![space, comma, space]))
    }

    fn string(&mut self, cursor: &mut Cursor, start: usize, ignores_case: bool) -> Option<NodeId> {
        let text = cursor.take_while(|character| character != '"');
        let is_closed = cursor.eat("\"");
        let span = cursor.span_from(start);
        if let Some(help) = typographic_help(text) {
            return self.fail(span, "this string has a typographic character", &help);
        }
        if !is_closed {
            return self.fail(span, "this quote is never closed", "end the string on its line");
        }
        // ABNF's strings are ASCII, so a no-break space came with the pasting.
        let text = text.replace('\u{A0}', " ");
        let tree = &mut self.reader.tree;
        Some(if ignores_case && text.contains(|c: char| c.is_ascii_alphabetic()) {
            tree.add(Node::Caseless(text.into()))
        } else {
            tree.text(&text)
        })
    }

    /// `%x41`, `%d48-57` or `%b1101.1010`.
    fn numbers(&mut self, cursor: &mut Cursor, start: usize) -> Option<NodeId> {
        let (radix, digits) = match cursor.bump().map(|base| base.to_ascii_lowercase()) {
            Some('x') => (16, "hexadecimal digits"),
            Some('d') => (10, "decimal digits"),
            Some('b') => (2, "binary digits"),
            _ => {
                return self
                    .expected(cursor.span_from(start), "`%x`, `%d`, `%b`, `%s\"` or `%i\"`");
            }
        };
        let first = self.number(cursor, radix, digits)?;
        if cursor.eat("-") {
            let last = self.number(cursor, radix, digits)?;
            return Some(self.reader.code_points(first, last, cursor.span_from(start), self.input));
        }
        let mut codes = vec![first];
        while cursor.eat(".") {
            codes.push(self.number(cursor, radix, digits)?);
        }
        let span = cursor.span_from(start);
        let character = |code| self.reader.code_points(code, code, span.clone(), self.input);
        let characters = codes.into_iter().map(character).collect();
        Some(self.reader.tree.sequence(characters))
    }

    fn number(&mut self, cursor: &mut Cursor, radix: u32, wanted: &str) -> Option<u32> {
        let start = cursor.offset;
        let digits = cursor.take_while(char::is_alphanumeric);
        if digits.is_empty() {
            cursor.bump();
        } else if digits.chars().all(|digit| digit.is_digit(radix)) {
            return Some(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX));
        }
        self.expected(cursor.span_from(start), wanted)
    }

    /// `<…>` says in words what stands there, so it has a meaning only if it stands there no times,
    /// or is just another rule's name (RFC 5234, section 2.1).
    fn prose(
        &mut self,
        cursor: &mut Cursor<'a>,
        start: usize,
        before: Option<Token>,
    ) -> Option<NodeId> {
        let words = cursor.take_while(|character| character != '>');
        if !cursor.eat(">") {
            let span = cursor.span_from(start);
            return self.fail(span, "this `<` is never closed", "end the prose value on its line");
        }
        let key = words.to_lowercase();
        let is_rule =
            self.defined.contains(&key) || core_rules::body(words, &mut self.reader.tree).is_some();
        Some(if before == Some(Token::Before(Count::exactly(0))) {
            self.reader.tree.empty_word()
        } else if is_rule && key != self.current {
            let name = self.spelling(words);
            self.reader.name(name, cursor.span_from(start))
        } else {
            self.reader.prose(cursor.span_from(start), self.input)
        })
    }

    /// Reports a character that ABNF does not have.
    fn foreign(&mut self, character: char, cursor: &mut Cursor, start: usize) -> Option<NodeId> {
        let (message, help) = match character {
            '=' if cursor.eat("/") => {
                ("expected a rule name before `=/`", "repeat the name, or write `/` alone")
            }
            '=' => ("expected a rule name before `=`", "start each rule on a line of its own"),
            '|' => ("expected `/`, found `|`", "ABNF separates alternatives with `/`"),
            '\'' => ("expected `\"`, found `'`", "write %s\"…\" for a case-sensitive string"),
            _ => return self.expected(cursor.span_from(start), "a name, a string or a group"),
        };
        self.fail(cursor.span_from(start), message, help)
    }

    fn expected<T>(&mut self, span: Span, wanted: &str) -> Option<T> {
        self.input.unexpected(span, wanted);
        None
    }
}
