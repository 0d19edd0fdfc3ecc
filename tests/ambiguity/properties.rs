//! Verdicts against the oracle, on random grammars and on near misses of unambiguous ones.

use efsc::proof::{ParseNode, Tree};
use efsc::{Ambiguity, Format, Language, Options, Unambiguity};
use proptest::prelude::*;

use crate::common::seeded;
use crate::oracle::{Grammar, grammars, right_sides};

/// Every method is needed for one of these.
const UNAMBIGUOUS: [(&str, Unambiguity); 10] = [
    ("S -> SpA | A; A -> n | lSr", Unambiguity::Lalr1),
    ("S -> A | B; A -> iAeA | s; B -> iS | iAeB", Unambiguity::Lalr1),
    ("S -> aAa | bAb | aBb | bBa; A -> c; B -> c", Unambiguity::Lr1),
    ("S -> Aa | Bb; A -> aAb | c; B -> aBbb | c", Unambiguity::Lr1Backwards),
    (
        "S -> cAaac | cBabc | Cd; A -> b; B -> b; C -> aaDd | baAd; D -> b",
        Unambiguity::Noncanonical,
    ),
    ("S -> dACad | dBCbd | aCAdd | bCBdd; A -> e; B -> e; C -> lCr | c", Unambiguity::Noncanonical),
    ("S -> aSa | bSb | a | b | ε", Unambiguity::NoOverlap),
    ("S -> aSa | bSb | aAb | bAa; A -> aA | bA | ε", Unambiguity::NoOverlap),
    ("S -> A | B; A -> aAb | ab; B -> aBbb | abb", Unambiguity::NoOverlap),
    ("S -> aSa | a", Unambiguity::NoOverlap),
];
const ORACLE_LENGTH: usize = 6;

fn examine(language: &Language, cause_count: usize) -> Ambiguity {
    let mut options = Options::default();
    (options.limits.max_steps, options.max_count) = (40_000, Some(cause_count));
    language.ambiguity_with(&options).unwrap()
}

/// The word of the subtree at `node`, after checking that each node applies its rule.
fn derived(tree: &Tree<ParseNode>, node: usize, grammar: &Grammar) -> (char, String) {
    match &tree.nodes[node] {
        ParseNode::Symbol { symbol, .. } => (symbol.chars().next().unwrap(), symbol.clone()),
        ParseNode::Rule { rule, children, .. } => {
            let parts = children.iter().map(|&child| derived(tree, child, grammar));
            let (right, word): (String, String) = parts.unzip();
            assert_eq!(right, grammar.0[rule - 1].1);
            (grammar.0[rule - 1].0, word)
        }
        _ => unreachable!(),
    }
}

/// Holds the verdict to the oracle, and returns it.
fn checked(grammar: &Grammar) -> Ambiguity {
    let counts = grammar.tree_counts(ORACLE_LENGTH);
    let shortest = counts.iter().filter(|it| *it.1 > 1).map(|it| it.0.len()).min();
    let found = examine(&grammar.language(), 3);
    match &found {
        Ambiguity::Ambiguous { word, least_length, is_shortest, causes, .. } => {
            assert!(shortest.is_none_or(|shortest| shortest >= *least_length), "{found}");
            assert_eq!(*is_shortest, word.len() == *least_length);
            for cause in causes {
                assert_ne!(cause.trees[0], cause.trees[1]);
                for tree in &cause.trees {
                    assert_eq!(derived(tree, 0, grammar), ('S', cause.word.clone()));
                }
                let [first, second] =
                    [0, 1].map(|it| derived(&cause.trees[it], cause.parting[it], grammar));
                assert_eq!(first, second);
            }
        }
        Ambiguity::NoAmbiguity { up_to_length, .. } => {
            assert!(shortest.is_none_or(|shortest| shortest > *up_to_length), "{found}");
        }
        _ => assert_eq!(shortest, None, "{found}"),
    }
    found
}

#[test]
fn each_method_proves_its_grammars() {
    for (text, expected) in UNAMBIGUOUS {
        let found = checked(&Grammar::parse(text));
        let is_right = matches!(found, Ambiguity::Unambiguous { method, .. } if method == expected);
        assert!(is_right, "{text}: {found}");
    }
}

#[test]
fn random_grammars_get_right_verdicts_and_nearly_all_get_one() {
    let undecided = std::cell::Cell::new(0);
    proptest!(seeded(400), |(grammar in grammars())| {
        let is_open = matches!(checked(&grammar), Ambiguity::NoAmbiguity { .. });
        undecided.set(undecided.get() + usize::from(is_open));
    });
    assert!(undecided.get() <= 20, "{} of 400 are undecided", undecided.get());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_grammar_that_differs_in_one_rule_gets_its_own_verdict(
        (text, _) in prop::sample::select(&UNAMBIGUOUS[..]),
        places: [prop::sample::Index; 2],
        right in right_sides(),
        edit in 0..3,
    ) {
        let mut grammar = Grammar::parse(text);
        let [this, that] = places.map(|place| place.index(grammar.0.len()));
        match edit {
            0 => grammar.0[this].1 = right,
            1 => grammar.0.push((grammar.0[this].0, right)),
            _ => grammar.0.push((grammar.0[this].0, grammar.0[that].1.clone())),
        }
        checked(&grammar);
    }

    /// Two branches count `a` in different steps, and meet first at a common multiple, if ever.
    #[test]
    fn ambiguity_on_only_a_long_word_is_found(
        periods in [2..9usize, 2..9usize],
        offset in 0..4usize,
        shape in 0..3usize,
    ) {
        let rule = |name: char, period: usize| {
            let [a, b] = ["a", "b"].map(|letter| letter.repeat(period));
            [format!("{a}{name}"), format!("{name}{a}"), format!("{a}{name}{b}")][shape].clone()
        };
        let base = |count: usize| "a".repeat(count) + &"b".repeat(if shape == 2 { count } else { 0 });
        let firsts = [periods[0], periods[1] + offset];
        let grammar = Grammar::parse(&format!(
            "S -> A | B; A -> {} | {}; B -> {} | {}",
            rule('A', periods[0]), base(firsts[0]), rule('B', periods[1]), base(firsts[1]),
        ));
        let is_in = |n: usize, side: usize| n >= firsts[side] && (n - firsts[side]).is_multiple_of(periods[side]);
        let common = (0..100).find(|&n| is_in(n, 0) && is_in(n, 1));
        match (examine(&grammar.language(), 1), common) {
            (Ambiguity::Ambiguous { word, is_shortest: true, .. }, Some(n)) => assert_eq!(word, base(n)),
            (Ambiguity::Unambiguous { .. } | Ambiguity::NoAmbiguity { .. }, None) => {}
            (found, _) => panic!("{found}, but the first common word has {common:?} of `a`"),
        }
    }
}

#[test]
fn a_grammar_whose_tables_explode_still_gets_a_verdict() {
    let long = crate::oracle::exploding_tables(12).replace("S -> ", "S -> 'x' 'x' ");
    let examine = |text: String| examine(&Language::parse(&text, Format::Cfg).unwrap(), 1);
    let found = examine(long.clone() + "S -> 'c' | C\nC -> 'c'");
    assert!(matches!(&found, Ambiguity::Ambiguous { word, is_shortest: true, .. } if word == "c"));
    let found = examine(long);
    assert!(
        matches!(found, Ambiguity::Unambiguous { method: Unambiguity::Lr1Backwards, .. }),
        "{found}"
    );
}

#[test]
fn a_word_too_long_to_show_is_no_reason_for_a_proof() {
    let doublings = (1..60).map(|level| format!("A{level} -> A{0} A{0}\n", level - 1));
    let text = format!("S -> A59 | B\nB -> A59\nA0 -> 'a'\n{}", doublings.collect::<String>());
    let found = examine(&Language::parse(&text, Format::Cfg).unwrap(), 1);
    assert!(matches!(found, Ambiguity::NoAmbiguity { limit: Some(_), .. }), "{found}");
}
