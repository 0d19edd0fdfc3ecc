//! The predicates of an EFS that depend on regular clauses alone, such as most types. The chart
//! parser decides one long word of theirs far sooner than tabling, which is better at many.

use std::sync::OnceLock;

use crate::Result;
use crate::base::budget::Budget;
use crate::base::context::Context;
use crate::ir::{Dependencies, Efs, NameId};
use crate::query::resolution::parsing::Parsing;
use crate::query::resolution::store::Word;

/// Tabling decides a shorter word before a parser could be set up.
const SHORTEST_WORD: usize = 100;
/// Parsing shares nothing between words, so one search gets only so many passes over its longest.
const PASSES: u64 = 16;

pub struct RegularParts {
    pub efs: Efs,
    /// For each such predicate, its parser once that has been needed.
    parsers: Vec<Option<OnceLock<Box<Parsing>>>>,
}

impl RegularParts {
    pub fn new(efs: &Efs) -> Self {
        let uses = efs.clauses.iter().flat_map(|clause| {
            clause.conditions().map(|atom| (atom.predicate, clause.head.predicate))
        });
        let violations = efs.clauses.iter().filter(|clause| !efs.is_regular_clause(clause));
        let others = Dependencies::new(efs.names.len(), uses)
            .reachable(violations.map(|clause| clause.head.predicate));
        let parsers = efs.names.ids().map(|name| (!others[name.index()]).then(OnceLock::new));
        Self { efs: efs.clone(), parsers: parsers.collect() }
    }

    /// The parser for a call that is worth handing to it.
    pub fn parser(
        &self,
        predicate: NameId,
        words: &[Word],
        budget: &mut Budget,
        context: &Context,
    ) -> Result<Option<&Parsing>> {
        let (&[word], Some(Some(kept))) = (words, self.parsers.get(predicate.index())) else {
            return Ok(None);
        };
        if word.is_open() {
            return Ok(None);
        }
        budget.allow_in_all(budget.allowed().max(PASSES * word.len() as u64));
        if word.len() < SHORTEST_WORD || budget.reserve(word.len()).is_err() {
            return Ok(None);
        }
        if kept.get().is_none()
            && let Some(parsing) =
                Parsing::of_regular(&Efs { start: predicate, ..self.efs.clone() }, context)?
        {
            _ = kept.set(Box::new(parsing));
        }
        Ok(kept.get().map(Box::as_ref))
    }
}
