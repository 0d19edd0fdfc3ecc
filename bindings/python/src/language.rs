//! The methods of a language, one for each of the library's.

use efsc::{Ambiguity, Comparison, Size};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::{diagnostics, exception};
use crate::options::{self, Options, SPLITS};
use crate::parts::{give, take};
use crate::picture::Picture;
use crate::prover::Prover;
use crate::report::{Report, json, report};
use crate::running::run;
use crate::words::Words;

type Object<'py> = Bound<'py, PyAny>;
/// The fields of `efsc.Step`.
type Step = (String, Option<String>, Vec<String>, Vec<Vec<String>>, Language, String);

#[pyclass(frozen, module = "efsc._native")]
pub struct Language(pub efsc::Language);

fn built(py: Python<'_>, result: efsc::Result<efsc::Language>) -> PyResult<Language> {
    result.map(Language).map_err(|error| exception(py, error))
}

/// The library passes over a method that a form does not have, and a keyword should not be.
fn form_for(name: &str, Options(options): &Options) -> PyResult<efsc::Form> {
    let form = options::form(name)?;
    if options.force_method && !form.methods().contains(&options.method) {
        let method = options.method.name();
        return Err(PyValueError::new_err(format!("the form `{form}` has no method `{method}`")));
    }
    Ok(form)
}

#[pymethods]
impl Language {
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str, options: &Options) -> PyResult<Self> {
        let mut options = options.0.clone();
        options.encoding = Some("utf-8".into());
        run(py, || efsc::Language::read_with(text, &options)).map(Self)
    }

    #[staticmethod]
    fn read(py: Python<'_>, bytes: &[u8], options: &Options) -> PyResult<Self> {
        run(py, || efsc::Language::read_with(bytes, &options.0)).map(Self)
    }

    #[staticmethod]
    fn from_rules(start: &str, rules: &Object<'_>) -> PyResult<Self> {
        built(rules.py(), efsc::Language::from_rules(start, take::<Vec<_>>(rules)?))
    }

    #[staticmethod]
    fn from_productions(start: &str, rules: &Object<'_>) -> PyResult<Self> {
        built(rules.py(), efsc::Language::from_productions(start, take::<Vec<_>>(rules)?))
    }

    #[staticmethod]
    fn from_clauses(start: &str, clauses: &Object<'_>, is_erasing: bool) -> PyResult<Self> {
        let build = match is_erasing {
            true => efsc::Language::from_erasing_clauses,
            false => efsc::Language::from_clauses,
        };
        built(clauses.py(), build(start, take::<Vec<_>>(clauses)?))
    }

    #[staticmethod]
    fn from_us_clauses(start: &str, clauses: &Object<'_>) -> PyResult<Self> {
        built(clauses.py(), efsc::Language::from_us_clauses(start, take::<Vec<_>>(clauses)?))
    }

    #[staticmethod]
    fn from_moves(states: &Object<'_>, moves: &Object<'_>) -> PyResult<Self> {
        built(
            moves.py(),
            efsc::Language::from_moves(take::<Vec<_>>(states)?, take::<Vec<_>>(moves)?),
        )
    }

    #[staticmethod]
    fn from_stack_moves(
        states: &Object<'_>,
        stack: &Object<'_>,
        moves: &Object<'_>,
    ) -> PyResult<Self> {
        built(
            moves.py(),
            efsc::Language::from_stack_moves(
                take::<Vec<_>>(states)?,
                take(stack)?,
                take::<Vec<_>>(moves)?,
            ),
        )
    }

    fn with_symbols(&self, symbols: &Object<'_>) -> PyResult<Self> {
        built(symbols.py(), self.0.clone().with_symbols(take::<Vec<_>>(symbols)?))
    }

    fn kind(&self) -> &'static str {
        if let Size::Pattern { .. } = self.0.size() { "regex" } else { self.0.kind().name() }
    }

    fn format(&self) -> Option<&'static str> {
        self.0.format().map(efsc::Format::name)
    }

    fn formats(&self) -> Vec<&'static str> {
        self.0.formats().into_iter().map(efsc::Format::name).collect()
    }

    fn forms(&self, py: Python<'_>) -> Vec<&'static str> {
        py.detach(|| self.0.forms().into_iter().map(efsc::Form::name).collect())
    }

    fn views(&self) -> Vec<&'static str> {
        self.0.views().into_iter().map(efsc::View::name).collect()
    }

    fn arity(&self) -> usize {
        self.0.arity()
    }

    fn split(&self) -> Option<&'static str> {
        SPLITS.iter().find(|entry| Some(entry.1) == self.0.split()).map(|entry| entry.0)
    }

    fn start(&self) -> String {
        self.0.start()
    }

    fn is_erasing(&self) -> bool {
        self.0.is_erasing()
    }

    fn size(&self) -> Report {
        report(&self.0.size())
    }

    fn diagnostics<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        diagnostics(py, self.0.diagnostics())
    }

    fn alphabet<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        give(py, Vec::from_iter(self.0.alphabet()))
    }

    fn rules<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        give(py, Vec::from_iter(self.0.rules()))
    }

    fn productions<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        give(py, Vec::from_iter(self.0.productions()))
    }

    fn clauses<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        give(py, Vec::from_iter(self.0.clauses()))
    }

    fn states<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        give(py, Vec::from_iter(self.0.states()))
    }

    fn moves<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        give(py, Vec::from_iter(self.0.moves()))
    }

    fn stack_moves<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        give(py, Vec::from_iter(self.0.stack_moves()))
    }

    fn stack<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        give(py, self.0.stack())
    }

    fn uses(&self) -> String {
        json(&self.0.uses())
    }

    fn summary(&self, py: Python<'_>) -> Report {
        py.detach(|| report(&self.0.summary()))
    }

    fn to_text(&self, py: Python<'_>, format: &str, options: &Options) -> PyResult<String> {
        let format = options::format(format)?;
        run(py, || self.0.to_text_with(format, &options.0))
    }

    fn picture(&self, py: Python<'_>, options: &Options) -> PyResult<Picture> {
        run(py, || self.0.picture_with(&options.0)).map(Picture)
    }

    /// The diagrams as SVG and as JSON.
    fn railroad(&self, py: Python<'_>, rule: Option<&str>, options: &Options) -> PyResult<Report> {
        run(py, || {
            let all = self.0.railroad_with(&options.0)?;
            let shown = if let Some(rule) = rule { all.only(rule)? } else { all };
            Ok((shown.to_svg(), json(&shown)))
        })
    }

    /// The sets, and their table in LaTeX.
    fn first_follow(&self, py: Python<'_>, options: &Options) -> PyResult<(Report, String)> {
        run(py, || self.0.first_follow_with(&options.0).map(|it| (report(&it), it.to_latex())))
    }

    fn transform(&self, py: Python<'_>, form: &str, options: &Options) -> PyResult<Self> {
        let form = form_for(form, options)?;
        run(py, || self.0.transform_with(form, &options.0)).map(Self)
    }

    fn steps(&self, py: Python<'_>, form: &str, options: &Options) -> PyResult<Vec<Step>> {
        let (form, mut steps) = (form_for(form, options)?, Vec::new());
        let keep = |step: efsc::Step| {
            let text = step.to_text_with(&options.0);
            steps.push((
                step.title,
                step.explanation,
                step.details,
                step.table,
                Self(step.language),
                text,
            ));
        };
        run(py, || self.0.transform_stepwise(form, &options.0, keep))?;
        Ok(steps)
    }

    /// The result with its proof, and the limit that left it open if one did.
    fn compare(
        &self,
        py: Python<'_>,
        other: &Self,
        is_explained: bool,
        options: &Options,
    ) -> PyResult<(Report, Option<String>)> {
        run(py, || {
            let (report, comparison) = if is_explained {
                let found = self.0.explain_comparison(&other.0, &options.0)?;
                (report(&found), found.comparison)
            } else {
                let found = self.0.compare_with(&other.0, &options.0)?;
                (report(&found), found)
            };
            let limit = match comparison {
                Comparison::NoDifference { limit, .. } | Comparison::NoCommonWord { limit, .. } => {
                    limit
                }
                _ => None,
            };
            Ok((report, limit.map(|limit| limit.to_string())))
        })
    }

    /// The result, its picture, and the limit that left it open if one did.
    fn ambiguity(
        &self,
        py: Python<'_>,
        options: &Options,
    ) -> PyResult<(Report, Picture, Option<String>)> {
        run(py, || {
            let found = self.0.ambiguity_with(&options.0)?;
            let limit = match &found {
                Ambiguity::NoAmbiguity { limit, .. } => limit.as_ref().map(ToString::to_string),
                _ => None,
            };
            Ok((report(&found), Picture(found.picture()), limit))
        })
    }

    fn verify(&self, py: Python<'_>, result: &Self, options: &Options) -> PyResult<(Report, bool)> {
        let found = run(py, || self.0.verify_with(&result.0, &options.0))?;
        Ok((report(&found), found.agrees()))
    }

    fn combine(
        &self,
        py: Python<'_>,
        operation: &str,
        others: Vec<PyRef<'_, Self>>,
        options: &Options,
    ) -> PyResult<Self> {
        let others: Vec<_> = others.iter().map(|other| other.0.clone()).collect();
        let operation = options::operation(operation)?;
        run(py, || self.0.combine_with(operation, &others, &options.0)).map(Self)
    }

    fn prover(&self, py: Python<'_>, options: &Options) -> PyResult<Prover> {
        run(py, || Ok(Prover(self.0.prover_with(&options.0)?.into_owned())))
    }

    fn words(&self, py: Python<'_>, options: &Options) -> PyResult<Words> {
        run(py, || Ok(Words(self.0.words_with(&options.0)?.into_owned().into())))
    }

    fn count_words(&self, py: Python<'_>, options: &Options) -> PyResult<String> {
        run(py, || Ok(self.0.count_words_with(&options.0)?.to_string()))
    }

    fn random_words(
        &self,
        py: Python<'_>,
        count: usize,
        options: &Options,
    ) -> PyResult<Vec<String>> {
        run(py, || Ok(self.0.random_words_with(count, &options.0)?.words))
    }
}
