//! Reading AT&T text.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::label;
use super::numbers::Numbers;
use crate::Result;
use crate::base::diagnostic::{Severity, Span};
use crate::base::text::shortened;
use crate::formats::input::{Input, Read};
use crate::ir::{Alphabet, Groups, Label, Language, Move, Nfa, StateId};

pub fn read(input: &mut Input) -> Result<Read> {
    let mut rest = input.text;
    let mut reader = Reader::new(rest);
    let mut meter = input.context.pass("reading");
    while !rest.is_empty() {
        rest = reader.plain_line(rest).unwrap_or_else(|| {
            let (line, rest) = rest.split_once('\n').unwrap_or((rest, ""));
            reader.line(&columns(line), input);
            rest
        });
        meter.states(reader.numbers.count())?;
    }
    if let Some(weight) = reader.first_weight.clone() {
        input.note(weight, "weights are dropped");
    }
    input.check()?;
    if reader.start.is_none() {
        let message = "the file has no state, so it stands for the empty language";
        input.report(Severity::Warning, None, message);
    }
    Ok(Language::Automaton(reader.finish()).into())
}

/// A number of at most 18 digits, which cannot overflow, and what follows it.
#[inline]
fn leading_number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (mut number, mut length) = (0, 0);
    while length < 18
        && let Some(digit @ b'0'..=b'9') = text.get(length)
    {
        number = 10 * number + u64::from(digit - b'0');
        length += 1;
    }
    (length > 0).then(|| (number, &text[length..]))
}

fn columns(line: &str) -> SmallVec<[&str; 6]> {
    let columns: SmallVec<[&str; 6]> = line.split_whitespace().take(6).collect();
    // foma writes the symbol space as it is, between tabs.
    let reads_space = || line.split('\t').skip(2).take(2).eq([" ", " "]);
    match columns.as_slice() {
        [_, _] | [_, _, _] if reads_space() => line.split('\t').take(5).collect(),
        _ => columns,
    }
}

/// Until `finish` renumbers them, the states are the keys that `numbers` gives out.
struct Reader<'a> {
    numbers: Numbers,
    start: Option<StateId>,
    moves: Vec<(StateId, Move)>,
    finals: Vec<StateId>,
    alphabet: Alphabet,
    labels: FxHashMap<&'a [u8], Label>,
    first_weight: Option<Span>,
}

/// The place of `part`, which is a slice of the input.
fn span_of(part: &str, input: &Input) -> Span {
    let start = part.as_ptr().addr() - input.text.as_ptr().addr();
    start..start + part.len()
}

impl<'a> Reader<'a> {
    fn new(text: &str) -> Self {
        Self {
            numbers: Numbers::new(text.len()),
            start: None,
            moves: Vec::new(),
            finals: Vec::new(),
            alphabet: Alphabet::default(),
            labels: FxHashMap::default(),
            first_weight: None,
        }
    }

    /// Reads the first line of `text` if it is as programs write nearly all of them: a final state,
    /// or a move by a label that has been met, without a weight. Returns the lines after it.
    #[inline]
    fn plain_line(&mut self, text: &'a str) -> Option<&'a str> {
        self.start?;
        let after = |rest: &[u8]| Some(&text[text.len() - rest.len()..]);
        let (source, rest) = leading_number(text.as_bytes())?;
        let (gap, rest) = match rest {
            [b'\n', rest @ ..] => {
                self.finals.push(self.numbers.key(source));
                return after(rest);
            }
            [gap @ (b'\t' | b' '), rest @ ..] => (*gap, rest),
            _ => return None,
        };
        let (target, rest) = leading_number(rest)?;
        let rest = rest.strip_prefix(&[gap])?;
        let (symbol, rest) = rest.split_at(rest.iter().position(|&byte| byte <= b' ')?);
        let label = *self.labels.get(symbol)?;
        let output = rest.strip_prefix(&[gap]).and_then(|rest| rest.strip_prefix(symbol));
        let rest = output.unwrap_or(rest).strip_prefix(b"\n")?;
        let (source, target) = (self.numbers.key(source), self.numbers.key(target));
        self.moves.push((source, Move { label, target }));
        after(rest)
    }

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
                input.unexpected(span_of(extra, input), "at most five columns");
                return None;
            }
        };
        let (source, target) = (self.state(source, input)?, self.state(target, input)?);
        let label = self.label(symbol, input)?;
        self.is_possible(weight, input)?.then(|| self.moves.push((source, Move { label, target })))
    }

    fn final_state(&mut self, state: &str, weight: Option<&str>, input: &mut Input) -> Option<()> {
        let state = self.state(state, input)?;
        self.is_possible(weight, input)?.then(|| self.finals.push(state))
    }

    fn state(&mut self, column: &str, input: &mut Input) -> Option<StateId> {
        let number = column.parse().ok();
        if number.is_none() {
            input.unexpected(span_of(column, input), "the number of a state");
        }
        let key = self.numbers.key(number?);
        self.start.get_or_insert(key);
        Some(key)
    }

    /// An infinite weight is how OpenFst says "not at all".
    fn is_possible(&mut self, weight: Option<&str>, input: &mut Input) -> Option<bool> {
        let Some(column) = weight else { return Some(true) };
        let Ok(weight) = column.parse::<f64>() else {
            input.unexpected(span_of(column, input), "a weight, or a move's target and symbol");
            return None;
        };
        if weight != 0.0 && weight.is_finite() {
            self.first_weight.get_or_insert(span_of(column, input));
        }
        Some(weight != f64::INFINITY)
    }

    fn label(&mut self, column: &'a str, input: &mut Input) -> Option<Label> {
        if let Some(&known) = self.labels.get(column.as_bytes()) {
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
        self.labels.insert(column.as_bytes(), label);
        Some(label)
    }

    /// The automaton with its states in the order of their numbers, which are their names.
    fn finish(mut self) -> Nfa {
        let start = self.start.unwrap_or_else(|| self.numbers.key(0));
        let state_count = self.numbers.count();
        let numbering = self.numbers.finish();
        let moves = self.moves.iter().map(|&(source, step)| {
            (numbering.state(source).index(), Move { target: numbering.state(step.target), ..step })
        });
        let mut finals = FixedBitSet::with_capacity(state_count);
        finals.extend(self.finals.iter().map(|&key| numbering.state(key).index()));
        let (start, moves) = (numbering.state(start), Groups::new(state_count, moves));
        Nfa { alphabet: self.alphabet, start, moves, finals, names: numbering.names }
    }
}
