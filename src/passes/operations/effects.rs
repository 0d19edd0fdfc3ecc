//! Differences whose first sides lead back to them, as in `a ::= 'x' | 'y' (a - 'x')`.
//!
//! Each level of the recursion runs the DFA from its start, so two states do not say enough of a
//! word. Its effect does: where it leads from every state. Effects are finitely many, and a
//! nonterminal for each effect of each nonterminal's words adds no ambiguity.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::automata::over_shared_classes;
use super::chart::terminals;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{Cfg, ClassNfa, Groups, Item, NameId, Nfa, Rule, StateId, merge_terminals};

/// For each DFA, where a word leads from each state, if anywhere.
type Effect = Vec<Vec<Option<StateId>>>;

/// The grammar in which each nonterminal of `exceptions` has lost the words of its DFA, wherever it
/// is used. The DFAs are over the grammar's alphabet.
pub fn subtract(grammar: &Cfg, exceptions: &[(NameId, Nfa)], context: &Context) -> Result<Cfg> {
    let automata = exceptions.iter().map(|(_, dfa)| dfa).collect_vec();
    let (classes, dfas) =
        over_shared_classes(&automata, &grammar.alphabet, terminals(grammar), context)?;
    let effect_of = |step: &dyn Fn(&ClassNfa, StateId) -> Option<StateId>| -> Effect {
        dfas.iter().map(|dfa| dfa.states().map(|state| step(dfa, state)).collect()).collect()
    };
    let short = with_short_rules(grammar);
    let mut table = Table {
        excepted: exceptions.iter().map(|&(name, _)| name).zip(&dfas).collect(),
        effects: IndexSet::default(),
        variants: IndexSet::default(),
        rules: Vec::new(),
        meter: context.pass("reading A - B"),
    };
    for Rule { left, right } in &short.rules {
        if right.is_empty() {
            table.add(*left, effect_of(&|_, state| Some(state)), Vec::new())?;
        } else if let [Item::Terminal(terminal)] = right[..] {
            let met = classes.meeting(terminal).iter().unique();
            let met = met.map(|&it| (effect_of(&|dfa, state| dfa.targets(state, it).next()), it));
            for alike in met.sorted().collect_vec().chunk_by(|a, b| a.0 == b.0) {
                let mut read = alike.iter().flat_map(|it| classes.terminals(it.1)).collect();
                merge_terminals(&mut read);
                for part in read {
                    table.add(*left, alike[0].0.clone(), vec![Item::Terminal(part)])?;
                }
            }
        }
    }
    table.close(&short)?;
    Ok(table.into_grammar(grammar))
}

/// The same language by rules of one terminal, or of at most two nonterminals.
fn with_short_rules(grammar: &Cfg) -> Cfg {
    let mut short = grammar.with_rules(Vec::new());
    for Rule { left, right } in &grammar.rules {
        let mut helper = |right| {
            let name = short.add_helper("part");
            short.add_rule(name, right);
            Item::Nonterminal(name)
        };
        let mut kept = Vec::new();
        for &item in right {
            if kept.len() == 2 {
                kept = vec![helper(kept)];
            }
            let stays = right.len() == 1 || item.terminal().is_none();
            kept.push(if stays { item } else { helper(vec![item]) });
        }
        short.add_rule(*left, kept);
    }
    short
}

struct Table<'a> {
    excepted: Vec<(NameId, &'a ClassNfa)>,
    effects: IndexSet<Effect, FxBuildHasher>,
    /// The result's nonterminals: one of the source, and the number of an effect.
    variants: IndexSet<(NameId, usize), FxBuildHasher>,
    rules: Vec<Rule>,
    meter: Meter<'a>,
}

impl Table<'_> {
    /// Adds a rule whose words have `effect`, unless `name` is to lose those.
    fn add(&mut self, name: NameId, effect: Effect, right: Vec<Item>) -> Result<()> {
        let is_lost = self.excepted.iter().zip(&effect).any(|(&(loser, dfa), ends)| {
            loser == name && ends[dfa.starts[0].index()].is_some_and(|end| dfa.is_final(end))
        });
        let bytes: usize = effect.iter().map(|ends| size_of_val(&ends[..])).sum();
        if !is_lost {
            let effect = self.effects.insert_full(effect).0;
            let left = NameId::new(self.variants.insert_full((name, effect)).0);
            self.rules.push(Rule { left, right });
        }
        self.meter.work(bytes)?;
        self.meter.memory(bytes.saturating_mul(self.effects.len()))?;
        self.meter.clauses(self.rules.len())
    }

    /// Puts each variant into the rules that use its nonterminal, beside those that came before it.
    fn close(&mut self, short: &Cfg) -> Result<()> {
        let uses = short.rules.iter().enumerate().flat_map(|(index, rule)| {
            rule.nonterminals().enumerate().map(move |(place, it)| (it.index(), (index, place)))
        });
        let uses = Groups::new(short.names.len(), uses);
        let mut known: Vec<Vec<usize>> = vec![Vec::new(); short.names.len()];
        for variant in 0.. {
            let Some(&(name, _)) = self.variants.get_index(variant) else { break };
            known[name.index()].push(variant);
            for &(index, place) in uses.get(name.index()) {
                let rule = &short.rules[index];
                let Some(other) = rule.nonterminals().nth(1 - place) else {
                    self.join(rule.left, &[variant])?;
                    continue;
                };
                for &beside in &known[other.index()] {
                    match place {
                        0 => self.join(rule.left, &[variant, beside])?,
                        _ if beside != variant => self.join(rule.left, &[beside, variant])?,
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }

    fn join(&mut self, name: NameId, variants: &[usize]) -> Result<()> {
        let effect_of = |variant: usize| &self.effects[self.variants[variant].1];
        let mut effect = effect_of(variants[0]).clone();
        for (ends, onward) in variants[1..].iter().flat_map(|&it| effect_of(it)).enumerate() {
            effect[ends].iter_mut().for_each(|end| *end = end.and_then(|it| onward[it.index()]));
        }
        let right = variants.iter().map(|&it| Item::Nonterminal(NameId::new(it))).collect();
        self.add(name, effect, right)
    }

    fn into_grammar(self, source: &Cfg) -> Cfg {
        let mut result =
            Cfg { alphabet: source.alphabet.clone(), rules: self.rules, ..Cfg::default() };
        (0..self.variants.len()).for_each(|_| _ = result.add_helper("part"));
        result.start = result.names.fresh(&source.names[source.start]);
        for variant in self.variants.iter().positions(|&(name, _)| name == source.start) {
            result.add_rule(result.start, vec![Item::Nonterminal(NameId::new(variant))]);
        }
        result.trimmed()
    }
}
