//! The exit status.

use efsc::Verdict;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Done, yes or equal.
    Yes = 0,
    /// No or different.
    No = 1,
    BadInput = 2,
    /// A limit was reached, or the question stays undecided.
    Undecided = 3,
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Yes => Status::Yes,
            Verdict::No => Status::No,
            Verdict::Unknown => Status::Undecided,
        }
    }
}
