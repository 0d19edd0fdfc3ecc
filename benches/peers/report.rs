//! The tables.

use crate::process::Usage;

pub struct Row {
    pub name: &'static str,
    pub outcome: Outcome,
}

pub enum Outcome {
    Answered(Usage, String),
    Failed(String),
}

impl Row {
    pub fn answer(&self) -> Option<&str> {
        match &self.outcome {
            Outcome::Answered(_, answer) => Some(answer),
            Outcome::Failed(_) => None,
        }
    }

    fn usage(&self) -> Option<Usage> {
        match self.outcome {
            Outcome::Answered(usage, _) => Some(usage),
            Outcome::Failed(_) => None,
        }
    }

    /// The cells for CPU time, wall time and memory.
    fn cells(&self) -> String {
        match &self.outcome {
            Outcome::Answered(Usage { cpu, wall, memory }, _) => {
                format!("{} | {} | {:.0} MB", time(*cpu), time(*wall), memory / 1e6)
            }
            Outcome::Failed(reason) => format!("{reason} | |"),
        }
    }
}

pub const HEADING: &str = "\
| workload | program | CPU | wall | peak memory | best peer's CPU ÷ efsc's |
|---|---|--:|--:|--:|--:|";

pub fn print_race(title: &str, own: &Row, peers: &[Row]) {
    let best = peers.iter().filter_map(Row::usage).map(|usage| usage.cpu).min_by(f64::total_cmp);
    let ratio = best.zip(own.usage()).map(|(best, own)| format!("**{:.1}**", best / own.cpu));
    println!("| {title} | {} | {} | {} |", own.name, own.cells(), ratio.unwrap_or_default());
    for peer in peers {
        println!("| | {} | {} | |", peer.name, peer.cells());
    }
}

pub const GROWTH_HEADING: &str = "\
| workload | CPU | wall | peak memory | growth of CPU | growth of memory |
|---|--:|--:|--:|--:|--:|";

pub fn print_growth((small_title, small): &(String, Row), (large_title, large): &(String, Row)) {
    let growth = small.usage().zip(large.usage()).map_or("|".to_owned(), |(small, large)| {
        format!("{:.1} | {:.1}", large.cpu / small.cpu, large.memory / small.memory)
    });
    println!("| {small_title} | {} | | |", small.cells());
    println!("| {large_title} | {} | {growth} |", large.cells());
}

fn time(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.1} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}
