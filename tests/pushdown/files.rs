//! Reading and writing pushdown automata, and the commands on them.

use efsc::parts::{Acceptance, Stack, StackMove, State};
use efsc::{Error, Form, Format, Language, Options, Verdict};

use super::common::{corpus, efsc, efsc_with_input, fixture};
use super::words_of;

const ANBN: &str = "fixtures/anbn-pda.jff";

/// A JFLAP file whose state 0 is initial and 1 final. A move is `from,read,pop,push,to`.
fn jflap(moves: &[&str]) -> String {
    let transition = |step: &&str| {
        let fields = ["from", "read", "pop", "push", "to"].into_iter().zip(step.split(','));
        let fields: String = fields.map(|(tag, text)| format!("<{tag}>{text}</{tag}>")).collect();
        format!("<transition>{fields}</transition>\n")
    };
    let states = "<state id='0'><initial/></state><state id='1'><final/></state>";
    let moves: String = moves.iter().map(transition).collect();
    format!("<structure><type>pda</type><automaton>{states}\n{moves}</automaton></structure>")
}

/// The short words of a file, and what reading it said.
fn read(text: &str) -> (Vec<String>, String) {
    let language = Language::read(text).unwrap();
    let said = language.diagnostics().iter().map(ToString::to_string).collect();
    (words_of(&language, 6), said)
}

fn error(text: &str) -> String {
    Language::read(text).unwrap_err().to_string()
}

#[test]
fn jflap_has_the_top_first_and_goes_on_with_an_empty_stack() {
    assert_eq!(read(&jflap(&["0,a,Z,XY,0", "0,b,XY,,1", "0,c,YX,,1"])).0, ["ab"]);
    assert_eq!(read(&jflap(&["0,a,Z,,0", "0,bc,,,1"])).0, ["bc", "abc"]);
    assert_eq!(
        read(&jflap(&["0,a,,,1"]).replace("<pop></pop>", "")),
        (vec!["a".into()], "".into())
    );
}

#[test]
fn habits_from_textbooks_are_warned_of() {
    let (words, said) = read(&jflap(&["0,λ,Z,ε,1"]));
    assert!(words == [""] && said.contains("is read as the empty word"), "{said}");
    let (words, said) = read(&jflap(&["0,a,Z0,AZ0,1"]));
    assert!(
        words.is_empty() && said.contains("`0` is popped, but is never on the stack"),
        "{said}"
    );
    let (words, said) = read(&jflap(&["0,a,Z,A Z,0", "0,b,AZ,,1"]));
    assert!(words.is_empty() && said.contains("` ` is pushed as a symbol"), "{said}");
    let (words, said) = read(&jflap(&["0,[a-c],,,1"]));
    assert!(words == ["[a-c]"] && said.contains("5 symbols in turn"), "{said}");
}

#[test]
fn empty_stack_is_asked_for_and_is_suggested() {
    let text = jflap(&["0,a,Z,,0", "0,b,Z,Z,1"]);
    assert_eq!(efsc_with_input(&["words", "-"], &text).expect(0), "b\n");
    assert_eq!(efsc_with_input(&["words", "-", "--empty-stack"], &text).expect(0), "a\n");
    let run = efsc_with_input(&["words", "-"], text.replace("<final/>", ""));
    assert!(run.stdout.is_empty() && run.stderr.contains("--empty-stack"), "{}", run.stderr);
}

#[test]
fn version_8_names_its_bottom_and_cuts_by_its_stack_alphabet() {
    let text = fixture("twice-pda.jflap");
    assert_eq!(read(&text), (vec!["abb".into(), "aabbbb".into()], "".into()));
    assert!(error(&text.replace("<value>Z0</value>", "<value/>")).contains("bottom of its stack"));
    assert!(error(&text.replace("<push>BBB</push>", "")).contains("has no <push>"));
}

#[test]
fn broken_files_are_refused_with_a_place() {
    assert!(error(&jflap(&["0,a,Z,,7"])).contains("line 2"));
    assert!(error(&jflap(&["0,a,Z</pop><pop>A,,1"])).contains("a second <pop>"));
    let json = fixture("brackets-pda.json");
    for (right, wrong, message) in [
        ("empty-stack", "empty", "line 8"),
        ("\"pop\": [\"Z\"]", "\"pop\": \"Z\"", "expected an array"),
        ("\"push\": []", "\"push\": [\"\"]", "not empty"),
        ("\"bottom\"", "\"botom\"", "is `botom` a slip"),
    ] {
        let said = error(&json.replace(right, wrong));
        assert!(said.contains(message), "{said}");
    }
}

#[test]
fn the_builder_says_which_part_is_wrong() {
    let build = |starts: &[&str], step: StackMove| {
        let states = starts.iter().map(|&name| State::new(name).starting());
        let stack = Stack::new("Z", Acceptance::EmptyStack);
        Language::from_stack_moves(states, stack, [step]).unwrap_err().to_string()
    };
    assert!(build(&["p"], StackMove::new("p", "q")).starts_with("move 1: `q`"));
    assert!(build(&["p"], StackMove::new("p", "p").pushing([""])).contains("cannot be empty"));
    assert!(build(&["p", "q"], StackMove::new("p", "q")).contains("only one start"));
}

#[test]
fn jflap_gets_one_character_for_each_stack_symbol_and_a_move_for_each_of_a_range() {
    let text = "Z -> 'Z' item | item\nitem -> 'x'..'z' ' ' inner | '<'\ninner -> '$' |";
    let grammar = Language::parse(text, Format::Cfg).unwrap();
    let written = grammar.transform(Form::Pda).unwrap().to_text(Format::Jflap).unwrap();
    assert_eq!(read(&written), (words_of(&grammar, 6), String::new()));
    for (grammar, reason) in [("S -> 'if' 'x'", "is a token"), ("S -> 'λ'..'μ'", "empty word")] {
        let pda = Language::parse(grammar, Format::Cfg).unwrap().transform(Form::Pda).unwrap();
        assert!(pda.to_text(Format::Jflap).unwrap_err().to_string().contains(reason));
    }
}

#[test]
fn a_picture_has_a_line_for_each_move_and_is_not_read_as_a_finite_automaton() {
    let svg =
        Language::read(fixture("twice-pda.jflap")).unwrap().picture().unwrap().to_svg().unwrap();
    for line in [">a, Z0 → B B Z0<", ">a, B → B B B<", "accepts by final state<"] {
        assert!(svg.contains(line), "{svg}");
    }
    let quoted = Language::read(jflap(&["0, , , ,1"])).unwrap();
    assert!(error(&quoted.to_text(Format::Dot).unwrap()).contains("pushdown automaton"));
}

#[test]
fn every_command_takes_one() {
    assert_eq!(efsc(&["words", ANBN, "--start", "q1"]).expect(0), "ε\n");
    assert_eq!(efsc(&["words", ANBN, "--count", "--max-len", "8"]).expect(0), "4\n");
    assert!(efsc(&["words", ANBN, "--random", "3"]).expect(0).contains("ab"));
    assert!(efsc(&["compare", ANBN, "cfg:S -> aSb | ε"]).expect(1).starts_with("different\tε"));
    assert!(efsc(&["compare", "--subset", ANBN, "regex:a+b+"]).expect(0).starts_with("subset"));
    let shared = efsc(&["combine", "intersect", ANBN, "regex:aab*"]).expect(0);
    assert_eq!(efsc_with_input(&["words", "-"], shared).expect(0), "aabb\n");
    for form in ["cnf", "gnf", "var-separated", "csg", "pda"] {
        efsc(&["transform", "--to", form, "--verify", "--max-steps", "9000", ANBN]).expect(0);
    }
    let run = efsc(&["transform", "--to", "dfa", ANBN]);
    assert!(run.status == 2 && run.stderr.contains("embeds itself"), "{}", run.stderr);
    efsc(&["transform", "--to", "dfa", "--approximate", "under", ANBN]).expect(0);
    assert!(efsc(&["ambiguity", ANBN]).expect(0).starts_with("unambiguous"));
    assert!(efsc(&["check", "--show", "first-follow", ANBN]).expect(0).contains("[q0,A,q1]"));
    let run = efsc(&["draw", ANBN, "--format", "tikz"]);
    assert!(run.stderr.contains("a pushdown automaton cannot be"), "{}", run.stderr);
}

#[test]
fn a_leaf_can_have_commas_in_its_name() {
    let arguments = ["prove", ANBN, "aabb", "--show", "tree", "--leaves", "[q0,A,q1],[q1,Z,q2]"];
    assert!(efsc(&arguments).expect(0).contains("'abb'"));
}

#[test]
fn what_has_no_run_is_sent_only_to_forms_that_it_can_take() {
    for (file, ending) in [
        ("regex:a", "rewrite it with --to nfa or --to pda\n"),
        ("fixtures/dyck.cfg", "rewrite it with --to pda\n"),
        ("fixtures/anbncn.efs", "this is an EFS\n"),
    ] {
        let run = efsc(&["prove", file, "a", "--show", "run"]);
        assert!(run.status == 2 && run.stderr.ends_with(ending), "{}", run.stderr);
    }
}

#[test]
fn a_long_push_is_no_power_of_the_states_and_a_limit_stops_the_grammar() {
    let moves = ["0,a,X,,0", "0,a,X,,1", "1,a,X,,0", "1,a,X,,1"];
    let text = jflap(&[&moves[..], &[&format!("0,,Z,{}Y,0", "X".repeat(60))]].concat());
    let language = Language::read(&*text).unwrap();
    assert!(language.transform(Form::Cfg).unwrap().rules().count() < 1000);
    let prover = language.prover().unwrap();
    assert_eq!(prover.count(&"a".repeat(60)).unwrap().to_u64(), Some(1 << 59));
    assert_eq!(prover.decide(&"a".repeat(61)).unwrap(), Verdict::No);
    let mut options = Options::default();
    options.limits.max_clauses = 50;
    assert!(matches!(Language::read_with(text, &options), Err(Error::Limit(_))));
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_has_the_words_that_it_says() {
    let words = |file: &str, flags: &[&str]| {
        efsc(&[&["words", &corpus(file), "--max-len", "6"], flags].concat()).expect(0)
    };
    assert_eq!(words("jflap/EmptyStack.jff", &["--empty-stack"]), "abcc\naabccc\nabbccc\n");
    assert_eq!(words("jflap/PDAwcwR.jff", &[]), "c\naca\nbcb\naacaa\nabcba\nbacab\nbbcbb\n");
}
