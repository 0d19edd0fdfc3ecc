//! `efsc words`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use efsc::{Ending, Error};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::flags::{Bounds, Reading, count};
use crate::output;
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  efsc words dyck.cfg --max-len 6
  efsc words --start IPv4address uri.abnf --limit 20
  efsc words japanese.efs --count
  efsc words json.abnf --random 100 --seed 7 --max-len 80
  efsc words json.abnf --random 100 --near-misses";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Words {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    file: PathBuf,
    /// Print only the number of words, or `infinite`
    #[arg(long)]
    count: bool,
    /// Print this many random words, which between them use every rule that fits
    #[arg(long, value_name = "N", value_parser = count, conflicts_with_all = ["count", "limit"])]
    random: Option<usize>,
    /// Which random words: the same seed gives the same ones [default: 0]
    #[arg(long, value_name = "S", requires = "random")]
    seed: Option<u64>,
    /// Make the random words near misses: one edit from a word, and not in the language
    #[arg(long, requires = "random")]
    near_misses: bool,
    /// Give no random word shorter than this many symbols
    #[arg(long, value_name = "N", value_parser = count, requires = "random")]
    min_len: Option<usize>,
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
        let mut options = self.bounds.options(&session.options);
        if let Some(count) = self.random {
            options.seed = self.seed.unwrap_or_default();
            options.min_len = self.min_len.unwrap_or_default();
            options.near_misses = self.near_misses;
            let words = language.random_words_with(count, &options)?;
            match format {
                OutputFormat::JSON => self.destination.write_json(&words, session)?,
                _ => self.destination.write(words.to_string(), session)?,
            }
            return Ok(Status::Yes);
        }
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
