//! Symbols, and the terminals that stand for one or a range of them.

const FIRST_TOKEN: u32 = 0x11_0000;
const FIRST_SURROGATE: u32 = 0xD800;
const PAST_SURROGATES: u32 = 0xE000;

/// A character, or a token (a symbol of several characters) of some [`super::Alphabet`].
///
/// `Ord` is by number: characters, then tokens as they were met. Where the order can reach the
/// output, use [`super::Alphabet::order`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// A token that no alphabet holds, for words that come from outside.
    pub const UNKNOWN: Symbol = Symbol(u32::MAX - 1);

    #[inline]
    pub const fn from_char(character: char) -> Self {
        Self(character as u32)
    }

    pub(super) const fn token(index: usize) -> Self {
        Self(FIRST_TOKEN + index as u32)
    }

    /// The inverse of [`Symbol::code`].
    #[inline]
    pub const fn from_code(code: u32) -> Self {
        Self(code)
    }

    /// A character's code point; tokens follow the last code point.
    #[inline]
    pub const fn code(self) -> u32 {
        self.0
    }

    #[inline]
    pub const fn as_char(self) -> Option<char> {
        char::from_u32(self.0)
    }

    #[inline]
    pub const fn token_index(self) -> Option<usize> {
        match self.0.checked_sub(FIRST_TOKEN) {
            Some(index) => Some(index as usize),
            None => None,
        }
    }

    /// The next symbol by number, stepping over the surrogates.
    #[inline]
    pub const fn successor(self) -> Self {
        match self.0 + 1 {
            FIRST_SURROGATE => Self(PAST_SURROGATES),
            next => Self(next),
        }
    }

    /// The inverse of [`Symbol::successor`].
    #[inline]
    pub const fn predecessor(self) -> Self {
        match self.0 {
            PAST_SURROGATES => Self(FIRST_SURROGATE - 1),
            code => Self(code - 1),
        }
    }
}

/// One symbol, or any one character of a range. Tokens never form a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Terminal {
    pub first: Symbol,
    pub last: Symbol,
}

impl Terminal {
    #[inline]
    pub const fn single(symbol: Symbol) -> Self {
        Self { first: symbol, last: symbol }
    }

    #[inline]
    pub const fn from_char(character: char) -> Self {
        Self::single(Symbol::from_char(character))
    }

    pub const fn range(first: char, last: char) -> Self {
        debug_assert!(first <= last);
        Self { first: Symbol::from_char(first), last: Symbol::from_char(last) }
    }

    #[inline]
    pub fn as_single(self) -> Option<Symbol> {
        (self.first == self.last).then_some(self.first)
    }

    #[inline]
    pub fn contains(self, symbol: Symbol) -> bool {
        self.first <= symbol && symbol <= self.last
    }

    #[inline]
    pub fn symbol_count(self) -> usize {
        let spans_surrogates = self.first.0 < FIRST_SURROGATE && self.last.0 >= PAST_SURROGATES;
        let gap = if spans_surrogates { PAST_SURROGATES - FIRST_SURROGATE } else { 0 };
        (self.last.0 - self.first.0 + 1 - gap) as usize
    }

    #[inline]
    pub fn symbols(self) -> impl Iterator<Item = Symbol> + Clone {
        std::iter::successors(Some(self.first), move |&symbol| {
            (symbol < self.last).then(|| symbol.successor())
        })
    }
}

/// Rewrites a set of terminals in its one canonical form: sorted by number, with overlapping and
/// adjacent characters joined into ranges.
pub fn merge_terminals(terminals: &mut Vec<Terminal>) {
    terminals.sort_unstable();
    terminals.dedup_by(|next, kept| {
        let joins = next.first <= kept.last
            || (next.first == kept.last.successor() && next.first.token_index().is_none());
        if joins {
            kept.last = kept.last.max(next.last);
        }
        joins
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_step_over_the_surrogates() {
        let range = Terminal::range('\u{D7FF}', '\u{E000}');
        assert_eq!(range.symbol_count(), 2);
        assert_eq!(range.symbols().count(), 2);
    }

    #[test]
    fn characters_merge_and_tokens_do_not() {
        let tokens = [Symbol::token(0), Symbol::token(1)].map(Terminal::single);
        let last = Terminal::from_char(char::MAX);
        let mut terminals = vec![tokens[1], Terminal::range('b', 'd'), tokens[0], last];
        terminals.extend([Terminal::from_char('a'), tokens[0], Terminal::from_char('c')]);
        merge_terminals(&mut terminals);
        assert_eq!(terminals, [Terminal::range('a', 'd'), last, tokens[0], tokens[1]]);
    }
}
