//! `efsc combine`

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use efsc::{Form, Format, Operation};

use super::transform::form;
use crate::failure::{Failure, Outcome};
use crate::flags::{Approximating, Reading};
use crate::operands;
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const FORMATS: &str = "Any format of the result's kind, as for `transform`; json suits them all";

const EXAMPLES: &str = "\
The result is an automaton if all the files are regular, a grammar if that is enough, and else an
EFS. The input options apply to every file, and --start to each that has such a name.

Examples:
  efsc combine intersect dyck.cfg 'regex:a*b*'
  efsc combine complement --alphabet abc --to min-dfa even.jff -o odd.svg
  efsc combine minus --start reg-name --second-start IPv4address uri.abnf uri.abnf";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", |format| format.help(FORMATS)))]
pub struct Combine {
    /// What to make of the files
    #[arg(value_parser = operation())]
    operation: Operation,
    /// One file for complement, reverse and star, and else two or more; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Rewrite the result to this form
    #[arg(long, value_name = "FORM", value_parser = form(), hide_possible_values = true)]
    to: Option<Form>,
    /// Give a DFA its dead state
    #[arg(long)]
    complete: bool,
    #[command(flatten)]
    approximating: Approximating,
    /// The start of the files after the first, where it is not that of the first
    #[arg(long, value_name = "NAME")]
    second_start: Option<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

fn operation() -> impl TypedValueParser<Value = Operation> {
    let values = Operation::all().map(|it| PossibleValue::new(it.name()).help(it.description()));
    PossibleValuesParser::new(values)
        .try_map(|name| Operation::from_name(&name).ok_or("unknown operation"))
}

impl Combine {
    pub fn run(self, session: &Session) -> Outcome {
        if self.complete && !matches!(self.to, Some(Form::Dfa | Form::MinDfa)) {
            return Err(Failure::usage("--complete goes with --to dfa and --to min-dfa only"));
        }
        let mut options = session.options.clone();
        options.complete = self.complete;
        // With a form, a wrong format is known before any work is done.
        let of_form =
            |form: Form| self.format(&format!("the result of --to {form}"), form.formats());
        let format = self.to.map(of_form).transpose()?;
        let languages =
            operands::load(&self.files, &self.reading, self.second_start.as_ref(), session)?;
        let mut result = languages[0].combine_with(self.operation, &languages[1..], &options)?;
        if let Some(form) = self.to {
            options.approximation = self.approximating.choice();
            result = result.transform_with(form, &options)?;
        }
        let format = match format {
            Some(format) => format,
            None => self.format("without --to, this result", result.kind().formats())?,
        };
        self.destination.write_language(&result, format, session)?;
        Ok(Status::Yes)
    }

    fn format(&self, what: &str, possible: Vec<Format>) -> Result<OutputFormat, Failure> {
        Ok(match self.destination.choose(what, &OutputFormat::all_of(possible))? {
            OutputFormat::File(Format::Regex) if self.reading.textbook => {
                OutputFormat::File(Format::Textbook)
            }
            format => format,
        })
    }
}
