//! Minimal DFAs whose sizes other programs have worked out.

use itertools::Itertools;

use crate::common::{corpus, efsc, efsc_with_input};
use crate::machine::{Machine, words};

const TO_MIN_DFA: [&str; 5] = ["transform", "--to", "min-dfa", "--format", "att"];

fn min_dfa(arguments: &[&str]) -> String {
    efsc(&[&TO_MIN_DFA, arguments].concat()).expect(0)
}

/// Every state of a trim automaton begins some line.
fn state_count(att: &str) -> usize {
    att.lines().filter_map(|line| line.split('\t').next()).unique().count()
}

#[test]
fn each_us_example_has_its_size_and_language() {
    let examples = [
        ("ace", 4, 3, "ace"),
        ("compound-goal", 4, 3, "fgl"),
        ("even-ab", 4, 8, "(aa|bb|(ab|ba)(aa|bb)*(ab|ba))*"),
        ("final-with-moves", 2, 2, "(aa)*"),
        ("grows", 4, 3, "a{0,3}"),
        ("intersection", 4, 4, "(fg)+h"),
        ("p1", 2, 3, "a[bd]*"),
        ("self-support", 2, 1, "b"),
        ("shared-empty-move", 4, 5, "aa|ab|bb"),
    ];
    for (name, states, transitions, pattern) in examples {
        let path = format!("fixtures/{name}.us");
        let dfa = Machine::from_att(&min_dfa(&[&path]));
        assert_eq!((dfa.states().len(), dfa.arcs.len()), (states, transitions), "{name}");
        let language = regex::Regex::new(&format!("^({pattern})$")).unwrap();
        let symbols: String = dfa.arcs.iter().filter_map(|arc| arc.1).unique().collect();
        for word in words(&symbols, 7) {
            assert_eq!(dfa.accepts(&word), language.is_match(&word), "{name} on {word:?}");
        }
        let paper = efsc(&["transform", "--to", "enfa", "--format", "att", &path]).expect(0);
        assert_eq!(Machine::from_att(&paper).minimal(), dfa, "{name}");
    }
}

#[test]
fn seen_before_accepts_a_block_that_was_seen() {
    let dfa = Machine::from_att(&min_dfa(&["fixtures/seen-before-3.us"]));
    assert_eq!(dfa.states().len(), 2239);
    let blocks = words("ab", 3).into_iter().filter(|word| word.len() == 3).collect_vec();
    for [a, b, c, last] in blocks.iter().array_combinations_with_replacement() {
        for [a, b, c, last] in [[a, b, c, last], [last, c, a, b]] {
            assert_eq!(dfa.accepts(&format!("{a}s{b}s{c}sd{last}")), [a, b, c].contains(&last));
        }
    }
    let rus = efsc(&["transform", "--to", "rus", "fixtures/seen-before-3.us"]).expect(0);
    assert_eq!(rus.lines().filter_map(|line| line.split('(').next()).unique().count(), 2239);
}

#[test]
fn seen_before_grows_doubly_exponentially() {
    assert_eq!(state_count(&min_dfa(&["fixtures/seen-before-4.us"])), 1_040_813);
}

#[test]
fn a_conjunction_of_cycles_has_their_product() {
    let primes = [2, 3, 5, 7, 11, 13];
    let body = primes.map(|prime| format!("m{prime}_0(X)")).join(", ");
    let mut program = format!("p(X) :- {body}.\n");
    for prime in primes {
        program += &format!("m{prime}_0(0).\n");
        for rest in 0..prime {
            program += &format!("m{prime}_{rest}(a(X)) :- m{prime}_{}(X).\n", (rest + 1) % prime);
        }
    }
    let att = efsc_with_input(&[&TO_MIN_DFA[..], &["--from", "us", "-"]].concat(), program);
    assert_eq!(state_count(&att.expect(0)), 30_030);
}

#[test]
fn a_finite_efs_has_a_dfa_with_as_many_paths_as_sentences() {
    let dfa = Machine::from_att(&min_dfa(&["fixtures/japanese.efs"]));
    let (mut paths, mut sentences) = (vec![0u64; dfa.states().len()], 0);
    paths[0] = 1;
    while paths.iter().any(|&count| count > 0) {
        sentences += dfa.finals.iter().map(|&state| paths[state]).sum::<u64>();
        let mut longer = vec![0; paths.len()];
        dfa.arcs.iter().for_each(|&(source, _, target)| longer[target] += paths[source]);
        paths = longer;
    }
    assert_eq!(sentences, 931_040);
}

#[test]
#[ignore = "needs the corpus"]
fn each_corpus_automaton_has_its_size() {
    let sizes = [
        ("armc-incl-easiest-aut2.att", 256),
        ("armc-incl-easy-aut1.att", 1447),
        ("armc-incl-hard-aut2.att", 7801),
        ("regex-easy-aut61.att", 7),
        ("regex-easy-aut69.att", 134),
        ("explicit-get-symbols.att", 11),
    ];
    for (file, states) in sizes {
        let path = corpus(&format!("automata/{file}"));
        let minimal = min_dfa(&[&path]);
        assert_eq!(state_count(&minimal), states, "{file}");
        let again = efsc_with_input(&[&TO_MIN_DFA[..], &["--from", "att", "-"]].concat(), &minimal);
        assert!(again.expect(0) == minimal, "{file}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_regular_rule_of_the_corpus_has_its_size() {
    let sizes = [
        ("rfc3986-uri.abnf", "IPv4address", 24),
        ("rfc3986-uri.abnf", "IPv6address", 151),
        ("rfc3986-uri.abnf", "URI", 179),
        ("rfc3339-datetime.abnf", "date-time", 28),
    ];
    for (file, rule, states) in sizes {
        let path = corpus(&format!("grammars/{file}"));
        let minimal = min_dfa(&["--start", rule, &path]);
        assert_eq!(state_count(&minimal), states, "{rule}");
        let pattern = efsc(&["transform", "--to", "regex", "--start", rule, &path]).expect(0);
        let again =
            efsc_with_input(&[&TO_MIN_DFA[..], &["--from", "regex", "-"]].concat(), pattern);
        assert!(again.expect(0) == minimal, "{rule}");
    }
}
