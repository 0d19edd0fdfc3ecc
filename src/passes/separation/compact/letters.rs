//! A grammar's rules as words over letters: calls of nonterminals, and classes of constants.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::pool::Lang;
use super::size::Size;
use crate::ir::{Cfg, Item, NameId};

/// A run of terminals that is longer than this is one constant; a shorter one can share its ends.
const LONGEST_SPLIT_RUN: usize = 8;

const STAND_IN_SIZE: Size = Size { clauses: 32.0, symbols: 96.0 };

/// Constants sort first, then folds, phrases and open calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Letter(u32);

impl Letter {
    const FIRST_FOLD: u32 = 1 << 29;
    const FIRST_PHRASE: u32 = 1 << 30;
    const FIRST_CALL: u32 = 1 << 31;
    /// A constant for a nonterminal whose form is not settled. It is counted but never written.
    pub const STAND_IN: Letter = Letter(Self::FIRST_FOLD - 1);
    /// No letter of any word. It sorts last.
    pub const END: Letter = Letter(u32::MAX);

    pub fn constant(class: usize) -> Self {
        Self(class as u32)
    }

    /// Stands for a language whose words neither begin nor end with an open call.
    pub fn fold(language: Lang) -> Self {
        Self(Self::FIRST_FOLD + language.0)
    }

    /// A call of a nonterminal whose rules all begin and end with a constant.
    pub fn phrase(name: NameId) -> Self {
        Self(Self::FIRST_PHRASE + name.0)
    }

    pub fn call(name: NameId) -> Self {
        Self(Self::FIRST_CALL + name.0)
    }

    /// The class of a constant.
    pub fn class(self) -> usize {
        self.0 as usize
    }

    pub fn is_constant(self) -> bool {
        self.0 < Self::FIRST_FOLD
    }

    /// Whether it is a call that is no phrase, so that a constant at its ends may cost much.
    pub fn is_open(self) -> bool {
        self.0 >= Self::FIRST_CALL
    }

    pub fn folded(self) -> Option<Lang> {
        let folds = Self::FIRST_FOLD..Self::FIRST_PHRASE;
        folds.contains(&self.0).then(|| Lang(self.0 - Self::FIRST_FOLD))
    }

    pub fn callee(self) -> Option<NameId> {
        (self.0 >= Self::FIRST_PHRASE).then_some(NameId(self.0 % Self::FIRST_PHRASE))
    }
}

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

pub(super) struct Letters<'a> {
    /// The right sides of each nonterminal.
    pub rules: Vec<Vec<Vec<Letter>>>,
    /// How many of them the grammar has names for. The others are parts of its rules.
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

    /// Whether the letter shares one pattern with all others of which this holds.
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
