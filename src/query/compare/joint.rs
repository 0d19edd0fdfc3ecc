//! One numbering for the tokens of two languages.

use super::{Finding, Side, translated};
use crate::ir::{Alphabet, ClassId, Language, Symbol, SymbolClasses, Terminal};

/// The first language's alphabet, and then what the second adds.
pub struct JointAlphabet<'a> {
    pub alphabet: Alphabet,
    own: [&'a Alphabet; 2],
}

impl<'a> JointAlphabet<'a> {
    pub fn new(languages: [&'a Language; 2]) -> Self {
        let own = languages.map(Language::alphabet);
        let mut alphabet = own[0].clone();
        for terminal in own[1].terminals() {
            alphabet.import(own[1], terminal);
        }
        Self { alphabet, own }
    }

    /// A terminal of the second language, as both number it.
    pub fn second_terminal(&self, terminal: Terminal) -> Terminal {
        if terminal.first.as_char().is_some() {
            return terminal;
        }
        Terminal::single(self.alphabet.symbol(self.own[1].text(terminal.first, &mut [0; 4])))
    }

    /// The finding whose witness is the least word with a symbol from each class of `path`.
    pub fn difference(&self, path: &[ClassId], classes: &SymbolClasses, only_in: Side) -> Finding {
        let least = path.iter().filter_map(|&class| classes.terminals(class).next());
        let word: Vec<Symbol> = least.map(|terminal| terminal.first).collect();
        let word = translated(&word, &self.alphabet, self.own[only_in as usize]);
        Finding::Different { words: vec![word], only_in }
    }
}
