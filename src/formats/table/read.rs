//! From the cells of a table to an automaton.

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::cell::{Name, is_nothing, marked, set_key, symbols_of_heading, targets};
use super::grid::{self, Grid, Layout, Misfit, Row};
use crate::Result;
use crate::base::diagnostic::Severity;
use crate::base::setting::Setting;
use crate::base::text::{only_char, shortened, suggestion};
use crate::formats::dialect::Dialect;
use crate::formats::dot;
use crate::formats::input::{Input, Read};
use crate::formats::states::NamedStates;
use crate::ir::{Language, StateId, Terminal};

/// Whether `text`, which may be the start of a file, is a table with a start whose first cell makes sense.
pub fn is_table(text: &str) -> bool {
    let is_start = |line: &str| marked(line.trim_start_matches(['|', '│', '"', '`'])).0.is_start;
    if !text.lines().any(|line| is_start(line) || line.split(['|', ',']).take(2).any(is_start)) {
        return false;
    }
    let lines = grid::lines(text);
    let Some((layout, titles)) = grid::find(&lines, Layout::ALL) else {
        return text.starts_with('\n')
            && text.contains('→')
            && grid::without_symbols(&lines).is_some();
    };
    let Ok(grid) = grid::cut(&lines[titles..], layout) else { return false };
    // The first rule of a grammar, before a line that goes on with an arrow, is no header.
    let is_arrow = |cell: &&str| ["->", "→", "::=", "=", ":"].contains(cell);
    let is_rule = |line: &&str| {
        !line.starts_with("  ") && line.split_whitespace().nth(1).iter().any(is_arrow)
    };
    let Some(start) = grid.rows.iter().find(|row| row.marks.is_start) else { return false };
    let is_known = |cell: &&str| {
        is_nothing(cell)
            || cell.contains(['{', ','])
            || grid.rows.iter().any(|row| row.name == *cell)
    };
    !lines[..=titles].iter().any(is_rule) && start.cells.first().is_some_and(is_known)
}

pub fn read(input: &mut Input) -> Result<Read> {
    let (grid, layout) = settle_grid(input)?;
    let mut reader = Reader { layout, states: NamedStates::default(), sets: FxHashMap::default() };
    let mut meter = input.context.pass("reading");
    meter.states(grid.rows.len())?;
    grid.rows.iter().for_each(|row| reader.add_state(row, input));
    let columns: Vec<_> = grid.symbols.iter().map(|cell| reader.paths(cell, input)).collect();
    input.check()?;
    let mut moves = 0usize;
    for (source, row) in grid.rows.iter().enumerate() {
        for (cell, paths) in row.cells.iter().zip(&columns) {
            for target in reader.targets(cell, &grid.rows, input) {
                paths
                    .iter()
                    .for_each(|it| reader.states.add_path(StateId::new(source), it, target));
                moves += paths.iter().map(|path| path.len().max(1)).sum::<usize>();
                meter.memory(moves.saturating_mul(size_of::<(StateId, Terminal, StateId)>()))?;
            }
        }
    }
    input.check()?;
    warn_of_slips(&grid, input);
    let rows = grid.rows.iter().enumerate();
    let mut starts: Vec<_> =
        rows.filter(|it| it.1.marks.is_start).map(|it| StateId::new(it.0)).collect();
    starts.extend(starts.is_empty().then_some(StateId(0)));
    Ok(Language::Automaton(reader.states.finish(&starts, input.context)?).into())
}

fn settle_grid<'a>(input: &mut Input<'a>) -> Result<(Grid<'a>, Layout)> {
    let lines = grid::lines(input.text);
    if lines.is_empty() {
        return Err(input.fail(None, "the file has no table"));
    }
    let chosen = input.options.chosen().map(|layout| [layout]);
    let found = grid::find(&lines, chosen.as_ref().map_or(Layout::ALL, |only| only));
    if let Some(grid) = found.is_none().then(|| grid::without_symbols(&lines)).flatten() {
        return Ok((grid, Layout::Gaps));
    }
    let (guess, titles) = found.unwrap_or_else(|| (grid::likeliest(&lines), 0));
    let layout = input.dialect(|_| guess);
    if titles > 0 {
        input.note(input.span_of(lines[titles - 1]), "the table is taken to start below this line");
    }
    match grid::cut(&lines[titles..], layout) {
        Ok(grid) if found.is_some() => Ok((grid, layout)),
        Ok(_) => {
            let message = "expected a line of symbols, and below it a row for each state";
            Err(input.fail(Some(input.span_of(lines[0])), message))
        }
        Err(Misfit { line, found, expected }) => {
            let message =
                format!("expected a cell for each symbol, {expected} in all, found {found}");
            let error = input.error(input.span_of(line.trim()), message);
            error.help("`-` is no move, and `{p, q}` are several");
            Err(input.check().expect_err("an error is recorded"))
        }
    }
}

fn warn_of_slips(grid: &Grid, input: &mut Input) {
    // Where every row lacks a cell, the first symbol passes for the heading of the states.
    let is_symbol = |it: char| it.is_ascii_digit() || "abcx".contains(it);
    if let Some(corner) = grid.corner.filter(|&it| only_char(it).is_some_and(is_symbol)) {
        let message = format!("`{corner}` stands above the states, so it is not read as a symbol");
        input.warning(input.span_of(corner), message).help("a row is a state and then its cells");
    }
    if let Some(symbol) = grid.symbols.iter().duplicates().next() {
        let message = format!("`{}` has a column already, and both are read", shortened(symbol));
        input.warning(input.span_of(symbol), message);
    }
    if !grid.rows.iter().any(|row| row.marks.is_start) && input.options.start.is_none() {
        let (name, option) = (grid.rows[0].name, input.context.name_of(Setting::Start));
        let message = format!("no start is marked, so `{}` is taken", shortened(name));
        let help = format!("mark one with `->`, or name it with {option}");
        input.warning(input.span_of(name), message).help(help);
    }
    if !grid.rows.iter().any(|row| row.marks.is_final) {
        let message = "no state is final, so no word is accepted";
        input.report(Severity::Warning, None, message).help("mark the final states with `*`");
    }
}

/// A row's position is its state.
struct Reader {
    layout: Layout,
    states: NamedStates,
    /// The states whose names are sets, by their [`set_key`].
    sets: FxHashMap<String, StateId>,
}

impl Reader {
    /// A cell's text without the escapes of its layout.
    fn unescaped<'a>(&self, cell: &'a str) -> Cow<'a, str> {
        match self.layout {
            Layout::Bars if cell.contains('\\') && !cell.contains('\'') => {
                let signs = ["|", "*", "{", "}", "_"].iter();
                signs
                    .fold(cell.into(), |text, sign| text.replace(&format!("\\{sign}"), sign).into())
            }
            Layout::Tabs | Layout::Commas | Layout::Semicolons if cell.contains("\"\"") => {
                cell.replace("\"\"", "\"").into()
            }
            _ => cell.into(),
        }
    }

    fn add_state(&mut self, row: &Row, input: &mut Input) {
        let text = self.unescaped(row.name);
        let name = Name::new(&text);
        if text.is_empty() {
            input.error(input.span_of(row.name), "expected the name of a state");
        } else if self.states.find(&name.text).is_some() {
            let message = format!("the state `{}` has a row already", shortened(&name.text));
            input
                .error(input.span_of(row.name), message)
                .help("`{p, q}` in a cell are several moves");
        }
        let state = self.states.state(&name.text);
        if row.marks.is_final {
            self.states.builder.set_final(state);
        }
        self.sets.extend(set_key(&text).map(|key| (key, state)));
    }

    /// For each entry of a column's heading, the terminals that it reads in turn.
    fn paths(&mut self, heading: &str, input: &mut Input) -> Vec<Vec<Terminal>> {
        let (text, span) = (self.unescaped(heading), input.span_of(heading));
        let entries = match &*text {
            " " => vec![dot::Entry::Quoted(" ".into())],
            _ => dot::entries(symbols_of_heading(&text), &span, input),
        };
        if entries.is_empty() {
            input.error(span, "this column has no symbol").help("that of the empty moves has `ε`");
        }
        entries.iter().map(|it| it.path(&mut self.states.alphabet, input.options.split)).collect()
    }

    fn targets(&self, cell: &str, rows: &[Row], input: &mut Input) -> Vec<StateId> {
        let text = self.unescaped(cell);
        if matches!(&*text, "" | "-") {
            return Vec::new();
        }
        // A state may be called `∅` or `{p, q}`, and then the cell means that state.
        let whole = self.state(&Name::new(&text), rows);
        if let Some(state) = whole.or_else(|| self.sets.get(&set_key(&text)?).copied()) {
            return vec![state];
        } else if is_nothing(&text) {
            return Vec::new();
        }
        let Ok(names) = targets(&text) else {
            input.unexpected(input.span_of(cell), "a state, a set such as `{p, q}`, or `-`");
            return Vec::new();
        };
        let find = |name: &Name| {
            let state = self.state(name, rows);
            if state.is_none() {
                // Looking for a slip takes a pass over the rows, so only the first error gets that.
                let known = rows.iter().map(|row| row.name);
                let meant = (!input.has_errors()).then(|| suggestion(&name.text, known)).flatten();
                let message = format!("the state `{}` has no row", shortened(&name.text));
                input.error(input.span_of(cell), message).help = match meant {
                    _ if name.text.contains('/') => {
                        Some("efsc reads no outputs of transducers".into())
                    }
                    meant => meant.map(|meant| format!("did you mean `{meant}`?")),
                };
            }
            state
        };
        names.iter().filter_map(find).collect()
    }

    /// People repeat the star of a final state wherever they name it.
    fn state(&self, name: &Name, rows: &[Row]) -> Option<StateId> {
        self.states.find(&name.text).or_else(|| {
            let (marks, bare) = marked(&name.text);
            let state = self.states.find(bare).filter(|_| !name.is_quoted)?;
            let own = rows.get(state.index())?.marks;
            (own.and(marks) == own).then_some(state)
        })
    }
}
