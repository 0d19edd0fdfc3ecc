//! A grammar with its symbols and dotted rules numbered.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::base::id::define_id;
use crate::ir::{Cfg, Groups, Item, NameId, Terminal, disjoint_intervals};

define_id! {
    /// A place in a rule. The places of one rule have consecutive numbers.
    Dot
}

define_id! {
    /// A rule of a [`Grammar`].
    RuleId
}

/// A letter, the end of the input, or a nonterminal, numbered in that order. A *letter* is a run of
/// symbols in which no terminal of the grammar begins or ends.
pub type Sign = usize;

impl Dot {
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }
}

pub struct Production {
    pub left: NameId,
    pub first: Dot,
    pub end: Dot,
    /// Its position in the source.
    pub position: usize,
}

impl Production {
    pub fn len(&self) -> usize {
        self.end.index() - self.first.index()
    }

    /// The dots that stand before a symbol.
    pub fn dots(&self) -> impl DoubleEndedIterator<Item = Dot> + Clone + use<> {
        (self.first.0..self.end.0).map(Dot)
    }
}

/// Some rules of a [`Cfg`], followed by one more: `top -> start end`.
pub struct Grammar {
    pub letters: Vec<Terminal>,
    pub rules: Vec<Production>,
    pub top: NameId,
    /// For each dot, the signs that can come next, and its rule.
    dots: Vec<(Range<u32>, RuleId)>,
    by_left: Groups<RuleId>,
}

impl Grammar {
    /// The rules that take part in deriving some word.
    pub fn useful(source: &Cfg) -> Self {
        Self::new(source, &source.useful_rules().ones().collect_vec())
    }

    pub fn new(source: &Cfg, positions: &[usize]) -> Self {
        let items = positions.iter().flat_map(|&position| &source.rules[position].right);
        let letters = disjoint_intervals(items.filter_map(|item| item.terminal()));
        let (top, end) = (NameId::new(source.names.len()), letters.len() as u32);
        let signs = |item: &Item| match *item {
            Item::Nonterminal(name) => end + 1 + name.0..end + 2 + name.0,
            Item::Terminal(Terminal { first, last }) => {
                let start = letters.partition_point(|letter| letter.first < first);
                start as u32..letters.partition_point(|letter| letter.first <= last) as u32
            }
        };
        let (mut rules, mut dots) = (Vec::new(), Vec::new());
        let mut add = |left, position, right: &mut dyn Iterator<Item = Range<u32>>| {
            let (rule, first) = (RuleId::new(rules.len()), Dot::new(dots.len()));
            dots.extend(right.map(|next| (next, rule)));
            rules.push(Production { left, first, end: Dot::new(dots.len()), position });
            dots.push((0..0, rule));
        };
        for &position in positions {
            let rule = &source.rules[position];
            add(rule.left, position, &mut rule.right.iter().map(signs));
        }
        let whole = [signs(&Item::Nonterminal(source.start)), end..end + 1];
        add(top, source.rules.len(), &mut whole.into_iter());
        let lefts = rules.iter().zip(0..).map(|(rule, id)| (rule.left.index(), RuleId(id)));
        Self { by_left: Groups::new(top.index() + 1, lefts), letters, rules, top, dots }
    }

    pub fn name_count(&self) -> usize {
        self.top.index() + 1
    }

    pub fn dot_count(&self) -> usize {
        self.dots.len()
    }

    pub fn sign_count(&self) -> usize {
        self.end() + 1 + self.name_count()
    }

    /// The end of the input.
    pub fn end(&self) -> Sign {
        self.letters.len()
    }

    /// An empty set of letters, with room for the end of the input.
    pub fn no_letters(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.end() + 1)
    }

    /// The steps that a pass over a set of letters counts for: one for each cache line.
    pub fn set_steps(&self) -> u64 {
        self.end() as u64 / 512 + 1
    }

    /// The memory that so many sets of letters take.
    pub fn set_bytes(&self, count: usize) -> usize {
        count.saturating_mul(size_of::<FixedBitSet>() + self.end() / 8)
    }

    pub fn sign_of(&self, name: NameId) -> Sign {
        self.end() + 1 + name.index()
    }

    pub fn name_of(&self, sign: Sign) -> Option<NameId> {
        sign.checked_sub(self.end() + 1).map(NameId::new)
    }

    /// One nonterminal, the letters of a terminal, or nothing at the end of a rule.
    #[inline]
    pub fn next(&self, dot: Dot) -> Range<Sign> {
        let signs = &self.dots[dot.index()].0;
        signs.start as usize..signs.end as usize
    }

    #[inline]
    pub fn name_after(&self, dot: Dot) -> Option<NameId> {
        self.name_of(self.next(dot).start)
    }

    #[inline]
    pub fn rule_id(&self, dot: Dot) -> RuleId {
        self.dots[dot.index()].1
    }

    #[inline]
    pub fn rule(&self, rule: RuleId) -> &Production {
        &self.rules[rule.index()]
    }

    #[inline]
    pub fn rule_at(&self, dot: Dot) -> &Production {
        self.rule(self.rule_id(dot))
    }

    /// How many symbols of its rule stand before `dot`.
    pub fn offset(&self, dot: Dot) -> usize {
        dot.index() - self.rule_at(dot).first.index()
    }

    pub fn rules_of(&self, name: NameId) -> &[RuleId] {
        self.by_left.get(name.index())
    }

    /// The first dot of each rule of `name`.
    pub fn first_dots(&self, name: NameId) -> impl Iterator<Item = Dot> + Clone {
        self.rules_of(name).iter().map(|&rule| self.rule(rule).first)
    }

    pub fn names_in(&self, rule: &Production) -> impl Iterator<Item = NameId> + Clone {
        rule.dots().filter_map(|dot| self.name_after(dot))
    }

    /// The nonterminals that stand in a rule, each with the dot before it.
    pub fn uses(&self) -> impl Iterator<Item = (NameId, Dot)> + Clone {
        (0..self.dots.len()).map(Dot::new).filter_map(|dot| Some((self.name_after(dot)?, dot)))
    }
}
