//! Grammars without self-embedding: each group of recursive rules recurses at one end only.

use std::borrow::Cow;

use itertools::Itertools;

use crate::ir::{Cfg, Components, Groups, Item, Language, NameId, Rule, SelfEmbedding};
use crate::passes::notation::regular_efs_to_cfg;
use crate::{Error, Result};

/// An end of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// The useful rules of a grammar without self-embedding, less the nonterminals that derive only the
/// empty word. A rule then has at most one nonterminal of its own component, at one of its ends.
pub struct LinearGrammar<'a> {
    pub cfg: Cow<'a, Cfg>,
    pub components: Components,
    rules_by_left: Groups<u32>,
}

impl<'a> LinearGrammar<'a> {
    /// For a grammar or an EFS. Refuses one that is not regular, or that embeds itself.
    pub fn of(language: &'a Language) -> Result<Self> {
        let source = match language {
            Language::Cfg(grammar) => Cow::Borrowed(grammar),
            Language::Pda(pda) => Cow::Borrowed(pda.grammar()),
            Language::Efs(efs) => Cow::Owned(regular_efs_to_cfg(efs).map_err(|violation| {
                let head = &efs.names[efs.clauses[violation.clause].head.predicate];
                Error::refused(format!(
                    "only a regular EFS can become an automaton, and clause {} (of `{head}`) is \
                     not regular: {}",
                    violation.clause + 1,
                    violation.reason
                ))
            })?),
            Language::Csg(grammar) => Cow::Owned(grammar.to_cfg().map_err(|violation| {
                Error::refused(format!("rule {} is not context-free", violation.clause + 1))
            })?),
            Language::Us(_) | Language::Automaton(_) => unreachable!("neither is a grammar"),
        };
        if let Some(embedding) = source.self_embedding() {
            return Err(refusal(&source, &embedding));
        }
        Ok(Self::new(if source.is_solid() { source } else { Cow::Owned(source.solid_part()) }))
    }

    /// For rules that are known to be of this kind, wherever the start uses them.
    pub(super) fn new(cfg: Cow<'a, Cfg>) -> Self {
        let (components, rules_by_left) = (cfg.dependencies().components(), cfg.rules_by_left());
        Self { cfg, components, rules_by_left }
    }

    /// The rules of a component's nonterminals.
    pub fn rules(&self, component: usize) -> impl Iterator<Item = &Rule> + Clone {
        let members = self.components.members[component].iter();
        let positions = members.flat_map(|name| self.rules_by_left.get(name.index()));
        positions.map(|&position| &self.cfg.rules[position as usize])
    }

    /// The place of a nonterminal among those of its component.
    pub fn place(&self, name: NameId) -> usize {
        self.components.members[self.components.of(name)].partition_point(|&other| other < name)
    }

    /// The end at which a component recurses, unless it has no recursion that adds symbols.
    pub fn recursion(&self, component: usize) -> Option<Side> {
        self.rules(component).filter(|rule| rule.right.len() > 1).find_map(|rule| {
            [Side::Left, Side::Right].into_iter().find(|&side| self.split(rule, side).1.is_some())
        })
    }

    /// A right side as its other items and the nonterminal of its own component at `side`, if any.
    pub fn split<'r>(&self, rule: &'r Rule, side: Side) -> (&'r [Item], Option<NameId>) {
        let parts = match side {
            Side::Left => rule.right.split_first(),
            Side::Right => rule.right.split_last(),
        };
        match parts {
            Some((&Item::Nonterminal(name), rest))
                if self.components.of(name) == self.components.of(rule.left) =>
            {
                (rest, Some(name))
            }
            _ => (&rule.right, None),
        }
    }
}

fn refusal(grammar: &Cfg, embedding: &SelfEmbedding) -> Error {
    // About a line of the message.
    const MOST_NAMES_SHOWN: usize = 12;
    let round = &embedding.cycle[1..];
    let mut cycle = round.iter().copied().filter(|&name| !grammar.is_helper(name)).collect_vec();
    if cycle.is_empty() {
        cycle = round.to_vec();
    }
    let own = &grammar.names[cycle[cycle.len() - 1]];
    let between = cycle[..cycle.len() - 1].iter().map(|&name| &grammar.names[name]);
    let more = (cycle.len() > MOST_NAMES_SHOWN + 1).then_some("…");
    let path = [own].into_iter().chain(between.take(MOST_NAMES_SHOWN)).chain(more).join(" -> ");
    Error::refused(format!(
        "the grammar is self-embedding: `{own}` derives itself with symbols on both sides, by the \
         cycle {path} -> {own}. Its language may or may not be regular"
    ))
}
