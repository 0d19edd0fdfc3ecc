//! The symbols of a language.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::bits::BitSymbols;
use super::{Symbol, Terminal};
use crate::base::text::only_char;
use crate::base::texts::Texts;

/// A set of symbols, which also gives tokens their text.
///
/// Passes hand their source's alphabet on whole, so a [`Symbol`] means the same at every stage.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    /// First to last character of each range. Ranges neither overlap nor touch.
    ranges: BTreeMap<Symbol, Symbol>,
    tokens: Texts,
    /// What the tokens stand for, if they are assignments of bits.
    pub bits: Option<Arc<BitSymbols>>,
}

impl Alphabet {
    /// Adds the symbol that `text` spells: a character if it has one, else a token.
    pub fn add_text(&mut self, text: &str) -> Symbol {
        debug_assert!(!text.is_empty());
        if let Some(character) = only_char(text) {
            return self.add_char(character);
        }
        Symbol::token(self.tokens.intern(text))
    }

    pub fn add_char(&mut self, character: char) -> Symbol {
        self.add_range(character, character).first
    }

    pub fn add_range(&mut self, first: char, last: char) -> Terminal {
        let added = Terminal::range(first, last);
        let mut joined = added;
        while let Some((&start, &end)) = self.ranges.range(..=joined.last.successor()).next_back() {
            if start <= joined.first && joined.last <= end {
                return added;
            }
            if end.successor() < joined.first {
                break;
            }
            self.ranges.remove(&start);
            joined = Terminal { first: joined.first.min(start), last: joined.last.max(end) };
        }
        self.ranges.insert(joined.first, joined.last);
        added
    }

    /// Adds a terminal of `other`, and returns it as this alphabet numbers it.
    pub fn import(&mut self, other: &Alphabet, terminal: Terminal) -> Terminal {
        match (terminal.first.as_char(), terminal.last.as_char()) {
            (Some(first), Some(last)) => self.add_range(first, last),
            _ => Terminal::single(self.add_text(other.text(terminal.first, &mut [0; 4]))),
        }
    }

    /// The symbol that `text` spells. A character is itself, in the alphabet or not.
    pub fn symbol(&self, text: &str) -> Symbol {
        match only_char(text) {
            Some(character) => Symbol::from_char(character),
            None => self.tokens.find(text).map_or(Symbol::UNKNOWN, Symbol::token),
        }
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        match symbol.token_index() {
            Some(index) => index < self.tokens.len(),
            None => self.ranges.range(..=symbol).next_back().is_some_and(|(_, &end)| symbol <= end),
        }
    }

    pub fn has_tokens(&self) -> bool {
        self.tokens.len() > 0
    }

    pub fn symbol_count(&self) -> usize {
        self.terminals_by_number().map(Terminal::symbol_count).sum()
    }

    /// The whole alphabet as disjoint terminals, in code-point order.
    pub fn terminals(&self) -> Vec<Terminal> {
        let mut terminals: Vec<Terminal> = self.terminals_by_number().collect();
        terminals.sort_by(|a, b| self.order(a.first, b.first));
        terminals
    }

    /// The same terminals, with the tokens last and as they were added.
    pub fn terminals_by_number(&self) -> impl Iterator<Item = Terminal> {
        let ranges = self.ranges.iter().map(|(&first, &last)| Terminal { first, last });
        ranges.chain((0..self.tokens.len()).map(|index| Terminal::single(Symbol::token(index))))
    }

    /// A symbol's text. A character is written into `buffer`.
    #[inline]
    pub fn text<'a>(&'a self, symbol: Symbol, buffer: &'a mut [u8; 4]) -> &'a str {
        match symbol.as_char() {
            Some(character) => character.encode_utf8(buffer),
            None => (symbol.token_index())
                .filter(|&index| index < self.tokens.len())
                .map_or("\u{FFFD}", |index| self.tokens.get(index)),
        }
    }

    pub fn to_text(&self, symbol: Symbol) -> String {
        self.text(symbol, &mut [0; 4]).to_owned()
    }

    /// Code-point order of the symbols' texts, so that `a` < `ab` < `b`.
    pub fn order(&self, a: Symbol, b: Symbol) -> Ordering {
        if a.token_index().is_none() && b.token_index().is_none() {
            return a.cmp(&b);
        }
        self.text(a, &mut [0; 4]).cmp(self.text(b, &mut [0; 4]))
    }

    /// The order in which words are listed: by length, then in code-point order.
    pub fn word_order(&self, a: &[Symbol], b: &[Symbol]) -> Ordering {
        a.len().cmp(&b.len()).then_with(|| {
            let difference = a.iter().zip(b).find(|(x, y)| x != y);
            difference.map_or(Ordering::Equal, |(&x, &y)| self.order(x, y))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_that_touch_are_joined() {
        let mut alphabet = Alphabet::default();
        for (first, last) in [('x', 'z'), ('a', 'b'), ('f', 'g'), ('c', 'e'), ('y', 'y')] {
            alphabet.add_range(first, last);
        }
        assert_eq!(alphabet.terminals(), [Terminal::range('a', 'g'), Terminal::range('x', 'z')]);
        assert!(!alphabet.contains(Symbol::from_char('h')));
    }

    #[test]
    fn tokens_sort_between_characters() {
        let mut alphabet = Alphabet::default();
        let [b, ab, a] = ["b", "ab", "a"].map(|text| alphabet.add_text(text));
        assert!(alphabet.order(a, ab).is_lt() && alphabet.order(ab, b).is_lt());
    }
}
