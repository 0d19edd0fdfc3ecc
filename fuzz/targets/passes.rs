//! Every form of a random grammar or automaton has the oracle's words, as listed and as proved.
#![no_main]

#[path = "../../tests/words/oracle.rs"]
#[allow(dead_code)]
mod oracle;

use efsc::{Error, Form, Kind, Language, Method, Options, Verdict};
use efsc_fuzz::generated::generated;
use efsc_fuzz::small_limits;

const FORMS: [Form; 12] = {
    use Form::*;
    [VarSeparated, Reducing, Efs, Cfg, Cnf, Gnf, Enfa, Nfa, Dfa, MinDfa, Rus, Pda]
};

fn check(result: &Language, source_words: &oracle::Words, options: &Options) {
    let kept = source_words.iter().filter(|(length, _)| *length > 0 || result.kind() != Kind::Efs);
    let expected: Vec<String> = kept.map(|(_, word)| word.clone()).collect();
    let listed: Result<Vec<String>, _> = result.words_with(options).unwrap().collect();
    assert_eq!(listed.unwrap(), expected);
    let prover = result.prover().unwrap();
    for word in expected.iter().step_by(1 + expected.len() / 8) {
        for asked in [word.clone(), word.chars().rev().collect(), word.replacen('a', "b", 1)] {
            let holds = prover.decide(&asked).unwrap() == Verdict::Yes;
            assert_eq!(holds, expected.contains(&asked), "{asked:?}");
        }
    }
}

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let Some(sample) = generated(oracle::samples(), choices) else { return };
    let (source, words, mut options) = (sample.language(), sample.words(), small_limits());
    options.max_len = Some(oracle::LONGEST);
    let routes = FORMS.map(|form| (form, Method::Compact));
    for (form, method) in routes.into_iter().chain([(Form::VarSeparated, Method::Classic)]) {
        options.method = method;
        match source.transform_with(form, &options) {
            Ok(result) => check(&result, &words, &options),
            Err(Error::Limit(_)) => {}
            Err(error) => assert!(error.to_string().contains("embeds itself"), "{error}"),
        }
    }
});
