//! Regular US programs.

use super::{ClassViolation, UsProgram};

impl UsProgram {
    /// The first clause that is not `p(0).`, `p(X).` or `p(f(X)) :- q(X).` (section 2.2).
    pub fn rus_violation(&self) -> Option<ClassViolation> {
        ClassViolation::first(&self.clauses, |clause| {
            let reason = match (clause.head.functors.len(), clause.body.as_slice()) {
                (0, []) => return None,
                (_, []) => "the fact has a functor",
                (_, [_, _, ..]) => "the body has more than one atom",
                (_, [atom]) if !atom.functors.is_empty() => "the body has a functor",
                (1, [_]) => return None,
                (_, [_]) => "the head does not have exactly one functor",
            };
            Some(reason.to_owned())
        })
    }
}
