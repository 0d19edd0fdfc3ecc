//! Grammars, tables, derivations, runs and trees as LaTeX.

use std::collections::BTreeSet;

use efsc::parts::{Item, Move, Rule, State};
use efsc::{Form, Format, Language, Medium, Question, Transcript, View};

use super::common::{Scratch, efsc, fixture, peer, run};

/// Names that TeX would take for markup, or that its fonts lack.
const NAMES: [&str; 7] = [
    "\\input{x}$%&#_^~",
    "*[<|>]\"'`--",
    "] [.a",
    "日本 é ð ą 😀",
    "α₁→∅",
    "\u{1b}\n",
    "\\end{align*}",
];

fn shown(language: &Language, word: &str, view: View) -> efsc::Result<String> {
    let mut transcript = Transcript::new(Medium::Latex);
    transcript.ask(&language.prover()?, Question::file("word", word).shown(view))?;
    Ok(transcript.take_text())
}

fn nested(depth: usize) -> efsc::Result<String> {
    shown(&Language::parse("S -> aS | b", Format::Cfg)?, &("a".repeat(depth - 1) + "b"), View::Tree)
}

/// Each kind of fragment, for the awkward names and a word of awkward symbols.
fn awkward_fragments() -> Vec<String> {
    let word: String = (' '..='~').chain("\t\n\u{7f}ελéčß×¬→«€日😀\u{301}".chars()).collect();
    let symbols: Vec<char> = word.chars().collect();
    let parts = NAMES.iter().zip(symbols.chunks(symbols.len().div_ceil(NAMES.len())));
    let rules =
        parts.map(|(name, part)| Rule::new(*name, part.iter().copied().map(Item::terminal)));
    let others = [
        Rule::new("S", NAMES.map(Item::nonterminal)),
        Rule::new("S", [Item::terminal('\0'..='\u{10FFFF}'), Item::nonterminal("none")]),
    ];
    let grammar = Language::from_rules("S", rules.chain(others)).unwrap();
    let pda = grammar.transform(Form::Pda).unwrap();
    let states = NAMES.map(|name| State::new(name).starting().accepting());
    let name = |at: usize| NAMES[at % NAMES.len()];
    let moves = symbols.iter().enumerate().map(|(at, &it)| Move::new(name(at), it, name(at + 1)));
    let automaton = Language::from_moves(states, moves).unwrap();
    let written = [&grammar, &pda, &automaton].map(|it| it.to_text(Format::Latex));
    let views = [
        (&grammar, View::Tree),
        (&grammar, View::Derivation),
        (&pda, View::Run),
        (&automaton, View::Run),
    ];
    let views = views.map(|(language, view)| shown(language, &word, view));
    written.into_iter().chain(views).map(Result::unwrap).collect()
}

#[test]
fn each_kind_is_set_as_in_a_textbook() {
    let commands: [&[&str]; 8] = [
        &["transform", "--to", "cfg", "fixtures/dyck.cfg"],
        &["transform", "--to", "csg", "fixtures/anbncn.csg"],
        &["draw", "fixtures/third-last.table"],
        &["draw", "fixtures/anbn-pda.jff"],
        &["prove", "fixtures/dyck.cfg", "ab", "--show", "derivation"],
        &["prove", "fixtures/dyck.cfg", "ab", "--show", "tree"],
        &["prove", "fixtures/anbn-pda.jff", "ab", "--show", "run"],
        &["prove", "fixtures/third-last.table", "100", "--show", "run"],
    ];
    let printed = commands.map(|it| efsc(&[it, &["--format", "latex"]].concat()).expect(0));
    insta::assert_snapshot!(printed.join("\n"));
}

#[test]
fn a_tex_file_is_a_picture_only_for_a_finite_automaton() {
    let scratch = Scratch::new();
    let path = scratch.path("out.tex");
    for (form, environment) in [("cnf", "align*"), ("pda", "tabular"), ("dfa", "tikzpicture")] {
        efsc(&["transform", "--to", form, "regex:ab*", "-o", &path]).expect(0);
        assert!(std::fs::read_to_string(&path).unwrap().contains(environment), "{form}");
    }
}

#[test]
fn markup_is_inert_and_a_tree_too_deep_for_tex_is_refused() {
    for fragment in awkward_fragments() {
        assert!(!fragment.contains("\\input") && !fragment.contains('\u{1b}'), "{fragment}");
        assert!(fragment.contains("\\unicodechar{65E5}{日}"), "{fragment}");
    }
    assert!(nested(71).unwrap_err().to_string().contains("70 levels"));
}

/// Each gets only the packages that it says it needs.
#[test]
#[ignore = "needs pdflatex and tikz-qtree"]
fn pdflatex_compiles_each_fragment() {
    let mut fragments = awkward_fragments();
    let empty = Language::from_moves([State::new("q").starting()], []).unwrap();
    let forms = [Form::Cfg, Form::Enfa, Form::Pda];
    fragments.extend(forms.map(|it| empty.transform(it).unwrap().to_text(Format::Latex).unwrap()));
    let unrestricted = Language::parse(&fixture("anbncn.csg"), Format::Csg).unwrap();
    fragments.push(unrestricted.to_text(Format::Latex).unwrap());
    fragments.push(shown(&unrestricted, "aabbcc", View::Derivation).unwrap());
    let program = Language::parse(&fixture("polish.efs"), Format::Efs).unwrap();
    fragments.extend(["a", "baa"].map(|word| shown(&program, word, View::Tree).unwrap()));
    fragments.push(nested(70).unwrap());
    let sets = Language::parse("a_b -> '{' a_b '%' | '日' | '\\' | ε", Format::Cfg).unwrap();
    fragments.push(sets.first_follow().unwrap().to_latex());
    let scratch = Scratch::new();
    for fragment in fragments {
        let needs =
            fragment.lines().filter_map(|it| it.strip_prefix("% Needs ")?.strip_suffix('.'));
        let packages = String::from_iter(BTreeSet::from_iter(needs));
        let body = format!("\\begin{{document}}\n{fragment}\\end{{document}}\n");
        scratch.file("page.tex", format!("\\documentclass{{article}}{packages}\n{body}"));
        let mut pdflatex = peer("pdflatex");
        pdflatex.args([
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "page.tex",
        ]);
        let status = run(pdflatex.current_dir(scratch.dir()), "").status;
        let log = std::fs::read(scratch.path("page.log")).unwrap();
        let log = String::from_utf8_lossy(&log);
        assert!(status == 0 && !log.contains("Missing character"), "{fragment}\n{log}");
    }
}
