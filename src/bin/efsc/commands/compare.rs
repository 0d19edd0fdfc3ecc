//! `efsc compare`

use std::path::PathBuf;

use clap::Args;
use efsc::{Comparison, Error, Language};

use crate::failure::{Failure, Outcome};
use crate::flags::{Reading, count};
use crate::output_format::{Destination, OutputFormat};
use crate::session::{Session, source_name};
use crate::status::Status;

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
        let mut options = session.options.clone();
        (options.max_len, options.ignore_empty) = (self.max_len, self.ignore_empty);
        let comparison = first.compare_with(&second, &options)?;
        let status = match &comparison {
            Comparison::Different { start, .. } => {
                if self.first == self.second {
                    session.note(&format!("only `{start}` holds the word"));
                }
                Status::No
            }
            Comparison::NoDifference { limit: Some(limit), .. } => {
                session.note(&limit.to_string());
                Status::Undecided
            }
            _ => Status::Yes,
        };
        let [first, second] = [&self.first, &self.second].map(|path| path.to_string_lossy());
        self.destination.write_result(
            &comparison.with_paths([&first, &second]),
            format,
            session,
        )?;
        Ok(status)
    }

    fn load(&self, session: &Session) -> Result<[Language; 2], Failure> {
        let paths = [&self.first, &self.second];
        let texts = [
            session.read_source(paths[0], &self.reading)?,
            session.read_source(paths[1], &self.reading)?,
        ];
        let parse = |side: usize, start: Option<&String>| {
            session.parse(paths[side], &texts[side], &self.reading.with_start(start.cloned()))
        };
        let start = self.reading.start.as_ref();
        let lacks_start =
            |failure: &Failure| matches!(failure, Failure::Library(Error::UnknownName { .. }, _));
        let with_own_start = |side: usize| {
            session.note(&format!("{} keeps its own start", source_name(paths[side])));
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
