//! Characters that were pasted from a PDF or a word processor in place of plain ones.

use super::input::Input;
use crate::base::diagnostic::Span;
use crate::base::text::is_invisible;

/// The arrow of an EFS or a US program, also with the dashes that pasting leaves in it.
pub const CLAUSE_ARROWS: [&str; 10] = ["<-", ":-", "←", "⟵", "<–", "<—", "<−", ":–", ":—", ":−"];

/// A quote or dash that word processors put in for a plain one. Unquoted, it is never a symbol.
pub fn is_typographic(character: char) -> bool {
    matches!(character, '\u{2010}'..='\u{2014}' | '−' | '‘'..='‟')
}

/// The plain form of a character that comes from a PDF, a word processor or a wide font.
pub fn plain_form(character: char) -> Option<String> {
    let plain = match character {
        '‘' | '’' | '‚' | '‛' | '′' | '´' => "'",
        '“' | '”' | '„' | '‟' | '″' => "\"",
        '\u{2010}'..='\u{2015}' | '−' => "-",
        '→' | '⟶' | '⇒' | '⟹' | '➔' | '➝' | '\u{F0E0}' | '\u{F0AE}' => "->",
        '←' | '⟵' | '⇐' | '⟸' | '\u{F0DF}' | '\u{F0AC}' => "<-",
        '∣' | '│' | '┃' | '⎮' | '¦' => "|",
        '∗' => "*",
        '…' => "...",
        '。' => ".",
        '、' => ",",
        '！'..='～' => return char::from_u32(character as u32 - 0xFEE0).map(String::from),
        _ => return None,
    };
    Some(plain.to_owned())
}

pub fn is_pasted_arrow(character: char) -> bool {
    !character.is_ascii() && plain_form(character).is_some_and(|plain| plain == "->")
}

/// Names a look-alike character and its plain form.
pub fn lookalike_help(character: char) -> Option<String> {
    let plain = plain_form(character)?;
    Some(format!("`{character}` is U+{:04X}; its plain form is `{plain}`", character as u32))
}

/// The help for the first typographic quote or dash in `text`.
pub fn typographic_help(text: &str) -> Option<String> {
    text.chars().filter(|&character| is_typographic(character)).find_map(lookalike_help)
}

/// Records an error for each typographic or invisible character in unquoted text.
pub fn refuse_pasted_characters(input: &mut Input, span: Span) {
    let text = &input.text[span.clone()];
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return;
    }
    for (offset, character) in text.char_indices() {
        let (start, code) = (span.start + offset, character as u32);
        let here = start..start + character.len_utf8();
        if let Some(plain) = plain_form(character).filter(|_| is_typographic(character)) {
            let message =
                format!("`{character}` (U+{code:04X}) is a typographic form of `{plain}`");
            input.error(here, message).help(format!("write `{plain}`, or quote it as a symbol"));
        } else if is_invisible(character) {
            let help = format!("remove it, or write '\\u{{{code:x}}}' for the symbol");
            input.error(here, format!("U+{code:04X} is an invisible character")).help(help);
        }
    }
}
