//! `efsc translate`

use std::path::PathBuf;

use clap::Args;

use super::failure::Outcome;
use super::flags::{Bounds, Reading};
use super::output_format::Destination;
use super::prove::{Evidence, FORMATS, Inquiry, Words};
use super::session::Session;
use crate::query::resolution::Prover;

const EXAMPLES: &str = "\
Prints the source, a tab and a target, shortest first. Exits 3 if a list may be incomplete,
else 1 if a source has no target. For a source with variables, or to go from a target to its
sources, use `efsc prove --goal`.

Examples:
  efsc translate postfix.efs 'a+b*a'
  efsc translate unary-binary.efs aaaaaa --show refutation
  efsc translate postfix.efs --words-from sources.txt --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", |format| format.help(FORMATS)))]
pub struct Translate {
    /// The file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    words: Words,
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
        let (prover, style) =
            (Prover::new(&language.ir, &session.context())?, language.word_style());
        prover.require_arity(2, &session.context())?;
        let files = self.words.read(&self.reading, session)?;
        let inquiry =
            Inquiry::new(&language, &prover, style, self.evidence, self.bounds, format, session);
        inquiry.run(&self.words.questions(&files, style), Inquiry::translate, &self.destination)
    }
}
