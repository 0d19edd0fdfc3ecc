//! The order in which the search for answers does its work.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::query::resolution::proof::InferenceId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TableAction {
    /// Resolve a call with each clause.
    Expand { call: u32 },
    /// Give a waiting clause instance its next answer.
    Consume { consumer: u32 },
    /// Make an answer known to those that wait for it.
    Deliver { call: u32, answer: InferenceId },
    /// Try each symbol in the first gap of a variable.
    Guess { guess: u32 },
}

/// In one search, every action has a rank or none has.
#[derive(Clone, Copy)]
pub enum Priority {
    Rank(usize),
    /// The symbols that the action is about.
    Size(usize),
}

/// Actions with a rank are taken lowest first. Without ranks, calls, answers and guesses each get an
/// equal share of the steps, since each kind can multiply and crowd the others out.
#[derive(Default)]
pub struct Agenda {
    ranked: BinaryHeap<Reverse<(usize, TableAction)>>,
    queues: [Queue; 3],
    /// The steps that each end of each queue has had.
    spent: [u64; 6],
    last_end: usize,
}

/// A queue with two ends. The oldest actions lead to the proofs that are short, and keep any action
/// from waiting for ever; the smallest lead to the proofs whose words are short.
#[derive(Default)]
struct Queue {
    /// `None` once taken.
    actions: Vec<Option<TableAction>>,
    oldest: usize,
    by_size: BinaryHeap<Reverse<(u32, u32)>>,
    waiting: usize,
}

impl Agenda {
    pub fn push(&mut self, priority: Priority, action: TableAction) {
        match (priority, action) {
            (Priority::Rank(rank), _) => self.ranked.push(Reverse((rank, action))),
            (Priority::Size(size), TableAction::Expand { .. }) => self.queues[1].push(size, action),
            (Priority::Size(size), TableAction::Guess { .. }) => self.queues[2].push(size, action),
            (Priority::Size(size), _) => self.queues[0].push(size, action),
        }
    }

    /// The next action of a search that has taken `steps` in all.
    pub fn pop(&mut self, steps: u64) -> Option<TableAction> {
        if let Some(Reverse((_, action))) = self.ranked.pop() {
            return Some(action);
        }
        self.spent[self.last_end] += steps - self.spent.iter().sum::<u64>();
        let ends = (0..self.spent.len()).filter(|end| self.queues[end / 2].waiting > 0);
        self.last_end = ends.min_by_key(|&end| self.spent[end])?;
        self.queues[self.last_end / 2].pop(self.last_end.is_multiple_of(2))
    }

    pub fn lowest_rank(&self) -> Option<usize> {
        self.ranked.peek().map(|&Reverse((rank, _))| rank)
    }
}

impl Queue {
    fn push(&mut self, size: usize, action: TableAction) {
        self.by_size.push(Reverse((size as u32, self.actions.len() as u32)));
        self.actions.push(Some(action));
        self.waiting += 1;
    }

    fn pop(&mut self, takes_oldest: bool) -> Option<TableAction> {
        let action = loop {
            let place = if takes_oldest {
                self.oldest += 1;
                self.oldest - 1
            } else {
                self.by_size.pop()?.0.1 as usize
            };
            if let Some(action) = self.actions[place].take() {
                break action;
            }
        };
        self.waiting -= 1;
        if self.waiting == 0 {
            self.actions.clear();
            self.by_size.clear();
            self.oldest = 0;
        }
        Some(action)
    }
}
