//! The subset construction of an automaton without empty moves, done for the subsets that are asked
//! for, and once for each.

use std::cell::OnceCell;
use std::ops::Range;

use super::LOOKUP;
use super::blocks::{Bitmap, Block, members};
use crate::base::interner::{NumberTable, hash_words};
use crate::ir::{ClassId, ClassNfa, Groups, StateId, Transition};
use crate::passes::automata::Buckets;

/// The number of the empty subset.
pub const NO_STATE: StateId = StateId(0);
/// Following the moves of one state takes about as long as passing over so many, without a branch.
const MOVES_PASSED_PER_STATE: usize = 32;
/// For subsets up to this size, sorting the moves for such a pass would not pay.
const MOST_STATES_IN_SMALL_SUBSET: usize = 64;

pub struct LazyDfa<'a> {
    nfa: &'a ClassNfa,
    pub start: StateId,
    pub subsets: Subsets,
    finals: Bitmap,
    /// Where in `transitions` those of each expanded subset are.
    rows: Vec<Option<Range<usize>>>,
    transitions: Vec<Transition>,
    /// It is made for the first large subset.
    entries: OnceCell<Entries>,
    targets: Buckets,
    scratch: Bitmap,
}

impl<'a> LazyDfa<'a> {
    pub fn new(nfa: &'a ClassNfa) -> Self {
        let [mut finals, mut scratch] = [(); 2].map(|()| Bitmap::new(nfa.state_count()));
        finals.reset(nfa.finals.ones().map(StateId::new).map(Block::of));
        scratch.reset(nfa.starts.iter().copied().map(Block::of));
        let mut subsets = Subsets::default();
        subsets.number([]);
        let start = subsets.number(scratch.blocks());
        let (rows, transitions, entries, targets) = Default::default();
        Self { nfa, start, subsets, finals, rows, transitions, entries, targets, scratch }
    }

    pub fn is_final(&self, subset: StateId) -> bool {
        self.subsets.get(subset).iter().any(|&block| self.finals.meets(block))
    }

    /// The transitions of `subset`, by class. A class that has none leads to [`NO_STATE`].
    pub fn row(&mut self, subset: StateId, work: &mut usize) -> &[Transition] {
        self.rows.resize(self.subsets.len(), None);
        if let Some(row) = self.rows[subset.index()].clone() {
            return &self.transitions[row];
        }
        let (first, move_count) = (self.transitions.len(), self.nfa.transitions.values().len());
        let size = self.subsets.size(subset);
        *work += if size > MOST_STATES_IN_SMALL_SUBSET.max(move_count / MOVES_PASSED_PER_STATE) {
            self.expand_by_all_moves(subset)
        } else {
            self.expand_by_members(subset)
        };
        *work += 2 * LOOKUP * (self.transitions.len() - first);
        self.rows[subset.index()] = Some(first..self.transitions.len());
        &self.transitions[first..]
    }

    /// Returns the work.
    fn expand_by_members(&mut self, subset: StateId) -> usize {
        let Self { nfa, subsets, transitions, targets, scratch, .. } = self;
        for state in members(subsets.get(subset)) {
            nfa.transitions_from(state).iter().for_each(|it| targets.push(it.class, it.target));
        }
        let mut work = 2 * subsets.size(subset);
        targets.drain(|class, targets| {
            scratch.reset(targets.iter().copied().map(Block::of));
            transitions.push(Transition { class, target: subsets.number(scratch.blocks()) });
            work += 3 * targets.len();
        });
        work
    }

    /// Returns the work.
    fn expand_by_all_moves(&mut self, subset: StateId) -> usize {
        let Self { nfa, subsets, transitions, entries, .. } = self;
        let entries = entries.get_or_init(|| Entries::new(nfa));
        // A byte is read in half the time that a bit is.
        let mut is_member = vec![false; nfa.state_count()];
        members(subsets.get(subset)).for_each(|state| is_member[state.index()] = true);
        let mut groups = 0..;
        for alike in entries.blocks.chunk_by(|a, b| a.0 == b.0) {
            let blocks = alike.iter().zip(&mut groups).map(|(&(_, index), group)| {
                let moves = entries.moves.get(group).iter();
                let bits = moves.map(|&(source, bit)| u64::from(is_member[source.index()]) << bit);
                Block { index, bits: bits.fold(0, |all, bit| all | bit) }
            });
            let target = subsets.number(blocks.filter(|block| block.bits != 0));
            transitions.push(Transition { class: alike[0].0, target });
        }
        (entries.moves.values().len() + subsets.size(subset)) / 6 + 4 * entries.blocks.len()
    }

    pub fn bytes(&self) -> usize {
        self.subsets.bytes() + size_of_val(&*self.rows) + size_of_val(&*self.transitions)
    }
}

/// All moves, grouped by their class and the block of their target.
struct Entries {
    /// Those of each group, sorted.
    blocks: Vec<(ClassId, u32)>,
    /// Each move's source, and its target's bit.
    moves: Groups<(StateId, u8)>,
}

impl Entries {
    fn new(nfa: &ClassNfa) -> Self {
        let keyed = nfa.all_transitions().map(|(source, Transition { class, target })| {
            ((class, target.0 / 64), (source, (target.0 % 64) as u8))
        });
        let mut keyed: Vec<_> = keyed.collect();
        keyed.sort_unstable_by_key(|it| it.0);
        let (mut blocks, mut moves) = (Vec::new(), Groups::default());
        for group in keyed.chunk_by(|a, b| a.0 == b.0) {
            blocks.push(group[0].0);
            moves.push_group(group.iter().map(|it| it.1));
        }
        Self { blocks, moves }
    }
}

/// Numbers sets from 0, in the order in which they are first given.
#[derive(Default)]
pub struct Subsets {
    blocks: Groups<Block>,
    sizes: Vec<u32>,
    numbers: NumberTable,
    given: Vec<Block>,
}

impl Subsets {
    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    #[inline]
    pub fn get(&self, subset: StateId) -> &[Block] {
        self.blocks.get(subset.index())
    }

    /// How many states it has.
    #[inline]
    pub fn size(&self, subset: StateId) -> usize {
        self.sizes[subset.index()] as usize
    }

    fn number(&mut self, set: impl IntoIterator<Item = Block>) -> StateId {
        let Self { blocks, sizes, numbers, given } = self;
        given.clear();
        given.extend(set);
        let hash = hash_words(given.iter().flat_map(|block| [block.index.into(), block.bits]));
        let fresh = sizes.len() as u32;
        let number =
            numbers.find_or_insert(hash, fresh, |it| blocks.get(it as usize) == &given[..]);
        if number == fresh {
            sizes.push(given.iter().map(|block| block.bits.count_ones()).sum());
            blocks.push_group(given.iter().copied());
        }
        StateId(number)
    }

    fn bytes(&self) -> usize {
        self.blocks.bytes() + size_of_val(&*self.sizes) + self.numbers.bytes()
    }
}
