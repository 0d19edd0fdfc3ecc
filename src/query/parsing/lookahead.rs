//! Which rules can begin with the next symbol of the word. Worked out once for each class of
//! symbols, when a word first has one.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{DotId, Grammar, Next};
use crate::ir::{Alphabet, Groups, NameId, Symbol, SymbolClasses, Terminal};

pub struct Lookaheads {
    /// The symbols that no rule reads count as one more class, after these.
    pub classes: SymbolClasses,
    /// For each class, the dots at which a rule can begin with a terminal of that class alone.
    singles: Groups<DotId>,
    /// The dots at which a rule can begin with a range.
    ranges: Vec<(DotId, Terminal)>,
    built: Vec<OnceLock<Lookahead>>,
    bytes: AtomicUsize,
}

/// The left corners that can begin with the symbols of one class.
pub struct Lookahead {
    pub class: usize,
    symbol: Symbol,
    /// Ascending, and so grouped by their rule's left side.
    dots: Vec<DotId>,
    by_left: FxHashMap<NameId, (u32, u32)>,
}

/// The items that wanting some nonterminals adds to an Earley set, less those that the next symbol
/// rules out.
#[derive(Default)]
pub struct Prediction {
    /// The dots before a nonterminal, sorted by that nonterminal.
    pub waiting: Vec<(NameId, DotId)>,
    /// The dots after the next symbol.
    pub scanned: Vec<DotId>,
}

impl Lookaheads {
    pub fn new(grammar: &Grammar, alphabet: &Alphabet) -> Self {
        let terminals = grammar.dots().filter_map(|(_, dot)| match dot.next {
            Next::Terminal(terminal) => Some(terminal),
            _ => None,
        });
        let classes = SymbolClasses::of_runs(alphabet, terminals);
        let (mut singles, mut ranges) = (Vec::new(), Vec::new());
        for (dot, terminal) in grammar.terminal_corners() {
            match terminal.as_single() {
                Some(symbol) => singles.push((classes.number_of(symbol), dot)),
                None => ranges.push((dot, terminal)),
            }
        }
        Self {
            singles: Groups::new(classes.len() + 1, singles.iter().copied()),
            ranges,
            built: (0..=classes.len()).map(|_| OnceLock::new()).collect(),
            bytes: AtomicUsize::new(0),
            classes,
        }
    }

    #[inline]
    pub fn get(&self, grammar: &Grammar, symbol: Symbol) -> &Lookahead {
        let class = self.classes.number_of(symbol);
        self.built[class].get_or_init(|| self.build(grammar, class, symbol))
    }

    #[inline]
    pub fn class_count(&self) -> usize {
        self.built.len()
    }

    pub fn bytes(&self) -> usize {
        self.bytes.load(Ordering::Relaxed)
    }

    fn build(&self, grammar: &Grammar, class: usize, symbol: Symbol) -> Lookahead {
        let mut dots = self.singles.get(class).to_vec();
        let ranges = self.ranges.iter().filter(|(_, range)| range.contains(symbol));
        dots.extend(ranges.map(|&(dot, _)| dot));
        let mut by_left = FxHashMap::default();
        let mut visited = 0;
        while let Some(&dot) = dots.get(visited) {
            visited += 1;
            if by_left.insert(grammar[dot].left, (0, 0)).is_none() {
                dots.extend(grammar.corner_uses(grammar[dot].left));
            }
        }
        dots.sort_unstable();
        let mut start = 0;
        for group in dots.chunk_by(|&a, &b| grammar[a].left == grammar[b].left) {
            let end = start + group.len() as u32;
            by_left.insert(grammar[group[0]].left, (start, end));
            start = end;
        }
        let bytes = size_of_val(&*dots) + by_left.capacity() * size_of::<(NameId, u32, u32)>();
        self.bytes.fetch_add(bytes, Ordering::Relaxed);
        Lookahead { class, symbol, dots, by_left }
    }
}

impl Lookahead {
    /// The dots at which a rule can begin with the symbol.
    pub fn dots(&self) -> &[DotId] {
        &self.dots
    }

    #[inline]
    pub fn matches(&self, terminal: Terminal) -> bool {
        terminal.contains(self.symbol)
    }

    #[inline]
    pub fn can_begin(&self, name: NameId) -> bool {
        self.by_left.contains_key(&name)
    }

    /// `wanted` has no repeats.
    pub fn predict(&self, grammar: &Grammar, wanted: &[NameId]) -> Prediction {
        let mut prediction = Prediction::default();
        let mut seen: FxHashSet<NameId> = wanted.iter().copied().collect();
        let mut pending = wanted.to_vec();
        while let Some(name) = pending.pop() {
            let (start, end) = self.by_left.get(&name).copied().unwrap_or_default();
            for &dot in &self.dots[start as usize..end as usize] {
                if let Next::Nonterminal(corner) = grammar[dot].next {
                    prediction.waiting.push((corner, dot));
                    if seen.insert(corner) {
                        pending.push(corner);
                    }
                } else {
                    prediction.scanned.push(dot.advanced());
                }
            }
        }
        prediction.waiting.sort_unstable();
        prediction
    }
}

impl Prediction {
    pub fn len(&self) -> usize {
        self.waiting.len() + self.scanned.len()
    }
}
