//! The prover, the list of words and a US program's automata all give the least model.
#![no_main]
// The tests use more of these modules than this target does.
#![allow(dead_code)]

#[path = "../../tests/proofs/model.rs"]
mod model;
#[path = "../../tests/proofs/oracle.rs"]
mod oracle;
#[path = "../../tests/proofs/random.rs"]
mod random;

use efsc::{Form, Format, Kind, Language, Options, Verdict};
use efsc_fuzz::generated::seeded;
use efsc_fuzz::small_limits;
use model::{Atom, Notation};

const LONGEST: usize = 4;

fn listed(language: &Language) -> Vec<String> {
    let mut options = Options::default();
    options.max_len = Some(LONGEST);
    language.words_with(&options).unwrap().map(Result::unwrap).collect()
}

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    // In these no body atom is larger than its head, so the oracle is exact.
    let programs = proptest::prop_oneof![
        random::weakly_reducing(),
        random::regular(Notation::Efs),
        random::us(false)
    ];
    let Some(program) = seeded(programs, choices) else { return };
    let format = Format::from_extension(program.format()).unwrap();
    let (language, text) = (Language::parse(&program.text, format).unwrap(), &program.text);
    let instances = oracle::Instances::new(&program, LONGEST);
    let (model, counts) = (instances.least_model(), instances.counts());
    let (prover, mut words) = (language.prover().unwrap(), oracle::words(0..=LONGEST));
    words.retain(|word| {
        let atom = Atom::new("p", &[word]);
        let holds = model.contains(&atom);
        assert_eq!(
            prover.decide(word).unwrap(),
            if holds { Verdict::Yes } else { Verdict::No },
            "{word} in {text}"
        );
        let uncounted = if holds { "infinite" } else { "0" };
        let count = counts.get(&atom).map_or(uncounted.to_owned(), ToString::to_string);
        assert_eq!(prover.count(word).unwrap().to_string(), count, "{word} in {text}");
        holds
    });
    assert_eq!(listed(&language), words, "{text}");
    if language.kind() == Kind::Us {
        let forms = [Form::Enfa, Form::Nfa, Form::Dfa, Form::MinDfa, Form::Rus];
        for result in forms.iter().flat_map(|&form| language.transform_with(form, &small_limits()))
        {
            assert_eq!(listed(&result), words, "{text}");
        }
    }
});
