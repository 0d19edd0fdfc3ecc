//! Regular expressions.

use efsc::{Format, Language, Verdict};
use itertools::Itertools;
use proptest::prelude::*;

use crate::common::{efsc_with_input, python, run, seeded};
use crate::support::{Reading, assert_same, reading};

fn regex(text: &str) -> Reading {
    reading(Format::Regex, text)
}

fn textbook(text: &str) -> Reading {
    reading(Format::Textbook, text)
}

const PLAIN: &[&str] =
    &["a", "b", "é", ".", "[ab]", "[^a]", "\\w", "\\n", "(?i:A)", "()", "[a&&b]"];
const BOUNDARIES: &[&str] = &["a", "é", " ", "a ", ".", "[a ]", "[^a]", r"\b", r"\B", r"\b", "()"];
const RUSTS_BOUNDARIES: &[&str] = &[
    "a",
    "é",
    " ",
    ".",
    r"\b",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b{start})",
    r"(?-u:\b{end-half})",
];

fn pattern(leaves: &'static [&str]) -> impl Strategy<Value = String> {
    prop::sample::select(leaves).prop_map(String::from).prop_recursive(4, 16, 2, |inner| {
        let counts = prop::sample::select(vec!["*", "+", "?", "*?", "{2}", "{0,2}", "{2,}", "{0}"]);
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("{a}{b}")),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("(?:{a}|{b})")),
            (inner, counts).prop_map(|(a, count)| format!("({a}){count}")),
        ]
    })
}

fn short_words(symbols: &str) -> Vec<String> {
    let of_length = |length| (0..length).map(|_| symbols.chars()).multi_cartesian_product();
    (0..4).flat_map(of_length).map(String::from_iter).collect()
}

fn among(words: &[String], language: &Language) -> Vec<String> {
    let prover = language.prover().unwrap();
    words.iter().filter(|word| prover.decide(word).unwrap() == Verdict::Yes).cloned().collect()
}

fn assert_agrees_with_the_regex_crate(pattern: &str, symbols: &str) {
    let oracle = regex::Regex::new(&format!("^(?:{pattern})$")).unwrap();
    let mut words = short_words(symbols);
    let found = among(&words, &regex(&format!("(?:{pattern})")).language());
    words.retain(|word| oracle.is_match(word));
    assert_eq!(found, words, "{pattern}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_pattern_matches_what_the_regex_crate_matches(pattern in pattern(PLAIN)) {
        assert_agrees_with_the_regex_crate(&pattern, "abé\n");
    }

    #[test]
    fn word_boundaries_are_those_of_the_regex_crate(
        pattern in prop_oneof![pattern(BOUNDARIES), pattern(RUSTS_BOUNDARIES)],
    ) {
        assert_agrees_with_the_regex_crate(&pattern, "aé -");
    }

    #[test]
    fn a_pattern_comes_back_from_a_textbook(pattern in pattern(&["a", "ab", "[a-c]", r"\+", "()", "[a&&b]"])) {
        let source = regex(&pattern).language();
        let text = source.to_text(Format::Textbook).unwrap();
        assert_same(&source, &textbook(&text).language(), 6, &text);
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    #[ignore = "needs Python"]
    fn a_pattern_matches_what_python_matches(
        patterns in prop::collection::vec(
            prop_oneof![
                pattern(BOUNDARIES),
                pattern(&["a", "{", "}", "{}", "{a}", "a{,2}", "[{]", r"\b", "a{1,a"]),
            ],
            100,
        ),
    ) {
        // Before version 3.14, Python's `\B` does not match in the empty word.
        let words = &short_words("aé {}")[1..];
        let patterns = patterns.iter().map(|it| format!(r"\A(?:{it})\Z")).collect_vec();
        let script = "import json, re, sys; patterns, words = json.load(sys.stdin); \
                      print(json.dumps([[w for w in words if re.match(p, w)] for p in patterns]))";
        let question = serde_json::json!([patterns, words]).to_string();
        let answer = run(python("re").args(["-X", "utf8", "-c", script]), &question).expect(0);
        let matched: Vec<Vec<String>> = serde_json::from_str(&answer).unwrap();
        for (pattern, matched) in patterns.iter().zip(matched) {
            prop_assert_eq!(among(words, &regex(pattern).language()), matched, "{}", pattern);
        }
    }
}

#[test]
fn a_word_boundary_looks_at_both_sides() {
    regex(r"\bcat\b").lists(&["cat"]).says_nothing();
    regex(r".*\bcat\b.*").holds(&["a cat.", "cat"], &["cats", "écat"]);
    regex(r"a\bb|a\Bc").lists(&["ac"]);
    regex(r"\<a").lists(&["a"]).says("leave the backslash out");
}

#[test]
fn pythons_spellings_load() {
    regex("a{,2}").lists(&["", "a", "aa"]).says_nothing();
    regex(r"\Aa\Z").lists(&["a"]).says_nothing();
    regex(r#"{"a": [{]{2}\x{41}}"#).lists(&[r#"{"a": {{A}"#]).says_nothing();
    regex("a{2").lists(&["a{2"]).says("a count is");
    regex("{a,b}").lists(&["{a,b}"]).says("a set of symbols");
    regex("a{1,2,3}").lists(&["a{1,2,3}"]);
    for (pattern, advice) in [
        ("a{,}", "`*`"),
        (r"(?a)\w", "ASCII only"),
        ("(?#why)a", "starts a comment"),
        ("(?P<n>a)(?P=n)", "backreference"),
        ("[[]", "inside a set"),
        (r"[\b]", "backspace"),
        ("{0,1}*", "a set of symbols"),
    ] {
        regex(pattern).fails(advice);
    }
    regex("{(a").fails("column 2");
}

#[test]
fn the_signs_of_textbooks_are_pointed_out() {
    for (pattern, word) in [("Σ*1Σ*", "010"), ("0∘1*", "011"), ("a·b", "ab"), ("(01)⁺", "0101")]
    {
        regex(pattern).holds(&[], &[word]).says("`textbook_regex`");
        textbook(pattern)
            .with(|it| it.alphabet = Some("01".into()))
            .holds(&[word], &[])
            .says_nothing();
    }
    for pattern in ["[ab]?|ε", "a|ɛ", "(a•b)*", "(0U1)*"] {
        regex(pattern).says("`textbook_regex`");
    }
    textbook("(aUb)*").says("`U` is read as a symbol");
    regex("(søn|AUG)*").says_nothing();
    regex("Σοφία|λόγος|[·∘]").says_nothing();
    textbook("a²").lists(&["a²"]).says("write a power out");
    textbook("(a)**").holds(&["", "aa"], &[]).says_nothing();
}

#[test]
fn a_pattern_is_written_as_in_textbooks() {
    for (pattern, written) in [
        ("[01]*01", "(0+1)*01\n"),
        ("a+(b*c)+d?", "aa*(b*c)^+(d+ε)\n"),
        (r"\+ λ!", "\\+\\u{20}\\λ\\!\n"),
        ("()", "ε\n"),
        ("[a&&b]", "∅\n"),
    ] {
        assert_eq!(regex(pattern).language().to_text(Format::Textbook).unwrap(), written);
    }
    let arguments = ["transform", "--to", "regex", "--from", "regex", "--textbook", "-"];
    assert_eq!(efsc_with_input(&arguments, "(ab + c)*").expect(0).len(), "(ab+c)*\n".len());
}

#[test]
fn the_whole_word_is_matched() {
    regex("^ab?$|c\n").lists(&["a", "c", "ab"]).says_nothing();
    regex("(?x) a # first\n b").lists(&["ab"]);
}

#[test]
fn a_dot_is_any_symbol_of_the_alphabet() {
    regex("a.").with(|options| options.alphabet = Some("ab".into())).lists(&["aa", "ab"]);
}

#[test]
fn in_textbooks_plus_is_union() {
    textbook("(0 + 1)*1 + λ").holds(&["", "01", "1"], &["0", "10"]).says_nothing();
    textbook("a^+ ∪ ∅").holds(&["aa"], &[""]);
    regex("a+b").with(|options| options.textbook_regex = true).lists(&["a", "b"]);
    textbook("a+").fails("an expression on each side");
    regex("(0+1)*").holds(&["001"], &["1"]).says("`textbook_regex`");
    regex("a|ε").says("`textbook_regex`");
    regex("a+").says_nothing();
}

#[test]
fn accents_are_composed_unless_the_pattern_starts_with_an_empty_group() {
    regex("[e\u{301}]").lists(&["é"]);
    regex("(?:)[e\u{301}]").lists(&["e", "\u{301}"]);
    regex("/a/i").lists(&["/a/i"]).says("slashes");
}

#[test]
fn what_is_not_regular_is_refused_by_name() {
    regex("a(?=b)").fails("look-ahead");
    regex("(a)\\1").fails("backreference");
    regex("a^b").fails("anchor");
    regex("(a").fails("line 1, column 1");
    regex("[a–z]").fails("U+2013");
}

#[test]
fn a_spaced_union_is_pointed_out() {
    regex("a | b").lists(&[" b", "a "]).says("this space");
    textbook("a U b").lists(&["aUb"]).says("read as a symbol");
}

#[test]
fn a_pattern_without_words_is_not_spoken_of_as_a_grammar() {
    for (format, text) in [(Format::Regex, r"[^\s\S]"), (Format::Textbook, "a∅")] {
        let language = reading(format, text).says("the pattern matches no word").language();
        assert_eq!(language.diagnostics().len(), 1);
    }
    reading(Format::Textbook, "a + (b∅)*b∅").says_nothing().lists(&["a"]);
}
