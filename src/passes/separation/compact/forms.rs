//! Each nonterminal as a regular language over letters, without recursion at the ends of its words.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::algebra::Algebra;
use super::pool::{Lang, Letter};
use super::recursion::Method;
use super::strategy::Strategy;
use super::structure::{CallStructure, is_bare_call};
use crate::ir::NameId;
use crate::passes::grammar::effort::Attempt;
use crate::passes::grammar::side::Side;

#[derive(Clone)]
pub(super) struct Forms<'g> {
    pub structure: &'g CallStructure<'g>,
    /// By nonterminal. A call at the end of a word is to a nonterminal that was solved before.
    pub languages: Vec<Lang>,
    /// By nonterminal and side: its *fan*, which is about how many patterns it takes to have a
    /// constant at that end. The guesses go by it.
    pub fans: Vec<[f64; 2]>,
}

impl<'g> Forms<'g> {
    pub fn new(
        structure: &'g CallStructure,
        strategy: &Strategy,
        algebra: &mut Algebra,
    ) -> Attempt<Self> {
        let mut forms = Self::unsettled(structure, algebra)?;
        for group in 0..structure.groups.len() {
            forms.solve_group(group, strategy, algebra)?;
        }
        Ok(forms)
    }

    /// A stand-in for every nonterminal, so that a group can be judged before the later ones.
    pub fn unsettled(structure: &'g CallStructure, algebra: &mut Algebra) -> Attempt<Self> {
        let count = structure.letters.rules.len();
        let fan = structure.letters.size(Letter::STAND_IN).clauses;
        let stand_in = algebra.letters([Letter::STAND_IN])?;
        let mut forms =
            Self { structure, languages: vec![stand_in; count], fans: vec![[fan; 2]; count] };
        // What a phrase costs its callers hardly depends on its middle.
        if let Some(phrases) = structure.letters.phrases.clone() {
            let as_written = Strategy::inlining(structure, 0);
            for name in phrases.map(NameId::new) {
                let body = forms.body(name, &as_written, algebra)?;
                forms.settle(&[(name, body)], algebra)?;
            }
        }
        Ok(forms)
    }

    /// The language that a letter stands for, unless it is a constant.
    pub fn of(&self, letter: Letter) -> Option<Lang> {
        letter.callee().map(|name| self.languages[name.index()]).or(letter.folded())
    }

    /// Gives the members of a group their forms. The earlier groups must have theirs.
    pub fn solve_group(
        &mut self,
        group: usize,
        strategy: &Strategy,
        algebra: &mut Algebra,
    ) -> Attempt<()> {
        let mut remaining = self.structure.groups[group].clone();
        let body = |&name: &NameId| self.body(name, strategy, algebra);
        let mut bodies: Vec<Lang> = remaining.iter().map(body).try_collect()?;
        let mut eliminated = Vec::new();
        if strategy.methods[group] == Method::Elimination {
            let waits = |name: NameId| strategy.eliminated[name.index()];
            let fold = |body, algebra: &mut Algebra| self.fold(body, algebra);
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
            *language = self.fold(*language, algebra)?;
        }
        self.settle(&solved, algebra)
    }

    /// Records forms and their fans. Each must come after those that it calls at an end.
    fn settle(&mut self, solved: &[(NameId, Lang)], algebra: &mut Algebra) -> Attempt<()> {
        for (&(name, language), side) in iproduct!(solved, Side::BOTH) {
            self.fans[name.index()][side as usize] = self.fan(language, side, algebra)?;
        }
        solved.iter().for_each(|&(name, language)| self.languages[name.index()] = language);
        Ok(())
    }

    /// The right sides of a nonterminal as one language, with the strategy's calls inlined.
    fn body(&self, caller: NameId, strategy: &Strategy, algebra: &mut Algebra) -> Attempt<Lang> {
        let structure = self.structure;
        let mut factor = |rule: &[Letter], at: usize| {
            let is_inlined = |callee: &NameId| {
                let call = structure.calls.binary_search(&(*callee, caller));
                // A callee that is only a choice of letters adds no state, so it is inlined.
                let is_thin = || {
                    let edges = algebra.pool.edges(self.languages[callee.index()]);
                    structure.letters.phrases.is_some()
                        && edges.iter().all(|edge| edge.1 == Lang::EMPTY_WORD)
                        && edges.first().is_some_and(|edge| edge.0 != Letter::STAND_IN)
                };
                structure.lexical[callee.index()]
                    || (call.is_ok_and(|call| strategy.inlined[call] || is_thin())
                        && is_bare_call(rule, at, &structure.lexical))
            };
            match rule[at].callee().filter(is_inlined) {
                Some(callee) => Ok(self.languages[callee.index()]),
                None => algebra.letters([rule[at]]),
            }
        };
        let products: Vec<Vec<Lang>> = (structure.letters.rules[caller.index()].iter())
            .map(|rule| (0..rule.len()).map(|at| factor(rule, at)).collect())
            .try_collect()?;
        algebra.sum_of_products(&products)
    }

    /// About how many patterns it takes to have a constant at this end of a language.
    pub fn fan(&self, language: Lang, side: Side, algebra: &mut Algebra) -> Attempt<f64> {
        let (letters, ends) = (&self.structure.letters, algebra.derivatives(language, side)?);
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
