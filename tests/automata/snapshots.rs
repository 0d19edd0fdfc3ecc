//! What the binary prints for the examples. `sizes.rs` checks the languages.

use crate::common::{efsc, fixtures};

/// The commands with their output.
fn session(commands: impl IntoIterator<Item = String>) -> String {
    let runs = commands.into_iter().map(|command| {
        let run = efsc(&command.split(' ').collect::<Vec<_>>());
        format!("$ efsc {command}\n{}{}\n", run.stderr.clone(), run.expect(0))
    });
    runs.collect()
}

fn on_each_example(flags: &str) -> String {
    let mut paths = fixtures("us");
    paths.retain(|path| !path.contains("seen-before"));
    paths.push("fixtures/free-variable.efs".to_owned());
    session(paths.iter().map(|path| format!("transform {flags} {path}")))
}

#[test]
fn each_form() {
    for form in ["enfa", "nfa", "dfa", "min-dfa"] {
        insta::assert_snapshot!(form, on_each_example(&format!("--to {form} --format table")));
    }
    for form in ["rus", "regex"] {
        insta::assert_snapshot!(form, on_each_example(&format!("--to {form}")));
    }
}

#[test]
fn options() {
    let flags = ["--to enfa", "--to min-dfa --complete --format att", "--to rus --steps"];
    let commands = flags.map(|flags| format!("transform {flags} fixtures/intersection.us"));
    insta::assert_snapshot!(session(commands));
}
