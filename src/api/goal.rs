//! Reads a goal in the notation that suits the language.

use super::Language;
use crate::Result;
use crate::base::context::Context;
use crate::base::diagnostic::Diagnostic;
use crate::formats::decode::normalize;
use crate::formats::input::Input;
use crate::formats::{ReadOptions, efs, us};
use crate::ir::{self, Alphabet};
use crate::query::resolution::{Goal, Prover};

pub struct ReadGoal {
    pub goal: Goal,
    /// The language's alphabet, with the goal's other symbols after it.
    pub alphabet: Alphabet,
    pub warnings: Vec<Diagnostic>,
}

pub fn read_goal(
    text: &str,
    language: &Language,
    prover: &Prover<'_>,
    context: &Context,
) -> Result<ReadGoal> {
    prover.require_clauses("goals", context)?;
    let (text, options) = (normalize(text), ReadOptions::default());
    let input = &mut Input::new(&text, &options, context);
    let efs::Goal { atoms, variable_names, alphabet } = match prover.language() {
        ir::Language::Us(program) if us::has_term(&text) => us::read_goal(input, program)?,
        _ => efs::read_goal(input, prover.axioms(), &language.origin.variable_letters)?,
    };
    Ok(ReadGoal { goal: Goal { atoms, variable_names }, alphabet, warnings: input.take_remarks() })
}
