//! `efsc compare`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::failure::{Failure, Outcome, Status};
use super::flags::{Reading, count};
use super::output_format::{Destination, OutputFormat};
use super::session::{Session, display_name};
use crate::base::text::visible;
use crate::formats::word::printed_text;
use crate::{Comparison, Error, Language, Options};

const EXAMPLES: &str = "\
The answer is exact where both files compile to automata. The input options apply to both files,
and --start to each that has such a name.

Examples:
  efsc compare homework.jff solution.regex
  efsc compare --max-len 12 --ignore-empty dyck.cfg separated.efs
  efsc compare --start host --second-start reg-name uri.abnf uri.abnf";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// The first file, or - for standard input
    #[arg(value_name = "A")]
    first: PathBuf,
    /// The second file
    #[arg(value_name = "B")]
    second: PathBuf,
    /// Where the answer cannot be exact, stop after the words of this length
    #[arg(long, value_name = "N", value_parser = count)]
    max_len: Option<usize>,
    /// Leave the empty word out
    #[arg(long)]
    ignore_empty: bool,
    /// The start of B, where it is not that of A
    #[arg(long, value_name = "NAME")]
    second_start: Option<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Compare {
    pub fn run(self, session: &Session) -> Outcome {
        let format =
            self.destination.choose("a comparison", &[OutputFormat::Text, OutputFormat::JSON])?;
        let [first, second] = self.load(session)?;
        let options = Options {
            max_len: self.max_len,
            ignore_empty: self.ignore_empty,
            ..session.options.clone()
        };
        let (status, text, value) = match first.compare_with(&second, &options)? {
            Comparison::Equal => (Status::Yes, "equal".to_owned(), json!({ "result": "equal" })),
            Comparison::Different { word, only_in } => {
                if first.ir.alphabet().has_tokens() != second.ir.alphabet().has_tokens() {
                    session.note("only one file has symbols of several characters; --chars splits a grammar's");
                }
                let path = [&self.first, &self.second][only_in as usize].to_string_lossy();
                let text = format!("different\t{}\t{}", printed_text(&word), visible(&path));
                let side = ["first", "second"][only_in as usize];
                (
                    Status::No,
                    text,
                    json!({ "result": "different", "word": word, "only_in": side, "path": path }),
                )
            }
            Comparison::NoDifference { up_to_length, limit } => {
                limit.iter().for_each(|limit| session.note(&limit.to_string()));
                let value = json!({ "result": "no-difference", "up_to_length": up_to_length });
                let status = if limit.is_some() { Status::Undecided } else { Status::Yes };
                (status, format!("no difference up to length {up_to_length}"), value)
            }
        };
        match format {
            OutputFormat::JSON => self.destination.write_json(&value, session)?,
            _ => self.destination.write(text + "\n", session)?,
        }
        Ok(status)
    }

    fn load(&self, session: &Session) -> Result<[Language; 2], Failure> {
        let paths = [&self.first, &self.second];
        let texts = [
            session.read_text(paths[0], &self.reading)?,
            session.read_text(paths[1], &self.reading)?,
        ];
        let parse = |side: usize, start: Option<&String>| {
            session.parse(paths[side], &texts[side], &self.reading.with_start(start.cloned()))
        };
        let start = self.reading.start.as_ref();
        let lacks_start =
            |failure: &Failure| matches!(failure, Failure::Library(Error::UnknownName { .. }, _));
        let with_own_start = |side: usize| {
            session.note(&format!("{} keeps its own start", display_name(paths[side])));
            parse(side, None)
        };
        match (parse(0, start), parse(1, self.second_start.as_ref().or(start))) {
            (first, second) if self.second_start.is_some() => Ok([first?, second?]),
            (Ok(first), Err(failure)) if lacks_start(&failure) => Ok([first, with_own_start(1)?]),
            (Err(failure), Ok(second)) if lacks_start(&failure) => Ok([with_own_start(0)?, second]),
            (first, second) => Ok([first?, second?]),
        }
    }
}
