//! The ways in which AT&T files differ, and how a file shows which it follows.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::columns::{
    self, Separator, is_number, is_only_weight, is_weight, move_between_tabs, needs_tabs,
};
use crate::formats::dialect::{Dialect, dialect};
use crate::formats::input::Input;

dialect! {
    /// Whose rules hold. No file shows that, so only the user chooses another than the first.
    Tool {
        /// The first line's state is the start, and `0` is a symbol.
        Plain = "plain",
        /// State 0 is the start.
        Foma = "foma",
        /// The label `0` is the empty move.
        OpenFst = "openfst",
    }
}

dialect! {
    /// What a whole number is in the last of four columns.
    FourthColumn {
        Output = "output-column",
        Weight = "acceptor",
    }
}

dialect! {
    /// What stands for a state.
    States {
        Numbered = "numbered-states",
        Named = "named-states",
    }
}

pub const DIALECTS: &[&[&str]] =
    &[Tool::NAMES, Separator::NAMES, FourthColumn::NAMES, States::NAMES];

#[derive(Clone, Copy)]
pub struct Style {
    pub separator: Separator,
    pub fourth_column: FourthColumn,
    pub states: States,
}

impl Style {
    pub fn settle(input: &mut Input) -> Self {
        let text = input.text;
        let separator = input.unusual_dialect(|_| separator(text));
        let fourth_column = input.unusual_dialect(|_| fourth_column(text, separator));
        Self {
            separator,
            fourth_column,
            states: input.unusual_dialect(|_| states(text, separator)),
        }
    }
}

fn separator(text: &str) -> Separator {
    let (mut has_bare_final, mut has_blank_move) = (false, false);
    let (mut has_short_move, mut has_two_words) = (false, false);
    for line in text.lines() {
        match move_between_tabs(line).as_deref() {
            None => has_bare_final |= is_number(line),
            Some(columns) if needs_tabs(columns) => return Separator::Tab,
            Some([_, target, "", ""]) => has_blank_move |= is_number(target),
            Some([_, _, ""]) => {}
            Some([_, target, symbol]) => {
                match symbol.split_whitespace().take(2).collect_vec()[..] {
                    [] => has_blank_move |= is_number(target),
                    [first, second] => has_two_words |= first != second && !is_weight(second),
                    _ => has_short_move = true,
                }
            }
            Some(_) => {}
        }
    }
    // A move that ends in blanks is a padded final state, unless other final states have no padding.
    // Two words are an input and an output, unless other moves have no output.
    let is_tabbed = (has_blank_move && has_bare_final) || (has_two_words && has_short_move);
    if is_tabbed { Separator::Tab } else { Separator::Blanks }
}

/// A weight if it always can be one, and some move shows that there is no column of outputs.
fn fourth_column(text: &str, separator: Separator) -> FourthColumn {
    let mut found = FourthColumn::Output;
    for line in text.lines() {
        match columns::split(line, separator)[..] {
            [] | [_] | [_, _] => {}
            [_, _, _] => found = FourthColumn::Weight,
            [_, _, symbol, weight] if is_weight(weight) => {
                if symbol != weight && is_only_weight(weight) {
                    found = FourthColumn::Weight;
                }
            }
            _ => return FourthColumn::Output,
        }
    }
    found
}

/// Named if no state is a number, and the names fit together. They do not below a heading, or where
/// the symbol stands between the states.
fn states(text: &str, separator: Separator) -> States {
    let lines = || text.lines().map(|line| columns::split(line, separator));
    let is_name = |it: &str| !is_number(it) && !it.starts_with(['#', '%', '/', ';', '-', '@']);
    let mut sources = FxHashSet::default();
    for columns in lines().filter(|columns| !columns.is_empty()) {
        if !is_name(columns[0]) {
            return States::Numbered;
        }
        sources.insert(columns[0]);
    }
    let start = lines().find_map(|columns| columns.first().copied());
    let mut first_moves = lines().filter(|it| it.len() > 2 && Some(it[0]) == start);
    let goes_on = first_moves.any(|columns| sources.contains(columns[1]));
    if goes_on { States::Named } else { States::Numbered }
}
