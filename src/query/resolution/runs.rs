//! What an automaton does on a word, step by step.

use super::{Goal, PASS, Prover, automaton};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Groups, Nfa, Pda, StateId, Symbol};

/// The states that an automaton can be in at first and after each symbol, until there are none.
pub fn states_along(nfa: &Nfa, word: &[Symbol], context: &Context) -> Result<Groups<StateId>> {
    let (mut sets, meter) = (Groups::default(), &mut context.pass(PASS));
    let (read, _) = automaton::run(
        nfa,
        word,
        |_| true,
        meter,
        |states, meter| {
            sets.push_group(states.iter().copied());
            meter.memory(sets.bytes())
        },
    )?;
    if read < word.len() {
        sets.push_group([]);
    }
    Ok(sets)
}

impl Prover<'_> {
    /// The numbers of the moves of an accepting run, if there is one. `pda` is the language.
    pub fn accepting_run(
        &self,
        pda: &Pda,
        word: &[Symbol],
        context: &Context,
    ) -> Result<Option<Vec<usize>>> {
        let goal = Goal::membership(self.start(), word);
        let Some(proof) = self.prove(&goal, context)? else { return Ok(None) };
        let (mut moves, mut pending) = (Vec::new(), proof.roots.clone());
        let mut meter = context.pass(PASS);
        while let Some(id) = pending.pop() {
            let inference = proof.inferences.get(id);
            moves.extend(pda.move_of_rule(inference.clause));
            pending.extend(inference.premises.iter().rev());
            meter.memory(size_of_val(&moves[..]))?;
        }
        Ok(Some(moves))
    }
}
