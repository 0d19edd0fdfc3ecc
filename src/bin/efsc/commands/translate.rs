//! `efsc translate`

use std::path::PathBuf;

use clap::Args;
use efsc::Question;

use crate::failure::Outcome;
use crate::flags::{Bounds, Reading};
use crate::inquiry::{self, Evidence, FORMATS};
use crate::output_format::Destination;
use crate::questions::Words;
use crate::session::Session;

const EXAMPLES: &str = "\
Prints the source, a tab and a target, shortest first. Exits 3 if a list may be incomplete,
else 1 if a source has no target. For a source with variables, use `efsc prove --goal`.

Examples:
  efsc translate postfix.efs 'a+b*a'
  efsc translate postfix.efs --reverse 'aba*+'
  efsc translate unary-binary.efs aaaaaa --show refutation
  efsc translate postfix.efs --words-from sources.txt --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", |format| format.help(FORMATS)))]
pub struct Translate {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    file: PathBuf,
    #[command(flatten)]
    words: Words,
    /// Take each word as a target, and list its sources
    #[arg(long)]
    reverse: bool,
    #[command(flatten)]
    evidence: Evidence,
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Translate {
    pub fn run(self, session: &Session) -> Outcome {
        let format = self.evidence.format(&self.destination)?;
        self.words.require_some("")?;
        let language = session.load(&self.file, &self.reading)?;
        let prover = language.prover_with(&self.bounds.options(&session.options))?;
        prover.check(&Question::word("").translated())?;
        let files = self.words.read(&self.reading, session)?;
        let direction = if self.reverse { Question::reversed } else { Question::translated };
        let questions = self.words.questions(&files, &prover).map(direction);
        let questions: Vec<_> = questions.map(|it| self.evidence.added_to(it)).collect();
        inquiry::run(&prover, &questions, format, &self.destination, session)
    }
}
