//! Lemmas: claims that one nonterminal is within another. Any proof may take one for granted. If it
//! then fails, the proofs that used it are sought again without it.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::super::certificate::{ClaimId, Sym};
use super::end::End;
use super::goals::Goal;
use super::work::{Searched, Stop};
use super::{Breadth, STYLES, Search, Style};

/// With fewer symbols than this, two grammars are small.
const FEWEST_FOR_HASTE: usize = 64;

pub enum Status {
    Open,
    /// From these lemmas.
    Proved(Vec<ClaimId>),
    Failed,
}

impl Search<'_> {
    pub(super) fn lemma(&mut self, smaller: Sym, larger: Sym) -> ClaimId {
        *self.lemmas.entry([smaller, larger]).or_insert_with(|| {
            let lemma = self.ledger.add(vec![smaller], vec![larger], Some(0));
            self.statuses.insert(lemma, Status::Open);
            lemma
        })
    }

    pub(super) fn has_failed(&self, smaller: Sym, larger: Sym) -> bool {
        let lemma = self.lemmas.get(&[smaller, larger]);
        lemma.is_some_and(|lemma| matches!(self.statuses[lemma], Status::Failed))
    }

    /// Proves `root` and all that it needs, with `effort` for each lemma in each style.
    pub(super) fn prove_lemmas(&mut self, root: ClaimId, effort: u64) -> Searched<bool> {
        for status in self.statuses.values_mut().filter(|it| matches!(it, Status::Failed)) {
            *status = Status::Open;
        }
        let mut needed = IndexSet::<_, FxBuildHasher>::from_iter([root]);
        let mut done = 0;
        while let Some(&lemma) = needed.get_index(done) {
            self.work.spend(1)?;
            match &self.statuses[&lemma] {
                Status::Proved(uses)
                    if !uses.iter().any(|it| matches!(self.statuses[it], Status::Failed)) =>
                {
                    needed.extend(uses);
                    done += 1;
                }
                Status::Failed if lemma == root => return Ok(false),
                Status::Failed => {
                    needed.truncate(1);
                    done = 0;
                }
                _ => {
                    self.statuses.insert(lemma, Status::Open);
                    let status = self.prove_lemma(lemma, effort)?;
                    self.statuses.insert(lemma, status);
                }
            }
        }
        Ok(true)
    }

    fn prove_lemma(&mut self, lemma: ClaimId, effort: u64) -> Searched<Status> {
        let allowed = self.work.budget.allowed();
        let plainer_end = self.corners.plainer_end(self.pair.nonterminals(1 - self.side));
        let is_large = self.pair.rules.of.len() >= FEWEST_FOR_HASTE;
        for style in STYLES.into_iter().filter(|style| is_large || style.breadth != Breadth::Hasty)
        {
            // A proof is easier to read if it solves no recursion, so the plainer end comes first.
            let is_mirrored = plainer_end == End::Right && style.breadth == Breadth::Deep;
            self.style =
                if is_mirrored { Style { end: style.end.opposite(), ..style } } else { style };
            self.work.budget.allow_in_all(allowed.min(self.work.budget.spent() + effort));
            let found = self.deepen(lemma);
            self.work.budget.allow_in_all(allowed);
            if let Ok(true) = found {
                let support = self.ledger.support(lemma, |it| !self.statuses.contains_key(&it));
                let uses = support.into_iter().filter(|it| self.statuses.contains_key(it));
                return Ok(Status::Proved(uses.collect()));
            }
            self.ledger.level_uses[lemma.index()].clear();
            match found {
                Err(Stop::Failed(error)) => return Err(Stop::Failed(error)),
                _ => self.work.spend(1)?,
            }
        }
        Ok(Status::Failed)
    }

    fn deepen(&mut self, lemma: ClaimId) -> Searched<bool> {
        let claim = &self.ledger.claims[lemma.index()];
        let (form, bound) = (claim.form.clone(), claim.bound.clone());
        let goals =
            self.style.depths.iter().map(|&depth| Goal::of_claim(lemma, &form, &bound, depth));
        // Each with whether the nonterminal's recursion is solved before it is split.
        let tries = goals.flat_map(|goal| match self.style.breadth {
            Breadth::Hasty => vec![(goal.directly(), false), (goal.clone(), true), (goal, false)],
            _ => vec![(goal.clone(), false), (goal, true)],
        });
        let tries = tries.collect_vec();
        self.dead_ends.clear();
        for (goal, is_solved) in tries {
            if self.tester.is_refuted(&form, &bound) {
                break;
            }
            self.hypotheses.clear();
            self.ledger.level_uses[lemma.index()].clear();
            let cases = if is_solved { self.solved_case(&goal, 0)? } else { self.cases(&goal, 0)? };
            if let Some(cases) = cases {
                let claim = &mut self.ledger.claims[lemma.index()];
                (claim.split, claim.cases) = ((!is_solved).then_some(0), cases);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
