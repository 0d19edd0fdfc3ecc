//! Texts in place of files, files in place of words, and the advice when they are mixed up.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::common::{Scratch, command, efsc, run};

#[test]
fn a_text_stands_for_a_file_that_does_not_exist() {
    assert_eq!(efsc(&["compare", "regex:(ab)*", "cfg:S -> abS | ε"]).expect(0), "equal\n");
    assert_eq!(efsc(&["compare", "textbook:(0+1)*", "regex:[01]*"]).expect(0), "equal\n");
    assert_eq!(
        efsc(&["compare", "regex:a:b?", "regex:a:"]).expect(1),
        "different\ta:b\tregex:a:b?\n"
    );
    let long = format!("regex:{}", "a".repeat(5000));
    assert_eq!(efsc(&["words", &long, "--count", "--from", "abnf"]).expect(0), "1\n");
    assert!(efsc(&["check", "regex:(a"]).stderr.contains("--> <regex>:1:1"));
    assert!(efsc(&["check", "regexp:a"]).stderr.contains("did you mean `regex:`?"));
}

#[test]
#[cfg(unix)]
fn a_file_wins_over_a_text() {
    let scratch = Scratch::new();
    scratch.file("regex:a", "S -> 'b'");
    let listed = run(command().current_dir(scratch.dir()).args(["words", "regex:a"]), "");
    assert_eq!(listed.expect(0), "b\n");
}

#[test]
fn each_file_is_a_word() {
    let scratch = Scratch::new();
    let (good, bad) = (scratch.file("good", "ab\r\nab\r\n"), scratch.file("bad", "ab\r\naxb\r\n"));
    let proved = efsc(&["prove", r"regex:(ab\r\n)*", "--files", &good, &bad]);
    assert!(proved.stderr.ends_with(":2:2\n  |\n2 | axb\n  |  ^\n"), "{}", proved.stderr);
    assert_eq!(proved.expect(1), format!("yes\t{good}\nno\t{bad}\n"));

    for arguments in [&["--text", &good, &bad][..], &[&bad]] {
        let mixed_up = efsc(&[&["prove", "regex:a"], arguments].concat());
        assert!(
            mixed_up.stderr.contains("is taken as a word") && mixed_up.stderr.contains("--files")
        );
    }
}

#[test]
fn a_word_with_the_wrong_spaces_is_mended() {
    let advice = |language: &str, word: &str| efsc(&["prove", language, word]).stderr;
    assert!(advice("cfg:E -> 'id' | E '+' E", "id+id").contains("between the symbols: `id + id`"));
    assert!(advice("regex:id(\\+id)*", "id + id").contains("remove the spaces: `id+id`"));
    assert!(!advice("regex:ab", "a c").contains("spaces"));
}

#[test]
fn signs_are_listed_one_by_one() {
    assert!(
        efsc(&["prove", "regex:a[*-/]", "a"]).stderr.contains("'*', '+', ',', '-', '.' or '/'")
    );
    assert!(efsc(&["prove", "regex:[/-:]", ""]).stderr.contains("'/', '0'..'9' or ':'"));
    assert!(efsc(&["check", "regex:[(-+a-z]"]).stdout.contains(" (, ), *, +, a-z\n"));
}

#[test]
fn a_file_against_itself_names_the_rule() {
    let grammar = "abnf:a = \"1\" / b\nb = \"2\"";
    let compared = efsc(&[
        "compare",
        grammar,
        grammar,
        "--start",
        "b",
        "--second-start",
        "a",
        "--format",
        "json",
    ]);
    assert!(compared.stderr.contains("only `a` holds the word"));
    assert_eq!(compared.json()["start"], "a");
}

#[test]
fn a_huge_list_starts_with_its_size() {
    let mut listing = command();
    listing.args(["words", "regex:[0-9]{12}"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = listing.spawn().unwrap();
    drop(child.stdout.take());
    let note = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(note.contains("1,000,000,000,000 words") && note.contains("--limit"), "{note}");
    child.wait().unwrap();
    // Many derivations of few words are no huge list.
    assert_eq!(efsc(&["words", "regex:(a?){40}"]).stderr, "");
}
