//! Reads a goal in the notation that suits the language.

use crate::Result;
use crate::base::context::Context;
use crate::formats::decode::normalize;
use crate::formats::input::Input;
use crate::formats::{ReadOptions, efs, us};
use crate::ir::{Alphabet, Language};
use crate::query::resolution::{Goal, Prover};

/// The goal, and the language's alphabet with the goal's other symbols after it.
pub fn read_goal(text: &str, prover: &Prover<'_>, context: &Context) -> Result<(Goal, Alphabet)> {
    let (text, options) = (normalize(text), ReadOptions::default());
    let input = &mut Input::new(&text, &options, context);
    let efs::Goal { atoms, variable_names, alphabet } = match prover.language() {
        Language::Us(program) if us::has_term(&text) => us::read_goal(input, program)?,
        _ => efs::read_goal(input, prover.axioms())?,
    };
    Ok((Goal { atoms, variable_names }, alphabet))
}
