//! From text to a language that is ready for use: read, given its start and alphabet, and checked.

use crate::context::Context;
use crate::formats::decode::normalize;
use crate::formats::diagnostic::Diagnostic;
use crate::formats::input::Input;
use crate::formats::syntax::suggestion;
use crate::formats::word::WordStyle;
use crate::formats::{self, Format, ReadOptions};
use crate::ir::{Language, NameId, Names};
use crate::{Error, Result, lints};

pub struct Loaded {
    pub language: Language,
    /// The warnings and notes.
    pub remarks: Vec<Diagnostic>,
    /// The line of each clause or rule, where the reader knows it.
    pub clause_lines: Vec<u32>,
}

pub fn load(
    text: &str,
    format: Format,
    options: &ReadOptions,
    context: &Context,
) -> Result<Loaded> {
    context.pass("reading");
    let text = normalize(text);
    let mut input = Input::new(&text, options, context);
    let mut language = formats::read(format, &mut input)?;
    if let Some(start) = &options.start {
        set_start(&mut language, &normalize(start))?;
    }
    if let Some(symbols) = &options.alphabet {
        let style = WordStyle::new(language.alphabet(), options.split);
        for symbol in style.pieces(&style.argument(symbols)) {
            language.alphabet_mut().add_text(symbol);
        }
    }
    lints::warn(&language, &mut input);
    Ok(Loaded { language, remarks: input.take_remarks(), clause_lines: input.clause_lines() })
}

fn set_start(language: &mut Language, name: &str) -> Result<()> {
    match language {
        Language::Efs(efs) => efs.start = find(&efs.names, name, "predicate")?,
        Language::Us(program) => program.start = find(&program.names, name, "predicate")?,
        Language::Cfg(grammar) => grammar.start = find(&grammar.names, name, "rule")?,
        Language::Automaton(nfa) => {
            let state = nfa.states().find(|&state| nfa.state_name(state) == name);
            let names = nfa.names.iter().map(|name| &**name);
            nfa.start = state.ok_or_else(|| unknown("state", name, names))?;
        }
    }
    Ok(())
}

fn find(names: &Names, name: &str, what: &'static str) -> Result<NameId> {
    names.find(name).ok_or_else(|| unknown(what, name, names.iter()))
}

fn unknown<'a>(what: &'static str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let suggestion = suggestion(name, known).map(str::to_owned);
    Error::UnknownName { what, name: name.to_owned(), suggestion }
}
