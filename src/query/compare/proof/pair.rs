//! Two grammars as one set of rules, whose letters are classes of symbols.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::certificate::{Form, Rules, Sym};
use crate::ir::{Alphabet, Cfg, Item, NameId, Rule, SymbolClasses, Terminal};

/// The symbols are the letters, the nonterminals of each grammar, a nonterminal for each range that
/// spans several letters, and last the two `bounds`, if the empty word is left out.
#[derive(Clone, Debug)]
pub struct Pair {
    pub rules: Rules,
    pub starts: [Sym; 2],
    /// What the other side's start has to be within: the start, or the start and the empty word.
    pub bounds: [Sym; 2],
    pub alphabet: Alphabet,
    pub classes: SymbolClasses,
    /// The useful rules of each side, with the tokens of both numbered alike.
    pub grammars: [Cfg; 2],
}

impl Pair {
    pub fn new(grammars: [Cfg; 2], alphabet: Alphabet, ignore_empty: bool) -> Self {
        let classes = classes_of(&grammars, &alphabet);
        let letter_count = classes.len();
        let offsets = [letter_count, letter_count + grammars[0].names.len()];
        let mut of: Vec<Vec<Form>> = vec![Vec::new(); offsets[1] + grammars[1].names.len()];
        let letters = |terminal| {
            let met = classes.meeting(terminal).iter().map(|class| vec![Sym(class.0)]);
            met.sorted_unstable().dedup().collect_vec()
        };
        let mut terminals: FxHashMap<Terminal, Sym> = FxHashMap::default();
        for (grammar, offset) in grammars.iter().zip(offsets) {
            for Rule { left, right } in &grammar.rules {
                let left = offset + left.index();
                if let [Item::Terminal(terminal)] = right[..] {
                    of[left].extend(letters(terminal));
                    continue;
                }
                let symbol = |item: &Item| match *item {
                    Item::Nonterminal(name) => Sym::new(offset + name.index()),
                    Item::Terminal(terminal) => *terminals.entry(terminal).or_insert_with(|| {
                        let letters = letters(terminal);
                        if let [only] = &letters[..] { only[0] } else { define(&mut of, letters) }
                    }),
                };
                let right = right.iter().map(symbol).collect();
                of[left].push(right);
            }
        }
        of.iter_mut().for_each(|rights| *rights = rights.drain(..).unique().collect());
        let starts = [0, 1].map(|side| Sym::new(offsets[side] + grammars[side].start.index()));
        let bounds = starts.map(|start| {
            if ignore_empty { define(&mut of, vec![vec![start], Vec::new()]) } else { start }
        });
        Self { rules: Rules { letter_count, of }, starts, bounds, alphabet, classes, grammars }
    }

    /// The numbers of one side's nonterminals.
    pub fn nonterminals(&self, side: usize) -> Range<usize> {
        let first = self.rules.letter_count + side * self.grammars[0].names.len();
        first..first + self.grammars[side].names.len()
    }

    /// The side and the name of a nonterminal of either grammar.
    pub fn origin(&self, symbol: Sym) -> Option<(usize, NameId)> {
        let side = (0..2).find(|&side| self.nonterminals(side).contains(&symbol.index()))?;
        Some((side, NameId::new(symbol.index() - self.nonterminals(side).start)))
    }

    /// The nonterminal of the other side that has the same name.
    pub fn namesake(&self, symbol: Sym) -> Option<Sym> {
        let (side, name) = self.origin(symbol)?;
        let other = self.grammars[1 - side].names.find(&self.grammars[side].names[name])?;
        Some(Sym::new(self.nonterminals(1 - side).start + other.index()))
    }

    /// The claim that the language of `side` is within the other's.
    pub fn inclusion(&self, side: usize) -> [Sym; 2] {
        [self.starts[side], self.bounds[1 - side]]
    }
}

fn define(of: &mut Vec<Vec<Form>>, rights: Vec<Form>) -> Sym {
    of.push(rights);
    Sym::new(of.len() - 1)
}

/// Each terminal within a longer rule is a union of classes, and so are the terminals that are a
/// nonterminal's whole right sides, taken together.
fn classes_of(grammars: &[Cfg; 2], alphabet: &Alphabet) -> SymbolClasses {
    let mut sets: Vec<Vec<Terminal>> = Vec::new();
    for grammar in grammars {
        let first = sets.len();
        sets.resize(first + grammar.names.len(), Vec::new());
        let mut within = Vec::new();
        for Rule { left, right } in &grammar.rules {
            match right[..] {
                [Item::Terminal(terminal)] => sets[first + left.index()].push(terminal),
                _ => within.extend(right.iter().filter_map(|item| item.terminal())),
            }
        }
        sets.extend(within.into_iter().unique().map(|terminal| vec![terminal]));
    }
    let sets = || sets.iter().map(|set| set.iter().copied());
    SymbolClasses::new(alphabet, sets().flatten(), sets())
}
