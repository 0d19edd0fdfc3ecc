//! What the writers of BNF and EBNF share: strings without escapes, and a mark for tokens.

use crate::base::text::shortened;
use crate::formats::quoting::needs_escape;
use crate::ir::{Alphabet, Symbol};
use crate::{Error, Result};

/// In a file with this comment, each string is one token even if every name has a rule.
pub const TOKENS_COMMENT: &str = "/* efsc: each string is one token */";

pub fn says_tokens(text: &str) -> bool {
    text.lines().any(|line| line.split_whitespace().eq(TOKENS_COMMENT.split(' ')))
}

/// A symbol as a string, or else as `#xN`.
pub fn symbol_text(symbol: Symbol, alphabet: &Alphabet, notation: &str) -> Result<String> {
    let text = alphabet.to_text(symbol);
    let is_character = symbol.as_char().is_some();
    let survives = if is_character {
        !text.contains(needs_escape)
    } else {
        // A mark that follows its letter is safe where the pair has no composed form.
        !text.starts_with(needs_escape)
            && !text.contains(|c: char| needs_escape(c) && !c.is_alphabetic())
            && unicode_normalization::is_nfc(&text)
    };
    match ['"', '\''].into_iter().find(|&quote| !text.contains(quote)) {
        Some(quote) if survives => Ok(format!("{quote}{text}{quote}")),
        _ if is_character => Ok(format!("#x{:X}", symbol.code())),
        _ => Err(Error::refused(format!(
            "{notation}'s strings have no escapes, so none holds the token `{}`; yacc and cfg can",
            shortened(&text)
        ))),
    }
}
