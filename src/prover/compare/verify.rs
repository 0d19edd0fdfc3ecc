//! Checking a transformation's result against its source.

use super::{Finding, Scope, Side, compare, translated};
use crate::Result;
use crate::context::Context;
use crate::ir::Language;
use crate::limits::Limits;
use crate::passes::route::as_grammar;
use crate::prover::proving::Prover;
use crate::prover::words::{BinaryGrammar, Sentences, beyond_context_free};

/// Past this length, long random words say more than one more length would.
const LONGEST_EXHAUSTIVE: usize = 32;
/// The part of the step limit that goes to comparing all short words.
const STEP_SHARE: u64 = 4;
const SENTENCES_PER_SIDE: usize = 100;
const MOST_SLACK: usize = 100;
/// Parsing is cubic at worst, so a language without a word this short is not sampled.
const LONGEST_SAMPLED: usize = 2000;

pub struct Verification {
    pub finding: Finding,
    /// How many random words and near misses both sides agreed on.
    pub samples: usize,
    pub longest_sample: usize,
}

/// Exact where both have automata. Otherwise on all short words, and then on long random words of
/// each side and on near misses of those.
pub fn verify(source: &Language, result: &Language, context: &Context) -> Result<Verification> {
    let mut verification = Verification { finding: Finding::Equal, samples: 0, longest_sample: 0 };
    if let (Language::Efs(before), Language::Efs(after)) = (source, result)
        && (before.start, &before.clauses, &before.alphabet)
            == (after.start, &after.clauses, &after.alphabet)
    {
        return Ok(verification);
    }
    let languages = [source, result];
    let scope = Scope {
        max_len: Some(LONGEST_EXHAUSTIVE),
        ignore_empty: matches!(result, Language::Efs(_)),
    };
    let limits = Limits { max_steps: context.limits.max_steps / STEP_SHARE, ..context.limits };
    verification.finding = compare(languages, scope, &Context { limits, ..*context })?;
    let have_grammars = languages.iter().all(|language| beyond_context_free(language).is_none());
    if matches!(verification.finding, Finding::Agree { .. }) && have_grammars {
        sample(languages, scope, &mut verification, &context.without_steps())?;
    }
    Ok(verification)
}

fn sample(
    languages: [&Language; 2],
    scope: Scope,
    verification: &mut Verification,
    context: &Context,
) -> Result<()> {
    let provers = [Prover::new(languages[0], context)?, Prover::new(languages[1], context)?];
    for language in languages {
        let (alphabet, grammar) =
            (language.alphabet(), BinaryGrammar::new(&*as_grammar(language, context)?));
        if grammar.shortest(grammar.start) > LONGEST_SAMPLED {
            continue;
        }
        let (mut sentences, terminals) = (Sentences::new(&grammar), alphabet.terminals());
        for round in 1..=SENTENCES_PER_SIDE {
            let sentence = sentences.sentence(round * MOST_SLACK / SENTENCES_PER_SIDE);
            let near_miss = sentences.near_miss(&sentence, &terminals);
            for word in
                [sentence, near_miss].iter().filter(|word| !(scope.ignore_empty && word.is_empty()))
            {
                let [first, second] =
                    languages.map(|side| translated(word, alphabet, side.alphabet()));
                let (word, only_in) = match (
                    provers[0].accepts(&first, context)?,
                    provers[1].accepts(&second, context)?,
                ) {
                    (true, false) => (first, Side::First),
                    (false, true) => (second, Side::Second),
                    _ => {
                        verification.samples += 1;
                        verification.longest_sample = verification.longest_sample.max(word.len());
                        continue;
                    }
                };
                verification.finding = Finding::Different { word, only_in };
                return Ok(());
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{Finding, Side, verify};
    use crate::context::Context;
    use crate::{Format, Language};

    fn difference(source: &str, result: &str) -> Option<(usize, Side)> {
        let [source, result] =
            [source, result].map(|text| Language::parse(text, Format::Cfg).unwrap().ir);
        match verify(&source, &result, &Context::default()).unwrap().finding {
            Finding::Different { word, only_in } => Some((word.len(), only_in)),
            _ => None,
        }
    }

    #[test]
    fn a_wrong_result_is_caught_by_a_short_word() {
        assert_eq!(difference("S -> aSb | ab", "S -> aSb | ab | abab"), Some((4, Side::Second)));
        assert_eq!(difference("S -> aSb | ε", "S -> aSb | ab"), Some((0, Side::First)));
        assert_eq!(difference("S -> aSb | ab", "S -> aT\nT -> Sb | b"), None);
    }

    #[test]
    fn a_result_that_is_wrong_only_in_long_words_is_caught_by_a_random_one() {
        for grammar in ["S -> aSb | ab", "S -> aSK | ab\nK -> b"] {
            let with_long_rule = format!("{grammar} | {}", "c".repeat(40));
            let (length, only_in) = difference(&with_long_rule, grammar).unwrap();
            assert!(length >= 40 && only_in == Side::First);
        }
    }
}
