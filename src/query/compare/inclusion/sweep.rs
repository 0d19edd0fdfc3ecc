//! Trying all words in order, thousands at once.
//!
//! Where subsets are large and unlike each other, antichains drop nothing, and a difference of twenty
//! symbols is out of their reach. Here a word is a beginning and an ending. A table has a bit for each
//! state and ending, so the ORs of a few rows judge all the endings of one beginning.

use super::{LOOKUP, Sides};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassId, ClassNfa, StateId};
use crate::passes::automata::StateSet;

/// With a longer row, judging a beginning would cost more than reaching it does.
const MOST_WORDS_IN_A_ROW: usize = 256;
/// Nor does a table gain anything once it is far larger than the cache.
const MOST_WORDS: usize = 1 << 21;
/// After so many rows, it is seen whether any ending is left.
const ROWS_PER_LOOK: usize = 8;

pub struct Sweep<'a> {
    sides: Sides<'a>,
    endings: Endings,
    /// The length of the beginnings.
    front: usize,
    /// The beginning at hand, after all its prefixes.
    stack: Vec<Beginning>,
    scratch: StateSet,
    /// The work on the beginnings of the length at hand.
    spent: usize,
    /// No shorter word refutes the inclusion.
    pub depth: usize,
    pub witness: Option<Vec<ClassId>>,
}

struct Beginning {
    inner: Vec<StateId>,
    outer: Vec<StateId>,
    /// The class that follows in the beginning at hand.
    next: Option<ClassId>,
}

impl<'a> Sweep<'a> {
    pub fn new(sides: Sides<'a>) -> Self {
        let scratch = StateSet::new(sides.inner.state_count().max(sides.outer.state_count()));
        let endings = Endings::new(sides);
        Self {
            sides,
            endings,
            front: 0,
            stack: Vec::new(),
            scratch,
            spent: 0,
            depth: 0,
            witness: None,
        }
    }

    /// Returns the work.
    pub fn step(&mut self, meter: &mut Meter) -> Result<usize> {
        if self.stack.is_empty() {
            return self.begin_length(meter);
        }
        let work = self.advance();
        self.spent = self.spent.saturating_add(work);
        Ok(work)
    }

    /// Goes to the next beginning, or judges one. Returns the work.
    fn advance(&mut self) -> usize {
        let Sides { inner, outer } = self.sides;
        let is_whole = self.stack.len() > self.front;
        let top = self.stack.last_mut().expect("a length has been begun");
        let mut work = LOOKUP;
        if is_whole {
            if let Some(ending) = self.endings.least_refuting(top, &mut work) {
                let beginning = self.stack.iter().filter_map(|it| it.next);
                self.witness = Some(beginning.chain(ending).collect());
                return work;
            }
        } else {
            let read = top.inner.iter().flat_map(|&state| inner.transitions_from(state));
            let read = read.map(|step| step.class).inspect(|_| work += 1);
            top.next = read.filter(|&class| Some(class) > top.next).min();
            if let Some(class) = top.next {
                let [inner, outer] =
                    [(inner, &top.inner), (outer, &top.outer)].map(|(nfa, from)| {
                        self.scratch
                            .reset(from.iter().flat_map(|&state| nfa.targets(state, class)));
                        work += LOOKUP * (1 + from.len());
                        self.scratch.members().to_vec()
                    });
                self.stack.push(Beginning { inner, outer, next: None });
                return work;
            }
        }
        self.stack.pop();
        self.depth += usize::from(self.stack.is_empty());
        work
    }

    fn begin_length(&mut self, meter: &mut Meter) -> Result<usize> {
        let mut work = self.sides.inner.starts.len() + self.sides.outer.starts.len();
        if self.depth > 0 {
            // The table grows only where that is cheaper than having more beginnings.
            let worth = std::mem::take(&mut self.spent).saturating_mul(self.endings.class_count);
            match self.endings.lengthen(self.sides, worth.min(MOST_WORDS), meter)? {
                Some(spent) => work += spent,
                None => self.front += 1,
            }
        }
        let (inner, outer) = (self.sides.inner.starts.clone(), self.sides.outer.starts.clone());
        self.stack.push(Beginning { inner, outer, next: None });
        Ok(work)
    }
}

/// Which of the words of one length each state accepts, in the order of those words.
struct Endings {
    class_count: usize,
    length: usize,
    /// A row has this many words of the machine, of each of which so many low bits are used.
    width: usize,
    bits: usize,
    /// The rows of the inner and of the outer states.
    tables: [Vec<u64>; 2],
    /// The endings that some inner state accepts.
    possible: Vec<u64>,
}

impl Endings {
    fn new(sides: Sides) -> Self {
        let finals = |nfa: &ClassNfa| nfa.states().map(|it| nfa.is_final(it).into()).collect();
        let tables = [sides.inner, sides.outer].map(finals);
        let class_count = sides.inner.class_count();
        Self { class_count, length: 0, width: 1, bits: 1, tables, possible: vec![1] }
    }

    /// Puts each class before each ending, and returns the work, unless the table would have too many words.
    fn lengthen(
        &mut self,
        sides: Sides,
        most_words: usize,
        meter: &mut Meter,
    ) -> Result<Option<usize>> {
        let automata = [sides.inner, sides.outer];
        let is_packed = self.bits.saturating_mul(self.class_count) <= 64;
        let width = if is_packed { 1 } else { self.width.saturating_mul(self.class_count) };
        let words = width.saturating_mul(sides.inner.state_count() + sides.outer.state_count());
        if width > MOST_WORDS_IN_A_ROW || words > most_words {
            return Ok(None);
        }
        meter.memory(2 * words * size_of::<u64>())?;
        let mut work = 2 * words;
        for (nfa, table) in automata.into_iter().zip(&mut self.tables) {
            let mut longer = vec![0; width * nfa.state_count()];
            let steps = nfa.all_transitions().filter(|it| it.1.class.index() < self.class_count);
            for (source, step) in steps {
                let class = step.class.index();
                let (first, shift) =
                    if is_packed { (0, class * self.bits) } else { (class * self.width, 0) };
                let rest = &table[step.target.index() * self.width..][..self.width];
                let part = longer[source.index() * width + first..].iter_mut();
                part.zip(rest).for_each(|(word, rest)| *word |= rest << shift);
                work += 2 + self.width / 2;
            }
            *table = longer;
        }
        self.bits *= if is_packed { self.class_count } else { 1 };
        (self.width, self.length) = (width, self.length + 1);
        self.possible = self.union(0, sides.inner.states());
        Ok(Some(work))
    }

    /// The least ending that only the inner automaton accepts after `beginning`.
    fn least_refuting(&self, beginning: &Beginning, work: &mut usize) -> Option<Vec<ClassId>> {
        let work_per_row = 1 + self.width / 8;
        let mut left = self.possible.clone();
        for states in beginning.outer.chunks(ROWS_PER_LOOK) {
            for &state in states {
                left.iter_mut().zip(self.row(1, state)).for_each(|(left, row)| *left &= !row);
            }
            *work += work_per_row * states.len();
            if left.iter().all(|&word| word == 0) {
                return None;
            }
        }
        *work += work_per_row * beginning.inner.len();
        let accepted = self.union(0, beginning.inner.iter().copied());
        let refuting = left.iter().zip(accepted).map(|(left, accepted)| left & accepted);
        let (index, word) = refuting.enumerate().find(|&(_, word)| word != 0)?;
        Some(self.spell(index * self.bits + word.trailing_zeros() as usize))
    }

    fn row(&self, side: usize, state: StateId) -> &[u64] {
        &self.tables[side][state.index() * self.width..][..self.width]
    }

    fn union(&self, side: usize, states: impl Iterator<Item = StateId>) -> Vec<u64> {
        let mut union = vec![0; self.width];
        for state in states {
            union.iter_mut().zip(self.row(side, state)).for_each(|(word, row)| *word |= row);
        }
        union
    }

    /// An ending's number has its classes as digits.
    fn spell(&self, mut number: usize) -> Vec<ClassId> {
        let mut ending = vec![ClassId(0); self.length];
        for class in ending.iter_mut().rev() {
            *class = ClassId::new(number % self.class_count);
            number /= self.class_count;
        }
        ending
    }
}
