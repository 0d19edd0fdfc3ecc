//! `efsc draw`

use std::path::PathBuf;

use clap::Args;

use crate::failure::Outcome;
use crate::flags::Reading;
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const EXAMPLES: &str = "\
To draw the automaton of a program or a grammar, use `efsc transform --to min-dfa`.

Examples:
  efsc draw homework.jff -o homework.svg
  efsc draw japanese.efs | dot -Tpng > uses.png";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |format| format.help("dot, svg, png, pdf or json; for an automaton also tikz, table or latex")))]
pub struct Draw {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Draw {
    pub fn run(self, session: &Session) -> Outcome {
        let picture = session.load(&self.file, &self.reading)?.picture_with(&session.options)?;
        if let Some(automaton) = picture.automaton() {
            let formats = OutputFormat::all_of(automaton.kind().formats());
            let format = self.destination.choose("an automaton", &formats)?;
            self.destination.write_language(automaton, format, session)?;
            return Ok(Status::Yes);
        }
        let formats = [&OutputFormat::DRAWINGS[..], &[OutputFormat::JSON]].concat();
        match self.destination.choose("the picture of a program or grammar", &formats)? {
            OutputFormat::JSON => self.destination.write_json(&picture.uses(), session)?,
            format => self.destination.write_picture(&picture, format, session)?,
        }
        Ok(Status::Yes)
    }
}
