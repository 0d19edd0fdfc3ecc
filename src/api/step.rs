//! The steps of a transformation, as text and as JSON.

use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use super::language::Origin;
use super::{Language, Options};
use crate::base::text::visible;
use crate::passes::lesson::{Lesson, Listing};
use crate::{Error, Format, Kind, Result, Split, formats};

/// An explanation is broken into lines that fit a terminal or a handout.
const LINE_WIDTH: usize = 100;

/// An intermediate result of a transformation. A step of a textbook's construction also says what
/// was done. It prints as a heading, all that, and the language as far as it has changed.
///
/// ```
/// use efsc::{Form, Format, Language, Options};
///
/// let (grammar, mut steps) = (Language::parse("S -> aA\nA -> b | ε", Format::Cfg)?, Vec::new());
/// grammar.transform_stepwise(Form::NoEmpty, &Options::default(), |step| steps.push(step))?;
/// assert_eq!(steps[0].details, ["S -> a A becomes S -> a A | a", "A -> ε is dropped"]);
/// # Ok::<(), efsc::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The lemma or pass that gave it.
    pub title: String,
    /// What was done and why, for [`Method::Classic`](crate::Method::Classic) and the single steps.
    pub explanation: Option<String>,
    /// The single changes, a line for each.
    pub details: Vec<String>,
    /// What a student would tabulate, if anything: closures, a round of refinement, or the edges of
    /// a generalised NFA. The first row is the header.
    pub table: Vec<Vec<String>>,
    /// The result so far. In Thompson's construction it is the automaton of a subexpression, and in
    /// state elimination the automaton that it began with.
    #[serde(serialize_with = "as_document")]
    pub language: Language,
    #[serde(skip)]
    listing: Listing,
}

impl Step {
    pub(super) fn new(lesson: Lesson, split: Option<Split>) -> Self {
        let Lesson { title, explanation, details, table, language, listing } = lesson;
        let explanation = Some(explanation).filter(|it| !it.is_empty());
        let language = Language::new(language, split, Origin::default());
        Self { title, explanation, details, table, language, listing }
    }

    /// Its text under chosen limits. A language too large to print gives the reason instead.
    pub fn to_text_with(&self, options: &Options) -> String {
        let title = visible(&self.title);
        let listing = match &self.listing {
            Listing::Whole => self.language.listing(options),
            Listing::Lines(lines) => lines.iter().map(|line| visible(line) + "\n").collect(),
        };
        let Some(explanation) = &self.explanation else {
            return format!("== {title} ({})\n{listing}", self.language.size());
        };
        let mut text = format!("== {title}\n{}\n", wrapped(&visible(explanation)));
        text.extend(self.details.iter().map(|line| format!("  {}\n", visible(line))));
        for block in [aligned(&self.table), listing].iter().filter(|block| !block.is_empty()) {
            text.extend(["\n", block]);
        }
        text
    }
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.to_text_with(&Options::default()))
    }
}

impl Language {
    /// Prints it as [`Format::Json`], with the steps that led to it in the field `steps`. That reads
    /// back as the language.
    pub fn to_json_with_steps(&self, steps: &[Step]) -> Result<String> {
        #[derive(Serialize)]
        struct Document<'a> {
            #[serde(flatten)]
            result: Value,
            steps: &'a [Step],
        }
        Ok(formats::write_json_with_steps(&Document { result: self.document()?, steps }))
    }

    fn document(&self) -> Result<Value> {
        serde_json::from_str(&self.to_text(Format::Json)?)
            .map_err(|it| Error::refused(it.to_string()))
    }

    fn listing(&self, options: &Options) -> String {
        let format = match self.kind() {
            Kind::Efs => Format::Efs,
            Kind::Us => Format::Us,
            Kind::Cfg => Format::Cfg,
            Kind::Csg => Format::Csg,
            Kind::Automaton => Format::Table,
            Kind::Pda => Format::Json,
        };
        self.to_text_with(format, options).unwrap_or_else(|error| format!("{error}\n"))
    }
}

fn as_document<S: Serializer>(language: &Language, serializer: S) -> Result<S::Ok, S::Error> {
    language.document().map_err(serde::ser::Error::custom)?.serialize(serializer)
}

fn wrapped(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.width() + word.width() < LINE_WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

fn aligned(table: &[Vec<String>]) -> String {
    let rows =
        table.iter().map(|row| row.iter().map(|cell| visible(cell)).collect_vec()).collect_vec();
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.width())).max();
    let widths = (0..).map_while(width).collect_vec();
    let mut text = String::new();
    for row in &rows {
        for (cell, width) in row.iter().zip(&widths) {
            text.push_str(cell);
            text.extend(std::iter::repeat_n(' ', width - cell.width() + 2));
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}
