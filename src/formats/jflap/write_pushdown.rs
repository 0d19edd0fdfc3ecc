//! A pushdown automaton as a file that JFLAP's simulator, by final state, runs as the same language.

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::pushdown::BOTTOM;
use super::write_automaton::{characters, push_states, push_transition};
use super::xml;
use crate::base::context::Context;
use crate::base::text::only_char;
use crate::formats::errors::name_list;
use crate::formats::informal::is_empty_word;
use crate::formats::respell::is_letter_or_digit;
use crate::ir::parts::Acceptance;
use crate::ir::{Machine, NameId, Pda};
use crate::{Error, Result};

/// The characters that stand in for longer names: letters and digits, then Cyrillic capitals, then
/// the ideographs. Each is one UTF-16 unit, and no normalisation changes it.
const STAND_INS: [(char, char); 5] =
    [('A', 'Z'), ('a', 'z'), ('0', '9'), ('Ж', 'Я'), ('\u{4E00}', '\u{9FA5}')];
/// About as many as fit on the line of a note.
const MOST_RENAMINGS_LISTED: usize = 8;
/// The markup of a transition takes at least so many bytes.
const TRANSITION_BYTES: usize = 100;

pub fn write(pda: &Pda, context: &Context) -> Result<String> {
    let mut machine = Cow::Borrowed(pda.machine());
    if machine.acceptance == Acceptance::EmptyStack {
        context.note(
            "a JFLAP file cannot say that it accepts by empty stack, so it gets a final state",
        );
        machine = Cow::Owned(machine.with_final_state());
    }
    let letters = stack_letters(&machine, context)?;
    let spell = |symbols: &[NameId]| symbols.iter().map(|it| letters[it.index()]).collect();
    let mut meter = context.pass("spelling out ranges");
    meter.memory(machine.transition_count().saturating_mul(TRANSITION_BYTES))?;
    let mut out = String::from("\t<automaton>\n");
    push_states(&mut out, &machine.state_graph());
    for step in &machine.moves {
        let [pop, push]: [String; 2] = [spell(&step.pop), spell(&step.push)];
        let ranges = step.read.iter().map(|&terminal| characters(terminal, pda.alphabet()));
        for read in ranges.collect::<Result<Vec<_>>>()?.into_iter().multi_cartesian_product() {
            let read: String = read.into_iter().map(check_symbol).try_collect()?;
            let fields = [("read", &*read), ("pop", &pop), ("push", &push)];
            push_transition(&mut out, step.source, step.target, &fields);
            meter.memory(out.len().saturating_mul(2))?;
        }
    }
    Ok(xml::document("pda", &(out + "\t</automaton>\n")))
}

fn check_symbol(character: char) -> Result<char> {
    if is_empty_word(character) {
        let message =
            format!("in a JFLAP file, the symbol `{character}` looks like the empty word");
        return Err(Error::refused(message));
    }
    xml::check_symbol(character)
}

/// One character for each stack symbol, with JFLAP's own for the bottom.
fn stack_letters(machine: &Machine, context: &Context) -> Result<Vec<char>> {
    let names = &machine.stack_symbols;
    let fits = |&it: &char| {
        it.is_ascii_graphic()
            || (is_letter_or_digit(it) && it.len_utf16() == 1 && !is_empty_word(it))
    };
    let own = |symbol: NameId| match &names[symbol] {
        _ if symbol == machine.bottom => only_char(BOTTOM),
        BOTTOM => None,
        name => only_char(name).filter(fits),
    };
    let mut taken: FxHashSet<char> = names.ids().filter_map(own).collect();
    let mut stand_ins = STAND_INS.into_iter().flat_map(|(first, last)| first..=last);
    let letters = names.ids().map(|symbol| {
        let initial = names[symbol].chars().next().filter(char::is_ascii_alphabetic);
        let mut candidates = initial.into_iter().chain(&mut stand_ins);
        own(symbol).or_else(|| candidates.find(|&it| taken.insert(it))).ok_or_else(|| {
            Error::refused("JFLAP's stack symbols are characters, and there are too few for these")
        })
    });
    let letters: Vec<char> = letters.try_collect()?;
    let renamed = names.iter().zip(&letters).filter(|&(name, &it)| only_char(name) != Some(it));
    let renamed = renamed.map(|(name, letter)| format!("{letter} = {name}")).collect_vec();
    if !renamed.is_empty() {
        let list = name_list(renamed.iter().map(String::as_str), MOST_RENAMINGS_LISTED);
        context.note(&format!("JFLAP's stack holds characters and starts as {BOTTOM}, so {list}"));
    }
    Ok(letters)
}
