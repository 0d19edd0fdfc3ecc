//! EBNF's `A - B`, where both sides are regular, as plain rules.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automata::{classify, min_dfa, minimal_dfa_of, spell_out};
use crate::base::context::Context;
use crate::ir::{
    Cfg, ClassNfaBuilder, Difference, Item, Language, NameId, Nfa, Rule, StateId, SymbolClasses,
};
use crate::{Error, Result};

/// A difference that has no automaton.
#[derive(Debug)]
pub struct NotRegular {
    pub result: NameId,
    pub reason: String,
}

/// Gives each difference the unambiguous rules of its minimal DFA, the innermost first.
/// Returns those for which it cannot.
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
    for Difference { result, kept, excepted } in ordered {
        table.rights[result.index()].clear();
        if components.members[components.of(result)].len() > 1 {
            let reason = "one of its sides uses the rule that it stands in".to_owned();
            failures.push(NotRegular { result, reason });
            continue;
        }
        let automaton = |side| min_dfa(&Language::Cfg(table.part(grammar, side)), context);
        match automaton(kept).and_then(|kept| Ok((kept, automaton(excepted)?))) {
            Ok((kept, excepted)) => {
                table.add_automaton(grammar, result, &subtract(&kept, &excepted, context)?);
                context.pass("reading A - B").clauses(table.added)?;
            }
            Err(Error::Refused(reason)) => failures.push(NotRegular { result, reason }),
            Err(error) => return Err(error),
        }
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

/// The minimal DFA of the words that the first DFA accepts and the second does not.
fn subtract(kept: &Nfa, excepted: &Nfa, context: &Context) -> Result<Nfa> {
    let (alphabet, start) = (&kept.alphabet, (kept.start, Some(excepted.start)));
    let classes = SymbolClasses::of_automata(alphabet, &[kept, excepted]);
    let kept = classify(kept, &classes, context)?;
    let excepted = classify(excepted, &classes, context)?;
    let mut meter = context.pass("reading A - B");
    let (mut product, mut finals) = (ClassNfaBuilder::default(), Vec::new());
    // The second of a pair is `None` once `excepted` has had no move.
    let mut pairs = IndexSet::<_, FxBuildHasher>::from_iter([start]);
    while let Some(&(left, right)) = pairs.get_index(product.state_count()) {
        meter.states(pairs.len())?;
        let source = product.add_state();
        if kept.is_final(left) && !right.is_some_and(|right| excepted.is_final(right)) {
            finals.push(source);
        }
        for step in kept.transitions_from(left) {
            let right = right.and_then(|right| excepted.targets(right, step.class).next());
            let target = StateId::new(pairs.insert_full((step.target, right)).0);
            product.add_transition(source, step.class, target);
        }
        meter.memory(product.bytes())?;
    }
    let minimal = minimal_dfa_of(&product.build(vec![StateId(0)], finals), context)?;
    spell_out(&minimal, &classes, alphabet, context)
}
