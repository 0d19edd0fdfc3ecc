//! Saying why a language cannot be rewritten to a form, and to which it can.

use itertools::Itertools;

use super::Language;
use crate::base::text::either;
use crate::passes::form::Form;
use crate::passes::route::{Obstacle, obstacle};
use crate::{Error, Result};

/// A longer cycle of names would not fit on a line, so its middle is left out.
const LONGEST_CYCLE: usize = 12;

pub fn check_route(language: &Language, form: Form) -> Result<()> {
    let Some(found) = obstacle(language.ir(), form) else { return Ok(()) };
    let (reason, possible): (String, fn(&Form) -> bool) = match found {
        Obstacle::NotRegular(violation) => {
            let clause = language.clause_text(violation.clause);
            let place = match language.clause_line(violation.clause) {
                Some(line) => format!("line {line}"),
                None => format!("clause {}", violation.clause + 1),
            };
            let reason = format!("the EFS is not regular: {}\n{place}: {clause}", violation.reason);
            (reason, |form| *form == Form::Efs)
        }
        Obstacle::SelfEmbedding(grammar, embedding) => {
            let written = embedding.cycle.iter().filter(|&&name| !grammar.is_helper(name));
            let mut cycle = written.map(|&name| &grammar.names[name]).dedup().collect_vec();
            if cycle.len() > 1 && cycle.first() == cycle.last() {
                cycle.pop();
            }
            let first = cycle
                .first()
                .copied()
                .unwrap_or(&grammar.names[grammar.rules[embedding.rule].left]);
            if cycle.len() > LONGEST_CYCLE {
                cycle.splice(LONGEST_CYCLE / 2..cycle.len() - LONGEST_CYCLE / 2, ["…"]);
            }
            let reason = format!(
                "`{first}` embeds itself, through {}\n\
                 the language may or may not be regular: that cannot be decided",
                cycle.iter().chain([&first]).join(" -> ")
            );
            (reason, |form| !form.is_regular())
        }
    };
    let possible = either(Form::all().filter(possible));
    Err(Error::refused(format!(
        "cannot make {form}, since {reason}\nit can be rewritten to {possible}"
    )))
}
