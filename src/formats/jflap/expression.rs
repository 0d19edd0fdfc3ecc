//! JFLAP's regular expressions. Their only operators are `+`, `*` and brackets.

use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::xml;
use crate::Result;
use crate::base::text::visible;
use crate::formats::extended::tree::Count;
use crate::formats::extended::{Reader, Token};
use crate::formats::informal::is_empty_word;
use crate::formats::input::{Input, Read};
use crate::formats::lookalikes::lookalike_help;
use crate::formats::regex;

pub fn read(root: Node, input: &mut Input) -> Result<Read> {
    let Some(element) = xml::child(root, "expression") else {
        return Err(input.fail(Some(xml::tag_span(root)), "this <structure> has no <expression>"));
    };
    let (span, text) = (element.range(), xml::text(element));
    // An entity shifts the offsets, so then every error points at the element instead.
    let raw = element.first_child().map(|child| child.range());
    let raw = raw.filter(|raw| input.text[raw.clone()] == text);
    let (mut reader, mut tokens, mut seen) = (Reader::default(), Vec::new(), FxHashSet::default());
    for (offset, character) in text.char_indices() {
        let (start, end) = match &raw {
            Some(raw) => (raw.start + offset, raw.start + offset + character.len_utf8()),
            None => (span.start, span.start + 1),
        };
        let token = match character {
            '+' => Token::Or,
            '*' => Token::After(Count::STAR),
            '(' => Token::Open('('),
            ')' => Token::Close(')'),
            // JFLAP has `!` for keyboards without a lambda, and writes `ø` for the empty language.
            _ if character == '!' || is_empty_word(character) => {
                Token::Leaf(reader.tree.empty_word())
            }
            'ø' | '∅' => Token::Leaf(reader.tree.choice(Vec::new())),
            _ => {
                if let Some(help) = advice(character).filter(|_| seen.insert(character)) {
                    let symbol = visible(&text[offset..offset + character.len_utf8()]);
                    let message = format!("as in JFLAP, `{symbol}` is read as a symbol");
                    input.warning(start..end, message).help(help);
                }
                Token::Leaf(reader.tree.range(character, character))
            }
        };
        tokens.push((start, token, end));
    }
    let body = regex::parse_textbook_tokens(tokens, &mut reader, input);
    regex::grammar_of(body, span, reader, input)
}

/// What to write instead of a character that is an operator in other notations.
fn advice(character: char) -> Option<String> {
    let advice = match character {
        '|' | '∪' | '∣' => "union is `+`",
        '·' | '⋅' | '∘' => "concatenation has no sign",
        '^' | '⁺' => "\"one or more\" is `aa*`",
        '?' => "an option is `(a+!)`",
        '[' | '{' | 'Σ' => "a set of symbols is `(a+b)`",
        '\\' => "JFLAP has no escapes",
        'Λ' => "the empty word is `λ` or `!`",
        'Ø' | '⌀' => "the empty language is `ø`",
        _ if character.is_whitespace() => "remove it, unless the words have it",
        _ => return lookalike_help(character),
    };
    Some(advice.to_owned())
}
