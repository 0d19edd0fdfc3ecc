//! The tokens of a yacc grammar, and the text that each has in a word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Element, WrittenSymbol};
use crate::formats::input::Input;
use crate::ir::{Alphabet, Symbol};

const PREDEFINED: [&str; 4] = ["error", "YYerror", "YYEOF", "YYUNDEF"];

#[derive(Default)]
pub struct Tokens<'a> {
    declared: FxHashSet<&'a str>,
    /// The name or character that each alias stands for.
    aliased: FxHashMap<WrittenSymbol<'a>, WrittenSymbol<'a>>,
    symbols: FxHashMap<WrittenSymbol<'a>, Symbol>,
    texts: FxHashSet<String>,
}

impl<'a> Tokens<'a> {
    pub fn declare(&mut self, elements: &[Element<'a>]) {
        self.declared.extend(elements.iter().filter_map(|element| match element.written {
            WrittenSymbol::Name(name) => Some(name),
            _ => None,
        }));
    }

    pub fn declare_aliases(&mut self, elements: &[Element<'a>]) {
        for [token, alias] in elements.array_windows() {
            let is_string = |element: &Element| matches!(element.written, WrittenSymbol::String(_));
            if is_string(alias) && !is_string(token) {
                self.aliased.entry(alias.written.clone()).or_insert(token.written.clone());
            }
        }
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
        let token = self.aliased.get(&used.written).unwrap_or(&used.written);
        if let Some(&symbol) = self.symbols.get(token) {
            return symbol;
        }
        let mut text = used.written.text().to_owned();
        if self.texts.contains(&text) || text.contains(char::is_whitespace) {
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
