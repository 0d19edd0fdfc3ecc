//! `gearley-driver GRAMMAR TEXT` prints `yes` or `no`. See ../README.md for the grammar's format.

use std::collections::HashMap;
use std::error::Error;
use std::fs;
use std::ops::RangeInclusive;

use cfg::Symbol;
use gearley::forest::NullForest;
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::recognizer::Recognizer;

type Terminals = Vec<(Symbol, RangeInclusive<u32>)>;

/// Characters below this one are looked up in a table.
const RARE: char = '\u{400}';

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, grammar, text] = &arguments[..] else {
        return Err("usage: gearley-driver GRAMMAR TEXT".into());
    };
    let (grammar, terminals) = read_grammar(&fs::read_to_string(grammar)?)?;
    let accepted = recognise(&grammar, &terminals, &fs::read_to_string(text)?);
    println!("{}", if accepted { "yes" } else { "no" });
    Ok(())
}

fn read_grammar(text: &str) -> Result<(InternalGrammar, Terminals), Box<dyn Error>> {
    let (mut grammar, mut terminals) = (Grammar::new(), Terminals::new());
    for line in text.lines() {
        let mut fields = line.split(' ');
        let kind = fields.next();
        let numbers: Vec<u32> = fields.map(str::parse).collect::<Result<_, _>>()?;
        match (kind, &numbers[..]) {
            (Some("g"), &[count, start]) => {
                (0..count).for_each(|_| _ = grammar.sym::<Symbol>());
                grammar.set_start(start.into());
            }
            (Some("t"), &[symbol, first, last]) => terminals.push((symbol.into(), first..=last)),
            (Some("r"), &[left, ref right @ ..]) => {
                let right: Vec<Symbol> = right.iter().map(|&symbol| symbol.into()).collect();
                grammar.rule(left.into()).rhs(right);
            }
            _ => return Err(format!("bad line: {line}").into()),
        }
    }
    Ok((InternalGrammar::from_grammar(&grammar), terminals))
}

fn recognise(grammar: &InternalGrammar, terminals: &Terminals, text: &str) -> bool {
    let matching = |character: char| -> Vec<Symbol> {
        let matching = terminals.iter().filter(|(_, range)| range.contains(&character.into()));
        matching.map(|&(symbol, _)| symbol).collect()
    };
    let common: Vec<Vec<Symbol>> = ('\0'..RARE).map(matching).collect();
    let others: HashMap<char, Vec<Symbol>> =
        text.chars().filter(|&other| other >= RARE).map(|other| (other, matching(other))).collect();
    let mut word = (text.chars())
        .map(|character| &common.get(character as usize).unwrap_or_else(|| &others[&character])[..])
        .peekable();
    let mut recognizer = Recognizer::new(grammar, NullForest);
    while let Some(symbols) = word.next() {
        // A hint names one terminal, so there is none before a character that is in several.
        let hint = match word.peek() {
            None => Some(None),
            Some(&&[next]) => Some(Some(next)),
            Some(_) => None,
        };
        recognizer.begin_earleme();
        if let Some(hint) = hint {
            recognizer.lookahead_hint(hint);
        }
        symbols.iter().for_each(|&symbol| recognizer.scan(symbol, ()));
        if !recognizer.end_earleme() {
            return false;
        }
    }
    recognizer.is_finished()
}
