//! Keyword arguments as the library's options, and names as its enums.

use std::sync::Arc;

use efsc::text::{either, suggestion};
use efsc::{
    Approximation, Finder, Form, Format, Include, Method, Operation, Relation, Resource, Setting,
    Split, View,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::running::{Caller, call_back};

#[pyclass(frozen, module = "efsc._native")]
pub struct Options(pub efsc::Options);

#[pymethods]
impl Options {
    /// `limits` are the user's own keywords. A choice of `None` keeps its default.
    #[new]
    #[pyo3(signature = (limits, /, **choices))]
    fn new(limits: &Bound<'_, PyDict>, choices: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let mut options = efsc::Options::default();
        options.observer = Some(Arc::new(Caller));
        for (keyword, value) in limits {
            let limits = &mut options.limits;
            match keyword.extract()? {
                "max_states" => limits.max_states = value.extract()?,
                "max_clauses" => limits.max_clauses = value.extract()?,
                "max_steps" => limits.max_steps = value.extract()?,
                "max_memory" => limits.max_memory = value.extract()?,
                other => return Err(unexpected(other)),
            }
        }
        for (keyword, value) in choices.into_iter().flatten().filter(|it| !it.1.is_none()) {
            choose(&mut options, keyword.extract()?, &value)?;
        }
        Ok(Self(options))
    }
}

fn choose(options: &mut efsc::Options, keyword: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    match keyword {
        "encoding" => options.encoding = value.extract()?,
        "format" => options.format = Some(format(value.extract()?)?),
        "extension" => options.extension = value.extract()?,
        "start" => options.start = value.extract()?,
        "alphabet" => options.alphabet = value.extract()?,
        "split" => options.split = Some(named("split", value.extract()?, SPLITS)?),
        "dialect" => options.dialect = value.extract()?,
        "empty_stack" => options.empty_stack = value.extract()?,
        "leaves" => options.leaves = value.extract()?,
        "include" => options.includes = includes(value.extract()?, options)?,
        "finder" => options.finder = Some(finder(value.clone().unbind(), options.clone())),
        "method" => {
            let methods = Method::all().map(|it| (it.name(), it));
            options.method = named("method", value.extract()?, methods)?;
            options.force_method = true;
        }
        "complete" => options.complete = value.extract()?,
        "erasing" => options.erasing = value.extract()?,
        "approximation" => {
            let (side, depth): (String, usize) = value.extract()?;
            let sides =
                [("under", Approximation::Under(depth)), ("over", Approximation::Over(depth))];
            options.approximation = Some(named("approximation", &side, sides)?);
        }
        "seed" => options.seed = value.extract()?,
        "min_len" => options.min_len = value.extract()?,
        "near_misses" => options.near_misses = value.extract()?,
        "max_len" => options.max_len = value.extract()?,
        "limit" => options.max_count = value.extract()?,
        "relation" => options.relation = named("relation", value.extract()?, RELATIONS)?,
        "ignore_empty" => options.ignore_empty = value.extract()?,
        other => return Err(unexpected(other)),
    }
    Ok(())
}

fn unexpected(keyword: &str) -> PyErr {
    PyTypeError::new_err(format!("unexpected keyword argument '{keyword}'"))
}

fn includes(files: Vec<(String, Vec<u8>)>, options: &efsc::Options) -> PyResult<Vec<Include>> {
    let decoded = |(name, bytes)| match efsc::decode(bytes, options) {
        Ok(text) => Ok(Include::new(name, text.value)),
        Err(error) => Err(PyValueError::new_err(format!("{name}: {error}"))),
    };
    files.into_iter().map(decoded).collect()
}

/// `find` gives the bytes of the file of a name, or `None`.
fn finder(find: Py<PyAny>, options: efsc::Options) -> Finder {
    Finder::new(move |name| {
        let bytes: Option<Vec<u8>> = call_back(|py| find.call1(py, (name,))?.extract(py))?;
        Some(Include::new(name, efsc::decode(bytes?, &options).ok()?.value))
    })
}

pub const SPLITS: [(&str, Split); 2] = [("chars", Split::Chars), ("tokens", Split::Tokens)];
const RELATIONS: [(&str, Relation); 3] =
    [("equal", Relation::Equal), ("subset", Relation::Subset), ("disjoint", Relation::Disjoint)];

pub fn format(name: &str) -> PyResult<Format> {
    named("format", name, Format::all().map(|it| (it.name(), it)))
}

pub fn form(name: &str) -> PyResult<Form> {
    named("form", name, Form::all().map(|it| (it.name(), it)))
}

pub fn operation(name: &str) -> PyResult<Operation> {
    named("operation", name, Operation::all().map(|it| (it.name(), it)))
}

pub fn view(name: &str) -> PyResult<View> {
    named("view", name, View::all().map(|it| (it.name(), it)))
}

pub fn named<T>(
    what: &str,
    name: &str,
    known: impl IntoIterator<Item = (&'static str, T)> + Clone,
) -> PyResult<T> {
    let names = || known.clone().into_iter().map(|entry| entry.0);
    known.clone().into_iter().find(|entry| entry.0 == name).map(|entry| entry.1).ok_or_else(|| {
        let advice = match suggestion(name, names()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("choose {}", either(names())),
        };
        PyValueError::new_err(format!("there is no {what} `{name}`; {advice}"))
    })
}

pub fn name_of_limit(resource: Resource) -> &'static str {
    match resource {
        Resource::States => "max_states",
        Resource::Clauses => "max_clauses",
        Resource::Memory => "max_memory",
        _ => "max_steps",
    }
}

/// What the library's messages are to call a setting.
pub fn keyword_for(setting: Setting) -> String {
    let keyword = match setting {
        Setting::ReadAs(format) => return format!("format=\"{format}\""),
        Setting::WriteAs(format) => return format!("to_text(\"{format}\")"),
        Setting::Form(form) => return format!("transform(\"{form}\")"),
        Setting::Method(method) => return format!("method=\"{method}\""),
        Setting::Dialect(name) => return format!("dialect=\"{name}\""),
        Setting::Limit(resource) => return format!("`{}`", name_of_limit(resource)),
        Setting::View(view) => return format!("show=\"{view}\""),
        Setting::Railroad => "railroad()",
        Setting::Include => "`include`",
        Setting::Chars => "split=\"chars\"",
        Setting::Tokens => "split=\"tokens\"",
        Setting::TextbookRegex => "format=\"textbook\"",
        Setting::JsonWriter => "to_text(\"json\")",
        Setting::Goal => "solve()",
        Setting::Approximation => "`approximate`",
        Setting::MaxCount => "`limit`",
        _ => return setting.to_string(),
    };
    keyword.to_owned()
}
