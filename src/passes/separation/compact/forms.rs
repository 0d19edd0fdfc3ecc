//! Each nonterminal as a regular language over letters, without recursion at the ends of its words.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::algebra::Algebra;
use super::effort::Attempt;
use super::letters::{Letter, Letters};
use super::outline::{Outline, is_bare_call};
use super::pool::Lang;
use super::recursion::Method;
use super::strategy::Strategy;
use crate::ir::NameId;
use crate::passes::grammar::side::Side;

#[derive(Clone)]
pub(super) struct Forms {
    /// By nonterminal. A call at the end of a word is to a nonterminal that was solved before.
    pub languages: Vec<Lang>,
    /// By nonterminal and side: in about how many ways a constant can come to stand there.
    pub fans: Vec<[f64; 2]>,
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
        let mut forms = Self { languages: vec![stand_in; count], fans: vec![[fan; 2]; count] };
        // What a phrase costs its callers hardly depends on its middle.
        if outline.letters.phrases.is_some() {
            let as_written = Strategy::inlining(outline, 0);
            for name in outline.letters.phrases.clone().into_iter().flatten().map(NameId::new) {
                let body = forms.body(name, outline, &as_written, algebra)?;
                forms.settle(&[(name, body)], &outline.letters, algebra)?;
            }
        }
        Ok(forms)
    }

    /// The language that a letter stands for, unless it is a constant.
    pub fn of(&self, letter: Letter) -> Option<Lang> {
        letter.callee().map(|name| self.languages[name.index()]).or(letter.folded())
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
        if strategy.methods[group] == Method::Thorough {
            let waits = |name: NameId| strategy.eliminated[name.index()];
            let fold = |body, algebra: &mut Algebra| self.fold(body, &outline.letters, algebra);
            eliminated = algebra.eliminate(&mut remaining, &mut bodies, waits, fold)?;
        }
        while let Some(at) = remaining.iter().position(|name| strategy.eliminated[name.index()]) {
            let name = remaining.remove(at);
            let solution = algebra.solve_one(name, bodies.remove(at))?;
            let replacement = |end: Letter| (end == Letter::call(name)).then_some(solution);
            for body in &mut bodies {
                *body = algebra.replace_both_ends(*body, replacement)?;
            }
            eliminated.push((name, solution));
        }
        let solutions = algebra.solve(&remaining, &bodies, strategy.methods[group])?;
        let mut solved =
            remaining.into_iter().zip(solutions).chain(eliminated.into_iter().rev()).collect_vec();
        for (_, language) in solved.iter_mut().filter(|_| strategy.folded[group]) {
            *language = self.fold(*language, &outline.letters, algebra)?;
        }
        self.settle(&solved, &outline.letters, algebra)
    }

    /// Each form must come after those that it calls at an end.
    fn settle(
        &mut self,
        solved: &[(NameId, Lang)],
        letters: &Letters,
        algebra: &mut Algebra,
    ) -> Attempt<()> {
        for (&(name, language), side) in iproduct!(solved, Side::BOTH) {
            self.fans[name.index()][side as usize] = self.fan(language, side, letters, algebra)?;
        }
        solved.iter().for_each(|&(name, language)| self.languages[name.index()] = language);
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
                // A choice of letters adds no state.
                let is_thin = || {
                    let edges = algebra.pool.edges(self.languages[callee.index()]);
                    outline.letters.phrases.is_some()
                        && edges.iter().all(|edge| edge.1 == Lang::EMPTY_WORD)
                        && edges.first().is_some_and(|edge| edge.0 != Letter::STAND_IN)
                };
                outline.lexical[callee.index()]
                    || (call.is_ok_and(|call| strategy.inlined[call] || is_thin())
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
        let mut typed_rests = FxHashSet::default();
        let mut fan = 0.0;
        for &(letter, rest) in ends.iter() {
            let ways = match (letter.callee(), letter.folded()) {
                (Some(name), _) => self.fans[name.index()][side as usize],
                (None, Some(folded)) => algebra.fans_of_folds[&folded][side as usize],
                _ if letters.joins_a_type(letter) && !typed_rests.insert(rest) => continue,
                _ => letters.size(letter).clauses,
            };
            let may_stop = rest != Lang::EMPTY_WORD && algebra.pool.has_empty_word(rest);
            fan += if may_stop { 2.0 * ways } else { ways };
        }
        Ok(fan)
    }
}
