//! The transition tables of finite and pushdown automata.

use itertools::Itertools;

use super::text::{plain, portable, typewriter};
use crate::Result;
use crate::base::context::Context;
use crate::formats::pushdown::StackNotation;
use crate::formats::table;
use crate::ir::parts::Acceptance;
use crate::ir::{Nfa, Pda, StateId};

/// A longer table has to be one that can break, or its end would fall off the page.
const ROWS_ON_A_PAGE: usize = 40;

pub fn write_table(nfa: &Nfa, context: &Context) -> Result<String> {
    let mut rows = table::cells(nfa, context)?.into_iter();
    let header = rows.next().unwrap_or_default();
    let columns = format!("r|{}", "c".repeat(header.len() - 1));
    let rows = rows.zip(nfa.states()).map(|(cells, state)| {
        let start = if state == nfa.start { "$\\to$" } else { "" };
        let accepts = if nfa.is_final(state) { "$\\ast$" } else { "" };
        let head = format!("{start}{accepts} {}", name(nfa.state_name(state).as_ref()));
        let target = |cell: &String| if cell == "-" { "--".into() } else { plain(cell) };
        std::iter::once(head).chain(cells[1..].iter().map(target)).join(" & ")
    });
    let header = header.iter().map(|it| if it.is_empty() { String::new() } else { typewriter(it) });
    Ok(portable(tabular(&columns, &header.format(" & ").to_string(), rows.collect())))
}

/// A row for each move, and a sentence for the rest.
pub fn write_pushdown(pda: &Pda) -> String {
    let (machine, notation) = (pda.machine(), StackNotation::new(pda));
    let state = |state: StateId| name(machine.state_name(state));
    let rows = machine.moves.iter().map(|step| {
        let read = notation.input(step.read.iter().copied());
        let [read, pop, push] =
            [read, notation.stack(&step.pop), notation.stack(&step.push)].map(|it| typewriter(&it));
        [state(step.source), read, pop, state(step.target), push].join(" & ")
    });
    let table = tabular("lll|ll", "from & read & pop & to & push", rows.collect());
    let mut finals = machine.finals.ones().map(StateId::new).map(state);
    let ending = match machine.acceptance {
        Acceptance::FinalState => format!("in a state of \\{{{}\\}}", finals.join(", ")),
        Acceptance::EmptyStack => "by empty stack".to_owned(),
    };
    let (start, bottom) = (state(machine.start), typewriter(&notation.stack([&machine.bottom])));
    portable(format!(
        "{table}\nIt starts in {start} with {bottom} on the stack, and accepts {ending}.\n"
    ))
}

/// In braces, since the `\\` before it would take a `*` or a `[` for its own.
fn name(state: &str) -> String {
    format!("{{{}}}", plain(state))
}

fn tabular(columns: &str, header: &str, rows: Vec<String>) -> String {
    let (needs, environment, rule) = match rows.len() > ROWS_ON_A_PAGE {
        true => ("% Needs \\usepackage{longtable}.\n", "longtable", "\\hline \\endhead"),
        false => ("", "tabular", "\\hline"),
    };
    let rows = rows.iter().map(|row| format!("  {} \\\\\n", row.trim_start())).format("");
    format!(
        "{needs}\\begin{{{environment}}}{{{columns}}}\n  {header} \\\\ {rule}\n\
         {rows}\\end{{{environment}}}\n"
    )
}
