//! Runs the `console` blocks of the README and the docs, and checks the output that they show.
//! A line `…` stands for any lines.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

use std::path::{Path, PathBuf};
use std::process::Command;

use common::{Scratch, root, run};

struct Example {
    command: String,
    shown: Vec<String>,
}

fn pages() -> Vec<PathBuf> {
    let docs = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut pages =
        Vec::from_iter(docs.filter(|path| path.extension().is_some_and(|it| it == "md")));
    pages.sort();
    pages.insert(0, root().join("README.md"));
    pages
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        let mut lines = block.lines().take_while(|line| *line != "```");
        while let Some(line) = lines.next() {
            let Some(command) = line.strip_prefix("$ ") else {
                examples.last_mut().unwrap().shown.push(line.to_owned());
                continue;
            };
            let mut command = command.to_owned();
            while command.ends_with('\\') {
                command = format!("{command}\n{}", lines.next().unwrap());
            }
            examples.push(Example { command, shown: Vec::new() });
        }
    }
    examples
}

fn matches(shown: &[String], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((first, rest)) if first.trim() == "…" => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        Some((first, rest)) => {
            printed.first().is_some_and(|line| line.trim_end() == first.trim_end())
                && matches(rest, &printed[1..])
        }
    }
}

/// `EFSC_BINARY` names an installed binary to try in place of the one just built.
fn search_path() -> String {
    let binary = std::env::var("EFSC_BINARY").unwrap_or(env!("CARGO_BIN_EXE_efsc").to_owned());
    format!("{}:{}", Path::new(&binary).parent().unwrap().display(), std::env::var("PATH").unwrap())
}

#[test]
fn every_example_prints_what_is_shown() {
    let (mut count, mut failures) = (0, Vec::new());
    for page in pages() {
        let scratch = Scratch::new();
        std::os::unix::fs::symlink(root().join("fixtures"), scratch.path("fixtures")).unwrap();
        for Example { command, shown } in examples(&std::fs::read_to_string(&page).unwrap()) {
            let mut shell = Command::new("sh");
            shell
                .current_dir(scratch.dir())
                .env("PATH", search_path())
                .env_remove("CLICOLOR_FORCE");
            let printed = run(shell.args(["-c", &format!("exec 2>&1\n{command}")]), "").stdout;
            if !matches(&shown, &Vec::from_iter(printed.lines())) {
                failures.push(format!("{}:\n$ {command}\n{printed:.3000}", page.display()));
            }
            count += 1;
        }
    }
    assert!(count > 20, "only {count} examples were found");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The targets of a page's links and images, without their anchors. Code holds no link.
fn links(page: &str) -> Vec<String> {
    let prose: String =
        page.split("```").step_by(2).flat_map(|it| it.split('`').step_by(2)).collect();
    let targets = prose.split("](").skip(1).filter_map(|link| link.split([')', '#']).next());
    targets.map(str::to_owned).collect()
}

#[test]
fn every_relative_link_leads_to_a_file() {
    let (mut count, mut broken) = (0, Vec::new());
    for page in pages() {
        let targets = links(&std::fs::read_to_string(&page).unwrap());
        for target in targets.iter().filter(|it| !it.is_empty() && !it.contains("://")) {
            if !page.with_file_name(target).exists() {
                broken.push(format!("{}: {target}", page.display()));
            }
            count += 1;
        }
    }
    assert!(count > 50, "only {count} links were found");
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn each_folder_uses_only_those_above_it_in_the_architecture() {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let folders = page.lines().filter_map(|line| line.strip_prefix("| `src/")?.split('/').next());
    let folders: Vec<_> = folders.collect();
    for (path, source) in common::sources() {
        let Some((folder, _)) = path.split_once('/') else { continue };
        let rank = folders.iter().position(|it| *it == folder).expect(&path);
        let beside = (folder == "passes").then_some(&"formats");
        for other in folders[rank + 1..].iter().chain(beside) {
            assert!(!source.contains(&format!("crate::{other}::")), "{path} uses {other}");
        }
    }
}
