//! A grammar's rules as words over letters: calls of nonterminals, and classes of constants.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::size::Size;
use crate::ir::{Cfg, Item, NameId};

/// A run of terminals that is longer than this is one constant; a shorter one can share its ends.
const LONGEST_SPLIT_RUN: usize = 8;

const STAND_IN_SIZE: Size = Size { clauses: 32.0, symbols: 96.0 };

/// Constants sort before calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Letter(u32);

impl Letter {
    const FIRST_CALL: u32 = 1 << 31;
    /// A constant for a nonterminal whose form is not settled. It is counted but never written.
    pub const STAND_IN: Letter = Letter(Self::FIRST_CALL - 1);
    /// No letter of any word. It sorts last.
    pub const END: Letter = Letter(u32::MAX);

    pub fn call(name: NameId) -> Self {
        Self(Self::FIRST_CALL + name.0)
    }

    pub fn callee(self) -> Option<NameId> {
        self.0.checked_sub(Self::FIRST_CALL).map(NameId)
    }
}

pub(super) struct Letters<'a> {
    /// The right sides of each nonterminal.
    pub rules: Vec<Vec<Vec<Letter>>>,
    /// The strings of terminals that each constant stands for.
    classes: Vec<Vec<&'a [Item]>>,
    sizes: Vec<Size>,
}

impl<'a> Letters<'a> {
    /// Strings that are whole right sides of the same nonterminals, and occur nowhere else, share
    /// a letter. So a lexicon costs the search no more than one word does.
    pub fn new(grammar: &'a Cfg) -> Self {
        let mut inner: IndexSet<&[Item], FxBuildHasher> = IndexSet::default();
        let mut owners: IndexMap<&[Item], Vec<NameId>, FxBuildHasher> = IndexMap::default();
        let mut rules = vec![Vec::new(); grammar.names.len()];
        for rule in &grammar.rules {
            if rule.nonterminals().next().is_none() {
                owners.entry(&rule.right).or_default().push(rule.left);
                continue;
            }
            let runs = rule.right.chunk_by(|a, b| a.terminal().and(b.terminal()).is_some());
            let pieces = runs.flat_map(|run| {
                run.chunks(if run.len() > LONGEST_SPLIT_RUN { run.len() } else { 1 })
            });
            let letters = pieces.map(|piece| match piece[0] {
                Item::Nonterminal(name) => Letter::call(name),
                Item::Terminal(_) => Letter(inner.insert_full(piece).0 as u32),
            });
            rules[rule.left.index()].push(letters.collect());
        }
        let mut classes: Vec<Vec<&[Item]>> = inner.iter().map(|&string| vec![string]).collect();
        let mut class_of: IndexMap<&[NameId], usize, FxBuildHasher> = IndexMap::default();
        for (string, lefts) in &owners {
            let class = match (inner.get_index_of(string), class_of.get(lefts.as_slice())) {
                (Some(class), _) => class,
                (None, Some(&class)) => {
                    classes[class].push(string);
                    continue;
                }
                (None, None) => {
                    class_of.insert(lefts, classes.len());
                    classes.push(vec![string]);
                    classes.len() - 1
                }
            };
            lefts.iter().for_each(|left| rules[left.index()].push(vec![Letter(class as u32)]));
        }
        let size = |class: &Vec<&[Item]>| class.iter().map(|s| Size::of_pattern(s.len())).sum();
        Self { rules, sizes: classes.iter().map(size).collect(), classes }
    }

    pub fn size(&self, constant: Letter) -> Size {
        self.sizes.get(constant.0 as usize).copied().unwrap_or(STAND_IN_SIZE)
    }

    pub fn strings(&self, constant: Letter) -> &[&'a [Item]] {
        &self.classes[constant.0 as usize]
    }
}
