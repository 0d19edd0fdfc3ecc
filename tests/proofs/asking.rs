//! Puts questions to the binary, and has every proof that it gives checked.

use itertools::Itertools;
use serde_json::Value;

use crate::checker::{Checker, substitution};
use crate::common::efsc_with_input;
use crate::model::{Atom, Notation, Program, Substitution};

pub const VIEWS: [&str; 3] = ["tree", "refutation", "figure"];

/// The JSON results of a command and its arguments.
pub fn ask(program: &Program, arguments: &[&str]) -> Vec<Value> {
    let file = [arguments[0], "-", "--from", program.format(), "--format", "json"];
    let run = efsc_with_input(&[&file, &arguments[1..]].concat(), &program.text);
    run.json()["results"].take().as_array().unwrap().clone()
}

/// The result for each word, once its proof has been checked in every view.
pub fn decide(program: &Program, start: &str, words: &[String], flags: &[&str]) -> Vec<Value> {
    let words = words.iter().map(String::as_str).collect_vec();
    let [results, ..] = VIEWS.map(|view| {
        let command = [&["prove", "--start", start, "--show", view], flags, &words].concat();
        let results = ask(program, &command);
        assert_eq!(results.len(), words.len());
        for (result, word) in results.iter().zip(&words).filter(|(it, _)| it["verdict"] == "yes") {
            let goal = [Atom::new(start, &[word])];
            Checker(program).check(view, &result[view], &goal, &Substitution::new());
        }
        results
    });
    results
}

pub fn goal_text(goal: &[Atom], notation: Notation) -> String {
    goal.iter()
        .map(|atom| atom.text(notation))
        .join(", ")
        .replace("( ", "\"(\" ")
        .replace(" )", " \")\"")
}

/// The answers of a goal with variables, each with its proofs checked, and how the list ended.
pub fn answers(program: &Program, goal: &[Atom], flags: &[&str]) -> (Vec<Substitution>, String) {
    let text = goal_text(goal, program.notation);
    let [list, ..] = VIEWS.map(|view| {
        let result =
            &ask(program, &[&["prove", "--goal", &text, "--show", view], flags].concat())[0];
        let answers = result["answers"].as_array().unwrap().iter().map(|answer| {
            let values = substitution(&answer["values"]);
            Checker(program).check(view, &answer[view], goal, &values);
            values
        });
        (answers.collect(), result["ending"].as_str().unwrap().to_owned())
    });
    list
}
