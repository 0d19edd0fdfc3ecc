//! From the actions of two runs that have met to two derivations of a whole word.

use super::ground::Ground;
use super::lengths::Leaf;
use super::witness::Step;
use crate::Result;
use crate::base::context::Meter;
use crate::query::tables::{RuleId, State};

#[derive(Clone, Copy)]
pub enum Action {
    /// The first state is put beneath the second, at the bottom of both stacks.
    Deepen(State, State),
    /// Both runs shift a sign, which may or may not stand for the empty word.
    Shift(u32, bool),
    /// One run reduces.
    Reduce(u8, RuleId),
}

pub fn replay(actions: &[Action], ground: &Ground, meter: &mut Meter) -> Result<[Vec<Step>; 2]> {
    let Ground { grammar, table, lengths, .. } = *ground;
    let mut beneath = Vec::new();
    for action in actions.iter().rev() {
        if let Action::Deepen(source, target) = *action
            && let Some((sign, _)) = table.automaton.moves(source).find(|it| it.1 == target)
        {
            lengths.derive(Leaf { sign, may_be_empty: true }, &mut beneath, meter)?;
        }
    }
    let (mut runs, mut root) = ([beneath.clone(), beneath], grammar.top);
    for &action in actions {
        match action {
            Action::Deepen(..) => {}
            Action::Shift(sign, may_be_empty) => {
                for run in &mut runs {
                    lengths.derive(Leaf { sign: sign as usize, may_be_empty }, run, meter)?;
                }
            }
            Action::Reduce(run, rule) => {
                runs[usize::from(run)].push(Step::Apply(grammar.rule(rule).position));
                root = grammar.rule(rule).left;
            }
        }
    }
    Ok([lengths.surround(root, &runs[0], meter)?, lengths.surround(root, &runs[1], meter)?])
}
