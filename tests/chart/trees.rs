//! Several trees, leaves, spans, and trees that are written as they are made.

use efsc::{Format, Language, Medium, Options, Question, Transcript, View};
use itertools::Itertools;
use serde_json::{Value, json};

use crate::common::{efsc, efsc_with_input, fixture};
use crate::prove;

const LISTS: &str = "list = \"[\" *item \"]\"\nitem = list / word\nword = 1*%x61-7A \";\"\n";

fn in_abnf(grammar: &str, arguments: &[&str]) -> crate::Run {
    efsc_with_input(&[&["prove", "--from", "abnf", "-"], arguments].concat(), grammar)
}

/// Each tree of a text, without the line of the verdict.
fn trees_in(text: &str) -> Vec<String> {
    let lines = text.lines().skip(1).collect_vec();
    lines
        .chunk_by(|_, line| !line.starts_with(char::is_alphabetic))
        .map(|it| it.join("\n"))
        .collect()
}

#[test]
fn a_limit_gives_so_many_different_trees_or_all() {
    let trees = |grammar, limit| {
        trees_in(&prove(grammar, "aaaaa", &["--show", "tree", "--limit", limit]).expect(0))
    };
    let all = trees("S -> SS | a", "100");
    assert_eq!((all.len(), all.iter().all_unique()), (14, true));
    assert_eq!(trees("S -> SS | a", "3"), all[..3]);
    assert_eq!(trees_in(&prove("S -> SS | a", "aaaaa", &["--show", "tree"]).expect(0)), all[..1]);
    assert_eq!(trees("S -> Sa | S | ε", "20").iter().unique().count(), 20);
}

#[test]
fn trees_that_would_look_alike_show_their_helpers() {
    let text = in_abnf("r = *%x78 [%x78]\n", &["x", "--show", "tree", "--limit", "5"]).expect(0);
    let trees = trees_in(&text);
    assert_eq!((trees.len(), trees.iter().all_unique()), (2, true), "{text}");
}

#[test]
fn a_system_that_is_not_regular_says_that_it_shows_one_proof() {
    let run = efsc(&["prove", "fixtures/powers.efs", "aa", "--show", "tree", "--limit", "2"]);
    assert!(run.stderr.contains("one proof is shown"), "{}", run.stderr);
    assert_eq!(run.expect(0), "yes\taa\np(aa)\n└─ p(a)\n");
}

#[test]
fn a_leaf_stands_as_its_text() {
    let arguments = ["[ab;[]]", "--show", "tree", "--leaves", "item"];
    assert_eq!(
        in_abnf(LISTS, &arguments).expect(0),
        "yes\t[ab;[]]\nlist\n├─ '['\n├─ item\n│  └─ 'ab;'\n├─ item\n│  └─ '[]'\n└─ ']'\n"
    );
    let json = in_abnf(LISTS, &[&arguments[..], &["--format", "json"]].concat()).json();
    let nodes = &json["results"][0]["tree"]["nodes"];
    assert_eq!(nodes[0]["children"], json!([1, 2, 4, 6]));
    assert_eq!(nodes[3], json!({"symbol": "ab;", "span": [1, 4]}));
    let run = efsc(&["prove", "fixtures/expr.efs", "n*n+n", "--show", "tree", "--leaves", "term"]);
    assert_eq!(
        run.expect(0),
        "yes\tn*n+n\nexpr(n*n+n)\n├─ expr(n*n)\n│  └─ term(n*n)\n└─ term(n)\n"
    );
}

#[test]
fn trees_do_not_differ_inside_a_leaf() {
    let flags = ["--show", "tree", "--limit", "100", "--leaves", "A"];
    let text = prove("S -> AA\nA -> AA | a", "aaaaa", &flags).expect(0);
    assert_eq!(trees_in(&text).len(), 4);
}

#[test]
fn wrong_requests_are_refused_with_the_cause() {
    for (run, cause) in [
        (in_abnf(LISTS, &["[]", "--show", "tree", "--leaves", "wort"]), "did you mean `word`"),
        (in_abnf(LISTS, &["[]", "--show", "figure", "--leaves", "word"]), "--show tree"),
        (efsc(&["prove", "fixtures/powers.efs", "aa", "--show", "spans"]), "--show tree"),
    ] {
        assert!(run.stderr.contains(cause), "{}", run.stderr);
        run.expect(2);
    }
}

/// The rules of a tree in JSON, in preorder, each with its depth.
fn rules_of(tree: &Value) -> Vec<String> {
    let place = |it: &Value| it.as_u64().unwrap() as usize;
    let mut pending =
        tree["roots"].as_array().unwrap().iter().rev().map(|it| (it, 0)).collect_vec();
    let mut lines = Vec::new();
    while let Some((at, depth)) = pending.pop() {
        let node = &tree["nodes"][place(at)];
        let Some(name) = node["name"].as_str() else { continue };
        let (rule, span) = (&node["rule"], &node["span"]);
        lines.push(format!("{depth}\t{name}\t{rule}\t{}\t{}", span[0], span[1]));
        pending.extend(node["children"].as_array().unwrap().iter().rev().map(|it| (it, depth + 1)));
    }
    lines
}

#[test]
fn spans_are_the_tree_without_its_symbols() {
    let long = format!("[{}]", "ab;[[c;]]".repeat(300));
    for (grammar, word, flags) in [
        (LISTS, "[ab;[[c;]]]", &[][..]),
        (LISTS, &long, &[]),
        (LISTS, &long, &["--leaves", "word"]),
        ("s = s s / \"a\" / \"\"\n", "aaa", &["--limit", "7"]),
    ] {
        let show = |more: &[&str]| in_abnf(grammar, &[&[word, "--show"], more, flags].concat());
        let as_json = |view| show(&[view, "--format", "json"]).json()["results"][0][view].take();
        let rules = rules_of(&as_json("tree"));
        assert_eq!(rules_of(&as_json("spans")), rules);
        assert_eq!(show(&["spans"]).expect(0).lines().skip(1).collect_vec(), rules);
    }
}

#[test]
fn a_streamed_tree_is_the_one_that_a_reply_holds() {
    let cases = [
        (Language::parse(LISTS, Format::Abnf), format!("[{}]", "ab;[]".repeat(300)), "[]"),
        (Language::parse(&fixture("expr.efs"), Format::Efs), "(n)*n+".repeat(200) + "n", "n"),
    ];
    for ((language, long, short), view) in cases.iter().cartesian_product([View::Tree, View::Spans])
    {
        let prover = language.as_ref().unwrap().prover_with(&Options::default()).unwrap();
        let questions = [long, *short, "?", long].map(|word| Question::word(word).shown(view));
        let replies = questions.clone().map(|question| prover.ask(question).unwrap());
        let written = |medium| {
            let mut whole = Transcript::new(medium);
            for question in &questions {
                let mut part = Transcript::new(medium);
                part.ask(&prover, question.clone()).unwrap();
                whole.append(part);
            }
            whole.take_text()
        };
        assert!(written(Medium::Text) == replies.iter().join(""));
        let json: Value = serde_json::from_str(&written(Medium::Json)).unwrap();
        assert!(json == json!({ "results": replies }));
    }
}

#[test]
fn a_huge_tree_names_the_spans() {
    let word = "n+".repeat(15_000) + "n";
    let show = |view| {
        let flags = ["--show", view, "--format", "json", "--max-memory", "64MiB"];
        efsc(&[&["prove", "fixtures/expr.efs", &word], &flags[..]].concat())
    };
    let run = show("tree");
    assert!(run.stderr.contains("--show spans"), "{}", run.stderr);
    run.expect(3);
    assert_eq!(show("spans").expect(0).matches("\"span\"").count(), 45_003);
}
