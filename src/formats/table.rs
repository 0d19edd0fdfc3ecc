//! An automaton's transition table, as textbooks print it: `→` marks the start, `*` a final state.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::dot::edge_label;
use crate::Result;
use crate::base::context::Context;
use crate::base::text::visible;
use crate::ir::{ClassId, Edge, Nfa, StateId, SymbolClasses, merge_terminals};

/// A longer cell pushes the rest of its own row aside, instead of widening every row.
const WIDEST_COLUMN: usize = 48;

/// Symbols that every state treats alike share a column.
pub fn write(nfa: &Nfa, context: &Context) -> Result<String> {
    let table = Table {
        nfa,
        classes: SymbolClasses::of_automata(&nfa.alphabet, &[nfa]),
        has_empty_moves: nfa.has_empty_moves(),
    };
    let mut meter = context.pass("writing the table");
    let rows = || std::iter::once(table.header()).chain(nfa.states().map(|state| table.row(state)));
    let mut widths = vec![0; 1 + table.column_count()];
    meter.memory(nfa.state_count().saturating_mul(3 * widths.len()))?;
    for row in rows() {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().min(WIDEST_COLUMN).max(*width);
        }
    }
    let mut out = String::new();
    for row in rows() {
        for (width, cell) in widths.iter().zip(row) {
            out.push_str(&cell);
            out.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
        }
        out.truncate(out.trim_end_matches(' ').len());
        out.push('\n');
        meter.memory(out.len())?;
    }
    Ok(out)
}

struct Table<'a> {
    nfa: &'a Nfa,
    classes: SymbolClasses,
    has_empty_moves: bool,
}

impl Table<'_> {
    /// One for each class, and a last one for the empty moves.
    fn column_count(&self) -> usize {
        self.classes.len() + usize::from(self.has_empty_moves)
    }

    fn header(&self) -> Vec<String> {
        let alphabet = &self.nfa.alphabet;
        let labels = (0..self.classes.len()).map(|class| {
            let mut terminals = self.classes.terminals(ClassId::new(class)).collect();
            merge_terminals(&mut terminals);
            terminals.sort_by(|a, b| alphabet.order(a.first, b.first));
            edge_label(&Edge { target: self.nfa.start, terminals, has_empty_move: false }, alphabet)
        });
        let empty = self.has_empty_moves.then(|| "ε".to_owned());
        std::iter::once(String::new()).chain(labels).chain(empty).collect()
    }

    fn row(&self, state: StateId) -> Vec<String> {
        let mut columns = vec![Vec::new(); self.column_count()];
        for step in self.nfa.moves_from(state) {
            match step.label.terminal() {
                Some(terminal) => {
                    let classes = self.classes.meeting(terminal);
                    classes.iter().for_each(|class| columns[class.index()].push(step.target));
                }
                None => columns[self.classes.len()].push(step.target),
            }
        }
        let start = if state == self.nfa.start { '→' } else { ' ' };
        let accepts = if self.nfa.is_final(state) { '*' } else { ' ' };
        let head = format!("{start}{accepts} {}", self.name(state));
        std::iter::once(head).chain(columns.into_iter().map(|cell| self.cell(cell))).collect()
    }

    fn cell(&self, mut targets: Vec<StateId>) -> String {
        targets.sort_unstable();
        targets.dedup();
        match targets[..] {
            [] => "-".to_owned(),
            [only] => self.name(only),
            _ => format!("{{{}}}", targets.into_iter().map(|target| self.name(target)).join(", ")),
        }
    }

    fn name(&self, state: StateId) -> String {
        visible(&self.nfa.state_name(state)).into_owned()
    }
}
