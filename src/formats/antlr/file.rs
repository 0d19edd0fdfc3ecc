//! One ANTLR file, parsed.

use lalrpop_util::ParseError;
use rustc_hash::FxHashSet;

use super::lexer::{self, Fault};
use super::parser::StatementsParser;
use super::syntax::{self, Body, Name, Rule, Statement, Token};
use crate::Result;
use crate::base::diagnostic::Span;
use crate::formats::cursor::Spanned;
use crate::formats::errors::SyntaxError;
use crate::formats::input::Input;

#[derive(Default)]
pub struct File {
    /// The name in its header.
    pub name: String,
    pub is_lexer: bool,
    pub is_caseless: bool,
    /// The lexer that `tokenVocab` names.
    pub lexer: Option<Name>,
    pub imports: Vec<Name>,
    /// The names in `tokens { }`.
    pub tokens: Vec<Name>,
    pub rules: Vec<Rule>,
}

impl File {
    pub fn parse(input: &mut Input) -> Result<File> {
        let (mut file, mut options) = (File::default(), Vec::new());
        for statement in statements(input) {
            match statement {
                Statement::Header { name, is_lexer } if file.name.is_empty() => {
                    (file.name, file.is_lexer) = (name.text, is_lexer);
                }
                Statement::Header { name, .. } => {
                    let error = input.error(name.span, "a second grammar starts here");
                    error.help("put each in a file that is named after it");
                }
                Statement::Options(more) => options.extend(more),
                Statement::Imports(names) => file.imports.extend(names),
                Statement::Tokens(names) => file.tokens.extend(names),
                Statement::Rule(rule) => file.rules.push(rule),
                Statement::Other => {}
            }
        }
        input.check()?;
        file.is_caseless = syntax::is_caseless(&options) == Some(true);
        file.lexer = syntax::option(&options, "tokenVocab").cloned();
        let mut defined = FxHashSet::default();
        for Rule { name, .. } in file.rules.iter().filter(|rule| !defined.insert(&rule.name.text)) {
            input.error(name.span.clone(), format!("`{}` has a rule already", name.text));
        }
        input.check().map(|()| file)
    }
}

/// Only the first error is recorded: past it, code cannot be told from rules.
fn statements(input: &mut Input) -> Vec<Statement> {
    let (tokens, fault) = lexer::tokens(input.text);
    let parsed = StatementsParser::new().parse(&mut Body::default(), tokens.iter().copied());
    match (parsed, fault) {
        (Ok(statements), None) => return statements,
        (Ok(_) | Err(ParseError::UnrecognizedEof { .. }), Some(fault)) => match fault {
            Fault::NeverClosed(span, what) => {
                input.error(span, format!("this {what} is never closed"));
            }
            Fault::Unexpected(span) => report_unexpected(span, input),
        },
        (Err(error), _) => report(error, &tokens, input),
    }
    Vec::new()
}

fn report(error: SyntaxError<Token>, tokens: &[Spanned<Token>], input: &mut Input) {
    let (found, expected) = match &error {
        ParseError::UnrecognizedToken { token, expected } => (Some(*token), expected),
        ParseError::UnrecognizedEof { expected, .. } => (None, expected),
        _ => return input.report_syntax_error(error),
    };
    let expects = |sign: &str| expected.iter().any(|it| it.contains(sign));
    let last = input.text.trim_end().len();
    let span = found.map_or(last..last, |(start, _, end)| start..end);
    match found.map(|token| token.1) {
        Some(Token::Fixed("=>")) => report_unexpected(span, input),
        Some(Token::Arguments) if expects("`;`") || expects("`)`") => {
            let error = input.error(span, "only a lexer rule can have a set of characters");
            error.help("the name of a lexer rule starts with a capital; an option is `(…)?`");
        }
        Some(Token::Fixed(":")) if expects("`;`") => {
            let position = tokens.partition_point(|token| token.0 < span.start);
            let (start, _, end) = tokens[position - 1];
            input.error(start..end, "the rule before this one does not end with `;`");
        }
        // A list of all that can stand in these places would be no help.
        _ if expects("`|`") && expects("`)`") => input.unexpected(span, "an element, `|` or `)`"),
        _ if expects("`|`") => input.unexpected(span, "an element, `|` or `;`"),
        _ if expects("`fragment`") => input.unexpected(span, "a rule"),
        _ if expects("`returns`") => input.unexpected(span, "`:`"),
        _ => input.report_syntax_error(error),
    }
}

fn report_unexpected(span: Span, input: &mut Input) {
    match &input.text[span.clone()] {
        sign @ ("^" | "!" | "=>") => {
            input.error(span, format!("`{sign}` belongs to ANTLR 3, and efsc reads ANTLR 4"));
        }
        "\"" => _ = input.error(span, "a literal of ANTLR stands in single quotes"),
        _ => input.unexpected(span, ""),
    }
}
