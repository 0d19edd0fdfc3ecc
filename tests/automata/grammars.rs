//! Random grammars, most of them without self-embedding, against the words that they derive.

use std::collections::BTreeSet;

use efsc::{Form, Format};
use itertools::{Itertools, iproduct};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::{efsc, efsc_with_input, seeded};
use crate::machine::words;
use crate::stages::{check_every_form, parse};

const LENGTH: usize = 6;
/// Each group has two nonterminals, which may use each other and those of later groups.
const GROUPS: usize = 3;

#[derive(Clone, Copy, Debug)]
enum Item {
    Range(char, char),
    Name(usize),
}

type Grammar = Vec<(usize, Vec<Item>)>;

/// The rules of one group, which all recurse at the same end.
fn group(group: usize) -> impl Strategy<Value = Grammar> {
    let own = 2 * group..2 * group + 2;
    let ranges = [('a', 'a'), ('b', 'b'), ('a', 'a'), ('b', 'b'), ('a', 'b')];
    let ranges = ranges.into_iter().map(|(first, last)| Item::Range(first, last));
    let items = ranges.chain((own.end..2 * GROUPS).map(Item::Name)).collect_vec();
    let recursion = proptest::option::weighted(0.4, own.clone());
    let rule = (own, vec(proptest::sample::select(items), 0..4), recursion);
    (vec(rule, 2..6), any::<bool>()).prop_map(|(rules, at_left)| {
        let rules = rules.into_iter().map(|(left, mut right, recursion)| {
            if let Some(name) = recursion {
                right.insert(if at_left { 0 } else { right.len() }, Item::Name(name));
            }
            (left, right)
        });
        rules.collect()
    })
}

pub fn grammars_without_self_embedding() -> impl Strategy<Value = String> {
    layered_grammars().prop_map(|grammar| text(&grammar))
}

fn layered_grammars() -> impl Strategy<Value = Grammar> {
    (0..GROUPS).map(group).collect_vec().prop_map(|groups| groups.concat())
}

fn any_grammars() -> impl Strategy<Value = Grammar> {
    let letter = proptest::char::range('a', 'b').prop_map(|it| Item::Range(it, it));
    let item = prop_oneof![letter, (0..4usize).prop_map(Item::Name)];
    vec((0..4usize, vec(item, 0..4)), 2..8)
}

fn text(grammar: &Grammar) -> String {
    let item = |item: &Item| match item {
        Item::Range(first, last) if first == last => format!("'{first}'"),
        Item::Range(first, last) => format!("'{first}'..'{last}'"),
        Item::Name(name) => format!("Name{name}"),
    };
    let rules = grammar.iter().map(|(left, right)| (left, right.iter().map(item).join(" ")));
    rules.map(|(left, right)| format!("Name{left} -> {right}\n")).collect()
}

/// The start's words of at most `LENGTH` symbols.
fn derived(grammar: &Grammar) -> BTreeSet<String> {
    let mut known = vec![BTreeSet::<String>::new(); 2 * GROUPS];
    loop {
        let before = known.clone();
        for (left, right) in grammar {
            let words = right.iter().fold(BTreeSet::from([String::new()]), |prefixes, &item| {
                let parts = match item {
                    Item::Range(first, last) => (first..=last).map(String::from).collect(),
                    Item::Name(name) => known[name].clone(),
                };
                let pairs = iproduct!(&prefixes, &parts);
                let fitting = pairs.filter(|(prefix, part)| prefix.len() + part.len() <= LENGTH);
                fitting.map(|(prefix, part)| format!("{prefix}{part}")).collect()
            });
            known[*left].extend(words);
        }
        if known == before {
            return known.swap_remove(grammar[0].0);
        }
    }
}

fn check(grammar: &Grammar) {
    let minimal = check_every_form(&parse(&text(grammar), Format::Cfg));
    let accepted = words("ab", LENGTH).into_iter().filter(|word| minimal.accepts(word));
    assert_eq!(accepted.collect::<BTreeSet<_>>(), derived(grammar), "{}", text(grammar));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_grammar_without_self_embedding_compiles_exactly(grammar in layered_grammars()) {
        check(&grammar);
    }

    #[test]
    fn any_other_grammar_compiles_exactly_or_is_refused(grammar in any_grammars()) {
        match parse(&text(&grammar), Format::Cfg).transform(Form::Nfa) {
            Ok(_) => check(&grammar),
            Err(error) => prop_assert!(error.to_string().contains("embed"), "{}", error),
        }
    }
}

#[test]
fn self_embedding_is_refused_with_its_cycle() {
    let run = efsc(&["transform", "--to", "min-dfa", "fixtures/expr.efs"]);
    assert!(run.stderr.contains("may or may not be regular"), "{}", run.stderr);
    assert_eq!(run.expect(2), "");
}

#[test]
fn only_the_rules_that_the_start_uses_count() {
    let arguments = ["transform", "--from", "cfg", "--to", "regex", "--start", "N", "-"];
    let grammar = "S -> '(' S ')' | N\nN -> N '0'..'9' | '0'..'9'";
    assert_eq!(efsc_with_input(&arguments, grammar).expect(0), "[0-9]+\n");
}

#[test]
fn ranges_stay_ranges() {
    let any = r"'\u{0}'..'\u{10FFFF}' ";
    let grammar = format!("S -> {}'é'", any.repeat(50));
    let arguments = ["transform", "--from", "cfg", "--max-memory", "16MiB", "--to", "min-dfa", "-"];
    let dot = efsc_with_input(&arguments, grammar).expect(0);
    assert_eq!(dot.matches(" -> ").count(), 1 + 51);
}
