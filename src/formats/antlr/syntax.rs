//! An ANTLR file as it is written.

use crate::base::diagnostic::Span;
use crate::formats::extended::tree::Count;

/// Literals and sets are without their quotes and brackets, and still have their escapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    RuleName(&'a str),
    /// The name of a token or of a lexer rule.
    Capitalized(&'a str),
    Literal(&'a str),
    Set(&'a str),
    Number(&'a str),
    Action,
    Arguments,
    /// A keyword or a sign.
    Fixed(&'a str),
}

/// A name, or the value of an option.
#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

pub enum Statement {
    Header { name: Name, is_lexer: bool },
    Options(Vec<(Name, Name)>),
    Imports(Vec<Name>),
    Tokens(Vec<Name>),
    Rule(Rule),
    Other,
}

/// The numbers are positions in the rule's [`Body`].
pub enum Expression {
    RuleName(String),
    TokenName(String),
    Literal(String),
    Range(String, String),
    Set(String),
    Any,
    Not(usize),
    Sequence(Vec<usize>),
    Choice(Vec<usize>),
    Repeat { item: usize, count: Count, is_greedy: bool },
    Action,
    Predicate,
    Commands(Vec<Command>),
}

/// What follows `->` in a lexer rule, such as `skip` or `type(ID)`.
pub struct Command {
    pub name: String,
    pub argument: String,
}

/// The expressions of a rule, each after its parts, so that a loop can do the work of a recursion.
#[derive(Default)]
pub struct Body(pub Vec<(Expression, Span)>);

impl Body {
    pub fn add(&mut self, expression: Expression, span: Span) -> usize {
        self.0.push((expression, span));
        self.0.len() - 1
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expression> + Clone {
        self.0.iter().map(|(expression, _)| expression)
    }

    /// The elements of each of the rule's own alternatives.
    pub fn alternatives(&self) -> impl Iterator<Item = Vec<&Expression>> {
        let parts = |position: usize| match &self.0[position].0 {
            Expression::Choice(parts) | Expression::Sequence(parts) => parts.iter().copied(),
            _ => unreachable!("a body is a choice of sequences"),
        };
        parts(self.0.len() - 1).map(move |it| parts(it).map(|part| &self.0[part].0).collect())
    }
}

pub struct Rule {
    pub name: Name,
    pub is_fragment: bool,
    /// The rule's own `caseInsensitive`, which overrules the grammar's.
    pub is_caseless: Option<bool>,
    pub body: Body,
}

impl Rule {
    pub fn new(name: Name, is_fragment: bool, options: Vec<(Name, Name)>, body: Body) -> Self {
        Self { name, is_fragment, is_caseless: is_caseless(&options), body }
    }

    pub fn is_lexer_rule(&self) -> bool {
        is_token_name(&self.name.text)
    }

    /// The rules that it calls. In a parser rule, a token's name calls nothing.
    pub fn called_names(&self) -> impl Iterator<Item = &str> {
        self.body.expressions().filter_map(|expression| match (expression, self.is_lexer_rule()) {
            (Expression::RuleName(name), false) => Some(&**name),
            (Expression::TokenName(name), true) if name != EOF => Some(&**name),
            _ => None,
        })
    }
}

/// The end of the input.
pub const EOF: &str = "EOF";

pub fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

pub fn option<'a>(options: &'a [(Name, Name)], key: &str) -> Option<&'a Name> {
    options.iter().rfind(|(name, _)| name.text == key).map(|(_, value)| value)
}

pub fn is_caseless(options: &[(Name, Name)]) -> Option<bool> {
    option(options, "caseInsensitive").map(|value| value.text == "true")
}
