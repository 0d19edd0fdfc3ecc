//! Nonterminals that stand for one terminal, and their names.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::ir::{Alphabet, Cfg, Item, NameId, Symbol, Terminal};

/// In each rule of two or more symbols, replaces the terminals from position `first` on.
pub(super) fn replace_terminals(grammar: &mut Cfg, first: usize) {
    name_terminals(grammar, first, "T");
}

/// [`replace_terminals`] by nonterminals whose names begin with `prefix`.
pub(super) fn name_terminals(grammar: &mut Cfg, first: usize, prefix: &str) {
    let mut preterminals: IndexMap<Terminal, NameId, FxBuildHasher> = IndexMap::default();
    let mut rules = std::mem::take(&mut grammar.rules);
    for rule in rules.iter_mut().filter(|rule| rule.right.len() > 1) {
        for item in &mut rule.right[first..] {
            let Item::Terminal(terminal) = *item else { continue };
            let name = preterminals.entry(terminal).or_insert_with(|| {
                grammar.add_helper(&format!("{prefix}_{}", spell(terminal, &grammar.alphabet)))
            });
            *item = Item::Nonterminal(*name);
        }
    }
    grammar.rules = rules;
    for (terminal, name) in preterminals {
        grammar.add_rule(name, vec![Item::Terminal(terminal)]);
    }
}

/// A terminal in letters, digits and `_`, as part of a name.
pub(super) fn spell(terminal: Terminal, alphabet: &Alphabet) -> String {
    let text = |symbol: Symbol| alphabet.to_text(symbol).chars().map(spell_char).collect();
    match terminal.as_single() {
        Some(symbol) => text(symbol),
        None => [text(terminal.first), text(terminal.last)].join("_to_"),
    }
}

fn spell_char(character: char) -> String {
    const MARKS: &str = " !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
    const NAMES: &str = "space bang dquote hash dollar percent amp quote lparen rparen star plus \
        comma minus dot slash colon semi lt eq gt query at lbracket backslash rbracket caret \
        backtick lbrace bar rbrace tilde";
    if character.is_alphanumeric() || character == '_' {
        return character.to_string();
    }
    let name = MARKS.find(character).and_then(|position| NAMES.split(' ').nth(position));
    name.map_or_else(|| format!("u{:04X}", u32::from(character)), str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_spelled_out() {
        let spelled = [' ', ',', '~', 'あ', '\n'].map(spell_char);
        assert_eq!(spelled, ["space", "comma", "tilde", "あ", "u000A"]);
    }
}
