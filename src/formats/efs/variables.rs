//! Which letters are variables in a file: the capitals, and perhaps the papers' `w x y z`.

use itertools::Itertools;

use super::syntax::{Element, ElementKind, Part, PartKind, is_paper_variable, leading_variable};
use crate::formats::input::Input;

/// The variables' letters besides the ASCII capitals.
#[derive(Default)]
pub struct VariableLetters(Vec<char>);

impl VariableLetters {
    #[inline]
    pub fn contains(&self, letter: char) -> bool {
        letter.is_ascii_uppercase() || self.0.contains(&letter)
    }

    pub fn of(elements: &[Element], parts: &[Part], input: &mut Input) -> Self {
        let (mut declared, mut symbols, mut atoms) = (Vec::new(), Vec::new(), Vec::new());
        for element in elements {
            match &element.kind {
                ElementKind::Variables(list) => declared.extend(&parts[list.clone()]),
                ElementKind::Alphabet(list) => symbols.extend(&parts[list.clone()]),
                ElementKind::Atom(_, arguments) => atoms.push(&parts[arguments.clone()]),
                _ => {}
            }
        }
        if !declared.is_empty() {
            return Self::declared(&declared, input);
        }
        let runs = atoms.iter().copied().flatten().filter_map(|part| Some((bare(part)?, part)));
        if runs.clone().any(|(run, _)| run.contains(|letter: char| letter.is_ascii_uppercase())) {
            return Self::default();
        }
        let is_listed = |letter: char| symbols.iter().any(|part| holds_symbol(part, letter));
        let open: Vec<char> = ('w'..='z').filter(|&letter| !is_listed(letter)).collect();
        let mut places = runs.filter_map(|(run, part)| Some(part.span.start + run.find(&*open)?));
        let Some(first) = places.next() else { return Self::default() };
        let is_lone_variable = |argument: &[Part]| match argument {
            [only] => bare(only)
                .is_some_and(|run| run.starts_with(&*open) && leading_variable(run) == run),
            _ => false,
        };
        let is_comma = |part: &Part| matches!(part.kind, PartKind::Comma);
        let are_variables =
            atoms.iter().flat_map(|atom| atom.split(is_comma)).any(is_lone_variable);
        let reading = if are_variables { "variables, as in the papers" } else { "symbols" };
        let letter = &input.text[first..=first];
        input
            .note(first..first + 1, format!("`{}` are read as {reading}", open.iter().join(" ")))
            .help(format!("`@variables {letter}.` or `@alphabet {letter}.` settles it"));
        if are_variables { Self(open) } else { Self::default() }
    }

    fn declared(list: &[&Part], input: &mut Input) -> Self {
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
        Self(letters)
    }
}

fn bare<'a>(part: &Part<'a>) -> Option<&'a str> {
    match part.kind {
        PartKind::Bare(run) => Some(run),
        _ => None,
    }
}

/// Whether a part of `@alphabet` lists `letter` by itself, and not just within a range.
fn holds_symbol(part: &Part, letter: char) -> bool {
    debug_assert!(is_paper_variable(letter));
    match &part.kind {
        PartKind::Bare(run) => run.contains(letter),
        PartKind::Characters(text) => text.contains(letter),
        PartKind::Symbol(text) => text.chars().eq([letter]),
        PartKind::Range(..) | PartKind::Comma => false,
    }
}
