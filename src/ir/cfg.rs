//! Context-free grammars.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Alphabet, Groups, NameId, Names, Terminal};

/// One element of a rule's right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Terminal(Terminal),
    Nonterminal(NameId),
}

impl Item {
    #[inline]
    pub fn nonterminal(self) -> Option<NameId> {
        match self {
            Item::Nonterminal(name) => Some(name),
            Item::Terminal(_) => None,
        }
    }

    #[inline]
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Item::Terminal(terminal) => Some(terminal),
            Item::Nonterminal(_) => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    pub left: NameId,
    pub right: Vec<Item>,
}

impl Rule {
    pub fn nonterminals(&self) -> impl Iterator<Item = NameId> + Clone + '_ {
        self.right.iter().filter_map(|item| item.nonterminal())
    }
}

/// The helper `result` stands for the words of `kept` that are no words of `excepted`.
///
/// Until it is resolved, `result` has the one rule `result -> kept excepted`, which says what it
/// depends on.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    pub result: NameId,
    pub kept: NameId,
    pub excepted: NameId,
}

/// A context-free grammar. A nonterminal may be without rules, the start too.
#[derive(Clone, Debug, Default)]
pub struct Cfg {
    pub alphabet: Alphabet,
    pub names: Names,
    pub start: NameId,
    pub rules: Vec<Rule>,
    /// The nonterminals that the user did not write, such as the one for a repetition. Proof
    /// trees splice them out and warnings pass over them. May be shorter than `names`.
    pub helpers: FixedBitSet,
}

impl Cfg {
    pub fn add_rule(&mut self, left: NameId, right: Vec<Item>) {
        self.rules.push(Rule { left, right });
    }

    /// Adds a helper nonterminal, named `wanted` if that name is free.
    pub fn add_helper(&mut self, wanted: &str) -> NameId {
        let name = self.names.fresh(wanted);
        self.helpers.grow_and_insert(name.index());
        name
    }

    pub fn is_helper(&self, name: NameId) -> bool {
        self.helpers.contains(name.index())
    }

    /// This grammar's alphabet, names and start with other rules.
    pub fn with_rules(&self, rules: Vec<Rule>) -> Cfg {
        Cfg {
            alphabet: self.alphabet.clone(),
            names: self.names.clone(),
            start: self.start,
            rules,
            helpers: self.helpers.clone(),
        }
    }

    /// For each nonterminal, the positions of its rules in `rules`.
    pub fn rules_by_left(&self) -> Groups<u32> {
        let pairs = self.rules.iter().zip(0..).map(|(rule, index)| (rule.left.index(), index));
        Groups::new(self.names.len(), pairs)
    }

    /// Keeps the first of each set of equal rules, and returns which rules were kept.
    pub fn remove_equal_rules(&mut self) -> Vec<bool> {
        let mut seen = FxHashSet::with_capacity_and_hasher(self.rules.len(), Default::default());
        let kept: Vec<bool> = self.rules.iter().map(|rule| seen.insert(rule)).collect();
        let mut keep = kept.iter();
        self.rules.retain(|_| keep.next() == Some(&true));
        kept
    }
}
