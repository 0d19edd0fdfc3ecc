//! What the moves of `@NFA-explicit` read: symbols, unless `%Epsilon` says otherwise, even later on.

use super::formula::{self, Syntax};
use super::lines::Word;
use super::sets::Set;
use crate::formats::input::Input;
use crate::ir::{Alphabet, Label, Names};

/// Spellings that people mean as the empty move, and Mata does not.
pub fn looks_empty(text: &str) -> bool {
    matches!(text, "ε" | "λ" | "eps" | "epsilon" | "()")
}

#[derive(Default)]
pub struct Symbols<'a> {
    words: Vec<Word<'a>>,
    /// Numbers the symbols for `empty_moves`.
    names: Names,
    empty_moves: Set,
}

impl<'a> Symbols<'a> {
    pub fn add(&mut self, word: &Word<'a>) {
        self.words.push(word.clone());
    }

    /// `words` follow `%Epsilon`.
    pub fn add_empty_moves(&mut self, words: &[Word], input: &mut Input) {
        let more = match words {
            // Neither is a formula, so each can only be meant as a symbol.
            [only] if !only.bare().starts_with('\\') => self.only(&only.text),
            [open, close] if (open.bare(), close.bare()) == ("(", ")") => self.only("()"),
            _ => {
                let syntax = Syntax { is_list: true, has_bare_constants: false };
                Set::of(&formula::parse(words, syntax, |name| self.names.intern(name).0, input))
            }
        };
        self.empty_moves = std::mem::take(&mut self.empty_moves).or(more);
    }

    fn only(&mut self, symbol: &str) -> Set {
        Set::of(&[formula::Step::Name(self.names.intern(symbol).0)])
    }

    /// The one label of each word.
    pub fn finish(mut self, alphabet: &mut Alphabet, input: &mut Input) -> Vec<Vec<Label>> {
        let mut label = |symbol: &Word| {
            if self.empty_moves.contains(self.names.intern(&symbol.text).0) {
                return Label::EMPTY;
            }
            if symbol.text.is_empty() || matches!(symbol.bare(), "\\true" | "\\false") {
                let error = input.error(symbol.span.clone(), "expected a symbol");
                error.help("`%Epsilon e` makes `e` the empty move");
                return Label::EMPTY;
            }
            if looks_empty(symbol.bare()) && !alphabet.contains(alphabet.symbol(&symbol.text)) {
                let message = format!("`{}` is read as a symbol", symbol.text);
                let help = format!("`%Epsilon {}` makes it the empty move", symbol.text);
                input.warning(symbol.span.clone(), message).help(help);
            }
            alphabet.add_text(&symbol.text).into()
        };
        self.words.iter().map(|word| vec![label(word)]).collect()
    }
}
