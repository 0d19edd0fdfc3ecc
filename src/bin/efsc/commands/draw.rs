//! `efsc draw`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use efsc::{Kind, Language};

use crate::failure::Outcome;
use crate::flags::Reading;
use crate::graphviz;
use crate::output_format::{Destination, Image, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const EXAMPLES: &str = "\
To draw the automaton of a program or a grammar, use `efsc transform --to min-dfa`.

Examples:
  efsc draw homework.jff -o homework.svg
  efsc draw json.abnf --show railroad --start number -o number.svg
  efsc draw japanese.efs | dot -Tpng > uses.png";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |format| format.help("dot, svg, png, pdf or json; for an automaton, any format of `transform`. A syntax diagram has no dot")))]
pub struct Draw {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    file: PathBuf,
    /// What to draw
    #[arg(long, value_name = "VIEW", default_value = "graph")]
    show: View,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum View {
    /// An automaton's states, or which rule uses which
    Graph,
    /// A syntax diagram of each rule, or of --start alone
    Railroad,
}

impl Draw {
    pub fn run(self, session: &Session) -> Outcome {
        let language = session.load(&self.file, &self.reading)?;
        if self.show == View::Railroad {
            return self.draw_railroad(&language, session);
        }
        let picture = language.picture_with(&session.options)?;
        if let Some(automaton) = picture.automaton() {
            let formats = OutputFormat::all_of(automaton.kind().formats());
            let is_pushdown = automaton.kind() == Kind::Pda;
            let what = if is_pushdown { "a pushdown automaton" } else { "an automaton" };
            let format = self.destination.choose(what, &formats)?;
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

    fn draw_railroad(&self, language: &Language, session: &Session) -> Outcome {
        let images = [Image::Svg, Image::Png, Image::Pdf].map(OutputFormat::Image);
        let formats = [&images[..], &[OutputFormat::JSON]].concat();
        let format = self.destination.choose("a syntax diagram", &formats)?;
        let mut diagrams = language.railroad_with(&session.options)?;
        if self.reading.start.is_some() {
            diagrams = diagrams.only(diagrams.start())?;
        }
        match format {
            OutputFormat::Image(image) => {
                let make = || graphviz::convert(diagrams.to_svg(), image);
                self.destination.write_image(image, make, session)?;
            }
            _ => self.destination.write_json(&diagrams, session)?,
        }
        Ok(Status::Yes)
    }
}
