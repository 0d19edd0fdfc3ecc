//! `efsc check`

use std::path::PathBuf;

use clap::Args;

use crate::failure::Outcome;
use crate::flags::Reading;
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  efsc check anbncn.efs
  efsc check --start URI uri.abnf --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Check {
    pub fn run(self, session: &Session) -> Outcome {
        let format =
            self.destination.choose("a check", &[OutputFormat::Text, OutputFormat::JSON])?;
        let language = session.load(&self.file, &self.reading)?;
        self.destination.write_result(&language.summary(), format, session)?;
        Ok(Status::Yes)
    }
}
