//! `FORMAT:TEXT` in place of a file.

use std::path::Path;

use efsc::Format;
use efsc::text::suggestion;

/// The format and the text, if the argument has that form and names no file.
pub fn parts(argument: &Path) -> Option<(Format, &str)> {
    let (name, text) = argument.to_str()?.split_once(':')?;
    let format = Format::from_name(name).or_else(|| Format::from_extension(name))?;
    (format.is_read() && argument.symlink_metadata().is_err()).then_some((format, text))
}

/// What to add to the error for a missing file whose name is nearly `FORMAT:TEXT`.
pub fn hint(argument: &Path) -> Option<String> {
    let (name, _) = argument.to_str()?.split_once(':')?;
    let meant = suggestion(name, Format::all().filter(|it| it.is_read()).map(Format::name))?;
    Some(format!("for a text in place of a file, did you mean `{meant}:`?"))
}
