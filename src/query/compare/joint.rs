//! One numbering for the tokens of two languages.

use std::borrow::Cow;

use super::{Finding, Side, translated};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Alphabet, Cfg, ClassId, Item, Language, Symbol, SymbolClasses, Terminal};
use crate::passes::route::as_grammar;

/// The first language's alphabet, and then what the second adds.
pub struct JointAlphabet<'a> {
    pub alphabet: Alphabet,
    own: [&'a Alphabet; 2],
    /// The joint symbol of each token of the second language.
    second_tokens: Vec<Symbol>,
}

impl<'a> JointAlphabet<'a> {
    pub fn new(languages: [&'a Language; 2]) -> Self {
        let own = languages.map(Language::alphabet);
        let mut alphabet = own[0].clone();
        let import = |terminal| (terminal, alphabet.import(own[1], terminal));
        let imported = own[1].terminals_by_number().map(import);
        let tokens = imported.filter(|(own, _)| own.first.token_index().is_some());
        let second_tokens = tokens.map(|(_, joint)| joint.first).collect();
        Self { alphabet, own, second_tokens }
    }

    /// A terminal of the second language, as both number it.
    pub fn second_terminal(&self, terminal: Terminal) -> Terminal {
        let token = terminal.first.token_index();
        token.map_or(terminal, |token| Terminal::single(self.second_tokens[token]))
    }

    /// The grammars of both languages, with their tokens numbered alike.
    pub fn grammars(&self, languages: [&Language; 2], context: &Context) -> Result<[Cfg; 2]> {
        let [first, second] = languages.map(|it| as_grammar(it, context).map(Cow::into_owned));
        let mut grammars = [first?, second?];
        for item in grammars[1].rules.iter_mut().flat_map(|rule| &mut rule.right) {
            if let Item::Terminal(terminal) = item {
                *terminal = self.second_terminal(*terminal);
            }
        }
        Ok(grammars)
    }

    /// The finding whose witness is the least word with a symbol from each class of `path`.
    pub fn difference(&self, path: &[ClassId], classes: &SymbolClasses, only_in: Side) -> Finding {
        let least = path.iter().filter_map(|&class| classes.terminals(class).next());
        let word: Vec<Symbol> = least.map(|terminal| terminal.first).collect();
        let word = translated(&word, &self.alphabet, self.own[only_in as usize]);
        Finding::Different { words: vec![word], only_in }
    }
}
