//! The papers' examples and the fixtures, with the answers that are known for them.

use itertools::Itertools;

use crate::asking::{answers, ask, decide};
use crate::common::{corpus, efsc, efsc_with_input, fixture, root};
use crate::model::{Program, atoms_of, word};
use crate::oracle::words;

fn example(name: &str) -> Program {
    Program::parse(&fixture(name))
}

fn accepted(program: &Program, start: &str, words: &[String]) -> Vec<String> {
    let results = decide(program, start, words, &[]);
    assert!(results.iter().all(|result| result["verdict"] != "unknown"));
    let words = words.iter().zip(results).filter(|(_, result)| result["verdict"] == "yes");
    words.map(|(word, _)| word.clone()).collect()
}

/// Each answer as its values, in the order of the variables' names; and how the list ended.
fn listed(program: &Program, goal: &str, flags: &[&str]) -> (Vec<String>, String) {
    let (list, ending) = answers(program, &atoms_of(goal), flags);
    (list.iter().map(|answer| answer.values().map(|value| word(value)).join(" ")).collect(), ending)
}

#[track_caller]
fn assert_lists(program: &Program, goal: &str, flags: &[&str], expected: &[&str], ending: &str) {
    let (list, found) = listed(program, goal, flags);
    assert_eq!(
        (list.iter().map(String::as_str).collect_vec(), &*found),
        (expected.to_vec(), ending)
    );
}

#[test]
fn the_fixtures_have_their_languages() {
    let short = words(0..=4);
    for (name, start, expected) in [
        ("abn.efs", "p", &["ab", "abab"][..]),
        ("ambn.efs", "p1", &["ab", "aab", "abb", "aaab", "aabb", "abbb"]),
        ("five-axioms.efs", "p", &["ba", "abaa", "bbab"]),
        ("free-variable.efs", "p", &["aba", "abb", "abaa", "abab", "abba", "abbb"]),
        ("loop.efs", "p", &["a"]),
        ("polish.efs", "p", &["a", "baa"]),
        ("powers.efs", "p", &["a", "aa", "aaaa"]),
    ] {
        assert_eq!(accepted(&example(name), start, &short), expected, "{name}");
    }
    let blocks = itertools::iproduct!(0..4, 0..4, 0..4);
    let blocks =
        blocks.map(|(a, b, c)| "a".repeat(a) + &"b".repeat(b) + &"c".repeat(c)).collect_vec();
    for (name, start) in
        [("anbncn.efs", "q"), ("anbncn-reducing.efs", "q"), ("conjunctive.efs", "s")]
    {
        assert_eq!(accepted(&example(name), start, &blocks), ["abc", "aabbcc", "aaabbbccc"]);
    }
}

#[test]
fn us_programs_and_their_automata_agree() {
    for (name, expected) in [
        ("final-with-moves.us", &["", "aa", "aaaa"][..]),
        ("grows.us", &["", "a", "aa", "aaa"]),
        ("self-support.us", &["b"]),
        ("shared-empty-move.us", &["aa", "ab", "bb"]),
    ] {
        let (path, short) = (format!("fixtures/{name}"), words(0..=4));
        let automaton = efsc(&["transform", &path, "--to", "enfa", "--format", "att"]).expect(0);
        for (format, text) in [("us", fixture(name)), ("att", automaton)] {
            let command = ["prove", "-", "--from", format].into_iter();
            let output = efsc_with_input(
                &command.chain(short.iter().map(String::as_str)).collect_vec(),
                text,
            );
            let output = output.expect(1).replace('ε', "");
            let accepted = output.lines().filter_map(|line| line.strip_prefix("yes\t"));
            assert_eq!(accepted.collect_vec(), expected, "{name} as {format}");
        }
    }
}

#[test]
fn a_us_program_is_decided_without_its_automaton() {
    let word = "ab".repeat(5000);
    let run = efsc(&["prove", "fixtures/seen-before-4.us", &word, "--max-states", "100"]);
    assert!(run.expect(1).starts_with("no\t"));
}

#[test]
fn long_words_are_proved_through_regular_predicates() {
    let blocks = |a, b, c| "a".repeat(a) + &"b".repeat(b) + &"c".repeat(c);
    let words = [blocks(70, 70, 70), blocks(70, 70, 71), blocks(69, 70, 70)];
    assert_eq!(accepted(&example("conjunctive.efs"), "s", &words), words[..1]);
    let typed = Program::parse("p(X X) where X: q. q(a X b) <- q(X). q(c Y).");
    let halves = [blocks(60, 0, 2) + &"b".repeat(60), blocks(60, 0, 2) + &"b".repeat(59)];
    let words = halves.map(|half| half.repeat(2));
    assert_eq!(accepted(&typed, "p", &words), words[..1]);

    // Both sides are one ambiguous language, the second by tabling alone.
    let trees = "q(X Y) <- q(X), q(Y). q(a). t(X Y, Z) <- t(X, Z), t(Y, Z). t(a, a).";
    let count = |clause: &str| {
        let program = Program::parse(&format!("{clause} {trees} c(X) <- c(X). c(X) <- q(X)."));
        ask(&program, &["prove", &"a".repeat(100), "--count"])[0]["count"].clone()
    };
    assert_eq!(count("p(X) <- q(X), q(X)."), count("p(X) <- t(X, a), t(X, a)."));
    assert_eq!(count("p(X) <- q(X), c(X)."), "infinite");
}

#[test]
fn harada_s_experiment_in_nodes() {
    let sentences = [
        "大空を飛ぶ",
        "彼女は、鳥を放す。",
        "ちいさい犬が、海岸を走る。",
        "彼女が植えた赤い花が、庭の花壇に満開だ。",
    ];
    let source = example("japanese.efs");
    assert_eq!(accepted(&source, "sentence", &sentences.map(String::from)), sentences[1..3]);
    let command =
        [&["prove", "--show", "search", "--limit", "100000"][..], &sentences[..3]].concat();
    for (result, sentence) in ask(&source, &command).iter().zip(sentences) {
        let goal = atoms_of(&format!("sentence({sentence})"));
        crate::checker::Checker(&source).search(&result["search"], &goal, |_| true);
    }
    let separated = |method| {
        let command =
            ["transform", "fixtures/japanese.efs", "--to", "var-separated", "--method", method];
        Program { text: efsc(&command).expect(0), ..source.clone() }
    };
    let command = [&["prove", "--show", "search", "--limit", "1"][..], &sentences].concat();
    let columns = [source.clone(), separated("classic"), separated("compact"), separated("typed")]
        .map(|it| ask(&it, &command));
    let page = std::fs::read_to_string(root().join("docs/proving.md")).unwrap().replace(',', "");
    for (row, sentence) in sentences.iter().enumerate() {
        let verdict =
            columns.iter().map(|column| column[row]["verdict"].as_str()).all_equal_value().unwrap();
        let trees = columns.iter().map(|column| &column[row]["search"]);
        let sizes =
            trees.map(|tree| format!("{} ({})", tree["node_count"], tree["height"])).join(" | ");
        let line = format!("| {sentence} | {} | {sizes} |", verdict.unwrap());
        assert!(page.contains(&line), "docs/proving.md lacks {line}");
    }
}

#[test]
fn the_figure_of_baa_has_length_4() {
    let result = ask(&example("polish.efs"), &["prove", "baa", "--show", "figure"]);
    assert_eq!(result[0]["figure"]["length"], 4);
}

#[test]
fn typed_append_has_three_answers() {
    let expected = ["n c<a;c<b;n>>", "c<a;n> c<b;n>", "c<a;c<b;n>> n"];
    assert_lists(&example("append.efs"), "ap(X, Y, c<a;c<b;n>>)", &[], &expected, "complete");
    // Without its type, the first clause would take any word.
    assert_lists(&example("append.efs"), "ap(X, Y, ab)", &[], &[], "complete");
}

#[test]
fn translations_go_both_ways() {
    let (postfix, binary) = (example("postfix.efs"), example("unary-binary.efs"));
    assert_lists(&postfix, "e(a+b*a, T)", &[], &["ab+a*", "aba*+"], "complete");
    assert_lists(
        &postfix,
        "e(S, ab+)",
        &["--max-len", "5"],
        &["a+b", "(a)+b", "(a+b)", "a+(b)"],
        "bounded",
    );
    assert_lists(&binary, "t(aaaaaa, T)", &[], &["110"], "complete");
    assert_lists(&binary, "t(S, 110)", &[], &["aaaaaa"], "complete");
}

#[test]
fn the_examples_that_the_restricted_derivation_misses_have_answers() {
    assert_lists(
        &Program::parse("p(a Y)."),
        "p(X)",
        &["--limit", "3"],
        &["aa", "aaa", "aaaa"],
        "bounded",
    );
    assert_lists(
        &Program::parse("p(X Y) <- q(X), q(Y). q(aa)."),
        "p(a Z a)",
        &[],
        &["aa"],
        "complete",
    );
}

#[test]
fn the_words_of_a_predicate_come_without_trying_the_alphabet() {
    let program = "s(X) <- p(X), p(X). p(X '0'..'\\u{10ffff}').";
    let command = ["prove", "-", "--from", "efs", "--goal", "p(W)", "--limit", "2"];
    assert_eq!(efsc_with_input(&command, program).expect(0), "W = 00\nW = 01\n");
}

#[test]
fn a_source_can_have_variables() {
    let (postfix, binary) = (example("postfix.efs"), example("unary-binary.efs"));
    assert_lists(&postfix, "e(a X b, Y)", &["--limit", "2"], &["* ab*", "+ ab+"], "bounded");
    assert_lists(&postfix, "e(+X, Y)", &[], &[], "complete");
    // The two copies of X in `t(X X, Y 0)` must not differ.
    assert_lists(
        &binary,
        "t(a X a, Y)",
        &["--limit", "3"],
        &["a 11", "aa 100", "aaa 101"],
        "bounded",
    );
}

#[test]
fn a_restricted_refutation_leaves_the_target_open() {
    let result = ask(&example("unary-binary.efs"), &["translate", "aa", "--show", "refutation"]);
    let unifier = &result[0]["targets"][0]["refutation"]["steps"][0]["unifier"];
    assert_eq!(unifier.to_string(), r#"{"X_1":"a","T":[{"variable":"Y_1"},"0"]}"#);
}

#[test]
#[ignore = "needs the corpus"]
fn command_talk_of_the_corpus_has_its_counts() {
    let grammar = corpus("grammars/commandtalk.cfg");
    let listing = std::fs::read(corpus("grammars/commandtalk_sentences.txt")).unwrap();
    let listing = String::from_utf8_lossy(&listing);
    let lines = listing.lines().filter(|line| !line.starts_with('#'));
    let (counts, sentences): (Vec<_>, Vec<_>) =
        lines.filter_map(|line| line.split_once(" : ")).unzip();
    let output =
        efsc_with_input(&["prove", &grammar, "--count", "--words-from", "-"], sentences.join("\n"))
            .stdout;
    assert_eq!(counts.len(), 162);
    assert_eq!(output.lines().filter_map(|line| line.rsplit('\t').next()).collect_vec(), counts);
}
