//! FIRST and FOLLOW against their definitions, and the classes against those and Bison.

use std::collections::{BTreeMap, BTreeSet};

use efsc::parts::Terminal;
use efsc::{Format, Language};
use proptest::prelude::*;

use crate::common::{Scratch, efsc, peer, run, seeded};
use crate::oracle::{Grammar, exploding_tables, grammars};

/// Sets of symbols by nonterminal, with `ε` in FIRST and `$` in FOLLOW.
type Sets = BTreeMap<char, BTreeSet<char>>;

fn first_of(symbols: &str, first: &Sets) -> BTreeSet<char> {
    let mut set = BTreeSet::from(['ε']);
    for symbol in symbols.chars() {
        if set.remove(&'ε') {
            set.extend(first.get(&symbol).into_iter().flatten());
            set.extend(symbol.is_lowercase().then_some(symbol));
        }
    }
    set
}

fn followed(symbols: &str, left: char, [first, follow]: &[Sets; 2]) -> BTreeSet<char> {
    let mut set = first_of(symbols, first);
    if set.remove(&'ε') {
        set.extend(follow.get(&left).into_iter().flatten());
    }
    set
}

fn textbook_sets(grammar: &Grammar) -> [Sets; 2] {
    let mut sets = [Sets::new(), Sets::from([('S', BTreeSet::from(['$']))])];
    loop {
        let before = sets.clone();
        for (left, right) in &grammar.0 {
            sets[0].entry(*left).or_default().extend(first_of(right, &before[0]));
            let names = right.char_indices().filter(|it| it.1.is_uppercase());
            for (place, name) in names.filter(|_| before[1].contains_key(left)) {
                sets[1].entry(name).or_default().extend(followed(
                    &right[place + 1..],
                    *left,
                    &before,
                ));
            }
        }
        if sets == before {
            return sets;
        }
    }
}

fn without_unproductive_rules(grammar: &Grammar) -> Grammar {
    let mut rules: Vec<(char, String)> = Vec::new();
    for _ in &grammar.0 {
        let is_known = |it: char| it.is_lowercase() || rules.iter().any(|rule| rule.0 == it);
        rules = grammar.0.iter().filter(|rule| rule.1.chars().all(is_known)).cloned().collect();
    }
    Grammar(rules)
}

fn holds(language: &Language, class: &str) -> bool {
    let summary = language.summary();
    let class = summary.class(class).unwrap();
    assert_eq!(class.holds, class.witness.is_none());
    class.holds
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn first_and_follow_are_the_textbook_s(grammar in grammars()) {
        let [first, follow] = textbook_sets(&grammar);
        let set = |terminals: &[Terminal], mark: Option<char>| {
            let symbols = terminals.iter().map(|terminal| match terminal {
                Terminal::Symbol(text) => text.chars().next().unwrap(),
                _ => unreachable!(),
            });
            symbols.chain(mark).collect::<BTreeSet<char>>()
        };
        let rows = grammar.language().first_follow().unwrap().nonterminals;
        assert_eq!(rows.len(), 4);
        for (row, name) in rows.iter().zip("SABC".chars()) {
            assert_eq!(set(&row.first, row.nullable.then_some('ε')), first[&name]);
            let expected = follow.get(&name).cloned().unwrap_or_default();
            assert_eq!(set(&row.follow, row.can_end.then_some('$')), expected);
        }
    }

    #[test]
    fn ll1_holds_where_no_cell_of_the_table_has_two_rules(grammar in grammars()) {
        let productive = without_unproductive_rules(&grammar);
        let (sets, mut cells) = (textbook_sets(&productive), BTreeSet::new());
        let mut used = productive.0.iter().filter(|rule| sets[1].contains_key(&rule.0));
        let expected = used.all(|(left, right)| {
            followed(right, *left, &sets).into_iter().all(|next| cells.insert((*left, next)))
        });
        assert_eq!(holds(&grammar.language(), "ll1"), expected);
    }
}

/// Contexts around two nonterminals with one word, which is where LALR(1) and LR(1) differ.
fn merging_grammars() -> impl Strategy<Value = Grammar> {
    let part = |choices: &'static [&'static str]| prop::sample::select(choices);
    let rule =
        (part(&["a", "b", "d", "dS"]), part(&["A", "B", "C", "D"]), part(&["a", "b", "d", ""]));
    prop::collection::btree_set(rule, 3..6).prop_map(|rules| {
        let rights: Vec<String> = rules.into_iter().map(|(a, b, c)| [a, b, c].concat()).collect();
        Grammar::parse(&format!(
            "S -> {} | e; A -> c; B -> c; C -> eA; D -> eB",
            rights.join(" | ")
        ))
    })
}

#[test]
#[ignore = "needs bison"]
fn lalr1_and_lr1_agree_with_bison() {
    let (scratch, only_lr1) = (Scratch::new(), std::cell::Cell::new(0));
    proptest!(seeded(200), |(grammar in prop_oneof![grammars(), merging_grammars()])| {
        let productive = without_unproductive_rules(&grammar);
        prop_assume!(productive.0.iter().any(|rule| rule.0 == 'S'));
        let file = scratch.file("grammar.y", productive.yacc());
        let answers = [("lalr1", "lalr"), ("lr1", "canonical-lr")].map(|(class, kind)| {
            let options = ["-fsyntax-only", &format!("-Dlr.type={kind}"), &file];
            let bison = run(peer("bison").env("LC_ALL", "C").args(options), "");
            assert_eq!(bison.status, 0, "{}", bison.stderr);
            let holds = holds(&grammar.language(), class);
            assert_eq!(holds, !bison.stderr.contains("[-Wconflicts-"), "{class}");
            holds
        });
        only_lr1.set(only_lr1.get() + usize::from(answers == [false, true]));
    });
    assert!(only_lr1.get() > 0);
}

#[test]
fn a_class_that_fails_names_a_conflict() {
    let text = "S -> aAa | bAb | aBb | bBa\nA -> c\nB -> c";
    let summary = Language::parse(text, Format::Cfg).unwrap().summary();
    let reason = |name| summary.class(name).unwrap().witness.as_ref().map(|it| &*it.reason);
    assert_eq!(reason("ll1"), Some("before 'a', this rule and `S -> 'a' B 'b'` can both apply"));
    let merged = "after `'a' 'c'` and before 'a', reduce by this rule or by `B -> 'c'`";
    assert_eq!((reason("lalr1"), reason("lr1")), (Some(merged), None));
}

#[test]
fn a_repetition_is_ll1_if_one_symbol_tells_when_it_ends() {
    for (text, expected) in
        [("s = 1*\"1\" *(\",\" \"2\") \".\"\n", true), ("s = *\"1\" \"1\"\n", false)]
    {
        assert_eq!(holds(&Language::parse(text, Format::Abnf).unwrap(), "ll1"), expected, "{text}");
    }
}

#[test]
fn tables_that_explode_leave_their_classes_undecided() {
    let summary = Language::parse(&exploding_tables(24), Format::Cfg).unwrap().summary();
    assert_eq!((&*summary.undecided, summary.class("lr1")), (&["lalr1", "lr1"][..], None));
    assert!(!summary.class("ll1").unwrap().holds);
}

#[test]
fn the_sets_are_written_as_json_and_as_latex() {
    let show = |format| {
        efsc(&["check", "--show", "first-follow", "--format", format, "cfg:S -> '{' S '}' | ε"])
    };
    let row = serde_json::json!({
        "name": "S", "first": ["{"], "nullable": true, "follow": ["}"], "can_end": true,
    });
    assert_eq!(show("json").json()["nonterminals"][0], row);
    insta::assert_snapshot!(show("latex").expect(0));
}
