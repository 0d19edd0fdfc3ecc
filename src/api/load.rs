//! From text to a language that is ready for use: read, given its start and alphabet, and checked.

use rustc_hash::FxHashMap;

use super::language::Origin;
use crate::base::context::Context;
use crate::base::diagnostic::{Severity, Span};
use crate::base::text::suggestion;
use crate::formats::decode::normalize;
use crate::formats::input::Input;
use crate::formats::word::WordStyle;
use crate::formats::{self, Format, Prose, Read, ReadOptions};
use crate::formats::{linking, lints};
use crate::ir::{Cfg, Difference, Language, Machine, NameId, Names, Nfa, Pda, StateId};
use crate::passes::difference::{self, NotRegular};
use crate::{Error, Result};

pub(super) fn load(
    text: &str,
    format: Format,
    options: &ReadOptions,
    context: &Context,
) -> Result<(Language, Origin)> {
    context.pass("reading");
    let text = formats::prepare(format, text)?;
    let mut input = Input::new(&text, options, context);
    check_dialect(format, &mut input)?;
    let Read { mut language, start, differences, prose, end_of_input, variable_letters } =
        linking::read(format, &mut input)?;
    if let Some(start) = start.as_ref().or(options.start.as_ref()) {
        set_start(&mut language, &normalize(start), context)?;
    }
    // Before the differences are resolved, which leaves the rules of their sides unused.
    let useless = Some(lints::warn(&language, !prose.is_empty(), &mut input));
    if let Language::Cfg(grammar) = &mut language {
        refuse_used_prose(grammar, prose, &mut input)?;
        if !differences.is_empty() {
            refuse_end_in_differences(grammar, end_of_input, &differences, &mut input)?;
            resolve_differences(grammar, &differences, &mut input)?;
        }
        if let Some(end) = end_of_input {
            formats::end_of_input::resolve(grammar, end, &mut input.clause_spans);
        }
    }
    if let Some(symbols) = &options.alphabet {
        let style = WordStyle::new(language.alphabet(), options.split);
        for symbol in style.pieces(&style.argument(symbols)) {
            language.alphabet_mut().add_text(symbol);
        }
    }
    lints::warn_of_empty_alphabet(&language, &mut input);
    let (diagnostics, clause_lines) = (input.take_remarks(), input.clause_lines());
    let precedence = input.precedence.take().map(|it| it.for_rules(&input.clause_spans));
    Ok((
        language,
        Origin {
            format: Some(format),
            dialect: input.dialects,
            diagnostics,
            clause_lines,
            useless,
            has_expressions: format.has_expressions(),
            precedence,
            variable_letters,
        },
    ))
}

/// The options may be meant for several files, so a dialect of another format is no error.
fn check_dialect(format: Format, input: &mut Input) -> Result<()> {
    for name in input.options.dialect.iter().filter(|name| format.dialects().all(|it| it != *name))
    {
        let known = || Format::all().flat_map(Format::dialects);
        if known().all(|it| it != name) {
            return Err(unknown("dialect", name, known()));
        }
        input.report(Severity::Note, None, format!("{format} has no dialect `{name}`"));
    }
    Ok(())
}

fn refuse_used_prose(grammar: &Cfg, prose: Vec<Prose>, input: &mut Input) -> Result<()> {
    if prose.is_empty() {
        return Ok(());
    }
    let used = grammar.dependencies().reachable([grammar.start]);
    for prose in prose {
        if grammar.names.find(&prose.text).is_some_and(|name| used[name.index()]) {
            prose.refuse(input);
        }
    }
    input.check()
}

fn refuse_end_in_differences(
    grammar: &Cfg,
    end: Option<NameId>,
    differences: &[Difference],
    input: &mut Input,
) -> Result<()> {
    let Some(end) = end else { return Ok(()) };
    let mut faulty = formats::end_of_input::users(grammar, end);
    faulty.intersect_with(&grammar.dependencies().reachable([grammar.start]));
    let Some(found) = differences.iter().find(|it| faulty[it.result.index()]) else {
        return Ok(());
    };
    let rule = grammar.rules.iter().position(|rule| rule.left == found.result);
    let span = rule.and_then(|rule| input.clause_spans.get(rule).cloned());
    Err(input.fail(span, "efsc does not read `A - B` where a side uses the end of the input"))
}

/// Only a difference that the start uses has to have rules.
fn resolve_differences(
    grammar: &mut Cfg,
    differences: &[Difference],
    input: &mut Input,
) -> Result<()> {
    let lefts = grammar.rules.iter().map(|rule| rule.left);
    let spans: FxHashMap<NameId, Span> = lefts.zip(input.clause_spans.drain(..)).collect();
    let used = grammar.dependencies().reachable([grammar.start]);
    for NotRegular { result, reason } in difference::resolve(grammar, differences, input.context)? {
        let message = format!("efsc reads `A - B` only where B is regular, and here {reason}");
        // A rule of an included file has no place in this one.
        let span = spans.get(&result).cloned();
        if used[result.index()] {
            input.report(Severity::Error, span, message);
        } else {
            input
                .report(Severity::Warning, span, message)
                .help("the start does not use it, so it is left out");
        }
    }
    // The rules for the states of an automaton have no place in the file.
    let places = grammar.rules.iter().map_while(|rule| spans.get(&rule.left).cloned());
    input.clause_spans = places.collect();
    input.check()
}

fn set_start(language: &mut Language, name: &str, context: &Context) -> Result<()> {
    match language {
        Language::Efs(efs) => efs.start = find(&efs.names, name, "predicate")?,
        Language::Us(program) => program.start = find(&program.names, name, "predicate")?,
        Language::Cfg(grammar) => grammar.start = find(&grammar.names, name, "rule")?,
        Language::Csg(grammar) => grammar.start = find(&grammar.names, name, "rule")?,
        Language::Automaton(nfa) => nfa.start = find_state(nfa, name)?,
        Language::Pda(pda) => {
            let start = find_state(&pda.machine().state_graph(), name)?;
            *pda = Pda::new(
                Machine { start, ..pda.machine().clone() },
                pda.alphabet().clone(),
                context,
            )?;
        }
    }
    Ok(())
}

fn find_state(nfa: &Nfa, name: &str) -> Result<StateId> {
    let state = nfa.states().find(|&state| nfa.state_name(state) == name);
    state.ok_or_else(|| unknown("state", name, nfa.names.iter().map(|name| &**name)))
}

pub(super) fn find(names: &Names, name: &str, what: &'static str) -> Result<NameId> {
    names.find(name).ok_or_else(|| unknown(what, name, names.iter()))
}

fn unknown<'a>(what: &'static str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let suggestion = suggestion(name, known).map(str::to_owned);
    Error::UnknownName { what, name: name.to_owned(), suggestion }
}
