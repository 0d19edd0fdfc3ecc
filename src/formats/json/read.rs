//! What every JSON file has: the version, the kind and the alphabet.

use super::value::{Object, Value, with_plain_spaces};
use super::{ERASING_EFS, VERSION, automaton, pushdown, rules};
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::input::{Input, Read};
use crate::formats::regex;
use crate::ir::{Alphabet, Language};
use crate::{Error, Result};

pub fn read(input: &mut Input) -> Result<Read> {
    if input.text.trim().is_empty() {
        return Err(input.fail(None, "the file is empty"));
    }
    let text = with_plain_spaces(input.text);
    let language = match Value::parse(&text, input).and_then(|value| header(value, input)) {
        Some((kind, object)) => body(kind, object, input)?,
        None => None,
    };
    input.check()?;
    let Some(language) = language else { unreachable!("an error has been recorded") };
    input.context.pass("reading").clauses(input.clause_spans.len())?;
    Ok(language.into())
}

/// The kind, and the other fields.
fn header<'a>(value: Value<'a>, input: &mut Input) -> Option<(Value<'a>, Object<'a>)> {
    let mut object = value.object(input)?;
    let Some(version) = object.optional("version", input) else {
        let start = value.span().start;
        let option = input.context.name_of(Setting::JsonWriter);
        let error = input.error(start..start + 1, "this is not efsc's JSON: it has no `version`");
        error.help(format!("efsc reads what {option} writes"));
        return None;
    };
    if version.source().parse() != Ok(f64::from(VERSION)) {
        let found = shortened(version.source());
        input.error(version.span(), format!("this efsc reads version {VERSION}, not {found}"));
        return None;
    }
    Some((object.required("kind", input)?, object))
}

fn body(kind: Value, mut object: Object, input: &mut Input) -> Result<Option<Language>> {
    let mut alphabet = Alphabet::default();
    for terminal in object.list("alphabet", input) {
        terminal.terminal(&mut alphabet, input);
    }
    let fields = &mut object;
    let language = match kind.string(input).as_deref() {
        Some(kind @ ("efs" | ERASING_EFS)) => {
            rules::efs(fields, alphabet, kind == ERASING_EFS, input).map(Language::Efs)
        }
        Some("us") => rules::us(fields, alphabet, input).map(Language::Us),
        Some("cfg") => rules::cfg(fields, alphabet, input).map(Language::Cfg),
        Some("csg") => rules::csg(fields, alphabet, input).map(Language::Csg),
        Some("automaton") => match automaton::read(fields, alphabet, input) {
            Some((states, start)) => {
                Some(Language::Automaton(states.finish(&[start], input.context)?))
            }
            None => None,
        },
        Some("pda") => match pushdown::read(fields, alphabet, input) {
            Some((states, start, rest)) => {
                Some(Language::Pda(rest.finish(states.finish(&[start], input.context)?, input)?))
            }
            None => None,
        },
        Some("regex") => pattern(fields, input)?,
        _ => kind.expected(
            "\"efs\", \"us\", \"cfg\", \"csg\", \"automaton\", \"pda\" or \"regex\"",
            input,
        ),
    };
    // They say how the language was made, and are no part of it.
    object.optional("steps", input);
    object.finish(input);
    Ok(language)
}

fn pattern(object: &mut Object, input: &mut Input) -> Result<Option<Language>> {
    let Some(value) = object.required("pattern", input) else { return Ok(None) };
    let Some(pattern) = value.string(input) else { return Ok(None) };
    match regex::read_exactly(&mut Input::new(&pattern, input.options, input.context)) {
        Err(Error::Syntax(errors)) => {
            errors
                .into_iter()
                .for_each(|error| input.error(value.span(), error.message).help = error.help);
            Ok(None)
        }
        other => Ok(Some(other?.language)),
    }
}
