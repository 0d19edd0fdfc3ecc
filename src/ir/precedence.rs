//! What a yacc file declares about its conflicts. It has no bearing on the language.

use rustc_hash::FxHashMap;

use super::Symbol;

/// One `%left`, `%right`, `%nonassoc` or `%precedence`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    pub number: usize,
    /// It says what happens between two of its own tokens, as all but `%precedence` do.
    pub has_associativity: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Precedence {
    pub of_symbols: FxHashMap<Symbol, Level>,
    /// By the rules' positions. May be shorter than the rules.
    pub of_rules: Vec<Option<Level>>,
}

impl Precedence {
    /// Whether it decides between reducing by the rule at `position` and shifting `symbol`.
    pub fn settles(&self, position: usize, symbol: Symbol) -> bool {
        let rule = self.of_rules.get(position).copied().flatten();
        let levels = rule.zip(self.of_symbols.get(&symbol));
        levels.is_some_and(|(rule, symbol)| rule != *symbol || rule.has_associativity)
    }
}
