//! `-o` writes whole or not at all.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::common::{Scratch, command, efsc, fixture, root, run};

const OLD: &str = "what was there before\n";

fn names_in(scratch: &Scratch) -> Vec<String> {
    let entries = fs::read_dir(scratch.dir()).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|entry| entry.unwrap().file_name().display().to_string()));
    names.sort();
    names
}

#[track_caller]
fn assert_untouched(scratch: &Scratch) {
    assert_eq!(fs::read_to_string(scratch.path("out")).unwrap(), OLD);
    assert_eq!(names_in(scratch), ["out"]);
}

#[test]
fn a_failure_leaves_the_old_file() {
    let scratch = Scratch::new();
    let out = scratch.file("out", OLD);
    for (arguments, status) in [
        ("transform --to min-dfa fixtures/dyck.cfg", 2),
        ("transform --to rus --max-states 10 fixtures/seen-before-3.us", 3),
        ("words --max-steps 200 fixtures/anbncn.efs", 3),
        ("prove missing.efs a", 2),
    ] {
        efsc(&Vec::from_iter(arguments.split(' ').chain(["-o", &out]))).expect(status);
        assert_untouched(&scratch);
    }
}

#[test]
fn running_out_of_space_leaves_the_old_file() {
    let scratch = Scratch::new();
    let out = scratch.file("out", OLD);
    let script = "ulimit -f 1; exec \"$0\" transform --to rus fixtures/seen-before-3.us -o \"$1\"";
    let mut shell = Command::new("sh");
    let run =
        run(shell.current_dir(root()).args(["-c", script, env!("CARGO_BIN_EXE_efsc"), &out]), "");
    assert!(run.stderr.contains("cannot write"), "{}", run.stderr);
    run.expect(2);
    assert_untouched(&scratch);
}

#[test]
fn an_interrupt_leaves_the_old_file() {
    let scratch = Scratch::new();
    let out = scratch.file("out", OLD);
    let endless = ["words", "fixtures/dyck.cfg", "--max-len", "1000", "-o", &out];
    let mut child = command().args(endless).spawn().unwrap();
    while names_in(&scratch).len() == 1 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(2));
    }
    // A test that runs in the background has SIGINT ignored, and the two share a handler.
    run(Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]), "").expect(0);
    assert!(!child.wait().unwrap().success());
    assert_untouched(&scratch);
}

#[test]
fn the_output_may_be_the_input() {
    let scratch = Scratch::new();
    let path = scratch.file("dyck.cfg", fixture("dyck.cfg"));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let expected = efsc(&["transform", "--to", "cnf", &path]).expect(0);
    assert_eq!(efsc(&["transform", "--to", "cnf", &path, "-o", &path]).expect(0), "");
    assert_eq!(fs::read_to_string(&path).unwrap(), expected);
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_symbolic_link_is_written_through() {
    let scratch = Scratch::new();
    scratch.file("old", OLD);
    for target in ["old", "new"] {
        let link = scratch.path(&format!("to-{target}"));
        symlink(target, &link).unwrap();
        efsc(&["words", "fixtures/ace.us", "-o", &link]).expect(0);
        assert!(fs::symlink_metadata(&link).unwrap().is_symlink());
        assert_eq!(fs::read_to_string(scratch.path(target)).unwrap(), "ace\n");
    }
}

#[test]
fn devices_are_written_and_not_replaced() {
    assert_eq!(efsc(&["words", "fixtures/ace.us", "-o", "/dev/null"]).expect(0), "");
    assert!(!fs::metadata("/dev/null").unwrap().is_file());
    assert_eq!(efsc(&["words", "fixtures/ace.us", "-o", "/dev/stdout"]).expect(0), "ace\n");
}

#[test]
fn an_extension_that_cannot_hold_the_result_is_refused() {
    let scratch = Scratch::new();
    let run =
        efsc(&["transform", "--to", "cnf", "fixtures/dyck.cfg", "-o", &scratch.path("out.png")]);
    assert!(run.status == 2 && run.stderr.contains("its formats are cfg"), "{}", run.stderr);
    assert!(names_in(&scratch).is_empty());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let endless = ["words", "fixtures/dyck.cfg", "--max-len", "1000"];
    let mut child =
        command().args(endless).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "ε");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
