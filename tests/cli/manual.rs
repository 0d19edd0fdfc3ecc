use crate::common::efsc;

const COMMANDS: [&str; 11] = [
    "check",
    "transform",
    "combine",
    "draw",
    "prove",
    "translate",
    "words",
    "compare",
    "ambiguity",
    "completions",
    "man",
];

#[test]
fn the_help_of_each_command_ends_in_examples() {
    for command in COMMANDS {
        let help = efsc(&[command, "--help"]).expect(0);
        let (_, examples) = help.rsplit_once("Examples:\n").unwrap();
        let start = format!("  efsc {command}");
        assert!(examples.lines().all(|line| line.starts_with(&start)), "{examples}");
    }
}

#[test]
fn completions_and_the_man_page_know_every_command() {
    let scripts = ["bash", "zsh", "fish"].map(|shell| efsc(&["completions", shell]).expect(0));
    let page = efsc(&["man"]).expect(0);
    for command in COMMANDS {
        assert!(scripts.iter().all(|script| script.contains(command)));
        assert!(page.contains(&format!(".SH \"EFSC {}\"", command.to_uppercase())));
    }
}
