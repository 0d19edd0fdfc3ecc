//! `efsc prove`, and what `efsc translate` shares with it.

mod batch;
mod evidence;
mod inquiry;
mod lists;
mod questions;
mod verdicts;

use std::path::PathBuf;

use clap::Args;
pub(super) use evidence::Evidence;
pub(super) use inquiry::Inquiry;
pub(super) use questions::Words;

use super::failure::{Failure, Outcome};
use super::flags::{Bounds, Reading};
use super::output_format::Destination;
use super::session::Session;
use crate::api::read_goal;
use crate::formats::word::WordStyle;
use crate::query::resolution::Prover;

pub(super) const FORMATS: &str =
    "text or json; with --show also dot, svg, png or pdf; for a figure also latex";

const EXAMPLES: &str = "\
Prints yes, no or unknown, a tab and the word. Exits 3 if any is unknown, else 1 if any is no.
A goal with variables gets an answer a line, and exits 1 if it has none.
With --show search on a ground goal, --limit bounds the nodes that are listed.

Examples:
  efsc prove anbncn.efs aabbcc aabbc
  efsc prove dyck.cfg abab --count --show tree
  efsc prove json.abnf --text some.json
  efsc prove polish.efs baa --show figure -o figure.tex
  efsc prove append.efs --goal 'ap(X, Y, c<a;n>)'";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", |format| format.help(FORMATS)))]
pub struct Prove {
    /// The file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    words: Words,
    /// Ask any goal, such as 'ap(X, Y, c<a;n>)', instead of words
    #[arg(long, value_name = "ATOMS", conflicts_with_all = ["words", "words_from", "text"])]
    goal: Option<String>,
    #[command(flatten)]
    evidence: Evidence,
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    destination: Destination,
}

impl Prove {
    pub fn run(self, session: &Session) -> Outcome {
        let format = self.evidence.format(&self.destination)?;
        if self.goal.is_none() {
            self.words.require_some(", or a goal with --goal")?;
        }
        let language = session.load(&self.file, &self.reading)?;
        let prover = Prover::new(&language.ir, &session.context())?;
        let inquiry = |style| {
            Inquiry::new(&language, &prover, style, self.evidence, self.bounds, format, session)
        };
        let Some(text) = &self.goal else {
            prover.require_arity(1, &session.context())?;
            let (inquiry, files) =
                (inquiry(language.word_style()), self.words.read(&self.reading, session)?);
            let questions = self.words.questions(&files, language.word_style());
            return inquiry.run(&questions, Inquiry::decide_word, &self.destination);
        };

        let (goal, alphabet) = read_goal(text, &prover, &session.context())
            .map_err(|error| Failure::Library(error, Some("--goal".into())))?;
        let known = language.ir.alphabet();
        if known.has_tokens()
            && goal.symbols().any(|it| it.as_char().is_some() && !known.contains(it))
        {
            session.note("in a goal, a symbol of several characters is quoted, as in p('begin' X)");
        }
        let inquiry = inquiry(WordStyle { alphabet: &alphabet, ..language.word_style() });
        let ask = if goal.is_ground() { Inquiry::decide_goal } else { Inquiry::answer_goal };
        inquiry.run(&[(text.trim(), goal)], ask, &self.destination)
    }
}
