//! Sets up the programs of `benches/drivers/`.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::rules::Rules;
use crate::workload::{Contestant, Site, driver};

type Answer = fn(&str) -> String;

/// gearley, Marpa and SWI-Prolog, which is the slowest and so the last.
pub fn recognisers(
    site: &Site,
    rules: &Rules,
    word: &str,
    answer: Answer,
) -> io::Result<Vec<Contestant>> {
    site.write("numbered", rules.to_numbers())?;
    let contestant = |name, program: &[PathBuf]| {
        Contestant::new(name, [program, &["numbered".into(), word.into()]].concat(), answer)
    };
    Ok(vec![
        contestant("gearley", &[build_gearley(site)?]),
        contestant("Marpa::R2", &["perl".into(), driver("marpa.pl")]),
        contestant("SWI-Prolog", &["swipl".into(), "-O".into(), driver("tabled.pl")]),
    ])
}

pub fn nltk(grammar: &str, sentences: &str, answer: Answer) -> Contestant {
    Contestant::python("NLTK", "left_corner.py", &[grammar, sentences], answer)
}

/// Returns the program's path. If the build fails, the table shows gearley as not installed.
fn build_gearley(site: &Site) -> io::Result<PathBuf> {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("gearley");
    if site.has_peers {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--release", "--locked", "--manifest-path"]);
        cargo.arg(driver("gearley/Cargo.toml")).arg("--target-dir").arg(&target).status()?;
    }
    Ok(target.join("release/gearley-driver"))
}
