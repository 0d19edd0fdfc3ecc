//! A search for each conflict by itself. It gives the different causes of ambiguity, and a witness
//! where harmless conflicts keep the search among all of them from getting far enough.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::ground::Ground;
use super::search::{Progress, Search};
use super::witness::{Judge, Witness};
use super::{GROWTH, PASS};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::ir::Precedence;
use crate::query::tables::{Conflict, RuleId, Sign};

/// Enough for a conflict between two operators in a small grammar.
const FIRST_STEPS: u64 = 1 << 9;
/// A round ends when one in so many of the steps that are left have gone by without a witness.
const PARTS_OF_A_ROUND: u64 = 6;

/// The conflicts in all states between a rule and one other rule, or the shift of one letter.
struct Choice<'a> {
    letter: Option<Sign>,
    conflicts: Vec<&'a Conflict>,
}

pub struct Causes<'a> {
    pub found: Vec<Witness>,
    judge: &'a Judge<'a>,
    precedence: Option<&'a Precedence>,
    max_len: Option<usize>,
    /// Witnesses have the same cause if they agree in the rule of their fork, the rules at their
    /// parting, and what precedence makes of them.
    known: FxHashSet<(usize, [usize; 2], bool)>,
    /// How many choices were given up.
    pub open_count: usize,
}

impl<'a> Causes<'a> {
    pub fn new(
        judge: &'a Judge,
        precedence: Option<&'a Precedence>,
        max_len: Option<usize>,
    ) -> Self {
        let (found, known) = Default::default();
        Self { found, judge, precedence, max_len, known, open_count: 0 }
    }

    pub fn add(&mut self, witness: Witness) {
        let mut rules = witness.parting_rules();
        rules.sort_unstable();
        let is_settled = self.precedence.is_some_and(|it| witness.fork.is_settled_by(it));
        if self.known.insert((witness.fork.rule, rules, is_settled)) {
            self.found.push(witness);
        }
    }

    /// Searches until it has `wanted` causes. Those that precedence does not settle come first, and
    /// each of the two kinds gets `steps`.
    pub fn find(
        &mut self,
        wanted: usize,
        steps: u64,
        ground: &mut Ground,
        context: &Context,
    ) -> Result<()> {
        for choices in self.choices(ground) {
            let before = self.found.len();
            self.try_in_turn(choices, wanted, steps, ground, context)?;
            self.found[before..].sort_by_key(|witness| witness.word.len());
        }
        Ok(())
    }

    /// Those that precedence does not settle, and those that it does.
    fn choices<'t>(&self, ground: &Ground<'t>) -> [VecDeque<Choice<'t>>; 2] {
        let (grammar, table) = (ground.grammar, ground.table);
        let mut grouped: BTreeMap<(RuleId, Option<RuleId>, Option<Sign>), Vec<_>> = BTreeMap::new();
        for conflict in &table.conflicts {
            let mut add = |letter| {
                grouped.entry((conflict.rule, conflict.rival, letter)).or_default().push(conflict);
            };
            match conflict.rival {
                Some(_) => add(None),
                None => conflict.letters.ones().map(Some).for_each(add),
            }
        }
        let mut kinds = [VecDeque::new(), VecDeque::new()];
        for ((rule, _, letter), conflicts) in grouped {
            let shifted = letter.and_then(|letter| grammar.letters.get(letter));
            let is_settled = self.precedence.zip(shifted).is_some_and(|(precedence, shifted)| {
                precedence.settles(grammar.rule(rule).position, shifted.first)
            });
            kinds[usize::from(is_settled)].push_back(Choice { letter, conflicts });
        }
        kinds
    }

    /// Gives each choice a few steps, and then more and more to those that are left. Where there
    /// are thousands, a round leaves some out, or none of them would get enough.
    fn try_in_turn(
        &mut self,
        mut choices: VecDeque<Choice>,
        wanted: usize,
        mut steps_left: u64,
        ground: &mut Ground,
        context: &Context,
    ) -> Result<()> {
        let (mut meter, mut share) = (context.pass(PASS), FIRST_STEPS);
        while !choices.is_empty() && steps_left > 0 && self.found.len() < wanted {
            let (mut floor, mut untried) =
                (steps_left - steps_left.div_ceil(PARTS_OF_A_ROUND), choices.len());
            while untried > 0
                && steps_left > floor
                && self.found.len() < wanted
                && let Some(choice) = choices.pop_front()
            {
                let mut search = Search::new(self.max_len);
                choice.conflicts.iter().for_each(|it| search.seed(it, choice.letter, ground));
                let progress = catch_limit(search.run(share.min(steps_left), ground, &mut meter))?;
                (steps_left, untried) = (steps_left.saturating_sub(search.steps), untried - 1);
                match progress {
                    Ok(Progress::Found(runs)) => {
                        self.judge.checked(runs)?.into_iter().for_each(|it| self.add(it));
                        // A share that is enough for one is likely to be enough for the next.
                        floor = steps_left - steps_left.div_ceil(PARTS_OF_A_ROUND);
                    }
                    Ok(Progress::Ended) => {}
                    Ok(Progress::Paused) => choices.push_back(choice),
                    Err(_) => {
                        steps_left = 0;
                        choices.push_back(choice);
                    }
                }
            }
            share = share.saturating_mul(GROWTH);
        }
        self.open_count += choices.len();
        Ok(())
    }
}
