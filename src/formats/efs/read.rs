//! Reading an `.efs` file, or a goal.

use super::group::Clauses;
use super::letters::VariableLetters;
use super::lexer::Lexer;
use super::lower::Lowering;
use super::parser::ElementsParser;
use super::slips::{LongNames, warn_of_undeclared_variables};
use super::syntax::{Element, ElementKind, Part};
use crate::Result;
use crate::base::diagnostic::Severity;
use crate::base::text::suggestion;
use crate::formats::errors::SyntaxError;
use crate::formats::input::{Input, Read};
use crate::ir::{Alphabet, Atom, Efs, Language};

pub fn read(input: &mut Input) -> Result<Read> {
    let (elements, parts) = parse(input);
    let is_erasing = elements.iter().any(|it| matches!(it.kind, ElementKind::Erasing));
    let (letters, mut settled) = VariableLetters::of(&elements, &parts, input);
    let mut lowering = Lowering::new(Efs { is_erasing, ..Efs::default() }, &parts, letters);
    let mut clauses = Clauses { rest: &elements, goals: Vec::new() };
    let mut long_names = LongNames::default();
    let mut meter = input.context.pass("reading");
    while let Some(written @ [first, ..]) = clauses.next(input) {
        let clause = lowering.clause(written, input);
        lowering.efs.clauses.extend(clause);
        long_names.add_clause(written, &parts, &lowering.letters, input);
        input.clause_spans.push(first.span.start..written[written.len() - 1].span.end);
        meter.memory(0)?;
    }
    let mut start: Option<&str> = None;
    for element in &elements {
        match &element.kind {
            ElementKind::Alphabet(list) => lowering.declare_symbols(&parts[list.clone()], input),
            ElementKind::Start(name) if *start.get_or_insert(name) != *name => {
                input.error(element.span.clone(), "the start is named a second time");
            }
            _ => {}
        }
    }
    for goal in clauses.goals {
        if lowering.start_in(goal, input).is_some_and(|name| *start.get_or_insert(name) != name) {
            input.error(goal.span.clone(), "the start is named a second time");
        }
    }
    let (mut efs, variable_letters) = (lowering.efs, lowering.letters);
    input.check()?;
    settled.extend(long_names.finish(input).into_iter().flat_map(str::chars));
    warn_of_undeclared_variables(&efs, &variable_letters, |it| settled.contains(&it), input);
    efs.start = match (start, efs.clauses.first()) {
        (Some(name), _) => efs.names.intern(name),
        (None, Some(first)) => first.head.predicate,
        (None, None) => return Err(input.fail(None, "the file has no clause, such as `p(ab).`")),
    };
    check_types_are_defined(&efs, &elements, input);
    efs.word_start = efs.only_unary().filter(|_| start.is_none() && input.options.start.is_none());
    if let Some(unary) = efs.word_start {
        let [first, unary] = [efs.start, unary].map(|name| &efs.names[name]);
        let message = format!("`{first}` is not unary, so words are those of `{unary}`");
        input.report(Severity::Note, None, message);
    }
    Ok(Read { variable_letters, ..Language::Efs(efs).into() })
}

fn parse<'a>(input: &mut Input<'a>) -> (Vec<Element<'a>>, Vec<Part<'a>>) {
    let (mut parts, mut errors) = (Vec::new(), Vec::new());
    let parsed = ElementsParser::new().parse(&mut parts, &mut errors, Lexer::new(input));
    let elements = parsed.map_err(|error| errors.push(error)).unwrap_or_default();
    for mut error in errors {
        // Between atoms the flat grammar expects five tokens or more, of which few make sense.
        if let SyntaxError::UnrecognizedToken { expected, .. } = &mut error {
            match expected.len() {
                5.. => *expected = ["an atom", "`<-`", "`,`", "`.`"].map(String::from).into(),
                _ => expected.retain(|token| !token.contains(':')),
            }
        }
        input.report_syntax_error(error);
    }
    (elements, parts)
}

fn check_types_are_defined(efs: &Efs, elements: &[Element], input: &mut Input) {
    let clauses = efs.clauses_by_head();
    for element in elements {
        let ElementKind::Typing(_, name) = element.kind else { continue };
        if efs.names.find(name).is_none_or(|predicate| clauses.get(predicate.index()).is_empty()) {
            let span = element.span.end - name.len()..element.span.end;
            let error = input.error(span, format!("the type `{name}` has no clause in this file"));
            if let Some(meant) = suggestion(name, efs.names.iter()) {
                error.help(format!("did you mean `{meant}`?"));
            }
        }
    }
}

/// A goal over some EFS.
pub struct Goal {
    pub atoms: Vec<Atom>,
    pub variable_names: Vec<Box<str>>,
    /// The EFS's alphabet and then the goal's other symbols, for printing it.
    pub alphabet: Alphabet,
}

/// Reads `p(a X), q(X)`, with or without an arrow before it and a full stop after it.
pub fn read_goal(input: &mut Input, efs: &Efs, letters: &VariableLetters) -> Result<Goal> {
    let (elements, parts) = parse(input);
    input.check()?;
    let mut list = elements.as_slice();
    if let [Element { kind: ElementKind::Arrow, .. }, rest @ ..] = list {
        list = rest;
    }
    if let [rest @ .., Element { kind: ElementKind::Stop, .. }] = list {
        list = rest;
    }
    let mut lowering = Lowering::new(efs.clone(), &parts, letters.for_goal(&efs.alphabet));
    let mut atoms = Vec::new();
    for (position, element) in list.iter().enumerate() {
        match (position % 2, &element.kind) {
            (0, ElementKind::Atom(name, _)) if efs.names.find(name).is_none() => {
                let span = element.span.start..element.span.start + name.len();
                let error = input.error(span, format!("there is no predicate `{name}`"));
                if let Some(meant) = suggestion(name, efs.names.iter()) {
                    error.help(format!("did you mean `{meant}`?"));
                }
            }
            (0, ElementKind::Atom(..)) => atoms.extend(lowering.atom(element, false, input)),
            (0, _) => input.unexpected(element.span.clone(), "an atom"),
            (_, ElementKind::Comma) => {}
            _ => input.unexpected(element.span.clone(), "`,`"),
        }
    }
    if list.len() % 2 == 0 {
        input.unexpected(input.text.len()..input.text.len(), "an atom");
    }
    input.check()?;
    LongNames::default().add_clause(list, &parts, &lowering.letters, input);
    let variable_names = lowering.take_variable_names();
    Ok(Goal { atoms, variable_names, alphabet: lowering.efs.alphabet })
}
