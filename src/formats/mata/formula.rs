//! The sets of states that `%Initial` and `%Final` describe.

use rustc_hash::FxHashSet;

use super::lines::Word;
use super::parser::UnionParser;
use crate::formats::errors::{DEEPEST_NESTING, nested_too_deeply};
use crate::formats::input::Input;
use crate::formats::states::NamedStates;
use crate::ir::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    State(StateId),
    True,
    False,
    Not,
    And,
    Or,
    Open,
    Close,
}

/// The states that satisfy a formula, each taken alone. More states may be met later, so a set
/// with a negation is kept as the states that it lacks.
#[derive(Default)]
pub struct States {
    listed: FxHashSet<StateId>,
    is_complement: bool,
    /// The formula asks for two states at once.
    needs_alternation: bool,
}

impl States {
    pub fn only(state: StateId) -> Self {
        Self { listed: FxHashSet::from_iter([state]), ..Self::default() }
    }

    pub fn complement(self) -> Self {
        Self { is_complement: !self.is_complement, ..self }
    }

    pub fn or(self, other: Self) -> Self {
        self.complement().intersection(other.complement()).complement()
    }

    pub fn and(self, other: Self) -> Self {
        let is_positive = |side: &Self| !side.is_complement && !side.listed.is_empty();
        let is_conjunction =
            is_positive(&self) && is_positive(&other) && self.listed != other.listed;
        let both = self.intersection(other);
        Self { needs_alternation: both.needs_alternation || is_conjunction, ..both }
    }

    /// Takes time in proportion to the smaller set, so a long formula is not quadratic.
    fn intersection(self, other: Self) -> Self {
        let needs_alternation = self.needs_alternation || other.needs_alternation;
        let is_smaller = self.listed.len() <= other.listed.len();
        let (mut small, mut large) = if is_smaller { (self, other) } else { (other, self) };
        if !small.is_complement {
            small.listed.retain(|&state| large.contains(state));
            return Self { needs_alternation, ..small };
        }
        if large.is_complement {
            large.listed.extend(small.listed);
        } else {
            small.listed.iter().for_each(|state| _ = large.listed.remove(state));
        }
        Self { needs_alternation, ..large }
    }

    pub fn contains(&self, state: StateId) -> bool {
        self.listed.contains(&state) != self.is_complement
    }
}

pub fn read(words: &[Word], states: &mut NamedStates, input: &mut Input) -> States {
    let Some((first, last)) = words.first().zip(words.last()) else { return States::default() };
    let (mut tokens, mut depth) = (Vec::with_capacity(words.len()), 0usize);
    for word in words {
        let token = match word.bare() {
            "\\true" => Token::True,
            "\\false" => Token::False,
            "!" => Token::Not,
            "&" => Token::And,
            "|" => Token::Or,
            "(" => Token::Open,
            ")" => Token::Close,
            _ => Token::State(states.state(&word.text)),
        };
        depth = (depth + usize::from(token == Token::Open))
            .saturating_sub(usize::from(token == Token::Close));
        if depth > DEEPEST_NESTING {
            input.error(word.span.clone(), nested_too_deeply());
            return States::default();
        }
        tokens.push((word.span.start, token, word.span.end));
    }
    let states = UnionParser::new().parse(tokens).map_err(|error| input.report_syntax_error(error));
    let states = states.unwrap_or_default();
    if states.needs_alternation {
        let message = "this asks for several states at once, as only an alternating automaton can";
        input.error(first.span.start..last.span.end, message).help("list the states without `&`");
    }
    states
}
