//! Saying why a language cannot be rewritten to a form, and to which it can.

use itertools::Itertools;

use super::Language;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::either;
use crate::passes::form::Form;
use crate::passes::route::{Obstacle, obstacle};
use crate::{Error, Result};

/// A longer cycle of names would not fit on a line, so its middle is left out.
const LONGEST_CYCLE: usize = 12;

pub fn check_route(language: &Language, form: Form, context: &Context) -> Result<()> {
    check_route_for(&format!("make {form}"), language, form, context)
}

/// [`check_route`] where the form is only a means to `aim`, which follows "cannot".
pub fn check_route_for(
    aim: &str,
    language: &Language,
    form: Form,
    context: &Context,
) -> Result<()> {
    let Some(found) = obstacle(language.ir(), form) else { return Ok(()) };
    let (reason, possible): (String, fn(&Form) -> bool) = match found {
        Obstacle::NotRegular(violation) => {
            let place = place(language, "clause", violation.clause);
            let reason = format!("the EFS is not regular: {}\n{place}", violation.reason);
            if language.is_erasing() {
                return Err(refusal(aim, &reason, |form| {
                    matches!(form, Form::Efs | Form::NonErasing)
                }));
            }
            (reason, |form| *form == Form::Efs)
        }
        Obstacle::NotContextFree(violation) => {
            let place = place(language, "rule", violation.clause);
            let reason = format!("the grammar is not context-free: {}\n{place}", violation.reason);
            (reason, |form| matches!(form, Form::Efs | Form::Csg))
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
                 the language may or may not be regular: that cannot be decided\n\
                 {} gives a regular subset or superset, which is exact to a depth of nesting",
                cycle.iter().chain([&first]).join(" -> "),
                context.name_of(Setting::Approximation)
            );
            // A single step is no goal, and the last two would give what `efs` and `cfg` give.
            (reason, |form| {
                !form.is_regular()
                    && !form.is_single_step()
                    && !matches!(form, Form::NonErasing | Form::Csg)
            })
        }
    };
    Err(refusal(aim, &reason, possible))
}

fn refusal(aim: &str, reason: &str, possible: fn(&Form) -> bool) -> Error {
    let possible = either(Form::all().filter(possible));
    Error::refused(format!("cannot {aim}, since {reason}\nit can be rewritten to {possible}"))
}

/// A clause or rule, after its line or else its number.
fn place(language: &Language, noun: &str, position: usize) -> String {
    let text = language.clause_text(position);
    match language.clause_line(position) {
        Some(line) => format!("line {line}: {text}"),
        None => format!("{noun} {}: {text}", position + 1),
    }
}
