//! The moves of the search by phrases: trying a change, and keeping it only if it lowers the cost.
//!
//! One plan lives through all changes, so a change costs only the nodes that it adds. A change
//! that fails or runs out of steps is undone, which leaves the plan and the forms as they were.

use std::collections::BTreeSet;
use std::mem::take;

use itertools::Itertools;

use super::algebra::Algebra;
use super::climbing::{Visits, climb, improve};
use super::counting::ClauseCounter;
use super::forms::Forms;
use super::plan::{NodeId, Plan, Subplan};
use super::pool::{Lang, Letter};
use super::preset::{Copies, Preset};
use super::recursion::Method;
use super::shares::CostShares;
use super::strategy::{Change, Strategy};
use super::structure::CallStructure;
use super::usage::Usage;
use super::writing::FinishedPlan;
use crate::base::budget::Exhausted;
use crate::base::graph::Groups;
use crate::ir::NameId;
use crate::passes::grammar::effort::{Attempt, Effort};

/// A change is tried again only once the cost has fallen below this fraction of what it was at the
/// last try. On a plan that has hardly changed, it would fail again.
pub(super) const SMALL_GAIN: f64 = 0.99;

/// Once the cost has fallen to this fraction, the changes are ranked again, since their order was
/// worked out for another plan. Each ranking costs a count of the whole plan.
const LARGE_GAIN: f64 = 0.8;

/// Each try multiplies a change's promise by this, so that untried changes get their turn.
const FADING: f64 = 0.25;

/// A change that raises the cost is given some hill climbing, since its new nodes are only guessed.
/// That is not expected to save one that costs this many times the best.
const HOPELESS: f64 = 1.5;

/// Trying a choice by a count of the whole plan is slow, so only nodes with at least this share of
/// the clauses get it. The others are left to hill climbing.
const LEAST_RECONSIDERED_SHARE: f64 = 0.01;

/// Failed trials leave unused nodes behind. They are dropped once the plan has so many times the
/// nodes that it uses: sooner would cost more recounts, and later more memory.
const MOST_CLUTTER: usize = 4;

/// What a change is judged by.
#[derive(Clone, Copy)]
enum Scope {
    /// The predicates of one group, and so many copies of their own patterns.
    Group { group: usize, copies: Copies },
    /// The whole plan, as it is guessed.
    Guessed,
    /// The whole plan. The nodes below this number have been improved by hill climbing.
    Improved(usize),
}

/// All that it takes to go on from a plan.
pub(super) struct Snapshot<'o> {
    pub cost: f64,
    strategy: Strategy,
    forms: Forms<'o>,
    plan: Subplan,
}

pub(super) struct Descent<'a, 'o> {
    structure: &'o CallStructure<'o>,
    counter: ClauseCounter<'a, 'o>,
    strategy: Strategy,
    scope: Scope,
    pub cost: f64,
    /// The steps that one change may take.
    steps_per_change: u64,
    /// By nonterminal: those that may inline it.
    callers: Groups<NameId>,
    /// By nonterminal: the language whose only word is one call of it.
    calls: Vec<Lang>,
    /// The forms and fans that the change in hand has replaced.
    replaced: Vec<(NameId, Lang, [f64; 2])>,
}

impl<'a, 'o: 'a> Descent<'a, 'o> {
    pub fn new(
        forms: &'a mut Forms<'o>,
        algebra: &'a mut Algebra<'o>,
        steps_per_change: u64,
    ) -> Attempt<Self> {
        let structure = forms.structure;
        let (letters, count) = (&structure.letters, structure.letters.rules.len());
        let letter = |it| if letters.is_phrase(it) { Letter::phrase(it) } else { Letter::call(it) };
        let call = |name| algebra.letters([letter(name)]);
        let calls = (0..count).map(NameId::new).map(call).try_collect()?;
        let callers = structure.calls.iter().map(|&(callee, caller)| (callee.index(), caller));
        Ok(Self {
            structure,
            counter: ClauseCounter::new(Plan::new(forms, algebra), Preset::ALL[0].guess_limits),
            strategy: Strategy::inlining(structure, 0),
            scope: Scope::Guessed,
            cost: f64::INFINITY,
            steps_per_change,
            callers: Groups::new(count, callers),
            calls,
            replaced: Vec::new(),
        })
    }

    pub fn spent(&self) -> u64 {
        self.counter.plan.algebra.pool.effort.spent()
    }

    /// The steps that are left until `end` steps are spent in all.
    pub fn left_until(&self, end: u64) -> u64 {
        self.counter.plan.algebra.pool.effort.left_until(end)
    }

    pub fn bytes(&self) -> usize {
        self.counter.plan.algebra.pool.bytes()
    }

    fn effort(&mut self) -> &mut Effort<'o> {
        &mut self.counter.plan.algebra.pool.effort
    }

    /// Starts afresh, and settles each group before those that use it. That may take `to_choose`
    /// steps for trying changes, and `to_finish` more for what cannot be left out.
    pub fn settle(&mut self, preset: &Preset, to_choose: u64, to_finish: u64) -> Attempt<()> {
        let structure = self.structure;
        let (choosing_ends, end) = (self.spent() + to_choose, self.spent() + to_choose + to_finish);
        self.effort().allow(to_finish);
        *self.counter.plan.forms = Forms::unsettled(structure, self.counter.plan.algebra)?;
        self.forget_plan();
        self.strategy = preset.first_strategy(structure);
        self.counter.guess_limits = preset.guess_limits;
        for (group, changes) in Change::by_group(structure).iter().enumerate() {
            self.scope = Scope::Group { group, copies: preset.copies };
            self.cost = f64::INFINITY;
            if !changes.is_empty() && self.left_until(choosing_ends) > 0 {
                self.try_strategy(self.strategy.clone(), [group]);
                // The later groups need steps too.
                self.sweep(changes, self.spent() + self.left_until(choosing_ends) / 2);
            }
            if self.cost.is_infinite() {
                self.settle_unjudged(group, end)?;
            }
        }
        // What was guessed about stand-ins and about rejected forms would mislead.
        self.forget_plan();
        self.scope = Scope::Guessed;
        let left = self.left_until(end);
        self.effort().allow(left);
        self.cost = self.counter.total(f64::INFINITY)?.cost();
        if self.cost.is_finite() { Ok(()) } else { Err(Exhausted) }
    }

    /// Gives a group its forms without judging them, by the default method if its own fails.
    fn settle_unjudged(&mut self, group: usize, end: u64) -> Attempt<()> {
        for method in [self.strategy.methods[group], Method::BY_CORNERS[0]] {
            self.strategy.methods[group] = method;
            let steps = self.left_until(end) / 2;
            self.effort().allow(steps);
            let plan = &mut self.counter.plan;
            if plan.forms.solve_group(group, &self.strategy, plan.algebra).is_ok() {
                let members = self.structure.groups[group].iter();
                members.for_each(|name| plan.reopen(self.calls[name.index()]));
                return Ok(());
            }
        }
        Err(Exhausted)
    }

    fn forget_plan(&mut self) {
        self.counter.focus_on_start();
        self.counter.replace_plan(self.counter.plan.subplan(self.counter.roots[0], &[]));
    }

    /// Drops the nodes that the plan does not use, and counts it again.
    fn tidy(&mut self) -> Attempt<()> {
        self.effort().allow_replay();
        self.counter.focus_on_start();
        self.counter.total(f64::INFINITY)?;
        self.counter
            .replace_plan(self.counter.plan.subplan(self.counter.roots[0], &self.counter.order));
        self.cost = self.counter.total(f64::INFINITY)?.cost();
        if let Scope::Improved(nodes) = &mut self.scope {
            *nodes = self.counter.order.len();
        }
        Ok(())
    }

    /// Hill climbing over the whole plan.
    pub fn improve(&mut self, least_share: f64, steps: u64) -> Attempt<()> {
        self.scope = Scope::Improved(0);
        self.tidy()?;
        improve(&mut self.counter, Visits::ByWeight { least_share }, steps)?;
        self.tidy()
    }

    /// Tries the changes, the most promising first, until none gains or `end` steps are spent in
    /// all.
    pub fn sweep(&mut self, changes: &[Change], end: u64) {
        let mut tries = vec![0; changes.len()];
        // The cost at which each was last tried.
        let mut tried_at = vec![f64::INFINITY; changes.len()];
        while self.left_until(end) > 0 {
            let first_cost = self.cost;
            let is_due = |&at: &usize| tries[at] == 0 || first_cost < SMALL_GAIN * tried_at[at];
            let mut due = (0..changes.len()).filter(is_due).collect_vec();
            if due.is_empty() {
                return;
            }
            if let Some(shares) = self.shares() {
                let promise =
                    |at: usize| shares.of(&changes[at], self.structure) * FADING.powi(tries[at]);
                let promises = due.into_iter().map(|at| (promise(at), at));
                due = promises.sorted_by(|a, b| b.0.total_cmp(&a.0)).map(|it| it.1).collect();
            }
            for at in due {
                if self.left_until(end) == 0 || self.cost < LARGE_GAIN * first_cost {
                    break;
                }
                let change = &changes[at];
                if let Some(strategy) = self.strategy.changed(change) {
                    self.try_strategy(strategy, change.groups(self.structure));
                }
                (tries[at], tried_at[at]) = (tries[at] + 1, self.cost);
            }
        }
    }

    /// Where the clauses of the plan come from. `None` while only one group is being judged.
    fn shares(&mut self) -> Option<CostShares> {
        if matches!(self.scope, Scope::Group { .. }) {
            return None;
        }
        self.tidy().ok()?;
        let (usage, plan) = (Usage::of_last_walk(&self.counter), &self.counter.plan);
        let share =
            |&call: &Lang| plan.nodes_of(call).map(|node| usage.share_of_call(node, plan)).sum();
        let of_calls = self.calls.iter().map(share).collect();
        Some(CostShares::new(of_calls, &self.strategy, self.structure))
    }

    /// Tries the other choices of the nodes that lead to many predicates. Hill climbing cannot see
    /// what those would save, since such predicates use each other.
    pub fn reconsider(&mut self, end: u64) -> Attempt<()> {
        self.tidy()?;
        let (usage, plan) = (Usage::of_last_walk(&self.counter), &self.counter.plan);
        let dominant_nodes = usage.dominant_nodes(LEAST_RECONSIDERED_SHARE, plan);
        let trials = dominant_nodes.into_iter().flat_map(|node| {
            let others =
                plan.choices(node).iter().filter(move |&&it| Some(it) != plan.choice(node));
            others.map(move |&choice| (plan.subproblem(node), choice))
        });
        for (subproblem, choice) in trials.collect_vec() {
            let node = self.counter.plan.find(subproblem).filter(|_| self.left_until(end) > 0);
            let Some(node) = node else { continue };
            self.try_change(|descent| {
                let is_worth_trying = descent.counter.plan.is_worth_trying(node, choice)?;
                if is_worth_trying {
                    let replaced = descent.counter.plan.decide(node, choice)?;
                    descent.counter.replaced.push((node, replaced));
                }
                Ok(is_worth_trying)
            });
        }
        Ok(())
    }

    fn try_strategy(&mut self, strategy: Strategy, groups: impl IntoIterator<Item = usize>) {
        if self.try_change(|descent| descent.solve(&strategy, groups)) {
            self.strategy = strategy;
        }
    }

    /// Keeps a change if it lowers the cost. `make` says whether it has changed anything.
    fn try_change(&mut self, make: impl FnOnce(&mut Self) -> Attempt<bool>) -> bool {
        let (steps, known) = (self.steps_per_change, self.counter.plan.decisions.len());
        self.effort().allow(steps);
        self.counter.replaced.clear();
        let cost = match make(self) {
            Ok(has_changed) if has_changed || self.cost.is_infinite() => self.measure().ok(),
            _ => None,
        };
        let cost = cost.filter(|&cost| cost < self.cost);
        if let Some(cost) = cost {
            self.cost = cost;
            self.replaced.clear();
        } else {
            self.counter.undo(|node| node.index() < known);
            while let Some((name, language, fans)) = self.replaced.pop() {
                self.counter.plan.forms.languages[name.index()] = language;
                self.counter.plan.forms.fans[name.index()] = fans;
                self.counter.plan.reopen(self.calls[name.index()]);
            }
        }
        if let Scope::Improved(nodes) = self.scope
            && (cost.is_some() || self.counter.plan.decisions.len() > MOST_CLUTTER * nodes)
        {
            self.tidy().unwrap_or_default();
        }
        cost.is_some()
    }

    /// The cost of the plan. Counting stops early if the plan cannot beat the best, and the figure
    /// is then only known to be no lower than the best.
    fn measure(&mut self) -> Attempt<f64> {
        let structure = self.structure;
        if let Scope::Group { group, copies } = self.scope {
            let members = structure.groups[group].iter().copied();
            self.counter.focus_on(members.filter(|name| structure.exported[name.index()]));
            let wholes = self.counter.roots.len();
            if copies.ends > 0.0 {
                self.counter.add_ends();
            }
            let cost = self.counter.total(self.cost)?.cost();
            let patterns = |roots: &[NodeId]| -> f64 {
                roots.iter().map(|root| self.counter.marks[root.index()].size.clauses).sum()
            };
            let (wholes, ends) = self.counter.roots.split_at(wholes);
            return Ok(cost + copies.whole * patterns(wholes) + copies.ends * patterns(ends));
        }
        self.counter.focus_on_start();
        if let Scope::Improved(first_new) = self.scope {
            let cost = self.counter.total(HOPELESS * self.cost)?.cost();
            if cost <= self.cost || cost > HOPELESS * self.cost {
                return Ok(cost);
            }
            let replaced = take(&mut self.counter.replaced);
            let outcome = climb(&mut self.counter, Visits::Trial { first_new, to_beat: self.cost });
            self.counter.replaced = replaced;
            outcome?;
        }
        Ok(self.counter.total(self.cost)?.cost())
    }

    /// Solves some groups again, and then the settled ones that this affects. Says whether a form
    /// has changed.
    fn solve(
        &mut self,
        strategy: &Strategy,
        groups: impl IntoIterator<Item = usize>,
    ) -> Attempt<bool> {
        // Copying the strategy is work too, even if all its forms are known.
        let strategy_size = self.structure.groups.len() + self.structure.calls.len();
        self.effort().spend(strategy_size / 16)?;
        let plan = &mut self.counter.plan;
        let mut pending = BTreeSet::from_iter(groups);
        let mut has_changed = false;
        while let Some(group) = pending.pop_first() {
            let first = self.replaced.len();
            self.replaced.extend(self.structure.groups[group].iter().map(|&name| {
                (name, plan.forms.languages[name.index()], plan.forms.fans[name.index()])
            }));
            plan.forms.solve_group(group, strategy, plan.algebra)?;
            for &(name, language, fans) in &self.replaced[first..] {
                let is_new = language != plan.forms.languages[name.index()];
                if is_new {
                    plan.reopen(self.calls[name.index()]);
                }
                has_changed |= is_new;
                let affects_callers = is_new || fans != plan.forms.fans[name.index()];
                if affects_callers && !matches!(self.scope, Scope::Group { .. }) {
                    let callers = self.callers.get(name.index()).iter();
                    pending.extend(callers.map(|caller| self.structure.group_of[caller.index()]));
                }
            }
        }
        Ok(has_changed)
    }

    pub fn snapshot(&mut self) -> Attempt<Snapshot<'o>> {
        self.tidy()?;
        Ok(Snapshot {
            cost: self.cost,
            strategy: self.strategy.clone(),
            forms: self.counter.plan.forms.clone(),
            plan: self.counter.plan.subplan(Plan::ROOT, &self.counter.order),
        })
    }

    pub fn resume(&mut self, snapshot: Snapshot<'o>) -> Attempt<()> {
        (self.strategy, *self.counter.plan.forms) = (snapshot.strategy, snapshot.forms);
        self.counter.replace_plan(snapshot.plan);
        (self.scope, self.counter.guess_limits) = (Scope::Improved(0), Preset::ALL[0].guess_limits);
        self.tidy()
    }

    pub fn finish(mut self) -> Attempt<FinishedPlan<'o>> {
        self.tidy()?;
        let size = self.counter.total(f64::INFINITY)?;
        Ok(FinishedPlan::new(&self.counter, size))
    }
}
