//! Variable separation, which no peer does: real grammars, and families whose result is linear.

use std::io;

use itertools::Itertools;

use crate::compiler::{alone, has_under};
use crate::workload::{Contest, Site, Workload};

/// A grammar of the corpus, whose result must have fewer than so many clauses.
macro_rules! real {
    ($method:literal, $folder:literal, $file:literal, $most:literal) => {
        Workload::fixed(concat!("var-separated, ", $method, ": ", $file), |site, _| {
            site.copy_from_corpus(concat!($folder, "/", $file))?;
            separate::<$most>($method, $file)
        })
    };
}

const fn family(
    name: &'static str,
    sizes: [usize; 2],
    build: fn(&Site, usize) -> io::Result<Contest>,
) -> Workload {
    Workload { name, size: sizes[0], growth: Some(sizes), build }
}

pub const WORKLOADS: &[Workload] = &[
    real!("compact", "grammars", "rfc8259-json.abnf", 11_830),
    real!("compact", "grammars", "pascal.y", 31_075),
    real!("compact", "grammars", "c11.y", 300_000),
    real!("typed", "grammars", "pascal.y", 19_000),
    real!("typed", "grammars", "c11.y", 30_000),
    real!("typed", "grammars", "toml.abnf", 30_000),
    real!("typed", "grammars", "turtle.ebnf", 100_000),
    real!("typed", "languages", "ada.y", 5_000_000),
    real!("typed", "languages", "bc.y", 16_055),
    real!("typed", "languages", "css.y", 16_773),
    real!("typed", "languages", "glsl.y", 5_000_000),
    real!("typed", "languages", "go.y", 5_000_000),
    real!("typed", "languages", "graphql.y", 1_604),
    real!("typed", "languages", "java.y", 43_882),
    real!("typed", "languages", "javascript.y", 172_053),
    real!("typed", "languages", "jq.y", 33_535),
    real!("typed", "languages", "lua.y", 98_949),
    real!("typed", "languages", "oberon.y", 15_326),
    real!("typed", "languages", "openscad.y", 15_091),
    real!("typed", "languages", "php.y", 5_000_000),
    real!("typed", "languages", "promql.y", 8_658),
    real!("typed", "languages", "python.y", 5_000_000),
    real!("typed", "languages", "r.y", 20_077),
    real!("typed", "languages", "souffle.y", 13_358),
    real!("typed", "languages", "sql.y", 5_000_000),
    real!("typed", "languages", "thrift.y", 15_823),
    family("var-separated: {} statements", [10_000, 100_000], statements),
    family("var-separated: a right side of {} symbols", [1_000, 10_000], long_rule),
    family("var-separated: a lexicon of {} tokens", [1_000, 10_000], lexicon),
    family("var-separated: {} levels of precedence", [100, 1_000], levels),
];

fn separate<const CLAUSES: usize>(method: &str, file: &str) -> io::Result<Contest> {
    let command = format!("transform --to var-separated --method {method} {file}");
    alone(&command, has_under::<CLAUSES>, "true")
}

/// With no `--method`, as most users run it.
fn by_default(site: &Site, grammar: String) -> io::Result<Contest> {
    site.write("family.cfg", grammar)?;
    alone("transform --to var-separated family.cfg", has_under::<110_000>, "true")
}

fn statements(site: &Site, count: usize) -> io::Result<Contest> {
    let rules = (0..count).map(|at| format!("T -> A{at}\nA{at} -> 'k{at}' E ';'\n")).join("");
    by_default(site, rules + "E -> E '+' 'x' | 'x' | '(' E ')'\n")
}

fn long_rule(site: &Site, length: usize) -> io::Result<Contest> {
    by_default(site, format!("S ->{}\nA -> 'a' | 'b' A 'c'\n", " A".repeat(length)))
}

fn lexicon(site: &Site, tokens: usize) -> io::Result<Contest> {
    let phrases = "S -> NP VP\nNP -> Det N | NP PP | N\nVP -> V NP | VP PP\nPP -> P NP\n";
    let word = |at: usize| format!("{} -> 'w{at}'\n", ["N", "V", "Det", "P"][at % 4]);
    by_default(site, phrases.to_owned() + &(0..tokens).map(word).join(""))
}

fn levels(site: &Site, count: usize) -> io::Result<Contest> {
    by_default(site, crate::compiler::levels_of_precedence(count))
}
