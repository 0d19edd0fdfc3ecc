//! The columns of a line. foma and pyfoma cut at each tab, and OpenFst at any white space.

use smallvec::SmallVec;

use crate::formats::dialect::dialect;

dialect! {
    /// What stands between two columns.
    Separator {
        Blanks = "blank-separated",
        /// One tab, so that a column may be empty or hold spaces.
        Tab = "tab-separated",
    }
}

/// A line has five at most, and a sixth is kept for the error.
pub type Columns<'a> = SmallVec<[&'a str; 6]>;

pub fn split(line: &str, separator: Separator) -> Columns<'_> {
    let tabbed = (separator == Separator::Tab).then(|| move_between_tabs(line)).flatten();
    let Some(mut columns) = tabbed else { return line.split_whitespace().take(6).collect() };
    // Spaces around a symbol belong to it only where both columns have them.
    let first_padded = if columns.get(3) == Some(&columns[2]) { 4 } else { 2 };
    for column in columns[first_padded..].iter_mut().filter(|column| !column.trim().is_empty()) {
        *column = column.trim();
    }
    columns
}

/// The columns of a line that has two states and then more, each after one tab.
pub fn move_between_tabs(line: &str) -> Option<Columns<'_>> {
    let mut columns: Columns = line.split('\t').take(6).collect();
    if columns.len() == 5 && columns[4].trim().is_empty() {
        columns.pop();
    }
    let is_word = |column: &str| !column.is_empty() && !column.contains(char::is_whitespace);
    let fits = (3..=5).contains(&columns.len())
        && is_word(columns[0])
        && is_word(columns[1])
        && !is_only_weight(columns[1])
        && columns.get(4).is_none_or(|weight| is_weight(weight.trim()));
    fits.then_some(columns)
}

/// Whether the columns between a line's tabs are the only ones that make sense of it.
pub fn needs_tabs(columns: &[&str]) -> bool {
    let is_spaced = |it: &str| it.trim().contains(char::is_whitespace) || it.trim().is_empty();
    match columns {
        [_, _, "", ""] => false,
        [_, _, "", "", _] => true,
        [_, _, "", weight] | [_, _, "", _, weight] | [_, _, _, "", weight] => {
            is_only_weight(weight.trim())
        }
        [_, _, symbol, output, ..] if symbol == output => is_spaced(symbol),
        // `a a` before a weight is more likely a symbol and its copy.
        [_, _, symbol, weight] => {
            let is_copied = symbol.split_once(' ').is_some_and(|(a, b)| a == b && !a.is_empty());
            is_spaced(symbol) && !is_copied && is_weight(weight.trim())
        }
        _ => false,
    }
}

pub fn is_weight(column: &str) -> bool {
    column.parse::<f64>().is_ok_and(|weight| !weight.is_nan())
}

/// A weight that is no whole number, and so is hardly a state or a symbol.
pub fn is_only_weight(column: &str) -> bool {
    (column.contains(['.', 'e', 'E']) || matches!(column, "Infinity" | "inf")) && is_weight(column)
}

pub fn is_number(column: &str) -> bool {
    !column.is_empty() && column.bytes().all(|byte| byte.is_ascii_digit())
}
