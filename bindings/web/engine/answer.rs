//! A result as the page shows it.

use std::fmt::Display;

use efsc::{Format, Language, Options, Picture, Result, Verdict};
use serde::Serialize;

use crate::messages;

/// Graphviz would not finish a larger picture, in bytes of DOT.
const LARGEST_DRAWING: usize = 1 << 20;

#[derive(Default, Serialize)]
pub struct Answer {
    verdicts: Vec<Headline>,
    text: String,
    format: &'static str,
    /// The command's default comes first.
    formats: Vec<&'static str>,
    extension: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    drawing: Option<Drawing>,
    pub steps: Vec<String>,
    pub explanation: Option<String>,
}

#[derive(Serialize)]
struct Headline {
    tone: Verdict,
    fields: Vec<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Drawing {
    Graph { dot: String, warning: Option<String> },
    Svg { svg: String },
}

impl Answer {
    /// The text in the `wanted` format, or else in the first. If it cannot be written, the reason
    /// is a message, and the other formats are still on offer.
    pub fn written(
        formats: &[&'static str],
        wanted: &str,
        write: impl FnOnce(&str) -> Result<String>,
    ) -> Self {
        let format = *formats.iter().find(|&&it| it == wanted).unwrap_or(&formats[0]);
        let extension = match format {
            "latex" => "tex",
            _ => Format::from_name(format).and_then(Format::extension).unwrap_or("txt"),
        };
        let text = write(format).map_err(|error| messages::fail(&error)).unwrap_or_default();
        Self { text, format, formats: formats.into(), extension, ..Self::default() }
    }

    pub fn of(result: &(impl Display + Serialize), wanted: &str) -> Self {
        Self::written(&["text", "json"], wanted, |format| Ok(printed(result, format)))
    }

    pub fn of_language(language: &Language, wanted: &str, options: &Options) -> Self {
        let mut formats = language.formats();
        formats.sort_by_key(|&format| format != Format::Dot);
        let names: Vec<_> = formats.iter().map(|format| format.name()).collect();
        // Beside its picture, an automaton's table says more than its DOT.
        let wanted = if names.contains(&wanted) { wanted } else { Format::Table.name() };
        Self::written(&names, wanted, |name| {
            language.to_text_with(Format::from_name(name).unwrap_or(formats[0]), options)
        })
    }

    pub fn of_svg(svg: String) -> Self {
        let drawing = Some(Drawing::Svg { svg });
        Self { format: "svg", formats: vec!["svg"], drawing, ..Self::default() }
    }

    pub fn with_picture(self, picture: &Picture, options: &Options) -> Self {
        let dot = picture.to_drawing();
        if dot.len() > LARGEST_DRAWING {
            messages::note("the picture is too large to lay out");
            return self;
        }
        Self {
            drawing: Some(Drawing::Graph { dot, warning: picture.warning_with(options) }),
            ..self
        }
    }

    /// Adds the first line of a result's text as a verdict.
    pub fn with_verdict(mut self, tone: Verdict, result: &impl Display) -> Self {
        let text = result.to_string();
        let fields = text.lines().next().unwrap_or_default().split('\t').map(String::from);
        self.verdicts.push(Headline { tone, fields: fields.collect() });
        self
    }
}

/// A result as JSON or as text, with the last line ended.
pub fn printed(result: &(impl Display + Serialize), format: &str) -> String {
    let text = if format == "json" { return json(result) } else { result.to_string() };
    if text.is_empty() || text.ends_with('\n') { text } else { text + "\n" }
}

pub fn json(result: &impl Serialize) -> String {
    serde_json::to_string_pretty(result).expect("its keys are strings") + "\n"
}
