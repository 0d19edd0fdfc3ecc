//! The tactics that replace parts of a goal's form by what some claim says that they are within.

use itertools::Itertools;

use super::super::certificate::{ClaimId, Step, Sym};
use super::goals::{Found, Goal};
use super::ledger::shifted;
use super::parser::Slot;
use super::{Breadth, Search};

/// The longest part of a form for which a claim is guessed.
const LONGEST_FOLDED: usize = 3;
/// So many hypotheses are passed over in one unit of work.
const HYPOTHESES_PER_UNIT: usize = 4;

impl Search<'_> {
    /// The bound derives the form, or some reading of it.
    pub(super) fn by_parsing(&mut self, goal: &Goal) -> Found {
        let mut readings: Vec<_> = goal.form.iter().map(|&it| self.readings(it)).try_collect()?;
        self.work.spend(self.hypotheses.len() / HYPOTHESES_PER_UNIT)?;
        for claim in self.hypotheses.iter().map(|it| &self.ledger.claims[it.index()]) {
            if let (&[smaller], &[larger]) = (&claim.form[..], &claim.bound[..]) {
                goal.form
                    .iter()
                    .positions(|&it| it == smaller)
                    .for_each(|at| readings[at].push(larger));
            }
        }
        let input = goal.form.iter().zip(&readings);
        let input = input.map(|(&symbol, readings)| Slot { symbol, readings });
        if !self.parser.derives(goal.bound, input, &self.system, &mut self.work)? {
            return Ok(None);
        }
        let (read, reduction) = self.parser.reduction(goal.bound, &self.system, &mut self.work)?;
        Ok(self.read_as(goal, &read).map(|steps| [steps, reduction].concat()))
    }

    /// The uses of claims that turn the form into `read`, unless one would argue in a circle.
    pub(super) fn read_as(&mut self, goal: &Goal, read: &[Sym]) -> Option<Vec<Step>> {
        let changed = (0..read.len()).filter(|&at| goal.form[at] != read[at]);
        let steps = changed.map(|at| {
            let known = self.hypothesis(&goal.form[at..=at], &read[at..=at]);
            let claim = known.unwrap_or_else(|| self.lemma(goal.form[at], read[at]));
            let place = goal.place.of_part(read, at..at + 1, &self.system);
            self.ledger.admit(claim, &place).then_some(Step::Claim { at, claim })
        });
        steps.collect()
    }

    /// Goes on within the larger grammar, as far as the form has counterparts there.
    pub(super) fn by_partners(&mut self, goal: &Goal) -> Found {
        let mut read = goal.form.to_vec();
        for symbol in &mut read {
            *symbol = self.readings(*symbol)?.first().copied().unwrap_or(*symbol);
        }
        if read == goal.form {
            return Ok(None);
        }
        let Some(steps) = self.read_as(goal, &read) else { return Ok(None) };
        let place = goal.place.after(0..read.len(), read.len());
        let rest = self.prove(&goal.subgoal(&read, goal.bound, place))?;
        Ok(rest.map(|rest| [steps, rest].concat()))
    }

    pub(super) fn by_same_claim(&mut self, goal: &Goal) -> Found {
        self.work.spend(self.hypotheses.len() / HYPOTHESES_PER_UNIT)?;
        let same = self.hypothesis(goal.form, goal.bound);
        let admitted = same.filter(|&claim| self.ledger.admit(claim, &goal.place));
        Ok(admitted.map(|claim| vec![Step::Claim { at: 0, claim }]))
    }

    fn hypothesis(&self, form: &[Sym], bound: &[Sym]) -> Option<ClaimId> {
        self.hypotheses.iter().copied().find(|it| {
            let claim = &self.ledger.claims[it.index()];
            claim.form == form && claim.bound == bound
        })
    }

    /// Uses a claim of this lemma's proof, finished or not, on some part. The longest parts come first.
    pub(super) fn by_hypothesis(&mut self, goal: &Goal) -> Found {
        self.work.spend(self.hypotheses.len() * goal.form.len() / HYPOTHESES_PER_UNIT)?;
        let form_of = |claim: ClaimId| &self.ledger.claims[claim.index()].form;
        let uses = self.hypotheses.iter().flat_map(|&claim| {
            let parts = goal.form.windows(form_of(claim).len());
            parts.positions(move |part| part == form_of(claim)).map(move |at| (claim, at))
        });
        for (claim, at) in uses.sorted_by_key(|&(claim, _)| goal.form.len() - form_of(claim).len())
        {
            let used = &self.ledger.claims[claim.index()];
            let part = at..at + used.form.len();
            let form = goal.replaced(part.clone(), &used.bound);
            let after = goal.place.after(part.clone(), used.bound.len());
            if self.style.breadth == Breadth::Hasty && part.len() < goal.form.len() {
                continue;
            }
            let depth = if self.style.is_wide() { goal.depth.checked_sub(1) } else { Some(0) };
            let Some(depth) = depth.filter(|_| goal.depth > 0 || !goal.has_rewritten) else {
                continue;
            };
            let found = self.attempt(goal, |search| {
                if !search.ledger.admit(claim, &goal.place.of_part(goal.form, part, &search.system))
                {
                    return Ok(None);
                }
                let mut rest = goal.subgoal(&form, goal.bound, after).at_depth(depth);
                rest.has_rewritten = true;
                if matches!(search.style.breadth, Breadth::Hasty | Breadth::Deep) {
                    rest = rest.directly().at_depth(1);
                }
                Ok(search
                    .prove(&rest)?
                    .map(|rest| [vec![Step::Claim { at, claim }], rest].concat()))
            })?;
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Guesses that a short part is within one nonterminal: one of its own, or one of the larger grammar.
    pub(super) fn by_folding(&mut self, goal: &Goal) -> Found {
        let Some(depth) = goal.depth.checked_sub(1) else { return Ok(None) };
        let len = goal.form.len();
        let lengths = 2..len.min(LONGEST_FOLDED + 1);
        for part in lengths.flat_map(|size| (0..=len - size).map(move |at| at..at + size)) {
            let folded = &goal.form[part.clone()];
            let profile = self.system.profile_of(folded, &mut self.work)?;
            let larger = self.pair.nonterminals(1 - self.side).map(Sym::new);
            for symbol in folded.iter().copied().chain(larger).unique() {
                self.work.spend(1)?;
                if !profile.fits_within(&self.system[symbol].profile) {
                    continue;
                }
                let (form, bound) = (goal.replaced(part.clone(), &[symbol]), [symbol]);
                if !self.is_plausible(folded, &bound)? || !self.is_plausible(&form, goal.bound)? {
                    continue;
                }
                let inner = goal.place.of_part(goal.form, part.clone(), &self.system);
                let goals = [
                    (part.start, goal.subgoal(folded, &bound, inner).at_depth(depth + 1)),
                    (
                        0,
                        goal.subgoal(&form, goal.bound, goal.place.after(part.clone(), 1))
                            .at_depth(depth),
                    ),
                ];
                if let found @ Some(_) = self.prove_both(goal, goals)? {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }

    /// The steps of two subgoals in turn, each for a part that begins at its offset.
    pub(super) fn prove_both(&mut self, goal: &Goal, subgoals: [(usize, Goal); 2]) -> Found {
        self.attempt(goal, |search| {
            let mut steps = Vec::new();
            for (offset, subgoal) in &subgoals {
                let Some(more) = search.prove(subgoal)? else { return Ok(None) };
                steps.extend(shifted(more, *offset));
            }
            Ok(Some(steps))
        })
    }
}
