//! The tactics that make a goal a claim, which its own cases may then use.

use itertools::Itertools;

use super::super::certificate::{Step, Sym};
use super::Search;
use super::goals::{Found, Goal};
use super::ledger::Place;
use super::work::Searched;

/// So many nonterminals that may be empty make up to 256 cases, each of which is one parse.
const MOST_OPTIONAL: usize = 8;

type Cases = Searched<Option<Vec<Vec<Step>>>>;

impl Search<'_> {
    /// Splits on the outermost nonterminal, with its recursion solved or as it is written.
    pub(super) fn by_outer_cases(&mut self, goal: &Goal) -> Found {
        let Some(at) = self.splittable(goal).next() else { return Ok(None) };
        // Even a hasty search makes sure first, since the cases of a false goal go on without end.
        if !self.is_plausible(goal.form, goal.bound)? {
            return Ok(None);
        }
        if self.solution(goal.form[at])?.is_some() {
            let solved = |search: &mut Self, claim: &Goal| search.solved_case(claim, at);
            let found = self.attempt(goal, |search| search.by_claim(goal, None, solved))?;
            if found.is_some() || !self.style.is_wide() {
                return Ok(found);
            }
        }
        self.by_cases(goal, at)
    }

    /// Splits at `at`, unless [`Search::by_emptiness`] is the way to.
    pub(super) fn by_inlining(&mut self, goal: &Goal, at: usize) -> Found {
        if self.optional(goal.form[at])?.is_some() { Ok(None) } else { self.by_cases(goal, at) }
    }

    /// Splits a nonterminal into its empty word and the others, if those have a name. Many of them in
    /// one form would multiply, and do not if they are left to be taken from its end.
    pub(super) fn by_emptiness(&mut self, goal: &Goal) -> Found {
        let unions: Vec<_> = goal.form.iter().map(|&it| self.optional(it)).try_collect()?;
        let first = unions.iter().enumerate().find_map(|(at, union)| Some((at, (*union)?)));
        let is_few = unions.iter().flatten().count() <= MOST_OPTIONAL;
        let Some((at, union)) = first.filter(|_| is_few) else { return Ok(None) };
        let read = goal.replaced(at..at + 1, &[union]);
        let Some(steps) = self.read_as(goal, &read) else { return Ok(None) };
        let rest =
            self.by_cases(&goal.subgoal(&read, goal.bound, goal.place.after(at..at + 1, 1)), at)?;
        Ok(rest.map(|rest| [steps, rest].concat()))
    }

    /// The reading of `symbol`, if that is the union of the empty word and a nonterminal.
    fn optional(&mut self, symbol: Sym) -> Searched<Option<Sym>> {
        if !self.system.is_nullable(symbol) {
            return Ok(None);
        }
        Ok(self.readings(symbol)?.first().copied().filter(|&it| self.system.is_union(it)))
    }

    pub(super) fn by_inner_cases(&mut self, goal: &Goal) -> Found {
        for at in self.splittable(goal).skip(1) {
            if let found @ Some(_) = self.attempt(goal, |search| search.by_cases(goal, at))? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The positions of the form's nonterminals, from the end at which the search works.
    fn splittable(&self, goal: &Goal) -> std::vec::IntoIter<usize> {
        let len = goal.form.len();
        let positions = (0..len).map(|at| self.style.end.pick(at, len - 1 - at));
        positions
            .filter(|&at| !self.system.is_letter(goal.form[at]))
            .collect::<Vec<_>>()
            .into_iter()
    }

    pub(super) fn by_cases(&mut self, goal: &Goal, at: usize) -> Found {
        self.by_claim(goal, Some(at), |search, claim| search.cases(claim, at))
    }

    fn by_claim(
        &mut self,
        goal: &Goal,
        split: Option<usize>,
        cases: impl FnOnce(&mut Self, &Goal) -> Cases,
    ) -> Found {
        let claim = self.ledger.add(goal.form.to_vec(), goal.bound.to_vec(), split);
        // A new claim uses nothing yet, so it closes no circle.
        self.ledger.admit(claim, &goal.place);
        self.hypotheses.push(claim);
        let place = Place { owner: claim, is_shorter: false, children: 0..0 };
        let cases = cases(self, &goal.subgoal(goal.form, goal.bound, place))?;
        Ok(cases.map(|cases| {
            self.ledger.claims[claim.index()].cases = cases;
            vec![Step::Claim { at: 0, claim }]
        }))
    }

    /// The steps for each rule of the nonterminal at `at` of a claim.
    pub(super) fn cases(&mut self, claim: &Goal, at: usize) -> Cases {
        let parent = claim.form[at];
        let count = self.system[parent].rules.len();
        // Neither of these can be nested without end.
        let is_free = count == 1 || self.system.is_union(parent);
        let Some(depth) = claim.depth.checked_sub(usize::from(!is_free)) else { return Ok(None) };
        let mut cases = Vec::new();
        for rule in 0..count {
            let right = &self.system[parent].rules[rule];
            let form = claim.replaced(at..at + 1, right);
            let place = Place { children: at..at + right.len(), ..claim.place };
            let Some(steps) =
                self.prove(&claim.subgoal(&form, claim.bound, place).at_depth(depth))?
            else {
                if self.tester.is_refuted(&form, claim.bound) {
                    self.tester.refute(claim.form, claim.bound);
                }
                return Ok(None);
            };
            cases.push(steps);
        }
        Ok(Some(cases))
    }

    /// The one case of a claim whose nonterminal at `at` gives way to its solved form, which is split.
    pub(super) fn solved_case(&mut self, claim: &Goal, at: usize) -> Cases {
        let Some(solution) = self.solution(claim.form[at])? else { return Ok(None) };
        let form = claim.replaced(at..at + 1, &[solution.solved]);
        let steps = self.by_cases(&claim.subgoal(&form, claim.bound, claim.place.clone()), at)?;
        let solve = Step::Claim { at, claim: solution.claim };
        Ok(steps.map(|steps| vec![[vec![solve], steps].concat()]))
    }
}
