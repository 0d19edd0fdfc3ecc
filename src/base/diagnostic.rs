//! What a reader has to say about a place in a file.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::text::{is_invisible, visible};

/// A range of bytes in the decoded text.
pub type Span = Range<usize>;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The file cannot be read.
    Error,
    /// The file was read, but probably does not say what its author meant.
    Warning,
    /// The file was read in one of several possible ways, or a part of it was passed over.
    Note,
}

/// A message about a file, with the place that it is about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong or noteworthy.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The place, unless the message is about the whole file.
    pub place: Option<Place>,
    /// The name of the [included](crate::Include) file that it is about, if it is about one.
    pub file: Option<String>,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The line's text and the bytes of it to underline, unless the place is too far along.
    #[serde(skip)]
    excerpt: Option<(String, Span)>,
}

/// A file may be one enormous line, and each diagnostic keeps a copy.
const LONGEST_EXCERPT: usize = 2000;

impl Place {
    /// The start of the line, with the bytes of it to underline, unless the place is too far along.
    /// Each invisible character is replaced by U+FFFD, so the line is safe to print.
    pub fn excerpt(&self) -> Option<(String, Range<usize>)> {
        let (line, span) = self.excerpt.as_ref()?;
        let safe = |text: &str| text.replace(|it| it != '\t' && is_invisible(it), "\u{FFFD}");
        Some((safe(line), safe(&line[..span.start]).len()..safe(&line[..span.end]).len()))
    }

    pub(crate) fn new(text: &str, span: &Span) -> Self {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line = &text[line_start..];
        let line = &line[..line.floor_char_boundary(LONGEST_EXCERPT)];
        let line = line.lines().next().unwrap_or(line);
        let end = line.ceil_char_boundary(span.end.max(start) - line_start);
        Self {
            line: memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count() + 1,
            column: text[line_start..start].chars().count() + 1,
            excerpt: (start - line_start <= line.len())
                .then(|| (line.to_owned(), start - line_start..end)),
        }
    }
}

impl Diagnostic {
    /// A message about a whole file.
    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), help: None, place: None, file: None }
    }

    pub(crate) fn help(&mut self, help: impl Into<String>) {
        self.help = Some(help.into());
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(out, "{}: ", visible(file))?;
        }
        if let Some(Place { line, column, .. }) = self.place {
            write!(out, "line {line}, column {column}: ")?;
        }
        out.write_str(&visible(&self.message))?;
        match &self.help {
            Some(help) => write!(out, " ({})", visible(help)),
            None => Ok(()),
        }
    }
}
