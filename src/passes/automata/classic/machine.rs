//! An automaton with what it takes to talk about it: names for its states and its symbols.

use std::rc::Rc;

use itertools::Itertools;

use crate::Result;
use crate::base::context::Context;
use crate::ir::{
    Alphabet, ClassId, ClassNfa, Language, Names, Nfa, StateId, SymbolClasses, Terminal,
    merge_terminals,
};
use crate::passes::automata::classify::{classify, spell_out};
use crate::passes::automata::trim::restrict;
use crate::passes::lesson::{Lesson, terminal_text};

/// A set of up to so many symbols is written out one by one, as an exercise has it.
const MOST_SYMBOLS_LISTED: usize = 4;

pub struct Machine {
    /// It has one start.
    pub automaton: ClassNfa,
    pub names: Vec<Box<str>>,
    /// They cover the whole alphabet.
    pub classes: Rc<SymbolClasses>,
    pub alphabet: Rc<Alphabet>,
}

impl Machine {
    /// The states are sorted by name, and so is every set of them: `q2` before `q10`, and a start
    /// `S` before `A`.
    pub fn of(nfa: &Nfa, context: &Context) -> Result<Self> {
        let read = nfa.moves.values().iter().filter_map(|step| step.label.terminal());
        let edges = nfa.states().flat_map(|state| nfa.edges_from(state)).map(|edge| edge.terminals);
        let classes =
            SymbolClasses::new(&nfa.alphabet, read.chain(nfa.alphabet.terminals()), edges);
        let machine = Self {
            automaton: classify(nfa, &classes, context)?,
            names: nfa.states().map(|state| nfa.state_name(state).into()).collect(),
            classes: Rc::new(classes),
            alphabet: Rc::new(nfa.alphabet.clone()),
        };
        let stem = |state| machine.name(state).trim_end_matches(|it: char| it.is_ascii_digit());
        let by_name = nfa.states().sorted_by_key(|&state| {
            let name = machine.name(state);
            (stem(state) != stem(nfa.start), stem(state), name.len(), name)
        });
        Ok(machine.restricted(&by_name.collect_vec()))
    }

    /// Another automaton over the same symbols. A name that is taken gets a suffix.
    pub fn with(&self, automaton: ClassNfa, wanted: impl IntoIterator<Item = String>) -> Self {
        let mut names = Names::default();
        wanted.into_iter().for_each(|name| _ = names.fresh(&name));
        let names = names.iter().map(Box::from).collect();
        Self { automaton, names, classes: self.classes.clone(), alphabet: self.alphabet.clone() }
    }

    pub fn restricted(&self, kept: &[StateId]) -> Self {
        self.with(restrict(&self.automaton, kept), kept.iter().map(|&it| self.name(it).to_owned()))
    }

    pub fn start(&self) -> StateId {
        self.automaton.starts[0]
    }

    pub fn class_ids(&self) -> impl Iterator<Item = ClassId> + Clone + use<> {
        (0..self.classes.len()).map(ClassId::new)
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    pub fn set_name(&self, states: &[StateId]) -> String {
        match states {
            [] => "∅".to_owned(),
            _ => format!("{{{}}}", states.iter().map(|&state| self.name(state)).format(",")),
        }
    }

    pub fn class_text(&self, class: ClassId) -> String {
        symbols_text(self.classes.terminals(class).collect(), &self.alphabet)
    }

    pub fn to_nfa(&self, context: &Context) -> Result<Nfa> {
        let nfa = spell_out(&self.automaton, &self.classes, &self.alphabet, context)?;
        Ok(Nfa { names: self.names.clone(), ..nfa })
    }

    /// A step whose result so far is this automaton.
    pub fn lesson(
        &self,
        title: impl Into<String>,
        explanation: impl Into<String>,
        context: &Context,
    ) -> Result<Lesson> {
        let nfa = self.to_nfa(&context.silent_attempt(context.limits))?;
        Ok(Lesson::new(title, explanation, Language::Automaton(nfa)))
    }
}

/// The symbols one by one, if they are few or none of them is in a range.
pub fn listed(terminals: &[Terminal]) -> Option<Vec<Terminal>> {
    let count: usize = terminals.iter().map(|it| it.symbol_count()).sum();
    (count <= MOST_SYMBOLS_LISTED.max(terminals.len()))
        .then(|| terminals.iter().flat_map(|it| it.symbols()).map(Terminal::single).collect())
}

/// What a move reads, as in `a,b` or `0..9`.
pub fn symbols_text(mut terminals: Vec<Terminal>, alphabet: &Alphabet) -> String {
    // `\w` has hundreds of ranges, and these few tell it from the other sets of a step.
    const MOST_RANGES: usize = 8;
    merge_terminals(&mut terminals);
    let terminals = listed(&terminals).unwrap_or(terminals);
    let texts = terminals.iter().map(|&it| terminal_text(it, alphabet, |text| text.contains(',')));
    texts.take(MOST_RANGES).chain((terminals.len() > MOST_RANGES).then(|| "…".to_owned())).join(",")
}
