//! A grammar's rules as words over letters: calls of nonterminals, and classes of constants.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::pool::Letter;
use super::size::Size;
use crate::ir::{Cfg, Item, NameId};

/// A run of terminals that is longer than this is one constant, which saves states. A shorter run
/// is a constant for each terminal, so that rules can share their first and last symbols.
const LONGEST_SPLIT_RUN: usize = 8;

/// What a nonterminal is assumed to cost until it has a form: some dozens of short patterns. If it
/// seemed as cheap as a constant, the groups that are judged before it would copy it freely.
const STAND_IN_SIZE: Size = Size { clauses: 32.0, symbols: 96.0 };

/// The strings of terminals, in the order that they are met.
pub(super) type Strings<'a> = IndexSet<&'a [Item], FxBuildHasher>;

/// A right side as a word. Each constant is its position among `strings`.
pub(super) fn spell<'a>(right: &'a [Item], strings: &mut Strings<'a>) -> Vec<Letter> {
    let runs = right.chunk_by(|a, b| a.terminal().and(b.terminal()).is_some());
    let pieces =
        runs.flat_map(|run| run.chunks(if run.len() > LONGEST_SPLIT_RUN { run.len() } else { 1 }));
    let letters = pieces.map(|piece| match piece[0] {
        Item::Nonterminal(name) => Letter::call(name),
        Item::Terminal(_) => Letter::constant(strings.insert_full(piece).0),
    });
    letters.collect()
}

/// A grammar whose right sides are words over letters.
pub(super) struct Letters<'a> {
    /// The right sides of each nonterminal.
    pub rules: Vec<Vec<Vec<Letter>>>,
    /// How many of the nonterminals are the grammar's own. The others are parts of its rules.
    pub named: usize,
    /// The strings of terminals that each constant stands for.
    pub classes: Vec<Vec<&'a [Item]>>,
    pub sizes: Vec<Size>,
    /// The nonterminals that are phrases, if the rules were cut into any.
    pub phrases: Option<Range<usize>>,
    /// Whether any choice of single terminals is one pattern, as a typed variable is.
    pub has_types: bool,
}

impl<'a> Letters<'a> {
    /// Strings that are whole right sides of the same nonterminals, and occur nowhere else, share
    /// a letter. So a lexicon costs the search no more than one word does.
    pub fn new(grammar: &'a Cfg) -> Self {
        let mut inner = Strings::default();
        let mut owners: IndexMap<&[Item], Vec<NameId>, FxBuildHasher> = IndexMap::default();
        let mut rules = vec![Vec::new(); grammar.names.len()];
        for rule in &grammar.rules {
            if rule.nonterminals().next().is_none() {
                owners.entry(&rule.right).or_default().push(rule.left);
            } else {
                rules[rule.left.index()].push(spell(&rule.right, &mut inner));
            }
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
            lefts.iter().for_each(|left| rules[left.index()].push(vec![Letter::constant(class)]));
        }
        let size = |class: &Vec<&[Item]>| class.iter().map(|s| Size::of_pattern(s.len())).sum();
        let sizes = classes.iter().map(size).collect();
        Self { named: rules.len(), rules, classes, sizes, phrases: None, has_types: false }
    }

    pub fn is_phrase(&self, name: NameId) -> bool {
        self.phrases.as_ref().is_some_and(|phrases| phrases.contains(&name.index()))
    }

    /// Whether the letter is a single terminal in a typed result. All such letters of a choice
    /// share one pattern, a typed variable.
    pub fn joins_a_type(&self, letter: Letter) -> bool {
        self.has_types && self.classes.get(letter.class()).is_some_and(|it| it[0].len() == 1)
    }

    pub fn size(&self, constant: Letter) -> Size {
        self.sizes.get(constant.class()).copied().unwrap_or(STAND_IN_SIZE)
    }

    pub fn size_of_choice(&self, constants: impl Iterator<Item = Letter>) -> Size {
        let mut has_type = false;
        let is_counted =
            |&it: &Letter| !(self.joins_a_type(it) && std::mem::replace(&mut has_type, true));
        constants.filter(is_counted).map(|constant| self.size(constant)).sum()
    }

    pub fn strings(&self, constant: Letter) -> &[&'a [Item]] {
        &self.classes[constant.class()]
    }
}
