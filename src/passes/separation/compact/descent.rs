//! The search by phrases. It keeps one plan alive, so that a change costs only what it adds.

use std::collections::BTreeSet;
use std::mem::take;

use itertools::Itertools;

use super::algebra::Algebra;
use super::climbing::{Route, climb, improve};
use super::effort::{Attempt, Effort, Exhausted};
use super::forms::Forms;
use super::letters::Letter;
use super::manner::{Copies, Manner};
use super::outline::Outline;
use super::plan::{Excerpt, NodeId, Plan};
use super::pool::Lang;
use super::recursion::Method;
use super::stakes::Stakes;
use super::strategy::{Change, Strategy};
use super::tally::Tally;
use super::usage::Usage;
use super::writing::Blueprint;
use crate::ir::{Groups, NameId};

/// While this much of the cost or more is left, there is no reason to try anything again.
pub(super) const SMALL_GAIN: f64 = 0.99;

/// Once only this much of the cost is left, other things are at stake.
const LARGE_GAIN: f64 = 0.8;

/// Each time that a change has been tried, its promise shrinks by this factor.
const FADING: f64 = 0.25;

/// Climbing its new nodes is not expected to save a trial that costs this many times the best.
const HOPELESS: f64 = 1.5;

/// Choices for a node with a smaller share of the clauses are left to hill climbing.
const LEAST_GATEWAY: f64 = 0.01;

/// A plan is cleared of the nodes of failed trials when it has so many times those that it uses.
const MOST_CLUTTER: usize = 4;

/// What a change is judged by.
#[derive(Clone, Copy)]
enum Scope {
    /// The predicates of one group, and so many copies of their own patterns.
    Group { group: usize, copies: Copies },
    /// The whole plan, as it is guessed.
    Guessed,
    /// The whole plan, whose first so many nodes have been improved.
    Improved(usize),
}

/// All that it takes to go on from a plan.
pub(super) struct Snapshot {
    pub cost: f64,
    strategy: Strategy,
    forms: Forms,
    plan: Excerpt,
}

pub(super) struct Descent<'a, 'o> {
    outline: &'o Outline<'o>,
    tally: Tally<'a>,
    strategy: Strategy,
    scope: Scope,
    pub cost: f64,
    /// The steps that one change may take.
    steps_per_change: u64,
    /// By nonterminal: those that may inline it, and the language that only calls it.
    callers: Groups<NameId>,
    calls: Vec<Lang>,
    /// The forms and fans that the change in hand has replaced.
    replaced: Vec<(NameId, Lang, [f64; 2])>,
}

impl<'a, 'o: 'a> Descent<'a, 'o> {
    pub fn new(
        outline: &'o Outline<'o>,
        forms: &'a mut Forms,
        algebra: &'a mut Algebra,
        steps_per_change: u64,
    ) -> Attempt<Self> {
        let (letters, count) = (&outline.letters, outline.letters.rules.len());
        let call = |name| {
            algebra.letters([if letters.is_phrase(name) {
                Letter::phrase(name)
            } else {
                Letter::call(name)
            }])
        };
        let calls = (0..count).map(NameId::new).map(call).try_collect()?;
        let callers = outline.calls.iter().map(|&(callee, caller)| (callee.index(), caller));
        let plan = Plan::new(forms, outline.start, letters, algebra);
        Ok(Self {
            outline,
            tally: Tally::new(plan, Manner::ALL[0].doubts),
            strategy: Strategy::inlining(outline, 0),
            scope: Scope::Guessed,
            cost: f64::INFINITY,
            steps_per_change,
            callers: Groups::new(count, callers),
            calls,
            replaced: Vec::new(),
        })
    }

    pub fn spent(&self) -> u64 {
        self.tally.plan.algebra.pool.effort.spent()
    }

    pub fn bytes(&self) -> usize {
        self.tally.plan.algebra.pool.bytes()
    }

    fn effort(&mut self) -> &mut Effort {
        &mut self.tally.plan.algebra.pool.effort
    }

    /// Starts afresh, and settles each group before those that use it. That may take `to_choose`
    /// steps for trying changes, and `to_finish` more for what cannot be left out.
    pub fn settle(&mut self, manner: &Manner, to_choose: u64, to_finish: u64) -> Attempt<()> {
        let outline = self.outline;
        let (choosing_ends, end) = (self.spent() + to_choose, self.spent() + to_choose + to_finish);
        self.effort().allow(to_finish);
        *self.tally.plan.forms = Forms::unsettled(outline, self.tally.plan.algebra)?;
        self.forget_plan();
        (self.strategy, self.tally.doubts) = (manner.first_strategy(outline), manner.doubts);
        for (group, changes) in Change::by_group(outline).iter().enumerate() {
            (self.scope, self.cost) =
                (Scope::Group { group, copies: manner.copies }, f64::INFINITY);
            if !changes.is_empty() && self.spent() < choosing_ends {
                self.try_strategy(self.strategy.clone(), [group]);
                // The later groups need steps too.
                self.sweep(changes, self.spent() + choosing_ends.saturating_sub(self.spent()) / 2);
            }
            if self.cost.is_infinite() {
                self.settle_anyhow(group, end)?;
            }
        }
        // What was guessed about stand-ins and about rejected forms would mislead.
        self.forget_plan();
        self.scope = Scope::Guessed;
        let left = end.saturating_sub(self.spent());
        self.effort().allow(left);
        self.cost = self.tally.total(f64::INFINITY)?.cost();
        if self.cost.is_finite() { Ok(()) } else { Err(Exhausted) }
    }

    fn settle_anyhow(&mut self, group: usize, end: u64) -> Attempt<()> {
        for method in [self.strategy.methods[group], Method::BY_CORNERS[0]] {
            self.strategy.methods[group] = method;
            let steps = end.saturating_sub(self.spent()) / 2;
            self.effort().allow(steps);
            let plan = &mut self.tally.plan;
            if plan.forms.solve_group(group, self.outline, &self.strategy, plan.algebra).is_ok() {
                let members = self.outline.groups[group].iter();
                members.for_each(|name| plan.reopen(self.calls[name.index()]));
                return Ok(());
            }
        }
        Err(Exhausted)
    }

    fn forget_plan(&mut self) {
        self.tally.start_from(self.outline.start);
        self.tally.replace_plan(self.tally.plan.excerpt(self.tally.roots[0], &[]));
    }

    /// Drops the nodes that the plan does not use, and counts it again.
    fn tidy(&mut self) -> Attempt<()> {
        self.effort().allow_replay();
        self.tally.start_from(self.outline.start);
        self.tally.total(f64::INFINITY)?;
        self.tally.replace_plan(self.tally.plan.excerpt(self.tally.roots[0], &self.tally.order));
        self.cost = self.tally.total(f64::INFINITY)?.cost();
        if let Scope::Improved(nodes) = &mut self.scope {
            *nodes = self.tally.order.len();
        }
        Ok(())
    }

    /// Hill climbing over the whole plan.
    pub fn improve(&mut self, least_share: f64, steps: u64) -> Attempt<()> {
        self.scope = Scope::Improved(0);
        self.tidy()?;
        improve(&mut self.tally, Route::ByWeight { least_share }, steps)?;
        self.tidy()
    }

    /// Tries the changes, the most promising first, until none gains or so many steps are spent
    /// in all.
    pub fn sweep(&mut self, changes: &[Change], end: u64) {
        let mut tries = vec![0; changes.len()];
        // The cost at which each was last tried.
        let mut tried_at = vec![f64::INFINITY; changes.len()];
        while self.spent() < end {
            let first_cost = self.cost;
            let is_due = |&at: &usize| tries[at] == 0 || first_cost < SMALL_GAIN * tried_at[at];
            let mut due = (0..changes.len()).filter(is_due).collect_vec();
            if due.is_empty() {
                return;
            }
            if let Some(stakes) = self.stakes() {
                let promise =
                    |at: usize| stakes.of(&changes[at], self.outline) * FADING.powi(tries[at]);
                let promises = due.into_iter().map(|at| (promise(at), at));
                due = promises.sorted_by(|a, b| b.0.total_cmp(&a.0)).map(|it| it.1).collect();
            }
            for at in due {
                if self.spent() >= end || self.cost < LARGE_GAIN * first_cost {
                    break;
                }
                let change = &changes[at];
                if let Some(strategy) = self.strategy.changed(change) {
                    self.try_strategy(strategy, change.groups(self.outline));
                }
                (tries[at], tried_at[at]) = (tries[at] + 1, self.cost);
            }
        }
    }

    /// What is at stake where, unless one group is all that counts.
    fn stakes(&mut self) -> Option<Stakes> {
        if matches!(self.scope, Scope::Group { .. }) {
            return None;
        }
        self.tidy().ok()?;
        let (usage, plan) = (Usage::of_last_walk(&self.tally), &self.tally.plan);
        let share =
            |&call: &Lang| plan.nodes_of(call).map(|node| usage.share_of_call(node, plan)).sum();
        Some(Stakes::new(self.calls.iter().map(share).collect(), &self.strategy, self.outline))
    }

    /// Tries the other choices of the nodes that many predicates hang on. Hill climbing cannot see
    /// what those would save, since such predicates use each other.
    pub fn reconsider(&mut self, end: u64) -> Attempt<()> {
        self.tidy()?;
        let gateways = Usage::of_last_walk(&self.tally).gateways(LEAST_GATEWAY, &self.tally.plan);
        let plan = &self.tally.plan;
        let trials = gateways.into_iter().flat_map(|node| {
            let others =
                plan.choices(node).iter().filter(move |&&it| Some(it) != plan.choice(node));
            others.map(move |&choice| (plan.task(node), choice))
        });
        for (task, choice) in trials.collect_vec() {
            let Some(node) = self.tally.plan.find(task).filter(|_| self.spent() < end) else {
                continue;
            };
            self.try_change(|descent| {
                let is_worth_trying = descent.tally.plan.is_worth_trying(node, choice)?;
                if is_worth_trying {
                    let replaced = descent.tally.plan.decide(node, choice)?;
                    descent.tally.replaced.push((node, replaced));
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
        let (steps, known) = (self.steps_per_change, self.tally.plan.decisions.len());
        self.effort().allow(steps);
        self.tally.replaced.clear();
        let cost = match make(self) {
            Ok(has_changed) if has_changed || self.cost.is_infinite() => self.measure().ok(),
            _ => None,
        };
        let cost = cost.filter(|&cost| cost < self.cost);
        if let Some(cost) = cost {
            self.cost = cost;
            self.replaced.clear();
        } else {
            self.tally.undo(|node| node.index() < known);
            while let Some((name, language, fans)) = self.replaced.pop() {
                self.tally.plan.forms.languages[name.index()] = language;
                self.tally.plan.forms.fans[name.index()] = fans;
                self.tally.plan.reopen(self.calls[name.index()]);
            }
        }
        if let Scope::Improved(nodes) = self.scope
            && (cost.is_some() || self.tally.plan.decisions.len() > MOST_CLUTTER * nodes)
        {
            self.tidy().unwrap_or_default();
        }
        cost.is_some()
    }

    /// The cost of the plan, or any that is no lower than the best if it cannot beat that.
    fn measure(&mut self) -> Attempt<f64> {
        let outline = self.outline;
        if let Scope::Group { group, copies } = self.scope {
            let members = outline.groups[group].iter().copied();
            self.tally.focus_on(members.filter(|name| outline.exported[name.index()]));
            let wholes = self.tally.roots.len();
            if copies.ends > 0.0 {
                self.tally.add_ends();
            }
            let cost = self.tally.total(self.cost)?.cost();
            let patterns = |roots: &[NodeId]| -> f64 {
                roots.iter().map(|root| self.tally.marks[root.index()].size.clauses).sum()
            };
            let (wholes, ends) = self.tally.roots.split_at(wholes);
            return Ok(cost + copies.whole * patterns(wholes) + copies.ends * patterns(ends));
        }
        self.tally.start_from(outline.start);
        if let Scope::Improved(first_new) = self.scope {
            let cost = self.tally.total(HOPELESS * self.cost)?.cost();
            if cost <= self.cost || cost > HOPELESS * self.cost {
                return Ok(cost);
            }
            let replaced = take(&mut self.tally.replaced);
            let outcome = climb(&mut self.tally, Route::Trial { first_new, to_beat: self.cost });
            self.tally.replaced = replaced;
            outcome?;
        }
        Ok(self.tally.total(self.cost)?.cost())
    }

    /// Solves some groups again, and then the settled ones that this affects. Says whether a form
    /// has changed.
    fn solve(
        &mut self,
        strategy: &Strategy,
        groups: impl IntoIterator<Item = usize>,
    ) -> Attempt<bool> {
        let plan = &mut self.tally.plan;
        plan.algebra
            .pool
            .effort
            .spend((self.outline.groups.len() + self.outline.calls.len()) / 16)?;
        let mut pending = BTreeSet::from_iter(groups);
        let mut has_changed = false;
        while let Some(group) = pending.pop_first() {
            let first = self.replaced.len();
            self.replaced.extend(self.outline.groups[group].iter().map(|&name| {
                (name, plan.forms.languages[name.index()], plan.forms.fans[name.index()])
            }));
            plan.forms.solve_group(group, self.outline, strategy, plan.algebra)?;
            for &(name, language, fans) in &self.replaced[first..] {
                let is_new = language != plan.forms.languages[name.index()];
                if is_new {
                    plan.reopen(self.calls[name.index()]);
                }
                has_changed |= is_new;
                let affects_callers = is_new || fans != plan.forms.fans[name.index()];
                if affects_callers && !matches!(self.scope, Scope::Group { .. }) {
                    let callers = self.callers.get(name.index()).iter();
                    pending.extend(callers.map(|caller| self.outline.group_of[caller.index()]));
                }
            }
        }
        Ok(has_changed)
    }

    pub fn snapshot(&mut self) -> Attempt<Snapshot> {
        self.tidy()?;
        Ok(Snapshot {
            cost: self.cost,
            strategy: self.strategy.clone(),
            forms: self.tally.plan.forms.clone(),
            plan: self.tally.plan.excerpt(Plan::ROOT, &self.tally.order),
        })
    }

    pub fn resume(&mut self, snapshot: Snapshot) -> Attempt<()> {
        (self.strategy, *self.tally.plan.forms) = (snapshot.strategy, snapshot.forms);
        self.tally.replace_plan(snapshot.plan);
        (self.scope, self.tally.doubts) = (Scope::Improved(0), Manner::ALL[0].doubts);
        self.tidy()
    }

    pub fn blueprint(mut self) -> Attempt<Blueprint<'o>> {
        self.tidy()?;
        let size = self.tally.total(f64::INFINITY)?;
        Ok(Blueprint::new(&self.tally, size, &self.outline.letters))
    }
}
