//! Each construction alone, and the search with too small a budget, against a naive fixpoint.

use std::collections::BTreeSet;

use itertools::iproduct;

use super::*;
use crate::ir::{NameId, Symbol, Terminal};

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

#[test]
fn the_polynomial_construction_keeps_the_language() {
    for source in (0..150).map(random_grammar) {
        assert_separates(&source, &corners::separate(&source, &Context::default()).unwrap());
    }
}

#[test]
fn the_budget_may_run_out_anywhere() {
    for seed in 0..200 {
        let source = random_grammar(seed);
        let budget = Budget { first_plan: 500 * (seed % 8), improvement: 97 * seed };
        assert_separates(&source, &separate(&source, budget, &Context::default()).unwrap());
    }
}
