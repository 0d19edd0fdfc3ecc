//! The spelling of symbols. foma has no escapes, so a symbol stands as it is wherever it can. In any
//! other, white space goes by HFST's names (`@_TAB_@`), and the rest by code point (`@_U+000A_@`).

use std::borrow::Cow;
use std::fmt::Write;

use crate::formats::quoting::{needs_escape, survives_unescaped};

pub const EMPTY: &str = "@0@";

pub fn is_empty_move(label: &str) -> bool {
    matches!(label, "" | EMPTY | "<eps>" | "<epsilon>" | "@_EPSILON_SYMBOL_@")
}

/// The name of what a label stands for, if that is something that an automaton here cannot hold.
pub fn unsupported(label: &str) -> Option<&'static str> {
    let is_flag = matches!(
        label.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
    );
    match label {
        "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@" => Some("a wildcard for any other symbol"),
        _ => is_flag.then_some("a flag diacritic"),
    }
}

pub fn decode(label: &str) -> Cow<'_, str> {
    if !label.contains("@_") {
        return Cow::Borrowed(label);
    }
    let (mut text, mut rest) = (String::new(), label);
    while let Some((before, after)) = rest.split_once("@_") {
        text.push_str(before);
        let named =
            after.split_once("_@").and_then(|(name, after)| Some((character(name)?, after)));
        match named {
            Some((character, _)) => text.push(character),
            None => text.push_str("@_"),
        }
        rest = named.map_or(after, |(_, after)| after);
    }
    Cow::Owned(text + rest)
}

fn character(name: &str) -> Option<char> {
    match name {
        "SPACE" => Some(' '),
        "TAB" => Some('\t'),
        "COLON" => Some(':'),
        _ => char::from_u32(u32::from_str_radix(name.strip_prefix("U+")?, 16).ok()?),
    }
}

fn is_special(symbol: &str) -> bool {
    is_empty_move(symbol) || unsupported(symbol).is_some()
}

/// Whether a symbol reads back as itself without escapes. Spaces at its ends would pass for padding.
pub fn is_verbatim(symbol: &str) -> bool {
    survives_unescaped(symbol)
        && !is_special(symbol)
        && (symbol.trim() == symbol || symbol.trim().is_empty())
        && decode(symbol) == symbol
}

pub fn encode(symbol: &str) -> String {
    if is_verbatim(symbol) {
        return symbol.to_owned();
    }
    let is_special = is_special(symbol);
    let mut label = String::new();
    for (offset, character) in symbol.char_indices() {
        let looks_like_name = character == '@' && symbol.len() > 1;
        match character {
            ' ' => label.push_str("@_SPACE_@"),
            '\t' => label.push_str("@_TAB_@"),
            _ if needs_escape(character) || looks_like_name || (is_special && offset == 0) => {
                let _ = write!(label, "@_U+{:04X}_@", character as u32);
            }
            _ => label.push(character),
        }
    }
    label
}
