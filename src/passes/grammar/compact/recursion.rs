//! Solving equations `X = body` so that no word of a solution begins or ends with an unknown.

use itertools::Itertools;

use super::super::side::Side;
use super::algebra::{Algebra, Arc, EXIT};
use super::effort::Attempt;
use super::letters::Letter;
use super::pool::Lang;
use crate::ir::NameId;

/// How a group that is recursive at both ends is solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Method {
    /// At this end first, and then the result at the other.
    InTurn(Side),
    /// At each end alone; then each body gets the left solution at its left end and the right one
    /// at its right end.
    Apart,
}

impl Method {
    pub const ALL: [Method; 3] =
        [Method::InTurn(Side::Right), Method::Apart, Method::InTurn(Side::Left)];
}

impl Algebra {
    /// Replaces the calls at one end of each word, where `replacement` has a language for them.
    pub fn replace_ends(
        &mut self,
        language: Lang,
        side: Side,
        replacement: impl Fn(NameId) -> Option<Lang>,
    ) -> Attempt<Lang> {
        let derivatives = self.derivatives(language, side)?;
        let replaced = |letter: Letter| letter.callee().and_then(&replacement);
        if derivatives.iter().all(|&(letter, _)| replaced(letter).is_none()) {
            return Ok(language);
        }
        let mut products = Vec::new();
        for &(letter, rest) in derivatives.iter() {
            let end = replaced(letter).map_or_else(|| self.letters([letter]), Ok)?;
            if end != Lang::NOTHING {
                products.push(side.arrange([end, rest]));
            }
        }
        self.sum_of_products(&products)
    }

    pub fn replace_both_ends(
        &mut self,
        language: Lang,
        replacement: impl Fn(NameId) -> Option<Lang>,
    ) -> Attempt<Lang> {
        let language = self.replace_ends(language, Side::Left, &replacement)?;
        self.replace_ends(language, Side::Right, &replacement)
    }

    /// What stands beside `unknown` in the words that have it at this end, and the other words.
    fn divide(&mut self, language: Lang, side: Side, unknown: NameId) -> Attempt<(Lang, Lang)> {
        let derivatives = self.derivatives(language, side)?;
        let beside = derivatives.iter().find(|edge| edge.0 == Letter::call(unknown));
        let others =
            self.replace_ends(language, side, |name| (name == unknown).then_some(Lang::NOTHING))?;
        Ok((beside.map_or(Lang::NOTHING, |edge| edge.1), others))
    }

    /// Arden's rule for both ends: `X = X A X | X B | C X | D` gives `C* D (B | A C* D)*`.
    pub fn solve_one(&mut self, unknown: NameId, body: Lang) -> Attempt<Lang> {
        const BEFORE: usize = 1;
        const AFTER: usize = 2;
        let (after_unknown, others) = self.divide(body, Side::Left, unknown)?;
        let (infix, postfix) = self.divide(after_unknown, Side::Right, unknown)?;
        let (prefix, operand) = self.divide(others, Side::Right, unknown)?;
        let arcs = vec![
            (BEFORE, prefix, BEFORE),
            (BEFORE, operand, AFTER),
            (AFTER, postfix, AFTER),
            (AFTER, infix, BEFORE),
            (AFTER, Lang::EMPTY_WORD, EXIT),
        ];
        Ok(self.paths(arcs, vec![BEFORE])?[0])
    }

    /// The unknowns must be sorted.
    pub fn solve(
        &mut self,
        unknowns: &[NameId],
        bodies: &[Lang],
        method: Method,
    ) -> Attempt<Vec<Lang>> {
        if let (&[unknown], &[body]) = (unknowns, bodies) {
            return Ok(vec![self.solve_one(unknown, body)?]);
        }
        if let Method::InTurn(side) = method {
            let bodies = self.solve_end(unknowns, bodies, side)?;
            return self.solve_end(unknowns, &bodies, side.other());
        }
        let mut solved = bodies.to_vec();
        for side in Side::BOTH {
            let solutions = self.solve_end(unknowns, bodies, side)?;
            let solution =
                |name: NameId| unknowns.binary_search(&name).ok().map(|at| solutions[at]);
            for language in &mut solved {
                *language = self.replace_ends(*language, side, solution)?;
            }
        }
        Ok(solved)
    }

    /// The paths of the left- or right-corner graph, whose nodes are the unknowns.
    fn solve_end(
        &mut self,
        unknowns: &[NameId],
        bodies: &[Lang],
        side: Side,
    ) -> Attempt<Vec<Lang>> {
        let outside = unknowns.len() + 1;
        let mut arcs: Vec<Arc> = Vec::new();
        for (node, &body) in (1..).zip(bodies) {
            let position = |name: NameId| unknowns.binary_search(&name).ok();
            for &(letter, rest) in self.derivatives(body, side)?.iter() {
                arcs.extend(letter.callee().and_then(position).map(|at| (node, rest, at + 1)));
            }
            let others =
                self.replace_ends(body, side, |name| position(name).map(|_| Lang::NOTHING))?;
            arcs.push((node, others, if side == Side::Right { EXIT } else { outside }));
        }
        if arcs.len() == bodies.len() {
            return Ok(bodies.to_vec());
        }
        if side == Side::Right {
            return self.paths(arcs, (1..outside).collect());
        }
        let climb_to = |goal: usize| {
            let reversed = arcs.iter().map(|&(above, rest, corner)| (corner, rest, above));
            let arcs = reversed.chain([(goal, Lang::EMPTY_WORD, EXIT)]).collect();
            Ok(self.paths(arcs, vec![outside])?[0])
        };
        (1..outside).map(climb_to).try_collect()
    }
}
