//! Words with two trees, beside Bison's counterexamples; and proofs that there is none.

use std::io;

use crate::workload::{Contest, Contestant, Site, Workload};

pub const WORKLOADS: &[Workload] = &[
    Workload::fixed("ambiguity: c11.y", |site, _| {
        let mut contest = alone(site, "grammars/c11.y", "ambiguous")?;
        let command = ["sh", "-c", "LC_ALL=C bison -fsyntax-only -Wcounterexamples c11.y 2>&1"];
        // Bison writes "First example" and "Second example" where it has found no ambiguity.
        let answer =
            |report: &str| if report.contains("Example:") { "ambiguous" } else { "" }.into();
        contest.peers.push(Contestant::new("Bison", command, answer));
        Ok(contest)
    }),
    Workload::fixed("ambiguity: postgres16.y", |site, _| {
        alone(site, "grammars/postgres16.y", "ambiguous")
    }),
    Workload::fixed("ambiguity: ada.y", |site, _| alone(site, "languages/ada.y", "unambiguous")),
];

fn alone(site: &Site, file: &str, expected: &str) -> io::Result<Contest> {
    let copy = site.copy_from_corpus(file)?;
    let arguments = format!("ambiguity {}", copy.file_name().unwrap_or_default().display());
    let verdict = |output: &str| output.split('\t').next().unwrap_or_default().to_owned();
    let (efsc, expected) = (Contestant::efsc(&arguments, verdict), Some(expected.to_owned()));
    Ok(Contest { efsc, peers: Vec::new(), expected })
}
