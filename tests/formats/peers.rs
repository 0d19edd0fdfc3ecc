//! Other tools read what efsc writes, and efsc reads what they write.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use efsc::Format;
use itertools::Itertools;
use proptest::prelude::*;
use serde_json::Value;

use crate::common::{Scratch, corpus, efsc, peer, python, root, run, seeded};
use crate::round_trips::{automaton, grammar};
use crate::support::{assert_same, reading};

fn tool(program: &str, arguments: &[&str], input: &str, scratch: &Scratch) -> String {
    run(peer(program).args(arguments).current_dir(scratch.dir()), input).expect(0)
}

/// Each rule as its left side and its right, with the terminals numbered as they first occur.
fn numbered(rules: impl Iterator<Item = (String, Vec<String>)>) -> Vec<String> {
    let rules = rules.sorted_by(|a, b| a.0.cmp(&b.0)).collect_vec();
    let mut known: HashMap<&str, String> = rules.iter().map(|it| (&*it.0, it.0.clone())).collect();
    let lines = rules.iter().map(|(left, right)| {
        let right = right.iter().map(|symbol| {
            let next = known.len().to_string();
            known.entry(symbol).or_insert(next).clone()
        });
        format!("{left}: {}", { right }.join(" "))
    });
    lines.collect()
}

/// Bison's report as XML has the rules that `bison -v` lists, and needs no guessing at spaces.
fn rules_by_bison(path: &str) -> Vec<String> {
    let scratch = Scratch::new();
    let text = std::fs::read_to_string(path).unwrap();
    let header = if text.contains("api.header.include") { "-d" } else { "-v" };
    tool("bison", &["-Wnone", header, "--xml=report.xml", "-o", "parser.out", path], "", &scratch);
    let report = std::fs::read_to_string(scratch.path("report.xml")).unwrap();
    let report = roxmltree::Document::parse(&report).unwrap();
    let rules = report.descendants().filter(|it| it.has_tag_name("rule")).filter_map(|rule| {
        let symbols =
            rule.descendants().filter(|it| it.has_tag_name("lhs") || it.has_tag_name("symbol"));
        let mut symbols = symbols.map(|it| it.text().unwrap().to_owned());
        let is_made_up = |name: &String| name.starts_with(['$', '@']);
        let left = symbols.next().filter(|left| !is_made_up(left))?;
        Some((left, symbols.filter(|symbol| !is_made_up(symbol)).collect()))
    });
    numbered(rules)
}

fn rules_by_efsc(path: &str) -> Vec<String> {
    let text = reading(Format::Yacc, &std::fs::read_to_string(path).unwrap())
        .language()
        .to_text(Format::Json);
    let grammar: Value = serde_json::from_str(&text.unwrap()).unwrap();
    numbered(grammar["rules"].as_array().unwrap().iter().map(|rule| {
        let right = rule["right"].as_array().unwrap().iter();
        let right =
            right.map(|item| item["nonterminal"].as_str().map_or(item.to_string(), str::to_owned));
        (rule["left"].as_str().unwrap().to_owned(), right.collect())
    }))
}

fn grammars_under(directory: &Path) -> Vec<PathBuf> {
    let paths = directory.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let found =
        paths.flat_map(|path| if path.is_dir() { grammars_under(&path) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|it| it == "y" || it == "yy")).collect()
}

#[test]
#[ignore = "needs Bison and its examples"]
fn yacc_files_have_the_rules_that_bison_lists() {
    let directory = Path::new("/usr/share/doc/bison/examples");
    assert!(directory.is_dir(), "this test needs Bison's examples in {}", directory.display());
    let examples = grammars_under(directory);
    assert!(examples.len() >= 16);
    // This one has the end of the input in a rule, which takes other rules to say.
    let examples = examples.into_iter().filter(|path| !path.ends_with("reccalc/parse.y"));
    for path in examples.chain([root().join("fixtures/calc.y")]) {
        let path = path.display().to_string();
        assert_eq!(rules_by_efsc(&path), rules_by_bison(&path), "{path}");
    }
}

#[test]
#[ignore = "needs the corpus and Bison"]
fn yacc_files_of_the_corpus_have_the_rules_that_bison_lists() {
    for path in ["grammars/pascal.y", "grammars/c11.y"].map(corpus) {
        assert_eq!(rules_by_efsc(&path), rules_by_bison(&path), "{path}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    #[ignore = "needs Bison"]
    fn bison_reads_a_written_grammar(text in grammar()) {
        let source = reading(Format::Json, &text).language();
        // Bison refuses a start that derives nothing.
        if source.words().unwrap().next().is_some() {
            let scratch = Scratch::new();
            let path = scratch.file("written.y", source.to_text(Format::Yacc).unwrap());
            prop_assert_eq!(rules_by_efsc(&path).len(), rules_by_bison(&path).len());
        }
    }

    #[test]
    #[ignore = "needs Graphviz"]
    fn an_automaton_survives_being_laid_out_by_dot(text in automaton()) {
        let source = reading(Format::Json, &text).language();
        let laid_out = tool("dot", &["-Tdot"], &source.to_text(Format::Dot).unwrap(), &Scratch::new());
        assert_same(&source, &reading(Format::Dot, &laid_out).language(), 0, &laid_out);
    }
}

/// Runs the part of `tests/formats/peers.py` that uses `module`.
fn ask_python(module: &str, arguments: &[&str], words: &str) -> String {
    let script = root().join("tests/formats/peers.py");
    run(python(module).arg(script).arg(module).args(arguments), words).expect(0)
}

#[test]
#[ignore = "needs Python with NLTK"]
fn nltk_parses_with_a_written_grammar() {
    let scratch = Scratch::new();
    for (file, format, words) in [
        ("calc.y", "cfg", "NUM + ( NUM ) ;\nNUM + ;\n"),
        ("version.abnf", "nltk", "v 1 . 2 0 - R c 2\n1 . 0 1\n"),
        ("names.ebnf", "nltk", "i f f , é\ni f\n"),
    ] {
        let path = scratch.path("written.cfg");
        efsc(&[
            "transform",
            "--to",
            "cfg",
            "--format",
            format,
            &format!("fixtures/{file}"),
            "-o",
            &path,
        ])
        .expect(0);
        let answers = ask_python("nltk", &[&path], words);
        assert_eq!(answers, "True\nFalse\n", "{file}");
    }
}
