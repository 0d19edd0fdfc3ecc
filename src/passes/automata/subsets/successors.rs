//! The successors of a bit set of states, by word-wide ORs.

use fixedbitset::FixedBitSet;

use super::bits::Bits;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassId, ClassNfa, Groups};

/// The most that the table of bytes may take. Beyond the cache it is slower than the plain rows.
const MOST_TABLE_BYTES: usize = 4 << 20;

/// For each state, the classes that it reads, each with the set that follows.
pub type Rows<const WORDS: usize> = Groups<(ClassId, Bits<WORDS>)>;

/// `entered` has, for each state, the set that a move into it stands for.
pub fn rows<const WORDS: usize>(
    nfa: &ClassNfa,
    entered: &[Bits<WORDS>],
    meter: &mut Meter,
) -> Result<Rows<WORDS>> {
    let mut rows = Groups::default();
    for state in nfa.states() {
        rows.push_group(nfa.symbol_moves(state).chunk_by(|a, b| a.class == b.class).map(|moves| {
            let mut next = Bits::EMPTY;
            moves.iter().for_each(|step| next |= &entered[step.target.index()]);
            (moves[0].class, next)
        }));
        meter.memory(size_of_val(rows.values()))?;
    }
    Ok(rows)
}

pub struct Successors<const WORDS: usize> {
    rows: Rows<WORDS>,
    /// For each class, each byte of a set and each value of that byte, the set that follows.
    /// It is built once the rows have taken as much work as building it does.
    by_byte: Vec<[Bits<WORDS>; 256]>,
    work_until_table: usize,
    /// One set for each class, empty between calls.
    unions: Vec<Bits<WORDS>>,
    classes_read: FixedBitSet,
}

impl<const WORDS: usize> Successors<WORDS> {
    pub fn new(rows: Rows<WORDS>, class_count: usize) -> Self {
        let entries = class_count.saturating_mul(rows.key_count().div_ceil(8) * 256);
        let fits = entries <= MOST_TABLE_BYTES / size_of::<Bits<WORDS>>();
        Self {
            rows,
            by_byte: Vec::new(),
            work_until_table: if fits { entries } else { usize::MAX },
            unions: vec![Bits::EMPTY; class_count],
            classes_read: FixedBitSet::with_capacity(class_count),
        }
    }

    pub fn rows(&self) -> &Rows<WORDS> {
        &self.rows
    }

    /// Gives each successor of `set` that is not empty, in the order of the classes.
    #[inline]
    pub fn of(&mut self, set: &Bits<WORDS>, give: impl FnMut(ClassId, &Bits<WORDS>)) {
        if self.by_byte.is_empty() { self.by_rows(set, give) } else { self.by_table(set, give) }
    }

    fn by_rows(&mut self, set: &Bits<WORDS>, mut give: impl FnMut(ClassId, &Bits<WORDS>)) {
        let mut work = 0;
        set.for_each(|state| {
            let row = self.rows.get(state.index());
            work += row.len();
            for (class, next) in row {
                self.unions[class.index()] |= next;
                self.classes_read.insert(class.index());
            }
        });
        for class in self.classes_read.ones() {
            give(ClassId::new(class), &self.unions[class]);
            self.unions[class] = Bits::EMPTY;
        }
        self.classes_read.clear();
        self.work_until_table = self.work_until_table.saturating_sub(work);
        if self.work_until_table == 0 {
            self.build_table();
        }
    }

    #[inline]
    fn by_table(&self, set: &Bits<WORDS>, mut give: impl FnMut(ClassId, &Bits<WORDS>)) {
        for (class, tables) in self.by_byte.chunks_exact(self.byte_count()).enumerate() {
            let mut next = Bits::EMPTY;
            for (index, table) in tables.iter().enumerate() {
                next |= &table[usize::from(set.byte(index))];
            }
            if !next.is_empty() {
                give(ClassId::new(class), &next);
            }
        }
    }

    fn byte_count(&self) -> usize {
        self.rows.key_count().div_ceil(8)
    }

    #[cold]
    fn build_table(&mut self) {
        let byte_count = self.byte_count();
        self.by_byte = vec![[Bits::EMPTY; 256]; self.unions.len() * byte_count];
        for state in 0..self.rows.key_count() {
            for &(class, next) in self.rows.get(state) {
                self.by_byte[class.index() * byte_count + state / 8][1 << (state % 8)] = next;
            }
        }
        for table in &mut self.by_byte {
            for byte in 1..256usize {
                let lowest_bit = byte & byte.wrapping_neg();
                let mut next = table[lowest_bit];
                next |= &table[byte ^ lowest_bit];
                table[byte] = next;
            }
        }
    }
}
