//! Reading AT&T text.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::label;
use crate::Result;
use crate::formats::diagnostic::{Severity, Span};
use crate::formats::input::Input;
use crate::formats::syntax::{shortened, unexpected};
use crate::ir::{Alphabet, Label, Nfa, NfaBuilder, StateId};

pub fn read(input: &mut Input) -> Result<Nfa> {
    let mut reader = Reader::default();
    let mut meter = input.context.pass("reading");
    for line in input.text.split('\n') {
        reader.line(&columns(line), input);
        meter.states(reader.numbers.len())?;
    }
    if let Some(weight) = reader.first_weight.clone() {
        input.note(weight, "weights are dropped");
    }
    input.check()?;
    if reader.numbers.is_empty() {
        let message = "the file has no state, so it stands for the empty language";
        input.report(Severity::Warning, None, message);
        reader.numbers.insert(0);
    }
    Ok(reader.finish())
}

fn columns(line: &str) -> SmallVec<[&str; 6]> {
    let columns: SmallVec<[&str; 6]> = line.split_whitespace().take(6).collect();
    // foma writes the symbol space as it is, between tabs.
    match columns.as_slice() {
        [_, _] | [_, _, _] if line.contains("\t \t ") => line.split('\t').take(5).collect(),
        _ => columns,
    }
}

#[derive(Default)]
struct Reader<'a> {
    /// The states' numbers as they are met, so that a huge one costs nothing.
    numbers: IndexSet<u64, FxBuildHasher>,
    moves: Vec<(u32, Label, u32)>,
    finals: Vec<u32>,
    alphabet: Alphabet,
    labels: FxHashMap<&'a str, Label>,
    first_weight: Option<Span>,
}

/// The place of `part`, which is a slice of the input.
fn span_of(part: &str, input: &Input) -> Span {
    let start = part.as_ptr().addr() - input.text.as_ptr().addr();
    start..start + part.len()
}

impl<'a> Reader<'a> {
    fn line(&mut self, columns: &[&'a str], input: &mut Input) -> Option<()> {
        let (source, target, symbol, weight) = match *columns {
            [] => return None,
            [state] => return self.final_state(state, None, input),
            [state, weight] => return self.final_state(state, Some(weight), input),
            [source, target, symbol] => (source, target, symbol, None),
            [source, target, symbol, output, ref weight @ ..] if weight.len() < 2 => {
                let is_same =
                    symbol == output || [symbol, output].into_iter().all(label::is_empty_move);
                let is_weight = weight.is_empty()
                    && (output.contains('.') || output == "Infinity")
                    && output.parse::<f64>().is_ok();
                if !is_same && !is_weight {
                    self.state(source, input)?;
                    let (read, written) = (shortened(symbol), shortened(output));
                    let message =
                        format!("this is a transducer: it reads `{read}` and writes `{written}`");
                    let error = input.error(span_of(output, input), message);
                    error.help("efsc reads automata, whose input and output columns are the same");
                    return None;
                }
                (
                    source,
                    target,
                    symbol,
                    if is_same { weight.first().copied() } else { Some(output) },
                )
            }
            [.., extra] => {
                unexpected(input, span_of(extra, input), "at most five columns");
                return None;
            }
        };
        let (source, target) = (self.state(source, input)?, self.state(target, input)?);
        let label = self.label(symbol, input)?;
        self.is_possible(weight, input)?.then(|| self.moves.push((source, label, target)))
    }

    fn final_state(&mut self, state: &str, weight: Option<&str>, input: &mut Input) -> Option<()> {
        let state = self.state(state, input)?;
        self.is_possible(weight, input)?.then(|| self.finals.push(state))
    }

    fn state(&mut self, column: &str, input: &mut Input) -> Option<u32> {
        let number = column.parse().ok();
        if number.is_none() {
            unexpected(input, span_of(column, input), "the number of a state");
        }
        Some(self.numbers.insert_full(number?).0 as u32)
    }

    /// An infinite weight is how OpenFst says "not at all".
    fn is_possible(&mut self, weight: Option<&str>, input: &mut Input) -> Option<bool> {
        let Some(column) = weight else { return Some(true) };
        let Ok(weight) = column.parse::<f64>() else {
            unexpected(input, span_of(column, input), "a weight, or a move's target and symbol");
            return None;
        };
        if weight != 0.0 && weight.is_finite() {
            self.first_weight.get_or_insert(span_of(column, input));
        }
        Some(weight != f64::INFINITY)
    }

    fn label(&mut self, column: &'a str, input: &mut Input) -> Option<Label> {
        if let Some(&known) = self.labels.get(column) {
            return Some(known);
        }
        let span = span_of(column, input);
        if let Some(what) = label::unsupported(column) {
            input.error(span, format!("`{}` is {what}, which efsc cannot hold", shortened(column)));
            return None;
        }
        if matches!(column, "ε" | "λ" | "eps") {
            let warning = input.warning(span, format!("`{column}` is read as a symbol"));
            warning.help("the empty move is written @0@ or <eps>");
        }
        let label = match label::is_empty_move(column) {
            true => Label::EMPTY,
            false => self.alphabet.add_text(&label::decode(column)).into(),
        };
        self.labels.insert(column, label);
        Some(label)
    }

    /// The automaton with its states in the order of their numbers, which are their names.
    fn finish(self) -> Nfa {
        let mut order: Vec<usize> = (0..self.numbers.len()).collect();
        order.sort_unstable_by_key(|&met| self.numbers[met]);
        let mut builder = NfaBuilder::default();
        let mut state_of = vec![StateId::default(); order.len()];
        order.iter().for_each(|&met| state_of[met] = builder.add_state());
        for (source, label, target) in self.moves {
            builder.add_move(state_of[source as usize], label, state_of[target as usize]);
        }
        self.finals.iter().for_each(|&met| builder.set_final(state_of[met as usize]));
        let mut nfa = builder.build(self.alphabet, state_of[0]);
        if self.numbers[order[order.len() - 1]] >= order.len() as u64 {
            nfa.names = order.iter().map(|&met| self.numbers[met].to_string().into()).collect();
        }
        nfa
    }
}
