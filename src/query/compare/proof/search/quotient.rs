//! What is left of a form's derivations once one symbol is taken off an end.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::super::certificate::{Form, Step, Sym};
use super::Search;
use super::end::End;
use super::work::Searched;

/// How deep below the form the symbol is sought. It bounds the recursion, and C nests 17 deep.
const DEEPEST: usize = 64;
/// So many symbols or rules are copied or passed over in one unit of work.
const SYMBOLS_PER_UNIT: usize = 4;

/// One step of a derivation at an end of a form.
#[derive(Clone, Copy)]
pub enum Move {
    /// The reverse of this step.
    Undo(Step),
    /// A nullable symbol is dropped from a position.
    Drop(Sym, usize),
}

/// Each form that can stand beside the symbol, with the derivation of both. A cycle that is not solved
/// is not gone round, so some may be missing.
pub type Quotient = BTreeMap<Form, Vec<Move>>;

struct Descent {
    sought: Sym,
    end: End,
    /// The symbols in which it is worth seeking.
    leading: FixedBitSet,
    /// The nonterminals that are being expanded.
    open: Vec<Sym>,
    trail: Vec<Move>,
    found: Quotient,
}

impl Search<'_> {
    pub(super) fn quotient(&mut self, form: &[Sym], sought: Sym, end: End) -> Searched<Quotient> {
        let (open, trail, found) = Default::default();
        let leading = self.system.leading_to(sought, end);
        self.work.spend(leading.count_ones(..) / SYMBOLS_PER_UNIT)?;
        let mut descent = Descent { sought, end, leading, open, trail, found };
        self.seek_in_part(form, &[], &mut descent)?;
        Ok(descent.found)
    }

    /// The steps that undo a derivation.
    pub(super) fn undoing(&mut self, moves: &[Move]) -> Searched<Vec<Step>> {
        let mut steps = Vec::new();
        for &made in moves.iter().rev() {
            match made {
                Move::Undo(step) => steps.push(step),
                Move::Drop(symbol, at) => {
                    self.system.conjure(symbol, at, &mut steps, &mut self.work)?
                }
            }
        }
        Ok(steps)
    }

    fn seek_in_part(
        &mut self,
        mut part: &[Sym],
        far: &[Sym],
        descent: &mut Descent,
    ) -> Searched<()> {
        let (end, trail_len) = (descent.end, descent.trail.len());
        while let Some((outer, others)) = end.split(part) {
            self.work.spend(1)?;
            if descent.may_lead(outer) {
                self.seek_in_symbol(outer, &end.join(others, far), descent)?;
            }
            if !self.system.is_nullable(outer) {
                break;
            }
            descent.trail.push(Move::Drop(outer, end.position(others.len() + far.len())));
            part = others;
        }
        descent.trail.truncate(trail_len);
        Ok(())
    }

    fn seek_in_symbol(&mut self, symbol: Sym, far: &[Sym], descent: &mut Descent) -> Searched<()> {
        self.work.spend(2 + (far.len() + self.system[symbol].rules.len()) / SYMBOLS_PER_UNIT)?;
        let end = descent.end;
        let may_open = descent.open.len() < DEEPEST && !descent.open.contains(&symbol);
        // Solving at both ends would define new nonterminals without end.
        let solution =
            if may_open && end == self.style.end { self.solution(symbol)? } else { None };
        if symbol == descent.sought {
            descent.record(far.to_vec());
        }
        if !may_open {
            return Ok(());
        }
        descent.open.push(symbol);
        if let Some(solution) = solution {
            for corner in &solution.corners {
                let at = end.position(far.len());
                descent.trail.push(Move::Undo(Step::Claim { at, claim: corner.fold }));
                if corner.member == descent.sought {
                    descent.record(end.join(&[corner.rest], far));
                }
                for &rule in &corner.exits {
                    self.seek_in_rule(corner.member, rule, &[corner.rest], far, descent)?;
                }
                descent.trail.pop();
            }
        } else {
            for rule in 0..self.system[symbol].rules.len() {
                self.seek_in_rule(symbol, rule, &[], far, descent)?;
            }
        }
        descent.open.pop();
        Ok(())
    }

    /// Seeks in the right side of a rule, and if that is nullable, in what is `beside` it.
    fn seek_in_rule(
        &mut self,
        left: Sym,
        rule: usize,
        beside: &[Sym],
        far: &[Sym],
        descent: &mut Descent,
    ) -> Searched<()> {
        let right = &self.system[left].rules[rule];
        if !self.system.outer_symbols(right, descent.end).any(|outer| descent.may_lead(outer))
            && (beside.is_empty() || !self.system.are_nullable(right))
        {
            return Ok(());
        }
        let part = descent.end.join(right, beside);
        let at = descent.end.position(beside.len() + far.len());
        descent.trail.push(Move::Undo(Step::Rule { at, left, rule }));
        self.seek_in_part(&part, far, descent)?;
        descent.trail.pop();
        Ok(())
    }
}

impl Descent {
    /// A symbol that was defined during the descent is not ruled out.
    fn may_lead(&self, symbol: Sym) -> bool {
        symbol.index() >= self.leading.len() || self.leading[symbol.index()]
    }

    fn record(&mut self, rest: Form) {
        self.found.entry(rest).or_insert_with(|| self.trail.clone());
    }
}
