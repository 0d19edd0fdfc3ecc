//! A partition of states whose blocks split in time proportional to the states that are marked.

use crate::ir::StateId;

#[derive(Clone, Copy)]
struct Block {
    first: u32,
    /// The marked members are those from `first` up to here.
    unmarked: u32,
    end: u32,
}

#[derive(Clone, Copy, Default)]
struct Place {
    block: u32,
    position: u32,
}

pub struct Partition {
    /// Each block's members lie side by side.
    states: Vec<StateId>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    /// `leaders` has, for each state, the first state of its block.
    pub fn new(leaders: &[StateId]) -> Self {
        let mut places = vec![Place::default(); leaders.len()];
        let mut sizes: Vec<u32> = Vec::new();
        for (state, leader) in leaders.iter().enumerate() {
            if leader.index() == state {
                places[state].block = sizes.len() as u32;
                sizes.push(0);
            }
            let block = places[leader.index()].block;
            places[state] = Place { block, position: sizes[block as usize] };
            sizes[block as usize] += 1;
        }
        let mut end = 0;
        let blocks = sizes.into_iter().map(|size| {
            end += size;
            Block { first: end - size, unmarked: end - size, end }
        });
        let blocks: Vec<Block> = blocks.collect();
        let mut states = vec![StateId::default(); leaders.len()];
        for (state, place) in places.iter_mut().enumerate() {
            place.position += blocks[place.block as usize].first;
            states[place.position as usize] = StateId::new(state);
        }
        Self { states, places, blocks, touched: Vec::new() }
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub fn members(&self, block: usize) -> &[StateId] {
        let Block { first, end, .. } = self.blocks[block];
        &self.states[first as usize..end as usize]
    }

    #[inline]
    pub fn block_of(&self, state: StateId) -> usize {
        self.places[state.index()].block as usize
    }

    #[inline]
    pub fn is_alone(&self, state: StateId) -> bool {
        self.members(self.block_of(state)).len() == 1
    }

    /// Separates `states`, which are distinct, from the rest of their blocks. Of a block that
    /// splits, the smaller part gets the next number and the larger keeps the old one.
    #[inline]
    pub fn split(&mut self, states: &[StateId]) {
        states.iter().for_each(|&state| self.mark(state));
        while let Some(number) = self.touched.pop() {
            let Block { first, unmarked: middle, end } = self.blocks[number as usize];
            let marked = Block { first, unmarked: first, end: middle };
            let unmarked = Block { first: middle, unmarked: middle, end };
            let (smaller, larger) = if middle - first <= end - middle {
                (marked, unmarked)
            } else {
                (unmarked, marked)
            };
            self.blocks[number as usize] = larger;
            if smaller.first < smaller.end {
                for state in &self.states[smaller.first as usize..smaller.end as usize] {
                    self.places[state.index()].block = self.blocks.len() as u32;
                }
                self.blocks.push(smaller);
            }
        }
    }

    #[inline]
    fn mark(&mut self, state: StateId) {
        let Place { block: number, position } = self.places[state.index()];
        let block = &mut self.blocks[number as usize];
        if block.end - block.first == 1 {
            return;
        }
        if block.unmarked == block.first {
            self.touched.push(number);
        }
        let displaced = self.states[block.unmarked as usize];
        self.states.swap(position as usize, block.unmarked as usize);
        self.places[displaced.index()].position = position;
        self.places[state.index()].position = block.unmarked;
        block.unmarked += 1;
    }
}
