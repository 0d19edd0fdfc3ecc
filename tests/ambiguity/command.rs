use serde_json::json;

use crate::common::{efsc, efsc_with_input};

fn first_line(source: &str) -> String {
    efsc(&["ambiguity", "-q", source]).stdout.lines().next().unwrap_or_default().to_owned()
}

#[test]
fn the_first_line_and_the_status_give_the_verdict() {
    assert!(efsc(&["ambiguity", "cfg:E -> E+E | n"]).expect(1).starts_with("ambiguous\tn+n+n\n"));
    assert_eq!(efsc(&["ambiguity", "cfg:E -> E+n | n"]).expect(0), "unambiguous\tit is LALR(1)\n");
    let [first, second] = [17, 19].map(|count| "a".repeat(count));
    let late = &format!("cfg:S -> A | B\nA -> {first}A | {first}\nB -> {second}B | {second}");
    let bounded = efsc(&["ambiguity", "--max-steps", "50000", "--max-len", "14", late]);
    assert_eq!(bounded.expect(0), "no ambiguity up to length 14\n");
    let stopped = efsc(&["ambiguity", "--max-steps", "1000", late]);
    assert!(stopped.stderr.contains("raise --max-steps"), "{}", stopped.stderr);
    assert!(stopped.expect(3).starts_with("no ambiguity up to length"));
}

#[test]
fn empty_words_cycles_and_ranges_count() {
    for (source, word) in [
        ("cfg:S -> S | a", "a"),
        ("cfg:S -> SS | a | ε", "ε"),
        ("cfg:S -> AA\nA -> a | ε", "a"),
        ("cfg:S -> 'a'..'m' | 'k'..'z'", "k"),
        ("abnf:s = *\"1\" *\"1\"\n", "1"),
        ("efs:p(X Y).  p(a).", "aaa"),
    ] {
        assert_eq!(first_line(source), format!("ambiguous\t{word}"), "{source}");
    }
    for source in ["cfg:S -> SS", "cfg:S -> a | B\nB -> B | BB", "cfg:S -> 'a'..'j' | 'k'..'z'"] {
        assert!(first_line(source).starts_with("unambiguous\t"), "{source}");
    }
}

#[test]
fn the_trees_of_a_finite_automaton_are_its_runs() {
    assert!(first_line("fixtures/third-last.table").starts_with("unambiguous\t"));
    let found = efsc(&["ambiguity", "table:a b\n-> p {q,r} -\nq - s\nr - s\n* s - -"]).expect(1);
    assert!(found.starts_with("ambiguous\tab\n\ntree 1, by p -> 'a' "), "{found}");
}

#[test]
fn repetitions_that_split_a_text_in_two_ways_are_shown_in_both_trees() {
    let found = efsc(&["ambiguity", "regex:a*a*"]).expect(1);
    let parts: Vec<_> = found.lines().filter_map(|it| it.split("─ regex_star   ").nth(1)).collect();
    assert_eq!(parts, ["ε", "a", "a", "ε"], "{found}");
}

#[test]
fn what_is_no_grammar_is_refused() {
    for file in ["fixtures/anbncn.efs", "fixtures/anbncn.csg", "fixtures/p1.us"] {
        let run = efsc(&["ambiguity", file]);
        assert!(run.stderr.contains("context-free grammar or a regular EFS"), "{}", run.stderr);
        run.expect(2);
    }
}

#[test]
fn the_trees_show_where_they_part() {
    let grammar = "%token IF ELSE ID\n%%\nblock: '{' stmt '}';\ntest: '(' ID ')';\n\
        stmt: IF test stmt\n  | IF test stmt ELSE stmt\n  | ';';";
    for format in ["text", "dot"] {
        let run =
            efsc_with_input(&["ambiguity", "--from", "yacc", "--format", format, "-"], grammar);
        insta::assert_snapshot!(format, run.expect(1));
    }
    let found = efsc(&["ambiguity", "--format", "json", "cfg:S -> a | A\nA -> a"]).json();
    assert_eq!((&found["result"], &found["word"]), (&json!("ambiguous"), &json!("a")));
    assert_eq!(
        (&found["is_shortest"], &found["causes"][0]["parting"]),
        (&json!(true), &json!([0, 0]))
    );
}

#[test]
fn each_cause_says_whether_precedence_settles_it() {
    let causes = |declarations: &str, rules: &str| {
        let arguments = ["ambiguity", "--from", "yacc", "--format", "json", "--limit", "9", "-"];
        let found =
            efsc_with_input(&arguments, format!("{declarations}\n%%\ne: 'n' | {rules};")).json();
        let causes = found["causes"].as_array().unwrap().iter();
        let mark = |it: &serde_json::Value| if it["is_settled"] == true { "yes" } else { "no" };
        causes
            .map(|it| format!("{} {}", it["word"].as_str().unwrap(), mark(it)))
            .collect::<Vec<_>>()
    };
    let binary = "e '+' e | e '*' e";
    assert_eq!(causes("%left '+'", binary), ["n*n*n no", "n+n*n no", "n*n+n no", "n+n+n yes"]);
    let levels = causes("%precedence '+'\n%right '*'", binary);
    assert_eq!(levels, ["n*n*n yes", "n+n+n no", "n+n*n yes", "n*n+n yes"]);
    assert_eq!(causes("%left '!'", "'-' e | e '!'"), ["-n! no"]);
    assert_eq!(causes("%left '!'\n%left NEG", "'-' e %prec NEG | e '!'"), ["-n! yes"]);
    assert_eq!(causes("%no-default-prec\n%left '+'", "e '+' e"), ["n+n+n no"]);
    assert_eq!(causes("%token PLUS \"+\"\n%left PLUS", "e \"+\" e"), ["n+n+n yes"]);
    assert_eq!(causes("%left 'n'", "'n'"), ["n no"]);
}
