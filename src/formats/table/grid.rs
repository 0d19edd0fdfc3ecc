//! From the lines of a table to its cells.

use rustc_hash::FxHashSet;

use super::cell::{Marks, bold, marked};
use super::pieces::{BARS, between, between_gaps};
use crate::formats::dialect::{Dialect, dialect};

dialect! {
    /// What stands between two cells. They are tried in this order.
    Layout {
        Bars = "markdown",
        Tabs = "tab-separated",
        Gaps = "blank-separated",
        /// Two spaces or more, so that a cell may have one.
        WideGaps = "aligned",
        Commas = "csv",
        Semicolons = "semicolon-separated",
    }
}

pub const DIALECTS: &[&[&str]] = &[Layout::NAMES];

/// Enough for a caption, and for a heading above the symbols.
const MOST_TITLE_LINES: usize = 3;

/// Every cell is a slice of the text.
pub struct Grid<'a> {
    /// The cell above the states.
    pub corner: Option<&'a str>,
    pub symbols: Vec<&'a str>,
    pub rows: Vec<Row<'a>>,
}

pub struct Row<'a> {
    pub marks: Marks,
    pub name: &'a str,
    /// One for each symbol.
    pub cells: Vec<&'a str>,
}

/// A row that has another number of cells than the header asks for.
pub struct Misfit<'a> {
    pub line: &'a str,
    pub found: usize,
    pub expected: usize,
}

/// The lines that have cells. Of a page of Markdown they are those of its tables.
pub fn lines(text: &str) -> Vec<&str> {
    let is_rule = |line: &str| {
        line.chars().all(|it| "-=+|: \t".contains(it) || ('─'..='╿').contains(&it))
            && ["--", "==", "─", "━", "═", "-|", "-:", "|-"].iter().any(|it| line.contains(it))
    };
    let is_remark =
        |line: &str| ["# ", "## ", "// ", "```", "sep="].iter().any(|it| line.starts_with(it));
    let is_empty =
        |line: &str| line.trim().is_empty() || line.bytes().all(|it| b",;".contains(&it));
    let is_markdown = text.lines().any(|line| line.starts_with('|') && is_rule(line));
    let lines = text.lines().filter(|line| !is_markdown || line.contains('|'));
    lines.filter(|line| !is_empty(line) && !is_rule(line) && !is_remark(line)).collect()
}

/// The first layout in which `lines` are a table, and the number of lines above that table.
pub fn find(lines: &[&str], layouts: &[Layout]) -> Option<(Layout, usize)> {
    let fits = |titles: usize, layout| {
        let Ok(grid) = cut(&lines[titles..], layout) else { return false };
        // One bar may set off the states alone, with gaps between the other columns.
        let is_one_bar = layout == Layout::Bars
            && matches!(grid.symbols[..], [only] if between_gaps(only, false, true).len() > 1);
        let starts_in_header = grid.corner.is_some_and(|corner| marked(corner).0.is_start);
        // Below a row that lacks a cell, the next row must not pass for the header.
        let is_whole = || {
            let names: FxHashSet<&str> = grid.rows.iter().map(|row| row.name).collect();
            grid.rows.iter().any(|row| row.marks.is_start)
                && !grid.symbols.iter().any(|symbol| names.contains(symbol))
        };
        !(grid.symbols.is_empty() || grid.rows.is_empty() || is_one_bar || starts_in_header)
            && (titles == 0 || is_whole())
    };
    (0..lines.len().min(MOST_TITLE_LINES + 1))
        .find_map(|titles| Some((*layouts.iter().find(|&&layout| fits(titles, layout))?, titles)))
}

/// The layout by which to say why no layout fits.
pub fn likeliest(lines: &[&str]) -> Layout {
    let is_cut =
        |&layout: &Layout| lines.iter().rev().take(2).all(|it| cells(it, layout, true).len() > 2);
    Layout::ALL.iter().copied().find(is_cut).unwrap_or(Layout::Gaps)
}

/// An automaton without symbols has no header, only a state on each line.
pub fn without_symbols<'a>(lines: &[&'a str]) -> Option<Grid<'a>> {
    let rows = lines.iter().map(|line| {
        let (marks, name) = marked(line);
        let is_one =
            between(name, &[',', ';'], true).len() + between_gaps(name, true, true).len() == 2;
        is_one.then_some(Row { marks, name, cells: Vec::new() })
    });
    Some(Grid { corner: None, symbols: Vec::new(), rows: rows.collect::<Option<_>>()? })
}

/// `lines` has at least the header.
pub fn cut<'a>(lines: &[&'a str], layout: Layout) -> Result<Grid<'a>, Misfit<'a>> {
    let mut header = cells(lines[0], layout, false);
    let mut body: Vec<Vec<&str>> = lines[1..].iter().map(|it| cells(it, layout, true)).collect();
    // A column without a heading may hold only marks, or nothing at all.
    let mut marks = vec![Marks::default(); body.len()];
    let has_gaps = matches!(layout, Layout::Gaps | Layout::WideGaps);
    let is_spare = |column: usize| {
        let is_marks = |row: &Vec<&str>| row.get(column).is_some_and(|it| marked(it).1.is_empty());
        header.get(column).is_some_and(|it| it.is_empty()) && body.iter().all(is_marks)
    };
    let spare = (0..).take_while(|&column| is_spare(column)).count();
    header.drain(..spare);
    for (row, marks) in body.iter_mut().zip(&mut marks) {
        let is_marks = |cell: &&&str| marked(cell).1.is_empty();
        let count = if has_gaps { row.iter().take_while(is_marks).count() } else { spare };
        row.drain(..count).for_each(|cell| *marks = marks.and(marked(cell).0));
    }
    let filled =
        |row: &[&str]| row.iter().rposition(|it| !it.is_empty()).map_or(0, |last| last + 1);
    header.truncate(filled(&header));
    let has_corner = header.first().is_some_and(|first| first.is_empty())
        || (has_gaps && body.first().is_some_and(|row| row.len() <= header.len()))
        || body.iter().all(|row| filled(row) <= header.len());
    let corner = (has_corner && !header.is_empty()).then(|| header.remove(0));
    let mut rows = Vec::with_capacity(body.len());
    for ((mut row, marks), &line) in body.into_iter().zip(marks).zip(&lines[1..]) {
        if row.len() <= header.len() || filled(&row) > header.len() + 1 {
            return Err(Misfit {
                line,
                found: filled(&row).saturating_sub(1),
                expected: header.len(),
            });
        }
        row.truncate(header.len() + 1);
        let (own, name) = marked(row.remove(0));
        rows.push(Row { marks: marks.and(own), name, cells: row });
    }
    Ok(Grid { corner, symbols: header, rows })
}

fn cells(line: &str, layout: Layout, has_brackets: bool) -> Vec<&str> {
    let cut_at = |separators: &[char]| between(line, separators, has_brackets).into_iter();
    match layout {
        Layout::Gaps => between_gaps(line, has_brackets, true),
        Layout::WideGaps => between_gaps(line, has_brackets, false),
        Layout::Tabs => cut_at(&['\t']).map(without_quotes).collect(),
        Layout::Commas => cut_at(&[',']).map(without_quotes).collect(),
        Layout::Semicolons => cut_at(&[';']).map(without_quotes).collect(),
        Layout::Bars => {
            // The outer border, and the inside of a double one, are no cells.
            let is_bar_at = |offset: usize| line[offset..].starts_with(BARS);
            let is_inside = |cell: &&str| {
                let offset = cell.as_ptr().addr() - line.as_ptr().addr();
                has_brackets
                    && cell.is_empty()
                    && is_bar_at(offset)
                    && line[..offset].ends_with(BARS)
            };
            let border = usize::from(line.trim_start().starts_with(BARS));
            cut_at(&BARS)
                .skip(border)
                .filter(|cell| !is_inside(cell))
                .map(without_emphasis)
                .collect()
        }
    }
}

/// The text within a spreadsheet's quotes, where a quote is still doubled.
fn without_quotes(cell: &str) -> &str {
    let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inside.map_or(cell, |inside| if inside.trim().is_empty() { inside } else { inside.trim() })
}

/// The text within Markdown's marks of bold type, code and formulas.
fn without_emphasis(cell: &str) -> &str {
    let within = |text: &'_ str, sign: char| {
        let inside = text.strip_prefix(sign).and_then(|rest| rest.strip_suffix(sign));
        usize::from(inside.is_some_and(|inside| !inside.is_empty() && !inside.contains(sign)))
    };
    let cell = bold(cell).unwrap_or(cell);
    let width = within(cell, '`').max(within(cell, '$'));
    &cell[width..cell.len() - width]
}
