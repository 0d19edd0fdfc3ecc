//! Each nonterminal as a regular language over letters, without recursion at the ends of its words.

use itertools::{Itertools, iproduct};

use super::super::side::Side;
use super::algebra::Algebra;
use super::effort::Attempt;
use super::letters::{Letter, Letters};
use super::outline::{Outline, is_bare_call};
use super::pool::Lang;
use super::strategy::Strategy;
use crate::ir::NameId;

pub(super) struct Forms {
    /// By nonterminal. A call at the end of a word is to a nonterminal that was solved before.
    pub languages: Vec<Lang>,
    /// By nonterminal and side: in about how many ways a constant can come to stand there.
    fans: Vec<[f64; 2]>,
}

impl Forms {
    pub fn new(outline: &Outline, strategy: &Strategy, algebra: &mut Algebra) -> Attempt<Self> {
        let mut forms = Self::unsettled(outline, algebra)?;
        for group in 0..outline.groups.len() {
            forms.solve_group(group, outline, strategy, algebra)?;
        }
        Ok(forms)
    }

    /// A stand-in for every nonterminal, so that a group can be judged before the later ones.
    pub fn unsettled(outline: &Outline, algebra: &mut Algebra) -> Attempt<Self> {
        let count = outline.letters.rules.len();
        let fan = outline.letters.size(Letter::STAND_IN).clauses;
        let stand_in = algebra.letters([Letter::STAND_IN])?;
        Ok(Self { languages: vec![stand_in; count], fans: vec![[fan; 2]; count] })
    }

    /// The earlier groups must have their forms.
    pub fn solve_group(
        &mut self,
        group: usize,
        outline: &Outline,
        strategy: &Strategy,
        algebra: &mut Algebra,
    ) -> Attempt<()> {
        let mut remaining = outline.groups[group].clone();
        let body = |&name: &NameId| self.body(name, outline, strategy, algebra);
        let mut bodies: Vec<Lang> = remaining.iter().map(body).try_collect()?;
        let mut eliminated = Vec::new();
        while let Some(at) = remaining.iter().position(|name| strategy.eliminated[name.index()]) {
            let name = remaining.remove(at);
            let solution = algebra.solve_one(name, bodies.remove(at))?;
            for body in &mut bodies {
                *body =
                    algebra.replace_both_ends(*body, |end| (end == name).then_some(solution))?;
            }
            eliminated.push((name, solution));
        }
        let solutions = algebra.solve(&remaining, &bodies, strategy.methods[group])?;
        let solved =
            remaining.into_iter().zip(solutions).chain(eliminated.into_iter().rev()).collect_vec();
        for (&(name, language), side) in iproduct!(&solved, Side::BOTH) {
            self.fans[name.index()][side as usize] =
                self.fan(language, side, &outline.letters, algebra)?;
        }
        solved.into_iter().for_each(|(name, language)| self.languages[name.index()] = language);
        Ok(())
    }

    fn body(
        &self,
        caller: NameId,
        outline: &Outline,
        strategy: &Strategy,
        algebra: &mut Algebra,
    ) -> Attempt<Lang> {
        let mut factor = |rule: &[Letter], at: usize| {
            let is_inlined = |callee: &NameId| {
                let call = outline.calls.binary_search(&(*callee, caller));
                outline.lexical[callee.index()]
                    || (call.is_ok_and(|call| strategy.inlined[call])
                        && is_bare_call(rule, at, &outline.lexical))
            };
            match rule[at].callee().filter(is_inlined) {
                Some(callee) => Ok(self.languages[callee.index()]),
                None => algebra.letters([rule[at]]),
            }
        };
        let products: Vec<Vec<Lang>> = (outline.letters.rules[caller.index()].iter())
            .map(|rule| (0..rule.len()).map(|at| factor(rule, at)).collect())
            .try_collect()?;
        algebra.sum_of_products(&products)
    }

    /// In about how many ways a constant can come to stand at this end of a language.
    pub fn fan(
        &self,
        language: Lang,
        side: Side,
        letters: &Letters,
        algebra: &mut Algebra,
    ) -> Attempt<f64> {
        let ends = algebra.derivatives(language, side)?;
        algebra.pool.effort.spend(ends.len())?;
        let ways = |letter: Letter| match letter.callee() {
            Some(name) => self.fans[name.index()][side as usize],
            None => letters.size(letter).clauses,
        };
        let variants = |rest: Lang| {
            if rest != Lang::EMPTY_WORD && algebra.pool.has_empty_word(rest) { 2.0 } else { 1.0 }
        };
        Ok(ends.iter().map(|&(letter, rest)| ways(letter) * variants(rest)).sum())
    }
}
