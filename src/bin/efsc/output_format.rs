//! `-o` and `--format`: where a result goes, and as what.

use std::fmt;
use std::path::PathBuf;

use clap::Args;
use efsc::Format;
use efsc::text::{either, suggestion};

use crate::failure::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputFormat {
    Text,
    /// Laid out from DOT.
    Image(Image),
    File(Format),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Image {
    Svg,
    Png,
    Pdf,
}

impl OutputFormat {
    pub const JSON: Self = Self::File(Format::Json);
    pub const DOT: Self = Self::File(Format::Dot);
    pub const LATEX: Self = Self::File(Format::Latex);
    /// DOT, and all that is laid out from it.
    pub const DRAWINGS: [Self; 4] =
        [Self::DOT, Self::Image(Image::Svg), Self::Image(Image::Png), Self::Image(Image::Pdf)];

    /// What a language with these formats can be written as. A drawing, if any, is the default.
    pub fn all_of(formats: Vec<Format>) -> Vec<Self> {
        let drawings = Self::DRAWINGS.into_iter().filter(|_| formats.contains(&Format::Dot));
        let others = formats.iter().filter(|&&format| format != Format::Dot);
        drawings.chain(others.copied().map(Self::File)).collect()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Image(Image::Svg) => "svg",
            Self::Image(Image::Png) => "png",
            Self::Image(Image::Pdf) => "pdf",
            Self::File(format) => format.name(),
        }
    }

    fn has_extension(self, extension: &str) -> bool {
        match self {
            Self::Text => false,
            Self::LATEX => extension.eq_ignore_ascii_case("tex"),
            Self::Image(_) => extension.eq_ignore_ascii_case(self.name()),
            Self::File(format) => Format::from_extension(extension) == Some(format),
        }
    }
}

impl fmt::Display for OutputFormat {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// A command lists its formats in the help with `mut_arg("format", …)`.
#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Destination {
    /// Write to this file, whole or not at all; its extension picks the format
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// text or json
    #[arg(long, value_name = "FORMAT")]
    format: Option<String>,
}

impl Destination {
    /// The format that the user asked for, among those `possible` for `what`. The first is the default.
    pub fn choose(&self, what: &str, possible: &[OutputFormat]) -> Result<OutputFormat, Failure> {
        let refusal = |asked: &str, hint: String| {
            Failure::usage(format!(
                "{what} cannot be written as {asked}\n{hint}its formats are {}",
                either(possible)
            ))
        };
        if let Some(name) = &self.format {
            let found = possible.iter().find(|format| format.name().eq_ignore_ascii_case(name));
            let found = found.or_else(|| possible.iter().find(|format| format.has_extension(name)));
            return found.copied().ok_or_else(|| {
                let meant = suggestion(name, possible.iter().map(|format| format.name()));
                let meant = meant.filter(|_| Format::from_name(name).is_none());
                refusal(
                    &format!("`{name}`"),
                    meant.map(|meant| format!("did you mean `{meant}`?\n")).unwrap_or_default(),
                )
            });
        }
        let extension =
            self.output.as_ref().and_then(|path| path.extension()?.to_str()).unwrap_or_default();
        if let Some(&format) = possible.iter().find(|format| format.has_extension(extension)) {
            return Ok(format);
        }
        let is_known = Format::from_extension(extension).is_some()
            || OutputFormat::DRAWINGS.iter().any(|format| format.has_extension(extension));
        if is_known {
            Err(refusal(&format!("a .{extension} file"), String::new()))
        } else {
            Ok(possible[0])
        }
    }
}
