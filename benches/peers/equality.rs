//! Proofs that two grammars are equal. No peer does these.

use std::io;

use efsc::{Format, Language};

use crate::compiler::alone;
use crate::refactoring::Grammar;
use crate::workload::{Contest, Site, Workload};

const EDITS: usize = 15;

pub const WORKLOADS: &[Workload] = &[
    Workload::fixed("compare: commandtalk.cfg, renamed", |site, _| {
        with_copy(site, "commandtalk.cfg", Format::Cfg, 0)
    }),
    Workload::fixed("compare: pascal.y, refactored", |site, _| {
        with_copy(site, "pascal.y", Format::Yacc, EDITS)
    }),
    Workload::fixed("compare: c11.y, refactored", |site, _| {
        with_copy(site, "c11.y", Format::Yacc, EDITS)
    }),
    Workload::fixed("compare: postgres16.y, refactored", |site, _| {
        with_copy(site, "postgres16.y", Format::Yacc, EDITS)
    }),
];

fn with_copy(site: &Site, file: &str, format: Format, edits: usize) -> io::Result<Contest> {
    let bytes = std::fs::read(site.copy_from_corpus(&format!("grammars/{file}"))?)?;
    let source = Language::parse(&String::from_utf8_lossy(&bytes), format);
    let rules = source.and_then(|it| it.to_text(Format::Cfg)).map_err(io::Error::other)?;
    site.write("copy.cfg", Grammar::read(&rules).refactored(edits, site.seed).to_string())?;
    alone(&format!("compare {file} copy.cfg"), str::to_owned, "equal\n")
}
