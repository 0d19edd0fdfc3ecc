//! The grammars of JFLAP up to version 7, where each capital is a variable and any other character a terminal.

use std::fmt::Write;

use itertools::Itertools;
use roxmltree::Node;

use super::xml;
use crate::base::context::Context;
use crate::base::diagnostic::Span;
use crate::base::text::{only_char, shortened};
use crate::formats::informal::is_empty_word;
use crate::formats::input::Input;
use crate::formats::listing;
use crate::ir::{Cfg, Item, NameId};
use crate::{Error, Result};

pub fn read(root: Node, input: &mut Input) -> Result<Cfg> {
    let mut grammar = Cfg::default();
    let mut spans = Vec::new();
    for production in xml::children(root, "production") {
        let sides = ["left", "right"].map(|side| xml::required(production, side, input));
        let [Some(left), Some(right)] = sides else { continue };
        let (variable, symbols) = (xml::text(left), xml::text(right));
        // JFLAP saves the blank row at the end of its table too.
        if variable.trim().is_empty() && symbols.trim().is_empty() {
            continue;
        }
        if !only_char(variable.trim()).is_some_and(char::is_uppercase) {
            refuse_left_side("capital", left, input);
            continue;
        }
        if let Some(odd) = symbols.chars().find(|&c| c == '|' || c.is_whitespace()) {
            warn_of_separator(odd, right, input);
        }
        let left = grammar.names.intern(variable.trim());
        let items = symbols.chars().filter(|&symbol| !is_empty_word(symbol)).map(|symbol| {
            if symbol.is_uppercase() {
                Item::Nonterminal(grammar.names.intern(&symbol.to_string()))
            } else {
                Item::Terminal(grammar.alphabet.add_range(symbol, symbol))
            }
        });
        let items = items.collect();
        grammar.add_rule(left, items);
        spans.push(production.range());
    }
    finish(grammar, spans, root, input)
}

pub fn refuse_left_side(expected: &str, left: Node, input: &mut Input) {
    let error = input.error(left.range(), format!("expected one {expected} on the left of a rule"));
    error.help("efsc reads context-free grammars, not unrestricted ones");
}

pub fn warn_of_separator(separator: char, right: Node, input: &mut Input) {
    let message = format!("as in JFLAP, `{separator}` is read as a terminal");
    input.warning(right.range(), message).help("a right side is one alternative, unspaced");
}

/// The grammar in `root`, once its rules are read. Each has one of the `spans`.
pub fn finish(mut grammar: Cfg, spans: Vec<Span>, root: Node, input: &mut Input) -> Result<Cfg> {
    input.check()?;
    if grammar.rules.is_empty() {
        return Err(input.fail(Some(xml::tag_span(root)), "this grammar has no <production>"));
    }
    let kept = spans.into_iter().zip(grammar.remove_equal_rules()).filter(|(_, kept)| *kept);
    input.clause_spans = kept.map(|(span, _)| span).collect();
    Ok(grammar)
}

pub fn write(grammar: &Cfg, context: &Context) -> Result<String> {
    if let Some(token) = listing::first_token(grammar) {
        let token = shortened(&token);
        return Err(Error::refused(format!("JFLAP has only characters, and `{token}` is a token")));
    }
    let grammar = &*listing::without_ranges(grammar, context)?;
    let entries = listing::entries(grammar);
    let letters = letters(grammar, &entries.iter().map(|entry| entry.name).collect_vec())?;
    let mut out = String::new();
    for entry in &entries {
        for right in &entry.alternatives {
            let right = right.iter().map(|item| match *item {
                Item::Nonterminal(name) => Ok(letters[name.index()]),
                Item::Terminal(terminal) => {
                    check_terminal(terminal.first.as_char().unwrap_or('\0'))
                }
            });
            let right = match xml::escaped(&right.collect::<Result<String>>()?) {
                empty if empty.is_empty() => "<right/>".to_owned(),
                text => format!("<right>{text}</right>"),
            };
            let left = letters[entry.name.index()];
            let _ = writeln!(
                out,
                "\t<production>\n\t\t<left>{left}</left>\n\t\t{right}\n\t</production>"
            );
        }
    }
    Ok(xml::document("grammar", &out))
}

fn check_terminal(character: char) -> Result<char> {
    let taken_for = match character {
        _ if character.is_uppercase() => "a variable",
        _ if is_empty_word(character) => "the empty word",
        _ => return xml::check_symbol(character),
    };
    Err(Error::refused(format!("JFLAP would take the terminal `{character}` for {taken_for}")))
}

/// A capital for each of `names`, by number: the name itself, else its initial, else any.
fn letters(grammar: &Cfg, names: &[NameId]) -> Result<Vec<char>> {
    // JFLAP takes any capital for a variable. These look unlike the Latin ones.
    let mut free = ('A'..='Z').chain("ΓΔΘΞΠΣΦΨΩБДЖИЛЦЧШЩЭЮЯ".chars()).collect_vec();
    if names.len() > free.len() {
        return Err(Error::refused(format!(
            "each of JFLAP's variables is one capital, and the grammar needs {}; at most {} fit",
            names.len(),
            free.len()
        )));
    }
    let mut letters: Vec<Option<char>> = vec![None; grammar.names.len()];
    let preferences: [fn(&str, char) -> bool; 3] = [
        |name, letter| only_char(name) == Some(letter),
        |name, letter| name.to_uppercase().starts_with(letter),
        |_, _| true,
    ];
    for suits in preferences {
        for &name in names {
            let found = free.iter().position(|&letter| suits(&grammar.names[name], letter));
            if let Some(position) = found.filter(|_| letters[name.index()].is_none()) {
                letters[name.index()] = Some(free.remove(position));
            }
        }
    }
    Ok(letters.into_iter().map(Option::unwrap_or_default).collect())
}
