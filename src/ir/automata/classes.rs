//! Symbols that a language cannot tell apart, gathered so that no pass loops over code points.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::class_nfa::{ClassId, Transition, split_off_empty};
use crate::ir::{Alphabet, Groups, Label, Move, Nfa, StateId, Symbol, Terminal};

/// Disjoint sets of symbols, numbered in the code-point order of their least members. A walk that
/// takes classes in order therefore meets states as one that takes symbols in order does.
#[derive(Clone, Debug)]
pub struct SymbolClasses {
    /// Disjoint, and sorted by number.
    intervals: Vec<Terminal>,
    class_of_interval: Vec<ClassId>,
    /// Each class's intervals, each with its place in code-point order.
    members: Groups<(u32, Terminal)>,
    /// The class numbers of the lowest codes. They spare the parser a search for nearly every
    /// symbol of a text.
    table: [ClassId; 256],
}

impl SymbolClasses {
    /// The fewest classes of which each of `sets` is a union. `terminals` are those of all the
    /// sets, which are read only for as long as some class can still be split.
    pub fn new<Set: IntoIterator<Item = Terminal>>(
        alphabet: &Alphabet,
        terminals: impl IntoIterator<Item = Terminal>,
        sets: impl IntoIterator<Item = Set>,
    ) -> Self {
        let intervals = disjoint_intervals(terminals);
        let blocks = blocks_of_intervals(&intervals, sets);
        Self::of_blocks(alphabet, intervals, &blocks)
    }

    /// A class for each run of symbols in which none of `terminals` begins or ends.
    pub fn of_runs(alphabet: &Alphabet, terminals: impl IntoIterator<Item = Terminal>) -> Self {
        let intervals = disjoint_intervals(terminals);
        let blocks = (0..intervals.len()).collect_vec();
        Self::of_blocks(alphabet, intervals, &blocks)
    }

    fn of_blocks(alphabet: &Alphabet, intervals: Vec<Terminal>, blocks: &[usize]) -> Self {
        let in_order = (0..intervals.len())
            .sorted_by(|&a, &b| alphabet.order(intervals[a].first, intervals[b].first));
        let mut class_of_block: Vec<Option<ClassId>> = vec![None; intervals.len()];
        let mut class_of_interval = vec![ClassId::EMPTY; intervals.len()];
        let mut members = Vec::with_capacity(intervals.len());
        let mut class_count = 0;
        for (interval, place) in in_order.zip(0..) {
            let class = *class_of_block[blocks[interval]].get_or_insert_with(|| {
                class_count += 1;
                ClassId::new(class_count - 1)
            });
            class_of_interval[interval] = class;
            members.push((class.index(), (place, intervals[interval])));
        }
        let members = Groups::new(class_count, members.iter().copied());
        let mut classes = Self { intervals, class_of_interval, members, table: [ClassId(0); _] };
        classes.table = std::array::from_fn(|code| classes.search(Symbol::from_code(code as u32)));
        classes
    }

    /// The classes of the symbols on the moves of automata whose tokens `alphabet` numbers.
    pub fn of_automata(alphabet: &Alphabet, automata: &[&Nfa]) -> Self {
        let moves = automata.iter().flat_map(|nfa| nfa.moves.values());
        let edges = automata.iter().flat_map(|nfa| {
            nfa.states().flat_map(|state| nfa.edges_from(state)).map(|edge| edge.terminals)
        });
        Self::new(alphabet, moves.filter_map(|step| step.label.terminal()), edges)
    }

    pub fn len(&self) -> usize {
        self.members.key_count()
    }

    /// The classes that share a symbol with `terminal`, some perhaps more than once.
    #[inline]
    pub fn meeting(&self, terminal: Terminal) -> &[ClassId] {
        match terminal.as_single().and_then(|symbol| self.table.get(symbol.code() as usize)) {
            Some(class) if class.index() < self.len() => std::slice::from_ref(class),
            _ => &self.class_of_interval[span(&self.intervals, terminal)],
        }
    }

    /// The class of a symbol, unless it is in none.
    #[inline]
    pub fn class_of(&self, symbol: Symbol) -> Option<ClassId> {
        Some(ClassId::new(self.number_of(symbol))).filter(|class| class.index() < self.len())
    }

    /// The number of a symbol's class, or [`SymbolClasses::len`] if it is in none.
    #[inline]
    pub fn number_of(&self, symbol: Symbol) -> usize {
        self.table
            .get(symbol.code() as usize)
            .copied()
            .unwrap_or_else(|| self.search(symbol))
            .index()
    }

    #[inline]
    fn search(&self, symbol: Symbol) -> ClassId {
        let place = self.intervals.partition_point(|interval| interval.last < symbol);
        let is_inside = self.intervals.get(place).is_some_and(|interval| interval.first <= symbol);
        if is_inside { self.class_of_interval[place] } else { ClassId::new(self.len()) }
    }

    /// The symbols of a class, in code-point order.
    pub fn terminals(&self, class: ClassId) -> impl Iterator<Item = Terminal> + Clone + '_ {
        self.members.get(class.index()).iter().map(|&(_, terminal)| terminal)
    }

    /// Appends the moves that one state's transitions stand for, in code-point order and with
    /// ranges as long as they can be, so that the classes leave no trace in a DFA's moves.
    pub fn append_moves(&self, transitions: &[Transition], moves: &mut Vec<Move>) {
        let (reading, empty) = split_off_empty(transitions);
        let members = self.members.values();
        if members.len() == self.len() {
            // Each class is one interval, so the order of the classes is that of the symbols.
            append_joined(reading.iter().map(|it| (members[it.class.index()].1, it.target)), moves);
        } else {
            let mut placed: SmallVec<[(u32, Terminal, StateId); 32]> = SmallVec::new();
            for step in reading {
                for &(place, terminal) in self.members.get(step.class.index()) {
                    placed.push((place, terminal, step.target));
                }
            }
            placed.sort_unstable_by_key(|&(place, _, target)| (place, target));
            append_joined(placed.iter().map(|&(_, terminal, target)| (terminal, target)), moves);
        }
        moves.extend(empty.iter().map(|step| Move { label: Label::EMPTY, target: step.target }));
    }
}

/// Appends moves that come in code-point order, and joins those whose ranges touch.
#[inline]
fn append_joined(ordered: impl Iterator<Item = (Terminal, StateId)>, moves: &mut Vec<Move>) {
    // A token can come between two characters that touch.
    let mut last_range: Option<(usize, Terminal)> = None;
    for (terminal, target) in ordered {
        let is_token = terminal.first.token_index().is_some();
        match &mut last_range {
            Some((index, range))
                if !is_token
                    && moves[*index].target == target
                    && range.last.successor() == terminal.first =>
            {
                range.last = terminal.last;
                moves[*index].label = (*range).into();
            }
            _ => {
                if !is_token {
                    last_range = Some((moves.len(), terminal));
                }
                moves.push(Move { label: terminal.into(), target });
            }
        }
    }
}

/// The symbols of `terminals`, cut wherever one of the terminals begins or ends.
pub fn disjoint_intervals(terminals: impl IntoIterator<Item = Terminal>) -> Vec<Terminal> {
    let mut distinct = FxHashSet::default();
    terminals.into_iter().for_each(|terminal| _ = distinct.insert(terminal));
    let cuts = (distinct.into_iter())
        .flat_map(|terminal| [(terminal.first, 1), (terminal.last.successor(), -1)])
        .sorted_unstable();
    let mut intervals = Vec::new();
    let mut open = 0;
    for ((first, change), (next, _)) in cuts.tuple_windows() {
        open += change;
        if open > 0 && first < next {
            intervals.push(Terminal { first, last: next.predecessor() });
        }
    }
    intervals
}

/// The positions of the intervals that share a symbol with `terminal`.
#[inline]
fn span(intervals: &[Terminal], terminal: Terminal) -> std::ops::Range<usize> {
    // Tokens are last and have an interval each. If none is missing, a token's number gives its place.
    if terminal.first.token_index().is_some()
        && let Some(last) = intervals.last()
        && let Some(later) = last.first.code().checked_sub(terminal.first.code())
        && let Some(place) = (intervals.len() - 1).checked_sub(later as usize)
        && intervals[place] == terminal
    {
        return place..place + 1;
    }
    let first = intervals.partition_point(|interval| interval.last < terminal.first);
    let met = intervals[first..].iter().take_while(|interval| interval.first <= terminal.last);
    first..first + met.count()
}

/// A number for each interval, the same for those that are in the same sets.
fn blocks_of_intervals<Set: IntoIterator<Item = Terminal>>(
    intervals: &[Terminal],
    sets: impl IntoIterator<Item = Set>,
) -> Vec<usize> {
    let mut blocks = vec![0; intervals.len()];
    let mut sizes = vec![intervals.len()];
    let mut inside: Vec<(usize, usize)> = Vec::new();
    for set in sets {
        if sizes.len() >= intervals.len() {
            break;
        }
        inside.clear();
        let met = set.into_iter().flat_map(|terminal| span(intervals, terminal));
        inside.extend(met.map(|interval| (blocks[interval], interval)));
        inside.sort_unstable();
        inside.dedup();
        for part in inside.chunk_by(|a, b| a.0 == b.0) {
            let block = part[0].0;
            if part.len() < sizes[block] {
                sizes[block] -= part.len();
                part.iter().for_each(|&(_, interval)| blocks[interval] = sizes.len());
                sizes.push(part.len());
            }
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_in_the_same_sets_share_a_class() {
        let word = vec![Terminal::range('a', 'z'), Terminal::range('0', '9')];
        let sets = [word, vec![Terminal::from_char('e')]];
        let classes = SymbolClasses::new(&Alphabet::default(), sets.concat(), sets);
        let class = |character| classes.class_of(Symbol::from_char(character)).map(ClassId::index);
        assert_eq!(
            ['0', 'a', 'e', 'z', '_'].map(class),
            [Some(0), Some(0), Some(1), Some(0), None]
        );
    }

    #[test]
    fn classes_are_numbered_by_the_text_of_their_least_symbol() {
        let mut alphabet = Alphabet::default();
        let symbols = ["b", "ab", "a"].map(|text| alphabet.add_text(text));
        let terminals = symbols.map(Terminal::single);
        let classes = SymbolClasses::new(&alphabet, terminals, terminals.map(Some));
        assert_eq!(symbols.map(|symbol| classes.class_of(symbol).unwrap().0), [2, 1, 0]);
    }
}
