//! `efsc words`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use efsc::{Ending, Error};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::flags::{Bounds, Reading};
use crate::output;
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  efsc words dyck.cfg --max-len 6
  efsc words --start IPv4address uri.abnf --limit 20
  efsc words japanese.efs --count";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Words {
    /// The file, or - for standard input
    file: PathBuf,
    /// Print only the number of words, or `infinite`
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Words {
    pub fn run(self, session: &Session) -> Outcome {
        let format = self
            .destination
            .choose("a list of words", &[OutputFormat::Text, OutputFormat::JSON])?;
        let language = session.load(&self.file, &self.reading)?;
        let options = self.bounds.options(&session.options);
        if self.count {
            let count = language.count_words_with(&options)?;
            match format {
                OutputFormat::JSON => {
                    self.destination.write_json(&json!({ "count": count }), session)?
                }
                _ => self.destination.write_result(&count, format, session)?,
            }
            return Ok(Status::Yes);
        }
        let mut words = language.words_with(&options)?.bounded();
        let mut output = self.destination.open(session)?;
        // Lines go out as they come, and leave nothing for the list but its ending.
        while format == OutputFormat::Text
            && let Some(word) = words.next()
        {
            if !matches!(word, Err(Error::Limit(_))) {
                writeln!(output, "{}", words.printed(&word?))?;
            }
        }
        let list = words.into_list()?;
        if format == OutputFormat::JSON {
            output.write_all(output::json(&list)?.as_bytes())?;
        }
        if let Ending::Stopped { .. } = list.ending {
            // Standard output has had its words. A file gets all or nothing.
            drop(output);
            return Err(Failure::Message(Status::Undecided, list.note.unwrap_or_default()));
        }
        output.finish()?;
        list.note.inspect(|note| session.note(note));
        Ok(if list.ending == Ending::Endless { Status::Undecided } else { Status::Yes })
    }
}
