//! Each engine by itself, against an oracle and against the other.

mod fast_paths;
mod oracle;

use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::ir::{Item, NameId};
use oracle::Oracle;

const NAMES: u32 = 4;
/// The grammars use the first three.
const LETTERS: [char; 4] = ['a', 'b', 'c', 'z'];

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

fn grammars() -> impl Strategy<Value = Cfg> {
    let item = prop_oneof![
        10 => (0..NAMES).prop_map(|name| Item::Nonterminal(NameId(name))),
        8 => (0..2usize).prop_map(|letter| Item::Terminal(Terminal::from_char(LETTERS[letter]))),
        1 => Just(Item::Terminal(Terminal::range('b', 'c'))),
    ];
    let right = prop_oneof![
        5 => prop::collection::vec(item.clone(), 0..3),
        2 => prop::collection::vec(item, 2..5),
    ];
    prop::collection::vec((0..NAMES, right), 2..11).prop_map(|rules| {
        let mut grammar = Cfg::default();
        for name in 0..NAMES {
            grammar.names.intern(&format!("N{name}"));
        }
        grammar.start = NameId(rules[0].0);
        rules.into_iter().for_each(|(left, right)| grammar.add_rule(NameId(left), right));
        grammar.remove_equal_rules();
        grammar
    })
}

fn by_earley(parser: &Parser, word: &[Symbol]) -> Parsed<()> {
    Chart::fill(parser, word, Keep::Verdict, &mut Context::default().pass(PASS)).unwrap().map(drop)
}

fn by_pushdown(pushdown: &mut Pushdown, parser: &Parser, word: &[Symbol]) -> Option<Parsed<()>> {
    pushdown.earn(5000, usize::MAX);
    pushdown.recognise(parser, word.iter().copied(), &mut Context::default().pass(PASS)).unwrap()
}

/// A word that keeps fitting for as long as it can, each symbol picked by one of `choices`.
fn viable_word(parser: &Parser, choices: &[usize]) -> Vec<Symbol> {
    let mut word = Vec::new();
    for choice in choices {
        word.push(Symbol::UNKNOWN);
        let expected = parser.recognise(&word, &Context::default()).unwrap().unwrap_err().expected;
        word.pop();
        let symbols: Vec<Symbol> = expected.iter().flat_map(|range| range.symbols()).collect();
        word.extend(symbols.get(choice % symbols.len().max(1)));
    }
    word
}

fn expected_verdict(grammar: &Cfg, word: &[Symbol]) -> Parsed<()> {
    if Oracle::new(grammar, word).accepts() {
        return Ok(());
    }
    let is_viable = |prefix: &[Symbol]| Oracle::new(grammar, prefix).is_viable();
    let position = (1..=word.len()).rfind(|&length| is_viable(&word[..length])).unwrap_or(0);
    let prefix = &word[..position];
    let fits = |terminal: &Terminal| is_viable(&[prefix, &[terminal.first]].concat());
    let mut expected = LETTERS.map(Terminal::from_char).into_iter().filter(fits).collect();
    crate::ir::merge_terminals(&mut expected);
    Err(Rejection { position, expected, could_end: Oracle::new(grammar, prefix).accepts() })
}

fn check_forest(grammar: &Cfg, parser: &Parser, word: &[Symbol]) {
    let (context, oracle) = (Context::default(), Oracle::new(grammar, word));
    let forest = || parser.forest(word, &context).unwrap();
    assert_eq!(forest().is_ok(), oracle.accepts());
    let Ok(mut counted) = forest() else { return };
    assert_eq!(counted.count(&context).unwrap(), oracle.count());
    const MOST: usize = 12;
    let trees = forest().unwrap().trees(MOST, &FixedBitSet::new(), &context).unwrap();
    trees.iter().for_each(|tree| oracle.check(tree));
    assert!(trees.iter().all_unique());
    match oracle.count() {
        Count::Finite(count) if count < MOST.into() => assert_eq!(count, trees.len().into()),
        _ => assert_eq!(trees.len(), MOST),
    }
    assert_eq!(counted.trees(1, &FixedBitSet::new(), &context).unwrap(), trees[..1]);
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn verdicts_and_rejections_match_the_oracle(
        grammar in grammars(),
        choices in prop::collection::vec(0..6usize, 0..6),
        tail in prop::collection::vec(prop::sample::select(&LETTERS), 0..3),
    ) {
        let parser = Parser::new(&grammar, &Context::default()).unwrap();
        let mut word = viable_word(&parser, &choices);
        word.extend(tail.into_iter().map(Symbol::from_char));
        let expected = expected_verdict(&grammar, &word);
        prop_assert_eq!(&by_earley(&parser, &word), &expected);
        if let Some(verdict) = by_pushdown(&mut Pushdown::default(), &parser, &word) {
            prop_assert_eq!(verdict, expected);
        }
    }

    #[test]
    fn counts_and_trees_match_the_oracle(
        grammar in grammars(),
        choices in prop::collection::vec(0..6usize, 8),
    ) {
        let parser = Parser::new(&grammar, &Context::default()).unwrap();
        let word = viable_word(&parser, &choices);
        (0..=word.len()).for_each(|length| check_forest(&grammar, &parser, &word[..length]));
    }
}

proptest! {
    #![proptest_config(config(150))]

    /// Long enough for origins to lie in several blocks.
    #[test]
    fn the_engines_agree_on_long_words(
        grammar in grammars(),
        choices in prop::collection::vec(0..6usize, 140),
    ) {
        let parser = Parser::new(&grammar, &Context::default()).unwrap();
        let word = viable_word(&parser, &choices);
        let mut pushdown = Pushdown::default();
        for length in (0..=word.len()).rev().step_by(13) {
            let plain = by_earley(&parser, &word[..length]);
            prop_assert!(plain.as_ref().err().is_none_or(|stop| stop.position == length));
            if let Some(verdict) = by_pushdown(&mut pushdown, &parser, &word[..length]) {
                prop_assert_eq!(verdict, plain);
            }
        }
    }
}

/// Rules such as `S>aSb`, separated by spaces. Capitals are nonterminals.
fn parser_of(rules: &str) -> Parser {
    let mut grammar = Cfg::default();
    for rule in rules.split(' ') {
        let left = grammar.names.intern(&rule[..1]);
        let right = rule[2..].chars().map(|character| match character {
            'A'..='Z' => Item::Nonterminal(grammar.names.intern(&character.to_string())),
            _ => Item::Terminal(Terminal::from_char(character)),
        });
        let right = right.collect();
        grammar.add_rule(left, right);
    }
    Parser::new(&grammar, &Context::default()).unwrap()
}

/// `open` so many times, `middle`, and `close` as many times.
fn nested([open, middle, close]: [&str; 3], depth: usize) -> Vec<Symbol> {
    let text = [&open.repeat(depth), middle, &close.repeat(depth)].concat();
    text.chars().map(Symbol::from_char).collect()
}

/// Unambiguous grammars that a bounded look-ahead decides, with the shape of a word.
const LR_FAMILIES: [(&str, [&str; 3]); 9] = [
    ("S>aS S>a", ["a", "a", ""]),
    ("S>Sa S>a", ["a", "a", ""]),
    ("S>aS S>", ["a", "", ""]),
    ("S>aSNN S>a N>", ["a", "a", ""]),
    ("S>A A>aB B>NS B>a N>", ["a", "aa", ""]),
    ("S>Aab A>aA A>", ["a", "ab", ""]),
    ("E>T+E E>T T>F*T T>F F>(E) F>n", ["n*n+", "n", ""]),
    ("E>TR R>+TR R> T>(E) T>n", ["(n+", "n", ")+n"]),
    ("S>aSb S>", ["a", "", "b"]),
];

#[test]
fn charts_of_lr_grammars_grow_linearly() {
    let context = Context::default();
    let rival_stacks = ("S>Ax S>By A>(A) A>a B>(B) B>a", ["(", "a", ")"]);
    let families = LR_FAMILIES.map(|family| (family, "")).into_iter().chain([(rival_stacks, "y")]);
    for ((rules, shape), end) in families {
        let parser = parser_of(rules);
        let [small, large] = [500, 5000].map(|depth| {
            let word = [nested(shape, depth), nested(["", end, ""], 0)].concat();
            let mut forest = parser.forest(&word, &context).unwrap().unwrap();
            assert_eq!(forest.count(&context).unwrap(), Count::Finite(1u8.into()), "{rules}");
            let chart = Chart::fill(&parser, &word, Keep::Forest, &mut context.pass(PASS));
            chart.unwrap().unwrap().bytes()
        });
        assert!(large < 11 * small, "{rules}: {small} bytes, then {large}");
    }
}

#[test]
fn the_pushdown_decides_grammars_whose_parses_soon_agree() {
    let ambiguous = [
        ("S>SS S>a", ["a", "a", ""]),
        ("S>aSb S>SS S>", ["aba", "", "bab"]),
        ("E>E+E E>E*E E>-E E>(E) E>n", ["n+-(n*", "n", ")*n"]),
        ("V>W[WLW]W V>n L>V L>LW,WV W> W>W_", ["__[_n__,__", "n", "__]_"]),
    ];
    let common_beginnings = [("S>aSSb S>aSSc S>x", ["ax", "x", "c"])];
    for (rules, shape) in LR_FAMILIES.into_iter().chain(ambiguous).chain(common_beginnings) {
        let verdict =
            by_pushdown(&mut Pushdown::default(), &parser_of(rules), &nested(shape, 5000));
        assert_eq!(verdict, Some(Ok(())), "{rules}");
    }
}

#[test]
fn the_pushdown_needs_no_state_for_each_set_of_open_operators() {
    let levels = ('A'..='T').zip('B'..).zip('a'..);
    let rules = levels.map(|((own, next), sign)| format!("{own}>{own}{sign}{next} {own}>{next} "));
    let parser = parser_of(&(rules.collect::<String>() + "U>0 U>(A)"));
    let signs = (0..20_000u32).map(|n| char::from(b'a' + (n * n % 9973 % 20) as u8));
    let word: Vec<Symbol> = signs.flat_map(|sign| [sign, '0']).map(Symbol::from_char).collect();
    assert_eq!(by_pushdown(&mut Pushdown::default(), &parser, &word[1..]), Some(Ok(())));
}

#[test]
fn a_word_that_the_pushdown_gives_up_is_still_decided() {
    let (parser, word) = (parser_of("S>aSa S>bSb S>"), nested(["aa", "bb", "aa"], 200));
    assert_eq!(by_pushdown(&mut Pushdown::default(), &parser, &word), None);
    assert_eq!(parser.recognise(&word, &Context::default()).unwrap(), Ok(()));
    let stop = parser.recognise(&word[1..], &Context::default()).unwrap().unwrap_err();
    assert_eq!((stop.position, stop.could_end), (word.len() - 1, false));
}
