//! A grammar as a yacc file without actions.

use std::fmt::Write;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::context::Context;
use crate::base::text::only_char;
use crate::formats::listing;
use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier};
use crate::ir::{Cfg, Item, Names, Symbol};
use crate::{Error, Result};

pub fn write(grammar: &Cfg, context: &Context) -> Result<String> {
    let grammar = &*listing::without_ranges(grammar, context)?;
    let tokens = TokenTable::of(grammar)?;
    let spelling = Spelling {
        allows: &|name| {
            is_identifier(name) && !is_reserved(name) && tokens.names.find(name).is_none()
        },
        // The names of tokens start with a capital.
        repair: &|name| match identifier(name, "_", "n", |c| c.is_ascii_alphanumeric()) {
            free if free.starts_with(char::is_lowercase) && !is_reserved(&free) => free,
            other => format!("n_{other}"),
        },
        separator: "_",
        ignores_case: false,
    };
    let names = spelling.respell(grammar.names.iter());
    let mut out = tokens.declarations;
    let _ = write!(out, "%start {}\n\n%%\n", names[grammar.start.index()]);
    for entry in listing::entries(grammar) {
        out.extend(["\n", &names[entry.name.index()], "\n"]);
        for (position, right) in entry.alternatives.iter().enumerate() {
            out.push_str(if position == 0 { "    :" } else { "    |" });
            for item in right.iter() {
                out.push(' ');
                out.push_str(match item {
                    Item::Nonterminal(name) => &names[name.index()],
                    Item::Terminal(terminal) => &tokens.spellings[&terminal.first],
                });
            }
            out.push_str(if right.is_empty() { " %empty\n" } else { "\n" });
        }
        out.push_str("    ;\n");
    }
    Ok(out)
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn is_reserved(name: &str) -> bool {
    name == "error" || name.starts_with("YY")
}

#[derive(Default)]
struct TokenTable {
    spellings: FxHashMap<Symbol, String>,
    names: Names,
    declarations: String,
}

impl TokenTable {
    /// An ASCII character is a character literal and a word with a capital is a token's name.
    /// Anything else is a string, which is given a name for the lexer's sake.
    fn of(grammar: &Cfg) -> Result<Self> {
        let symbols = listing::terminals(grammar).map(|terminal| terminal.first).unique();
        let symbols =
            symbols.map(|symbol| (symbol, grammar.alphabet.to_text(symbol))).collect_vec();
        let is_name = |text: &str| {
            text.len() > 1
                && text.starts_with(char::is_uppercase)
                && is_identifier(text)
                && !is_reserved(text)
        };
        let mut table = Self::default();
        symbols
            .iter()
            .filter(|symbol| is_name(&symbol.1))
            .for_each(|symbol| _ = table.names.intern(&symbol.1));
        for (symbol, text) in symbols {
            if text.contains('\0') {
                return Err(Error::refused(
                    "yacc keeps U+0000 for the end of the input, so no token has it",
                ));
            }
            let spelling = if is_name(&text) {
                table.declarations.extend(["%token ", &text, "\n"]);
                text
            } else if only_char(&text).is_some_and(|character| character.is_ascii()) {
                literal(&text, '\'')
            } else {
                table.declare_alias(&text);
                literal(&text, '"')
            };
            table.spellings.insert(symbol, spelling);
        }
        Ok(table)
    }

    /// An alias with white space would be read back as its name, so that string gets none.
    fn declare_alias(&mut self, text: &str) {
        if text.contains(char::is_whitespace) {
            return;
        }
        let words = identifier(text, "_", "", |c| c.is_ascii_alphanumeric()).to_ascii_uppercase();
        let wanted = match only_char(text) {
            Some(character) => format!("U_{:04X}", character as u32),
            None if words.is_empty() => "TOKEN".to_owned(),
            None => format!("T_{words}"),
        };
        let name = self.names.fresh(&wanted);
        self.declarations.extend(["%token ", &self.names[name], " ", &literal(text, '"'), "\n"]);
    }
}

/// Bison has no escape past U+00FF, so a character that needs one is written as its bytes.
fn literal(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\r' => out.push_str("\\r"),
            _ if character == quote || character == '\\' => out.extend(['\\', character]),
            _ if needs_escape(character) => {
                let mut bytes = [0; 4];
                let bytes = character.encode_utf8(&mut bytes).bytes();
                bytes.for_each(|byte| _ = write!(out, "\\{byte:03o}"));
            }
            _ => out.push(character),
        }
    }
    out.push(quote);
    out
}
