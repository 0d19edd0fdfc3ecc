use serde_json::json;

use crate::common::{Run, efsc};

fn show(first: &str, second: &str, flags: &[&str]) -> Run {
    efsc(&[&["compare", "--show", "proof", first, second], flags].concat())
}

#[test]
fn each_method_says_why() {
    let proof = |first, second| show(first, second, &["--format", "json"]).json()["proof"].clone();
    let renamed = proof("cfg:S -> aTb\nT -> S | c", "cfg:X -> aYb\nY -> c | X");
    assert_eq!(renamed, json!({ "method": "same-rules", "pairs": [["S", "X"], ["T", "Y"]] }));
    assert_eq!(proof("regex:a*", "regex:(a|aa)*"), json!({ "method": "automata" }));
    assert_eq!(proof("cfg:S -> aSb | ε", "cfg:S -> aSb | ab"), json!(null));
    let mixed = proof("cfg:S -> aSb | aS | Sb | ε", "regex:a*b*");
    assert_eq!(mixed["inclusions"][1]["smaller"], "second");
}

#[test]
fn a_proof_is_in_the_names_of_the_rules() {
    let run = show("cfg:S -> aSb | ε", "cfg:S -> aT | ε\nT -> Sb | bS", &["--subset"]);
    let expected = "subset
The first is within the second, by induction:
  (1) S₁ ⊆ S₂, by the rules of S₁
      'a' S₁ 'b'  ⊆(1)  'a' S₂ 'b'  ⊆  S₂
      ε  ⊆  S₂
";
    assert_eq!(run.expect(0), expected);
}

#[test]
fn a_difference_has_no_proof_and_many_files_are_refused() {
    let [first, second] = ["cfg:S -> aSb | ε", "cfg:S -> aSb | ab"];
    assert_eq!(show(first, second, &[]).expect(1), format!("different\tε\t{first}\n"));
    show(first, second, &[second]).expect(2);
}

#[test]
fn a_search_that_is_stopped_offers_a_length() {
    let (first, second) =
        ("cfg:S -> TaT | TaS\nT -> aTbT | bTaT | ε", "cfg:S -> a | aS | bSS | SbS | SSb");
    let run = efsc(&["compare", "--max-steps", "20000", first, second]);
    assert!(run.stderr.contains("--max-len above"), "{}", run.stderr);
    assert!(run.expect(3).starts_with("no difference up to length "));
}

#[test]
fn a_rule_that_no_short_word_uses_is_still_found() {
    let long = "c".repeat(50);
    let first = format!("cfg:S -> aSa | bSb | ε | {long}");
    let run = efsc(&["compare", "--max-steps", "20000", &first, "cfg:S -> aSa | bSb | ε"]);
    assert!(run.stderr.contains("a shorter word may differ"), "{}", run.stderr);
    assert!(run.expect(1).contains(&long));
}
