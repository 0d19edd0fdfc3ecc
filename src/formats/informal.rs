//! Informal notation that people write in grammars: names for the empty word, ranges and groups.

use super::input::Input;
use super::lookalikes::{lookalike_help, plain_form};
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;

/// A sign that textbooks and JFLAP write for the empty word.
pub fn is_empty_word(character: char) -> bool {
    matches!(character, 'ε' | 'ϵ' | 'λ')
}

pub fn spells_empty_word(text: &str) -> bool {
    text.parse().is_ok_and(is_empty_word)
}

/// A name for the empty word, or a character that fonts and keyboards offer in place of `ε`. Each
/// could be a symbol too, as `ɛ` is in phonetics.
pub fn resembles_empty_word(text: &str) -> bool {
    let word = text.trim_matches('$').trim_start_matches('\\');
    let names = ["eps", "epsilon", "varepsilon", "lambda", "empty"];
    names.iter().any(|name| word.eq_ignore_ascii_case(name))
        || text.parse().is_ok_and(|only: char| "ɛƐєЄԑ∈∊€Λ𝜀𝜖𝜆𝛆𝛜𝛌𝜺𝝐𝝀∅".contains(only))
}

/// The ends of `a..z`, `a-z` or `[0-9]`: two digits or two letters of one case, with more between.
pub fn range(text: &str) -> Option<(char, char)> {
    let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let mut characters = inside.chars();
    let (first, last) = (characters.next()?, characters.next_back()?);
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let is_range = matches!(characters.as_str().trim(), "-" | ".." | "..." | "…")
        && kinds.iter().any(|is_kind| is_kind(&first) && is_kind(&last))
        && first as u32 + 1 < last as u32;
    is_range.then_some((first, last))
}

/// Warns if the `|` at `bar`, which separates alternatives, is the start of `||`.
pub fn warn_of_double_bar(bar: Span, input: &mut Input) {
    if input.text[bar.start..].starts_with("||") {
        let message = "`||` is read as two bars with an empty alternative between them";
        let warning = input.warning(bar.start..bar.start + 2, message);
        warning.help("quote it if it is a terminal, or write `| ε |`");
    }
}

/// Warns of a wide or box-drawing bar in unquoted text, where it is a symbol and not a `|`.
pub fn warn_of_false_bar(span: Span, input: &mut Input) {
    let is_bar = |character: &char| plain_form(*character).is_some_and(|plain| plain == "|");
    if let Some(bar) = input.text[span.clone()].chars().find(is_bar) {
        let warning = input.warning(span, format!("`{bar}` is read as a symbol"));
        warning.help = lookalike_help(bar);
    }
}

/// Points out `(a | b)` in a `rule` that quotes nothing, whose brackets are terminals.
pub fn warn_of_group(rule: Span, input: &mut Input) {
    let text = &input.text[rule.clone()];
    // Each bracket that is open, and whether a bar has come since.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (offset, character) in text.char_indices() {
        match (character, open.last_mut()) {
            ('(', _) => open.push((offset, false)),
            ('|', Some((start, has_bar))) => {
                *has_bar |= !text[*start + 1..offset].trim_start().is_empty()
            }
            (')', Some(&mut (start, true))) => {
                let message = "these brackets are read as terminals, in different alternatives";
                let option = input.context.name_of(Setting::ReadAs("ebnf"));
                let warning = input.warning(rule.start + start..rule.start + offset + 1, message);
                warning.help(format!("for groups, quote the terminals and use {option}"));
                return;
            }
            (')', _) => _ = open.pop(),
            _ => {}
        }
    }
}
