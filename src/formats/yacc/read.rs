//! From the declarations and rules of a yacc file to a grammar.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::lexer;
use super::parser::StatementParser;
use super::precedence::WrittenPrecedence;
use super::syntax::{Alternative, Declared, Element, Statement, Token, WrittenSymbol};
use super::tokens::Tokens;
use crate::Result;
use crate::base::setting::Setting;
use crate::base::text::suggestion;
use crate::formats::input::{Input, Read};
use crate::ir::{Cfg, Item, Language, NameId, Terminal};

/// Each suggestion compares a name with all the others, so only the first errors get one.
const MOST_SUGGESTIONS: usize = 20;

/// Equal rules stay apart, as Bison counts them, and a mid-rule action adds no rule.
pub fn read(input: &mut Input) -> Result<Read> {
    let statements = parse(input);
    input.check()?;
    let mut builder = GrammarBuilder::default();
    for statement in &statements {
        match statement {
            Statement::Tokens(elements) => {
                builder.tokens.declare(elements);
                builder.tokens.declare_aliases(elements);
            }
            Statement::Precedence(_, elements) => builder.tokens.declare(elements),
            Statement::Nonterminals(list) => {
                builder.nonterminals.extend(list.iter().filter_map(Declared::name));
            }
            Statement::Rules(left, alternatives) => {
                builder.grammar.names.intern(left);
                let precedences = alternatives.iter().flat_map(|it| &it.precedences);
                builder.precedences.extend(precedences.filter_map(|it| it.written.name()));
            }
            Statement::Start(_) | Statement::DefaultPrecedence(_) | Statement::Other => {}
        }
    }
    if builder.grammar.names.len() == 0 {
        return Err(input.fail(None, "the file has no rule, such as `list: item | list item;`"));
    }
    let mut starts = Vec::new();
    for statement in &statements {
        match statement {
            Statement::Rules(left, alternatives) => builder.add_rules(left, alternatives, input),
            Statement::Start(elements) => starts.extend(elements),
            _ => {}
        }
    }
    builder.set_start(&starts, input);
    input.context.pass("reading").clauses(builder.grammar.rules.len())?;
    let GrammarBuilder { mut grammar, end_of_input, tokens, .. } = builder;
    input.precedence = Some(WrittenPrecedence::new(&statements, &tokens, &grammar.names));
    end_of_input.into_iter().for_each(|end| grammar.add_rule(end, Vec::new()));
    Ok(Read { end_of_input, ..Language::Cfg(grammar).into() })
}

fn parse<'a>(input: &mut Input<'a>) -> Vec<Statement<'a>> {
    let tokens = lexer::tokens(input);
    let precedence =
        tokens.iter().find(|token| matches!(token.1, Token::DeclarePrecedence(_) | Token::Prec));
    if let Some(&(start, _, end)) = precedence {
        let note = input.note(start..end, "precedence is ignored");
        note.help("it changes what the generated parser accepts, but not the grammar");
    }
    let parser = StatementParser::new();
    let mut statements = Vec::new();
    let mut in_rules = false;
    for statement in tokens.chunk_by(|_, next| !next.1.starts_statement()) {
        let (start, ref first, end) = statement[0];
        let is_separator = &input.text[start..end] == "%%";
        in_rules |= is_separator;
        // Whatever comes between `%%` and the first rule was meant to be a rule.
        let stray = if is_separator { statement.get(1) } else { statement.first() };
        match stray.filter(|stray| !stray.1.starts_statement() && stray.1 != Token::Semicolon) {
            Some(&(start, _, end)) => {
                let wanted = if in_rules { "a name and `:`" } else { "a declaration or `%%`" };
                input.unexpected(start..end, wanted);
            }
            None if *first == Token::Semicolon => {}
            None => match parser.parse(statement.iter().cloned()) {
                Ok(statement) => statements.push(statement),
                Err(error) => input.report_syntax_error(error),
            },
        }
    }
    statements
}

#[derive(Default)]
struct GrammarBuilder<'a> {
    grammar: Cfg,
    tokens: Tokens<'a>,
    /// Those of `%nterm`, which need no rules.
    nonterminals: FxHashSet<&'a str>,
    /// The names after `%prec`, which makes a token of one that is not declared.
    precedences: FxHashSet<&'a str>,
    undeclared: FxHashSet<&'a str>,
    end_of_input: Option<NameId>,
}

impl<'a> GrammarBuilder<'a> {
    fn add_rules(&mut self, left: &str, alternatives: &[Alternative<'a>], input: &mut Input) {
        if self.tokens.is_declared(left) {
            let start = alternatives[0].span.start;
            input.error(start..start + left.len(), format!("`{left}` is a token, and has rules"));
        }
        let left = self.grammar.names.intern(left);
        for Alternative { span, elements, .. } in alternatives {
            let mut right = Vec::with_capacity(elements.len());
            for element in elements {
                if element.written != WrittenSymbol::Empty {
                    right.push(self.item(element, input));
                } else if elements.len() > 1 {
                    input
                        .error(element.span.clone(), "`%empty` stands in a rule that is not empty");
                }
            }
            self.grammar.add_rule(left, right);
            input.clause_spans.push(span.clone());
        }
    }

    fn item(&mut self, element: &Element<'a>, input: &mut Input) -> Item {
        if let WrittenSymbol::Name(name) = element.written {
            if let Some(nonterminal) = self.grammar.names.find(name) {
                return Item::Nonterminal(nonterminal);
            }
            if !self.tokens.is_declared(name) {
                if self.nonterminals.contains(name) || input.defined_elsewhere.contains(name) {
                    return Item::Nonterminal(self.grammar.names.intern(name));
                }
                if !self.precedences.contains(name) && self.undeclared.insert(name) {
                    self.report_undeclared(name, element, input);
                }
            }
        }
        if self.tokens.is_end_of_input(&element.written) {
            // No name in the file can start with `$`.
            let end = self.end_of_input.get_or_insert_with(|| self.grammar.add_helper("$end"));
            return Item::Nonterminal(*end);
        }
        let symbol = self.tokens.symbol(element, &mut self.grammar.alphabet, input);
        Item::Terminal(Terminal::single(symbol))
    }

    /// An error, as in Bison, unless the file is an excerpt that declares no token at all.
    fn report_undeclared(&self, name: &str, element: &Element, input: &mut Input) {
        let message = format!("`{name}` has no rule and is not declared with `%token`");
        let report = match self.tokens.declared().next() {
            Some(_) => input.error(element.span.clone(), message),
            None => input.warning(element.span.clone(), message + ", so it is taken for a token"),
        };
        if self.undeclared.len() <= MOST_SUGGESTIONS {
            let known = self.grammar.names.iter().chain(self.tokens.declared().sorted());
            report.help = suggestion(name, known).map(|meant| format!("did you mean `{meant}`?"));
        }
    }

    fn set_start(&mut self, starts: &[&Element], input: &mut Input) {
        let Some(first) = starts.first() else { return };
        let name = first.written.text();
        if input.defined_elsewhere.contains(name) {
            self.grammar.names.intern(name);
        }
        let found = self.grammar.names.find(name);
        if found.is_none() {
            input.error(first.span.clone(), format!("the start, `{name}`, has no rule"));
        }
        self.grammar.start = found.unwrap_or_default();
        let other = starts.iter().find(|other| other.written != first.written);
        if let Some(other) = other.filter(|_| input.options.start.is_none()) {
            let option = input.context.name_of(Setting::Start);
            let note =
                input.note(other.span.clone(), format!("of several starts, `{name}` is taken"));
            note.help(format!("{option} chooses another"));
        }
    }
}
