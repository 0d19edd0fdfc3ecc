//! Why a program or a grammar is not in a class.

/// The clause or rule that keeps a program out of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassViolation {
    /// Its position among the clauses or rules.
    pub clause: usize,
    pub reason: String,
}

impl ClassViolation {
    pub(super) fn first<T>(
        clauses: &[T],
        test: impl Fn(&T) -> Option<String>,
    ) -> Option<ClassViolation> {
        let mut numbered = clauses.iter().enumerate();
        numbered.find_map(|(index, clause)| {
            Some(ClassViolation { clause: index, reason: test(clause)? })
        })
    }
}
