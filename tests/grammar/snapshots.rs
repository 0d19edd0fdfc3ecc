//! What the binary prints for the examples, and a check that it has their words.

use efsc::{Format, Language};

use crate::common::{efsc, fixture};
use crate::oracle::Grammar;

const SMALL: [&str; 6] =
    ["ambn.efs", "anbn.efs", "expr.efs", "free-variable.efs", "polish.efs", "dyck.cfg"];

fn transcript(flags: &str, names: &[&str]) -> String {
    let format = |text: &str| if text.contains("->") { Format::Cfg } else { Format::Efs };
    let words = |text: &str| {
        let mut words = Grammar::of(&Language::parse(text, format(text)).unwrap()).words(7);
        words.remove("");
        words
    };
    let mut transcript = String::new();
    for name in names {
        let command = format!("transform {flags} fixtures/{name}");
        let run = efsc(&Vec::from_iter(command.split(' ')));
        if run.status == 0 {
            assert_eq!(words(&run.stdout), words(&fixture(name)), "{command}");
        }
        transcript += &format!("$ efsc {command}\n{}{}\n", run.stderr, run.stdout);
    }
    transcript
}

#[test]
fn compact() {
    let names = [&SMALL[..], &["japanese.efs"]].concat();
    insta::assert_snapshot!(transcript("--to var-separated", &names));
}

#[test]
fn classic() {
    let names = ["ambn.efs", "anbn.efs", "free-variable.efs", "polish.efs"];
    insta::assert_snapshot!(transcript("--to var-separated --method classic", &names));
}

#[test]
fn other_forms() {
    let names = [&SMALL[..], &["five-axioms.efs"]].concat();
    for form in ["reducing", "cnf", "gnf", "operator", "cfg", "efs"] {
        insta::assert_snapshot!(form, transcript(&format!("--to {form}"), &names));
    }
}

#[test]
fn steps() {
    let runs = [
        ("var-separated --method classic", "ambn.efs"),
        ("var-separated", "expr.efs"),
        ("reducing", "dyck.cfg"),
        ("gnf", "dyck.cfg"),
    ];
    let steps = runs.map(|(form, name)| transcript(&format!("--steps --to {form}"), &[name]));
    insta::assert_snapshot!(steps.concat());
}

#[test]
fn an_efs_that_is_not_regular_is_refused() {
    let names = ["anbncn.efs", "conjunctive.efs", "powers.efs"];
    insta::assert_snapshot!(transcript("--to var-separated", &names));
}
