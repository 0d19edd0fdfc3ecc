use efsc::Options;
use proptest::prelude::*;

use crate::common::{corpus, efsc, efsc_with_input, seeded};
use crate::oracle::{LONGEST, samples};

fn words(grammar: &str, flags: &[&str]) -> String {
    efsc_with_input(&[&["words", "--from", "cfg", "-"], flags].concat(), grammar).expect(0)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn lists_are_whole_in_order_and_without_repeats(sample in samples()) {
        let mut options = Options::default();
        options.max_len = Some(LONGEST);
        let language = sample.language();
        let listed: Vec<String> = language.words_with(&options).unwrap().map(Result::unwrap).collect();
        prop_assert_eq!(listed, Vec::from_iter(sample.words().into_iter().map(|(_, word)| word)));
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn counts_are_the_lengths_of_the_lists(sample in samples()) {
        let (text, format) = sample.text();
        let count = |flags: &[&str]| {
            let arguments = [&["words", "--count", "--from", format.name(), "-"], flags].concat();
            efsc_with_input(&arguments, &text).expect(0).trim().to_owned()
        };
        prop_assert_eq!(count(&["--max-len", &LONGEST.to_string()]), sample.words().len().to_string());
        if let Ok(all) = count(&[]).parse::<usize>() {
            prop_assert_eq!(sample.language().words().unwrap().take(all + 1).count(), all);
        } else {
            prop_assert_eq!(sample.language().words().unwrap().take(300).count(), 300);
        }
    }
}

#[test]
fn left_recursion_lists_in_order() {
    assert_eq!(words("S -> Sb | c", &["--limit", "4"]), "c\ncb\ncbb\ncbbb\n");
}

#[test]
fn the_empty_word_and_control_characters_are_visible() {
    assert_eq!(words("S -> | '\\n' | 'ε'", &[]), "ε\n\\n\n\\u{3b5}\n");
    let json =
        efsc_with_input(&["words", "--from", "cfg", "--format", "json", "-"], "S -> | '\\n'");
    assert_eq!(json.json()["words"], serde_json::json!(["", "\n"]));
}

#[test]
fn tokens_sort_by_their_text() {
    assert_eq!(words("S -> 'b' | 'ab' | 'a' | 'ab' 'a' | 'ca'", &[]), "a\nab\nb\nca\nab a\n");
}

#[test]
fn an_infinite_list_stops_with_a_note_and_a_finite_one_does_not() {
    let endless = efsc(&["words", "fixtures/dyck.cfg"]);
    assert!(endless.stderr.contains("infinitely many"));
    assert_eq!(endless.expect(0).lines().count(), 1000);
    assert_eq!(words("S -> D D D D\nD -> '0'..'9'", &[]).lines().count(), 10_000);
}

#[test]
fn the_alphabet_and_the_gaps_between_lengths_cost_nothing() {
    let wide = "S -> C C C C C C C C\nC -> '\\u{21}'..'\\u{10ffff}'";
    assert_eq!(words(wide, &["--limit", "2"]), "!!!!!!!!\n!!!!!!!\"\n");
    let doubling: String = (0..16).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    assert_eq!(words(&(doubling + "N16 -> 'a'"), &[]), "a".repeat(1 << 16) + "\n");
}

#[test]
fn counts_are_exact() {
    assert_eq!(efsc(&["words", "--count", "fixtures/japanese.efs"]).expect(0), "931040\n");
    assert_eq!(efsc(&["words", "--count", "fixtures/dyck.cfg"]).expect(0), "infinite\n");
    let digits = format!("S -> {}\nD -> '0'..'9'", "D ".repeat(30));
    assert_eq!(words(&digits, &["--count"]), format!("1{}\n", "0".repeat(30)));
}

#[test]
#[ignore = "needs the corpus"]
fn the_ipv4_addresses_of_the_corpus_are_counted() {
    let uri = corpus("grammars/rfc3986-uri.abnf");
    let count = efsc(&["words", "--count", "--start", "IPv4address", &uri]).expect(0);
    assert_eq!(count, "4294967296\n");
}

#[test]
fn languages_beyond_context_free_are_listed_by_length() {
    for (file, expected) in [
        ("anbncn.efs", "abc aabbcc aaabbbccc"),
        ("conjunctive.efs", "abc aabbcc aaabbbccc"),
        ("powers.efs", "a aa aaaa aaaaaaaa"),
        ("abn.efs", "ab abab ababab abababab"),
        ("loop.efs", "a"),
    ] {
        let listed = efsc(&["words", "--max-len", "9", &format!("fixtures/{file}")]).expect(0);
        assert_eq!(listed.trim().replace('\n', " "), expected, "{file}");
    }
}

#[test]
fn a_search_that_is_cut_short_says_how_far_it_got() {
    let run = efsc(&["words", "--max-steps", "200", "fixtures/anbncn.efs"]);
    assert!(run.stderr.contains("complete up to length"), "{}", run.stderr);
    assert!(run.expect(3).starts_with("abc\naabbcc\n"));
}

#[test]
fn programs_list_their_least_model() {
    assert_eq!(efsc(&["words", "fixtures/grows.us"]).expect(0), "ε\na\naa\naaa\n");
    assert_eq!(efsc(&["words", "fixtures/shared-empty-move.us"]).expect(0), "aa\nab\nbb\n");
}
