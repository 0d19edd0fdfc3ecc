//! Warnings where foma or OpenFst would read a file as another automaton than efsc does.

use super::columns::{is_number, move_between_tabs};
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::input::Input;
use crate::ir::{Label, Nfa, Symbol};

/// `first` is the place of the first line's state, which is not 0 although there is a state 0.
pub fn warn_of_start(first: Span, input: &mut Input) {
    // foma reads no move of three columns, and does not know `<eps>`.
    let is_openfsts = |line: &str| {
        let mut rest = line.split_whitespace().skip(2);
        rest.next().is_some_and(|symbol| symbol == "<eps>" || rest.next().is_none())
    };
    if input.options.start.is_some() || input.text.lines().any(is_openfsts) {
        return;
    }
    let [foma, plain] = ["foma", "plain"].map(|it| input.context.name_of(Setting::Dialect(it)));
    let message = "the first line's state is the start, as in OpenFst, but foma starts at 0";
    input.warning(first, message).help(format!("{foma} starts at 0, and {plain} starts here"));
}

/// Warns if the labels may be OpenFst's numbers, of which 0, at `zero`, is the empty move.
/// `as_it_is` is the dialect that confirms this reading.
pub fn warn_of_zero(nfa: &Nfa, zero: Span, as_it_is: &'static str, input: &mut Input) {
    let symbols = || nfa.alphabet.terminals().into_iter().flat_map(|it| it.symbols());
    let is_numeral = |text: &str| is_number(text) && (text == "0" || !text.starts_with('0'));
    if !symbols().all(|it| is_numeral(&nfa.alphabet.to_text(it))) || nfa.has_empty_moves() {
        return;
    }
    // An empty move has no reason to be a loop, or to be one of a state's moves on every symbol.
    let (label, count) = (Label::from(Symbol::from_char('0')), nfa.alphabet.symbol_count());
    let is_digit = nfa.states().any(|state| {
        let moves = nfa.moves_from(state);
        let mut labels: Vec<Label> = moves.iter().map(|step| step.label).collect();
        labels.sort_unstable();
        labels.dedup();
        (count > 1 && labels.len() == count)
            || moves.iter().any(|step| step.label == label && step.target == state)
    });
    if !is_digit {
        let [openfst, same] =
            ["openfst", as_it_is].map(|it| input.context.name_of(Setting::Dialect(it)));
        let message = "`0` is read as a symbol, but among OpenFst's numbers it is the empty move";
        let help = format!("{openfst} makes it the empty move, and {same} a symbol");
        input.warning(zero, message).help(help);
    }
}

/// Warns of a line that is cut at white space, if its tabs alone would make it another move.
pub fn warn_of_blanks(line: &str, span: Span, input: &mut Input) {
    let message = match move_between_tabs(line).as_deref() {
        Some([_, target, "" | " "] | [_, target, "", ""]) if is_number(target) => {
            "this is read as a final state and its weight, not as a move"
        }
        Some([_, _, symbol, output, ..]) if symbol == output && symbol.trim() != *symbol => {
            "the spaces around this line's symbol are dropped"
        }
        _ => return,
    };
    let option = input.context.name_of(Setting::Dialect("tab-separated"));
    input.warning(span, message).help(format!("with {option}, all between two tabs is a symbol"));
}
