//! `efsc translate`

use std::path::PathBuf;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::flags::Reading;
use super::output_format::Destination;
use super::session::Session;

#[derive(Args)]
pub struct Translate {
    /// The file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Translate {
    pub fn run(self, session: &Session) -> Outcome {
        session.load(&self.file, &self.reading)?;
        Err(Failure::usage("this command is not available yet"))
    }
}
