//! Building a language in code.

use std::sync::Arc;

use super::language::{Content, Origin};
use super::{Language, Options};
use crate::formats::input::Input;
use crate::formats::{building, lints};
use crate::ir::parts::{Clause, Move, Production, Rule, Stack, StackMove, State, Terminal};
use crate::{Result, ir};

/// Each builder takes what the matching view gives. It refuses what a file could not say either,
/// such as a predicate with two arities, and names the part that is wrong. Names that play no part
/// are warned of among the [diagnostics](Language::diagnostics).
impl Language {
    /// A grammar.
    pub fn from_rules(start: &str, rules: impl IntoIterator<Item = Rule>) -> Result<Language> {
        Self::built(|_| building::grammar(start, rules).map(ir::Language::Cfg))
    }

    /// An EFS. Its variables keep their names if each is a capital, perhaps with digits after it.
    pub fn from_clauses(
        start: &str,
        clauses: impl IntoIterator<Item = Clause>,
    ) -> Result<Language> {
        Self::built(|_| building::efs(start, false, clauses).map(ir::Language::Efs))
    }

    /// An [erasing](Language::is_erasing) EFS, whose arguments can be empty.
    pub fn from_erasing_clauses(
        start: &str,
        clauses: impl IntoIterator<Item = Clause>,
    ) -> Result<Language> {
        Self::built(|_| building::efs(start, true, clauses).map(ir::Language::Efs))
    }

    /// A grammar of type 0 or 1.
    pub fn from_productions(
        start: &str,
        rules: impl IntoIterator<Item = Production>,
    ) -> Result<Language> {
        Self::built(|_| building::csg(start, rules).map(ir::Language::Csg))
    }

    /// A US program. Each atom has one argument, which is symbols and then the clause's one
    /// variable. A fact may do without the variable.
    pub fn from_us_clauses(
        start: &str,
        clauses: impl IntoIterator<Item = Clause>,
    ) -> Result<Language> {
        Self::built(|_| building::us(start, clauses).map(ir::Language::Us))
    }

    /// An automaton. If several states are starts, it gets a new one with empty moves to them.
    pub fn from_moves(
        states: impl IntoIterator<Item = State>,
        moves: impl IntoIterator<Item = Move>,
    ) -> Result<Language> {
        Self::built(|_| building::automaton(states, moves).map(ir::Language::Automaton))
    }

    /// A pushdown automaton, with one start.
    pub fn from_stack_moves(
        states: impl IntoIterator<Item = State>,
        stack: Stack,
        moves: impl IntoIterator<Item = StackMove>,
    ) -> Result<Language> {
        Self::built(|input| building::pushdown(states, stack, moves, input).map(ir::Language::Pda))
    }

    /// The same description over a larger alphabet. A variable that nothing binds then stands for
    /// more words.
    pub fn with_symbols(self, symbols: impl IntoIterator<Item = Terminal>) -> Result<Language> {
        let (Content::Ir(mut ir) | Content::Regex { source: mut ir, .. }) = self.content;
        building::add_symbols(Arc::make_mut(&mut ir).alphabet_mut(), symbols)?;
        Ok(Language { content: Content::Ir(ir), ..self })
    }

    fn built(build: impl FnOnce(&mut Input) -> Result<ir::Language>) -> Result<Language> {
        let options = Options::default();
        let (reading, context) = (options.for_reading(), options.context());
        let mut input = Input::new("", &reading, &context);
        let ir = build(&mut input)?;
        let useless = Some(lints::warn(&ir, false, &mut input));
        let origin = Origin { diagnostics: input.take_remarks(), useless, ..Origin::default() };
        Ok(Language::new(ir, None, origin))
    }
}
