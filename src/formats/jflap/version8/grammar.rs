//! JFLAP 8's grammars, which list their variables and their terminals.

use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::members;
use super::symbols::{Symbols, terminals};
use crate::Result;
use crate::formats::informal::spells_empty_word;
use crate::formats::input::Input;
use crate::formats::jflap::grammar::{finish, refuse_left_side, warn_of_separator};
use crate::formats::jflap::xml;
use crate::ir::{Cfg, Item};

pub fn read(structure: Node, input: &mut Input) -> Result<Cfg> {
    let (mut grammar, mut symbols) = (Cfg::default(), Symbols::default());
    let variables = FxHashSet::from_iter(symbols.declare(structure, "variable_alph", input));
    let declared_terminals = symbols.declare(structure, "terminal_alph", input);
    for symbol in &declared_terminals {
        terminals(symbol, &mut grammar.alphabet, input);
    }
    let declared_terminals = FxHashSet::from_iter(declared_terminals);
    let is_variable = |symbol: &str| {
        variables.contains(symbol)
            || (symbol.starts_with(char::is_uppercase) && !declared_terminals.contains(symbol))
    };
    // The first name is the start. While none is chosen, that is the first left side.
    let start = members(structure, "start_var", "value", input).first().map(|&it| xml::text(it));
    if let Some(start) = start.as_deref().map(str::trim).filter(|start| !start.is_empty()) {
        grammar.names.intern(start);
    }
    let productions = members(structure, "production_set", "production", input);
    input.check()?;
    let mut spans = Vec::new();
    for production in productions {
        let sides = ["lhs", "rhs"].map(|side| xml::required(production, side, input));
        let [Some(left), Some(right)] = sides else { continue };
        let (left_text, right_text) = (xml::text(left), xml::text(right));
        let pieces = symbols.cut(&right_text);
        let name = match symbols.cut(&left_text)[..] {
            [] if pieces.is_empty() => continue,
            [variable] if is_variable(variable) => grammar.names.intern(variable),
            _ => {
                refuse_left_side("variable", left, input);
                continue;
            }
        };
        if pieces.len() > 1 && pieces.contains(&"|") {
            warn_of_separator('|', right, input);
        }
        let mut items = Vec::new();
        for piece in pieces {
            if is_variable(piece) {
                items.push(Item::Nonterminal(grammar.names.intern(piece)));
            } else if !spells_empty_word(piece) {
                let terminals = terminals(piece, &mut grammar.alphabet, input);
                items.extend(terminals.into_iter().map(Item::Terminal));
            }
        }
        grammar.add_rule(name, items);
        spans.push(production.range());
    }
    finish(grammar, spans, structure, input)
}
