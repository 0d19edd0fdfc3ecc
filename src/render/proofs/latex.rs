//! Text for LaTeX.

use crate::formats::latex::formula;

/// `text` in typewriter type, as it is. It must have no control characters.
pub fn typewriter(text: &str) -> String {
    let mut out = String::from("\\texttt{");
    let mut previous = None;
    for character in text.chars() {
        match character {
            '\\' => out.push_str("\\textbackslash{}"),
            '^' => out.push_str("\\textasciicircum{}"),
            '~' => out.push_str("\\textasciitilde{}"),
            '{' | '}' | '$' | '&' | '#' | '_' | '%' => out.extend(['\\', character]),
            ' ' if previous == Some(' ') => out.push_str("\\ "),
            // An empty group keeps pairs such as `--`, `<<` and ``!` `` from becoming one glyph.
            '-' | '<' | '>' | ',' | '\'' if previous == Some(character) => {
                out.extend(['{', '}', character])
            }
            '`' => out.push_str("{}`"),
            _ => out.push_str(&formula(character).unwrap_or_else(|| character.into())),
        }
        previous = Some(character);
    }
    out + "}"
}
