//! Small helpers for the text of messages.

use std::borrow::Cow;
use std::fmt::{self, Write};

use itertools::Itertools;

/// So many characters leave room on a terminal's line for the rest of a message.
const LONGEST_QUOTE: usize = 60;

/// A character that shows as nothing, steers a terminal, or is not allowed in XML.
pub fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character,
            '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}' | '\u{FEFF}' | '\u{FDD0}'..='\u{FDEF}')
        || character as u32 & 0xFFFE == 0xFFFE
}

/// Appends `\n`, `\t`, `\r` or `\u{…}`.
pub fn push_escape(out: &mut String, character: char) {
    match character {
        '\n' => out.push_str("\\n"),
        '\t' => out.push_str("\\t"),
        '\r' => out.push_str("\\r"),
        _ => push_code_point(out, character),
    }
}

pub fn push_code_point(out: &mut String, character: char) {
    let _ = write!(out, "\\u{{{:x}}}", character as u32);
}

/// `text` with its invisible characters escaped, so that it is safe on a terminal.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_invisible) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        if is_invisible(character) { push_escape(&mut out, character) } else { out.push(character) }
    }
    Cow::Owned(out)
}

/// The character that `text` consists of.
pub fn only_char(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}

/// The choices as in "a, b or c".
pub fn either(choices: impl IntoIterator<Item = impl fmt::Display>) -> String {
    let mut choices = choices.into_iter().map(|choice| choice.to_string()).collect_vec();
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) }
}

/// As much of `text` as a message can quote.
pub fn shortened(text: &str) -> String {
    let line = text.lines().next().unwrap_or_default();
    let kept: String = line.chars().take(LONGEST_QUOTE).collect();
    if kept.len() < text.len() { kept + "…" } else { kept }
}

/// The candidate that `name` is most likely a slip for.
pub fn suggestion<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let wanted = name.to_lowercase();
    // About one slip in three letters, but never so many that any long name would do.
    let tolerance = (name.chars().count() / 3).clamp(1, 4);
    // The distance takes quadratic time, so hopeless pairs are left out first.
    let close = candidates.into_iter().filter(|candidate| {
        *candidate != name && name.len() < 200 && candidate.len().abs_diff(name.len()) <= 8
    });
    let scored = close.map(|text| (strsim::osa_distance(&wanted, &text.to_lowercase()), text));
    let best = scored.min_by_key(|&(distance, _)| distance)?;
    (best.0 <= tolerance && best.0 < name.chars().count()).then_some(best.1)
}

/// A number with commas between its thousands.
#[derive(Clone, Copy, Debug)]
pub struct Grouped(pub u64);

impl fmt::Display for Grouped {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            small @ ..1000 => write!(out, "{small}"),
            large => write!(out, "{},{:03}", Grouped(large / 1000), large % 1000),
        }
    }
}
