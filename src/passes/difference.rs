//! EBNF's `A - B`, where B is regular, as plain rules.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automata::min_dfa;
use super::operations::{Operand, Operation, combine, effects};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Difference, Item, Language, NameId, Nfa, Rule, StateId};

/// A difference that has no rules.
#[derive(Debug)]
pub struct NotRegular {
    pub result: NameId,
    pub reason: &'static str,
}

/// Gives each difference rules, the innermost first: those of its minimal DFA if A is regular too,
/// and else those of A's product with a DFA. Neither adds ambiguity. Returns those that get none.
pub fn resolve(
    grammar: &mut Cfg,
    differences: &[Difference],
    context: &Context,
) -> Result<Vec<NotRegular>> {
    let context = &context.without_steps();
    let components = grammar.dependencies().components();
    let mut ordered = differences.to_vec();
    ordered.sort_by_key(|difference| components.of(difference.result));
    let mut table = RuleTable::of(grammar);
    let mut failures = Vec::new();
    for group in ordered.chunk_by(|a, b| components.of(a.result) == components.of(b.result)) {
        let component = components.of(group[0].result);
        let mut regular = Vec::new();
        for &Difference { result, kept, excepted } in group {
            table.rights[result.index()].clear();
            if components.of(excepted) == component {
                failures.push(NotRegular { result, reason: "B uses the rule that it stands in" });
                continue;
            }
            let excepted = Language::Cfg(table.part(grammar, excepted));
            let Operand::Regular(excepted) = Operand::of(&excepted, context)? else {
                failures.push(NotRegular { result, reason: "B embeds itself" });
                continue;
            };
            table.rights[result.index()].push(vec![Item::Nonterminal(kept)]);
            regular.push((result, Language::Automaton(excepted)));
        }
        if components.members[component].len() > 1 {
            table.subtract_recursively(grammar, &regular, context)?;
        } else if let Some((result, excepted)) = regular.first() {
            table.subtract(grammar, *result, excepted, context)?;
        }
        context.pass("reading A - B").clauses(table.added)?;
    }
    table.store(grammar);
    Ok(failures)
}

/// The right sides of each nonterminal, so that a part of the grammar costs only its own size.
struct RuleTable {
    rights: Vec<Vec<Vec<Item>>>,
    added: usize,
}

impl RuleTable {
    fn of(grammar: &Cfg) -> Self {
        let mut rights = vec![Vec::new(); grammar.names.len()];
        grammar.rules.iter().for_each(|rule| rights[rule.left.index()].push(rule.right.clone()));
        Self { rights, added: 0 }
    }

    /// Takes the words of `excepted` from `result`, which does not use itself.
    fn subtract(
        &mut self,
        grammar: &mut Cfg,
        result: NameId,
        excepted: &Language,
        context: &Context,
    ) -> Result<()> {
        let kept = Language::Cfg(self.part(grammar, result));
        self.rights[result.index()].clear();
        match combine(Operation::Minus, &[&kept, excepted], context)? {
            Language::Cfg(product) => self.add_grammar(grammar, result, product),
            regular => self.add_automaton(grammar, result, &min_dfa(&regular, context)?),
        }
        Ok(())
    }

    /// The same for results that use each other. All are worked out before any gets its rules.
    fn subtract_recursively(
        &mut self,
        grammar: &mut Cfg,
        differences: &[(NameId, Language)],
        context: &Context,
    ) -> Result<()> {
        let mut resolved = Vec::new();
        for &(result, _) in differences {
            let (part, mut exceptions) = (self.part(grammar, result), Vec::new());
            for (name, excepted) in differences {
                if let Some(name) = part.names.find(&grammar.names[*name]) {
                    exceptions.push((name, min_dfa(excepted, context)?));
                }
            }
            resolved.push((result, effects::subtract(&part, &exceptions, context)?));
        }
        for (result, rules) in resolved {
            self.rights[result.index()].clear();
            self.add_grammar(grammar, result, rules);
        }
        Ok(())
    }

    /// The grammar of `start` and what it uses.
    fn part(&self, whole: &Cfg, start: NameId) -> Cfg {
        let mut part = Cfg { alphabet: whole.alphabet.clone(), ..Cfg::default() };
        let mut reached: IndexSet<NameId, FxBuildHasher> = std::iter::once(start).collect();
        while let Some(&name) = reached.get_index(part.names.len()) {
            let left = part.names.intern(&whole.names[name]);
            if whole.is_helper(name) {
                part.helpers.grow_and_insert(left.index());
            }
            for right in &self.rights[name.index()] {
                let renumbered = right.iter().map(|&item| match item {
                    Item::Nonterminal(used) => {
                        Item::Nonterminal(NameId::new(reached.insert_full(used).0))
                    }
                    terminal => terminal,
                });
                part.add_rule(left, renumbered.collect());
            }
        }
        part
    }

    /// Right-linear rules. A state without moves needs no nonterminal, so the difference of two
    /// sets of characters is a set of characters.
    fn add_automaton(&mut self, grammar: &mut Cfg, result: NameId, dfa: &Nfa) {
        let stem = grammar.names[result].to_owned();
        let helpers: FxHashMap<StateId, NameId> = (dfa.states())
            .filter(|&state| state == dfa.start || !dfa.moves_from(state).is_empty())
            .map(|state| {
                (state, if state == dfa.start { result } else { grammar.add_helper(&stem) })
            })
            .collect();
        self.rights.resize(grammar.names.len(), Vec::new());
        for state in dfa.states() {
            let Some(left) = helpers.get(&state) else { continue };
            let rights = &mut self.rights[left.index()];
            if dfa.is_final(state) {
                rights.push(Vec::new());
            }
            for edge in dfa.edges_from(state) {
                let rest = helpers.get(&edge.target).map(|&name| Item::Nonterminal(name));
                for terminal in edge.terminals {
                    rights.push(std::iter::once(Item::Terminal(terminal)).chain(rest).collect());
                }
            }
            self.added += rights.len();
        }
    }

    /// The rules of a grammar over the same alphabet, with `result` for its start.
    fn add_grammar(&mut self, grammar: &mut Cfg, result: NameId, part: Cfg) {
        let stem = grammar.names[result].to_owned();
        let name = |own| if own == part.start { result } else { grammar.add_helper(&stem) };
        let names: Vec<NameId> = part.names.ids().map(name).collect();
        self.rights.resize(grammar.names.len(), Vec::new());
        self.added += part.rules.len();
        for Rule { left, right } in part.rules {
            let renamed = |item: Item| {
                item.nonterminal().map_or(item, |used| Item::Nonterminal(names[used.index()]))
            };
            self.rights[names[left.index()].index()].push(right.into_iter().map(renamed).collect());
        }
    }

    /// Puts the rules back, less those of helpers that only the differences used.
    fn store(self, grammar: &mut Cfg) {
        let rules = (grammar.names.ids().zip(self.rights))
            .flat_map(|(left, rights)| rights.into_iter().map(move |right| Rule { left, right }));
        grammar.rules = rules.collect();
        let written = grammar.names.ids().filter(|&name| !grammar.is_helper(name));
        let used = grammar.dependencies().reachable(written.chain([grammar.start]));
        grammar.rules.retain(|rule| used[rule.left.index()]);
    }
}
