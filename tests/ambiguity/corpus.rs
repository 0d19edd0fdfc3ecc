use crate::common::{corpus, efsc};

#[test]
#[ignore = "needs the corpus"]
fn grammars_without_conflicts_are_unambiguous() {
    let languages = ["ada", "oberon", "thrift", "graphql"].map(|it| format!("languages/{it}.y"));
    for file in languages.iter().map(String::as_str).chain(["grammars/pascal.y"]) {
        assert_eq!(efsc(&["ambiguity", &corpus(file)]).expect(0), "unambiguous\tit is LALR(1)\n");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_others_have_a_word_whose_trees_prove_counts() {
    for file in ["c11.y", "postgres16.y", "rfc8259-json.abnf", "rfc3986-uri.abnf"] {
        let path = corpus(&format!("grammars/{file}"));
        let found = efsc(&["ambiguity", "--format", "json", &path]).json();
        assert_eq!(found["is_shortest"], true, "{file}");
        let word = found["word"].as_str().unwrap();
        let counted = efsc(&["prove", "--count", &path, "--", word]).expect(0);
        assert!(!counted.ends_with("\t1\n"), "{file}: {counted}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_classes_of_a_large_grammar_are_decided() {
    let summary = efsc(&["check", "--format", "json", &corpus("grammars/postgres16.y")]).json();
    assert_eq!([&summary["classes"]["lalr1"], &summary["classes"]["lr1"]], [false; 2]);
}
