//! Checking a transformation's result against its source.

use super::proof::{Attempt, Proof, pair_of};
use super::trial::{Trial, Verification};
use super::{Finding, Relation, Scope, Side, compare_seeking, has_grammar, is_regular};
use crate::Result;
use crate::base::context::Context;
use crate::base::error::catch_limit;
use crate::base::limits::Limits;
use crate::ir::Language;
use crate::passes::approximation::{Approximation, approximate};
use crate::passes::route::as_grammar;
use crate::query::words::is_beyond_context_free;

/// Past this length, long random words say more than one more length would.
const LONGEST_EXHAUSTIVE: usize = 32;
/// The part of the step limit that goes to comparing all short words. That comparison nearly always
/// runs until it is stopped, so this sets how long a verification takes.
const STEP_SHARE: u64 = 4;
/// A proof about more rules than this is out of the budget's reach, and its tables would be large.
const MOST_RULES_PROVED: usize = 100_000;
/// One random word for each length that `Trial::sentences` aims at.
const SENTENCES_PER_SIDE: usize = 100;
/// How many short words the prover gets: `TRIAL_WORK` over the size of both sides, within these.
const FEWEST_SHORT_WORDS: usize = 64;
const MOST_SHORT_WORDS: usize = 1024;
/// A word can cost the prover time in proportion to that size, so large results get fewer.
const TRIAL_WORK: usize = 1 << 21;
/// A random word is about ten times as long as a short one, so there are a tenth as many.
const SHORT_WORDS_PER_SENTENCE: usize = 10;

/// Proves the two equal or else compares them, exactly if both have automata, and then has the prover
/// try words on both.
pub fn verify(source: &Language, result: &Language, context: &Context) -> Result<Verification> {
    if let (Language::Efs(before), Language::Efs(after)) = (source, result)
        && (before.start, &before.clauses, &before.alphabet, before.is_erasing)
            == (after.start, &after.clauses, &after.alphabet, after.is_erasing)
    {
        return Ok(Verification::of(Finding::Equal));
    }
    let languages = [source, result];
    let scope = Scope {
        relation: Relation::Equal,
        max_len: Some(LONGEST_EXHAUSTIVE),
        ignore_empty: matches!(result, Language::Efs(efs) if !efs.is_erasing),
    };
    let context = &context.without_steps();
    if let Some(proof) = proof_about_grammars(languages, scope, context)? {
        return ask_the_prover(languages, scope, Finding::Proved(Box::new(proof)), context);
    }
    let limits = Limits { max_steps: context.limits.max_steps / STEP_SHARE, ..context.limits };
    let finding = compare_seeking(languages, scope, false, &context.with_limits(limits))?;
    ask_the_prover(languages, scope, finding, context)
}

/// A right result has no difference to find, so the search for a proof takes no turns.
fn proof_about_grammars(
    languages: [&Language; 2],
    scope: Scope,
    context: &Context,
) -> Result<Option<Proof>> {
    let is_suitable =
        |it| has_grammar(it) && size(it) <= MOST_RULES_PROVED && !is_beyond_context_free(it);
    if !languages.into_iter().all(is_suitable) {
        return Ok(None);
    }
    let Some(pair) = pair_of(languages, scope, context)? else { return Ok(None) };
    let mut attempt = Attempt::new(&pair, languages, scope, context);
    // An EFS that was made of a grammar either keeps its rules and is soon proved, or is out of reach.
    if matches!(languages[1], Language::Efs(_)) {
        attempt = attempt.brief();
    }
    // Automata will settle it, if the first round does not.
    if languages.into_iter().all(is_regular) { attempt.round() } else { attempt.finish() }
}

/// Verifies `result` against the grammar that stood in for `source`. A fault in that grammar would
/// be on both sides, so the prover then checks that the smaller language is within the larger.
pub fn verify_approximation(
    source: &Language,
    result: &Language,
    wanted: Approximation,
    context: &Context,
) -> Result<Verification> {
    let stand_in = approximate(&*as_grammar(source, context)?, wanted, context)?.grammar;
    let mut verification =
        Verification::of(verify(&Language::Cfg(stand_in), result, context)?.finding);
    let smaller = if matches!(wanted, Approximation::Over(_)) { Side::First } else { Side::Second };
    Trial::new([source, result], Scope::default(), &mut verification, context)?
        .words_of(smaller, SENTENCES_PER_SIDE)?;
    Ok(verification)
}

/// Holds what the comparison found to the prover. The comparison builds its automata by the very
/// passes that made the result, so a fault in them would be on both sides.
fn ask_the_prover(
    languages: [&Language; 2],
    scope: Scope,
    finding: Finding,
    context: &Context,
) -> Result<Verification> {
    let mut verification = Verification::of(finding);
    if languages.iter().any(|language| is_beyond_context_free(language)) {
        return Ok(verification);
    }
    match verification.finding {
        Finding::Different { .. } => {}
        Finding::Agree { .. } => {
            let mut trial = Trial::new(languages, scope, &mut verification, context)?;
            languages.iter().try_for_each(|side| trial.sentences(side, SENTENCES_PER_SIDE))?;
        }
        // At a limit the comparison stands, and the report says how far the prover got.
        Finding::Equal | Finding::Proved(_) => {
            _ = catch_limit(try_equal(languages, scope, &mut verification, context))?
        }
    }
    Ok(verification)
}

fn try_equal(
    languages: [&Language; 2],
    scope: Scope,
    verification: &mut Verification,
    context: &Context,
) -> Result<()> {
    let size: usize = languages.into_iter().map(size).sum();
    let short_words = (TRIAL_WORK / size.max(1)).clamp(FEWEST_SHORT_WORDS, MOST_SHORT_WORDS);
    let sentences = short_words / SHORT_WORDS_PER_SENTENCE;
    let mut trial = Trial::new(languages, scope, verification, context)?;
    trial.short_words(short_words)?;
    match languages[0] {
        // Its grammar would come from Expand, and so lack just the words that the result lacks.
        Language::Us(program) => trial.spliced_heads(program, sentences)?,
        source => trial.sentences(source, sentences)?,
    }
    trial.sentences(languages[1], sentences)
}

fn size(language: &Language) -> usize {
    match language {
        Language::Efs(efs) => efs.clauses.len(),
        Language::Us(program) => program.clauses.len(),
        Language::Cfg(grammar) => grammar.rules.len(),
        Language::Csg(grammar) => grammar.productions.len(),
        Language::Pda(pda) => pda.grammar().rules.len(),
        Language::Automaton(nfa) => nfa.moves.values().len(),
    }
}

#[cfg(test)]
mod tests {
    use super::{Finding, Scope, ask_the_prover, verify};
    use crate::base::context::Context;
    use crate::{Form, Format, Language, Side};

    fn difference(source: &str, result: &str) -> Option<(usize, Side)> {
        let [source, result] =
            [source, result].map(|text| Language::parse(text, Format::Cfg).unwrap().ir().clone());
        match verify(&source, &result, &Context::default()).unwrap().finding {
            Finding::Different { words, only_in } => Some((words[0].len(), only_in)),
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

    /// What is found if a faulty Expand reads `source` as `mistaken`. It would do so on both sides
    /// of the comparison, which therefore finds them equal.
    fn after_fault(source: &str, mistaken: &str, form: Form) -> Option<(usize, Side)> {
        let [source, mistaken] =
            [source, mistaken].map(|text| Language::parse(text, Format::Us).unwrap());
        let mut result = mistaken.transform(form).unwrap();
        if form == Form::Regex {
            result =
                Language::parse(&result.to_text(Format::Regex).unwrap(), Format::Regex).unwrap();
        }
        let (languages, context) = ([&**source.ir(), result.ir()], Context::default());
        match ask_the_prover(languages, Scope::default(), Finding::Equal, &context).unwrap().finding
        {
            Finding::Different { words, only_in } => Some((words[0].len(), only_in)),
            _ => None,
        }
    }

    #[test]
    fn a_fault_that_the_comparison_shares_is_caught_by_the_prover() {
        let right = "p(X) :- q(X), r(b(X)). q(a(X)) :- q(X). q(0). r(b(a(a(X)))).";
        let without_an_atom = right.replace(", r(b(X))", "");
        let without_a_move = right.replace("q(a(X)) :- q(X).", "q(a(a(0))).");
        let with_long_word = format!("{right} p({}0{}).", "b(".repeat(40), ")".repeat(40));
        for form in [Form::Enfa, Form::Nfa, Form::Dfa, Form::MinDfa, Form::Rus, Form::Regex] {
            assert_eq!(after_fault(right, right, form), None);
            assert_eq!(after_fault(right, &without_an_atom, form), Some((0, Side::Second)));
            assert_eq!(after_fault(right, &without_a_move, form), Some((3, Side::First)));
            assert_eq!(after_fault(right, &with_long_word, form), Some((40, Side::Second)));
            assert_eq!(after_fault(&with_long_word, right, form), Some((40, Side::First)));
        }
    }
}
