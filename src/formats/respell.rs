//! Names as a format can hold them.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::informal::spells_empty_word;
use super::quoting::needs_escape;

/// What a format allows in a name.
pub struct Spelling<'a> {
    /// Whether a name can stay as it is.
    pub allows: &'a dyn Fn(&str) -> bool,
    /// Turns any other name into one that is allowed, and stays so with a number after it.
    pub repair: &'a dyn Fn(&str) -> String,
    /// What stands between a name and the number that sets it apart from another.
    pub separator: &'a str,
    /// Whether names that differ only in case are the same.
    pub ignores_case: bool,
}

impl Spelling<'_> {
    /// An allowed spelling for each of the distinct `names`. No two come out the same.
    pub fn respell<'n>(&self, names: impl Iterator<Item = &'n str>) -> Vec<Cow<'n, str>> {
        let mut spelled: Vec<Cow<str>> = names.map(Cow::Borrowed).collect();
        if !self.ignores_case && spelled.iter().all(|name| (self.allows)(name)) {
            return spelled;
        }
        let key =
            |name: &str| if self.ignores_case { name.to_lowercase() } else { name.to_owned() };
        let mut taken = FxHashSet::default();
        let stays: Vec<bool> =
            spelled.iter().map(|name| (self.allows)(name) && taken.insert(key(name))).collect();
        let mut last_number: FxHashMap<String, usize> = FxHashMap::default();
        for (name, _) in spelled.iter_mut().zip(stays).filter(|(_, stays)| !stays) {
            let stem = if (self.allows)(name) { name.to_string() } else { (self.repair)(name) };
            let number = last_number.entry(key(&stem)).or_insert(1);
            let mut candidate = stem.clone();
            while !taken.insert(key(&candidate)) {
                *number += 1;
                candidate = format!("{stem}{}{number}", self.separator);
            }
            *name = Cow::Owned(candidate);
        }
        spelled
    }
}

/// The letters and digits of `name`, with `separator` for each gap and `prime` for each `'`.
/// It starts with `prefix` unless it starts with a letter and is more than `ε`.
pub fn identifier(name: &str, separator: &str, prefix: &str, keeps: fn(char) -> bool) -> String {
    let name = name.replace('\'', " prime ");
    let words = name.split(|character| !keeps(character)).filter(|word| !word.is_empty());
    let joined = words.collect::<Vec<_>>().join(separator);
    let stands_alone = joined.starts_with(char::is_alphabetic) && !spells_empty_word(&joined);
    if stands_alone { joined } else { format!("{prefix}{joined}") }
}

/// A letter or digit of any script that survives being written bare.
pub fn is_letter_or_digit(character: char) -> bool {
    character.is_ascii_alphanumeric() || (character.is_alphanumeric() && !needs_escape(character))
}
