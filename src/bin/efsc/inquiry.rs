//! What `prove` and `translate` share: putting the questions, and writing the replies.

use std::io::Write;

use clap::Args;
use efsc::{Medium, Prover, Question, Transcript, View};

use crate::batch;
use crate::failure::{Failure, Outcome};
use crate::output_format::{Destination, OutputFormat};
use crate::session::Session;

pub const FORMATS: &str = "text or json; with --show also dot, svg, png or pdf; for a tree, figure, derivation or run also latex";

/// What is wanted besides the verdict or the answer.
#[derive(Args, Clone, Copy)]
pub struct Evidence {
    /// Add the number of proof trees, or `infinite`
    #[arg(long)]
    count: bool,
    /// Add a proof
    #[arg(long, value_name = "VIEW")]
    show: Option<View>,
}

impl Evidence {
    pub fn format(self, destination: &Destination) -> Result<OutputFormat, Failure> {
        let mut possible = vec![OutputFormat::Text, OutputFormat::JSON];
        let Some(view) = self.show else {
            return destination.choose("a result without --show", &possible);
        };
        possible.extend(OutputFormat::DRAWINGS);
        possible.extend(view.suits(Medium::Latex).then_some(OutputFormat::LATEX));
        destination.choose(&format!("--show {}", view.name()), &possible)
    }

    pub fn shows_tree(self) -> bool {
        matches!(self.show, Some(View::Tree | View::Spans))
    }

    pub fn added_to(self, question: Question<'_>) -> Question<'_> {
        let question = if self.count { question.counted() } else { question };
        self.show.into_iter().fold(question, Question::shown)
    }
}

pub fn run(
    prover: &Prover,
    questions: &[Question],
    format: OutputFormat,
    destination: &Destination,
    session: &Session,
) -> Outcome {
    let medium = match format {
        OutputFormat::Text => Medium::Text,
        OutputFormat::JSON => Medium::Json,
        OutputFormat::LATEX => Medium::Latex,
        _ => Medium::Dot,
    };
    let ask = |numbers: std::ops::Range<usize>| {
        let mut part = Transcript::new(medium);
        let outcome = questions[numbers].iter().try_for_each(|it| part.ask(prover, it.clone()));
        (part, outcome)
    };
    // Lines go out as they come. JSON and drawings are of use only whole.
    let is_streamed = matches!(medium, Medium::Text | Medium::Latex);
    let mut output = is_streamed.then(|| destination.open(session)).transpose()?;
    let mut whole = Transcript::new(medium);
    batch::in_order(questions.len(), ask, |(part, outcome)| {
        whole.append(part);
        if let Some(output) = &mut output {
            whole.write_to(&mut *output).and_then(|()| output.flush())?;
        }
        whole.take_notes().iter().for_each(|note| session.terminal.diagnostic(note, None));
        outcome.map_err(Failure::from)
    })?;
    match output {
        Some(output) => output.finish()?,
        None if medium == Medium::Json => {
            destination.write_by(|output| whole.write_to(output), session)?
        }
        None => destination.write_picture(&whole.take_picture(), format, session)?,
    }
    Ok(whole.verdict().into())
}
