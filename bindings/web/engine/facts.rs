//! What a text is, and what the page is to offer for it.

use efsc::{Approximation, Form, Kind, Language, Options, Question};
use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Facts {
    format: &'static str,
    extension: &'static str,
    size: String,
    forms: Vec<FormChoice>,
    views: Vec<&'static str>,
    questions: Vec<&'static str>,
    has_railroad: bool,
    has_parse_trees: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FormChoice {
    name: &'static str,
    description: &'static str,
    methods: Vec<&'static str>,
    needs_approximation: bool,
}

pub fn of(language: &Language) -> Facts {
    let (exact, mut approximating) = (language.forms(), Options::default());
    approximating.approximation = Some(Approximation::Under(0));
    let choice = |form: Form| FormChoice {
        name: form.name(),
        description: form.description(),
        methods: form.methods().iter().map(|method| method.name()).collect(),
        needs_approximation: !exact.contains(&form),
    };
    let takes_words = || language.prover().is_ok_and(|it| it.check(&Question::word("")).is_ok());
    let questions = [
        ("word", language.arity() == 1 || takes_words()),
        ("translate", language.arity() == 2),
        ("reverse", language.arity() == 2),
        ("goal", matches!(language.kind(), Kind::Efs | Kind::Us)),
    ];
    Facts {
        format: language.format().map_or("", |format| format.name()),
        extension: language.format().and_then(|format| format.extension()).unwrap_or_default(),
        size: language.size().to_string(),
        forms: language.forms_with(&approximating).into_iter().map(choice).collect(),
        views: language.views().into_iter().map(|view| view.name()).collect(),
        questions: questions.into_iter().filter(|it| it.1).map(|it| it.0).collect(),
        has_railroad: exact.contains(&Form::Cfg),
        has_parse_trees: language.has_parse_trees(),
    }
}
