//! The bounds on everything that can blow up.

use std::fmt;

use super::text::Grouped;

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
    /// Each takes a laptop some seconds, and a few gigabytes at most, to reach.
    fn default() -> Self {
        Self {
            max_states: 5_000_000,
            max_clauses: 5_000_000,
            max_steps: 5_000_000,
            // With 32-bit addresses, a table needs room to double within 4 GiB.
            max_memory: (if usize::BITS > 32 { 4 } else { 1 }) << 30,
        }
    }
}

impl Limits {
    #[inline]
    pub(crate) fn of(&self, resource: Resource) -> u64 {
        match resource {
            Resource::States => self.max_states as u64,
            Resource::Clauses => self.max_clauses as u64,
            Resource::Steps => self.max_steps,
            Resource::Memory => self.max_memory as u64,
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
    /// An amount of it for a sentence, such as `1,024 states` or `512 MiB`. Printing it allocates
    /// nothing, so it can report that memory has run out.
    pub fn amount(self, amount: u64) -> impl fmt::Display {
        Amount(self, amount)
    }
}

struct Amount(Resource, u64);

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
    /// What the user calls the limit.
    limit_name: Box<str>,
    /// What else the user can do.
    other_ways: Option<Box<str>>,
}

impl LimitReached {
    /// More clauses than this would fill any memory.
    const MOST_CLAUSES_WORTH_A_TRY: u64 = 100_000_000;

    pub(super) fn new(
        pass: &'static str,
        resource: Resource,
        limit: u64,
        needed: u64,
        limit_name: String,
    ) -> Self {
        let limit_name = limit_name.into();
        Self { pass, resource, limit, needed, is_estimate: false, limit_name, other_ways: None }
    }

    pub(crate) fn estimated(self) -> Self {
        Self { is_estimate: true, ..self }
    }

    pub(crate) fn offering(self, other_ways: String) -> Self {
        Self { other_ways: Some(other_ways.into()), ..self }
    }
}

impl serde::Serialize for LimitReached {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl fmt::Display for LimitReached {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pass, resource, limit, needed, is_estimate, ref limit_name, ref other_ways } =
            *self;
        let (limit_text, need) = (resource.amount(limit), resource.amount(needed));
        if is_estimate && needed == u64::MAX {
            write!(out, "{pass} found no plan that comes near the limit of {limit_text}")?;
        } else if is_estimate {
            write!(
                out,
                "{pass} found no plan with fewer than {need}, and the limit is {limit_text}"
            )?;
        } else if needed <= limit.saturating_add(limit / 16).saturating_add(1) {
            // A need this close to the limit is just where the pass was when it looked.
            write!(out, "{pass} stopped at {limit_text}")?;
        } else {
            write!(out, "{pass} needs {need} or more, and the limit is {limit_text}")?;
        }
        if resource != Resource::Clauses || needed <= Self::MOST_CLAUSES_WORTH_A_TRY {
            write!(out, "; raise {limit_name} to go on")?;
        }
        other_ways.as_ref().map_or(Ok(()), |other_ways| write!(out, "\n{other_ways}"))
    }
}
