//! `efsc prove`

use std::path::PathBuf;

use clap::Args;
use efsc::Question;
use itertools::Itertools;

use crate::failure::{Failure, Outcome};
use crate::flags::{Bounds, Reading};
use crate::inquiry::{self, Evidence, FORMATS};
use crate::output_format::Destination;
use crate::questions::Words;
use crate::session::Session;

const EXAMPLES: &str = "\
Prints yes, no or unknown, a tab and the word. Exits 3 if any is unknown, else 1 if any is no.
A goal with variables gets an answer a line, and exits 1 if it has none.
With --show tree or spans, --limit N gives up to N different trees of each word.
With --show search on a ground goal, it bounds the nodes that are listed.

Examples:
  efsc prove anbncn.efs aabbcc aabbc
  efsc prove dyck.cfg abab --count --show tree
  efsc prove dyck.cfg abab --show tree --limit 2
  efsc prove json.abnf --files *.json
  efsc prove json.abnf --text a.json --show tree --leaves string,number,ws
  efsc prove polish.efs baa --show figure -o figure.tex
  efsc prove append.efs --goal 'ap(X, Y, c<a;n>)'";

#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", |format| format.help(FORMATS)))]
pub struct Prove {
    /// The file, - for standard input, or FORMAT:TEXT, as in 'regex:(ab)*'
    file: PathBuf,
    #[command(flatten)]
    words: Words,
    /// Ask any goal, such as 'ap(X, Y, c<a;n>)', instead of words
    #[arg(long, value_name = "ATOMS", conflicts_with_all = ["words", "words_from", "text", "files"])]
    goal: Option<String>,
    #[command(flatten)]
    evidence: Evidence,
    /// In a tree or its spans, show these rules as their text, without the nodes beneath them
    #[arg(long, value_name = "RULE", value_delimiter = ',', requires = "show")]
    leaves: Vec<String>,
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
        if !self.leaves.is_empty() && !self.evidence.shows_tree() {
            return Err(Failure::usage("--leaves needs --show tree or --show spans"));
        }
        let language = session.load(&self.file, &self.reading)?;
        let mut options = self.bounds.options(&session.options);
        options.leaves = rejoined(self.leaves);
        let prover = language.prover_with(&options)?;
        let goal = self.goal.as_ref().map(Question::goal);
        let source = goal.as_ref().map(|_| "--goal".to_owned());
        let checked = prover.check(goal.as_ref().unwrap_or(&Question::word("")));
        checked.map_err(|error| Failure::Library(error, source))?;
        let files = self.words.read(&self.reading, session)?;
        let questions = goal.into_iter().chain(self.words.questions(&files, &prover));
        let questions: Vec<_> = questions.map(|it| self.evidence.added_to(it)).collect();
        inquiry::run(&prover, &questions, format, &self.destination, session)
    }
}

/// Mends the names that were cut at commas of their own: a pushdown automaton's `[p,X,q]`, and the
/// subset construction's `{p,q}`.
fn rejoined(pieces: Vec<String>) -> Vec<String> {
    let is_open = |name: &str| {
        [('[', ']'), ('{', '}')]
            .iter()
            .any(|&(open, close)| name.starts_with(open) && !name.ends_with(close))
    };
    let join = |name: String, next| {
        if is_open(&name) { Ok(format!("{name},{next}")) } else { Err((name, next)) }
    };
    pieces.into_iter().coalesce(join).collect()
}
