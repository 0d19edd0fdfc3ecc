//! From the clauses of a `.us` file to a program.

use super::lexer;
use super::parser::{ClauseParser, GoalParser};
use super::syntax::{Clause, End, Term, Token};
use crate::Result;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::cursor::{Cursor, Spanned, starts_line};
use crate::formats::errors::SyntaxError;
use crate::formats::input::{Input, Read};
use crate::ir::{Language, NameId, Tail, UsAtom, UsClause, UsProgram};

pub fn read(input: &mut Input) -> Result<Read> {
    let (mut cursor, parser) = (Cursor::new(input.text), ClauseParser::new());
    let (mut program, mut tokens, mut first_declared) = (UsProgram::default(), Vec::new(), None);
    let mut goal = None;
    let mut meter = input.context.pass("reading");
    loop {
        lexer::clause(&mut cursor, &mut tokens, input);
        let Some(&(start, ref first, _)) = tokens.first() else { break };
        if let Some(atoms) = as_goal(&tokens, input.text) {
            let span = start..cursor.offset;
            if goal.replace((atoms, span.clone())).is_some() {
                input.error(span, "the start is named a second time");
            }
            continue;
        }
        if *first == Token::Arrow {
            let declared = directive(&tokens, input);
            first_declared = first_declared.or(declared);
            continue;
        }
        match parser.parse(tokens.iter().cloned()) {
            Ok(clause) => {
                check_ends(&clause, input);
                let clause = lower(&clause, &mut program);
                program.clauses.push(clause);
                input.clause_spans.push(start..cursor.offset);
            }
            Err(error) => report(error, &tokens, &mut cursor, input),
        }
        meter.memory(0)?;
    }
    let asked = goal.map(|(atoms, span)| start_for(atoms, span, &mut program, input));
    input.check()?;
    program.start = match (asked, program.clauses.first(), first_declared) {
        (Some(start), _, _) => start,
        (None, Some(first), _) => first.head.predicate,
        (None, None, Some(name)) => program.names.intern(&name),
        (None, None, None) => {
            return Err(input.fail(None, "the file has no clause, such as `p(a(0)).`"));
        }
    };
    Ok(Language::Us(program).into())
}

/// The atoms of `← p(X).` Further along a line, that more likely follows a full stop that is a slip.
fn as_goal<'a>(tokens: &[Spanned<Token<'a>>], text: &str) -> Option<Vec<Term<'a>>> {
    let [(start, Token::Arrow, _), .., (_, Token::Stop, _)] = tokens else { return None };
    let atoms = GoalParser::new().parse(tokens[..tokens.len() - 1].iter().cloned());
    atoms.ok().filter(|_| starts_line(text, *start))
}

/// The predicate that holds of a goal's answers: its own, or else a new one.
fn start_for(body: Vec<Term>, span: Span, program: &mut UsProgram, input: &mut Input) -> NameId {
    let (end, end_span) = (body[0].end, body[0].end_span.clone());
    match &body[..] {
        [only] if only.names.len() == 1 && end != End::Zero => program.names.intern(&only.names[0]),
        _ if body.iter().any(|atom| atom.end == End::Zero) => {
            let option = input.context.name_of(Setting::Goal);
            let error =
                input.error(span, "a goal in a file names the start, and ends in a variable");
            error.help(format!("write `:- p(X).`, and ask this with {option}"));
            NameId::default()
        }
        _ => {
            body.iter()
                .filter_map(|atom| atom.names.last())
                .for_each(|it| _ = program.names.intern(it));
            let start = program.names.fresh("goal");
            let names = std::iter::once(program.names[start].to_owned().into()).collect();
            let clause = Clause { head: Term { names, end, end_span }, body };
            check_ends(&clause, input);
            let clause = lower(&clause, program);
            program.clauses.push(clause);
            input.clause_spans.push(span);
            start
        }
    }
}

/// Checks that a directive can be skipped, and returns the first predicate that it declares.
fn directive(tokens: &[Spanned<Token>], input: &mut Input) -> Option<String> {
    let mut names = tokens.iter().filter_map(|token| match &token.1 {
        Token::Name(name) => Some(name),
        _ => None,
    });
    let whole = tokens[0].0..tokens[tokens.len() - 1].2;
    // Without its full stop a directive would swallow the clause after it.
    let is_closed = tokens[tokens.len() - 1].1 == Token::Stop
        && !tokens[1..].iter().any(|token| matches!(token.1, Token::Arrow | Token::Variable(_)))
        && !tokens.windows(2).any(|pair| pair[0].1 == Token::Open && pair[1].1 == Token::Zero);
    match names.next().map(|name| &**name) {
        Some("table" | "dynamic" | "discontiguous" | "encoding") if !is_closed => {
            input.error(whole, "expected a full stop at the end of this directive");
        }
        Some("table" | "dynamic" | "discontiguous") => {
            return names.next().map(|name| name.to_string());
        }
        Some("encoding") => {}
        _ => drop(input.error(whole, "expected `:- table`, `:- dynamic` or `:- discontiguous`")),
    }
    None
}

/// Reports an error in terms of what a US program may hold, and decides where to read on.
fn report(
    error: SyntaxError<Token>,
    tokens: &[Spanned<Token>],
    cursor: &mut Cursor,
    input: &mut Input,
) {
    let SyntaxError::UnrecognizedToken { token: (start, found, end), .. } = &error else {
        return input.report_syntax_error(error);
    };
    let before = &tokens[..tokens.partition_point(|token| token.0 < *start)];
    let count = |bracket: Token| before.iter().filter(|token| token.1 == bracket).count();
    let is_inside = count(Token::Open) > count(Token::Close);
    match (before.last(), found) {
        (Some((_, Token::Close, past)), Token::Name(_))
            if input.text[*past..*start].contains('\n') =>
        {
            let expected = if is_inside { "`)`" } else { "`.`" };
            input.error(*past..*past, format!("expected {expected}, found the end of the line"));
            cursor.offset = *start;
        }
        (Some((name_start, Token::Name(name), past)), Token::Close) => {
            let error =
                input.error(*name_start..*past, "expected a term that ends in `0` or a variable");
            error.help(format!("the word of one symbol is `{name}(0)`"));
        }
        (Some((_, Token::Close | Token::Zero | Token::Variable(_), _)), Token::Comma)
            if is_inside =>
        {
            let error = input.error(*start..*end, "expected `)`, found `,`");
            error.help("every predicate and functor of a US program has one argument");
        }
        _ => input.report_syntax_error(error),
    }
}

fn check_ends(clause: &Clause, input: &mut Input) {
    let mut variable: Option<&str> = None;
    for term in std::iter::once(&clause.head).chain(&clause.body) {
        let span = term.end_span.clone();
        match (term.end, variable) {
            (End::Zero, _) if clause.body.is_empty() => {}
            (End::Zero, _) => {
                input.error(span, "expected a variable: `0` may occur only in facts");
            }
            (End::Variable(name), None) => variable = Some(name),
            (End::Variable("_"), Some(_)) => {
                let error =
                    input.error(span, "each `_` is a new variable, and a clause has only one");
                error.help("name it, as in `p(a(X)) :- q(X).`");
            }
            (End::Variable(name), Some(first)) if name != first => {
                input.error(span, format!("expected `{first}`: a clause has only one variable"));
            }
            (End::Variable(_), Some(_)) => {}
        }
    }
}

fn lower(clause: &Clause, program: &mut UsProgram) -> UsClause {
    let mut atom = |term: &Term| {
        let (functors, predicate) = term.names.split_at(term.names.len() - 1);
        UsAtom {
            predicate: program.names.intern(&predicate[0]),
            functors: functors.iter().rev().map(|name| program.alphabet.add_text(name)).collect(),
        }
    };
    UsClause {
        head: atom(&clause.head),
        tail: if clause.head.end == End::Zero { Tail::Zero } else { Tail::Variable },
        body: clause.body.iter().map(atom).collect(),
    }
}
