//! `efsc ambiguity`

use std::path::PathBuf;

use clap::Args;

use crate::failure::{Failure, Outcome};
use crate::flags::{Reading, count};
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const EXAMPLES: &str = "\
The answer is a shortest word with two trees, a proof that there is none, or the length up to which
there is none. For a yacc file it says whether the declared precedence settles the ambiguity.

Examples:
  efsc ambiguity 'cfg:E -> E+E | n'
  efsc ambiguity --limit 10 parser.y
  efsc ambiguity --start URI uri.abnf -o trees.svg";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("format", |format| format.help("text, json, dot, svg, png or pdf")))]
pub struct Ambiguity {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'cfg:S -> SS | a'
    file: PathBuf,
    /// Give up to this many different causes, first those that precedence does not settle
    #[arg(long, value_name = "N", value_parser = count)]
    limit: Option<usize>,
    /// Where there is no proof, stop after the words of this length
    #[arg(long, value_name = "N", value_parser = count)]
    max_len: Option<usize>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Ambiguity {
    pub fn run(self, session: &Session) -> Outcome {
        let formats = [&[OutputFormat::Text, OutputFormat::JSON][..], &OutputFormat::DRAWINGS];
        let format = self.destination.choose("an ambiguity", &formats.concat())?;
        if self.limit == Some(0) {
            return Err(Failure::usage("--limit must be at least 1"));
        }
        let mut options = session.options.clone();
        (options.max_count, options.max_len) = (self.limit, self.max_len);
        let found = session.load(&self.file, &self.reading)?.ambiguity_with(&options)?;
        if OutputFormat::DRAWINGS.contains(&format) {
            self.destination.write_picture(&found.picture(), format, session)?;
        } else {
            self.destination.write_result(&found, format, session)?;
        }
        Ok(match found {
            efsc::Ambiguity::Ambiguous { .. } => Status::No,
            efsc::Ambiguity::NoAmbiguity { limit: Some(limit), .. } => {
                session.note(&limit.to_string());
                Status::Undecided
            }
            _ => Status::Yes,
        })
    }
}
