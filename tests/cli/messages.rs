use crate::common::{command, efsc, efsc_with_input, run};

fn errors(format: &str, text: &str) -> String {
    let run = efsc_with_input(&["check", "--from", format, "-"], text);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{}", run.stderr);
    run.stderr
}

#[test]
fn a_bad_efs_gets_every_error() {
    let text = "p(a X) <- q(X)\nq(a(b).\nr(0X1) <- r(X).\ns(ε).\nt(\"abc).\n@strat p.\nu(a) <- , v(b).\nw(‘a’).\n";
    insta::assert_snapshot!(errors("efs", text));
}

#[test]
fn a_bad_program_gets_every_error() {
    insta::assert_snapshot!(errors(
        "us",
        "p(a(X)) :- q(Y).\nq(a(X)) :- r(0).\nfoo bar.\np(a(X, X)).\n"
    ));
}

#[test]
fn a_bad_grammar_gets_every_error() {
    insta::assert_snapshot!(errors(
        "cfg",
        "S -> a |\nB -> #\nA B -> c\nC -> \"x\nE -> a -> b\nD\n"
    ));
}

#[test]
fn a_bad_automaton_gets_every_error() {
    insta::assert_snapshot!(errors("att", "0 1 a b\n1 x y\n1 2 3 4 5 6 7\n"));
}

#[test]
fn useless_names_get_warnings_unless_quiet() {
    let text = "p(a X) <- itme(X).\np(b).\nitem(a X) <- item(X).\n";
    let run = efsc_with_input(&["words", "--from", "efs", "-"], text);
    insta::assert_snapshot!(run.transcript());
    assert_eq!(efsc_with_input(&["words", "--from", "efs", "-q", "-"], text).stderr, "");
}

#[test]
fn an_impossible_target_is_refused_with_those_that_are_possible() {
    let refusals =
        [("min-dfa", "dyck.cfg"), ("var-separated", "conjunctive.efs"), ("cfg", "powers.efs")].map(
            |(form, file)| {
                efsc(&["transform", "--to", form, &format!("fixtures/{file}")]).transcript()
            },
        );
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn a_slip_gets_a_suggestion() {
    for (arguments, meant) in [
        ("check fixtures/japanese.efs --start sentense", "`sentence`"),
        ("transform --to mindfa fixtures/ace.us", "'min-dfa'"),
        ("transform --to dfa fixtures/ace.us --format svgg", "`svg`"),
        ("transfrom", "'transform'"),
    ] {
        let run = efsc(&Vec::from_iter(arguments.split(' ')));
        assert!(run.status == 2 && run.stderr.contains(meant), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn what_is_no_language_is_named() {
    let binary: Vec<u8> =
        (0..4096u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    for (run, cause) in [
        (efsc(&["check", "fixtures"]), "directory"),
        (efsc(&["check", "missing.efs"]), "cannot read missing.efs"),
        (efsc_with_input(&["check", "-"], ""), "is empty"),
        (efsc_with_input(&["check", "--from", "efs", "-"], ""), "no clause"),
        (efsc_with_input(&["check", "--from", "cfg", "-"], binary), "binary"),
    ] {
        assert!(run.stderr.contains(cause), "{cause}: {}", run.stderr);
        assert_eq!(run.expect(2), "");
    }
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let is_coloured = |flags: &[&str], variables: &[(&str, &str)]| {
        let mut command = command();
        command
            .env_remove("NO_COLOR")
            .envs(variables.iter().copied())
            .args(["check", "missing.efs"]);
        run(command.args(flags), "").stderr.contains('\u{1b}')
    };
    assert!(!is_coloured(&[], &[]));
    assert!(is_coloured(&["--color", "always"], &[]));
    assert!(is_coloured(&[], &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[], &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
