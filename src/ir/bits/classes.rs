//! The classes of assignments that some formulas tell apart, which are known as minterms.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::diagrams::{Diagrams, Node};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Alphabet, Symbol};

/// Up to here every assignment is a symbol of its own. That makes at most 256 moves of one.
const MOST_BITS_SPELLED_OUT: usize = 8;

/// What the first tokens of an alphabet stand for.
#[derive(Debug)]
pub struct BitSymbols {
    /// In [`bit_order`].
    pub(super) bits: Vec<String>,
    pub(super) diagrams: Diagrams,
    pub(super) formulas: Vec<Node>,
    /// For each token, the positions of the formulas that its assignments satisfy.
    pub(super) classes: IndexSet<Vec<u32>, FxBuildHasher>,
}

/// Passes share one value, so that is all that an alphabet needs to compare.
impl PartialEq for BitSymbols {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for BitSymbols {}

/// A key that puts `a2` before `a10`. It is the same for every file, so that diagrams can be copied.
pub fn bit_order(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|it: char| it.is_ascii_digit()), name.len(), name)
}

impl BitSymbols {
    /// An alphabet with a token for each class, spelled as its least assignment: `a1=0,a2=1`.
    pub fn alphabet(
        bits: Vec<String>,
        mut diagrams: Diagrams,
        mut formulas: Vec<Node>,
        meter: &mut Meter,
    ) -> Result<(Alphabet, Arc<Self>)> {
        if bits.len() <= MOST_BITS_SPELLED_OUT {
            formulas.extend((0..bits.len() as u32).map(|bit| diagrams.bit(bit)));
        }
        let (mut alphabet, mut classes) = (Alphabet::default(), IndexSet::default());
        let (mut seen, mut bytes) = (FxHashSet::default(), 0);
        // The bits are given values in turn, 0 first. What remains of the formulas that can still
        // hold is all that matters, so each such list is followed once, from its least assignment.
        let open = (0..).zip(formulas.iter().copied()).filter(|it| it.1 != Node::FALSE);
        let mut pending = vec![(open.collect_vec(), FixedBitSet::with_capacity(bits.len()))];
        while let Some((open, ones)) = pending.pop() {
            if seen.contains(&open) {
                continue;
            }
            if let Some(bit) = open.iter().filter_map(|it| diagrams.first_bit(it.1)).min() {
                for value in [true, false] {
                    let rest = open.iter().map(|&(at, it)| (at, diagrams.given(it, bit, value)));
                    let mut ones = ones.clone();
                    ones.set(bit as usize, value);
                    pending.push((rest.filter(|it| it.1 != Node::FALSE).collect(), ones));
                }
            } else {
                let text = spelling(&bits, &ones);
                bytes += text.len() + size_of_val(&open[..]);
                alphabet.add_text(&text);
                classes.insert(open.iter().map(|it| it.0).collect());
                meter.clauses(classes.len())?;
            }
            bytes += size_of_val(&open[..]) + 2 * size_of_val(&open);
            meter.memory(bytes)?;
            seen.insert(open);
        }
        let symbols = Arc::new(Self { bits, diagrams, formulas, classes });
        alphabet.bits = Some(symbols.clone());
        Ok((alphabet, symbols))
    }

    /// Whether each symbol is just the assignment that it spells.
    pub fn is_spelled_out(&self) -> bool {
        self.bits.len() <= MOST_BITS_SPELLED_OUT
    }

    /// Whether symbols of the same text stand for the same assignments in both.
    pub fn is_spelled_like(&self, other: &Self) -> bool {
        self == other || (self.is_spelled_out() && self.bits == other.bits)
    }

    /// For each formula, the symbols that satisfy it.
    pub fn models(&self) -> Vec<Vec<Symbol>> {
        let mut models = vec![Vec::new(); self.formulas.len()];
        for (token, class) in self.classes.iter().enumerate() {
            class.iter().for_each(|&formula| models[formula as usize].push(Symbol::token(token)));
        }
        models
    }
}

fn spelling(bits: &[String], ones: &FixedBitSet) -> String {
    let values =
        bits.iter().enumerate().map(|(bit, name)| format!("{name}={}", u8::from(ones[bit])));
    if bits.is_empty() { "true".to_owned() } else { { values }.join(",") }
}
