//! `efsc words`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::failure::{Failure, Outcome, Status};
use super::flags::{Bounds, DEFAULT_LIMIT, Reading};
use super::output_format::{Destination, OutputFormat};
use super::session::Session;
use crate::base::text::Grouped;
use crate::query::parsing::Count;
use crate::query::words::{self, count_words};
use crate::{Error, Language, LimitReached, ir};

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

/// Why a list ended.
enum Ending {
    /// There is no more, or the user wanted no more.
    AsAsked,
    /// It is known to be infinite.
    Infinite,
    /// It shows no sign of ending.
    Endless,
    Limit(LimitReached),
}

impl Words {
    pub fn run(self, session: &Session) -> Outcome {
        let format = self
            .destination
            .choose("a list of words", &[OutputFormat::Text, OutputFormat::JSON])?;
        let language = session.load(&self.file, &self.reading)?;
        if self.count {
            return self.print_count(&language, format, session);
        }
        let (style, mut stream) =
            (language.word_style(), words::Words::new(&language.ir, &session.context())?);
        let (mut output, mut collected) = (self.destination.open(session)?, Vec::new());
        let (ending, next_len) = self.list(&mut stream, |word| match format {
            OutputFormat::JSON => {
                collected.push(style.exact(word));
                Ok(())
            }
            _ => writeln!(output, "{}", style.printed(word)),
        })?;
        let complete_up_to = next_len.and_then(|length| length.checked_sub(1));
        if format == OutputFormat::JSON {
            let value = json!({ "words": collected, "complete": next_len.is_none(), "complete_up_to": complete_up_to });
            writeln!(output, "{value:#}")?;
        }
        let reach = format!("the list is complete up to length {}", complete_up_to.unwrap_or(0));
        let stopped = format!("stopped at {} words", Grouped(DEFAULT_LIMIT as u64));
        let advice = "--limit or --max-len sets another bound";
        match ending {
            Ending::AsAsked => output.finish()?,
            Ending::Infinite => {
                output.finish()?;
                session.note(&format!("{stopped} of infinitely many; {advice}"));
            }
            Ending::Endless => {
                output.finish()?;
                session.note(&format!("{stopped}, with no end in sight; {advice}\n{reach}"));
                return Ok(Status::Undecided);
            }
            Ending::Limit(limit) => {
                // Standard output has had its words. A file gets all or nothing.
                drop(output);
                return Err(Failure::Message(Status::Undecided, format!("{limit}\n{reach}")));
            }
        }
        Ok(Status::Yes)
    }

    /// Hands the words to `emit`. Returns why that ended, and the length of the first word left out.
    fn list(
        &self,
        stream: &mut words::Words,
        mut emit: impl FnMut(&[ir::Symbol]) -> std::io::Result<()>,
    ) -> Result<(Ending, Option<usize>), Failure> {
        let Bounds { max_len, limit } = self.bounds;
        let mut last_len = 0;
        for listed in 0..limit.unwrap_or(usize::MAX) {
            if listed == DEFAULT_LIMIT && max_len.or(limit).is_none() {
                match stream.is_infinite() {
                    Some(false) => {}
                    Some(true) => return Ok((Ending::Infinite, stream.next_len())),
                    None => return Ok((Ending::Endless, stream.next_len())),
                }
            }
            match stream.next(max_len.unwrap_or(usize::MAX)) {
                Ok(Some(word)) => {
                    last_len = word.len();
                    emit(word)?;
                }
                Ok(None) => break,
                Err(Error::Limit(limit)) => {
                    return Ok((Ending::Limit(limit), Some(stream.stopped_at(last_len))));
                }
                Err(error) => return Err(error.into()),
            }
        }
        Ok((Ending::AsAsked, stream.next_len()))
    }

    fn print_count(&self, language: &Language, format: OutputFormat, session: &Session) -> Outcome {
        let count = match (
            count_words(&language.ir, self.bounds.max_len, &session.context())?,
            self.bounds.limit,
        ) {
            (count, None) => count,
            (Count::Finite(count), Some(limit)) => Count::Finite(count.min(limit.into())),
            (Count::Infinite, Some(limit)) => Count::Finite(limit.into()),
        };
        match format {
            // A count can pass what a JSON number holds exactly.
            OutputFormat::JSON => {
                self.destination.write_json(&json!({ "count": count.to_string() }), session)?
            }
            _ => self.destination.write(format!("{count}\n"), session)?,
        }
        Ok(Status::Yes)
    }
}
