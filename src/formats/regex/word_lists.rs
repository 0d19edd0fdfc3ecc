//! Long lists of plain words in a pattern. The crate's parser takes some hundred bytes for each
//! character, so it is given one stand-in for each list, and the words go straight to the tree.

use indexmap::IndexSet;
use itertools::Itertools;
use regex_syntax::is_meta_character;

use super::practical::is_suspect;
use super::scan::unquoted;
use crate::formats::extended::tree::{Node, NodeId, Tree};

/// A stand-in is this noncharacter and the number of its list.
const MARK: char = '\u{FDD0}';

/// A shorter list costs the crate's parser next to nothing.
const FEWEST_WORDS: usize = 16;

#[derive(Default)]
pub struct WordLists<'a> {
    /// The text of each, with the bars between its words.
    lists: IndexSet<&'a str>,
    /// How many stand-ins have not been replaced by their words yet.
    outstanding: usize,
}

impl<'a> WordLists<'a> {
    /// The pattern with stand-ins, and their lists. `None` if it has no list, or if its characters
    /// might not mean themselves.
    pub fn take_from(pattern: &'a str) -> Option<(String, Self)> {
        let bars = unquoted(pattern).filter(|it| it.1 == '|').map(|it| it.0);
        let between_bars = bars.tuple_windows().map(|(before, after)| before + 1..after);
        let (mut abridged, mut copied, mut lists) = (String::new(), 0, Self::default());
        for (are_words, run) in &between_bars.chunk_by(|span| is_word(&pattern[span.clone()])) {
            let run = run.map(|span| (1, span));
            let (count, span) = run.reduce(|(count, a), (_, b)| (count + 1, a.start..b.end))?;
            let list = &pattern[span.clone()];
            // The crate makes a class of single characters, which the stand-in would prevent.
            let is_long = |word: &str| word.trim_start_matches('\\').chars().nth(1).is_some();
            if are_words && count >= FEWEST_WORDS && list.split('|').any(is_long) {
                abridged += &pattern[copied..span.start];
                abridged += &format!("{MARK}{}", lists.lists.insert_full(list).0);
                (copied, lists.outstanding) = (span.end, lists.outstanding + 1);
            }
        }
        let has_mark = || pattern.contains(MARK) || pattern.to_ascii_lowercase().contains("fdd0");
        (copied > 0 && !has_mark() && !has_flag_for_literals(pattern))
            .then(|| (abridged + &pattern[copied..], lists))
    }

    /// The words that a literal stands in for, if it does.
    pub fn restore(&mut self, literal: &str, tree: &mut Tree) -> Option<NodeId> {
        let list = self.lists.get_index(literal.strip_prefix(MARK)?.parse().ok()?)?;
        self.outstanding -= 1;
        Some(tree.add(Node::Words(list.replace('\\', "").into())))
    }

    /// Whether the crate took each stand-in for an alternative, as the scan for lists did.
    pub fn are_all_restored(&self) -> bool {
        self.outstanding == 0
    }
}

/// Whether each character of an alternative is itself, or is a sign that a backslash makes itself,
/// and none calls for a remark. An escaped bar or backslash is left to the crate.
fn is_word(alternative: &str) -> bool {
    let mut characters = alternative.chars();
    while let Some(character) = characters.next() {
        let is_plain = match character {
            '\\' => {
                characters.next().is_some_and(|it| is_meta_character(it) && !"|\\".contains(it))
            }
            '.' | '+' | '*' | '?' | '(' | ')' | '[' | ']' | '{' | '}' | '^' | '$' => false,
            '\n' | '\u{A0}' => false,
            _ => character.is_ascii() || !is_suspect(character),
        };
        if !is_plain {
            return false;
        }
    }
    !alternative.is_empty()
}

fn has_flag_for_literals(pattern: &str) -> bool {
    pattern.split("(?").skip(1).any(|rest| {
        let mut flags = rest.chars().take_while(|&it| it.is_ascii_alphabetic() || it == '-');
        flags.any(|flag| "iux".contains(flag))
    })
}
