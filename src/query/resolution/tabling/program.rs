//! An EFS, prepared for the search.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use super::lengths::LengthRelations;
use super::profile::{ArgumentProfiles, WordProfile};
use super::regular::RegularParts;
use super::rule::Rule;
use crate::ir::{
    Alphabet, Clause, Components, Dependencies, Efs, Groups, NameId, SymbolTypes, Terminal,
};

pub struct Program {
    pub alphabet: Alphabet,
    /// The alphabet, in order.
    pub terminals: Vec<Terminal>,
    /// The fewest symbols that a variable stands for.
    pub min_len: usize,
    /// One for each clause.
    pub rules: Vec<Rule>,
    /// For each predicate, the clauses that can hold of something.
    by_head: Groups<u32>,
    components: Components,
    pub profiles: ArgumentProfiles,
    pub regular_parts: Option<RegularParts>,
    /// The predicates from which a ground goal can reach infinitely many atoms, or any atom that
    /// is not ground. Hierarchical and weakly reducing systems have none.
    undecidable: FixedBitSet,
    /// The predicates from which a derivation may be infinite.
    looping: FixedBitSet,
}

impl Program {
    /// A program whose variables have at least `min_len` symbols, and whose unifiers are pruned to
    /// those that may lead to a proof.
    pub fn pruned(efs: &Efs, min_len: usize) -> Self {
        let mut program = Self::unprepared(efs, min_len);
        program.profiles = analyse(&program.rules, &program.by_head, &program.components);
        // The parser goes by the EFS for whether a variable in no body atom can be empty.
        program.regular_parts = (min_len == efs.min_len()).then(|| RegularParts::new(efs));
        let relations = LengthRelations::of(&program.rules, &program.by_head, &program.components);
        let mut live = Vec::new();
        for (rule, clause) in program.rules.iter_mut().zip(0u32..) {
            if let Some(variables) = rule.narrowed_variables(&program.profiles) {
                let equations =
                    relations.concern(rule).then(|| relations.equations(rule, &variables));
                rule.prepare(variables, &equations.flatten().unwrap_or_default());
                live.push((rule.head.predicate.index(), clause));
            }
        }
        program.by_head = Groups::new(efs.names.len(), live.into_iter());
        program
    }

    /// A program with every unifier that the papers' derivations have.
    pub fn plain(efs: &Efs, min_len: usize) -> Self {
        let mut program = Self::unprepared(efs, min_len);
        program.rules.iter_mut().for_each(|rule| rule.prepare(rule.variables.clone(), &[]));
        program
    }

    /// Like [`Program::plain`], but a variable of one of `symbol_types` is matched like a constant:
    /// it takes one symbol, and no other length is tried.
    /// `of_types` is a pruned program that defines those types.
    pub fn typed(efs: &Efs, symbol_types: &SymbolTypes, of_types: &Program) -> Self {
        let mut program = Self::unprepared(efs, of_types.min_len);
        for (rule, clause) in program.rules.iter_mut().zip(&efs.clauses) {
            let mut variables = rule.variables.clone();
            for (variable, name) in symbol_types.variables(clause) {
                // A type without a profile is empty, and its check will fail.
                let profile = of_types.profiles[name.index()]
                    .as_ref()
                    .map_or(WordProfile::at_least(1), |it| it[0]);
                variables[variable.index()] = profile.of_one_symbol();
            }
            rule.prepare(variables, &[]);
        }
        program
    }

    fn unprepared(efs: &Efs, min_len: usize) -> Self {
        let components = efs.dependencies().components();
        let compile = |clause: &Clause| {
            let group = components.of(clause.head.predicate);
            Rule::new(clause, min_len, |atom| components.of(atom.predicate) == group)
        };
        let rules: Vec<Rule> = efs.clauses.iter().map(compile).collect();
        let (undecidable, looping) = classify(&rules, efs.names.len());
        Self {
            alphabet: efs.alphabet.clone(),
            terminals: efs.alphabet.terminals(),
            by_head: efs.clauses_by_head(),
            profiles: Vec::new(),
            regular_parts: None,
            min_len,
            rules,
            components,
            undecidable,
            looping,
        }
    }

    pub fn predicate_count(&self) -> usize {
        self.by_head.key_count()
    }

    #[inline]
    pub fn clauses_of(&self, predicate: NameId) -> &[u32] {
        self.by_head.get(predicate.index())
    }

    /// Higher than that of every predicate that this one uses, outside its own cycles.
    pub fn level(&self, predicate: NameId) -> usize {
        self.components.of(predicate)
    }

    /// Whether tabling ends on every ground goal of the predicate.
    #[inline]
    pub fn is_decidable(&self, predicate: NameId) -> bool {
        !self.undecidable.contains(predicate.index())
    }

    /// Whether every derivation from a ground goal is finite (Yamamoto, Proposition 1).
    pub fn always_terminates(&self, predicate: NameId) -> bool {
        self.is_decidable(predicate) && !self.looping.contains(predicate.index())
    }
}

/// The undecidable and the looping predicates.
fn classify(rules: &[Rule], predicates: usize) -> (FixedBitSet, FixedBitSet) {
    let edges = || {
        rules.iter().flat_map(|rule| rule.conditions.iter().map(|used| (rule.head.predicate, used)))
    };
    let users =
        Dependencies::new(predicates, edges().map(|(user, used)| (used.atom.predicate, user)));
    let growing = edges().filter(|(_, used)| {
        used.growth.is_none_or(|growth| used.is_recursive && !growth.is_weakly_reducing())
    });
    let level = edges().filter(|(_, used)| !used.growth.is_some_and(|growth| growth.is_reducing()));
    let level = level.map(|(user, used)| (user, used.atom.predicate));
    let cycles = Dependencies::new(predicates, level.clone()).components();
    let on_cycles = level.filter(|&(user, used)| cycles.of(user) == cycles.of(used));
    (
        users.reachable(growing.map(|(user, _)| user)),
        users.reachable(on_cycles.map(|(user, _)| user)),
    )
}

/// The profiles as a least fixpoint, one group of mutually recursive predicates at a time.
fn analyse(rules: &[Rule], by_head: &Groups<u32>, components: &Components) -> ArgumentProfiles {
    let uses = rules.iter().zip(0u32..).flat_map(|(rule, index)| {
        let group = components.of(rule.head.predicate);
        let used = rule.conditions.iter().map(|condition| condition.atom.predicate);
        used.filter(move |&used| components.of(used) == group)
            .map(move |used| (used.index(), index))
    });
    let recursive_users = Groups::new(by_head.key_count(), uses);
    let mut profiles: ArgumentProfiles = vec![None; by_head.key_count()];
    let mut is_queued = FixedBitSet::with_capacity(rules.len());
    for group in &components.members {
        let own_rules = group.iter().flat_map(|predicate| by_head.get(predicate.index()));
        let mut queue: VecDeque<u32> = own_rules.copied().collect();
        queue.iter().for_each(|&index| is_queued.insert(index as usize));
        while let Some(index) = queue.pop_front() {
            is_queued.remove(index as usize);
            let rule = &rules[index as usize];
            let Some(variables) = rule.narrowed_variables(&profiles) else { continue };
            let predicate = rule.head.predicate.index();
            let users = recursive_users.get(predicate);
            let arguments = rule.head.arguments.iter().enumerate().map(|(position, pattern)| {
                let mut profile = WordProfile::of_pattern(pattern, &variables);
                if !users.is_empty() {
                    // Recursion would raise the bound for ever.
                    profile.max_len = usize::MAX;
                }
                profiles[predicate].as_ref().map_or(profile, |known| known[position].union(profile))
            });
            let widened = Some(arguments.collect());
            if widened != profiles[predicate] {
                profiles[predicate] = widened;
                queue.extend(users.iter().filter(|&&user| !is_queued.put(user as usize)));
            }
        }
    }
    profiles
}
