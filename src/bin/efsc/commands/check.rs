//! `efsc check`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::failure::Outcome;
use crate::flags::Reading;
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  efsc check anbncn.efs
  efsc check --start URI uri.abnf --format json
  efsc check --show first-follow expr.cfg -o sets.tex";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |format| format.help("text or json; with --show also latex")))]
pub struct Check {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    file: PathBuf,
    /// Print this in place of the summary
    #[arg(long, value_name = "VIEW")]
    show: Option<View>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
enum View {
    /// A grammar's FIRST and FOLLOW sets
    FirstFollow,
}

impl Check {
    pub fn run(self, session: &Session) -> Outcome {
        match self.show {
            None => self.summarise(session),
            Some(View::FirstFollow) => self.show_first_follow(session),
        }
    }

    fn show_first_follow(&self, session: &Session) -> Outcome {
        let formats = [OutputFormat::Text, OutputFormat::JSON, OutputFormat::LATEX];
        let format = self.destination.choose("FIRST and FOLLOW", &formats)?;
        let sets = session.load(&self.file, &self.reading)?.first_follow_with(&session.options)?;
        match format {
            OutputFormat::LATEX => self.destination.write(sets.to_latex(), session)?,
            _ => self.destination.write_result(&sets, format, session)?,
        }
        Ok(Status::Yes)
    }

    fn summarise(&self, session: &Session) -> Outcome {
        let format =
            self.destination.choose("a check", &[OutputFormat::Text, OutputFormat::JSON])?;
        let language = session.load(&self.file, &self.reading)?;
        self.destination.write_result(&language.summary(), format, session)?;
        Ok(Status::Yes)
    }
}
