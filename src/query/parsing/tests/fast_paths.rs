//! The stacks and the pushdown's windows, against the chart.

use super::*;

/// Holds all that the stacks say of a word to the chart. Returns whether they gave each answer.
fn check_stacks(parser: &Parser, word: &[Symbol], length: usize) -> [bool; 3] {
    let context = &Context::default();
    let meter = &mut context.pass(PASS);
    let verdict = stacks::parse(parser, word.iter().copied(), length, &mut Verdict, meter).unwrap();
    let count = parser.count_by_stacks(word, length, context).unwrap();
    let tree = parser.tree_by_stacks(word, length, context).unwrap();
    let answered = [verdict.is_some(), count.is_some(), tree.is_some()];
    let mut forest = parser.forest(word, context).unwrap();
    if let Some(verdict) = verdict {
        assert_eq!(verdict.as_ref().err(), forest.as_ref().err());
    }
    if let Some(count) = count {
        let none = Count::Finite(0u8.into());
        assert_eq!(count, forest.as_mut().map_or(none, |it| it.count(context).unwrap()));
    }
    if let Some(tree) = tree {
        let plain =
            forest.map(|mut it| it.trees(1, &FixedBitSet::new(), context).unwrap().remove(0));
        assert_eq!(tree, plain);
    }
    answered
}

/// Grammars without a cycle or hidden left recursion, on which the stacks seldom give up: a rule
/// with no terminal before a nonterminal uses a later one, or is plainly left-recursive.
fn loopless_grammars() -> impl Strategy<Value = Cfg> {
    grammars().prop_map(|mut grammar| {
        grammar.start = NameId(0);
        for rule in &mut grammar.rules {
            let is_solid = rule.right.iter().any(|item| item.terminal().is_some());
            let corners = rule.right.iter().map_while(|item| item.nonterminal()).enumerate();
            let mut loops = corners.filter(|&(at, name)| {
                name < rule.left || (name == rule.left && (at > 0 || !is_solid))
            });
            if let Some((at, _)) = loops.next() {
                rule.right.insert(at, Item::Terminal(Terminal::from_char('a')));
            }
        }
        grammar
    })
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn the_stacks_agree_with_the_chart(
        grammar in prop_oneof![1 => grammars(), 4 => loopless_grammars()],
        choices in prop::collection::vec(0..6usize, 9),
    ) {
        let parser = Parser::new(&grammar, &Context::default()).unwrap();
        let mut word = viable_word(&parser, &choices);
        word.push(Symbol::from_char('a'));
        (0..=word.len()).for_each(|length| _ = check_stacks(&parser, &word[..length], 400));
    }
}

proptest! {
    #![proptest_config(config(300))]

    /// The windows' budget runs out at a different place each time, and then grows again.
    #[test]
    fn the_windows_agree_with_the_chart_on_any_budget(
        grammar in loopless_grammars(),
        choices in prop::collection::vec(0..6usize, 60),
        earned in 0..600usize,
    ) {
        let parser = Parser::new(&grammar, &Context::default()).unwrap();
        let mut word = viable_word(&parser, &choices);
        word.push(Symbol::from_char('a'));
        let (mut pushdown, context) = (Pushdown::default(), Context::default());
        for length in (0..=word.len()).rev().step_by(7) {
            pushdown.earn(earned, usize::MAX);
            let symbols = word[..length].iter().copied();
            if let Some(verdict) = pushdown.recognise(&parser, symbols, &mut context.pass(PASS)).unwrap() {
                prop_assert_eq!(verdict, by_earley(&parser, &word[..length]));
            }
        }
    }
}

/// The words are long enough for several sweeps.
#[test]
fn the_stacks_answer_where_ambiguity_is_local() {
    let others = [
        ("T>WVW V>OLC V>OC V>n O>W[W C>W]W L>V L>LMV M>W,W W> W>W_", ["__[_[__]_,__", "n", "__]_"]),
        ("S>AS S>A A>a A>B B>a", ["a", "a", ""]),
        ("S>aSSb S>aSSc S>x", ["ax", "x", "c"]),
        ("S>aSa S>bSb S>cSc S>", ["abbc", "", "cbba"]),
    ];
    let slr = LR_FAMILIES.into_iter().filter(|(rules, _)| !rules.starts_with("S>Aab"));
    for (rules, shape) in slr.chain(others) {
        let mut word = nested(shape, 1500);
        if shape[0] == "abbc" {
            // A periodic half would have a middle in every period.
            let letters = (0..6000u32).map(|n| ['a', 'b', 'c'][(n * n % 9973 % 3) as usize]);
            word = letters.clone().chain(letters.rev()).map(Symbol::from_char).collect();
        }
        assert_eq!(check_stacks(&parser_of(rules), &word, word.len()), [true; 3], "{rules}");
    }
}

#[test]
fn the_stacks_give_up_on_a_cycle_and_on_many_rivals() {
    for rules in ["S>S S>aS S>a", "S>SS S>a", "S>NSa S>a N>"] {
        let word = nested(["a", "", ""], 100);
        assert_eq!(check_stacks(&parser_of(rules), &word, 400), [false; 3], "{rules}");
    }
}

#[test]
fn the_chart_picks_the_tree_where_each_of_two_stacks_leads_somewhere() {
    let parser = parser_of("S>ABCx A>a A>aa B>aaa B>a C>a C>aa");
    assert_eq!(check_stacks(&parser, &nested(["a", "x", ""], 5), 400), [true, true, false]);
}
