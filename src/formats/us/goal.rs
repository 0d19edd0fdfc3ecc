//! A goal in the notation of a US program, such as `p(a(X)), q(b(0))`.

use indexmap::IndexSet;
use smallvec::smallvec;

use super::lexer;
use super::parser::GoalParser;
use super::syntax::{End, Token};
use crate::Result;
use crate::base::text::suggestion;
use crate::formats::comments::skip_prolog_blanks;
use crate::formats::cursor::{Cursor, is_name_character};
use crate::formats::efs::Goal;
use crate::formats::input::Input;
use crate::ir::{Atom, Pattern, Piece, Terminal, UsProgram, VariableId};

/// Whether `text` has a term as a US program writes it, and not only patterns such as `p(ab X)`.
pub fn has_term(text: &str) -> bool {
    let mut after_brackets = text.split('(').skip(1).map(|rest| rest.trim_start());
    let is_end = |rest: &str| {
        rest.split_once(')').is_none_or(|(inside, _)| {
            let inside = inside.trim_end();
            let is_variable =
                inside.starts_with(|first: char| first.is_uppercase() || first == '_');
            inside == "0" || (is_variable && inside.chars().all(is_name_character))
        })
    };
    after_brackets.any(is_end)
}

/// Unlike those of a clause, a goal's atoms may end in different variables, or in `0`.
pub fn read_goal(input: &mut Input, program: &UsProgram) -> Result<Goal> {
    let (mut cursor, mut tokens) = (Cursor::new(input.text), Vec::new());
    lexer::clause(&mut cursor, &mut tokens, input);
    skip_prolog_blanks(&mut cursor, input);
    if !cursor.rest().is_empty() {
        input.unexpected(cursor.offset..input.text.len(), "the end of the goal");
    }
    let tokens = tokens.into_iter().filter(|token| token.1 != Token::Stop);
    let terms = GoalParser::new().parse(tokens).map_err(|error| input.report_syntax_error(error));
    let (mut alphabet, mut variables) = (program.alphabet.clone(), IndexSet::<Box<str>>::new());
    let mut atoms = Vec::new();
    for term in terms.unwrap_or_default() {
        let Some((name, functors)) = term.names.split_last() else { continue };
        let Some(predicate) = program.names.find(name) else {
            let error = input.error(0..input.text.len(), format!("there is no predicate `{name}`"));
            if let Some(meant) = suggestion(name, program.names.iter()) {
                error.help(format!("did you mean `{meant}`?"));
            }
            continue;
        };
        let symbols = functors.iter().rev().map(|functor| alphabet.add_text(functor));
        let mut pattern: Pattern =
            symbols.map(|it| Piece::Terminal(Terminal::single(it))).collect();
        match term.end {
            End::Zero => {}
            End::Variable("_") => {
                _ = input.error(term.end_span, "name the variable, as in `p(a(X))`")
            }
            End::Variable(name) => {
                pattern
                    .push(Piece::Variable(VariableId::new(variables.insert_full(name.into()).0)));
            }
        }
        atoms.push(Atom { predicate, arguments: smallvec![pattern] });
    }
    input.check()?;
    Ok(Goal { atoms, variable_names: variables.into_iter().collect(), alphabet })
}
