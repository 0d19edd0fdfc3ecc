//! The precedence of tokens and rules, as Bison works it out.

use rustc_hash::FxHashMap;

use super::syntax::{Declared, Statement, WrittenSymbol};
use super::tokens::Tokens;
use crate::base::diagnostic::Span;
use crate::ir::{Level, Names, Precedence, Symbol};

/// Rules can be copied and reordered after they are read, so here they go by where they are written.
pub struct WrittenPrecedence {
    of_symbols: FxHashMap<Symbol, Level>,
    of_rules: FxHashMap<Span, Level>,
}

impl WrittenPrecedence {
    pub(super) fn new<'a>(
        statements: &[Statement<'a>],
        tokens: &Tokens<'a>,
        names: &Names,
    ) -> Self {
        let (mut levels, mut by_last_token) = (FxHashMap::default(), true);
        for (number, statement) in statements.iter().enumerate() {
            match *statement {
                Statement::Precedence(has_associativity, ref list) => {
                    let declared = list.iter().filter_map(Declared::symbol);
                    let level = Level { number, has_associativity };
                    levels.extend(declared.map(|token| (tokens.unaliased(token), level)));
                }
                Statement::DefaultPrecedence(is_on) => by_last_token = is_on,
                _ => {}
            }
        }
        let is_token = |written: &&WrittenSymbol| {
            **written != WrittenSymbol::Empty
                && written.name().is_none_or(|it| names.find(it).is_none())
        };
        let alternatives = statements.iter().flat_map(|statement| match statement {
            Statement::Rules(_, alternatives) => &alternatives[..],
            _ => &[],
        });
        let of_rules = alternatives.filter_map(|rule| {
            let last = rule.elements.iter().map(|it| &it.written).rfind(is_token);
            let named = rule.precedences.first().map(|it| &it.written);
            let token = named.or(last.filter(|_| by_last_token))?;
            Some((rule.span.clone(), *levels.get(&tokens.unaliased(token))?))
        });
        let of_symbols = levels.iter().filter_map(|(token, &it)| Some((tokens.find(token)?, it)));
        Self { of_rules: of_rules.collect(), of_symbols: of_symbols.collect() }
    }

    /// For the rules that are written at `spans`.
    pub fn for_rules(self, spans: &[Span]) -> Precedence {
        let of_rules = spans.iter().map(|span| self.of_rules.get(span).copied()).collect();
        Precedence { of_symbols: self.of_symbols, of_rules }
    }
}
