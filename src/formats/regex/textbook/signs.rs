//! The characters that mean something in textbooks, and finding them in another pattern.

use crate::base::context::Context;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::informal::resembles_empty_word;
use crate::formats::regex::scan::unquoted;

pub const EMPTY_WORD: &str = "εϵλΛ";
pub const EMPTY_SET: &str = "∅Ø⌀";
pub const UNION: &str = "∪∣";
pub const UNION_ADVICE: &str = "union is `+`, `|` or `∪`";
pub const CONCATENATION: &str = "·⋅∘";

/// How to write what a character was probably meant as, if it is only a symbol to efsc.
pub fn near_miss(character: char) -> Option<&'static str> {
    Some(match character {
        '∑' => "any symbol of the alphabet is the Greek letter `Σ`",
        'ø' | 'φ' | 'ϕ' | 'Φ' => "the empty language is `∅`",
        '•' | '∙' | '◦' | '○' => "concatenation is `·`, `∘` or nothing",
        '∨' | '⋃' | '＋' => UNION_ADVICE,
        '⋆' | '＊' => "the star is `*`",
        '∩' | '¬' => "a regular expression has no intersection and no complement",
        '¹' | '²' | '³' | '⁰' | '⁴'..='⁹' | 'ⁿ' => "write a power out, as in `aaa`",
        _ if !character.is_ascii()
            && !"€є".contains(character)
            && resembles_empty_word(character.encode_utf8(&mut [0; 4])) =>
        {
            "the empty word is `ε`"
        }
        _ => return None,
    })
}

pub fn is_sign(character: char) -> bool {
    [EMPTY_WORD, EMPTY_SET, UNION, CONCATENATION, "Σ⁺"].iter().any(|it| it.contains(character))
}

/// The offset of a `U` that was typed for `∪`: between spaces, or the only capital of a pattern
/// that has operators.
pub fn typed_union(pattern: &str) -> Option<usize> {
    let is_only_capital = !pattern.contains(|it: char| it.is_uppercase() && !"UΣΛØ".contains(it));
    let is_between_operands = |&offset: &usize| {
        pattern[..offset].ends_with(|it| !"(+|U\\".contains(it))
            && pattern[offset + 1..].trim_end().starts_with(|it| !")*+|U".contains(it))
    };
    let unspaced = pattern.find('U').filter(is_between_operands);
    let unspaced = unspaced.filter(|_| is_only_capital && pattern.contains(['*', '(']));
    pattern.find(" U ").map(|space| space + 1).or(unspaced)
}

/// What makes a pattern in the practical syntax look like a textbook's, if anything does.
pub fn first_sign(pattern: &str) -> Option<Span> {
    let is_greek = |letter: char| ('Ά'..='ώ').contains(&letter) && !is_sign(letter);
    let is_in_greek_word = |span: &Span| {
        pattern[span.clone()].starts_with(char::is_alphabetic)
            && (pattern[..span.start].ends_with(is_greek)
                || pattern[span.end..].starts_with(is_greek))
    };
    let signs = unquoted(pattern).filter(|(_, it)| !it.is_ascii());
    let signs = signs.filter(|&(_, it)| is_sign(it) || "∑∙◦".contains(it));
    let mut signs = signs.map(|(offset, sign)| offset..offset + sign.len_utf8());
    if let Some(sign) = signs.find(|span| !is_in_greek_word(span)) {
        return Some(sign);
    }
    // The other signs are ordinary in a practical pattern, which these characters give away.
    if pattern.contains(['\\', '[', '{', '?']) {
        return None;
    }
    // A letter among letters, as in `søn`, is no sign.
    let is_near_miss = |&(offset, it): &(usize, char)| {
        let is_in_word = || {
            it.is_alphabetic()
                && (pattern[..offset].ends_with(char::is_alphabetic)
                    || pattern[offset + it.len_utf8()..].starts_with(char::is_alphabetic))
        };
        !it.is_ascii() && near_miss(it).is_some() && !is_in_word()
    };
    if let Some((offset, sign)) = pattern.char_indices().find(is_near_miss) {
        return Some(offset..offset + sign.len_utf8());
    }
    if let Some(offset) = pattern.find(" | ").or_else(|| typed_union(pattern)) {
        return Some(offset..offset + 1);
    }
    let is_between_operands = |(offset, _): (usize, &str)| {
        pattern[offset + 1..].trim_start().starts_with(|next| !")*+|$".contains(next))
    };
    let could_be_union =
        !pattern.contains('|') && pattern.match_indices('+').all(is_between_operands);
    pattern.find('+').filter(|_| could_be_union).map(|offset| offset..offset + 1)
}

/// What a textbook has for the `sign` that [`first_sign`] has found.
pub fn advice(sign: &str, context: &Context) -> String {
    let advice = match sign {
        "Σ" => return format!("`Σ` is any symbol of {}", context.name_of(Setting::Alphabet)),
        "⁺" => "`⁺` is \"one or more\"",
        "U" => UNION_ADVICE,
        _ if CONCATENATION.contains(sign) => "`·` and `∘` are concatenation",
        _ if EMPTY_SET.contains(sign) => "`∅` is the empty language",
        _ => (sign.chars().find_map(near_miss))
            .unwrap_or("`+` is union, `ε` or `λ` is the empty word, and spaces do not count"),
    };
    advice.to_owned()
}
