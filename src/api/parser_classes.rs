//! The classes `ll1`, `lalr1` and `lr1` of a grammar, each with a conflict where it fails.

use super::{Class, Language, Witness};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::formats::cfg::terminal_text;
use crate::ir::{Cfg, Terminal};
use crate::query::tables::{Conflict, Firsts, Grammar, Rivals, Sign, Table, ll1_conflict};

/// The budget of each class, which is about a tenth of a second. The LALR(1) tables of PostgreSQL's
/// grammar take half of it.
const MOST_STEPS: u64 = 8_000_000;
/// A message gives only so many symbols of what leads to a conflict.
const LONGEST_PREFIX: usize = 12;
const PASS: &str = "building the parsing tables";

/// A class's conflict if it fails, or `None` past the budget.
type Decision = Option<Option<Witness>>;

impl Language {
    /// The classes that are decided, and the names of the others.
    pub(super) fn parser_classes(&self, source: &Cfg) -> (Vec<Class>, Vec<&'static str>) {
        let rivals = within_budget(|meter| ll1_conflict(source, meter));
        let ll1 = rivals.map(|rivals| rivals.map(|it| self.ll_witness(it, source)));
        let [lalr1, lr1] = self.lr_decisions(source).unwrap_or_default();
        let (mut classes, mut undecided) = (Vec::new(), Vec::new());
        for (name, decision) in [("ll1", ll1), ("lalr1", lalr1), ("lr1", lr1)] {
            match decision {
                Some(witness) => classes.push(Class { name, holds: witness.is_none(), witness }),
                None => undecided.push(name),
            }
        }
        (classes, undecided)
    }

    fn lr_decisions(&self, source: &Cfg) -> Option<[Decision; 2]> {
        let grammar = Grammar::useful(source);
        let (firsts, lalr1) = within_budget(|meter| {
            let firsts = Firsts::new(&grammar, meter)?;
            Table::lalr1(&grammar, &firsts, meter).map(|table| (firsts, table))
        })?;
        let witness = |table: &Table| {
            let conflict = table.shift_conflict().or(table.conflicts.first())?;
            Some(self.lr_witness(conflict, table, &grammar, source))
        };
        let lr1 = if lalr1.conflicts.is_empty() || lalr1.shift_conflict().is_some() {
            Some(witness(&lalr1))
        } else {
            within_budget(|meter| lalr1.split(&grammar, &firsts, meter)).as_ref().map(witness)
        };
        Some([Some(witness(&lalr1)), lr1])
    }

    fn ll_witness(&self, Rivals { rules, next }: Rivals, source: &Cfg) -> Witness {
        let (before, other) = (before(next, source), self.clause_text(rules[1]));
        self.witness(rules[0], format!("{before}, this rule and `{other}` can both apply"))
    }

    fn lr_witness(&self, it: &Conflict, table: &Table, grammar: &Grammar, source: &Cfg) -> Witness {
        let text = |&sign: &Sign| match grammar.name_of(sign) {
            Some(name) => source.names[name].to_owned(),
            None => terminal_text(grammar.letters[sign], &source.alphabet),
        };
        let path = table.automaton.path_to(it.state);
        let (cut, shown) = path.split_at(path.len().saturating_sub(LONGEST_PREFIX));
        let shown = shown.iter().map(text).collect::<Vec<_>>().join(" ");
        let after = match (cut, &*shown) {
            (_, "") => "at the start".to_owned(),
            ([], _) => format!("after `{shown}`"),
            _ => format!("after `… {shown}`"),
        };
        let next = it.letters.minimum().and_then(|letter| grammar.letters.get(letter)).copied();
        let rival = match it.rival {
            Some(rival) => format!("by `{}`", self.clause_text(grammar.rule(rival).position)),
            None if next.is_some() => "shift".to_owned(),
            None => "accept".to_owned(),
        };
        let reason =
            format!("{after} and {}, reduce by this rule or {rival}", before(next, source));
        self.witness(grammar.rule(it.rule).position, reason)
    }
}

fn within_budget<T>(attempt: impl FnOnce(&mut Meter) -> Result<T>) -> Option<T> {
    Context::default().within_steps(PASS, MOST_STEPS, attempt).ok().flatten()
}

fn before(next: Option<Terminal>, source: &Cfg) -> String {
    next.map_or("at the end".to_owned(), |next| {
        format!("before {}", terminal_text(next, &source.alphabet))
    })
}
