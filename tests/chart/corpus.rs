//! Other people's grammars.

use crate::common::{Scratch, corpus, efsc};
use crate::last_field;

#[test]
#[ignore = "needs the corpus"]
fn all_counts_of_command_talk_match() {
    let grammar = corpus("grammars/commandtalk.cfg");
    let listing = std::fs::read(corpus("grammars/commandtalk_sentences.txt")).unwrap();
    let listing = String::from_utf8_lossy(&listing);
    let lines = listing.lines().filter(|line| !line.starts_with('#'));
    let (counts, sentences): (Vec<&str>, Vec<&str>) =
        lines.filter_map(|line| line.split_once(" : ")).unzip();
    assert_eq!(counts.len(), 162);
    let scratch = Scratch::new();
    let words = scratch.file("sentences", sentences.join("\n"));

    let counted = efsc(&["prove", "--count", &grammar, "--words-from", &words]).expect(1);
    assert_eq!(counted.lines().map(last_field).collect::<Vec<_>>(), counts);
    let decided = efsc(&["prove", &grammar, "--words-from", &words]).expect(1);
    let accepted = decided.lines().map(|line| line.starts_with("yes"));
    assert!(accepted.eq(counts.iter().map(|&count| count != "0")));
}
