//! Which letters of an EFS are variables.

use super::syntax::leading_variable;
use crate::ir::{Alphabet, Symbol};

/// Which letters start a variable. By default the ASCII capitals do.
#[derive(Clone, Debug, Default)]
pub struct VariableLetters {
    /// Those that are no capitals.
    pub(super) others: Vec<char>,
    /// The capitals that `@alphabet` makes symbols.
    pub(super) symbols: Vec<char>,
    /// Whether `X_1` is one variable.
    pub(super) takes_indices: bool,
}

impl VariableLetters {
    #[inline]
    pub fn contains(&self, letter: char) -> bool {
        (letter.is_ascii_uppercase() && !self.symbols.contains(&letter))
            || self.others.contains(&letter)
    }

    /// The variable that `text` starts with, given that it does.
    pub(super) fn leading<'a>(&self, text: &'a str) -> &'a str {
        let variable = leading_variable(text);
        match &text[variable.len()..] {
            rest if self.takes_indices
                && rest.starts_with('_')
                && leading_variable(rest) != "_" =>
            {
                &text[..variable.len() + leading_variable(rest).len()]
            }
            _ => variable,
        }
    }

    /// Those of a goal. It may be copied from a refutation, whose variables are `X_1`, `X_2`, …,
    /// and where `_` is no symbol, those can mean nothing else.
    pub(super) fn for_goal(&self, alphabet: &Alphabet) -> Self {
        Self { takes_indices: !alphabet.contains(Symbol::from_char('_')), ..self.clone() }
    }
}
