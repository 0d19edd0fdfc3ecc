//! JFLAP 8's grammars, which list their variables and their terminals.

use roxmltree::Node;
use rustc_hash::FxHashSet;

use super::members;
use super::symbols::{Symbols, terminals};
use crate::Result;
use crate::formats::informal::spells_empty_word;
use crate::formats::input::Input;
use crate::formats::jflap::grammar::{check_left_side, finish, warn_of_separator};
use crate::formats::jflap::xml;
use crate::ir::{Csg, Item, Language, Production};

pub fn read(structure: Node, input: &mut Input) -> Result<Language> {
    let (mut grammar, mut symbols) = (Csg::default(), Symbols::default());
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
        let [left_pieces, right_pieces] = [&left_text, &right_text].map(|text| symbols.cut(text));
        if left_pieces.is_empty() && right_pieces.is_empty() {
            continue;
        }
        if right_pieces.len() > 1 && right_pieces.contains(&"|") {
            warn_of_separator('|', right, input);
        }
        let is_start = grammar.names.len() == 0 && spans.is_empty();
        let [left_items, right_items] = [left_pieces, right_pieces].map(|pieces| {
            let mut items = Vec::new();
            for piece in pieces {
                if is_variable(piece) {
                    items.push(Item::Nonterminal(grammar.names.intern(piece)));
                } else if !spells_empty_word(piece) {
                    let terminals = terminals(piece, &mut grammar.alphabet, input);
                    items.extend(terminals.into_iter().map(Item::Terminal));
                }
            }
            items
        });
        if check_left_side(&left_items, is_start, "variable", left, input) {
            grammar.productions.push(Production { left: left_items, right: right_items });
        }
        spans.push(production.range());
    }
    finish(grammar, spans, structure, input)
}
