//! Writing a transition table.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::cell::{Marks, is_nothing, marked, set_key};
use super::pieces::{between, between_gaps};
use crate::Result;
use crate::base::context::Context;
use crate::formats::dot::edge_label;
use crate::formats::quoting::{needs_escape, push_quoted};
use crate::ir::{ClassId, Edge, Nfa, StateId, SymbolClasses, merge_terminals};

/// A longer cell pushes the rest of its own row aside, instead of widening every row.
const WIDEST_COLUMN: usize = 48;

/// Symbols that every state treats alike share a column.
pub fn write(nfa: &Nfa, context: &Context) -> Result<String> {
    let table = Table::of(nfa);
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

/// The header, and then a row for each state.
pub fn cells(nfa: &Nfa, context: &Context) -> Result<Vec<Vec<String>>> {
    let (table, mut meter) = (Table::of(nfa), context.pass("writing the table"));
    let row_bytes = (1 + table.column_count()).saturating_mul(size_of::<String>());
    meter.memory(nfa.state_count().saturating_mul(row_bytes))?;
    let rows = nfa.states().map(|state| meter.work(row_bytes).map(|()| table.row(state)));
    std::iter::once(Ok(table.header())).chain(rows).collect()
}

struct Table<'a> {
    nfa: &'a Nfa,
    /// As they are written.
    names: Vec<String>,
    /// The [`set_key`] of each name that looks like a set.
    sets: FxHashSet<String>,
    classes: SymbolClasses,
    has_empty_moves: bool,
}

impl<'a> Table<'a> {
    fn of(nfa: &'a Nfa) -> Self {
        let names = nfa.states().map(|state| spelling(&nfa.state_name(state))).collect_vec();
        Table {
            nfa,
            sets: names.iter().filter_map(|name| set_key(name)).collect(),
            names,
            classes: SymbolClasses::of_automata(&nfa.alphabet, &[nfa]),
            has_empty_moves: nfa.has_empty_moves(),
        }
    }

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
        let head = format!("{start}{accepts} {}", self.names[state.index()]);
        std::iter::once(head).chain(columns.into_iter().map(|cell| self.cell(cell))).collect()
    }

    fn cell(&self, mut targets: Vec<StateId>) -> String {
        targets.sort_unstable();
        targets.dedup();
        let set = |names: Vec<String>| format!("{{{}}}", names.join(", "));
        match targets[..] {
            [] => "-".to_owned(),
            [only] => self.names[only.index()].clone(),
            _ => {
                let bare = set(targets.iter().map(|it| self.names[it.index()].clone()).collect());
                // In quotes, the members cannot be taken for the name of one state.
                if set_key(&bare).is_some_and(|key| self.sets.contains(&key)) {
                    return set(targets
                        .iter()
                        .map(|&it| quoted(&self.nfa.state_name(it)))
                        .collect());
                }
                bare
            }
        }
    }
}

/// A name as it is, if it reads back as that one name wherever it stands, and else in quotes.
fn spelling(name: &str) -> String {
    let is_word =
        !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
    // A cell `∅` is no move only in a table that has no such row.
    if is_word || name == "∅" || is_one_name(name) { name.to_owned() } else { quoted(name) }
}

fn is_one_name(name: &str) -> bool {
    let mut depth = Some(0usize);
    for character in name.chars() {
        match character {
            '{' | '[' | '(' => depth = depth.map(|depth| depth + 1),
            '}' | ']' | ')' => depth = depth.and_then(|depth| depth.checked_sub(1)),
            _ => {}
        }
    }
    // The prime of `q'` is the only quote that is sure to open nothing.
    let mut quotes = name.match_indices(['\'', '"']);
    let is_prime =
        |(offset, _)| name[..offset].trim_end_matches('\'').ends_with(char::is_alphanumeric);
    depth == Some(0)
        && quotes.all(is_prime)
        && name.contains(|it: char| it.is_alphanumeric() || it == '{')
        && !name.contains(|it| needs_escape(it) || it == '\\')
        && !is_nothing(name)
        && marked(name) == (Marks::default(), name)
        && between(name, &[',', ';'], true) == [name]
        && between_gaps(name, true, true) == [name]
}

fn quoted(name: &str) -> String {
    let mut out = String::new();
    push_quoted(&mut out, name, '\'');
    out
}
