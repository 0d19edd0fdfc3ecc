//! `efsc compare`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use efsc::text::visible;
use efsc::{Comparison, Language, Options, Relation};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::flags::{Reading, count};
use crate::operands::{self, Operand};
use crate::output_format::{Destination, OutputFormat};
use crate::session::{Session, source_name};
use crate::sharing::SharedMemory;
use crate::status::Status;
use crate::{batch, output};

const EXAMPLES: &str = "\
The answer is exact where both files compile to automata, for a grammar that is to be within an
automaton or disjoint from it, and where the words run out. For other grammars, the search for a
proof takes turns with the search for a difference. The input options apply to every file, and
--start to each that has such a name.

Examples:
  efsc compare homework.jff solution.regex
  efsc compare solution.regex submissions/*.jff
  efsc compare --show proof old.y refactored.y
  efsc compare --subset dyck.cfg 'regex:(a[ab]*b)?'
  efsc compare --max-len 12 --ignore-empty dyck.cfg separated.efs
  efsc compare --disjoint --start IPv4address --second-start reg-name uri.abnf";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Compare {
    /// The first file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    #[arg(value_name = "A")]
    first: PathBuf,
    /// The file to compare it with; of several, each gets a line
    #[arg(value_name = "B", required_unless_present = "second_start")]
    others: Vec<PathBuf>,
    /// Ask whether every word of A is in B
    #[arg(long, conflicts_with = "disjoint")]
    subset: bool,
    /// Ask whether no word is in both
    #[arg(long)]
    disjoint: bool,
    /// Where the answer cannot be exact, seek a difference only in words up to this length
    #[arg(long, value_name = "N", value_parser = count)]
    max_len: Option<usize>,
    /// Leave the empty word out
    #[arg(long)]
    ignore_empty: bool,
    /// The start of B, where it is not that of A; without B, a second start of A
    #[arg(long, value_name = "NAME")]
    second_start: Option<String>,
    /// Add this to the answer
    #[arg(long, value_name = "VIEW")]
    show: Option<View>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

#[derive(Clone, Copy, ValueEnum)]
enum View {
    /// Why the relation holds, if it does
    Proof,
}

/// What became of one of several files.
struct Row {
    status: Status,
    line: String,
    json: Value,
    /// Its errors and notes, held back until its turn.
    messages: String,
}

impl Compare {
    pub fn run(mut self, session: &Session) -> Outcome {
        if self.others.is_empty() {
            self.others.push(self.first.clone());
        }
        let format =
            self.destination.choose("a comparison", &[OutputFormat::Text, OutputFormat::JSON])?;
        let [second] = &self.others[..] else {
            if self.show.is_some() {
                return Err(Failure::usage(
                    "--show proof is for two files; compare one pair at a time",
                ));
            }
            return self.compare_each(format, session);
        };
        let paths = [self.first.clone(), second.clone()];
        let languages = operands::load(&paths, &self.reading, self.second_start.as_ref(), session)?;
        let names = paths.each_ref().map(|path| path.to_string_lossy());
        let names = names.each_ref().map(|name| &**name);
        if self.show.is_some() {
            let found = languages[0].explain_comparison(&languages[1], &self.options(session))?;
            let status = self.status(&found.comparison, second, session);
            self.destination.write_result(&found.with_paths(names), format, session)?;
            return Ok(status);
        }
        let (comparison, status) = self.compare([&languages[0], &languages[1]], second, session)?;
        self.destination.write_result(&comparison.with_paths(names), format, session)?;
        Ok(status)
    }

    fn compare(
        &self,
        [first, second]: [&Language; 2],
        second_path: &Path,
        session: &Session,
    ) -> Result<(Comparison, Status), Failure> {
        let comparison = first.compare_with(second, &self.options(session))?;
        let status = self.status(&comparison, second_path, session);
        Ok((comparison, status))
    }

    fn options(&self, session: &Session) -> Options {
        let mut options = session.options.clone();
        (options.max_len, options.ignore_empty) = (self.max_len, self.ignore_empty);
        options.relation = match (self.subset, self.disjoint) {
            (true, _) => Relation::Subset,
            (_, true) => Relation::Disjoint,
            _ => Relation::Equal,
        };
        options
    }

    /// The exit status of an answer, after the notes on it.
    fn status(&self, comparison: &Comparison, second_path: &Path, session: &Session) -> Status {
        match comparison {
            Comparison::Different { start, .. } => {
                if self.first == second_path {
                    session.note(&format!("only `{start}` holds the word"));
                }
                Status::No
            }
            Comparison::Common { .. } => Status::No,
            Comparison::NoDifference { limit: Some(limit), .. }
            | Comparison::NoCommonWord { limit: Some(limit), .. } => {
                session.note(&match self.others.len() {
                    1 => limit.to_string(),
                    _ => format!("{}: {limit}", source_name(second_path)),
                });
                Status::Undecided
            }
            _ => Status::Yes,
        }
    }

    /// Compares the first file with each of the others, on all cores.
    fn compare_each(&self, format: OutputFormat, session: &Session) -> Outcome {
        let first = Operand::read(&self.first, &self.reading, session)?;
        let has_start = first.has_start();
        let first = first.finish(self.second_start.is_none(), &self.reading, session)?;
        let mut output = self.destination.open(session)?;
        let (mut highest, mut values) = (Status::Yes, Vec::new());
        let memory = SharedMemory::new();
        let row = |path: &PathBuf| {
            self.row(&first, has_start, path, &memory, &session.holding_messages())
        };
        batch::in_order(
            self.others.len(),
            |range| self.others[range].iter().map(row).collect::<Vec<_>>(),
            |rows| {
                for Row { status, line, json, messages } in rows {
                    session.terminal.print(&messages);
                    highest = highest.max(status);
                    if format == OutputFormat::JSON {
                        values.push(json);
                    } else {
                        writeln!(output, "{line}")?;
                    }
                }
                output.flush()
            },
        )?;
        if format == OutputFormat::JSON {
            output.write_all(output::json(&json!({ "results": values }))?.as_bytes())?;
        }
        output.finish()?;
        Ok(highest)
    }

    fn row(
        &self,
        first: &Language,
        first_has_start: bool,
        path: &Path,
        memory: &SharedMemory,
        session: &Session,
    ) -> Row {
        let start = self.second_start.as_ref().or(self.reading.start.as_ref());
        let reading = self.reading.with_start(start.cloned());
        let may_keep_own = first_has_start && self.second_start.is_none();
        // A pipe can be read only once, so this is no part of what may be run again.
        let text = session.read_source(path, &reading);
        let of_reading = session.terminal.take_held();
        let compared = text.and_then(|text| {
            memory.run(|| {
                // What an earlier try has said would be said twice.
                session.terminal.take_held();
                let second = Operand::parse(path, &text, &reading, session)?;
                let second = second.finish(may_keep_own, &reading, session)?;
                self.compare([first, &second], path, session)
            })
        });
        let [first, file] = [&self.first, path].map(|path| path.to_string_lossy());
        let (status, verdict, mut json) = match compared {
            Ok((comparison, status)) => {
                let result = comparison.with_paths([&first, &file]);
                (status, result.to_string(), json!(result))
            }
            Err(failure) => {
                let json = json!({ "result": "error", "message": failure.to_string() });
                (failure.about(source_name(path)).report(&session.terminal), "error".into(), json)
            }
        };
        json["file"] = json!(file);
        let line = format!("{}\t{verdict}", visible(&file));
        Row { status, line, json, messages: of_reading + &session.terminal.take_held() }
    }
}
