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
    /// `groups` are the blocks. Together they hold each state below `state_count` once.
    pub fn new<'a>(state_count: usize, groups: impl Iterator<Item = &'a [StateId]>) -> Self {
        let mut states = Vec::with_capacity(state_count);
        let mut places = vec![Place::default(); state_count];
        let mut blocks = Vec::new();
        for members in groups.filter(|members| !members.is_empty()) {
            let first = states.len() as u32;
            for (&state, position) in members.iter().zip(first..) {
                places[state.index()] = Place { block: blocks.len() as u32, position };
            }
            states.extend(members);
            blocks.push(Block { first, unmarked: first, end: states.len() as u32 });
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

    /// The same member for every state of a block.
    pub fn representative(&self, state: StateId) -> StateId {
        self.members(self.places[state.index()].block as usize)[0]
    }

    /// Separates `states`, which are distinct, from the rest of their blocks. Of a block that
    /// splits, the smaller part gets the next number and the larger keeps the old one.
    #[inline]
    pub fn split(&mut self, states: &[StateId]) {
        states.iter().for_each(|&state| self.mark(state));
        while let Some(number) = self.touched.pop() {
            let Block { first, unmarked: middle, end } = self.blocks[number as usize];
            let [marked, unmarked] = [(first, middle), (middle, end)].map(|(first, end)| Block {
                first,
                unmarked: first,
                end,
            });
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
