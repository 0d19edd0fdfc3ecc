//! ANTLR's `EOF`, Bison's token 0 and the `$` of W3C-style grammars.
//!
//! The end of the input is no symbol: it matches the empty word, as often as a rule asks for it,
//! but only where no symbol follows. A reader writes it as a helper with one empty rule, and names
//! that in [`Read::end_of_input`](super::Read::end_of_input). Once the start is known, [`resolve`]
//! leaves just those derivations in which nothing follows it, each with one parse tree as before.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::base::diagnostic::Span;
use crate::base::graph::horn_closure;
use crate::ir::{Cfg, Dependencies, Groups, Item, NameId, Rule};

/// A rule gets a copy for each place where it can meet the end. One with more such places than
/// this is cut into parts, which keeps the result linear. Real rules have one or two.
const MOST_PLACES_IN_A_RULE: usize = 8;

/// Which derivations of a nonterminal are meant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    /// Those that do not meet the end.
    Inner,
    /// Those that meet it, and have no symbol after it.
    Last,
    /// Either of these two, as for the start.
    Whole,
    /// Those without any symbol, which can stand after the end.
    Empty,
}

/// Rewrites the rules that use `end`. `spans` has the places of the first rules, before and after.
pub fn resolve(grammar: &mut Cfg, end: NameId, spans: &mut Vec<Span>) {
    let sources = cut_long_rules(grammar, end);
    let analysis = Analysis::of(grammar, end);
    let by_left = grammar.rules_by_left();
    let old_rules = std::mem::take(&mut grammar.rules);
    let is_kept = |rule: &&Rule| !analysis.uses_end[rule.left.index()];
    let kept = old_rules.iter().zip(0..).filter(|(rule, _)| is_kept(rule));
    let mut copier = Copier {
        rules: kept.map(|(rule, index)| (index, rule.clone())).collect(),
        is_name_taken: FixedBitSet::with_capacity(grammar.names.len()),
        copies: FxHashMap::default(),
        pending: VecDeque::new(),
        analysis: &analysis,
        grammar,
    };
    // The rules that the start does not use stay too, each as if it were the start.
    let written = copier.grammar.names.ids().filter(|&name| !copier.grammar.is_helper(name));
    for root in std::iter::once(copier.grammar.start).chain(written).collect::<Vec<_>>() {
        if analysis.uses_end[root.index()] && !copier.is_name_taken[root.index()] {
            copier.copy_from(root, &old_rules, &by_left);
        }
    }
    let mut rules = copier.rules;
    rules.sort_by_key(|&(index, _)| sources[index as usize]);
    *spans = rules.iter().map_while(|rule| spans.get(sources[rule.0 as usize]).cloned()).collect();
    grammar.rules = rules.into_iter().map(|(_, rule)| rule).collect();
}

/// The nonterminals from which `end` is reached, and itself.
pub fn users(grammar: &Cfg, end: NameId) -> FixedBitSet {
    let used_by = grammar.rules.iter().flat_map(|it| it.nonterminals().map(|used| (used, it.left)));
    Dependencies::new(grammar.names.len(), used_by).reachable([end])
}

/// Returns, for each rule, the position of the one that it is a part of.
fn cut_long_rules(grammar: &mut Cfg, end: NameId) -> Vec<usize> {
    let uses_end = users(grammar, end);
    let mut sources: Vec<usize> = (0..grammar.rules.len()).collect();
    for source in 0..sources.len() {
        let Rule { left, right } = &grammar.rules[source];
        let places = (0..right.len()).filter(|&place| is_in(right[place], &uses_end));
        let cuts: Vec<usize> = places.step_by(MOST_PLACES_IN_A_RULE).skip(1).collect();
        let left = *left;
        for cut in cuts.into_iter().rev() {
            let helper = grammar.add_helper(&format!("{}_rest", &grammar.names[left]));
            let rest = grammar.rules[source].right.split_off(cut);
            grammar.rules[source].right.push(Item::Nonterminal(helper));
            grammar.add_rule(helper, rest);
            sources.push(source);
        }
    }
    sources
}

fn is_in(item: Item, names: &FixedBitSet) -> bool {
    item.nonterminal().is_some_and(|name| names[name.index()])
}

/// Which nonterminals have some derivation in each [`Role`].
struct Analysis {
    end: NameId,
    uses_end: FixedBitSet,
    can_be_inner: FixedBitSet,
    can_be_last: FixedBitSet,
    can_be_empty: FixedBitSet,
}

impl Analysis {
    fn of(grammar: &Cfg, end: NameId) -> Self {
        let (count, uses_end) = (grammar.names.len(), users(grammar, end));
        // A rule is not dropped for a name that derives nothing, if the end has no part in that.
        let needs = grammar
            .rules
            .iter()
            .filter(|rule| rule.left != end)
            .map(|rule| (rule.left, rule.nonterminals().filter(|name| uses_end[name.index()])));
        let can_be_inner = horn_closure(count, needs);
        let (can_be_last, can_be_empty) = (FixedBitSet::new(), grammar.nullable());
        let mut analysis = Self { end, uses_end, can_be_inner, can_be_last, can_be_empty };
        let ended_by = grammar.rules.iter().flat_map(|rule| {
            let items = rule.right[analysis.places_for_the_end(rule)].iter();
            items.filter_map(|item| Some((item.nonterminal()?, rule.left)))
        });
        analysis.can_be_last = Dependencies::new(count, ended_by).reachable([end]);
        analysis
    }

    fn is_inner(&self, item: Item) -> bool {
        !is_in(item, &self.uses_end) || is_in(item, &self.can_be_inner)
    }

    /// The places before which all can do without the end, and after which all can be empty.
    fn places_for_the_end(&self, Rule { right, .. }: &Rule) -> std::ops::Range<usize> {
        let first = right.iter().rposition(|&item| !is_in(item, &self.can_be_empty)).unwrap_or(0);
        let last = right.iter().position(|&item| !self.is_inner(item));
        first..last.map_or(right.len(), |last| last + 1).max(first)
    }
}

/// Makes a copy of a nonterminal for each role in which it is needed.
struct Copier<'a> {
    grammar: &'a mut Cfg,
    analysis: &'a Analysis,
    copies: FxHashMap<(NameId, Role), NameId>,
    /// The first copy of a nonterminal that uses the end takes its name.
    is_name_taken: FixedBitSet,
    pending: VecDeque<(NameId, Role)>,
    /// Each with the position of the rule that it is a copy of.
    rules: Vec<(u32, Rule)>,
}

impl Copier<'_> {
    fn copy_from(&mut self, root: NameId, rules: &[Rule], by_left: &Groups<u32>) {
        let Analysis { can_be_inner, can_be_last, .. } = self.analysis;
        let role = match (can_be_inner[root.index()], can_be_last[root.index()]) {
            (true, true) => Role::Whole,
            (true, false) => Role::Inner,
            (false, _) => Role::Last,
        };
        self.copy(root, role);
        while let Some((name, role)) = self.pending.pop_front() {
            let left = self.copies[&(name, role)];
            for &index in by_left.get(name.index()) {
                let rights = self.right_sides(&rules[index as usize], role);
                self.rules.extend(rights.into_iter().map(|right| (index, Rule { left, right })));
            }
        }
    }

    fn right_sides(&mut self, rule: &Rule, role: Role) -> Vec<Vec<Item>> {
        let (analysis, right) = (self.analysis, &rule.right);
        let mut rights = Vec::new();
        if role == Role::Empty && right.iter().all(|&item| is_in(item, &analysis.can_be_empty)) {
            rights.push(self.items(right, Role::Empty));
        }
        if matches!(role, Role::Inner | Role::Whole)
            && right.iter().all(|&it| analysis.is_inner(it))
        {
            rights.push(self.items(right, Role::Inner));
        }
        if matches!(role, Role::Last | Role::Whole) {
            // The first item that meets the end tells these apart, so no tree is counted twice.
            let places = analysis.places_for_the_end(rule);
            for place in places.filter(|&place| is_in(right[place], &analysis.can_be_last)) {
                let mut items = self.items(&right[..place], Role::Inner);
                items.extend(self.items(&right[place..=place], Role::Last));
                items.extend(self.items(&right[place + 1..], Role::Empty));
                rights.push(items);
            }
        }
        rights
    }

    fn items(&mut self, items: &[Item], role: Role) -> Vec<Item> {
        let Analysis { end, uses_end, .. } = self.analysis;
        let items = items.iter().filter(|item| item.nonterminal() != Some(*end));
        let copy = |&item: &Item| match item {
            Item::Nonterminal(name) if uses_end[name.index()] || role == Role::Empty => {
                Item::Nonterminal(self.copy(name, role))
            }
            _ => item,
        };
        items.map(copy).collect()
    }

    fn copy(&mut self, name: NameId, role: Role) -> NameId {
        *self.copies.entry((name, role)).or_insert_with(|| {
            self.pending.push_back((name, role));
            if self.analysis.uses_end[name.index()] && !self.is_name_taken.put(name.index()) {
                return name;
            }
            let suffix = match role {
                Role::Inner => "inner",
                Role::Last | Role::Whole => "last",
                Role::Empty => "empty",
            };
            let wanted = format!("{}_{suffix}", &self.grammar.names[name]);
            if self.grammar.is_helper(name) {
                self.grammar.add_helper(&wanted)
            } else {
                self.grammar.names.fresh(&wanted)
            }
        })
    }
}
