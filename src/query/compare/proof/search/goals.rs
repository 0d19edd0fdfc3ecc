//! The search for one case's steps: depth first, through the tactics in a fixed order.

use std::ops::Range;

use super::super::certificate::{ClaimId, Form, Step, Sym};
use super::ledger::Place;
use super::work::Searched;
use super::{Breadth, Search};

/// Goals within goals. It bounds the recursion, to a stack that any thread has.
const MOST_NESTED: usize = 120;
/// The tables that each goal is looked up in, as units of work.
const WORK_PER_GOAL: usize = 8;

/// The steps from a goal's form to its bound, if any were found.
pub type Found = Searched<Option<Vec<Step>>>;

/// To show that `form` is within `bound`.
#[derive(Clone)]
pub struct Goal<'g> {
    pub form: &'g [Sym],
    pub bound: &'g [Sym],
    pub place: Place,
    /// How many more case splits and guesses may be nested.
    pub depth: usize,
    /// Whether a hypothesis was used on the way here. At depth 0 only one may be.
    pub has_rewritten: bool,
    is_direct: bool,
    nesting: usize,
}

impl<'g> Goal<'g> {
    pub fn of_claim(owner: ClaimId, form: &'g [Sym], bound: &'g [Sym], depth: usize) -> Self {
        let place = Place { owner, is_shorter: false, children: 0..0 };
        Self { form, bound, place, depth, has_rewritten: false, is_direct: false, nesting: 0 }
    }

    pub fn subgoal<'s>(&self, form: &'s [Sym], bound: &'s [Sym], place: Place) -> Goal<'s> {
        let Self { depth, has_rewritten, is_direct, nesting, .. } = *self;
        Goal { form, bound, place, depth, has_rewritten, is_direct, nesting: nesting + 1 }
    }

    /// The same goal, whose cases are to follow by parsing, once the rules that were inlined are.
    pub fn directly(&self) -> Self {
        Self { is_direct: true, ..self.clone() }
    }

    pub fn at_depth(&self, depth: usize) -> Self {
        Self { depth, ..self.clone() }
    }

    /// The form with `new` in place of `part`.
    pub fn replaced(&self, part: Range<usize>, new: &[Sym]) -> Form {
        [&self.form[..part.start], new, &self.form[part.end..]].concat()
    }
}

type Tactic<'a> = fn(&mut Search<'a>, &Goal) -> Found;

impl<'a> Search<'a> {
    pub(super) fn prove(&mut self, goal: &Goal) -> Found {
        self.work.spend(WORK_PER_GOAL + goal.form.len())?;
        if goal.form == goal.bound {
            return Ok(Some(Vec::new()));
        }
        if self.tester.is_refuted(goal.form, goal.bound) {
            return Ok(None);
        }
        for tactic in [Self::by_parsing as Tactic, Self::by_same_claim] {
            if let found @ Some(_) = self.attempt(goal, |search| tactic(search, goal))? {
                return Ok(found);
            }
        }
        let key = [goal.form.to_vec(), goal.bound.to_vec()];
        if goal.nesting > MOST_NESTED
            || self.dead_ends.get(&key).is_some_and(|&depth| depth >= goal.depth)
        {
            return Ok(None);
        }
        let found = self.attempt(goal, |search| search.by_any_tactic(goal))?;
        if found.is_none() && !goal.is_direct {
            self.dead_ends.insert(key, goal.depth);
        }
        Ok(found)
    }

    fn by_any_tactic(&mut self, goal: &Goal) -> Found {
        let (end, is_wide) = (self.style.end, self.style.is_wide());
        let inlined = self.inlined(goal.form)?;
        // An abbreviation's case and a letter's quotient lose nothing, so nothing is tried after them.
        if let Some(at) = self.abbreviation(goal.form)? {
            return self.by_cases(goal, at);
        }
        // Where unit rules were removed, each rule of a lone nonterminal is now the bound's.
        if let &[only] = goal.form
            && goal.depth > 0
            && !self.system.is_letter(only)
            && let found @ Some(_) =
                self.attempt(goal, |search| search.by_cases(&goal.directly().at_depth(1), 0))?
        {
            return Ok(found);
        }
        if let found @ Some(_) = self.attempt(goal, |search| search.by_emptiness(goal))? {
            return Ok(found);
        }
        if let Some(at) = inlined
            && self.system.may_be_within(goal.form, goal.bound, &mut self.work)?
            && let found @ Some(_) = self.attempt(goal, |search| search.by_inlining(goal, at))?
        {
            return Ok(found);
        }
        if goal.is_direct {
            return Ok(None);
        }
        if !is_wide && end.split(goal.form).is_some_and(|(it, _)| self.system.is_letter(it)) {
            return self.by_cancelling(goal, end);
        }
        let narrow: &[Tactic] = &[
            Self::by_hypothesis,
            |search, goal| search.by_cancelling(goal, search.style.end),
            |search, goal| search.by_cancelling(goal, search.style.end.opposite()),
            Self::by_partners,
            Self::by_outer_cases,
        ];
        let wide: &[Tactic] = &[Self::by_cutting, Self::by_folding, Self::by_inner_cases];
        for tactic in narrow.iter().chain(if is_wide { wide } else { &[] }) {
            // A case that turns out false refutes the goal.
            if !self.is_promising(goal)? {
                break;
            }
            if let found @ Some(_) = self.attempt(goal, |search| tactic(search, goal))? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// A hasty search tries words only on a lemma's own cases, and beneath them trusts the profiles.
    fn is_promising(&mut self, goal: &Goal) -> Searched<bool> {
        if self.style.breadth == Breadth::Hasty && goal.nesting > 1 {
            return self.system.may_be_within(goal.form, goal.bound, &mut self.work);
        }
        self.is_plausible(goal.form, goal.bound)
    }

    /// The position of a nonterminal with one rule that the other grammar has no name for.
    fn abbreviation(&mut self, form: &[Sym]) -> Searched<Option<usize>> {
        for (at, &symbol) in form.iter().enumerate() {
            if self.system[symbol].rules.len() == 1
                && self.is_own(symbol)
                && self.partners(symbol)?.is_empty()
            {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    /// In a hasty search, a nonterminal that the other grammar may have inlined: one without a partner
    /// that the parse of `form` has just got to, or else the one that it stuck at.
    fn inlined(&mut self, form: &[Sym]) -> Searched<Option<usize>> {
        if self.style.breadth != Breadth::Hasty {
            return Ok(None);
        }
        let stuck_at = self.parser.stuck_at;
        let could_be = |search: &Self, at: usize| {
            !search.system.is_letter(form[at]) && search.corners.is_loop_free(form[at])
        };
        for at in (0..stuck_at.map_or(form.len(), |at| at + 1)).rev() {
            if could_be(self, at) && self.is_own(form[at]) && self.partners(form[at])?.is_empty() {
                return Ok(Some(at));
            }
        }
        Ok(stuck_at.filter(|&at| could_be(self, at)))
    }

    /// Runs `tactic`, and if it fails, forgets what it assumed and used.
    pub(super) fn attempt(
        &mut self,
        goal: &Goal,
        tactic: impl FnOnce(&mut Self) -> Found,
    ) -> Found {
        let owner = goal.place.owner.index();
        let (assumed, used) = (self.hypotheses.len(), self.ledger.level_uses[owner].len());
        let found = tactic(self)?;
        if found.is_none() {
            self.hypotheses.truncate(assumed);
            self.ledger.level_uses[owner].truncate(used);
        }
        Ok(found)
    }
}
