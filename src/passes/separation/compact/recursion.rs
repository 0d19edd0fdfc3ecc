//! Solving equations `X = body` so that no word of a solution begins or ends with an unknown.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::algebra::{Algebra, Arc, EXIT};
use super::pool::{Lang, Letter};
use crate::ir::NameId;
use crate::passes::grammar::effort::Attempt;
use crate::passes::grammar::side::Side;

/// How a group that is recursive at both ends is solved. Each way keeps the derived words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Method {
    /// At this end first, and then the result at the other.
    InTurn(Side),
    /// At each end alone; then each body gets the left solution at its left end and the right one
    /// at its right end.
    Apart,
    /// One member after another, each substituted wherever it is called.
    Elimination,
}

impl Method {
    pub const BY_CORNERS: [Method; 3] =
        [Method::InTurn(Side::Right), Method::Apart, Method::InTurn(Side::Left)];
}

impl Algebra<'_> {
    /// Replaces the letters at one end of each word, where `replacement` has a language for them.
    pub fn replace_ends(
        &mut self,
        language: Lang,
        side: Side,
        replacement: impl Fn(Letter) -> Option<Lang>,
    ) -> Attempt<Lang> {
        let derivatives = self.derivatives(language, side)?;
        if derivatives.iter().all(|&(letter, _)| replacement(letter).is_none()) {
            return Ok(language);
        }
        let mut products = Vec::new();
        for &(letter, rest) in derivatives.iter() {
            let end = replacement(letter).map_or_else(|| self.letters([letter]), Ok)?;
            if end != Lang::NOTHING {
                products.push(side.arrange([end, rest]));
            }
        }
        self.sum_of_products(&products)
    }

    pub fn replace_both_ends(
        &mut self,
        language: Lang,
        replacement: impl Fn(Letter) -> Option<Lang>,
    ) -> Attempt<Lang> {
        let language = self.replace_ends(language, Side::Left, &replacement)?;
        self.replace_ends(language, Side::Right, &replacement)
    }

    /// What stands beside `unknown` in the words that have it at this end, and the other words.
    fn divide(&mut self, language: Lang, side: Side, unknown: NameId) -> Attempt<(Lang, Lang)> {
        let derivatives = self.derivatives(language, side)?;
        let call = Letter::call(unknown);
        let beside = derivatives.iter().find(|edge| edge.0 == call);
        let others =
            self.replace_ends(language, side, |end| (end == call).then_some(Lang::NOTHING))?;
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

    /// Solves the equations of a group, whose unknowns must be sorted. Under [`Method::Elimination`]
    /// no unknown is left by the time of this call.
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
                |end: Letter| unknowns.binary_search(&end.callee()?).ok().map(|at| solutions[at]);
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
            let others = self
                .replace_ends(body, side, |end| position(end.callee()?).map(|_| Lang::NOTHING))?;
            arcs.push((node, others, if side == Side::Right { EXIT } else { outside }));
        }
        if arcs.len() == bodies.len() {
            return Ok(bodies.to_vec());
        }
        if side == Side::Right {
            return self.paths(arcs, (1..outside).collect());
        }
        (1..outside).map(|goal| self.left_corner_paths(&arcs, outside, goal)).try_collect()
    }

    /// Inlines the open calls at one end again and again, until there is none.
    pub fn flatten(&mut self, language: Lang, side: Side, forms: &[Lang]) -> Attempt<Lang> {
        const OUTSIDE: usize = 1;
        const TOP: usize = 2;
        let mut corners: IndexSet<Lang, FxBuildHasher> = IndexSet::from_iter([language]);
        let mut arcs: Vec<Arc> = Vec::new();
        let mut done = 0;
        while let Some(&form) = corners.get_index(done) {
            for &(letter, rest) in self.derivatives(form, side)?.iter() {
                if let Some(name) = letter.callee().filter(|_| letter.is_open()) {
                    arcs.push((TOP + done, rest, TOP + corners.insert_full(forms[name.index()]).0));
                }
            }
            let others =
                self.replace_ends(form, side, |end| end.is_open().then_some(Lang::NOTHING))?;
            arcs.push((TOP + done, others, if side == Side::Right { EXIT } else { OUTSIDE }));
            done += 1;
        }
        if side == Side::Right {
            return Ok(self.paths(arcs, vec![TOP])?[0]);
        }
        self.left_corner_paths(&arcs, OUTSIDE, TOP)
    }

    /// The words along the paths of a left-corner graph, from `outside` up to `goal`.
    fn left_corner_paths(&mut self, arcs: &[Arc], outside: usize, goal: usize) -> Attempt<Lang> {
        let reversed = arcs.iter().map(|&(above, rest, corner)| (corner, rest, above));
        let arcs = reversed.chain([(goal, Lang::EMPTY_WORD, EXIT)]).collect();
        Ok(self.paths(arcs, vec![outside])?[0])
    }
}
