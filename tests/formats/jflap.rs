//! JFLAP's files.

use std::collections::BTreeSet;

use efsc::{Form, Format, Split, Verdict};
use itertools::Itertools;

use crate::common::{corpus, efsc};
use crate::support::{Reading, assert_same, reading};

fn structure(kind: &str, content: &str) -> Reading {
    let head = "<?xml version=\"1.0\"?><!--Created with JFLAP 7.1.-->";
    reading(
        Format::Jflap,
        &format!("{head}<structure>&#13;\n<type>{kind}</type>{content}</structure>"),
    )
}

/// From the start to a final state by each of `labels`.
fn arcs(labels: &[&str]) -> Reading {
    let states = "<state id='0'><initial/></state><state id='1' name='end'><final/></state>";
    let arc =
        |label| format!("<transition><from>0</from><to>1</to><read>{label}</read></transition>");
    structure(
        "fa",
        &format!("<automaton>{states}{}</automaton>", labels.iter().map(arc).collect::<String>()),
    )
}

fn grammar(rules: &[(&str, &str)]) -> Reading {
    let rule = |(left, right): &(&str, &str)| {
        format!("<production><left>{left}</left><right>{right}</right></production>")
    };
    structure("grammar", &rules.iter().map(rule).collect::<String>())
}

#[test]
fn a_label_is_symbols_in_turn_or_a_range() {
    arcs(&["ab", "[0-2]", "&lt;", " "]).lists(&[" ", "0", "1", "2", "<", "ab"]).says_nothing();
    arcs(&["a,b"]).lists(&["a,b"]).says("3 symbols in turn");
    arcs(&["0..9"]).lists(&["0..9"]).says("4 symbols in turn");
}

#[test]
fn the_empty_word_is_nothing_or_a_lambda() {
    for label in ["", "λ", "&#955;", "ε"] {
        arcs(&[label]).lists(&[""]);
        grammar(&[("S", "aA"), ("A", label)]).lists(&["a"]);
    }
    arcs(&["λ"]).says("JFLAP takes it for a symbol");
    arcs(&["", "[λ-λ]"]).lists(&["", "λ"]).says_nothing();
}

#[test]
fn capitals_are_variables() {
    grammar(&[("S", "0S1"), ("S", "A"), ("A", "x"), ("", "")]).holds(&["00x11"], &["0x", "A"]);
    grammar(&[("S", "AB"), ("AB", "x")]).lists(&["x"]);
    grammar(&[("AB", "x"), ("S", "AB")]).fails("for the start");
}

#[test]
fn an_expression_has_only_union_star_and_brackets() {
    structure("re", "<expression>a(b+!)c*</expression>").holds(&["a", "abcc"], &["abb"]);
    let expression = |text| structure("re", &format!("<expression>{text}</expression>"));
    expression("a|b").lists(&["a|b"]).says("union is `+`");
    expression("a + b").lists(&[" b", "a "]).says("read as a symbol");
    expression("a+bø").lists(&["a"]).says_nothing();
    expression("d*.d").holds(&[".d", "dd.d"], &["dd"]).says_nothing();
}

#[test]
fn other_machines_are_refused_by_name() {
    structure("turing", "").fails("a Turing machine");
    structure("mealy", "").fails("a transducer");
    structure("moore", "").fails("a transducer");
}

#[test]
fn broken_files_are_refused() {
    structure("fa", "<automaton><state id='0'/></automaton>").fails("no initial state");
    let stray =
        "<state id='0'><initial/></state><transition><from>0</from><to>7</to><read/></transition>";
    structure("fa", stray).fails("no state has the id 7");
    structure("fa", "\n<state id='0'></stat>").fails("line 3");
    reading(Format::Jflap, "<html/>").fails("no JFLAP file");
}

#[test]
fn of_several_initial_states_the_last_counts() {
    let states = "<state id='0'><initial/><final/></state><state id='1'><initial/></state>\
        <transition><from>1</from><to>0</to><read>a</read></transition>";
    structure("fa", states).lists(&["a"]).says("only the last");
    structure("fa", states).from("q0").lists(&[""]).says_nothing();
}

fn part(kind: &str, content: &str) -> String {
    format!("<structure type='{kind}'>{content}</structure>")
}

fn alphabet(kind: &str, symbols: &str) -> String {
    let symbols = symbols.split_whitespace().map(|it| format!("<symbol>{it}</symbol>"));
    part(kind, &symbols.collect::<String>())
}

fn arcs_of_version_8(symbols: &str, labels: &[&str]) -> Reading {
    let [first, last] = [4, 7].map(|id| format!("<name>q{id}</name><id>{id}</id>"));
    let arc = |label| {
        format!("<fsa_trans><input>{label}</input><from>{first}</from><to>{last}</to></fsa_trans>")
    };
    let parts = [
        part("transition_set", &labels.iter().map(arc).collect::<String>()),
        part("final_states", &format!("<state>{last}</state>")),
        alphabet("input_alph", symbols),
        part("state_set", &format!("<state>{last}</state><state>{first}</state>")),
        part("start_state", &format!("<state>{first}</state>")),
    ];
    reading(Format::Jflap, &part("fsa", &parts.concat()))
}

fn grammar_of_version_8(variables: &str, terminals: &str, rules: &[(&str, &str)]) -> Reading {
    let rule = |(left, right): &(&str, &str)| {
        format!("<production><rhs>{right}</rhs><lhs>{left}</lhs></production>")
    };
    let parts = [
        alphabet("terminal_alph", terminals),
        part("start_var", "<value>S</value>"),
        alphabet("variable_alph", variables),
        part("production_set", &rules.iter().map(rule).collect::<String>()),
    ];
    reading(Format::Jflap, &part("grammar", &parts.concat()))
}

#[test]
fn version_8_cuts_a_label_by_its_alphabet() {
    arcs_of_version_8("a b", &["", "ab"]).lists(&["", "ab"]).says_nothing();
    arcs_of_version_8("a ab bc", &["abc"]).lists(&["a bc"]).says_nothing();
    arcs_of_version_8("a ab bc c", &["abc"]).lists(&["ab c"]);
    arcs_of_version_8("if", &["if"]).with(|it| it.split = Some(Split::Chars)).lists(&["if"]);
    arcs_of_version_8("[ a - z ]", &["[a-z]"]).lists(&["[a-z]"]).says("5 symbols in turn");
}

#[test]
fn version_8_declares_its_variables_and_its_start() {
    grammar_of_version_8("B S", "a b", &[("B", ""), ("B", "b"), ("S", "aB")])
        .lists(&["a", "ab"])
        .says_nothing();
    grammar_of_version_8(
        "S S1 &lt;e&gt;",
        "ID 1",
        &[("S", "S11&lt;e&gt;"), ("S1", "ID"), ("&lt;e&gt;", "ID")],
    )
    .lists(&["ID 1 ID"])
    .says_nothing();
    grammar_of_version_8("S", "a", &[("aS", "a"), ("S", "aaS")]).holds(&["aa"], &["a"]);
}

#[test]
fn the_other_structures_of_version_8_are_refused_by_name() {
    let drawn = |kind| part("editor_panel", &part("transition_graph", &part(kind, "")));
    reading(Format::Jflap, &drawn("moore_machine")).fails("a transducer");
    reading(Format::Jflap, &part("regex", "")).fails("a regular expression");
    reading(Format::Jflap, &drawn("fsa")).fails("has no `input_alph`");
    assert_eq!(Format::detect(&drawn("fsa")), Some(Format::Jflap));
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_has_an_automaton_of_version_8() {
    let run =
        efsc(&["transform", "--to", "nfa", "--format", "json", &corpus("jflap/contains-01.jflap")]);
    assert_eq!(run.stderr, "");
    let expected = reading(Format::Regex, "[01]*01[01]*").language().transform(Form::Nfa).unwrap();
    assert_same(&reading(Format::Json, &run.expect(0)).language(), &expected, 0, "contains-01");
}

/// JFLAP's default simulator. It reads UTF-16 units, and takes empty moves after all but a range.
fn simulator_accepts(file: &str, word: &str) -> bool {
    let file = roxmltree::Document::parse(file).unwrap();
    let named = |tag| file.descendants().filter(move |it| it.has_tag_name(tag));
    let marked = |tag| named(tag).map(|it| it.parent().unwrap().attribute("id").unwrap());
    let arcs = named("transition").map(|arc| {
        let fields = arc.children().filter(|it| it.is_element());
        let (from, to, label) = fields.map(|it| it.text().unwrap_or("")).collect_tuple().unwrap();
        (from, to, label.encode_utf16().collect_vec())
    });
    let (arcs, word) = (arcs.collect_vec(), word.encode_utf16().collect_vec());
    let (mut rest, mut seen) =
        (vec![(marked("initial").next().unwrap(), 0, true)], BTreeSet::new());
    while let Some(configuration @ (state, place, is_closed)) = rest.pop() {
        if !seen.insert(configuration) {
            continue;
        }
        for (_, to, label) in arcs.iter().filter(|arc| arc.0 == state) {
            if label.first() == Some(&u16::from(b'[')) {
                let fits = word.get(place).is_some_and(|it| (label[1]..=label[3]).contains(it));
                rest.extend(fits.then_some((*to, place + 1, false)));
            } else if word[place..].starts_with(label) && (is_closed || !label.is_empty()) {
                rest.push((to, place + label.len(), true));
            }
        }
    }
    seen.iter().any(|it| it.1 == word.len() && marked("final").contains(&it.0))
}

#[test]
fn a_written_automaton_suits_the_simulator() {
    for pattern in ["[!-~]*x", "[😀-🙏]", r"(\[|λ)*x?", r"[\u{100}-\u{FFFD}]*"] {
        let source = reading(Format::Regex, pattern).language();
        let file = source.transform(Form::Enfa).unwrap().to_text(Format::Jflap).unwrap();
        let prover = source.prover().unwrap();
        for word in ["", "x", "ax", "a[x", "[", "[λx", "λ", "😀", "😐", "🙐", "犬\u{E001}"]
        {
            let holds = prover.decide(word).unwrap() == Verdict::Yes;
            assert_eq!(simulator_accepts(&file, word), holds, "{word:?} and {pattern}");
        }
    }
}
