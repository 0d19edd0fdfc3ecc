//! A grammar's words in order: a depth-first walk through the slice of each length.

use super::binary::BinaryGrammar;
use super::lengths::Lengths;
use super::table::{Slice, Slices};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Alphabet, Cfg, ClassId, Symbol, SymbolClasses, Terminal};

/// The states that settling a slice may take: enough for a slice with few words, and little to lose
/// on one with many, of which only the first words may ever be listed.
const SETTLING_BUDGET: usize = 64;

pub struct Walk<'a> {
    slices: Slices<'a>,
    lengths: Lengths,
    /// The symbols of each class.
    intervals: Vec<Terminal>,
    is_infinite: bool,
    /// For each symbol of the current word, the slice that it leaves and the edge that it takes.
    path: Vec<(Slice, usize)>,
    word: Vec<Symbol>,
}

impl<'a> Walk<'a> {
    pub fn new(source: &Cfg, context: &Context<'a>) -> Self {
        Self::within_limits(source, &context.without_step_limit())
    }

    /// The words of at least `length` symbols. Passing over the others gives nothing to show for
    /// the time, so this walk is held to the step limit.
    pub fn from_length(source: &Cfg, length: usize, context: &Context<'a>) -> Result<Self> {
        let mut walk = Self::within_limits(source, context);
        while walk.lengths.next_len().is_some_and(|next| next < length) {
            walk.lengths.advance(&mut walk.slices)?;
        }
        Ok(walk)
    }

    fn within_limits(source: &Cfg, context: &Context<'a>) -> Self {
        let mut slices = Slices::new(context.pass("listing the words"));
        let grammar = BinaryGrammar::new(source);
        let classes = ordered_classes(&grammar, &source.alphabet);
        let intervals = (0..classes.len()).flat_map(|it| classes.terminals(ClassId::new(it)));
        let intervals = intervals.collect();
        let lengths = Lengths::new(&grammar, &classes, SETTLING_BUDGET, &mut slices);
        let is_infinite = grammar.infinite()[grammar.start.index()];
        Self { slices, lengths, intervals, is_infinite, path: Vec::new(), word: Vec::new() }
    }

    pub fn is_infinite(&self) -> bool {
        self.is_infinite
    }

    pub fn next_len(&self) -> Option<usize> {
        let has_more = (0..self.path.len()).any(|position| self.successor(position).is_some());
        has_more.then_some(self.word.len()).or(self.lengths.next_len())
    }

    pub fn next(&mut self, max_len: usize) -> Result<Option<&[Symbol]>> {
        let Some(mut rest) = self.next_prefix(max_len)? else { return Ok(None) };
        while rest != Slice::END {
            self.slices.expand(rest)?;
            let (class, target) = self.slices.edges(rest)[0];
            self.path.push((rest, 0));
            self.word.push(self.intervals[class.index()].first);
            rest = target;
        }
        self.slices.meter.work(self.word.len())?;
        Ok(Some(&self.word))
    }

    /// Cuts the word back to the next prefix in order, and returns what can follow that.
    fn next_prefix(&mut self, max_len: usize) -> Result<Option<Slice>> {
        while let Some(last) = self.path.len().checked_sub(1) {
            if let Some((edge, symbol)) = self.successor(last) {
                (self.path[last].1, self.word[last]) = (edge, symbol);
                return Ok(Some(self.slices.edges(self.path[last].0)[edge].1));
            }
            self.path.pop();
            self.word.pop();
        }
        while self.lengths.next_len().is_some_and(|length| length <= max_len) {
            if let Some(words) = self.lengths.advance(&mut self.slices)? {
                return Ok(Some(words));
            }
        }
        Ok(None)
    }

    /// The next symbol that can stand at `position`, and its edge.
    fn successor(&self, position: usize) -> Option<(usize, Symbol)> {
        let ((slice, edge), symbol) = (self.path[position], self.word[position]);
        let edges = self.slices.edges(slice);
        if symbol < self.intervals[edges[edge].0.index()].last {
            return Some((edge, symbol.successor()));
        }
        Some((edge + 1, self.intervals[edges.get(edge + 1)?.0.index()].first))
    }
}

/// The grammar's symbols, cut so that all of one class come before all of the next.
fn ordered_classes(grammar: &BinaryGrammar, alphabet: &Alphabet) -> SymbolClasses {
    let mut terminals: Vec<Terminal> = grammar.terminal_sets().flatten().collect();
    // The token `ab` comes between the characters `a` and `b`.
    let tokens =
        alphabet.terminals().into_iter().filter(|terminal| terminal.first.as_char().is_none());
    let initials = tokens.filter_map(|token| alphabet.to_text(token.first).chars().next());
    terminals.extend(initials.map(Terminal::from_char));
    SymbolClasses::of_runs(alphabet, terminals)
}
