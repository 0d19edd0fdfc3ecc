//! The order in which the search for answers does its work.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::prover::proving::proof::InferenceId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    /// Resolve a call with each clause.
    Expand { call: u32 },
    /// Give a waiting clause instance its next answer.
    Consume { consumer: u32 },
    /// Make an answer known to those that wait for it.
    Deliver { call: u32, answer: InferenceId },
    /// Try each symbol in the first gap of a variable.
    Guess { guess: u32 },
}

/// Both orders are fair: no task waits for ever.
#[derive(Default)]
pub struct Agenda {
    ranked: BinaryHeap<Reverse<(usize, Task)>>,
    in_turn: VecDeque<Task>,
    /// Guesses multiply, and would crowd out the work that is driven by the goal.
    guesses: VecDeque<Task>,
    turns: u32,
}

const TURNS_PER_GUESS: u32 = 16;

impl Agenda {
    /// Tasks with a rank are taken lowest first, the others in turn. A search uses one of the two.
    pub fn push(&mut self, rank: Option<usize>, task: Task) {
        match (rank, task) {
            (Some(rank), _) => self.ranked.push(Reverse((rank, task))),
            (None, Task::Guess { .. }) => self.guesses.push_back(task),
            (None, _) => self.in_turn.push_back(task),
        }
    }

    pub fn pop(&mut self) -> Option<Task> {
        self.turns = (self.turns + 1) % TURNS_PER_GUESS;
        let guess = if self.turns == 0 { self.guesses.pop_front() } else { None };
        (guess.or_else(|| self.in_turn.pop_front()))
            .or_else(|| self.guesses.pop_front())
            .or_else(|| self.ranked.pop().map(|Reverse((_, task))| task))
    }

    pub fn lowest_rank(&self) -> Option<usize> {
        self.ranked.peek().map(|&Reverse((rank, _))| rank)
    }
}
