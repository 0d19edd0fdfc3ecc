//! Runs efsc beside its peers, as whole processes, and prints Markdown tables.

mod ambiguity;
mod automata;
mod compiler;
mod equality;
mod hierarchy;
mod inclusion;
mod patterns;
mod process;
mod programs;
mod random;
mod recognition;
mod refactoring;
mod report;
mod separation;
mod workload;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::report::{Outcome, Row};
use crate::workload::{Contestant, Site, Workload};

/// Builds the workloads, runs efsc and its peers on them, and checks that their answers agree.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench peers --")]
struct Arguments {
    /// Run only the workloads whose names contain one of these
    filters: Vec<String>,
    /// Run efsc without its peers
    #[arg(long)]
    alone: bool,
    /// Leave out the second table, which has efsc at two sizes of each workload
    #[arg(long)]
    no_growth: bool,
    /// The seed of the random inputs; the default is one whose NFA takes foma about a second
    #[arg(long, default_value_t = 14)]
    seed: u64,
    /// Passed by cargo
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> io::Result<ExitCode> {
    if process::serve_as_launcher()? || recognition::serve_as_validator()? {
        return Ok(ExitCode::SUCCESS);
    }
    // `cargo test --all-targets` runs this too, unoptimised and without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    let arguments = Arguments::parse();
    let is_chosen = |workload: &&Workload| {
        let mut filters = arguments.filters.iter();
        filters.len() == 0 || filters.any(|filter| workload.title(workload.size).contains(filter))
    };
    let workloads = [
        automata::WORKLOADS,
        patterns::WORKLOADS,
        inclusion::CORPUS_WORKLOADS,
        inclusion::WORKLOADS,
        equality::WORKLOADS,
        recognition::WORKLOADS,
        compiler::WORKLOADS,
        separation::WORKLOADS,
        programs::WORKLOADS,
        hierarchy::WORKLOADS,
        ambiguity::WORKLOADS,
    ]
    .concat();
    let chosen: Vec<&Workload> = workloads.iter().filter(is_chosen).collect();
    let mut all_is_well = table(report::HEADING, &chosen, |workload| race(workload, &arguments))?;
    if !arguments.no_growth {
        println!();
        all_is_well &= table(report::GROWTH_HEADING, &chosen, |it| grow(it, arguments.seed))?;
    }
    Ok(if all_is_well { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Returns whether all was well in every row.
fn table(
    heading: &str,
    workloads: &[&Workload],
    print_rows: impl Fn(&Workload) -> io::Result<bool>,
) -> io::Result<bool> {
    println!("{heading}");
    let mut all_is_well = true;
    for workload in workloads {
        match print_rows(workload) {
            Ok(is_well) => all_is_well &= is_well,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                eprintln!("skipped {}: {error}", workload.title(workload.size));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(all_is_well)
}

/// Returns whether efsc answered, and every answer is the same.
fn race(workload: &Workload, arguments: &Arguments) -> io::Result<bool> {
    let site = Site::new(arguments.seed, !arguments.alone)?;
    let contest = (workload.build)(&site, workload.size)?;
    let peers = if site.has_peers { contest.peers.as_slice() } else { &[] };
    let own = run(&contest.efsc, &site)?;
    let peers = peers.iter().map(|peer| run(peer, &site)).collect::<io::Result<Vec<_>>>()?;
    report::print_race(&workload.title(workload.size), &own, &peers);

    let mut answers = [&own].into_iter().chain(&peers).filter_map(Row::answer);
    let first = contest.expected.as_deref().or(own.answer());
    let all_agree = own.answer().is_some() && answers.all(|answer| Some(answer) == first);
    if !all_agree {
        eprintln!("{}: the answers do not agree; expected {first:?}", workload.name);
        for row in [&own].into_iter().chain(&peers) {
            eprintln!("  {}: {:?}", row.name, row.answer());
        }
    }
    Ok(all_agree)
}

/// Returns whether efsc was right at both sizes.
fn grow(workload: &Workload, seed: u64) -> io::Result<bool> {
    let Some(sizes) = workload.growth else { return Ok(true) };
    let mut is_right = true;
    let [small, large] = sizes.map(|size| {
        let site = Site::new(seed, false)?;
        let contest = (workload.build)(&site, size)?;
        let row = run(&contest.efsc, &site)?;
        is_right &= row.answer().is_some_and(|it| contest.expected.is_none_or(|right| it == right));
        io::Result::Ok((workload.title(size), row))
    });
    report::print_growth(&small?, &large?);
    Ok(is_right)
}

/// The run with the median CPU time, of as many as fit into about two seconds.
fn run(contestant: &Contestant, site: &Site) -> io::Result<Row> {
    const MOST_RUNS: usize = 21;
    const ENOUGH_SECONDS: f64 = 2.0;
    let name = contestant.name;
    let mut usages = Vec::new();
    let mut seconds = 0.0;
    while usages.len() < MOST_RUNS && seconds < ENOUGH_SECONDS {
        match process::measure(&contestant.command, site)? {
            Ok(usage) => {
                seconds += usage.wall;
                usages.push(process::by_own_clock(usage, site)?);
            }
            Err(reason) => return Ok(Row { name, outcome: Outcome::Failed(reason) }),
        }
    }
    usages.sort_by(|a, b| a.cpu.total_cmp(&b.cpu));
    let output = std::fs::read(site.path(process::OUTPUT))?;
    let answer = (contestant.answer)(&String::from_utf8_lossy(&output));
    Ok(Row { name, outcome: Outcome::Answered(usages[(usages.len() - 1) / 2], answer) })
}
