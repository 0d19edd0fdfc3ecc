//! What the unquoted runs of a `.cfg` file mean. That depends on the file as a whole.

use rustc_hash::FxHashSet;

use super::syntax::{Part, PartKind, is_nltk_name, is_prime};
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::base::text::{only_char, shortened};
use crate::formats::cursor::is_name_character;
use crate::formats::informal::spells_empty_word;
use crate::formats::input::Input;
use crate::formats::word::Split;

pub enum Meaning<'a> {
    Nonterminal(&'a str),
    Terminal(&'a str),
}

pub struct Style<'a> {
    left_sides: FxHashSet<&'a str>,
    /// The lengths in bytes of the left sides that a run can hold, longest first.
    capital_lengths: Vec<usize>,
    has_quotes: bool,
    /// Whether runs are split into left sides and single characters.
    textbook: bool,
}

impl<'a> Style<'a> {
    pub fn of<'p>(
        left_sides: FxHashSet<&'a str>,
        parts: impl Iterator<Item = &'p Part<'a>> + Clone,
        input: &mut Input,
    ) -> Self
    where
        'a: 'p,
    {
        let has_quotes = parts.clone().any(|part| match &part.kind {
            PartKind::Run(_) => false,
            PartKind::Quoted(text) => !text.is_empty(),
            PartKind::Range(_) => true,
        });
        let capitals = left_sides.iter().filter(|name| is_one_capital(name));
        let mut capital_lengths: Vec<usize> = capitals.map(|name| name.len()).collect();
        let all_capitals = capital_lengths.len() == left_sides.len();
        capital_lengths.sort_unstable_by(|a, b| b.cmp(a));
        capital_lengths.dedup();
        let mut style = Self { left_sides, capital_lengths, has_quotes, textbook: false };
        let runs = parts.filter_map(|part| Some((part.run()?, part.span.clone())));
        match input.options.split {
            Some(split) => style.textbook = all_capitals && split == Split::Chars,
            None if has_quotes => {}
            None => {
                style.textbook = all_capitals && runs.clone().any(|(run, _)| style.is_mixed(run));
                style.note_other_reading(runs, all_capitals, input);
            }
        }
        style
    }

    pub fn has_rules(&self, name: &str) -> bool {
        self.left_sides.contains(name)
    }

    pub fn has_quotes(&self) -> bool {
        self.has_quotes
    }

    /// The longest one-capital left side that `text` starts with.
    fn leading_left_side(&self, text: &'a str) -> Option<&'a str> {
        let mut prefixes = self.capital_lengths.iter().filter_map(|&length| text.get(..length));
        prefixes.find(|prefix| self.has_rules(prefix))
    }

    /// Whether `run` holds a one-capital left side beside other characters.
    fn is_mixed(&self, run: &'a str) -> bool {
        !self.has_rules(run)
            && run
                .char_indices()
                .any(|(offset, _)| self.leading_left_side(&run[offset..]).is_some())
    }

    fn note_other_reading(
        &self,
        runs: impl Iterator<Item = (&'a str, Span)> + Clone,
        all_capitals: bool,
        input: &mut Input,
    ) {
        let mut long = runs.clone().filter(|(run, _)| {
            only_char(run).is_none() && !self.has_rules(run) && !matches!(*run, "eps" | "epsilon")
        });
        if self.textbook {
            // In `S -> aSb | ab` the letters of `ab` are symbols elsewhere. Those of `id` are not.
            let words = |run: &'a str| run.split(|character: char| !character.is_lowercase());
            let alone = runs.flat_map(|(run, _)| words(run)).filter_map(only_char);
            let alone: FxHashSet<char> = alone.collect();
            let wordlike = |word: &&str| word.chars().any(|letter| !alone.contains(&letter));
            if let Some((word, span)) =
                long.find_map(|(run, at)| Some((words(run).find(wordlike)?, at)))
            {
                let message = format!("`{}` is read as one symbol a letter", shortened(word));
                let option = input.context.name_of(Setting::Tokens);
                input.note(span, message).help(format!("{option} reads it as one terminal"));
            }
        } else if all_capitals {
            if let Some((run, span)) = long.next() {
                let message = format!("`{}` is not read as one symbol a character", shortened(run));
                let option = input.context.name_of(Setting::Chars);
                input
                    .note(span, message)
                    .help(format!("{option} reads it so, as a textbook would"));
            }
        } else if let Some((run, span)) =
            long.find(|(run, _)| is_nltk_name(run) && self.is_mixed(run))
        {
            let message = format!("`{}` is read as one name", shortened(run));
            input.note(span, message).help(
                "runs are split only where every left side is one capital, so put spaces between \
                 symbols; a left side is always one name, since efsc reads context-free grammars",
            );
        }
    }

    /// Calls `found` with each symbol that `run` stands for.
    pub fn split(&self, run: &'a str, mut found: impl FnMut(Meaning<'a>)) {
        let whole = self.has_rules(run)
            || (!self.textbook && (is_name(run) || !run.contains(is_name_character)));
        let mut rest = run;
        while let Some(first) = rest.chars().next() {
            let piece = match (whole, self.textbook) {
                (true, _) => rest,
                (false, true) => self.textbook_piece(rest, first),
                (false, false) => name_or_character(rest, first),
            };
            rest = &rest[piece.len()..];
            let is_nonterminal = self.has_rules(piece)
                || first.is_uppercase()
                || (self.has_quotes && !self.textbook && is_name(piece));
            if !self.has_rules(piece) && spells_empty_word(piece) {
                continue;
            }
            found(if is_nonterminal {
                Meaning::Nonterminal(piece)
            } else {
                Meaning::Terminal(piece)
            });
        }
    }

    fn textbook_piece(&self, text: &'a str, first: char) -> &'a str {
        let length = self.leading_left_side(text).map_or(first.len_utf8(), str::len);
        if first.is_uppercase() { with_primes(text, length) } else { &text[..length] }
    }
}

/// The name that `text` starts with, as in `(Expr)`, or else its first character.
fn name_or_character(text: &str, first: char) -> &str {
    let bracketed = text.strip_prefix('<').and_then(|inner| {
        let length = inner.find(|character| !is_name_character(character) && character != '-')?;
        (length > 0 && inner[length..].starts_with('>')).then(|| &text[..length + 2])
    });
    match text.find(|character| !is_name_character(character)).unwrap_or(text.len()) {
        0 => bracketed.unwrap_or(&text[..first.len_utf8()]),
        length => with_primes(text, length),
    }
}

fn with_primes(text: &str, length: usize) -> &str {
    &text[..text.len() - text[length..].trim_start_matches(is_prime).len()]
}

fn is_name(run: &str) -> bool {
    let bare = run.strip_prefix('<').and_then(|inner| inner.strip_suffix('>')).unwrap_or(run);
    is_nltk_name(bare.trim_end_matches(is_prime))
        && bare.contains(is_name_character)
        && !bare.contains("><")
}

/// `S`, `S1`, `S'`, `S_a` or `S_{ab}`.
fn is_one_capital(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(char::is_uppercase) else { return false };
    let rest =
        rest.trim_start_matches(|character: char| character.is_numeric() || is_prime(character));
    rest.is_empty() || (rest.starts_with('_') && rest.len() > 1)
}
