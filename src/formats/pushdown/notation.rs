//! The moves and the stack of a pushdown automaton, as textbooks write them.

use itertools::Itertools;

use crate::base::text::only_char;
use crate::formats::informal::spells_empty_word;
use crate::formats::quoting::{needs_escape, push_quoted};
use crate::ir::{NameId, Pda, StackMove, Terminal};

/// Symbols run together where each is one character, and have spaces between them otherwise.
pub struct StackNotation<'a> {
    pda: &'a Pda,
    stack_symbols: Vec<String>,
    stack_gap: &'static str,
    input_gap: &'static str,
}

impl<'a> StackNotation<'a> {
    pub fn new(pda: &'a Pda) -> Self {
        let stack_symbols = pda.machine().stack_symbols.iter().map(spelled).collect_vec();
        let gap = |is_needed| if is_needed { " " } else { "" };
        let stack_gap = gap(stack_symbols.iter().any(|name| only_char(name).is_none()));
        Self { pda, stack_symbols, stack_gap, input_gap: gap(pda.alphabet().has_tokens()) }
    }

    /// The top comes first.
    pub fn stack<'s>(&self, symbols: impl IntoIterator<Item = &'s NameId>) -> String {
        let mut names = symbols.into_iter().map(|symbol| &self.stack_symbols[symbol.index()]);
        or_empty_word(names.join(self.stack_gap))
    }

    pub fn input(&self, terminals: impl IntoIterator<Item = Terminal>) -> String {
        let text = |symbol| spelled(self.pda.alphabet().text(symbol, &mut [0; 4]));
        let mut texts = terminals.into_iter().map(|terminal| match terminal.as_single() {
            Some(symbol) => text(symbol),
            None => format!("[{}-{}]", text(terminal.first), text(terminal.last)),
        });
        or_empty_word(texts.join(self.input_gap))
    }

    /// `a, Z → AZ`
    pub fn label(&self, step: &StackMove) -> String {
        let read = self.input(step.read.iter().copied());
        format!("{read}, {} → {}", self.stack(&step.pop), self.stack(&step.push))
    }
}

fn or_empty_word(text: String) -> String {
    if text.is_empty() { "ε".to_owned() } else { text }
}

/// A symbol is quoted if it could be taken for a part of the notation.
fn spelled(symbol: &str) -> String {
    let is_unclear = |it: char| needs_escape(it) || " ,→".contains(it);
    if !(symbol.contains(is_unclear) || symbol.starts_with('\'') || spells_empty_word(symbol)) {
        return symbol.to_owned();
    }
    let mut quoted = String::new();
    push_quoted(&mut quoted, symbol, '\'');
    quoted
}
