//! Any text as LaTeX prints it.

use std::fmt::Write;

use crate::base::text::visible;
use crate::formats::informal::spells_empty_word;

/// The characters that pdfLaTeX has only as commands of its mathematics.
const COMMANDS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota \
    κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi ϕphi χchi ψpsi \
    ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∅emptyset ∧wedge \
    ∨vee ∀forall ∃exists ∈in ∉notin ∪cup ∩cap ⊂subset ⊃supset ⊆subseteq ⊇supseteq ≤leq ≥geq ≠neq \
    ≡equiv ≈approx ⊢vdash ⊣dashv ⊤top ⊥bot ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↔leftrightarrow \
    ∘circ ∗ast ⋅cdot ⊕oplus ⊗otimes ⊔sqcup ∞infty ′prime →rightarrow ←leftarrow ¬neg ×times ÷div ±pm";

/// The letters beyond Latin-1 that LaTeX's default fonts can build with an accent.
const ACCENTED: &str = "ĆćČčĎďĚěĞğŃńŇňŘřŚśŞşŠšŤťŮůŸŹźŽž";

/// Stands for any other character. It shows the code point, unless the document defines it first.
const FALLBACK: &str = "\\providecommand{\\unicodechar}[2]{\\fbox{\\scriptsize U+#1}}\n";

/// `character` as a formula, if it has to be one.
fn formula(character: char) -> Option<String> {
    let name = match character {
        _ if character.is_ascii() => return None,
        '₀'..='₉' => return Some(format!("$_{}$", character as u32 - '₀' as u32)),
        _ => COMMANDS.split(' ').find_map(|entry| entry.strip_prefix(character))?,
    };
    Some(format!("$\\{name}$"))
}

/// `text` as LaTeX prints it in any font encoding, with no ligature and no command of its own.
pub fn plain(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in visible(text).chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', character]),
            '\\' => out.push_str("\\textbackslash{}"),
            '^' => out.push_str("\\textasciicircum{}"),
            '~' => out.push_str("\\textasciitilde{}"),
            '<' => out.push_str("\\textless{}"),
            '>' => out.push_str("\\textgreater{}"),
            '|' => out.push_str("\\textbar{}"),
            '\'' => out.push_str("\\textquotesingle{}"),
            '`' => out.push_str("\\textasciigrave{}"),
            '"' => out.push_str("\\texttt{\\char34}"),
            '-' if out.ends_with('-') => out.push_str("{}-"),
            _ => out.push_str(&formula(character).unwrap_or_else(|| character.into())),
        }
    }
    out
}

/// `text` in typewriter type, as it is. It must have no control characters.
pub fn typewriter(text: &str) -> String {
    format!("\\texttt{{{}}}", escaped_for_typewriter(text))
}

fn escaped_for_typewriter(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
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
    out
}

/// A name, in text or in a formula.
pub fn italic(name: &str) -> String {
    format!("\\textit{{{}}}", plain(name))
}

/// A terminal, in text or in a formula. It is quoted only if it would look like the empty word.
pub fn symbol(text: &str) -> String {
    if spells_empty_word(text) {
        return typewriter(&format!("'{text}'"));
    }
    let words: Vec<String> = visible(text).split(' ').map(escaped_for_typewriter).collect();
    format!("\\texttt{{{}}}", words.join("\\textvisiblespace{}"))
}

/// A whole fragment, without the characters that would stop pdfLaTeX.
pub fn portable(fragment: String) -> String {
    let is_built_in = |it: char| {
        it.is_ascii()
            || (('À'..='ÿ').contains(&it) && !"ÐðÞþ".contains(it))
            || ACCENTED.contains(it)
    };
    if fragment.chars().all(is_built_in) {
        return fragment;
    }
    // The line on the packages stays the first.
    let needs = fragment.split_inclusive('\n').next().filter(|line| line.starts_with('%'));
    let (needs, body) = fragment.split_at(needs.map_or(0, str::len));
    let mut out = format!("{needs}{FALLBACK}");
    for character in body.chars() {
        if is_built_in(character) {
            out.push(character);
        } else {
            let _ = write!(out, "\\unicodechar{{{:04X}}}{{{character}}}", character as u32);
        }
    }
    out
}
