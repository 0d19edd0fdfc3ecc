//! GBNF, also against llama.cpp itself.

use efsc::{Error, Format, Language, Verdict};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::common::{Scratch, corpus, efsc, python, root, run, seeded};
use crate::expressions::grammar_with_expressions;
use crate::round_trips::grammar;
use crate::support::{Reading, assert_same, reading};

fn gbnf(text: &str) -> Reading {
    reading(Format::Gbnf, text)
}

fn written(format: Format, text: &str) -> String {
    reading(format, text).language().to_text(Format::Gbnf).unwrap()
}

/// Grammars that llama.cpp accepts, each with words that it holds and words that it does not.
const MEANINGS: [(&str, &[&str], &[&str]); 9] = [
    (r#"root ::= "\"\\\n\x41\u00e9\U0001F600\[" # "x""#, &["\"\\\nAé😀["], &[""]),
    (r"root ::= [\U0001F600-\U0001F64F]", &["😀"], &["A"]),
    (r"root ::= [^\[\]] [a-] [+--] [#x41]", &["\\-,#", "\na+1"], &["]a+x", "aa+A"]),
    (r#"root ::= "ab"{2} "c"{ 1, } "d" {0,2}"#, &["ababc", "ababccdd"], &["abbc", "ababcddd"]),
    ("root ::= . \"a\"+?", &["\n", "😀aa"], &[""]),
    ("1-a ::= [e]\nroot ::=\n  1-a | # or\n  (\n e\n e\n )\ne ::= \"x\"", &["e", "xx"], &["x"]),
    ("root ::= | \"a\nb\" | ()", &["", "a\nb"], &["ab"]),
    ("root ::= \"a\"\nroot ::= \"b\" []", &["b"], &["a"]),
    ("root ::= [\u{F900}-\u{FAFF}\\uD7FF-\\uE000]", &["\u{FA0E}", "\u{E000}"], &["\u{9000}"]),
];

#[test]
fn it_means_what_llama_cpp_means() {
    for (text, yes, no) in MEANINGS {
        gbnf(text).holds(yes, no);
    }
    for (text, ..) in &MEANINGS[..4] {
        gbnf(text).says_nothing();
    }
    gbnf("root ::= \"a\"\nroot ::= \"b\"").says("replaces this one");
    gbnf("a ::= \"x\"").from("a").lists(&["x"]).says_nothing();
}

/// Each with a part of what efsc says about it.
const REJECTED: [(&str, &str); 9] = [
    ("root ::= \"a\"\n  \"b\"", "line 2, column 3: expected a rule"),
    ("a ::= \"x\"", "no rule is named `root`"),
    ("root ::= iten\nitem ::= \"x\"", "line 1, column 10: `iten` has no rule"),
    ("root ::= 'a'", "double quotes"),
    ("root ::= [\\d]", "no such escape"),
    ("root ::= \"\\x4\"", "no such escape"),
    ("root ::= \"a\"{,2}", "expected a count"),
    ("root ::= (\"a\"\nb ::= \"b\"", "never closed"),
    ("root ::= \"a", "never closed"),
];
/// These have one meaning all the same, which includes the word `a`.
const READ_WITH_A_WARNING: [&str; 6] = [
    "root ::= a_b\na_b ::= \"a\"",
    "root ::= \"b\"\n  | \"a\"",
    "root ::= b |\nb ::= \"a\"",
    "root ::= [a\\-z]",
    "root ::= \"a\"{1,2001}",
    "root ::= root \"b\" | \"a\"",
];

#[test]
fn what_llama_cpp_rejects_is_pointed_out() {
    for (text, message) in REJECTED {
        gbnf(text).fails(message);
    }
    for text in READ_WITH_A_WARNING {
        gbnf(text).holds(&["a"], &[]).says("llama.cpp rejects this");
    }
    gbnf("root ::= <think> \"a\"").fails("token of the model");
    gbnf("root ::= \"a\"{3,2}").fails("expected a count");
    gbnf("root ::= (\"a\"?)*").says("may be empty");
}

#[test]
fn an_included_file_needs_no_root() {
    let scratch = Scratch::new();
    let main = scratch.file("main.gbnf", "root ::= \"a\" more");
    let more = scratch.file("more.gbnf", "more ::= [b]");
    assert_eq!(efsc(&["words", &main, "--include", &more]).expect(0), "ab\n");
}

#[test]
fn it_is_told_from_ebnf_by_its_start() {
    for (text, format) in [
        ("root ::= \"a\\n\"", Format::Gbnf),
        ("root ::= \"a\" #xA", Format::Ebnf),
        ("root ::= \"a\" NUMBER", Format::Ebnf),
        ("a ::= root+\nroot ::= \"a\"", Format::Ebnf),
    ] {
        assert_eq!(Format::detect(text), Some(format), "{text}");
    }
}

#[test]
fn left_recursion_is_written_as_repetition() {
    assert_eq!(
        written(Format::Cfg, "E -> E '+' T | E '-' T | T\nT -> '(' E ')' | 'x' | 'y'"),
        "root ::= E\nE ::= T (\"+\" T | \"-\" T)*\nT ::= [xy] | \"(\" E \")\"\n"
    );
    assert_eq!(
        written(Format::Ebnf, "s ::= root\nroot ::= 'a'").lines().last(),
        Some("root-rule ::= \"a\"")
    );
    let tokens = reading(Format::Bnf, "<s> ::= <id>").language().to_text(Format::Gbnf);
    assert!(matches!(tokens, Err(Error::Refused(reason)) if reason.contains("`id` is a token")));
}

/// Over two letters and full of empty and unit rules, so that left recursion hides in every way.
fn tangled_grammar() -> impl Strategy<Value = String> {
    let symbol = prop::sample::select(vec!["S", "A", "B", "C", "S", "A", "'a'", "'b'"]);
    let rule = ("[SABC]", prop::collection::vec(symbol, 0..4));
    prop::collection::vec(rule, 3..12).prop_map(|rules| {
        let rules = rules.iter().map(|(left, right)| format!("{left} -> {}\n", right.join(" ")));
        format!("S -> S\nA -> A\nB -> B\nC -> C 'a'\n{}", { rules }.join(""))
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn no_left_recursion_is_written(text in tangled_grammar()) {
        let source = reading(Format::Cfg, &text).language();
        let printed = source.to_text(Format::Gbnf).unwrap();
        let again = gbnf(&printed).language();
        assert_same(&source, &again, 6, &printed);
        prop_assert!(again.diagnostics().iter().all(|it| !it.to_string().contains("llama")), "{}", printed);
    }
}

/// For each grammar, llama.cpp's verdict on each of its words, or null if it rejects the grammar.
fn ask_llama_cpp(cases: &[(String, Vec<String>)]) -> Vec<Value> {
    let library =
        std::env::var_os("EFSC_LLAMA").expect("set EFSC_LLAMA to the path of libllama.so");
    let cases = cases.iter().map(|(grammar, words)| json!({"grammar": grammar, "words": words}));
    let script = root().join("tests/formats/llama.py");
    let answer =
        run(python("ctypes").arg(script).arg(library), Value::from_iter(cases).to_string());
    serde_json::from_str(&answer.expect(0)).unwrap()
}

fn assert_llama_cpp_agrees(sources: &[(Language, Vec<String>)]) {
    let cases = sources.iter().map(|it| (it.0.to_text(Format::Gbnf).unwrap(), it.1.clone()));
    let cases = cases.collect_vec();
    for (((source, words), found), case) in sources.iter().zip(ask_llama_cpp(&cases)).zip(&cases) {
        let prover = source.prover().unwrap();
        let wanted = words.iter().map(|word| prover.decide(word).unwrap() == Verdict::Yes);
        assert_eq!(found, Value::from_iter(wanted), "{words:?} in\n{}", case.0);
    }
}

#[test]
#[ignore = "needs llama.cpp"]
fn llama_cpp_reads_these_grammars_as_efsc_does() {
    for (text, yes, no) in MEANINGS {
        let words = yes.iter().chain(no).map(|word| word.to_string()).collect();
        let wanted = Value::from_iter((0..yes.len() + no.len()).map(|index| index < yes.len()));
        assert_eq!(ask_llama_cpp(&[(text.to_owned(), words)]), [wanted], "{text}");
    }
    for text in REJECTED.map(|it| it.0).into_iter().chain(READ_WITH_A_WARNING) {
        assert_eq!(ask_llama_cpp(&[(text.to_owned(), Vec::new())]), [Value::Null], "{text}");
    }
}

#[test]
#[ignore = "needs llama.cpp"]
fn llama_cpp_reads_what_is_written() {
    let mut runner = TestRunner::new(seeded(1));
    let short =
        (0..5).flat_map(|length| std::iter::repeat_n(['a', 'b'], length).multi_cartesian_product());
    let short: Vec<String> = short.map(String::from_iter).collect();
    let mut sources = Vec::new();
    for _ in 0..200 {
        let tangled = tangled_grammar().new_tree(&mut runner).unwrap().current();
        sources.push((reading(Format::Cfg, &tangled).language(), short.clone()));
        let awkward =
            reading(Format::Json, &grammar().new_tree(&mut runner).unwrap().current()).language();
        if awkward.to_text(Format::Gbnf).is_ok() {
            let words: Vec<String> = awkward.words().unwrap().take(8).map(Result::unwrap).collect();
            // A word over an alphabet with unused tokens has spaces, and `ε` is typed for no word.
            if !awkward.to_text(Format::Json).unwrap().contains('ε')
                && words.iter().all(|it| !it.contains(' '))
            {
                let near =
                    words.iter().flat_map(|word| [word.clone(), word.chars().rev().collect()]);
                sources.push((awkward, near.collect()));
            }
        }
    }
    for _ in 0..200 {
        let nested = grammar_with_expressions().new_tree(&mut runner).unwrap().current();
        sources.push((reading(Format::Gbnf, &nested).language(), short.clone()));
    }
    // Counts at the edge of what it takes, alone and within each other.
    for rule in ["*1999%x61", "2000%x61", "*50(%x62 *50%x61)", "*(%x62 *1500%x61 %x62 *1500%x61)"] {
        sources.push((reading(Format::Abnf, &format!("r = {rule}")).language(), short.clone()));
    }
    assert_llama_cpp_agrees(&sources);
}

#[test]
#[ignore = "needs llama.cpp and the corpus"]
fn llama_cpp_reads_the_rfcs_of_the_corpus() {
    let files: [(&str, &[&str]); 3] = [
        ("rfc8259-json", &[r#" {"é\n😀": [1.5e3, null]} "#, "[01]", "\"\t\"", "[]"]),
        ("rfc3986-uri", &["http://u@[::1]:80/a?b#c", "a:%4", "a:b"]),
        ("toml", &["a = 1\n[b.c]\nd = 'x' # e\n", "a = \n", ""]),
    ];
    assert_llama_cpp_agrees(&files.map(|(name, words)| {
        let text = std::fs::read_to_string(corpus(&format!("grammars/{name}.abnf"))).unwrap();
        (reading(Format::Abnf, &text).language(), words.iter().map(|it| it.to_string()).collect())
    }));
}
