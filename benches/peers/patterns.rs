//! From a regular expression to its minimal DFA as AT&T text, beside foma.

use std::io;

use itertools::Itertools;

use crate::automata::{fingerprint, random_words};
use crate::workload::{Contest, Contestant, Site, Workload};

pub const WORKLOADS: &[Workload] = &[
    Workload {
        name: "min-dfa: keyword search, {} words",
        size: 10_000,
        growth: Some([10_000, 100_000]),
        build: |site, count| {
            let pattern = format!(".*(?:{})", words(site, count)?);
            contest(site, &pattern, &[READ_WORDS, "define Words;", "regex Letter* Words;"])
        },
    },
    Workload {
        name: "min-dfa: {} words as a regex",
        size: 100_000,
        growth: Some([100_000, 1_000_000]),
        build: |site, count| contest(site, &words(site, count)?, &[READ_WORDS]),
    },
    Workload {
        name: "min-dfa: nested counts, n = {}",
        size: 100,
        growth: Some([100, 1000]),
        build: |site, n| {
            let in_foma = format!("regex [Letter^{{1,20}} (\" \")]^{{1,{n}}};");
            contest(site, &format!("(?:[a-z]{{1,20}} ?){{1,{n}}}"), &[&in_foma])
        },
    },
    Workload {
        name: "min-dfa: optional letters, n = {}",
        size: 1000,
        growth: Some([10_000, 100_000]),
        build: |site, n| {
            contest(site, &format!("(?:[a-z]?){{{n}}}"), &[&format!("regex [(Letter)]^{n};")])
        },
    },
];

/// foma builds a trie from a file of words, far sooner than it compiles their union.
const READ_WORDS: &str = "read text words.txt";

/// Writes random words for [`READ_WORDS`], and returns them as alternatives.
fn words(site: &Site, count: usize) -> io::Result<String> {
    let words = random_words(count, site.seed);
    site.write("words.txt", words.join("\n") + "\n")?;
    Ok(words.join("|"))
}

/// `commands` leave the language of `pattern` on foma's stack. They may use `Letter`.
fn contest(site: &Site, pattern: &str, commands: &[&str]) -> io::Result<Contest> {
    site.write("in.regex", pattern)?;
    let (letter, commands) = (('a'..='z').join("|"), commands.join("\n"));
    site.write("script", format!("define Letter [{letter}];\n{commands}\nwrite att\n"))?;
    let letters = String::from_iter('a'..='z');
    let efsc = format!(
        "transform --to min-dfa --format att --max-states 20000000 --alphabet {letters} in.regex"
    );
    Ok(Contest {
        efsc: Contestant::efsc(&efsc, fingerprint),
        peers: vec![Contestant::new("foma", ["foma", "-q", "-f", "script"], fingerprint)],
        expected: None,
    })
}
