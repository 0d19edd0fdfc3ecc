//! A grammar as NLTK reads it: without ranges, and without escapes.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::is_nfc;

use super::write::{is_plain_name, write_with};
use crate::base::context::Context;
use crate::base::text::{shortened, visible};
use crate::formats::decode::{normalize, with_plain_line_ends};
use crate::formats::listing::{terminals, without_ranges};
use crate::formats::respell::is_letter_or_digit;
use crate::ir::{Cfg, Item};
use crate::{Error, Result};

/// After this first line efsc takes each terminal as NLTK does: with no escapes, and not normalized.
pub const EXACT: &str = "# Each terminal is exactly as it is written.";

pub fn normalize_unless_exact(text: &str) -> Cow<'_, str> {
    let plain = with_plain_line_ends(text);
    if plain.starts_with(EXACT) { plain } else { normalize(text) }
}

pub fn write(grammar: &Cfg, context: &Context) -> Result<String> {
    let mut grammar = without_ranges(grammar, context)?;
    // NLTK refuses a file without rules, and this one derives nothing either.
    if grammar.rules.is_empty() {
        let start = grammar.start;
        grammar.to_mut().add_rule(start, vec![Item::Nonterminal(start)]);
    }
    let mut is_fragile = false;
    for terminal in terminals(&grammar) {
        let buffer = &mut [0; 4];
        let text = grammar.alphabet.text(terminal.first, buffer);
        check_terminal(text)?;
        is_fragile |= !is_nfc(text) || (text.contains('\\') && text != "\\");
    }
    let allows = |name: &str| is_plain_name(name) && !name.contains(is_only_rusts_letter);
    let keeps = |character| is_letter_or_digit(character) && !is_only_rusts_letter(character);
    let rules = write_with(&grammar, allows, keeps, |out, terminal, alphabet| {
        let buffer = &mut [0; 4];
        let text = alphabet.text(terminal.first, buffer);
        let quote = if text.contains('\'') { "\"" } else { "'" };
        out.extend([quote, text, quote]);
    });
    Ok(if is_fragile { format!("{EXACT}\n{rules}") } else { rules })
}

/// Vowel signs and letters in circles or squares are not in Python's `\w`, which NLTK's names are of.
fn is_only_rusts_letter(character: char) -> bool {
    is_combining_mark(character) || matches!(character, 'Ⓐ'..='ⓩ' | '\u{1F130}'..='\u{1F189}')
}

fn check_terminal(text: &str) -> Result<()> {
    let obstacle = if text.contains(['\n', '\r']) {
        "a line break"
    } else if text.contains(|character: char| character.is_control() && character != '\t') {
        // Written as it is, one could give orders to a terminal.
        "a control character"
    } else if text.contains('\'') && text.contains('"') {
        "both kinds of quote"
    } else {
        return Ok(());
    };
    let text = shortened(&visible(text));
    Err(Error::refused(format!("NLTK has no escapes, and the terminal `{text}` has {obstacle}")))
}
