//! How large a language's description is.

use std::fmt;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde::Serialize;

use super::Language;
use super::language::Content;
use crate::base::text::Grouped;
use crate::ir::{self, NameId, Usage};

/// How large a language's description is. It prints as in `3 clauses, 1 predicate`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Size {
    /// The size of a program or a grammar.
    #[non_exhaustive]
    Program {
        /// Its clauses or rules.
        clauses: usize,
        /// The predicates or nonterminals that they mention.
        predicates: usize,
    },
    /// The size of an automaton.
    #[non_exhaustive]
    Automaton {
        /// Its states.
        states: usize,
        /// Its moves, where a range counts once for each of its symbols.
        transitions: usize,
    },
    /// The size of a regular expression that efsc made.
    #[non_exhaustive]
    Pattern {
        /// Its length.
        characters: usize,
    },
}

impl Language {
    /// How large its description is.
    pub fn size(&self) -> Size {
        match &self.content {
            Content::Ir(ir) => Size::of(ir),
            Content::Regex { pattern, .. } => Size::Pattern { characters: pattern.chars().count() },
        }
    }
}

impl Size {
    pub(super) fn of(language: &ir::Language) -> Self {
        if let ir::Language::Automaton(nfa) = language {
            return Size::Automaton {
                states: nfa.state_count(),
                transitions: nfa.transition_count(),
            };
        }
        if let ir::Language::Pda(pda) = language {
            let (states, transitions) =
                (pda.machine().states.len(), pda.machine().transition_count());
            return Size::Automaton { states, transitions };
        }
        let usage = Usage::of(language).expect("only an automaton has no names");
        let mut mentioned: FixedBitSet = usage.heads.iter().map(|head| head.index()).collect();
        let heads = mentioned.ones().map(NameId::new).collect_vec();
        let used = heads.iter().flat_map(|&head| usage.dependencies.uses(head));
        mentioned.extend(used.map(|name| name.index()));
        // A program without clauses still has its start.
        Size::Program { clauses: usage.heads.len(), predicates: mentioned.count_ones(..).max(1) }
    }

    /// Each number with the plural of what it counts.
    pub(super) fn counts(self) -> Vec<(&'static str, usize)> {
        match self {
            Size::Program { clauses, predicates } => {
                vec![("clauses", clauses), ("predicates", predicates)]
            }
            Size::Automaton { states, transitions } => {
                vec![("states", states), ("transitions", transitions)]
            }
            Size::Pattern { characters } => vec![("characters", characters)],
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let amounts = self.counts().into_iter().map(|(plural, count)| {
            let noun = &plural[..plural.len() - usize::from(count == 1)];
            format!("{} {noun}", Grouped(count as u64))
        });
        write!(out, "{}", amounts.format(", "))
    }
}
