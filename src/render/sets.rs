//! Short names for the sets of symbols in a picture.

use std::sync::LazyLock;

use itertools::Itertools;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use unicode_width::UnicodeWidthStr;

use crate::base::text::{Grouped, push_escape};
use crate::formats::dot::symbols_label;
use crate::formats::quoting::needs_escape;
use crate::formats::word::SHORTEST_RANGE;
use crate::ir::{Alphabet, Terminal};

/// In columns. A wider label pushes the states of an automaton apart.
const WIDEST: usize = 40;
/// The part of a label that shows some members, before `… 123,456 more`.
const WIDEST_SAMPLE: usize = 18;

/// The large classes that people know by name, as regular expressions have them.
static CLASSES: LazyLock<Vec<(&str, ClassUnicode)>> = LazyLock::new(|| {
    let names =
        [r"\w", r"\d", r"\s", r"\W", r"\D", r"\S", r"\p{L}", r"\p{Lu}", r"\p{Ll}", r"\p{N}"];
    let class = |name| match regex_syntax::parse(name).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some((name, class)),
        _ => None,
    };
    let everything = ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]);
    std::iter::once(("", everything)).chain(names.into_iter().filter_map(class)).collect()
});

/// What a picture shows for a set.
#[derive(Clone, Debug)]
pub struct SetLabel {
    pub text: String,
    /// Every member, if `text` does not list them.
    pub tooltip: Option<String>,
}

impl SetLabel {
    /// `terminals` are merged, as those of an edge are.
    pub fn of(terminals: &[Terminal], alphabet: &Alphabet) -> Self {
        let whole = symbols_label(terminals, alphabet);
        let is_long = whole.width() > WIDEST && terminals.len() > 1;
        // Ranges that run to the last character are hard to read even if they are few.
        let is_open = terminals.iter().any(|it| it.last.as_char() == Some(char::MAX));
        let name = (is_long || is_open).then(|| name(terminals)).flatten();
        let short = name.or_else(|| is_long.then(|| sample(terminals, alphabet)));
        match short.filter(|short| short.width() < whole.width()) {
            Some(text) => Self { text, tooltip: Some(whole) },
            None => Self { text: whole, tooltip: None },
        }
    }
}

/// The set as a known class with a few characters more or less, as in `\w - not _` or `not " \`.
fn name(terminals: &[Terminal]) -> Option<String> {
    let range =
        |it: &Terminal| Some(ClassUnicodeRange::new(it.first.as_char()?, it.last.as_char()?));
    let set = ClassUnicode::new(terminals.iter().map(range).collect::<Option<Vec<_>>>()?);
    let names = CLASSES.iter().filter_map(|(name, class)| {
        let (more, less) = (members_outside(&set, class)?, members_outside(class, &set)?);
        let not = if less.is_empty() { "" } else { "not" };
        let text = [name, &*more, not, &*less].into_iter().filter(|it| !it.is_empty()).join(" ");
        Some(if text.is_empty() { "any character".to_owned() } else { text })
    });
    names.min_by_key(|it| it.width()).filter(|it| it.width() <= WIDEST)
}

/// The members of `set` that `other` lacks, unless they are too many for a label.
fn members_outside(set: &ClassUnicode, other: &ClassUnicode) -> Option<String> {
    let mut rest = set.clone();
    rest.difference(other);
    let mut members = rest.iter().map(|range| match range.len() {
        ..SHORTEST_RANGE => (range.start()..=range.end()).map(member).join(" "),
        _ => format!("{}-{}", member(range.start()), member(range.end())),
    });
    (rest.ranges().len() <= WIDEST).then(|| members.join(" "))
}

fn member(character: char) -> String {
    let mut text = String::new();
    match character {
        ' ' => text.push_str("' '"),
        _ if needs_escape(character) => push_escape(&mut text, character),
        _ => text.push(character),
    }
    text
}

/// A few members, and the number of the others. Tokens and the letters and digits of ASCII say
/// most, so any other is shown only for want of those.
fn sample(terminals: &[Terminal], alphabet: &Alphabet) -> String {
    let is_telling = |it: &Terminal| it.first.as_char().is_none_or(|it| it.is_ascii_alphanumeric());
    let takes_any = !terminals.iter().any(is_telling);
    let mut shown = Vec::new();
    for &terminal in terminals.iter().filter(|it| takes_any || is_telling(it)) {
        shown.push(terminal);
        if shown.len() > 1 && symbols_label(&shown, alphabet).width() > WIDEST_SAMPLE {
            shown.pop();
            break;
        }
    }
    let count = |set: &[Terminal]| set.iter().map(|it| it.symbol_count() as u64).sum::<u64>();
    format!(
        "{} … {} more",
        symbols_label(&shown, alphabet),
        Grouped(count(terminals) - count(&shown))
    )
}
