//! `efsc check`

use std::path::PathBuf;

use clap::Args;

use super::failure::{Outcome, Status};
use super::flags::Reading;
use super::output_format::{Destination, OutputFormat};
use super::session::Session;
use crate::api::Summary;

const EXAMPLES: &str = "\
Examples:
  efsc check anbncn.efs
  efsc check --start URI uri.abnf --format json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The file, or - for standard input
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
        let summary = Summary::of(&language);
        match format {
            OutputFormat::JSON => self.destination.write_json(&summary.to_json(), session)?,
            _ => self.destination.write(summary.to_text(), session)?,
        }
        Ok(Status::Yes)
    }
}
