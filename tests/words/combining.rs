use std::collections::BTreeSet;

use efsc::{Error, Form, Format, Kind, Language, Operation, Options};
use proptest::collection::btree_set;
use proptest::prelude::*;

use crate::common::{efsc, efsc_with_input, seeded};
use crate::oracle::{Sample, automata, grammars, samples};

/// Short enough for an EFS's words to be listed hundreds of times.
const LONGEST: usize = 5;

type Words = BTreeSet<String>;

fn words_of(sample: &Sample) -> Words {
    sample.words().into_iter().filter(|it| it.0 <= LONGEST).map(|it| it.1).collect()
}

fn concat(first: &Words, second: &Words) -> Words {
    let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
    pairs.filter(|(a, b)| a.len() + b.len() <= LONGEST).map(|(a, b)| format!("{a}{b}")).collect()
}

fn star(words: &Words) -> Words {
    let empty = Words::from([String::new()]);
    (0..LONGEST).fold(empty, |all, _| &all | &concat(&all, words))
}

fn expected(operation: Operation, first: &Words, second: &Words) -> Words {
    match operation {
        Operation::Union => first | second,
        Operation::Intersect => first & second,
        Operation::Minus => first - second,
        Operation::Concat => concat(first, second),
        Operation::Complement => &star(&["a", "b", "c"].map(String::from).into()) - first,
        Operation::Reverse => first.iter().map(|word| word.chars().rev().collect()).collect(),
        _ => star(first),
    }
}

/// The words of a language after it has been written and read again.
fn listed(language: &Language) -> Words {
    let format = match language.kind() {
        Kind::Efs => Format::Efs,
        Kind::Cfg => Format::Cfg,
        _ => Format::Dot,
    };
    let text = language.to_text(format).unwrap();
    let language = Language::parse(&text, format).unwrap_or_else(|it| panic!("{it}\n{text}"));
    let mut options = Options::default();
    options.max_len = Some(LONGEST);
    language.words_with(&options).unwrap().map(Result::unwrap).collect()
}

fn is_regular(language: &Language) -> bool {
    language.transform(Form::Nfa).is_ok()
}

/// Holds every operation to the plain sets. Only the complement of a language without an automaton
/// may be refused.
fn check_all([first, second]: [&Language; 2], words: [&Words; 2]) {
    for operation in Operation::all().filter(|&it| it != Operation::Complement) {
        let is_unary = matches!(operation, Operation::Reverse | Operation::Star);
        let others = if is_unary { vec![] } else { vec![second.clone()] };
        match first.combine(operation, &others) {
            Ok(result) => {
                assert_eq!(listed(&result), expected(operation, words[0], words[1]), "{operation}");
                let irregular = others.iter().chain([first]).filter(|it| !is_regular(it));
                let kind = match irregular.map(Language::kind).collect::<Vec<_>>()[..] {
                    [] => Kind::Automaton,
                    [_] if operation == Operation::Minus && is_regular(first) => Kind::Automaton,
                    [Kind::Cfg] => Kind::Cfg,
                    [Kind::Cfg, Kind::Cfg] if operation != Operation::Intersect => Kind::Cfg,
                    _ => Kind::Efs,
                };
                assert_eq!(result.kind(), kind, "{operation}");
            }
            Err(Error::Refused(_)) if operation == Operation::Minus && !is_regular(second) => {}
            Err(error) => panic!("{operation}: {error}"),
        }
    }
}

/// Random rules seldom embed themselves, so these have one that does.
pub fn nested_grammars() -> impl Strategy<Value = Sample> {
    (grammars(), "[ab?][SA]?S[abA]", "[abc]?").prop_map(|(sample, nested, flat)| {
        let Sample::Grammar(rules) = sample else { unreachable!() };
        Sample::Grammar([rules, vec![('S', nested), ('S', flat)]].concat())
    })
}

pub fn mixed_samples() -> impl Strategy<Value = Sample> {
    prop_oneof![samples(), automata(), nested_grammars()]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn operations_agree_with_sets(first in mixed_samples(), second in mixed_samples()) {
        check_all([&first.language(), &second.language()], [&words_of(&first), &words_of(&second)]);
    }

    #[test]
    fn a_complement_has_the_other_words(sample in samples()) {
        let ((text, format), mut options) = (sample.text(), Options::default());
        options.alphabet = Some("abc".into());
        let language = Language::parse_with(&text, format, &options).unwrap();
        let words = words_of(&sample);
        let complement = language.combine(Operation::Complement, &[]).ok();
        let expected = is_regular(&language).then(|| expected(Operation::Complement, &words, &words));
        prop_assert_eq!(complement.as_ref().map(listed), expected);
    }

    #[test]
    fn a_product_has_only_useful_rules(grammar in nested_grammars(), regular in automata()) {
        for operation in [Operation::Intersect, Operation::Minus] {
            let product = grammar.language().combine(operation, &[regular.language()]).unwrap();
            if product.rules().next().is_some() {
                let read = Language::parse(&product.to_text(Format::Cfg).unwrap(), Format::Cfg);
                prop_assert_eq!(read.unwrap().diagnostics().len(), 0);
            }
        }
    }
}

/// The rules in EBNF, where `A` stands for what its rules give less `excepted[0]`, and `B` likewise.
fn with_differences(rules: &[(char, String)], excepted: &[Words; 2]) -> String {
    let quoted = |word: &String| format!("'{word}'");
    let item = |item: char| match item {
        '?' => " [b-c]".to_owned(),
        'a'..='z' => format!(" '{item}'"),
        'S' => " s".to_owned(),
        _ => {
            let words = excepted[usize::from(item == 'B')].iter().map(quoted).collect::<Vec<_>>();
            format!(" ({} - ({}))", item.to_ascii_lowercase(), words.join(" | "))
        }
    };
    let rule = |name: char| {
        let own = rules.iter().filter(|rule| rule.0 == name);
        let rights =
            own.map(|rule| format!(" | ''{}", rule.1.chars().map(item).collect::<String>()));
        format!("{} ::= 'c'{}\n", name.to_ascii_lowercase(), rights.collect::<String>())
    };
    ['S', 'A', 'B'].map(rule).concat()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn differences_in_ebnf_agree_with_sets(
        sample in nested_grammars(),
        inner in "[ab]?[SAB][bAB]?",
        excepted in [btree_set("[abc]{1,3}", 1..4), btree_set("[abc]{0,2}", 1..4)],
    ) {
        let Sample::Grammar(mut rules) = sample else { unreachable!() };
        rules.extend([('A', inner), ('S', "A".into())]);
        let mut known: [Words; 3] = std::array::from_fn(|_| ["c".into()].into());
        let number = |name| "ABS".find(name).unwrap();
        loop {
            let before = known.clone();
            let words = |item| match item {
                '?' => ["b".into(), "c".into()].into(),
                'a'..='z' => [item.into()].into(),
                'S' => before[2].clone(),
                _ => &before[number(item)] - &excepted[number(item)],
            };
            for (left, right) in &rules {
                let empty = Words::from([String::new()]);
                known[number(*left)].extend(right.chars().fold(empty, |all, it| concat(&all, &words(it))));
            }
            if known == before {
                break;
            }
        }
        let language = Language::parse(&with_differences(&rules, &excepted), Format::Ebnf).unwrap();
        prop_assert_eq!(&listed(&language), &known[2]);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Each system has a variable that would take the other side's symbols if nothing kept it.
    #[test]
    fn an_efs_keeps_to_its_own_alphabet(other in mixed_samples(), is_erasing: bool) {
        let text = format!("{}p(a X X). p(b).", if is_erasing { "@erasing.\n" } else { "" });
        let efs = Language::parse(&text, Format::Efs).unwrap();
        let halves = star(&["a", "b"].map(String::from).into());
        let halves = halves.iter().filter(|it| it.len() <= 2 && (is_erasing || !it.is_empty()));
        let words = halves.map(|half| format!("a{half}{half}")).chain(["b".into()]).collect();
        check_all([&efs, &other.language()], [&words, &words_of(&other)]);
        check_all([&other.language(), &efs], [&words_of(&other), &words]);
    }
}

/// The words of a command's result, read from a pipe.
fn piped(arguments: &[&str], max_len: &str) -> String {
    let result = efsc(&[&["combine"], arguments].concat()).expect(0);
    efsc_with_input(&["words", "--max-len", max_len, "-"], result).expect(0).replace('\n', ",")
}

#[test]
fn results_of_every_kind_pipe_into_other_commands() {
    assert_eq!(piped(&["union", "regex:a", "regex:bb", "regex:c"], "9"), "a,c,bb,");
    assert_eq!(piped(&["intersect", "fixtures/dyck.cfg", "regex:a*b*"], "4"), "ε,ab,aabb,");
    assert_eq!(piped(&["intersect", "fixtures/dyck.cfg", "regex:b+"], "4"), "");
    let [left, right] = ["cfg:S -> Sc | T\nT -> aTb | ε", "cfg:S -> aS | T\nT -> bTc | ε"];
    assert_eq!(piped(&["intersect", left, right], "6"), "ε,abc,aabbcc,");
    assert_eq!(piped(&["complement", "--alphabet", "b", "--to", "cnf", "regex:a*"], "1"), "b,");
    let monotone = "csg:S -> abc | aSBc\ncB -> Bc\nbB -> bb";
    assert_eq!(piped(&["reverse", monotone], "6"), "cba,ccbbaa,");
    assert_eq!(piped(&["minus", monotone, "regex:abc"], "6"), "aabbcc,");
}

#[test]
fn tokens_are_matched_by_their_text() {
    let nested = "cfg:S -> 'do' S 'od' | 'if' | 'skip'";
    let flat = "cfg:S -> 'skip' | 'od' | 'do' 'if' 'od'";
    assert_eq!(piped(&["intersect", flat, nested], "5"), "skip,do if od,");
    assert_eq!(piped(&["minus", nested, flat], "3"), "if,do skip od,");
    assert_eq!(piped(&["union", flat, nested], "1"), "if,od,skip,");
}

#[test]
fn ranges_stay_ranges() {
    let nested = "cfg:S -> '(' S ')' | '\u{100}'..'\u{FFFF}'";
    let product = efsc(&["combine", "minus", nested, "regex:\u{200}"]).expect(0);
    assert!(product.lines().count() < 10 && product.contains(".."), "{product}");
}

#[test]
fn what_cannot_be_made_says_why() {
    let refused = |arguments: &[&str], status, reason: &str| {
        let run = efsc(&[&["combine"], arguments].concat());
        assert!(run.status == status && run.stderr.contains(reason), "{}", run.transcript());
    };
    refused(&["complement", "fixtures/dyck.cfg"], 2, "`S` embeds itself");
    refused(&["minus", "regex:a*", "fixtures/anbncn.efs"], 2, "not context-free");
    refused(&["union", "regex:a"], 2, "two languages or more");
    refused(&["star", "regex:a", "regex:b"], 2, "one language");
    refused(&["complement", "--max-states", "1000", "regex:[ab]*a[ab]{20}"], 3, "--max-states");
}

#[test]
fn a_large_difference_of_nfas_is_taken_of_their_dfas() {
    let [tenth, eleventh] = ["regex:[ab]*a[ab]{9}", "regex:[ab]*a[ab]{10}"];
    let result = efsc(&["combine", "minus", "--format", "att", tenth, eleventh]).expect(0);
    // A DFA has to know at most the last 11 symbols, and has two arcs and a line for each state.
    assert!(result.lines().count() <= 3 << 11);
    let arguments = ["compare", "--from", "att", "-", "regex:([ab]*b)?a[ab]{9}"];
    assert_eq!(efsc_with_input(&arguments, result).expect(0), "equal\n");
}
