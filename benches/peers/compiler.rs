//! Work that no peer does: US programs, normal forms, and the time that a small input takes.

use std::fmt::Write;
use std::io;

use itertools::Itertools;

use crate::workload::{Contest, Contestant, Site, Workload};

pub const WORKLOADS: &[Workload] = &[
    Workload::fixed("min-dfa: seen-before-4.us", |site, _| {
        site.copy_fixture("seen-before-4.us")?;
        alone("transform --to min-dfa --format att seen-before-4.us", state_count, "1040813")
    }),
    Workload { name: "rus: primes up to {}", size: 17, growth: Some([13, 17]), build: primes },
    Workload::fixed("min-dfa: URI of RFC 3986", |site, _| {
        site.copy_from_corpus("grammars/rfc3986-uri.abnf")?;
        alone("transform --to min-dfa --format att rfc3986-uri.abnf", state_count, "179")
    }),
    Workload::fixed("cnf: pascal.y", |site, _| rewrite::<1_002>(site, "cnf", "pascal.y")),
    Workload::fixed("cnf: postgres16.y", |site, _| rewrite::<92_455>(site, "cnf", "postgres16.y")),
    Workload::fixed("reducing: pascal.y", |site, _| rewrite::<1_002>(site, "reducing", "pascal.y")),
    Workload::fixed("reducing: postgres16.y", |site, _| {
        rewrite::<92_455>(site, "reducing", "postgres16.y")
    }),
    Workload::fixed("gnf: pascal.y", |site, _| rewrite::<5_000>(site, "gnf", "pascal.y")),
    Workload::fixed("gnf: c11.y", |site, _| rewrite::<20_000>(site, "gnf", "c11.y")),
    Workload {
        name: "gnf: {} levels of precedence",
        size: 1_000,
        growth: Some([100, 1_000]),
        build: gnf_of_levels,
    },
    Workload::fixed("operator: ruby.y", |site, _| {
        site.copy_from_corpus("languages/ruby.y")?;
        alone("transform --to operator ruby.y", has_under::<1_300>, "true")
    }),
    Workload::fixed("operator: postgres16.y", |site, _| {
        rewrite::<17_000>(site, "operator", "postgres16.y")
    }),
    Workload::fixed("operator: commandtalk.cfg", |site, _| {
        rewrite::<250_000>(site, "operator", "commandtalk.cfg")
    }),
    Workload::fixed("words: 10,000 random ones of postgres16.y", |site, _| {
        site.copy_from_corpus("grammars/postgres16.y")?;
        alone("words --random 10000 postgres16.y", |it| it.lines().count().to_string(), "10000")
    }),
    Workload::fixed("small: check anbncn.efs", |site, _| {
        site.copy_fixture("anbncn.efs")?;
        alone("check anbncn.efs", |report| report.contains("length-bounded").to_string(), "true")
    }),
    Workload::fixed("small: var-separated ambn.efs", |site, _| {
        site.copy_fixture("ambn.efs")?;
        alone("transform --to var-separated ambn.efs", has_under::<17>, "true")
    }),
    Workload::fixed("small: min-dfa intersection.us", |site, _| {
        site.copy_fixture("intersection.us")?;
        alone("transform --to min-dfa --format att intersection.us", state_count, "4")
    }),
    Workload::fixed("small: prove anbncn.efs", |site, _| {
        site.copy_fixture("anbncn.efs")?;
        alone("prove anbncn.efs aabbcc", str::to_owned, "yes\taabbcc\n")
    }),
    Workload::fixed("small: words dyck.cfg", |site, _| {
        site.copy_fixture("dyck.cfg")?;
        alone("words --max-len 8 dyck.cfg", |words| words.lines().count().to_string(), "23")
    }),
];

pub fn alone(arguments: &str, answer: fn(&str) -> String, expected: &str) -> io::Result<Contest> {
    let efsc = Contestant::efsc(arguments, answer);
    Ok(Contest { efsc, peers: Vec::new(), expected: Some(expected.to_owned()) })
}

/// A grammar of the corpus, whose result must have fewer than so many rules.
fn rewrite<const RULES: usize>(site: &Site, form: &str, file: &str) -> io::Result<Contest> {
    site.copy_from_corpus(&format!("grammars/{file}"))?;
    alone(&format!("transform --to {form} {file}"), has_under::<RULES>, "true")
}

/// Expressions with a left-associative operator at each level.
pub fn levels_of_precedence(levels: usize) -> String {
    let level = |at: usize| format!("E{at} -> E{at} 'op{at}' E{0} | E{0}\n", at + 1);
    let rules = (0..levels).map(level).join("");
    format!("{rules}E{levels} -> '(' E0 ')' | 'id'\n")
}

/// Each operator takes two rules.
fn gnf_of_levels(site: &Site, levels: usize) -> io::Result<Contest> {
    site.write("levels.cfg", levels_of_precedence(levels))?;
    let operators = |text: &str| text.matches("-> 'op").count().to_string();
    alone("transform --to gnf levels.cfg", operators, &(2 * levels).to_string())
}

/// The words aⁱ whose length every prime up to `greatest` divides.
fn primes(site: &Site, greatest: usize) -> io::Result<Contest> {
    let primes = (2..=greatest).filter(|&n| (2..n).all(|divisor| n % divisor != 0)).collect_vec();
    let body = primes.iter().map(|prime| format!("m{prime}_0(X)")).join(", ");
    let mut program = format!("p(X) :- {body}.\n");
    for &prime in &primes {
        _ = writeln!(program, "m{prime}_0(0).");
        for rest in 0..prime {
            _ = writeln!(program, "m{prime}_{rest}(a(X)) :- m{prime}_{}(X).", (rest + 1) % prime);
        }
    }
    site.write("primes.us", program)?;
    let moves =
        |program: &str| program.lines().filter(|it| it.contains("(a(X))")).count().to_string();
    alone("transform --to rus primes.us", moves, &primes.iter().product::<usize>().to_string())
}

/// The states of an automaton in AT&T text, which are numbered from 0.
pub fn state_count(att: &str) -> String {
    let states = att.lines().filter_map(|line| line.split('\t').next()?.parse::<usize>().ok());
    states.max().map_or(0, |greatest| greatest + 1).to_string()
}

pub fn has_under<const LINES: usize>(text: &str) -> String {
    (1..LINES).contains(&text.lines().count()).to_string()
}
