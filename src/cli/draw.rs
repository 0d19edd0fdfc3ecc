//! `efsc draw`

use std::path::PathBuf;

use clap::Args;

use super::failure::{Outcome, Status};
use super::flags::Reading;
use super::output_format::{Destination, OutputFormat};
use super::session::Session;
use super::transform::{formats_for, write_language};
use crate::render::dependencies::UseGraph;
use crate::{Form, Format, Kind};

const EXAMPLES: &str = "\
To draw the automaton of a program or a grammar, use `efsc transform --to min-dfa`.

Examples:
  efsc draw homework.jff -o homework.svg
  efsc draw japanese.efs | dot -Tpng > uses.png";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |format| format.help("dot, svg, png, pdf or json; for an automaton also tikz or table")))]
pub struct Draw {
    /// The file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Draw {
    pub fn run(self, session: &Session) -> Outcome {
        let mut language = session.load(&self.file, &self.reading)?;
        // A regular expression has no rules of the user's to draw.
        if language.format == Some(Format::Regex) {
            language = language.transform_with(Form::MinDfa, &session.options)?;
        }
        let Some(graph) = UseGraph::of(&language.ir) else {
            let format =
                self.destination.choose("an automaton", &formats_for(Some(Kind::Automaton)))?;
            write_language(&language, format, &self.destination, session)?;
            return Ok(Status::Yes);
        };
        let formats = [&OutputFormat::DRAWINGS[..], &[OutputFormat::JSON]].concat();
        match self.destination.choose("the picture of a program or grammar", &formats)? {
            OutputFormat::JSON => self.destination.write_json(&graph.to_json(), session)?,
            format => self.destination.write_drawing(&graph.to_dot(), format, session)?,
        }
        Ok(Status::Yes)
    }
}
