//! The bounds on everything that can blow up.

use std::fmt;

/// How far a computation may go before it stops with a [`LimitReached`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The states of any automaton that is built.
    pub max_states: usize,
    /// The clauses or rules of any program or grammar that is built.
    pub max_clauses: usize,
    /// The steps of a search that might never end.
    pub max_steps: u64,
    /// Bytes of memory. Passes hold their large tables to it; the total is held to it where an
    /// [`Observer`](crate::Observer) reports the memory in use.
    pub max_memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_states: 5_000_000,
            max_clauses: 5_000_000,
            max_steps: 5_000_000,
            max_memory: usize::try_from(4u64 << 30).unwrap_or(usize::MAX),
        }
    }
}

/// What a limit counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resource {
    /// See [`Limits::max_states`].
    States,
    /// See [`Limits::max_clauses`].
    Clauses,
    /// See [`Limits::max_steps`].
    Steps,
    /// See [`Limits::max_memory`].
    Memory,
}

impl Resource {
    pub(crate) fn flag(self) -> &'static str {
        match self {
            Resource::States => "--max-states",
            Resource::Clauses => "--max-clauses",
            Resource::Steps => "--max-steps",
            Resource::Memory => "--max-memory",
        }
    }

    /// An amount of this resource, for a sentence.
    pub(crate) fn amount(self, amount: u64) -> Amount {
        Amount(self, amount)
    }
}

/// Prints without allocating, so that it can report that memory has run out.
pub(crate) struct Amount(Resource, u64);

impl fmt::Display for Amount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Amount(resource, amount) = *self;
        let unit = match resource {
            Resource::States => "state",
            Resource::Clauses => "clause",
            Resource::Steps => "step",
            Resource::Memory if amount < 1 << 20 => "byte",
            Resource::Memory => return write!(out, "{} MiB", Grouped(amount >> 20)),
        };
        write!(out, "{} {unit}{}", Grouped(amount), if amount == 1 { "" } else { "s" })
    }
}

/// A number with commas between its thousands.
pub(crate) struct Grouped(pub u64);

impl fmt::Display for Grouped {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            small @ ..1000 => write!(out, "{small}"),
            large => write!(out, "{},{:03}", Grouped(large / 1000), large % 1000),
        }
    }
}

/// A computation stopped at one of its [`Limits`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct LimitReached {
    /// The pass that stopped, such as `subset construction`.
    pub pass: &'static str,
    /// The limit that it reached.
    pub resource: Resource,
    /// The value of that limit.
    pub limit: u64,
    /// How much the pass had built, or had worked out that it would need.
    pub needed: u64,
    /// Whether `needed` is the size of a plan, which the result could still have fallen short of.
    /// Otherwise the pass needs at least that much.
    pub is_estimate: bool,
    /// What else the user can do.
    other_ways: Option<&'static str>,
}

impl LimitReached {
    /// More clauses than this would fill any memory.
    const MOST_CLAUSES_WORTH_A_TRY: u64 = 100_000_000;

    pub(crate) fn new(pass: &'static str, resource: Resource, limit: u64, needed: u64) -> Self {
        Self { pass, resource, limit, needed, is_estimate: false, other_ways: None }
    }

    pub(crate) fn estimated(self) -> Self {
        Self { is_estimate: true, ..self }
    }

    pub(crate) fn offering(self, other_ways: &'static str) -> Self {
        Self { other_ways: Some(other_ways), ..self }
    }
}

impl fmt::Display for LimitReached {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pass, resource, limit, needed, is_estimate, other_ways } = *self;
        let (limit_text, need) = (resource.amount(limit), resource.amount(needed));
        if is_estimate && needed == u64::MAX {
            write!(out, "{pass} found no plan that comes near the limit of {limit_text}")?;
        } else if is_estimate {
            write!(
                out,
                "{pass} found no plan with fewer than {need}, and the limit is {limit_text}"
            )?;
        } else if needed <= limit.saturating_add(limit / 16).saturating_add(1) {
            write!(out, "{pass} stopped at {limit_text}")?;
        } else {
            write!(out, "{pass} needs {need} or more, and the limit is {limit_text}")?;
        }
        if resource != Resource::Clauses || needed <= Self::MOST_CLAUSES_WORTH_A_TRY {
            write!(out, "; raise {} to go on", resource.flag())?;
        }
        other_ways.map_or(Ok(()), |other_ways| write!(out, "\n{other_ways}"))
    }
}
