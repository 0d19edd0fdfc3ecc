//! Two automata over bits, put on the same symbols.

use itertools::Itertools;

use super::classes::{BitSymbols, bit_order};
use super::diagrams::Diagrams;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Alphabet, Groups, Label, Move, Nfa, Symbol};

/// Both automata over the bits of both, each free in those that it does not mention.
/// `symbols` are those of their alphabets.
pub fn over_shared_bits(
    automata: [&Nfa; 2],
    symbols: [&BitSymbols; 2],
    meter: &mut Meter,
) -> Result<[Nfa; 2]> {
    let names = symbols.iter().flat_map(|own| &own.bits).sorted_by_key(|name| bit_order(name));
    let bits = names.dedup().cloned().collect_vec();
    let (mut diagrams, mut formulas) = (Diagrams::default(), Vec::new());
    for own in symbols {
        let number = |name| bits.partition_point(|it| bit_order(it) < bit_order(name)) as u32;
        let numbers = own.bits.iter().map(|name| number(name)).collect_vec();
        formulas.extend(diagrams.import(&own.diagrams, &own.formulas, &numbers));
    }
    let (alphabet, shared) = BitSymbols::alphabet(bits, diagrams, formulas, meter)?;
    let mut refine = |side: usize, first_formula: usize| {
        let own = symbols[side];
        let own_formulas = first_formula as u32..(first_formula + own.formulas.len()) as u32;
        // A shared class lies within the own class that satisfies the same of the own formulas.
        let mut parts = vec![Vec::new(); own.classes.len()];
        for (token, class) in shared.classes.iter().enumerate() {
            let satisfied = class.iter().filter(|formula| own_formulas.contains(formula));
            let satisfied = satisfied.map(|formula| formula - own_formulas.start).collect_vec();
            let whole =
                own.classes.get_index_of(&satisfied).expect("classes cover all assignments");
            parts[whole].push(Label::from(Symbol::token(token)));
        }
        relabel(automata[side], &parts, alphabet.clone(), meter)
    };
    Ok([refine(0, 0)?, refine(1, symbols[0].formulas.len())?])
}

/// `nfa` over `alphabet`, with a move for each of the `parts` of each of its first tokens.
fn relabel(
    nfa: &Nfa,
    parts: &[Vec<Label>],
    mut alphabet: Alphabet,
    meter: &mut Meter,
) -> Result<Nfa> {
    let mut moves = Vec::new();
    for state in nfa.states() {
        for &Move { label, target } in nfa.moves_from(state) {
            let mut add = |label| moves.push((state.index(), Move { label, target }));
            let terminal = label.terminal();
            match terminal.and_then(|it| parts.get(it.first.token_index()?)) {
                Some(parts) => parts.iter().copied().for_each(add),
                None => add(terminal.map_or(label, |it| alphabet.import(&nfa.alphabet, it).into())),
            }
            meter.memory(size_of_val(&moves[..]))?;
        }
    }
    let moves = Groups::new(nfa.state_count(), moves.iter().copied());
    Ok(Nfa {
        alphabet,
        start: nfa.start,
        moves,
        finals: nfa.finals.clone(),
        names: nfa.names.clone(),
    })
}
