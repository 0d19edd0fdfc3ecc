//! What every regular form promises, whatever the source.

use efsc::{Error, Form, Format, Kind, Language, Method, Options};
use itertools::iproduct;
use regex::Regex;

use crate::machine::{Machine, words};

/// A language over `a` and `b`, even where the text mentions only one of them.
pub fn parse(text: &str, format: Format) -> Language {
    let mut options = Options::default();
    options.alphabet = Some("ab".to_owned());
    Language::parse_with(text, format, &options).unwrap_or_else(|error| panic!("{error}: {text}"))
}

pub fn printed(language: &Language, form: Form, format: Format) -> String {
    language.transform(form).unwrap().to_text(format).unwrap()
}

pub fn machine(language: &Language, form: Form) -> Machine {
    machine_of(&language.transform(form).unwrap())
}

/// The result of `--to enfa --method compact`.
pub fn compact(language: &Language) -> Language {
    let mut options = Options::default();
    options.force_method = true;
    language.transform_with(Form::Enfa, &options).unwrap()
}

pub fn machine_of(automaton: &Language) -> Machine {
    Machine::from_att(&automaton.to_text(Format::Att).unwrap())
}

/// A printed pattern, held to the whole text.
pub fn whole_match(printed: &str) -> Regex {
    Regex::new(&format!(r"\A(?:{})\z", printed.strip_suffix('\n').unwrap())).unwrap()
}

/// Checks that all forms of `language` have one language and the shape that each promises, and
/// returns its minimal DFA.
pub fn check_every_form(language: &Language) -> Machine {
    let minimal = machine(language, Form::MinDfa);
    // The paper's automaton is exponential even for some programs of ten clauses.
    let mut options = Options::default();
    options.limits.max_states = 500;
    options.method = Method::Classic;
    match language.transform_with(Form::Enfa, &options) {
        Err(Error::Limit(_)) if language.kind() == Kind::Us => {}
        enfa => assert_eq!(machine_of(&enfa.unwrap()).minimal(), minimal, "enfa"),
    }
    assert_eq!(machine_of(&compact(language)).minimal(), minimal, "compact enfa");
    let [nfa, dfa] = [Form::Nfa, Form::Dfa].map(|form| machine(language, form));
    assert_eq!(nfa.minimal(), minimal, "nfa");
    assert_eq!(dfa.minimal(), minimal, "dfa");
    assert!(!nfa.has_empty_moves() && nfa.is_trim());
    assert!(dfa.is_deterministic() && dfa.is_trim());

    let mut options = Options::default();
    options.complete = true;
    let total = machine_of(&language.transform_with(Form::MinDfa, &options).unwrap());
    let has_move = |(state, symbol)| total.targets(state, Some(symbol)).count() == 1;
    assert!(iproduct!(total.states(), ['a', 'b']).all(has_move));
    assert!(total.states().len() <= minimal.states().len() + 1);
    assert_eq!(total.minimal(), minimal, "complete");

    for (form, format) in [(Form::Rus, Format::Us), (Form::Cfg, Format::Cfg)] {
        let text = printed(language, form, format);
        assert_eq!(machine(&parse(&text, format), Form::MinDfa), minimal, "{text}");
    }
    let pattern = whole_match(&printed(language, Form::Regex, Format::Regex));
    for word in words("ab", 7) {
        assert_eq!(pattern.is_match(&word), minimal.accepts(&word), "{pattern} on {word:?}");
    }
    minimal
}
