//! Which format a file is in.

use super::Format;

/// The format of `text`, from its file's extension and else from its content.
pub fn detect(extension: Option<&str>, text: &str) -> Option<Format> {
    extension.and_then(Format::from_extension).filter(|format| format.is_read()).or_else(|| {
        let is_comment = |line: &&str| line.is_empty() || line.starts_with(['%', '#']);
        let first = text.lines().map(str::trim).find(|line| !is_comment(line))?;
        if first.starts_with(|character: char| character.is_ascii_digit()) {
            Some(Format::Att)
        } else if ["->", "→", "::="].iter().any(|arrow| first.contains(arrow)) {
            Some(Format::Cfg)
        } else if text.contains("(0)") || text.contains(":-") {
            Some(Format::Us)
        } else {
            Some(Format::Efs)
        }
    })
}
