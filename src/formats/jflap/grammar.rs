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
use crate::ir::{Cfg, Csg, Item, Language, NameId, Names, Production};
use crate::{Error, Result};

pub fn read(root: Node, input: &mut Input) -> Result<Language> {
    let (mut grammar, mut spans) = (Csg::default(), Vec::new());
    for production in xml::children(root, "production") {
        let sides = ["left", "right"].map(|side| xml::required(production, side, input));
        let [Some(left), Some(right)] = sides else { continue };
        let (left_text, right_text) = (xml::text(left), xml::text(right));
        // JFLAP saves the blank row at the end of its table too.
        if left_text.trim().is_empty() && right_text.trim().is_empty() {
            continue;
        }
        let [left_items, right_items] =
            [(left, left_text.trim()), (right, &*right_text)].map(|(side, text)| {
                if let Some(odd) = text.chars().find(|&c| c == '|' || c.is_whitespace()) {
                    warn_of_separator(odd, side, input);
                }
                let items = text.chars().filter(|&symbol| !is_empty_word(symbol)).map(|symbol| {
                    if symbol.is_uppercase() {
                        Item::Nonterminal(grammar.names.intern(&symbol.to_string()))
                    } else {
                        Item::Terminal(grammar.alphabet.add_range(symbol, symbol))
                    }
                });
                items.collect_vec()
            });
        // The first left side is the start.
        if check_left_side(&left_items, spans.is_empty(), "capital", left, input) {
            grammar.productions.push(Production { left: left_items, right: right_items });
        }
        spans.push(production.range());
    }
    finish(grammar, spans, root, input)
}

/// Whether the items can be a left side, or with `is_start` the one that names the start.
pub fn check_left_side(
    items: &[Item],
    is_start: bool,
    variable: &str,
    left: Node,
    input: &mut Input,
) -> bool {
    let message = match items {
        [Item::Nonterminal(_)] => return true,
        _ if is_start => {
            format!("expected one {variable} on the left of the first rule, for the start")
        }
        _ if Production::can_have_left(items) => return true,
        _ => "expected symbols on the left of a rule, and no range".to_owned(),
    };
    input.error(left.range(), message);
    false
}

pub fn warn_of_separator(separator: char, right: Node, input: &mut Input) {
    let message = format!("as in JFLAP, `{separator}` is read as a terminal");
    input.warning(right.range(), message).help("a right side is one alternative, unspaced");
}

/// The grammar in `root`, once its rules are read. Each has one of the `spans`.
pub fn finish(
    mut grammar: Csg,
    spans: Vec<Span>,
    root: Node,
    input: &mut Input,
) -> Result<Language> {
    input.check()?;
    if grammar.productions.is_empty() {
        return Err(input.fail(Some(xml::tag_span(root)), "this grammar has no <production>"));
    }
    let placed = std::mem::take(&mut grammar.productions).into_iter().zip(spans);
    (grammar.productions, input.clause_spans) = placed.unique_by(|it| it.0.clone()).unzip();
    Ok(grammar.to_cfg().map_or(Language::Csg(grammar), Language::Cfg))
}

pub fn write(grammar: &Cfg, context: &Context) -> Result<String> {
    if let Some(token) = listing::first_token(grammar) {
        let token = shortened(&token);
        return Err(Error::refused(format!("JFLAP has only characters, and `{token}` is a token")));
    }
    let grammar = &*listing::without_ranges(grammar, context)?;
    let entries = listing::entries(grammar);
    let letters = letters(&grammar.names, &entries.iter().map(|entry| entry.name).collect_vec())?;
    let mut out = String::new();
    for entry in &entries {
        for right in &entry.alternatives {
            push_production(&mut out, [&[Item::Nonterminal(entry.name)], right], &letters)?;
        }
    }
    Ok(xml::document("grammar", &out))
}

pub fn write_unrestricted(grammar: &Csg, context: &Context) -> Result<String> {
    let Ok(context_free) = grammar.to_cfg() else {
        let letters = letters(&grammar.names, &grammar.names.ids().collect_vec())?;
        let (start, mut out) = ([Item::Nonterminal(grammar.start)], String::new());
        let (first, rest): (Vec<_>, Vec<_>) =
            grammar.productions.iter().partition(|it| it.left == start);
        if first.is_empty() {
            push_production(&mut out, [&start, &start], &letters)?;
        }
        for Production { left, right } in first.into_iter().chain(rest) {
            push_production(&mut out, [left, right], &letters)?;
        }
        return Ok(xml::document("grammar", &out));
    };
    write(&context_free, context)
}

fn push_production(out: &mut String, sides: [&[Item]; 2], letters: &[char]) -> Result<()> {
    let character = |item: &Item| match *item {
        Item::Nonterminal(name) => Ok(letters[name.index()]),
        Item::Terminal(terminal) => match terminal.as_single().and_then(|it| it.as_char()) {
            Some(character) => check_terminal(character),
            None => Err(Error::refused("JFLAP has only characters, and no tokens or ranges")),
        },
    };
    let [left, right] = sides.map(|side| side.iter().map(character).collect::<Result<String>>());
    let right = match xml::escaped(&right?) {
        empty if empty.is_empty() => "<right/>".to_owned(),
        text => format!("<right>{text}</right>"),
    };
    let left = xml::escaped(&left?);
    let _ = writeln!(out, "\t<production>\n\t\t<left>{left}</left>\n\t\t{right}\n\t</production>");
    Ok(())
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
fn letters(all: &Names, names: &[NameId]) -> Result<Vec<char>> {
    // JFLAP takes any capital for a variable. These look unlike the Latin ones.
    let mut free = ('A'..='Z').chain("ΓΔΘΞΠΣΦΨΩБДЖИЛЦЧШЩЭЮЯ".chars()).collect_vec();
    if names.len() > free.len() {
        return Err(Error::refused(format!(
            "each of JFLAP's variables is one capital, and the grammar needs {}; at most {} fit",
            names.len(),
            free.len()
        )));
    }
    let mut letters: Vec<Option<char>> = vec![None; all.len()];
    let preferences: [fn(&str, char) -> bool; 3] = [
        |name, letter| only_char(name) == Some(letter),
        |name, letter| name.to_uppercase().starts_with(letter),
        |_, _| true,
    ];
    for suits in preferences {
        for &name in names {
            let found = free.iter().position(|&letter| suits(&all[name], letter));
            if let Some(position) = found.filter(|_| letters[name.index()].is_none()) {
                letters[name.index()] = Some(free.remove(position));
            }
        }
    }
    Ok(letters.into_iter().map(Option::unwrap_or_default).collect())
}
