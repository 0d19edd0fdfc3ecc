//! The predicates of an EFS that depend on regular clauses alone, such as most types. The chart
//! parser decides one long word of theirs far sooner than tabling, which is better at many.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use crate::Result;
use crate::base::context::Context;
use crate::ir::{Clause, Dependencies, Efs, NameId};
use crate::query::resolution::parsing::Parsing;
use crate::query::resolution::store::Word;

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
        let breaches = efs.clauses.iter().filter(|clause| !is_regular(clause));
        let others = Dependencies::new(efs.names.len(), uses)
            .reachable(breaches.map(|clause| clause.head.predicate));
        let parsers = efs.names.ids().map(|name| (!others[name.index()]).then(OnceLock::new));
        Self { efs: efs.clone(), parsers: parsers.collect() }
    }

    /// The parser for a call that is worth handing to it.
    pub fn parser(
        &self,
        predicate: NameId,
        words: &[Word],
        allowance: &mut Allowance,
        context: &Context,
    ) -> Result<Option<&Parsing>> {
        let (&[word], Some(Some(kept))) = (words, self.parsers.get(predicate.index())) else {
            return Ok(None);
        };
        if word.is_open() || !allowance.take(word.len()) {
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

fn is_regular(clause: &Clause) -> bool {
    let mut unused: FxHashSet<_> = clause.head.variables().collect();
    clause.head.arguments.len() == 1
        && unused.len() == clause.head.variables().count()
        && clause.conditions().all(|atom| atom.lone_variable().is_some_and(|it| unused.remove(&it)))
}

/// Keeps the parsing in one search to a few passes over its longest word.
#[derive(Default)]
pub struct Allowance {
    longest: usize,
    parsed: usize,
}

impl Allowance {
    const SHORTEST_WORD: usize = 100;
    const PASSES: usize = 16;

    fn take(&mut self, len: usize) -> bool {
        self.longest = self.longest.max(len);
        let is_left =
            len >= Self::SHORTEST_WORD && self.parsed + len <= Self::PASSES * self.longest;
        self.parsed += if is_left { len } else { 0 };
        is_left
    }
}
