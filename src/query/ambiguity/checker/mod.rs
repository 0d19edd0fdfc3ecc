//! Accepts or rejects a [`Certificate`]. It trusts nothing in it, and uses no code of the searches
//! or of the tables: a fault in those can lose a proof, but cannot make a false one.

mod parser;
mod rivalry;
mod rules;
#[cfg(test)]
mod tests;
mod walks;
mod weights;

use super::certificate::{Argument, Certificate};
use crate::base::context::Meter;
use crate::ir::Cfg;
use crate::{Error, Result};
use rules::Rules;

enum Stop {
    Rejected,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Failed(error)
    }
}

type Checked<T = ()> = std::result::Result<T, Stop>;

fn require(holds: bool) -> Checked {
    if holds { Ok(()) } else { Err(Stop::Rejected) }
}

/// Whether `certificate` proves that no word of `grammar` has two trees.
pub fn accepts(grammar: &Cfg, certificate: &Certificate, meter: &mut Meter) -> Result<bool> {
    let checked =
        Rules::new(grammar, certificate, meter).and_then(|rules| match &certificate.argument {
            Argument::Parser(states, rivalry) => {
                rivalry::check(&parser::check(states, &rules, meter)?, rivalry, &rules, meter)
            }
            Argument::NoOverlap(walks) => walks::check(walks, &rules, meter),
        });
    match checked {
        Ok(()) => Ok(true),
        Err(Stop::Rejected) => Ok(false),
        Err(Stop::Failed(error)) => Err(error),
    }
}
