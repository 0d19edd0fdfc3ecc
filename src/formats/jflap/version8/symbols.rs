//! JFLAP 8's symbols. One may have several characters, and yet they are saved with nothing between.

use std::collections::BTreeSet;

use roxmltree::Node;
use rustc_hash::FxHashSet;

use crate::formats::informal::spells_empty_word;
use crate::formats::input::Input;
use crate::formats::jflap::xml;
use crate::formats::word::Split;
use crate::ir::{Alphabet, Terminal};

/// In bytes, and far beyond any name that is typed. Each length is tried at each place in a text,
/// so a bound keeps reading linear.
const LONGEST_SYMBOL: usize = 200;

#[derive(Default)]
pub struct Symbols {
    declared: FxHashSet<String>,
    lengths: BTreeSet<usize>,
}

/// The best way to cut a text up to some place.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    undeclared: usize,
    pieces: usize,
    last_length: usize,
}

impl Symbols {
    /// Adds the symbols of the alphabet of this `kind`, and returns them.
    pub fn declare(&mut self, structure: Node, kind: &str, input: &mut Input) -> Vec<String> {
        let mut symbols = Vec::new();
        for element in super::members(structure, kind, "symbol", input) {
            let symbol = xml::text(element).trim().to_owned();
            if symbol.len() > LONGEST_SYMBOL {
                let message = format!("efsc reads no symbol of more than {LONGEST_SYMBOL} bytes");
                input.error(xml::tag_span(element), message);
            } else if !symbol.is_empty() && !spells_empty_word(&symbol) {
                self.lengths.insert(symbol.len());
                self.declared.insert(symbol.clone());
                symbols.push(symbol);
            }
        }
        symbols
    }

    /// As JFLAP does it: at white space, and then with the fewest undeclared characters, the fewest
    /// symbols, and the shortest last one.
    pub fn cut<'t>(&self, text: &'t str) -> Vec<&'t str> {
        text.split_whitespace().flat_map(|run| self.cut_run(run)).collect()
    }

    fn cut_run<'t>(&self, run: &'t str) -> Vec<&'t str> {
        let mut best = vec![Cut::default(); run.len() + 1];
        for (offset, character) in run.char_indices() {
            let end = offset + character.len_utf8();
            let ending_in = |last_length: usize, undeclared: usize| {
                let before = best[end - last_length];
                let (undeclared, pieces) = (before.undeclared + undeclared, before.pieces + 1);
                Cut { undeclared, pieces, last_length }
            };
            let fits = |&&length: &&usize| {
                run.get(end - length..end).is_some_and(|piece| self.declared.contains(piece))
            };
            let cuts = self.lengths.range(..=end).filter(fits).map(|&length| ending_in(length, 0));
            best[end] = cuts.fold(ending_in(character.len_utf8(), 1), Cut::min);
        }
        let (mut pieces, mut end) = (Vec::new(), run.len());
        while end > 0 {
            let start = end - best[end].last_length;
            pieces.push(&run[start..end]);
            end = start;
        }
        pieces.reverse();
        pieces
    }
}

/// A symbol as one terminal, or as its characters if the user asks for those.
pub fn terminals(symbol: &str, alphabet: &mut Alphabet, input: &Input) -> Vec<Terminal> {
    let pieces = symbol.split_inclusive(|_| input.options.split == Some(Split::Chars));
    pieces.map(|piece| Terminal::single(alphabet.add_text(piece))).collect()
}
