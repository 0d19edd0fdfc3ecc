//! Each construction alone, and the search with too small a budget, against a naive fixpoint.

use std::collections::BTreeSet;
use std::sync::Mutex;

use itertools::iproduct;

use super::super::classic::is_separated;
use super::corners::{Bounds, MiddleGrammar};
use super::letter_search::search_by_letters;
use super::letters::Letters;
use super::phrase_search::search_by_phrases;
use super::*;
use crate::ir::{Item, NameId, Symbol, Terminal};
use crate::passes::grammar::chomsky::smallest_form;
use crate::passes::grammar::table::Table;
use crate::passes::notation::regular_efs_to_cfg;
use crate::passes::steps;

const LONGEST: usize = 7;

fn words(grammar: &Cfg) -> BTreeSet<Vec<Symbol>> {
    // By nonterminal and length.
    let mut known = vec![vec![BTreeSet::<Vec<Symbol>>::new(); LONGEST + 1]; grammar.names.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for rule in &grammar.rules {
            let mut prefixes = BTreeSet::from([Vec::new()]);
            for item in &rule.right {
                let extend = |prefix: &Vec<Symbol>| -> Vec<Vec<Symbol>> {
                    let Item::Nonterminal(name) = item else {
                        let symbols = item.terminal().into_iter().flat_map(Terminal::symbols);
                        return symbols.map(|symbol| [&prefix[..], &[symbol]].concat()).collect();
                    };
                    let fitting = known[name.index()][..=LONGEST - prefix.len()].iter().flatten();
                    fitting.map(|word| [&prefix[..], word].concat()).collect()
                };
                prefixes =
                    prefixes.iter().flat_map(extend).filter(|w| w.len() <= LONGEST).collect();
            }
            for word in prefixes {
                has_grown |= known[rule.left.index()][word.len()].insert(word);
            }
        }
    }
    known.swap_remove(grammar.start.index()).into_iter().skip(1).flatten().collect()
}

fn random_grammar(seed: u64) -> Cfg {
    let mut state = seed;
    let mut below = |bound: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut grammar = Cfg::default();
    let terminals = ['a', 'b'].map(|letter| grammar.alphabet.add_range(letter, letter));
    let names: Vec<NameId> = (0..=below(3)).map(|_| grammar.names.fresh("p")).collect();
    for (&left, rule) in iproduct!(&names, 0..2) {
        let item = |_| match below(2 + 2 * rule) {
            0 | 1 => Item::Terminal(terminals[below(2)]),
            _ => Item::Nonterminal(names[below(names.len())]),
        };
        let length = 1 + (seed as usize + left.index()) % 2 + rule;
        grammar.add_rule(left, (0..length).map(item).collect());
    }
    grammar
}

fn assert_separates(source: &Cfg, result: &Cfg) {
    assert!(result.rules.iter().all(|rule| is_separated(&rule.right)), "{source:?}");
    assert_eq!(words(result), words(source), "{source:?}");
}

/// The result under a budget, and the title of the construction that gave it.
fn separate_within(source: &Cfg, first_plan: u64, improvement: u64) -> (Cfg, String) {
    let title = Mutex::new(String::new());
    let on_step = steps::handler(|step| *title.lock().unwrap() = step.title);
    let mut context = Context::default();
    context.on_step = Some(&on_step);
    let allowance = |it: &CallStructure| Allowance {
        first_plan,
        improvement,
        to_compare_strategies: 0.0,
        ..Allowance::new(it)
    };
    let result = separate(source, Constants::Plain, &allowance, &context).unwrap();
    (regular_efs_to_cfg(&result).unwrap(), title.lock().unwrap().clone())
}

#[test]
fn the_polynomial_construction_keeps_the_language_and_counts_its_clauses() {
    let context = Context::default();
    for source in (0..150).map(random_grammar) {
        let normal_form = smallest_form(&source, &context).unwrap();
        let unbounded = Bounds { clauses: u64::MAX, rules: u64::MAX };
        let middles = MiddleGrammar::new(&normal_form, unbounded, &context).unwrap().unwrap();
        let counted = middles.clauses;
        let result = middles.write(context.pass(PASS)).unwrap();
        assert_separates(&source, &result);
        assert!(result.rules.len() as u64 <= counted, "{source:?}");
    }
}

#[test]
fn the_search_keeps_the_language_and_counts_its_clauses() {
    let context = Context::default();
    for source in (0..300).map(random_grammar) {
        let grammar = simplify(source.clone(), &context).unwrap();
        let structure = CallStructure::new(Letters::new(&grammar), grammar.start);
        let found =
            search_by_letters(&structure, Allowance::new(&structure), None, context.pass(PASS));
        let finished = found.unwrap().unwrap();
        let table = Table::new(grammar.with_rules(Vec::new()), context.pass(PASS));
        let result = finished.write(table, &mut Sets::new(&grammar.alphabet)).unwrap();
        assert_separates(&source, &result);
        assert_eq!(result.rules.len() as f64, finished.size.clauses, "{source:?}");
    }
}

/// More rules than `random_grammar` has, so that there are sets, phrases and larger groups.
fn richer_grammar(seed: u64) -> Cfg {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut grammar = Cfg::default();
    let terminals = ['a', 'b', 'c'].map(|letter| grammar.alphabet.add_range(letter, letter));
    let names: Vec<NameId> = (0..random.usize(2..6)).map(|_| grammar.names.fresh("p")).collect();
    for (&left, rule) in iproduct!(&names, 0..3) {
        let length = if rule == 0 { random.usize(1..3) } else { random.usize(1..5) };
        let item = |_| match rule == 0 || random.u8(..5) < 3 {
            true => Item::Terminal(terminals[random.usize(..3)]),
            false => Item::Nonterminal(names[random.usize(..names.len())]),
        };
        grammar.add_rule(left, (0..length).map(item).collect());
    }
    grammar
}

#[test]
fn the_search_by_phrases_keeps_the_language_whenever_its_steps_run_out() {
    let context = Context::default();
    let mut planned = 0;
    for seed in 0..400 {
        let source = if seed % 4 == 0 { random_grammar(seed) } else { richer_grammar(seed) };
        let mut sets = Sets::new(&source.alphabet);
        let grammar = simplify(source.clone(), &context).unwrap();
        let grammar = gather_sets(&grammar, &mut sets, &context).unwrap();
        let structure =
            CallStructure::new(Letters::in_phrases(&grammar, &sets, true), grammar.start);
        let improvement = if seed % 2 == 0 { 300 * seed } else { 2_000_000 };
        let allowance =
            Allowance { first_plan: 100_000, improvement, ..Allowance::new(&structure) };
        let found =
            search_by_phrases(&structure, allowance, f64::INFINITY, context.pass(PASS)).unwrap();
        let Some(finished) = found.filter(|it| it.size.clauses < 3_000.0) else { continue };
        planned += 1;
        let table = Table::new(grammar.with_rules(Vec::new()), context.pass(PASS));
        let result = finished.write(table, &mut sets).unwrap();
        assert_eq!(result.rules.len() as f64, finished.size.clauses, "{source:?}");
        let merged = simplify(result, &context).unwrap();
        let merged = merge_siblings(merged, &mut sets, Merge::All, &context).unwrap();
        assert_separates(&source, &sets.expand(merged, context.pass(PASS)).unwrap());
    }
    assert!(planned > 350, "{planned}");
}

#[test]
fn without_a_budget_each_fallback_gets_its_turn() {
    let mut titles = BTreeSet::new();
    for source in (0..100).map(random_grammar) {
        let (result, title) = separate_within(&source, 0, 0);
        assert_separates(&source, &result);
        titles.insert(title);
    }
    let fallbacks = [
        "middles between left and right corners",
        "the classic construction",
        "the source is separated already",
    ];
    assert_eq!(Vec::from_iter(titles), fallbacks);
}

#[test]
fn the_budget_may_run_out_anywhere() {
    for seed in 0..300 {
        let source = random_grammar(seed);
        assert_separates(&source, &separate_within(&source, 500 * (1 + seed % 8), 97 * seed).0);
    }
}
