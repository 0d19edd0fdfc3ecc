//! The tokens of a yacc grammar, and the text that each has in a word.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Declared, Element, WrittenSymbol};
use crate::formats::input::Input;
use crate::ir::{Alphabet, Symbol};

const PREDEFINED: [&str; 4] = ["error", "YYerror", "YYEOF", "YYUNDEF"];

#[derive(Default)]
pub struct Tokens<'a> {
    declared: FxHashSet<&'a str>,
    /// The tokens with the number 0.
    ends: FxHashSet<WrittenSymbol<'a>>,
    /// The name or character that each alias stands for.
    aliased: FxHashMap<WrittenSymbol<'a>, WrittenSymbol<'a>>,
    symbols: FxHashMap<WrittenSymbol<'a>, Symbol>,
    texts: FxHashSet<String>,
}

impl<'a> Tokens<'a> {
    pub fn declare(&mut self, list: &[Declared<'a>]) {
        self.declared.extend(list.iter().filter_map(Declared::name));
        for pair in list.array_windows() {
            if let [Declared::Symbol(token), Declared::Number { is_zero: true }] = pair {
                self.ends.insert(token.clone());
            }
        }
    }

    pub fn declare_aliases(&mut self, list: &[Declared<'a>]) {
        let is_string = |symbol: &WrittenSymbol| matches!(symbol, WrittenSymbol::String(_));
        for (token, alias) in list.iter().filter_map(Declared::symbol).tuple_windows() {
            if is_string(alias) && !is_string(token) {
                self.aliased.entry(alias.clone()).or_insert(token.clone());
            }
        }
    }

    /// The one spelling of a token that has several.
    pub fn unaliased(&self, written: &WrittenSymbol<'a>) -> WrittenSymbol<'a> {
        match self.aliased.get(written).unwrap_or(written) {
            WrittenSymbol::Name("YYerror") => WrittenSymbol::Name("error"),
            token => token.clone(),
        }
    }

    /// The symbol of an [unaliased](Self::unaliased) token, if a rule uses it.
    pub fn find(&self, token: &WrittenSymbol<'a>) -> Option<Symbol> {
        self.symbols.get(token).copied()
    }

    pub fn is_end_of_input(&self, written: &WrittenSymbol<'a>) -> bool {
        let token = self.unaliased(written);
        token == WrittenSymbol::Name("YYEOF") || self.ends.contains(&token)
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.declared.contains(name) || PREDEFINED.contains(&name)
    }

    pub fn declared(&self) -> impl Iterator<Item = &'a str> {
        self.declared.iter().copied()
    }

    /// A token is spelled as in the first rule that uses it. Its name stands in for an alias that
    /// a word could not hold, and no two tokens get the same text.
    pub fn symbol(
        &mut self,
        used: &Element<'a>,
        alphabet: &mut Alphabet,
        input: &mut Input,
    ) -> Symbol {
        let token = &self.unaliased(&used.written);
        if let Some(&symbol) = self.symbols.get(token) {
            return symbol;
        }
        let mut text = used.written.text().to_owned();
        let is_error = used.written == WrittenSymbol::Name("YYerror");
        if is_error || self.texts.contains(&text) || text.contains(char::is_whitespace) {
            text = token.text().to_owned();
        }
        if self.texts.contains(&text) {
            let quote = if matches!(token, WrittenSymbol::String(_)) { '"' } else { '\'' };
            let plain = text.clone();
            while self.texts.contains(&text) {
                text = format!("{quote}{text}{quote}");
            }
            let message =
                format!("another token is `{plain}` too, so in words this one is `{text}`");
            input.warning(used.span.clone(), message);
        }
        if *token == WrittenSymbol::Name("error") {
            input.note(used.span.clone(), "`error` is read as a token like any other");
        }
        let symbol = alphabet.add_text(&text);
        self.symbols.insert(token.clone(), symbol);
        self.texts.insert(text);
        symbol
    }
}
