//! Solving a group one member after another, as Gauss solves linear equations.

use std::rc::Rc;

use itertools::Itertools;

use super::algebra::{Algebra, EXIT};
use super::pool::{Lang, Letter};
use crate::ir::NameId;
use crate::passes::grammar::effort::Attempt;

/// How often a solution is substituted in itself, in the hope that nothing changes any more.
/// Each round can double the states, so a solution that does not settle soon is kept as it is.
const ROUNDS: usize = 3;

impl Algebra<'_> {
    /// Solves and removes each of `names` that does not wait, and returns them in that order. The
    /// other bodies then call them only inside folds. `names` must be sorted.
    pub fn eliminate(
        &mut self,
        names: &mut Vec<NameId>,
        bodies: &mut Vec<Lang>,
        waits: impl Fn(NameId) -> bool,
        fold: impl Fn(Lang, &mut Algebra) -> Attempt<Lang>,
    ) -> Attempt<Vec<(NameId, Lang)>> {
        let mut eliminated = Vec::new();
        let mut calls: Vec<Calls> = bodies.iter().map(|&body| self.calls(body)).try_collect()?;
        loop {
            let from_others = calls.iter().zip(names.iter()).flat_map(|(calls, caller)| {
                calls.callees.iter().filter(move |&callee| callee != caller)
            });
            let uses = from_others.counts();
            self.pool.effort.spend(calls.iter().map(|calls| 1 + calls.callees.len()).sum())?;
            // Each use gets a copy of the member's states.
            let growth = |&at: &usize| {
                let states = calls[at].states;
                (uses.get(&names[at]).map_or(0, |&uses| uses as u64 * (states as u64 - 1)), states)
            };
            let ready = (0..names.len()).filter(|&at| !waits(names[at]));
            let Some(at) = ready.min_by_key(growth) else { return Ok(eliminated) };
            let name = names.remove(at);
            calls.remove(at);
            let solution = self.solve_fully(name, bodies.remove(at))?;
            for ((body, calls), &caller) in bodies.iter_mut().zip(&mut calls).zip(names.iter()) {
                if calls.callees.contains(&name) {
                    let substituted = self.substitute(*body, name, solution)?;
                    let solved = self.solve_fully(caller, substituted)?;
                    *body = fold(solved, self)?;
                    *calls = self.calls(*body)?;
                }
            }
            eliminated.push((name, solution));
        }
    }

    /// Arden's rule leaves calls of `unknown` inside the words. In an ambiguous grammar they often
    /// add nothing. If a language without such calls solves the equation too, it is the same
    /// language, since the equation has only one solution (as in Lemma 1).
    fn solve_fully(&mut self, unknown: NameId, body: Lang) -> Attempt<Lang> {
        let solution = self.solve_one(unknown, body)?;
        let Calls { callees, states } = self.calls(solution)?;
        let mut guess = Lang::NOTHING;
        for _ in (0..ROUNDS).filter(|_| callees.contains(&unknown)) {
            let next = self.substitute(solution, unknown, guess)?;
            if next == guess {
                return Ok(guess);
            }
            if self.states(next)?.len() > 2 * states {
                break;
            }
            guess = next;
        }
        Ok(solution)
    }

    fn calls(&mut self, language: Lang) -> Attempt<Calls> {
        let states = self.states(language)?;
        let letters = states.iter().flat_map(|&state| self.pool.edges(state)).map(|edge| edge.0);
        let callees = letters.filter(|letter| letter.is_open()).filter_map(Letter::callee);
        Ok(Calls { callees: callees.collect(), states: states.len() })
    }

    /// Replaces every call of `callee`, wherever it stands.
    fn substitute(&mut self, language: Lang, callee: NameId, inner: Lang) -> Attempt<Lang> {
        let states = self.states(language)?;
        let mut arcs = Vec::new();
        for (node, &state) in (1..).zip(&states) {
            for &(letter, target) in Rc::clone(self.pool.row(state)).iter() {
                arcs.push(match states.get_index_of(&target) {
                    None => (node, Lang::EMPTY_WORD, EXIT),
                    Some(next) if letter == Letter::call(callee) => (node, inner, next + 1),
                    Some(next) => (node, self.letters([letter])?, next + 1),
                });
            }
        }
        Ok(self.paths(arcs, vec![1])?[0])
    }
}

/// The size of a language's DFA, and the callee of each edge that is an open call.
struct Calls {
    callees: Vec<NameId>,
    states: usize,
}
