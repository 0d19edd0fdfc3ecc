//! Sets up the programs of `benches/drivers/`.

use std::fmt::Write;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use indexmap::IndexSet;
use itertools::Itertools;
use regex::Regex;

use crate::workload::{Contestant, Site};

type Answer = fn(&str) -> String;

/// gearley, Marpa and SWI-Prolog, on the rules that efsc reads from the file `grammar`.
pub fn recognisers(
    site: &Site,
    grammar: &str,
    word: &str,
    answer: Answer,
) -> io::Result<Vec<Contestant>> {
    let mut efsc = Command::new(env!("CARGO_BIN_EXE_efsc"));
    let rules = efsc.args(["transform", "--to", "cfg"]).arg(site.path(grammar)).output()?;
    site.write("numbered", numbered(&String::from_utf8_lossy(&rules.stdout)))?;
    let contestant = |name, program: &[PathBuf]| {
        Contestant::new(name, [program, &["numbered".into(), word.into()]].concat(), answer)
    };
    Ok(vec![
        contestant("gearley", &[build_gearley()?]),
        contestant("Marpa::R2", &["perl".into(), driver("marpa.pl")]),
        contestant("SWI-Prolog", &["swipl".into(), "-O".into(), driver("tabled.pl")]),
    ])
}

pub fn nltk(grammar: &str, sentences: &str, answer: Answer) -> Contestant {
    let python = std::env::var_os("EFSC_PYTHON").unwrap_or_else(|| "python3".into());
    let command = [python.into(), driver("left_corner.py"), grammar.into(), sentences.into()];
    Contestant::new("NLTK", command, answer)
}

fn driver(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/drivers").join(name)
}

/// Returns the program's path. If the build fails, the table shows gearley as not installed.
fn build_gearley() -> io::Result<PathBuf> {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("gearley");
    // The peers do not run in these modes, and the first build takes half a minute.
    if !std::env::args().any(|argument| argument == "--alone" || argument == "--growth") {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--release", "--locked", "--manifest-path"]);
        cargo.arg(driver("gearley/Cargo.toml")).arg("--target-dir").arg(&target).status()?;
    }
    Ok(target.join("release/gearley-driver"))
}

#[derive(PartialEq, Eq, Hash)]
enum Symbol<'a> {
    Name(&'a str),
    Range(u32, u32),
}

/// A grammar over characters as efsc prints it, in the format of `benches/drivers/README.md`.
fn numbered(printed: &str) -> String {
    let quoted = r#"('(?:\\.|[^'\\])+'|"(?:\\.|[^"\\])+")"#;
    let item = Regex::new(&format!(r"{quoted}(?:\.\.{quoted})?|\S+")).expect("a valid pattern");
    let mut symbols = IndexSet::new();
    let mut rules = String::new();
    // The start's rules are printed first, so it gets the number 0.
    for line in printed.lines().filter(|line| !line.starts_with(['#', '%']) && !line.is_empty()) {
        let items = item.captures_iter(line).filter(|item| !["->", "ε", "''"].contains(&&item[0]));
        let mut numbers = items.map(|item| {
            let [first, last] = [1, 2].map(|end| item.get(end).map(|it| code_point(it.as_str())));
            let symbol = match first {
                Some(first) => Symbol::Range(first, last.unwrap_or(first)),
                None => Symbol::Name(item.get_match().as_str()),
            };
            symbols.insert_full(symbol).0
        });
        let _ = writeln!(rules, "r {}", numbers.join(" "));
    }
    let mut out = format!("g {} 0\n", symbols.len());
    for (number, symbol) in symbols.iter().enumerate() {
        if let Symbol::Range(first, last) = symbol {
            let _ = writeln!(out, "t {number} {first} {last}");
        }
    }
    out + &rules
}

fn code_point(quoted: &str) -> u32 {
    match &quoted[1..quoted.len() - 1] {
        r"\n" => '\n'.into(),
        r"\r" => '\r'.into(),
        r"\t" => '\t'.into(),
        text => match text.strip_prefix(r"\u{") {
            Some(digits) => u32::from_str_radix(digits.trim_end_matches('}'), 16).expect("digits"),
            None => text.chars().next_back().expect("a character").into(),
        },
    }
}
