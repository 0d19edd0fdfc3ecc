//! Seeing beforehand that the paper's Expand would pass a limit.
//!
//! Expand tries an empty move for each choice of a clause's goal states, and for each compound
//! state and each empty move of one of its components. A try gives a new move, which takes memory,
//! or else counts as a step. Neither count depends on the order of the tries, so any part of the
//! automaton gives lower bounds on both. Here the order is free, a state is a machine word or two,
//! and no move is kept, which is many times faster than building the automaton.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::basis::{Basis, Literal};
use super::expand::BYTES_PER_ENTRY;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::interner::hash_words;
use crate::base::limits::Limits;
use crate::ir::{ClassId, StateId};

/// A set of basis states.
type Bits = u128;

/// The unions that may be formed in looking for goal states: about a tenth of a second.
const FUEL: usize = 1 << 23;
/// The most that one search or product may take of that, so that the other clauses get their turn.
const SHARE: usize = FUEL / 16;
/// Until all goal states are known, a count stops after so many tries. Most verdicts need fewer.
const GLANCE: u64 = 1 << 17;

/// Whether Expand is sure to pass a limit. It may do so even if this is false.
pub fn is_hopeless(basis: &Basis, context: &Context) -> Result<bool> {
    let (meter, limits) = (&mut context.pass("estimating the size"), context.limits);
    let size = basis.automaton.state_count();
    if size > Bits::BITS as usize || !basis.has_conjunctions() {
        return Ok(false);
    }
    let mut forecast = Forecast {
        basis,
        limits,
        empty_moves: vec![IndexSet::default(); size],
        clause_steps: vec![0; basis.implications.len()],
        // Under a low limit Expand soon stops by itself, and there is little time to save.
        fuel: limits.max_steps.saturating_mul(2).clamp(GLANCE, FUEL as u64) as usize,
    };
    let mut known = 0;
    loop {
        (0..basis.implications.len()).for_each(|clause| forecast.connect(clause));
        let before = std::mem::replace(&mut known, forecast.empty_moves.iter().flatten().count());
        if known == before || forecast.fuel == 0 {
            return forecast.passes_a_limit(u64::MAX, meter);
        }
        if forecast.passes_a_limit(GLANCE, meter)? {
            return Ok(true);
        }
    }
}

struct Forecast<'a> {
    basis: &'a Basis,
    limits: Limits,
    /// For each basis state, some of its empty moves.
    empty_moves: Vec<IndexSet<Bits, FxBuildHasher>>,
    /// For each clause, some of the steps that its choices of goal states take.
    clause_steps: Vec<u64>,
    fuel: usize,
}

impl Forecast<'_> {
    /// Adds empty moves from the clause's bottom state to unions of goal states.
    fn connect(&mut self, clause: usize) {
        let implication = &self.basis.implications[clause];
        let goal_states = implication.body.iter().map(|it| self.goal_states(it)).collect_vec();
        // Each union, with the number of choices that give it.
        let mut unions = FxHashMap::from_iter([(0, 1u64)]);
        for factor in &goal_states {
            let pairs = std::mem::take(&mut unions).into_iter().cartesian_product(factor);
            for ((union, choices), goal) in pairs.take(SHARE.min(self.fuel)) {
                let sum = unions.entry(union | goal).or_default();
                *sum = sum.saturating_add(choices);
                self.fuel -= 1;
            }
        }
        let steps = unions.values().map(|choices| choices - 1).fold(0, u64::saturating_add);
        self.clause_steps[clause] = self.clause_steps[clause].max(steps);
        let bottom = implication.bottom;
        self.empty_moves[bottom.index()]
            .extend(unions.into_keys().filter(|&it| it != only(bottom)));
    }

    /// Some goal states of `literal`. One order of the empty moves finds nearly all of them.
    fn goal_states(&mut self, literal: &Literal) -> Vec<Bits> {
        let mut reached = vec![only(literal.predicate)];
        for &functor in &literal.functors {
            let readers = self.basis.automaton.states();
            let readers =
                readers.filter(|&it| self.basis.automaton.targets(it, functor).next().is_some());
            let readers: Bits = readers.map(only).sum();
            let mut seen: IndexSet<Bits, FxBuildHasher> = reached.drain(..).collect();
            let (mut visited, floor) = (0, self.fuel.saturating_sub(SHARE));
            while let Some(&state) = seen.get_index(visited).filter(|_| self.fuel > floor) {
                visited += 1;
                let before = reached.len();
                reached.extend(self.after_symbol(state, functor));
                let mut spent = 1 + reached.len() - before;
                let first_stuck = members(state & !readers).next();
                for mover in members(first_stuck.map_or(state, only)) {
                    let targets = &self.empty_moves[mover.index()];
                    seen.extend(targets.iter().map(|target| state & !only(mover) | target));
                    spent += targets.len();
                }
                self.fuel = self.fuel.saturating_sub(spent);
            }
            reached.sort_unstable();
            reached.dedup();
        }
        reached
    }

    /// Some of the states that `state` goes to on reading `class`.
    fn after_symbol(&self, state: Bits, class: ClassId) -> Vec<Bits> {
        let targets = |component| self.basis.automaton.targets(component, class);
        let mut unions = Vec::new();
        if members(state).all(|component| targets(component).next().is_some()) {
            unions.push(0);
            for component in members(state) {
                let pairs = unions.iter().cartesian_product(targets(component));
                unions = pairs.map(|(union, target)| union | only(target)).take(SHARE).collect();
            }
        }
        unions
    }

    /// Whether expanding the known states passes a limit within about `most_tries`.
    fn passes_a_limit(&self, most_tries: u64, meter: &mut Meter) -> Result<bool> {
        let Limits { max_states, max_steps, max_memory, .. } = self.limits;
        let max_moves = max_memory / BYTES_PER_ENTRY;
        // A compound state takes more memory than the move that enters it.
        let max_states = max_states.min(max_moves / 2);
        let mut steps = self.clause_steps.iter().copied().fold(0, u64::saturating_add);
        let mut walk = Walk::new(self, most_tries.min(max_states as u64));
        self.empty_moves.iter().flatten().for_each(|&target| walk.enter(target));
        let (mut tries, mut targets) = (0, FxHashSet::default());
        loop {
            if steps > max_steps
                || walk.compounds > max_states
                || walk.tries_in_sight > max_steps.saturating_add(max_moves as u64)
            {
                return Ok(true);
            }
            let Some(state) = walk.take_largest().filter(|_| tries < most_tries) else {
                return Ok(false);
            };
            targets.clear();
            // A move from a state to itself is a step too.
            targets.insert(state);
            for mover in members(state) {
                for target in &self.empty_moves[mover.index()] {
                    steps += u64::from(!targets.insert(state & !only(mover) | target));
                    tries += 1;
                }
            }
            meter.work(targets.len())?;
            targets.iter().for_each(|&target| walk.enter(target));
            let reads = members(state).take(1).flat_map(|it| self.basis.automaton.symbol_moves(it));
            for class in reads.map(|step| step.class).dedup() {
                for target in self.after_symbol(state, class) {
                    walk.enter(target);
                    walk.tries_in_sight += 1;
                    tries += 1;
                }
            }
        }
    }
}

/// The compound states that were met.
struct Walk {
    /// A bit for each hash. A state whose bit is taken is left out, which only weakens the bounds.
    met: FixedBitSet,
    /// Those that are still to be expanded, by their number of components.
    pending: Vec<Vec<Bits>>,
    compounds: usize,
    /// For each basis state, how many empty moves it has.
    degrees: Vec<u64>,
    /// The tries of all that were met, also of the pending ones.
    tries_in_sight: u64,
}

impl Walk {
    fn new(forecast: &Forecast, expected_states: u64) -> Self {
        // Sixteen bits for each state lose few of them, and 8 MiB at most still suit the cache.
        let bits = expected_states.saturating_mul(16).clamp(1 << 16, 1 << 26).next_power_of_two();
        Self {
            met: FixedBitSet::with_capacity(bits as usize),
            pending: Vec::new(),
            compounds: 0,
            degrees: forecast.empty_moves.iter().map(|moves| moves.len() as u64).collect(),
            tries_in_sight: 0,
        }
    }

    fn enter(&mut self, state: Bits) {
        let hash = hash_words([state as u64, (state >> u64::BITS) as u64]) as usize;
        if !state.is_power_of_two() && !self.met.put(hash & (self.met.len() - 1)) {
            let size = state.count_ones() as usize;
            self.pending.resize_with(self.pending.len().max(size + 1), Vec::new);
            self.pending[size].push(state);
            self.compounds += 1;
            self.tries_in_sight += members(state).map(|it| self.degrees[it.index()]).sum::<u64>();
        }
    }

    /// The more components a state has, the more of its moves coincide.
    fn take_largest(&mut self) -> Option<Bits> {
        self.pending.iter_mut().rev().find_map(Vec::pop)
    }
}

fn only(state: StateId) -> Bits {
    1 << state.0
}

fn members(mut set: Bits) -> impl Iterator<Item = StateId> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| StateId(set.trailing_zeros()))?;
        set &= set - 1;
        Some(first)
    })
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::basis::{basis, functor_classes};
    use super::super::expand::{Interleaving, expand};
    use super::*;
    use crate::{Format, Language, ir};

    fn random_program(random: &mut Rng) -> String {
        let clause = |_| {
            let body_size = random.usize(0..4);
            let mut atoms = (0..=body_size).map(|_| {
                let functors = (0..random.u32(0..3)).map(|_| random.char('a'..='b')).collect_vec();
                let term = functors.iter().fold("X".to_owned(), |term, it| format!("{it}({term})"));
                format!("p{}({term})", random.u32(0..2))
            });
            let arrow = if body_size == 0 { "" } else { " :- " };
            format!("{}{arrow}{}.\n", atoms.next().unwrap(), atoms.join(", "))
        };
        (0..8).map(clause).collect()
    }

    #[test]
    fn a_verdict_is_never_wrong_and_is_seldom_missed() {
        let mut random = Rng::with_seed(2001);
        let (mut stopped, mut foreseen) = (0, 0);
        for _ in 0..60 {
            let text = random_program(&mut random);
            let language = Language::parse(&text, Format::Us).unwrap();
            let ir::Language::Us(program) = (**language.ir()).clone() else { unreachable!() };
            let context = Context::default();
            let basis = basis(&program, &functor_classes(&program), |_| true, &context).unwrap();
            let bounds = Limits { max_steps: 20_000, ..context.limits };
            let tight = (1..7).flat_map(|power| {
                [
                    Limits { max_steps: 5u64.pow(power), ..bounds },
                    Limits { max_states: 20 << power, ..bounds },
                    Limits { max_memory: 1000 << (2 * power), ..bounds },
                ]
            });
            for limits in tight {
                let context = &context.with_limits(limits);
                let stops = expand(&basis, Interleaving::Every, context).is_err();
                let is_foreseen = is_hopeless(&basis, context).unwrap();
                assert!(stops || !is_foreseen, "{limits:?}\n{text}");
                stopped += usize::from(stops);
                foreseen += usize::from(is_foreseen);
            }
        }
        assert!(2 * foreseen > stopped, "{foreseen} of {stopped}");
    }
}
