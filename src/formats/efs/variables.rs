//! Settles which letters are variables in a file: the capitals, and perhaps the papers' `w x y z`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::letters::VariableLetters;
use super::syntax::{Element, ElementKind, Part, PartKind, leading_variable};
use crate::base::text::only_char;
use crate::formats::input::Input;

impl VariableLetters {
    /// Also gives the letters whose reading as symbols the file has settled, or been told of.
    pub(super) fn of(
        elements: &[Element],
        parts: &[Part],
        input: &mut Input,
    ) -> (Self, FxHashSet<char>) {
        let (mut declared, mut symbols, mut atoms) = (Vec::new(), Vec::new(), Vec::new());
        for element in elements {
            match &element.kind {
                ElementKind::Variables(list) => declared.extend(&parts[list.clone()]),
                ElementKind::Alphabet(list) => symbols.extend(&parts[list.clone()]),
                ElementKind::Atom(_, arguments) => atoms.push(&parts[arguments.clone()]),
                _ => {}
            }
        }
        let mut settled: FxHashSet<char> =
            symbols.iter().flat_map(|part| listed(part).chars()).collect();
        let capitals = symbols.iter().filter_map(|part| bare(part)).flat_map(str::chars);
        let capitals = capitals.filter(char::is_ascii_uppercase).unique().collect();
        let mut letters = Self { symbols: capitals, ..Self::default() };
        if !declared.is_empty() {
            letters.others = Self::declared(&declared, input);
            return (letters, settled);
        }
        let runs = atoms.iter().copied().flatten().filter_map(|part| Some((bare(part)?, part)));
        if runs.clone().any(|(run, _)| run.contains(|letter| letters.contains(letter))) {
            return (letters, settled);
        }
        let open: Vec<char> = ('w'..='z').filter(|letter| !settled.contains(letter)).collect();
        let mut places = runs.filter_map(|(run, part)| Some(part.span.start + run.find(&*open)?));
        let Some(first) = places.next() else { return (letters, settled) };
        let is_lone_variable = |argument: &[Part]| match argument {
            [only] => bare(only)
                .is_some_and(|run| run.starts_with(&*open) && leading_variable(run) == run),
            _ => false,
        };
        let is_comma = |part: &Part| matches!(part.kind, PartKind::Comma);
        // Whoever makes capitals symbols has other variables in mind.
        let are_variables = !letters.symbols.is_empty()
            || atoms.iter().flat_map(|atom| atom.split(is_comma)).any(is_lone_variable);
        let reading = if are_variables { "variables, as in the papers" } else { "symbols" };
        let letter = &input.text[first..=first];
        input
            .note(first..first + 1, format!("`{}` are read as {reading}", open.iter().join(" ")))
            .help(format!("`@variables {letter}.` or `@alphabet {letter}.` settles it"));
        if are_variables {
            letters.others = open;
        } else {
            settled.extend(open);
        }
        (letters, settled)
    }

    fn declared(list: &[&Part], input: &mut Input) -> Vec<char> {
        let mut letters = Vec::new();
        for part in list {
            let is_variable = |run: &&str| {
                run.starts_with(char::is_alphabetic)
                    && run.chars().all(|next| next.is_alphabetic() || next.is_ascii_digit())
            };
            match bare(part).filter(is_variable) {
                Some(run) => letters.extend(run.chars().filter(|next| next.is_alphabetic())),
                None => drop(input.error(part.span.clone(), "expected a letter")),
            }
        }
        letters.sort_unstable();
        letters.dedup();
        letters
    }
}

fn bare<'a>(part: &Part<'a>) -> Option<&'a str> {
    match part.kind {
        PartKind::Bare(run) => Some(run),
        _ => None,
    }
}

/// The characters that a part of `@alphabet` lists by themselves, and not just within a range.
fn listed<'p>(part: &'p Part) -> &'p str {
    match &part.kind {
        PartKind::Bare(run) => run,
        PartKind::Characters(text) => text,
        PartKind::Symbol(text) if only_char(text).is_some() => text,
        _ => "",
    }
}
