//! Words as the user types them and as efsc prints them.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::base::text::visible;
use crate::ir::{Alphabet, Symbol};

/// Fewer neighbouring characters than this read better one by one than as a range.
pub const SHORTEST_RANGE: usize = 4;

/// How text is cut into symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// Each character is a symbol.
    Chars,
    /// White space separates the symbols.
    Tokens,
}

/// Reads and prints the words over one alphabet.
#[derive(Clone, Copy)]
pub struct WordStyle<'a> {
    pub alphabet: &'a Alphabet,
    pub split: Split,
}

impl<'a> WordStyle<'a> {
    /// Without a choice, words are characters where every symbol is one.
    pub fn new(alphabet: &'a Alphabet, choice: Option<Split>) -> Self {
        let natural = if alphabet.has_tokens() { Split::Tokens } else { Split::Chars };
        Self { alphabet, split: choice.unwrap_or(natural) }
    }

    /// The symbols of `text`, taken exactly. Those outside the alphabet match nothing.
    pub fn read_exact(&self, text: &str) -> Vec<Symbol> {
        match self.split {
            Split::Chars if text.is_ascii() => {
                text.bytes().map(|byte| Symbol::from_char(byte.into())).collect()
            }
            Split::Chars => text.chars().map(Symbol::from_char).collect(),
            Split::Tokens => text.split_whitespace().map(|s| self.alphabet.symbol(s)).collect(),
        }
    }

    /// The symbols of a typed word, where `ε` is the empty one.
    pub fn read(&self, text: &str) -> Vec<Symbol> {
        if text == "ε" { Vec::new() } else { self.read_exact(text) }
    }

    /// An argument as typed, or composed if only that makes it a word over the alphabet.
    pub fn argument<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if is_nfc(text) || self.unknown_symbol(text).is_none() {
            return Cow::Borrowed(text);
        }
        Cow::Owned(text.nfc().collect())
    }

    /// The words of a list, one a line: blank lines skipped, white space that is not in the
    /// alphabet trimmed, and accents composed unless the alphabet has only their parts.
    pub fn list<'t>(&self, text: &'t str) -> Vec<Cow<'t, str>> {
        let is_padding = |character: char| {
            character.is_whitespace()
                && (self.split == Split::Tokens
                    || !self.alphabet.contains(Symbol::from_char(character)))
        };
        let lines = text.split(['\n', '\r']).map(|line| line.trim_matches(is_padding));
        let composed = |line: &'t str| {
            if line.is_ascii() || is_nfc(line) {
                return Cow::Borrowed(line);
            }
            let composed: String = line.nfc().collect();
            let only_parts_fit =
                self.unknown_symbol(&composed).is_some() && self.unknown_symbol(line).is_none();
            if only_parts_fit { Cow::Borrowed(line) } else { Cow::Owned(composed) }
        };
        lines.filter(|line| !line.trim().is_empty()).map(composed).collect()
    }

    /// The text of each symbol in `text`.
    pub fn pieces<'t>(&self, text: &'t str) -> Box<dyn Iterator<Item = &'t str> + 't> {
        match self.split {
            Split::Chars => Box::new(text.split_inclusive(|_| true)),
            Split::Tokens => Box::new(text.split_whitespace()),
        }
    }

    /// The first symbol of `text` that is not in the alphabet.
    pub fn unknown_symbol<'t>(&self, text: &'t str) -> Option<&'t str> {
        self.pieces(text).find(|piece| !self.alphabet.contains(self.alphabet.symbol(piece)))
    }

    /// `text` cut into symbols of the alphabet, the longest first, if it can be.
    pub fn with_spaces(&self, text: &str) -> Option<String> {
        /// No token that is typed is longer, and so a long text costs no more than linear time.
        const LONGEST_TOKEN: usize = 64;
        let mut symbols = Vec::new();
        for mut rest in text.split_whitespace() {
            while !rest.is_empty() {
                let starts =
                    (1..=rest.len().min(LONGEST_TOKEN)).rev().filter_map(|end| rest.get(..end));
                let mut known =
                    starts.filter(|it| self.alphabet.contains(self.alphabet.symbol(it)));
                let symbol = known.next()?;
                symbols.push(symbol);
                rest = &rest[symbol.len()..];
            }
        }
        Some(symbols.join(" "))
    }

    /// A word exactly, as JSON holds it.
    pub fn exact(&self, word: &[Symbol]) -> String {
        let mut out = String::with_capacity(word.len());
        for (position, &symbol) in word.iter().enumerate() {
            if position > 0 && self.split == Split::Tokens {
                out.push(' ');
            }
            out.push_str(self.alphabet.text(symbol, &mut [0; 4]));
        }
        out
    }

    /// A word for a line of output.
    pub fn printed(&self, word: &[Symbol]) -> String {
        printed_text(&self.exact(word)).into_owned()
    }
}

/// A word's exact text as it is printed: `ε` if empty, and with control characters escaped.
pub fn printed_text(exact: &str) -> Cow<'_, str> {
    match exact {
        "" => Cow::Borrowed("ε"),
        // The word of this one letter must not look like the empty word.
        "ε" => Cow::Borrowed("\\u{3b5}"),
        _ => visible(exact),
    }
}

/// The same for the words of a tuple, which have tabs between them.
pub fn printed_tuple(exact: &str, is_tuple: bool) -> Cow<'_, str> {
    if is_tuple {
        itertools::join(exact.split('\t').map(printed_text), "\t").into()
    } else {
        printed_text(exact)
    }
}
