//! `--to enfa` on the worst of thousands of random US programs of a dozen clauses.

use std::io;

use crate::compiler::{alone, state_count};
use crate::workload::{Contest, Site, Workload};

pub const WORKLOADS: &[Workload] = &[
    Workload::fixed("enfa: random program, nearly fits", |site, _| {
        enfa(site, NEARLY_FITS, "", "6")
    }),
    Workload::fixed("enfa: random program, just fits", |site, _| {
        enfa(site, JUST_FITS, "", "16026")
    }),
    Workload::fixed("enfa: random program, deep terms, compact", |site, _| {
        enfa(site, DEEP_TERMS, " --method compact", "11990")
    }),
];

/// The paper's automaton passes `--max-steps` narrowly, which is the hardest to foresee.
const NEARLY_FITS: &str = "
    p0(b(b(b(X)))) :- p0(X), p0(a(b(a(X)))), p0(b(X)). p0(a(X)) :- p0(X), p0(b(X)).
    p0(a(X)) :- p0(X). p0(a(a(b(X)))) :- p0(a(b(X))), p0(b(X)), p0(a(b(a(X)))).
    p0(b(b(X))) :- p0(a(a(X))), p0(b(X)). p0(a(X)) :- p0(b(X)), p0(b(a(X))).
    p0(a(a(X))) :- p0(b(X)). p0(0). p0(a(X)). p0(X) :- p0(X). p0(a(a(b(X)))).
    p0(a(X)) :- p0(b(b(X))), p0(a(X)), p0(X).";

/// The paper's automaton has a million moves, and is within the limits.
const JUST_FITS: &str = "
    p0(0). p1(b(X)) :- p1(b(b(X))), p0(X). p0(b(b(X))) :- p1(b(a(X))), p1(b(X)).
    p0(b(X)) :- p0(a(a(X))), p1(b(a(X))). p1(a(X)) :- p1(a(X)). p0(a(0)).
    p0(X) :- p1(b(X)), p0(b(X)). p0(a(a(X))) :- p0(a(a(X))).
    p1(b(b(X))) :- p0(b(X)), p1(b(a(X))). p0(X). p0(b(a(X))) :- p0(X). p1(b(b(X))) :- p0(X).";

/// Deep terms over one functor give the largest compact automata.
const DEEP_TERMS: &str = "
    p0(a(a(a(a(a(a(X))))))) :- p1(a(a(a(X)))), p0(X). p1(a(a(a(a(a(a(0))))))).
    p2(a(a(a(a(X))))) :- p1(a(a(a(a(X))))), p0(X), p3(a(X)).
    p3(a(a(a(X)))) :- p1(a(X)), p1(a(X)), p0(a(a(X))).
    p2(a(a(a(a(a(a(X))))))) :- p2(X), p1(a(X)), p0(a(X)). p2(a(a(a(a(a(0)))))).
    p0(a(a(a(a(a(a(X))))))) :- p3(a(a(a(X)))), p2(a(a(X))).
    p3(a(a(a(a(a(a(X))))))) :- p1(a(a(a(a(X))))), p0(X), p2(a(a(a(a(X))))).
    p0(a(a(a(a(a(a(X))))))) :- p0(a(a(a(a(X))))), p0(a(a(a(X)))).
    p3(a(a(a(X)))) :- p2(a(a(X))), p1(a(a(X))), p2(a(X)). p2(a(a(a(X)))).
    p1(a(a(a(a(a(a(X))))))) :- p3(X).";

fn enfa(site: &Site, program: &str, flags: &str, states: &str) -> io::Result<Contest> {
    site.write("random.us", program)?;
    alone(&format!("transform --to enfa --format att random.us{flags}"), state_count, states)
}
