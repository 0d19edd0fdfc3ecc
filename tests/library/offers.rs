//! What a language offers is what it does not refuse.

use efsc::{Error, Form, Options, Question, Result, View};

fn is_refused<T>(result: Result<T>) -> bool {
    matches!(result, Err(Error::Refused(_)))
}

#[test]
fn forms_and_views_are_offered_unless_they_are_refused() {
    let mut options = Options::default();
    (options.limits.max_states, options.limits.max_clauses) = (300, 300);
    options.limits.max_steps = 2_000;
    for (path, language) in super::fixtures() {
        for form in Form::all() {
            let is_offered = language.forms().contains(&form);
            assert_ne!(
                is_offered,
                is_refused(language.transform_with(form, &options)),
                "{path} {form}"
            );
        }
        assert_ne!(language.has_parse_trees(), is_refused(language.first_follow()), "{path}");

        let Ok(mut words) = language.words_with(&options) else { continue };
        let (Some(Ok(word)), 1) = (words.next(), language.arity()) else { continue };
        let prover = language.prover().unwrap();
        for view in language.views() {
            assert!(!is_refused(prover.ask(Question::word(&word).shown(view))), "{path} {view:?}");
        }
    }
}

#[test]
fn every_view_is_listed() {
    let offered: Vec<View> = super::fixtures().iter().flat_map(|it| it.1.views()).collect();
    assert!(offered.iter().all(|&view| View::all().any(|it| it == view)));
    assert!(View::all().all(|view| offered.contains(&view)));
}
