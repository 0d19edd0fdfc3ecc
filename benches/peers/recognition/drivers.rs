//! Sets up the programs of `benches/drivers/`.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::rules::Rules;
use crate::workload::{Contestant, Site};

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
    let python = std::env::var_os("EFSC_PYTHON").unwrap_or_else(|| "python3".into());
    let command = [python.into(), driver("left_corner.py"), grammar.into(), sentences.into()];
    Contestant::new("NLTK", command, answer)
}

fn driver(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/drivers").join(name)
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
