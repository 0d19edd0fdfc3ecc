//! `efsc transform`

use std::fmt::Write;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use itertools::Itertools;

use super::failure::{Failure, Outcome, Status};
use super::flags::Reading;
use super::output_format::{Destination, OutputFormat};
use super::session::Session;
use crate::api::sizes;
use crate::base::context::StepHandler;
use crate::base::text::Grouped;
use crate::passes::route::Choices;
use crate::{Form, Format, Kind, Language, Method, formats, ir};

const FORMATS: &str = "\
For an EFS: efs. For a grammar: cfg, abnf, ebnf, yacc, jflap or nltk. For an automaton: dot, svg, png, \
pdf, att, mata, jflap, aalpy, tikz or table. For any: json";

const EXAMPLES: &str = "\
Examples:
  efsc transform --to var-separated japanese.efs
  efsc transform --to var-separated --method classic --steps ambn.efs
  efsc transform --to enfa intersection.us -o intersection.svg
  efsc transform --to min-dfa --start URI uri.abnf --format att
  efsc transform --to cnf --verify pascal.y -o pascal.cfg";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", |format| format.help(FORMATS)))]
pub struct Transform {
    /// The file, or - for standard input
    file: PathBuf,
    /// The form to rewrite to
    #[arg(long, value_name = "FORM", value_parser = form())]
    to: Form,
    /// The construction for var-separated or enfa [default: chosen to fit the limits]
    #[arg(long, value_parser = method())]
    method: Option<Method>,
    /// Give a DFA its dead state
    #[arg(long)]
    complete: bool,
    /// Compare the result with the source, and write nothing if they differ
    #[arg(long)]
    verify: bool,
    /// Show each intermediate result on standard error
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

fn form() -> impl TypedValueParser<Value = Form> {
    let values = Form::all().map(|form| PossibleValue::new(form.name()).help(form.description()));
    PossibleValuesParser::new(values)
        .try_map(|name| Form::all().find(|form| form.name() == name).ok_or("unknown form"))
}

fn method() -> impl TypedValueParser<Value = Method> {
    let compact = PossibleValue::new("compact").help("efsc's own construction, for a small result");
    let classic = PossibleValue::new("classic").help("the paper's construction");
    let typed = PossibleValue::new("typed").help("compact, with sets of symbols as types");
    PossibleValuesParser::new([compact, classic, typed]).map(|name| match name.as_str() {
        "classic" => Method::Classic,
        "typed" => Method::Typed,
        _ => Method::Compact,
    })
}

impl Transform {
    pub fn run(self, session: &Session) -> Outcome {
        let choices = self.choices()?;
        let what = format!("the result of --to {}", self.to);
        let format = self.destination.choose(&what, &formats_for(self.to.kind()))?;
        if self.stats {
            session.terminal.progress.start_timing();
        }
        let source = session.load(&self.file, &self.reading)?;
        let show_step =
            crate::passes::steps::handler(|title, step| show_step(title, &step, session));
        let mut context = session.context();
        context.on_step = self.steps.then_some(&show_step as &StepHandler);
        let result = source.rewrite(self.to, choices, &context)?;
        if self.verify {
            super::verify::check(&source, &result, session)?;
        }
        write_language(&result, format, &self.destination, session)?;
        if self.stats {
            show_stats(&source, &result, session);
        }
        // The process is about to end, and freeing millions of clauses takes time.
        std::mem::forget((source, result));
        Ok(Status::Yes)
    }

    fn choices(&self) -> Result<Choices, Failure> {
        if self.method == Some(Method::Typed) && self.to != Form::VarSeparated {
            return Err(Failure::usage("--method typed goes with --to var-separated only"));
        }
        if self.method.is_some() && !matches!(self.to, Form::VarSeparated | Form::Enfa) {
            return Err(Failure::usage("--method goes with --to var-separated and --to enfa only"));
        }
        if self.complete && !matches!(self.to, Form::Dfa | Form::MinDfa) {
            return Err(Failure::usage("--complete goes with --to dfa and --to min-dfa only"));
        }
        Ok(Choices {
            method: self.method.unwrap_or_default(),
            force_method: self.method.is_some(),
            complete: self.complete,
        })
    }
}

/// The formats for a result of some kind, or for a regular expression. The first is the default.
pub fn formats_for(kind: Option<Kind>) -> Vec<OutputFormat> {
    let Some(kind) = kind else {
        return vec![OutputFormat::File(Format::Regex), OutputFormat::JSON];
    };
    let fits = |&format: &Format| {
        formats::holds(format, kind) || (kind == Kind::Efs && formats::holds(format, Kind::Cfg))
    };
    let files = Format::all().filter(fits).filter(|&format| format != Format::Dot);
    let drawings = OutputFormat::DRAWINGS.into_iter().filter(|_| kind == Kind::Automaton);
    drawings.chain(files.map(OutputFormat::File)).collect()
}

pub fn write_language(
    language: &Language,
    format: OutputFormat,
    destination: &Destination,
    session: &Session,
) -> Result<(), Failure> {
    session.context().pass("writing");
    let text_format = if let OutputFormat::File(format) = format { format } else { Format::Dot };
    if let (Format::Att, ir::Language::Automaton(_)) = (text_format, &language.ir) {
        return destination.write_chunks(
            formats::chunks(&language.ir, text_format, &session.context())?,
            session,
        );
    }
    destination.write_drawing(
        &language.to_text_with(text_format, &session.options)?,
        format,
        session,
    )
}

fn size_text(language: &ir::Language) -> String {
    let amounts = sizes(language).map(|(plural, count)| {
        format!("{} {}", Grouped(count as u64), &plural[..plural.len() - usize::from(count == 1)])
    });
    amounts.join(", ")
}

fn show_step(title: &str, step: &ir::Language, session: &Session) {
    let format = match step.kind() {
        Kind::Efs => Format::Efs,
        Kind::Us => Format::Us,
        Kind::Cfg => Format::Cfg,
        Kind::Automaton => Format::Table,
    };
    let text = formats::write(step, format, &session.context())
        .unwrap_or_else(|error| format!("{error}\n"));
    let title = crate::base::text::visible(title);
    session.terminal.print(&format!("== {title} ({})\n{text}\n", size_text(step)));
}

fn show_stats(source: &Language, result: &Language, session: &Session) {
    let times = session.terminal.progress.finish_timing();
    let result_size = match &result.pattern {
        Some(pattern) => format!("{} characters", Grouped(pattern.chars().count() as u64)),
        None => size_text(&result.ir),
    };
    let total = times.values().sum();
    let times = times.into_iter().chain([("total", total)]);
    let rows = [("source", size_text(&source.ir)), ("result", result_size)].into_iter();
    let rows =
        rows.chain(times.map(|(pass, time)| (pass, format!("{:.1} ms", time.as_secs_f64() * 1e3))));
    let rows = rows.collect_vec();
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let mut text = String::new();
    for (name, value) in rows {
        let _ = writeln!(text, "{name:width$}  {value}");
    }
    session.terminal.print(&text);
}
