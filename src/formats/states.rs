//! What the readers of automata with named states share.

use crate::Result;
use crate::base::context::Context;
use crate::ir::{Alphabet, Label, Names, Nfa, NfaBuilder, StateId, Terminal};

/// An automaton under construction, whose states have distinct names.
#[derive(Default)]
pub struct NamedStates {
    pub alphabet: Alphabet,
    pub builder: NfaBuilder,
    names: Names,
}

impl NamedStates {
    /// The state called `name`, which is added if there is none.
    pub fn state(&mut self, name: &str) -> StateId {
        let state = StateId(self.names.intern(name).0);
        if state.index() == self.builder.state_count() {
            self.builder.add_state();
        }
        state
    }

    pub fn find(&self, name: &str) -> Option<StateId> {
        self.names.find(name).map(|name| StateId(name.0))
    }

    /// Adds a state, named `wanted` if that name is free.
    pub fn fresh(&mut self, wanted: &str) -> StateId {
        self.names.fresh(wanted);
        self.builder.add_state()
    }

    /// Adds moves that read `terminals` in turn, through new states.
    pub fn add_path(&mut self, mut source: StateId, terminals: &[Terminal], target: StateId) {
        let Some((&last, before)) = terminals.split_last() else {
            return self.builder.add_move(source, Label::EMPTY, target);
        };
        for &terminal in before {
            let between = self.fresh("between");
            self.builder.add_move(source, terminal, between);
            source = between;
        }
        self.builder.add_move(source, last, target);
    }

    /// Unless there is exactly one initial state, the start is a new one with empty moves to them.
    pub fn finish(mut self, initials: &[StateId], context: &Context) -> Result<Nfa> {
        let start = if let [only] = *initials {
            only
        } else {
            let start = self.fresh("start");
            initials
                .iter()
                .for_each(|&initial| self.builder.add_move(start, Label::EMPTY, initial));
            start
        };
        context.pass("reading").states(self.builder.state_count())?;
        let names = self.names.iter().map(Box::from).collect();
        Ok(Nfa { names, ..self.builder.build(self.alphabet, start) })
    }
}
