//! Grammars that nearly agree. No proof may be found where the oracle has a word against it.

use efsc::{Comparison, Format, Relation};
use proptest::prelude::*;

use crate::common::seeded;
use crate::oracle::{Sample, grammars};
use crate::refactoring::Grammar;
use crate::{by_proof, grammar};

/// A grammar that embeds itself, and so is not left to the automata.
fn nested() -> impl Strategy<Value = Vec<(char, String)>> {
    grammars().prop_map(|sample| {
        let Sample::Grammar(mut rules) = sample else { unreachable!() };
        rules.extend([('S', "aSb".into()), ('S', "c".into())]);
        rules
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_changed_rule_is_proved_harmless_only_if_it_is(
        rules in nested(),
        position in 0..99usize,
        right in "[SABabc]{0,3}",
        seed: u64,
    ) {
        let mut changed = rules.clone();
        changed[position % rules.len()].1 = right;
        let [first, second] = [rules, changed].map(Sample::Grammar);
        let edited = grammar(&Grammar::read(&second.text().0).refactored(2, seed).to_string());
        let (smaller, larger) = (first.words(), second.words());
        if by_proof(&first.language(), &edited, Relation::Subset) == Comparison::Subset {
            prop_assert!(smaller.is_subset(&larger));
        }
        if by_proof(&edited, &first.language(), Relation::Equal) == Comparison::Equal {
            prop_assert_eq!(smaller, larger);
        }
    }
}

/// No word that the search tries is long enough to show these differences, so only the logic does.
#[test]
fn a_difference_in_long_words_alone_is_not_proved_away() {
    let [a, b] = ["a", "b"].map(|letter| letter.repeat(30));
    let bounded: Vec<String> = (0..30).map(|n| format!("{}{}", &a[..n], &b[..n])).collect();
    let levels: Vec<String> =
        (0..30).map(|n| format!("L{n} -> 'a' L{} 'b' L{n} | ε", n + 1)).collect();
    for (larger, smaller) in [
        (format!("S -> SS | aSb | ε | {a}{b}ba"), "S -> aSbS | ε".to_owned()),
        (
            "S -> aSb | ε".to_owned(),
            format!("S -> {} | T; T -> aTb | a{a}{b}b", bounded.join(" | ")),
        ),
        ("S -> SS | aSb | ε".to_owned(), format!("{}; L30 -> ε", levels.join("; "))),
    ] {
        let [larger, smaller] = [larger, smaller].map(|text| grammar(&text));
        assert_ne!(by_proof(&larger, &smaller, Relation::Subset), Comparison::Subset);
        assert_eq!(by_proof(&smaller, &larger, Relation::Subset), Comparison::Subset);
    }
}

#[test]
fn one_character_more_in_a_range_is_not_proved_away() {
    let nest = |range: &str| {
        efsc::Language::parse(&format!("S -> '(' {range} S ')' | ε"), Format::Cfg).unwrap()
    };
    let [narrow, wide] = [nest("'a'..'y'"), nest("'a'..'z'")];
    assert_eq!(by_proof(&narrow, &wide, Relation::Subset), Comparison::Subset);
    assert_ne!(by_proof(&wide, &narrow, Relation::Subset), Comparison::Subset);
}
