//! `efsc transform`

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use efsc::text::either;
use efsc::{Form, Format, Language, Method, Options, Step, Timings};

use crate::failure::{Failure, Outcome};
use crate::flags::{Approximating, Reading};
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;
use crate::status::Status;

const FORMATS: &str = "\
For an EFS: efs. For a RUS program: us. \
For a grammar: cfg, abnf, bnf, ebnf, gbnf, yacc, jflap, nltk, csg or latex. \
For an automaton: dot, svg, png, pdf, att, mata, jflap, aalpy, tikz, table or latex. \
For a pushdown automaton: a drawing, jflap or latex. \
For a regular expression: regex or textbook. For any: json";

const EXAMPLES: &str = "\
Examples:
  efsc transform --to var-separated japanese.efs
  efsc transform --to var-separated --method classic --steps ambn.efs
  efsc transform --to min-dfa --method classic --steps 'textbook:(a+b)*abb'
  efsc transform --to enfa intersection.us -o intersection.svg
  efsc transform --to min-dfa --start URI uri.abnf --format att
  efsc transform --to regex --approximate under --depth 2 json.abnf
  efsc transform --to cnf --verify pascal.y -o pascal.cfg";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", |format| format.help(FORMATS)))]
pub struct Transform {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    file: PathBuf,
    /// The form to rewrite to
    #[arg(long, value_name = "FORM", value_parser = form())]
    to: Form,
    /// The construction for var-separated, enfa, dfa, min-dfa, regex, cnf or gnf [default: chosen to fit the limits]
    #[arg(long, value_parser = method())]
    method: Option<Method>,
    /// Give a DFA its dead state
    #[arg(long)]
    complete: bool,
    /// Give an EFS whose variables can be empty, and so keep the empty word
    #[arg(long)]
    erasing: bool,
    #[command(flatten)]
    approximating: Approximating,
    /// Compare the result with the source, and write nothing if they differ
    #[arg(long)]
    verify: bool,
    /// Show each intermediate result on standard error; a textbook's steps are explained
    #[arg(long)]
    steps: bool,
    /// Show sizes and times on standard error
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

pub fn form() -> impl TypedValueParser<Value = Form> {
    let values = Form::all().map(|form| PossibleValue::new(form.name()).help(form.description()));
    PossibleValuesParser::new(values).try_map(|name| Form::from_name(&name).ok_or("unknown form"))
}

fn method() -> impl TypedValueParser<Value = Method> {
    let values = Method::all().map(|it| PossibleValue::new(it.name()).help(it.description()));
    PossibleValuesParser::new(values)
        .try_map(|name| Method::from_name(&name).ok_or("unknown method"))
}

impl Transform {
    pub fn run(self, session: &Session) -> Outcome {
        let options = self.options(session)?;
        let what = format!("the result of --to {}", self.to);
        let mut format =
            self.destination.choose(&what, &OutputFormat::all_of(self.to.formats()))?;
        if self.reading.textbook && format == OutputFormat::File(Format::Regex) {
            format = OutputFormat::File(Format::Textbook);
        }
        let (terminal, start) = (&session.terminal, Instant::now());
        let clock = || Timings::new(move || start.elapsed());
        let timings = self.stats.then(|| terminal.timings.get_or_init(clock));
        let source = session.load(&self.file, &self.reading)?;
        let mut steps_for_json = Vec::new();
        let result = if self.steps {
            source.transform_stepwise(self.to, &options, |step: Step| {
                if format == OutputFormat::JSON && step.explanation.is_some() {
                    steps_for_json.push(step);
                } else {
                    terminal.print(&(step.to_text_with(&options) + "\n"));
                }
            })?
        } else {
            source.transform_with(self.to, &options)?
        };
        if self.verify {
            let verification = source.verify_with(&result, &options)?;
            if !verification.agrees() {
                let message = format!("{verification}\nnothing was written; this is a bug in efsc");
                return Err(Failure::Message(Status::No, message));
            }
            session.note(&format!("verified: {verification}"));
        }
        if steps_for_json.is_empty() {
            self.destination.write_language(&result, format, session)?;
        } else {
            self.destination.write(result.to_json_with_steps(&steps_for_json)?, session)?;
        }
        timings.inspect(|timings| terminal.print(&stats(&source, &result, timings)));
        // The process is about to end, and freeing millions of clauses takes time.
        std::mem::forget((source, result));
        Ok(Status::Yes)
    }

    fn options(&self, session: &Session) -> Result<Options, Failure> {
        if let Some(method) = self.method.filter(|it| !self.to.methods().contains(it)) {
            let forms = either(Form::all().filter(|form| form.methods().contains(&method)));
            let name = method.name();
            return Err(Failure::usage(format!("--method {name} goes with --to {forms} only")));
        }
        if self.complete && !matches!(self.to, Form::Dfa | Form::MinDfa) {
            return Err(Failure::usage("--complete goes with --to dfa and --to min-dfa only"));
        }
        if self.erasing && self.to != Form::Efs {
            return Err(Failure::usage("--erasing goes with --to efs only"));
        }
        let mut options = session.options.clone();
        options.method = self.method.unwrap_or_default();
        options.force_method = self.method.is_some();
        options.complete = self.complete;
        options.erasing = self.erasing;
        options.approximation = self.approximating.choice();
        Ok(options)
    }
}

fn stats(source: &Language, result: &Language, timings: &Timings) -> String {
    let mut times = timings.finish();
    times.push(("total", times.iter().map(|pass| pass.1).sum()));
    let mut rows =
        vec![("source", source.size().to_string()), ("result", result.size().to_string())];
    rows.extend(
        times.iter().map(|(pass, time)| (*pass, format!("{:.1} ms", time.as_secs_f64() * 1e3))),
    );
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    rows.iter().map(|(name, value)| format!("{name:width$}  {value}\n")).collect()
}
