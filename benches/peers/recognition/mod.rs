//! Deciding words and counting their trees, beside gearley, Marpa, SWI-Prolog and NLTK.

mod drivers;
mod floors;
mod rules;
mod sentences;

use std::io;
use std::path::Path;

use itertools::Itertools;

pub use self::floors::serve_as_validator;
use self::rules::Rules;
use crate::workload::{Contest, Contestant, Site, Workload};

const MILLION: usize = 1_000_000;

pub const WORKLOADS: &[Workload] = &[
    Workload {
        name: "prove: ambiguous, a^{}",
        size: 800,
        growth: Some([800, 8000]),
        build: |site, length| on_letters(site, "S -> SS | a", length),
    },
    // The pushdown reads the last grammar as a loop. This one has no shortcut, and takes cubic time.
    Workload {
        name: "prove: ambiguous and self-embedding, a^{}",
        size: 400,
        growth: Some([400, 4000]),
        build: |site, length| on_letters(site, "S -> SSS | aSa | aa | a", length),
    },
    Workload {
        name: "prove: expression, {} bytes",
        size: MILLION,
        growth: Some([MILLION, 10 * MILLION]),
        build: |site, length| {
            site.copy_fixture("expr.efs")?;
            contest(site, "expr.efs", &sentences::expression(length, site.seed))
        },
    },
    Workload {
        name: "prove: right recursion, a^{}",
        size: MILLION,
        growth: Some([MILLION, 10 * MILLION]),
        build: |site, length| on_letters(site, "S -> aS | a", length),
    },
    Workload {
        name: "prove: JSON, {} bytes",
        size: MILLION,
        growth: Some([MILLION, 10 * MILLION]),
        build: |site, length| {
            site.copy_from_corpus("grammars/rfc8259-json.abnf")?;
            contest(site, "rfc8259-json.abnf", &sentences::json(length, site.seed))
        },
    },
    Workload {
        name: "prove: JSON beside parsers made for it, {} bytes",
        size: 10 * MILLION,
        growth: None,
        build: |site, length| {
            let peers = floors::of_json(site, "word", verdict)?;
            Ok(Contest { peers, ..on_json(site, length, "")? })
        },
    },
    Workload {
        name: "prove: left recursion, a^{}",
        size: MILLION,
        growth: None,
        build: |site, length| on_letters(site, "S -> Sa | a", length).map(without_prolog),
    },
    Workload {
        name: "prove: LR(2), {} symbols",
        size: MILLION,
        growth: Some([MILLION, 10 * MILLION]),
        build: |site, length| {
            site.write("lr2.cfg", "S -> AxySSp | AxySSq | BxzS | e\nA -> a | Aa\nB -> a | Ba")?;
            on_sentences(site, &site.path("lr2.cfg"), length)
        },
    },
    Workload {
        name: "prove: c11.y, {} tokens",
        size: MILLION,
        growth: Some([MILLION, 10 * MILLION]),
        build: |site, length| on_sentences(site, &site.copy_from_corpus("grammars/c11.y")?, length),
    },
    // The pushdown gives the next two up. The first measures the chart, and the second the stacks.
    Workload {
        name: "prove: postgres16.y, {} tokens",
        size: 100_000,
        growth: Some([100_000, MILLION]),
        build: |site, length| {
            on_sentences(site, &site.copy_from_corpus("grammars/postgres16.y")?, length)
        },
    },
    Workload {
        name: "prove: palindrome, {} symbols",
        size: MILLION,
        growth: Some([MILLION, 10 * MILLION]),
        build: |site, length| {
            site.write("mirror.cfg", "S -> aSa | bSb | ε")?;
            contest(site, "mirror.cfg", &sentences::palindrome(length, site.seed))
                .map(without_prolog)
        },
    },
    Workload::fixed("prove --count: CommandTalk, 162 sentences", command_talk),
    Workload {
        name: "prove --count: right recursion, a^{}",
        size: 100_000,
        growth: Some([100_000, MILLION]),
        build: |site, length| {
            site.write("letters.cfg", "S -> aS | a")?;
            site.write("word", "a".repeat(length))?;
            Ok(alone(Contestant::efsc("prove --count letters.cfg --text word", last_fields), "1"))
        },
    },
    Workload {
        name: "prove --count: JSON, {} bytes",
        size: MILLION,
        growth: Some([MILLION, 10 * MILLION]),
        build: |site, length| on_json(site, length, " --count"),
    },
    Workload {
        name: "prove --show spans: JSON, {} bytes",
        size: MILLION,
        growth: Some([MILLION / 10, MILLION]),
        build: |site, length| on_json(site, length, " --show spans --format json"),
    },
    Workload {
        name: "prove --show spans: expression, {} bytes",
        size: MILLION,
        growth: Some([MILLION / 10, MILLION]),
        build: |site, length| {
            site.copy_fixture("expr.efs")?;
            site.write("word", sentences::expression(length, site.seed))?;
            let arguments = "prove expr.efs --text word --show spans --format json";
            Ok(alone(Contestant::efsc(arguments, verdict), "yes"))
        },
    },
    Workload {
        name: "prove --show tree: JSON, {} bytes",
        size: MILLION,
        growth: None,
        build: |site, length| on_json(site, length, " --show tree --format json"),
    },
    Workload {
        name: "prove: anbncn.efs, n = {}",
        size: 1000,
        growth: Some([100, 1000]),
        build: |site, n| {
            site.copy_fixture("anbncn.efs")?;
            site.write("word", ["a", "b", "c"].map(|letter| letter.repeat(n)).concat())?;
            Ok(alone(Contestant::efsc("prove anbncn.efs --text word", verdict), "yes"))
        },
    },
];

fn on_letters(site: &Site, grammar: &str, length: usize) -> io::Result<Contest> {
    site.write("letters.cfg", grammar)?;
    contest(site, "letters.cfg", &"a".repeat(length))
}

/// efsc alone on RFC 8259's grammar. Each of `flags` follows a space.
fn on_json(site: &Site, length: usize, flags: &str) -> io::Result<Contest> {
    site.copy_from_corpus("grammars/rfc8259-json.abnf")?;
    site.write("word", sentences::json(length, site.seed))?;
    let arguments = format!("prove rfc8259-json.abnf --text word{flags}");
    Ok(alone(Contestant::efsc(&arguments, verdict), "yes"))
}

/// Random sentences of a grammar. Every program reads a token as one character.
fn on_sentences(site: &Site, grammar: &Path, length: usize) -> io::Result<Contest> {
    let rules = Rules::read(grammar)?;
    site.write("lists.cfg", rules.of_lists().to_cfg())?;
    contest(site, "lists.cfg", &sentences::list(&rules, length, site.seed)).map(without_prolog)
}

/// SWI-Prolog takes up to a minute on a long word, so only the main rows have it.
fn without_prolog(mut contest: Contest) -> Contest {
    contest.peers.pop();
    contest
}

fn contest(site: &Site, grammar: &str, word: &str) -> io::Result<Contest> {
    site.write("word", word)?;
    let efsc = Contestant::efsc(&format!("prove {grammar} --text word"), verdict);
    Ok(Contest {
        peers: drivers::recognisers(site, &Rules::read(&site.path(grammar))?, "word", verdict)?,
        ..alone(efsc, "yes")
    })
}

fn alone(efsc: Contestant, expected: &str) -> Contest {
    Contest { efsc, peers: Vec::new(), expected: Some(expected.to_owned()) }
}

fn command_talk(site: &Site, _: usize) -> io::Result<Contest> {
    site.copy_from_corpus("grammars/commandtalk.cfg")?;
    let listing = std::fs::read(site.copy_from_corpus("grammars/commandtalk_sentences.txt")?)?;
    let listing = String::from_utf8_lossy(&listing);
    let lines = listing.lines().filter(|line| !line.starts_with('#'));
    let (counts, sentences): (Vec<&str>, Vec<&str>) =
        lines.filter_map(|line| line.split_once(" : ")).unzip();
    site.write("sentences", sentences.join("\n"))?;
    // Some sentences have no tree, for which efsc exits with 1.
    let script = "\"$0\" prove --count commandtalk.cfg --words-from sentences; test $? -le 1";
    let efsc =
        Contestant::new("efsc", ["sh", "-c", script, env!("CARGO_BIN_EXE_efsc")], last_fields);
    let nltk = drivers::nltk("commandtalk.cfg", "sentences", last_fields);
    Ok(Contest { peers: vec![nltk], ..alone(efsc, &counts.join(" ")) })
}

/// The first one, in text or in JSON.
fn verdict(output: &str) -> String {
    let mut words = output.split(|character: char| !character.is_alphabetic());
    words.find(|word| ["yes", "no", "unknown"].contains(word)).unwrap_or_default().to_owned()
}

fn last_fields(output: &str) -> String {
    output.lines().filter_map(|line| line.rsplit('\t').next()).join(" ")
}
