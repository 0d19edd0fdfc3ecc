//! The tactics that take a goal apart, into parts of its form that are within parts of its bound.

use itertools::Itertools;

use super::super::certificate::{Form, Step, Sym};
use super::Search;
use super::end::End;
use super::goals::{Found, Goal};
use super::ledger::shifted;
use super::quotient::Move;
use super::work::Searched;

/// So many forms of a quotient are tried by themselves, before the union of all.
const MOST_TRIED_ALONE: usize = 8;

impl Search<'_> {
    /// Takes the symbol at `end`, or a reading of it, off both the form and the bound.
    pub(super) fn by_cancelling(&mut self, goal: &Goal, end: End) -> Found {
        let Some((outer, others)) = end.split(goal.form) else { return Ok(None) };
        for reading in [outer].into_iter().chain(self.readings(outer)?) {
            // The smaller grammar's own nonterminals are never in a bound.
            if self.is_own(reading) {
                continue;
            }
            let quotient = self.quotient(goal.bound, reading, end)?.into_iter().collect_vec();
            let single = self.sufficient_member(others, &quotient)?.map(|at| &quotient[at..=at]);
            // At the far end a recursion is not solved, so a large quotient is seldom all of it.
            let is_useful = end == self.style.end || quotient.len() <= MOST_TRIED_ALONE;
            let all = Some(&quotient[..]).filter(|all| is_useful && !all.is_empty());
            for members in single.into_iter().chain(all) {
                let cancel = |search: &mut Self| search.cancel(goal, end, reading, members);
                if let found @ Some(_) = self.attempt(goal, cancel)? {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }

    /// A short one of several members that seems to hold all of `form`. It makes a simpler goal than
    /// their union, and one that is likelier to come round again.
    fn sufficient_member(
        &mut self,
        form: &[Sym],
        members: &[(Form, Vec<Move>)],
    ) -> Searched<Option<usize>> {
        if members.len() < 2 {
            return Ok(None);
        }
        let profile = self.system.profile_of(form, &mut self.work)?;
        let mut fitting = Vec::new();
        for (at, (member, _)) in members.iter().enumerate() {
            let larger = self.system.profile_of(member, &mut self.work)?;
            if profile.fits_within(&larger) {
                fitting.push((member.len(), profile.distance(&larger), at));
            }
        }
        for (.., at) in fitting.into_iter().sorted_unstable().take(MOST_TRIED_ALONE) {
            if self.is_plausible(form, &members[at].0)? {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    /// Shows that what stands beside `reading` is within `members`, which are of the quotient.
    fn cancel(
        &mut self,
        goal: &Goal,
        end: End,
        reading: Sym,
        members: &[(Form, Vec<Move>)],
    ) -> Found {
        let offset = end.opposite().position(1);
        let part = offset..offset + goal.form.len() - 1;
        let others = &goal.form[part.clone()];
        let read = end.join(&[reading], others);
        let Some(lemma) = self.read_as(goal, &read) else { return Ok(None) };
        let bound = match members {
            [(only, _)] => only.clone(),
            _ => {
                let forms = members.iter().map(|(form, _)| form.clone()).collect();
                vec![self.system.union(forms, &mut self.work)?]
            }
        };
        let place = goal.place.of_part(&read, part, &self.system);
        let Some(inner) = self.prove(&goal.subgoal(others, &bound, place))? else {
            return Ok(None);
        };
        let mut cases: Vec<_> =
            members.iter().map(|(_, moves)| self.undoing(moves)).try_collect()?;
        let closing = if cases.len() == 1 {
            cases.remove(0)
        } else {
            // Its cases use only rules and solved recursions, so it is on no cycle.
            let claim =
                self.ledger.add(end.join(&[reading], &bound), goal.bound.to_vec(), Some(offset));
            self.ledger.claims[claim.index()].cases = cases;
            vec![Step::Claim { at: 0, claim }]
        };
        Ok(Some([lemma, shifted(inner, offset), closing].concat()))
    }

    /// Cuts the form and the bound in two, with each half of the one within that of the other.
    pub(super) fn by_cutting(&mut self, goal: &Goal) -> Found {
        let Goal { form, bound, place, .. } = goal;
        for (cut, bound_cut) in (1..form.len()).cartesian_product(1..bound.len()) {
            let ((first, second), halves) = (form.split_at(cut), bound.split_at(bound_cut));
            if !self.is_plausible(first, halves.0)? || !self.is_plausible(second, halves.1)? {
                continue;
            }
            let midway = [halves.0, second].concat();
            let second_place = place.after(0..cut, bound_cut).of_part(
                &midway,
                bound_cut..midway.len(),
                &self.system,
            );
            let goals = [
                (0, goal.subgoal(first, halves.0, place.of_part(form, 0..cut, &self.system))),
                (bound_cut, goal.subgoal(second, halves.1, second_place)),
            ];
            if let found @ Some(_) = self.prove_both(goal, goals)? {
                return Ok(found);
            }
        }
        Ok(None)
    }
}
