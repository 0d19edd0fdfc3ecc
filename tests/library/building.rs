//! Views and builders.

use efsc::parts::{Atom, Clause, Item, Move, Piece, Rule, State, Terminal};
use efsc::{Form, Format, Kind, Language, Severity, Verdict};

fn rebuilt(language: &Language) -> Language {
    let start = &language.start();
    let built = match language.kind() {
        Kind::Cfg => Language::from_rules(start, language.rules()),
        Kind::Csg => Language::from_productions(start, language.productions()),
        Kind::Efs if language.is_erasing() => {
            Language::from_erasing_clauses(start, language.clauses())
        }
        Kind::Efs => Language::from_clauses(start, language.clauses()),
        Kind::Us => Language::from_us_clauses(start, language.clauses()),
        Kind::Pda => Language::from_stack_moves(
            language.states(),
            language.stack().unwrap(),
            language.stack_moves(),
        ),
        _ => Language::from_moves(language.states(), language.moves()),
    };
    built.unwrap().with_symbols(language.alphabet()).unwrap()
}

fn shortest_words(language: &Language) -> Option<Vec<String>> {
    let mut options = efsc::Options::default();
    (options.max_len, options.max_count) = (Some(7), Some(30));
    options.limits.max_steps = 100_000;
    language.words_with(&options).ok()?.collect::<Result<_, _>>().ok()
}

#[test]
fn a_language_is_built_again_from_its_parts() {
    for (path, language) in super::fixtures() {
        let mut small = efsc::Options::default();
        small.limits.max_states = 500;
        let forms = [Form::Cnf, Form::Enfa, Form::Rus, Form::Pda];
        let rewritten = forms.map(|form| language.transform_with(form, &small));
        for language in rewritten.into_iter().flatten().chain([language]) {
            let again = rebuilt(&language);
            // The JSON reader renames variables as the builder does.
            let read = Language::parse(&language.to_text(Format::Json).unwrap(), Format::Json);
            let [before, after] =
                [&read.unwrap(), &again].map(|it| it.to_text(Format::Json).unwrap());
            assert_eq!(before, after, "{path}");
            assert_eq!(shortest_words(&language), shortest_words(&again), "{path}");
        }
    }
}

fn atom(predicate: &str, pieces: &str) -> Atom {
    let piece =
        |it: char| if it.is_uppercase() { Piece::variable(it) } else { Piece::terminal(it) };
    Atom::new(predicate, pieces.split(',').map(|argument| argument.chars().map(piece).collect()))
}

#[test]
fn built_languages_have_the_words_that_their_parts_say() {
    let digits = Rule::new("S", [Item::terminal('0'..='9'), Item::terminal("px")]);
    let grammar = Language::from_rules("S", [digits]).unwrap();
    assert_eq!(grammar.count_words().unwrap().to_u64(), Some(10));
    assert_eq!(grammar.prover().unwrap().decide("7 px").unwrap(), Verdict::Yes);

    let square = Clause::new(atom("p", "XX"), []).typed("X", "q");
    let efs = Language::from_clauses("p", [square, Clause::new(atom("q", "ab"), [])]).unwrap();
    assert_eq!(shortest_words(&efs).unwrap(), ["abab"]);

    let clauses = [Clause::new(atom("p", ""), []), Clause::new(atom("p", "abY"), [atom("p", "Y")])];
    let program = Language::from_us_clauses("p", clauses).unwrap();
    assert_eq!(shortest_words(&program).unwrap(), ["", "ab", "abab", "ababab"]);

    let states =
        [State::new("1").starting(), State::new("2").starting(), State::new("3").accepting()];
    let moves = [Move::new("1", 'a', "3"), Move::empty("2", "3")];
    assert_eq!(shortest_words(&Language::from_moves(states, moves).unwrap()).unwrap(), ["", "a"]);
}

#[test]
fn more_symbols_widen_a_free_variable_and_leave_a_clone_alone() {
    let efs = Language::from_clauses("p", [Clause::new(atom("p", "aX"), [])]).unwrap();
    let wider = efs.clone().with_symbols([Terminal::from('b')]).unwrap();
    assert_eq!(wider.prover().unwrap().decide("ab").unwrap(), Verdict::Yes);
    assert_eq!(efs.prover().unwrap().decide("ab").unwrap(), Verdict::No);
}

#[test]
fn a_wrong_part_is_named() {
    let fact = |pieces| Clause::new(atom("p", pieces), []);
    let efs = |clause| Language::from_clauses("p", [fact("a"), clause]);
    let us = |clause| Language::from_us_clauses("p", [fact("a"), clause]);
    let range = || Atom::new("p", [vec![Piece::terminal('a'..='z')]]);
    let start = || State::new("q").starting();
    let refusals = [
        (Language::from_rules("", []), "the start: a name cannot be empty"),
        (Language::from_rules("S", [Rule::new("S", [Item::terminal("")])]), "rule 1: a symbol"),
        (efs(fact("a,b")), "clause 2: `p` has arity 1 elsewhere"),
        (efs(fact("")), "clause 2: an atom of an EFS has at least one argument"),
        (efs(Clause::new(Atom::new("q", []), [])), "clause 2: an atom of an EFS"),
        (efs(fact("X").typed("Y", "p")), "clause 2: `Y` has a type, and is not in the clause"),
        (efs(Clause::new(atom("p", "a"), [range()])), "clause 2: only a head can hold a range"),
        (us(fact("Xa")), "clause 2: a US program has no range, and a variable only at the end"),
        (us(Clause::new(range(), [])), "clause 2: a US program has no range"),
        (us(Clause::new(atom("p", "X"), [atom("p", "Y")])), "clause 2: the head and the body"),
        (us(Clause::new(atom("p", "a"), [atom("p", "b")])), "clause 2: the head and the body"),
        (us(fact("a,b")), "clause 2: an atom of a US program has one argument"),
        (us(fact("X").typed("X", "p")), "clause 2: a US program has no types"),
        (Language::from_moves([State::new("q")], []), "no state is a start"),
        (Language::from_moves([start(), start()], []), "state 2: `q` is given a second time"),
        (Language::from_moves([start()], [Move::empty("q", "r")]), "move 1: `r` is not among"),
        (
            Language::from_moves([start()], [Move::new("q", Terminal::Range('z', 'a'), "q")]),
            "move 1: the range from 'z' to 'a' runs backwards",
        ),
    ];
    for (built, expected) in refusals {
        let message = built.unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn a_name_without_a_rule_is_warned_of() {
    let grammar = Language::from_rules("S", [Rule::new("S", [Item::nonterminal("T")])]).unwrap();
    let warning = &grammar.diagnostics()[0];
    assert_eq!(
        (warning.severity, &*warning.message),
        (Severity::Warning, "undefined nonterminal `T`")
    );
    assert_eq!(grammar.summary().useless.unwrap().undefined, ["T"]);
}

#[test]
fn the_graph_of_an_automaton_accepts_its_words() {
    use efsc::petgraph::visit::EdgeRef;
    let dfa = Language::parse("(ab|b)*a", Format::Regex).unwrap().transform(Form::MinDfa).unwrap();
    let graph = dfa.to_graph().unwrap();
    let accepts = |word: &str| {
        let start = graph.node_indices().find(|&node| graph[node].is_start).unwrap();
        let end = word.chars().try_fold(start, |node, symbol| {
            graph.edges(node).find(|it| *it.weight() == Some(symbol.into())).map(|it| it.target())
        });
        end.is_some_and(|node| graph[node].is_final)
    };
    assert_eq!(["a", "abba", "", "aa", "ab"].map(accepts), [true, true, false, false, false]);
    assert!(dfa.uses().is_none() && dfa.rules().next().is_none());
}
