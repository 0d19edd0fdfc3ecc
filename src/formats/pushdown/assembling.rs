//! Putting a pushdown automaton together from what a reader or a builder has found.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use crate::Result;
use crate::base::diagnostic::{Severity, Span};
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::input::Input;
use crate::ir::parts::Acceptance;
use crate::ir::{Machine, NameId, Names, Nfa, Pda, StackMove};

/// All of a pushdown automaton but its states, which are read as those of a finite one.
pub struct Assembly {
    stack_symbols: Names,
    bottom: NameId,
    acceptance: Acceptance,
    moves: Vec<StackMove>,
    /// Where each move was written.
    spans: Vec<Option<Span>>,
}

impl Assembly {
    pub fn new(bottom: &str, acceptance: Acceptance) -> Self {
        let mut stack_symbols = Names::default();
        let bottom = stack_symbols.intern(bottom);
        Self { stack_symbols, bottom, acceptance, moves: Vec::new(), spans: Vec::new() }
    }

    pub fn stack_string(&mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Vec<NameId> {
        names.into_iter().map(|name| self.stack_symbols.intern(name.as_ref())).collect()
    }

    pub fn add_move(&mut self, step: StackMove, span: Option<Span>) {
        self.moves.push(step);
        self.spans.push(span);
    }

    /// `states` has the alphabet too, and no moves.
    pub fn finish(mut self, states: Nfa, input: &mut Input) -> Result<Box<Pda>> {
        input.check()?;
        let Nfa { alphabet, start, finals, names: states, .. } = states;
        if input.options.empty_stack {
            self.acceptance = Acceptance::EmptyStack;
        }
        if self.acceptance == Acceptance::FinalState && finals.is_clear() {
            let option = input.context.name_of(Setting::EmptyStack);
            input
                .report(Severity::Warning, None, "no state is final, so no word is accepted")
                .help(format!("if it accepts by empty stack, say so with {option}"));
        }
        self.warn_of_absent_symbols(input);
        self.warn_of_stuck_symbols(input);
        let Self { stack_symbols, bottom, acceptance, moves, .. } = self;
        let machine = Machine { states, start, finals, stack_symbols, bottom, acceptance, moves };
        Pda::new(machine, alphabet, input.context)
    }

    /// A symbol that no move pops keeps the stack from getting empty. If it is a comma or a space,
    /// it was probably meant to separate two others.
    fn warn_of_stuck_symbols(&self, input: &mut Input) {
        let mut is_known = FixedBitSet::with_capacity(self.stack_symbols.len());
        is_known.extend(self.moves.iter().flat_map(|step| &step.pop).map(|it| it.index()));
        for (step, span) in self.moves.iter().zip(&self.spans) {
            for &symbol in step.push.iter().filter(|symbol| !is_known.put(symbol.index())) {
                let name = &self.stack_symbols[symbol];
                if self.acceptance == Acceptance::EmptyStack || matches!(name, "," | " ") {
                    let message =
                        format!("`{}` is pushed as a symbol, and no move pops it", shortened(name));
                    input.report(Severity::Warning, span.clone(), message);
                }
            }
        }
    }

    /// Textbooks start the stack with `$` or `Z0`, and a move that is copied from one never applies.
    fn warn_of_absent_symbols(&self, input: &mut Input) {
        let mut is_known = FixedBitSet::with_capacity(self.stack_symbols.len());
        for step in &self.moves {
            // A move that puts back what it has found does not bring it onto the stack.
            let found: FxHashSet<&NameId> = step.pop.iter().collect();
            is_known.extend(step.push.iter().filter(|it| !found.contains(it)).map(|it| it.index()));
        }
        is_known.insert(self.bottom.index());
        let bottom = shortened(&self.stack_symbols[self.bottom]);
        for (step, span) in self.moves.iter().zip(&self.spans) {
            for &symbol in step.pop.iter().filter(|symbol| !is_known.put(symbol.index())) {
                let symbol = shortened(&self.stack_symbols[symbol]);
                let message = format!("`{symbol}` is popped, but is never on the stack");
                let help = format!("the stack starts as `{bottom}`");
                input.report(Severity::Warning, span.clone(), message).help(help);
            }
        }
    }
}
