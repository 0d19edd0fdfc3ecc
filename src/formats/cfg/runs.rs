//! What the unquoted runs of a `.cfg` file mean. That depends on the file as a whole.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::dialects::Style;
use super::syntax::{Part, PartKind, WrittenRule, is_nltk_name, is_prime};
use crate::base::setting::Setting;
use crate::base::text::{only_char, shortened};
use crate::formats::cursor::is_name_character;
use crate::formats::dialect::Dialect;
use crate::formats::informal::spells_empty_word;
use crate::formats::input::Input;
use crate::formats::word::Split;

pub enum Meaning<'a> {
    Nonterminal(&'a str),
    Terminal(&'a str),
}

pub struct Runs<'a> {
    left_sides: FxHashSet<&'a str>,
    /// The lengths in bytes of the left sides that a run can hold, longest first.
    lengths: Vec<usize>,
    has_quotes: bool,
    pub style: Style,
}

impl<'a> Runs<'a> {
    /// Settles the file's style.
    pub fn of(rules: &[WrittenRule<'a>], input: &mut Input) -> Self {
        let left_sides: FxHashSet<&str> = rules.iter().map(|rule| rule.left).collect();
        let has_quotes = parts(rules).any(|part| match &part.kind {
            PartKind::Run(_) => false,
            PartKind::Quoted(text) => !text.is_empty(),
            PartKind::Range(_) => true,
        });
        let chosen: Option<Style> = input.options.chosen();
        let all_capitals = left_sides.iter().all(|name| is_one_capital(name));
        let can_be_held = |name: &&&str| chosen == Some(Style::Textbook) || is_one_capital(name);
        let lengths = left_sides.iter().filter(can_be_held).map(|name| name.len());
        let lengths = lengths.sorted_unstable().rev().dedup().collect();
        let mut runs = Self { left_sides, lengths, has_quotes, style: Style::Nltk };
        let mixes = || parts(rules).filter_map(Part::run).any(|run| runs.is_mixed(run));
        runs.style = input.dialect(|input| match input.options.split {
            Some(Split::Chars) if all_capitals => Style::Textbook,
            None if all_capitals && !has_quotes && mixes() => Style::Textbook,
            _ => Style::Nltk,
        });
        if chosen.is_none() && input.options.split.is_none() && !has_quotes {
            match runs.style {
                Style::Textbook => runs.note_split_word(rules, input),
                Style::Nltk if all_capitals => runs.note_whole_run(rules, input),
                Style::Nltk => runs.note_whole_name(rules, input),
            }
        }
        runs
    }

    /// For a file whose style and names have been settled in another way.
    pub fn with(left_sides: FxHashSet<&'a str>, has_quotes: bool, style: Style) -> Self {
        let lengths = left_sides.iter().map(|name| name.len()).sorted_unstable().rev().dedup();
        Self { lengths: lengths.collect(), left_sides, has_quotes, style }
    }

    pub fn has_rules(&self, name: &str) -> bool {
        self.left_sides.contains(name)
    }

    pub fn has_quotes(&self) -> bool {
        self.has_quotes
    }

    /// The longest left side that `text` starts with.
    fn leading_left_side(&self, text: &'a str) -> Option<&'a str> {
        let mut prefixes = self.lengths.iter().filter_map(|&length| text.get(..length));
        prefixes.find(|prefix| self.has_rules(prefix))
    }

    /// Whether `run` holds a one-capital left side beside other characters.
    fn is_mixed(&self, run: &'a str) -> bool {
        !self.has_rules(run)
            && run
                .char_indices()
                .any(|(offset, _)| self.leading_left_side(&run[offset..]).is_some())
    }

    /// The runs that could be read as one symbol or as several.
    fn long_runs<'r>(
        &self,
        rules: &'r [WrittenRule<'a>],
    ) -> impl Iterator<Item = (&'a str, &'r Part<'a>)> {
        parts(rules).filter_map(|part| Some((part.run()?, part))).filter(|&(run, _)| {
            only_char(run).is_none() && !self.has_rules(run) && !matches!(run, "eps" | "epsilon")
        })
    }

    /// In `S -> aSb | ab` the letters of `ab` are symbols elsewhere. Those of `id` are not.
    fn note_split_word(&self, rules: &[WrittenRule<'a>], input: &mut Input) {
        let words = |run: &'a str| run.split(|character: char| !character.is_lowercase());
        let alone = parts(rules).filter_map(Part::run).flat_map(words).filter_map(only_char);
        let alone: FxHashSet<char> = alone.collect();
        let wordlike = |word: &&str| word.chars().any(|letter| !alone.contains(&letter));
        let mut long = self.long_runs(rules);
        if let Some((word, part)) =
            long.find_map(|(run, it)| Some((words(run).find(wordlike)?, it)))
        {
            let message = format!("each letter of `{}` is read as a symbol", shortened(word));
            let option = input.context.name_of(Setting::Tokens);
            input.note(part.span.clone(), message).help(format!("{option} reads it as one symbol"));
        }
    }

    /// Where spaces separate the symbols, `id` is plainly one. `ab` and `01` are in doubt even there.
    fn note_whole_run(&self, rules: &[WrittenRule<'a>], input: &mut Input) {
        let is_spaced = rules.iter().any(|rule| rule.parts.len() > 1);
        let alone: FxHashSet<char> = parts(rules).filter_map(|it| only_char(it.run()?)).collect();
        let is_usual_symbol =
            |it: char| alone.contains(&it) || matches!(it, 'a'..='d' | 'x'..='z' | '0'..='9');
        for (run, part) in self.long_runs(rules) {
            let mut doubtful = None;
            self.split(run, |meaning| {
                if let Meaning::Terminal(text) = meaning
                    && only_char(text).is_none()
                    && (!is_spaced || text.chars().all(is_usual_symbol))
                {
                    doubtful.get_or_insert(text);
                }
            });
            if let Some(text) = doubtful {
                let option = input.context.name_of(Setting::Chars);
                let message = format!("`{}` is read as one symbol", shortened(text));
                let note = input.note(part.span.clone(), message);
                note.help(format!("{option} reads each of its characters as a symbol"));
                return;
            }
        }
    }

    fn note_whole_name(&self, rules: &[WrittenRule<'a>], input: &mut Input) {
        let mut long = self.long_runs(rules);
        if let Some((run, part)) = long.find(|(run, _)| is_nltk_name(run) && self.is_mixed(run)) {
            let message = format!("`{}` is read as one name", shortened(run));
            let option = input.context.name_of(Setting::Dialect(Style::Textbook.name()));
            input.note(part.span.clone(), message).help(format!(
                "put spaces between symbols, or use {option}; a left side is always one name, \
                 unless the file is `.csg`"
            ));
        }
    }

    /// Calls `found` with each symbol that `run` stands for.
    pub fn split(&self, run: &'a str, mut found: impl FnMut(Meaning<'a>)) {
        let is_textbook = self.style == Style::Textbook;
        let whole = self.has_rules(run)
            || (!is_textbook && (is_name(run) || !run.contains(is_name_character)));
        let mut rest = run;
        while let Some(first) = rest.chars().next() {
            let piece = match (whole, is_textbook) {
                (true, _) => rest,
                (false, true) => self.textbook_piece(rest, first),
                (false, false) => name_or_character(rest, first),
            };
            rest = &rest[piece.len()..];
            let is_nonterminal = self.has_rules(piece)
                || first.is_uppercase()
                || (self.has_quotes && !is_textbook && is_name(piece));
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

fn parts<'r, 'a>(rules: &'r [WrittenRule<'a>]) -> impl Iterator<Item = &'r Part<'a>> {
    rules.iter().flat_map(|rule| &rule.parts)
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
pub fn is_one_capital(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(char::is_uppercase) else { return false };
    let rest =
        rest.trim_start_matches(|character: char| character.is_numeric() || is_prime(character));
    rest.is_empty() || (rest.starts_with('_') && rest.len() > 1)
}
