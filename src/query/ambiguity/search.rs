//! The search for a shortest word with two trees: A* over two runs of the LR parser that part at
//! a conflict. It follows Isradisaikul and Myers (2015), with the word's length as the cost.
//!
//! The runs start with only the conflict's state on their stacks. What lies beneath is the same for
//! both, and is chosen when a reduction needs it. In each round the first run reduces, then the
//! second, and then both shift one *leaf*: a letter, or a nonterminal that both derive alike.
//! So they never reduce the same leaves by the same rule, which one leaf would stand for.
//! They have met when each has made the same nonterminal of everything.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use super::ground::{Ground, Letters};
use super::lengths::{Leaf, Length};
use super::replay::{Action, replay};
use super::stacks::Stack;
use super::witness::Step;
use crate::Result;
use crate::base::context::Meter;
use crate::query::tables::{Conflict, RuleId, Sign, State};

/// A configuration takes about as long to make as this many steps elsewhere.
const STEPS_PER_CONFIGURATION: u64 = 2;
/// So many look-ups in the stacks' tables count as one step.
const LOOKUPS_PER_STEP: usize = 16;

/// What the second run's first action in a round can be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Opening {
    Any,
    Not(RuleId),
    Reduce(RuleId),
    Shift,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    stacks: [Stack; 2],
    /// The run that may reduce.
    turn: u8,
    /// The rule that it is about to reduce by.
    pending: Option<RuleId>,
    opening: Opening,
    /// The letters that the reductions of this round allow next.
    next: Letters,
    /// Neither run has reduced in this round.
    is_fresh: bool,
    /// If so, how many leaves lie on top of both stacks.
    leaves: u16,
    /// The next leaf has to be a letter, because one letter's conflict is asked about.
    wants_letter: bool,
}

struct Visit {
    /// The length of the leaves so far.
    length: Length,
    /// The visit before, and what was done since.
    parent: Option<u32>,
    action: Option<Action>,
}

pub enum Progress {
    /// The steps of two different derivations of one word.
    Found([Vec<Step>; 2]),
    Paused,
    /// No word within the greatest length has two runs that part at these conflicts.
    Ended,
}

pub struct Search {
    visits: IndexMap<Configuration, Visit, FxBuildHasher>,
    /// By the least length of a word, and then by how much of it is missing.
    queue: BinaryHeap<Reverse<(Length, Length, u32)>>,
    max_len: Length,
    reached: Length,
    pub steps: u64,
    /// The visit that is being followed up.
    current: Option<u32>,
}

impl Search {
    pub fn new(max_len: Option<usize>) -> Self {
        let max_len = max_len.and_then(|it| it.try_into().ok()).unwrap_or(Length::MAX);
        let (visits, queue) = Default::default();
        Self { visits, queue, max_len, reached: 0, steps: 0, current: None }
    }

    /// Lets the runs part at `conflict`, before `letter` or any of its letters.
    pub fn seed(&mut self, conflict: &Conflict, letter: Option<Sign>, ground: &mut Ground) {
        let mut letters = ground.grammar.no_letters();
        match (letter, conflict.rival) {
            (Some(letter), _) => letters.insert(letter),
            (None, Some(_)) => letters.union_with(&conflict.letters),
            // A leaf can also begin with letters that the state shifts only after an empty rule.
            (None, None) => {
                letters.union_with(ground.lookahead(conflict.state, conflict.rule));
                letters.intersect_with(&ground.openers[conflict.state.index()]);
            }
        }
        let seed = Configuration {
            stacks: [ground.stacks.push(None, conflict.state); 2],
            turn: 0,
            pending: Some(conflict.rule),
            opening: conflict.rival.map_or(Opening::Shift, Opening::Reduce),
            next: ground.letters.intern(&letters),
            is_fresh: false,
            leaves: 0,
            wants_letter: letter.is_some(),
        };
        self.offer(seed, 0, None, ground);
    }

    /// No word that is yet to be found is shorter.
    pub fn least_length(&self) -> usize {
        self.reached as usize
    }

    /// Goes on until it has taken `steps` steps in all.
    pub fn run(&mut self, steps: u64, ground: &mut Ground, meter: &mut Meter) -> Result<Progress> {
        while self.steps < steps {
            let Some(Reverse((least, missing, visit))) = self.queue.pop() else {
                return Ok(Progress::Ended);
            };
            self.reached = self.reached.max(least);
            let (&here, &Visit { length, .. }) =
                self.visits.get_index(visit as usize).expect("the queue holds visits");
            if length.saturating_add(missing) < least {
                continue;
            }
            if has_met(&here, ground) {
                return self.derivations(visit, ground, meter).map(Progress::Found);
            }
            let before = self.steps;
            self.current = Some(visit);
            match here.pending {
                Some(rule) => self.reduce(here, rule, length, ground),
                None => self.choose(here, length, ground),
            }
            self.steps += 1 + (ground.stacks.take_work() / LOOKUPS_PER_STEP) as u64;
            meter.add_steps(self.steps - before)?;
            let bytes = 2 * self.visits.len() * size_of::<(Configuration, Visit)>();
            meter.memory(bytes.saturating_add(ground.bytes()))?;
        }
        Ok(Progress::Paused)
    }

    fn offer(
        &mut self,
        it: Configuration,
        length: Length,
        action: Option<Action>,
        ground: &Ground,
    ) {
        self.steps += STEPS_PER_CONFIGURATION;
        let missing = fewest_missing(&it, ground);
        let least = length.saturating_add(missing);
        if least > self.max_len {
            return;
        }
        let (entry, visit) =
            (self.visits.entry(it), Visit { length, parent: self.current, action });
        if !matches!(&entry, Entry::Occupied(known) if known.get().length <= length) {
            self.queue.push(Reverse((least, missing, entry.index() as u32)));
            entry.insert_entry(visit);
        }
    }

    /// Tries each action of the run whose turn it is.
    fn choose(&mut self, here: Configuration, length: Length, ground: &mut Ground) {
        let (table, turn) = (ground.table, usize::from(here.turn));
        let tops = here.stacks.map(|stack| ground.stacks.top(stack));
        let opening = if turn == 0 { Opening::Any } else { here.opening };
        for &(rule, node) in table.reductions(tops[turn]) {
            let is_allowed = match opening {
                Opening::Any => true,
                Opening::Not(other) => rule != other,
                Opening::Reduce(only) => rule == only,
                Opening::Shift => false,
            };
            let mut next = Configuration { is_fresh: false, leaves: 0, ..here };
            let mut letters: FixedBitSet = table.lookaheads[node].clone();
            if turn == 1 {
                next.opening = Opening::Any;
                letters.intersect_with(&ground.openers[tops[0].index()]);
            } else if here.is_fresh {
                let is_leaves = ground.grammar.rule(rule).len() <= usize::from(here.leaves);
                next.opening = if is_leaves { Opening::Not(rule) } else { Opening::Any };
                letters.intersect_with(&ground.followers(tops[1], is_leaves.then_some(rule)));
            }
            if is_allowed && let Some(letters) = ground.letters.meet(here.next, &letters) {
                let next = Configuration { next: letters, ..next };
                self.reduce(next, rule, length, ground);
            }
        }
        if turn == 1 && !matches!(opening, Opening::Reduce(_)) {
            self.shift(here, tops, length, ground);
        } else if turn == 0 && here.is_fresh {
            // An empty leaf fits any letter, so nothing is ruled out.
            self.offer(Configuration { turn: 1, ..here }, length, None, ground);
        } else if turn == 0
            && let Some(next) = ground.letters.meet(here.next, &ground.openers[tops[0].index()])
        {
            self.offer(Configuration { turn: 1, next, ..here }, length, None, ground);
        }
    }

    /// Reduces by `rule`, or else puts each possible state beneath the stacks first.
    fn reduce(&mut self, here: Configuration, rule: RuleId, length: Length, ground: &mut Ground) {
        let (production, turn) = (ground.grammar.rule(rule), usize::from(here.turn));
        let below = ground.stacks.popping(here.stacks[turn]).nth(production.len());
        if let Some(below) = below {
            let sign = ground.grammar.sign_of(production.left);
            let target = ground.table.automaton.target(ground.stacks.top(below), sign);
            let Some(target) = target else { return };
            let mut next = Configuration { pending: None, ..here };
            next.stacks[turn] = ground.stacks.push(Some(below), target);
            return self.offer(next, length, Some(Action::Reduce(here.turn, rule)), ground);
        }
        let here = Configuration { pending: Some(rule), ..here };
        let is_due = self.current.and_then(|it| self.visits.get_index(it as usize));
        // Hundreds of states can lie beneath, so that work waits for its own turn in the queue.
        if is_due.is_none_or(|(current, _)| current.pending.is_none()) {
            return self.offer(here, length, None, ground);
        }
        let states = here.stacks.map(|stack| ground.stacks.states(stack));
        let bottom = states[0][states[0].len() - 1];
        let length = length.saturating_add(ground.length_before(bottom));
        for place in 0..ground.sources.get(bottom.index()).len() {
            let source = ground.sources.get(bottom.index())[place];
            let stacks = states.each_ref().map(|states| ground.stacks.on(source, states));
            let action = Some(Action::Deepen(source, bottom));
            self.offer(Configuration { stacks, ..here }, length, action, ground);
        }
    }

    fn shift(
        &mut self,
        here: Configuration,
        tops: [State; 2],
        length: Length,
        ground: &mut Ground,
    ) {
        let (grammar, table) = (ground.grammar, ground.table);
        let leaves = if here.wants_letter { 0 } else { here.leaves.saturating_add(1) };
        for (sign, first) in table.automaton.moves(tops[0]) {
            let fits = here.is_fresh
                || ground.firsts.begins_within(sign, ground.letters.get(here.next), grammar);
            if !fits || sign == grammar.end() || (here.wants_letter && sign > grammar.end()) {
                continue;
            }
            let Some(second) = table.automaton.target(tops[1], sign) else { continue };
            if first == second && ground.only_reduces(first, usize::from(leaves)) {
                continue;
            }
            let targets = [first, second];
            let next = Configuration {
                stacks: [0, 1].map(|run| ground.stacks.push(Some(here.stacks[run]), targets[run])),
                turn: 0,
                pending: None,
                opening: Opening::Any,
                next: Letters::ALL,
                is_fresh: true,
                leaves: leaves.min(ground.deepest_dot(first)),
                wants_letter: false,
            };
            // After reductions an empty leaf could make two trees one, as in `S -> A A`.
            let leaf = Leaf { sign, may_be_empty: here.is_fresh };
            let length = length.saturating_add(ground.lengths.of_leaf(leaf));
            self.offer(next, length, Some(Action::Shift(sign as u32, here.is_fresh)), ground);
        }
        self.steps += (table.automaton.moves.get(tops[0].index()).len() / LOOKUPS_PER_STEP) as u64;
    }

    fn derivations(&self, last: u32, ground: &Ground, meter: &mut Meter) -> Result<[Vec<Step>; 2]> {
        let path = std::iter::successors(Some(last), |&it| self.visits[it as usize].parent);
        let mut actions: Vec<Action> =
            path.filter_map(|it| self.visits[it as usize].action).collect();
        actions.reverse();
        replay(&actions, ground, meter)
    }
}

fn has_met(it: &Configuration, ground: &Ground) -> bool {
    it.stacks[0] == it.stacks[1]
        && ground.stacks.height(it.stacks[0]) == 2
        && it.pending.is_none()
        && !matches!(it.opening, Opening::Reduce(_))
}

/// A lower bound on the symbols that a word still needs: what either run needs by itself.
fn fewest_missing(it: &Configuration, ground: &Ground) -> Length {
    let mut missing = it.stacks.map(|stack| ground.stacks.least(stack));
    if let Some(rule) = it.pending {
        let turn = usize::from(it.turn);
        missing[turn] = ground.stacks.least_by(it.stacks[turn], rule);
    }
    if let Opening::Reduce(rule) = it.opening {
        missing[1] = ground.stacks.least_by(it.stacks[1], rule);
    }
    if has_met(it, ground)
        && let Some(name) = ground.name_before(ground.stacks.top(it.stacks[0]))
    {
        return ground.lengths.around(name);
    }
    missing[0].max(missing[1])
}
