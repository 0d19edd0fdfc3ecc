//! What the words of each argument can look like: their lengths, and their first and last symbols.
//! This is what prunes the splits of a word.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::rule::Rule;
use crate::ir::{Components, Groups, Piece, Symbol, Terminal};
use crate::query::resolution::mask::{Mask, mask};
use crate::query::resolution::store::{Store, Word};

/// Describes a set of words from above.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    first: Mask,
    last: Mask,
    inside: Mask,
    pub min_len: usize,
    /// `usize::MAX` if there is no bound.
    pub max_len: usize,
}

impl Shape {
    const EMPTY_WORD: Shape = Shape { first: 0, last: 0, inside: 0, min_len: 0, max_len: 0 };

    pub fn at_least(min_len: usize) -> Self {
        let all = Mask::MAX;
        Self { first: all, last: all, inside: all, min_len, max_len: usize::MAX }
    }

    pub fn of_terminal(terminal: Terminal) -> Self {
        // Twice round the mask, since a range steps over the surrogates.
        let symbols = terminal.symbols().take(2 * Mask::BITS as usize);
        let all = symbols.fold(0, |all, symbol| all | mask(symbol));
        Self { first: all, last: all, inside: all, min_len: 1, max_len: 1 }
    }

    pub fn of_pattern(pattern: &[Piece], variables: &[Shape]) -> Self {
        pattern.iter().fold(Self::EMPTY_WORD, |before, &piece| {
            before.then(match piece {
                Piece::Terminal(terminal) => Self::of_terminal(terminal),
                Piece::Variable(variable) => variables[variable.index()],
            })
        })
    }

    /// This shape, for words that are known to be single symbols.
    pub fn of_one_symbol(self) -> Self {
        Self { min_len: 1, max_len: 1, ..self }
    }

    fn then(self, next: Self) -> Self {
        Self {
            first: self.first | if self.min_len == 0 { next.first } else { 0 },
            last: next.last | if next.min_len == 0 { self.last } else { 0 },
            inside: self.inside | next.inside,
            min_len: self.min_len.saturating_add(next.min_len),
            max_len: self.max_len.saturating_add(next.max_len),
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            first: self.first | other.first,
            last: self.last | other.last,
            inside: self.inside | other.inside,
            min_len: self.min_len.min(other.min_len),
            max_len: self.max_len.max(other.max_len),
        }
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let both = Self {
            first: self.first & other.first,
            last: self.last & other.last,
            inside: self.inside & other.inside,
            min_len: self.min_len.max(other.min_len),
            max_len: self.max_len.min(other.max_len),
        };
        (both.min_len <= both.max_len).then_some(both)
    }

    /// What the first symbol can be of such a word and whatever follows it.
    pub fn starts(&self) -> Mask {
        if self.min_len == 0 { Mask::MAX } else { self.first }
    }

    #[inline]
    pub fn foreign_symbols(&self) -> Mask {
        !self.inside
    }

    #[inline]
    pub fn may_contain(&self, symbol: Symbol) -> bool {
        self.inside & mask(symbol) != 0
    }

    /// False only if no word of the span has this shape.
    #[inline]
    pub fn admits(&self, word: Word, store: &Store) -> bool {
        let symbols = store.slice(word);
        word.is_free()
            || (word.len() <= self.max_len
                && (word.is_open() || word.len() >= self.min_len)
                && symbols.first().is_none_or(|&first| self.first & mask(first) != 0)
                && symbols.last().is_none_or(|&last| self.last & mask(last) != 0))
    }

    /// The least length that a value of this shape can have, once its gaps are filled.
    pub fn least_len(&self, value: Word) -> usize {
        match (value.is_open(), value.is_free()) {
            (false, _) => value.len(),
            (true, true) => self.min_len,
            (true, false) => self.min_len.max(value.len()),
        }
    }
}

/// For each predicate the shapes of its arguments, or `None` if it surely holds of nothing.
pub type Shapes = Vec<Option<Vec<Shape>>>;

/// The least fixpoint, one group of mutually recursive predicates at a time.
pub fn analyse(rules: &[Rule], by_head: &Groups<u32>, components: &Components) -> Shapes {
    let uses = rules.iter().zip(0u32..).flat_map(|(rule, index)| {
        let group = components.of(rule.head.predicate);
        let used = rule.conditions.iter().map(|condition| condition.atom.predicate);
        used.filter(move |&used| components.of(used) == group)
            .map(move |used| (used.index(), index))
    });
    let recursive_users = Groups::new(by_head.key_count(), uses);
    let mut shapes: Shapes = vec![None; by_head.key_count()];
    let mut is_queued = FixedBitSet::with_capacity(rules.len());
    for group in &components.members {
        let own_rules = group.iter().flat_map(|predicate| by_head.get(predicate.index()));
        let mut queue: VecDeque<u32> = own_rules.copied().collect();
        queue.iter().for_each(|&index| is_queued.insert(index as usize));
        while let Some(index) = queue.pop_front() {
            is_queued.remove(index as usize);
            let rule = &rules[index as usize];
            let Some(variables) = rule.narrowed_variables(&shapes) else { continue };
            let predicate = rule.head.predicate.index();
            let users = recursive_users.get(predicate);
            let arguments = rule.head.arguments.iter().enumerate().map(|(position, pattern)| {
                let mut shape = Shape::of_pattern(pattern, &variables);
                if !users.is_empty() {
                    // Recursion would raise the bound for ever.
                    shape.max_len = usize::MAX;
                }
                shapes[predicate].as_ref().map_or(shape, |known| known[position].union(shape))
            });
            let widened = Some(arguments.collect());
            if widened != shapes[predicate] {
                shapes[predicate] = widened;
                queue.extend(users.iter().filter(|&&user| !is_queued.put(user as usize)));
            }
        }
    }
    shapes
}
