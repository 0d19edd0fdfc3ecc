//! SWI-Prolog runs the RUS programs that efsc writes.

use itertools::Itertools;

use crate::common::{Scratch, efsc, efsc_with_input, fixtures, peer, run};
use crate::machine::{Machine, words};

/// Loads `program`, which must give no warning, and asks its first predicate about each word.
fn verdicts(program: &str, words: &[Vec<String>]) -> Vec<bool> {
    let first = program.lines().find(|line| !line.starts_with(":-")).unwrap_or(program);
    let start = first.trim_start_matches(":- dynamic ").split(['(', '/']).next().unwrap();
    let mut goals = words.iter().map(|word| {
        let term = word.iter().rfold("0".to_owned(), |term, functor| {
            let escapes = functor.chars().map(|it| format!("\\x{:x}\\", u32::from(it))).join("");
            format!("'{escapes}'({term})")
        });
        format!(":- {start}({term}) -> writeln(yes) ; writeln(no).\n")
    });
    let scratch = Scratch::new();
    let files = [scratch.file("rus.pl", program), scratch.file("goals.pl", goals.join(""))];
    let answers = run(peer("swipl").args(["-q", "-t", "halt"]).args(files), "");
    assert_eq!(answers.stderr, "", "{program}");
    answers.expect(0).lines().map(|line| line == "yes").collect()
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn each_example_answers_as_its_automaton_does() {
    for path in fixtures("us").iter().filter(|path| !path.contains("before-4")) {
        let att = efsc(&["transform", "--to", "enfa", "--format", "att", path]).expect(0);
        let nfa = Machine::from_att(&att);
        let symbols: String = nfa.arcs.iter().filter_map(|arc| arc.1).unique().collect();
        let mut asked = words(&symbols, 4);
        asked.push("abasbbbsdaba".to_owned());
        let expected = asked.iter().map(|word| nfa.accepts(word)).collect_vec();
        assert!(expected.contains(&true), "{path}");
        let asked = asked.iter().map(|word| word.chars().map(String::from).collect()).collect_vec();
        let program = efsc(&["transform", "--to", "rus", path]).expect(0);
        assert_eq!(verdicts(&program, &asked), expected, "{path}");
    }
}

fn rus(from: &str, text: &str) -> String {
    efsc_with_input(&["transform", "--from", from, "--to", "rus", "-"], text).expect(0)
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn any_symbol_can_be_a_functor() {
    let tokens = [":-", "is", "dynamic", "[]", "{}", "$VAR", "End", "a b", "\\+", "[|]", "/*"];
    let characters = ('\0'..='\u{a1}').chain("é鳥ε\u{2028}😀".chars()).map(String::from);
    let symbols = characters.chain(tokens.map(String::from)).collect_vec();
    let mut quoted = symbols.iter().map(|symbol| format!("'{}'", symbol.escape_unicode()));
    let program = rus("cfg", &format!("S -> {}", quoted.join(" | ")));
    let mut asked = symbols.iter().map(|symbol| vec![symbol.clone()]).collect_vec();
    asked.push(vec!["other".to_owned()]);
    let expected = symbols.iter().map(|_| true).chain([false]).collect_vec();
    assert_eq!(verdicts(&program, &asked), expected);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn any_name_of_a_state_can_be_a_predicate() {
    let names = ["write", "atom", "Q", "a b", "is_list", "halt", "table", ":-", "main", "1", "q1"];
    let mut arcs = names.iter().tuple_windows().map(|(a, b)| format!("{a:?} -> {b:?} [label=a]"));
    let dot =
        format!("digraph {{ __start0 -> write; {}; q1 [shape=doublecircle] }}", arcs.join(";"));
    let asked = [9, 10, 11].map(|length| vec!["a".to_owned(); length]);
    assert_eq!(verdicts(&rus("dot", &dot), &asked), [false, true, false]);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn a_predicate_without_clauses_fails() {
    let asked = [vec![], vec!["a".to_owned()], vec!["b".to_owned()]];
    assert_eq!(verdicts(&rus("us", "p(a(X)) :- p(X)."), &asked), [false; 3]);
    assert_eq!(verdicts(&rus("att", "0 1 a\n0 2 b\n2\n"), &asked), [false, false, true]);
}
