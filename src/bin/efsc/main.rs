//! The `efsc` command: the only code that prints, exits or opens files. The rest is the library's.

mod activity;
mod batch;
mod cgroup;
mod commands;
mod failure;
mod flags;
mod graphviz;
mod inline;
mod inquiry;
mod memory;
mod operands;
mod output;
mod output_format;
mod questions;
mod session;
mod sharing;
mod signals;
mod spinner;
mod status;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use commands::{
    ambiguity, check, combine, compare, draw, manual, prove, transform, translate, words,
};
use failure::Outcome;
use session::Session;

#[global_allocator]
static ALLOCATOR: memory::CountingAllocator = memory::CountingAllocator;

const EXAMPLES: &str = "\
Exit status: 0 done, yes or equal; 1 no or different; 2 bad input or usage;
3 a limit was reached or the question stays undecided.

Examples:
  efsc transform --to var-separated ambn.efs
  efsc transform --to min-dfa --start URI uri.abnf -o uri.svg
  efsc prove dyck.cfg aabb --show tree
  efsc compare homework.jff solution.regex

FORMAT:TEXT can stand for any file, as in 'regex:(ab)*' or 'cfg:S -> aSb | ab'.";

/// A compiler for formal languages: elementary formal systems, string logic programs, grammars
/// and automata
#[derive(Parser)]
#[command(name = "efsc", version, after_help = EXAMPLES, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    general: flags::General,
}

#[derive(Subcommand)]
enum Command {
    /// Say what a file is: its kind, size and classes
    Check(check::Check),
    /// Rewrite a language to another form
    Transform(transform::Transform),
    /// Make a language of others: their union, intersection, complement and more
    Combine(combine::Combine),
    /// Draw an automaton's states, which rule uses which, or syntax diagrams
    Draw(draw::Draw),
    /// Decide whether words are in a language, with a proof on request
    Prove(prove::Prove),
    /// List the targets of a word under a binary predicate
    Translate(translate::Translate),
    /// List a language, shortest words first
    Words(words::Words),
    /// Tell whether two files have the same language, and if not, by which word
    Compare(compare::Compare),
    /// Find a word with two parse trees or runs, or prove that there is none
    Ambiguity(ambiguity::Ambiguity),
    /// Print a completion script for a shell
    Completions(manual::Completions),
    /// Print the man page
    Man(manual::Man),
}

impl Command {
    fn run(self, session: &Session) -> Outcome {
        match self {
            Command::Check(command) => command.run(session),
            Command::Transform(command) => command.run(session),
            Command::Combine(command) => command.run(session),
            Command::Draw(command) => command.run(session),
            Command::Prove(command) => command.run(session),
            Command::Translate(command) => command.run(session),
            Command::Words(command) => command.run(session),
            Command::Compare(command) => command.run(session),
            Command::Ambiguity(command) => command.run(session),
            Command::Completions(command) => command.run(Arguments::command()),
            Command::Man(command) => command.run(Arguments::command()),
        }
    }
}

fn main() -> ExitCode {
    let Arguments { command, general } = Arguments::parse();
    let session = Session::new(&general);
    let outcome = command.run(&session);
    session.terminal.spinner.stop();
    let status = outcome.unwrap_or_else(|failure| failure.report(&session.terminal));
    ExitCode::from(status as u8)
}
