//! Lists that share their tails, in one vector from which the dead cells are swept.

use std::ops::Index;

/// So many new cells are swept at a time. They still fit in the processor's nearer caches.
const NURSERY: usize = 4096;

/// A cell of a list.
pub trait Linked: Copy {
    /// The place of the next cell, which is older.
    fn link(&mut self) -> &mut u32;
}

/// Every list ends in the cell at place 0.
pub struct Pool<T> {
    cells: Vec<T>,
    /// The cells before this place have survived a sweep, and are not looked at again.
    settled: usize,
    /// During a sweep: for each new cell, first 1 if it is live, and then its new place.
    moved: Vec<u32>,
}

impl<T: Linked> Pool<T> {
    pub fn new(end: T) -> Self {
        Self { cells: vec![end], settled: 1, moved: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, cell: T) -> u32 {
        self.cells.push(cell);
        (self.cells.len() - 1) as u32
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells)
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        self.cells.len() - self.settled >= NURSERY
    }

    /// Drops the new cells that are in none of the lists at `heads`, and mends the heads.
    pub fn sweep(&mut self, heads: &mut [&mut u32]) {
        let Self { cells, moved, settled } = self;
        let first = *settled;
        moved.clear();
        moved.resize(cells.len() - first, 0);
        for head in heads.iter() {
            let mut place = **head as usize;
            while place >= first && std::mem::replace(&mut moved[place - first], 1) == 0 {
                place = *cells[place].link() as usize;
            }
        }
        let mend = |link: &mut u32, moved: &[u32]| {
            *link = (*link as usize).checked_sub(first).map_or(*link, |young| moved[young]);
        };
        // Which cells are live cannot be foreseen, so all are copied, and the dead ones overwritten.
        let mut kept = first;
        for young in 0..moved.len() {
            let mut cell = cells[first + young];
            mend(cell.link(), moved);
            cells[kept] = cell;
            kept += std::mem::replace(&mut moved[young], kept as u32) as usize;
        }
        *settled = kept;
        cells.truncate(*settled);
        heads.iter_mut().for_each(|head| mend(head, moved));
    }

    /// The cells of one list, the oldest first, in the pool's own memory. Their links are void.
    pub fn into_list(mut self, mut head: u32) -> Vec<T> {
        // A list's places descend, so it can be gathered at the end without losing a cell.
        let mut first = self.cells.len();
        while head != 0 {
            first -= 1;
            self.cells[first] = self.cells[head as usize];
            head = *self.cells[first].link();
        }
        self.cells.drain(..first);
        self.cells
    }
}

impl<T> Index<u32> for Pool<T> {
    type Output = T;

    #[inline]
    fn index(&self, place: u32) -> &T {
        &self.cells[place as usize]
    }
}
