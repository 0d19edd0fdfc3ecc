//! Reading AT&T text.

use fixedbitset::FixedBitSet;

use super::columns::{self, Separator, is_only_weight, is_weight};
use super::numbers::Numbers;
use super::plain::PlainLine;
use super::style::{FourthColumn, States, Style, Tool};
use super::{doubts, label};
use crate::Result;
use crate::base::diagnostic::{Severity, Span};
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::base::texts::Texts;
use crate::formats::input::{Input, Read};
use crate::ir::{Alphabet, Groups, Label, Language, Move, Names, Nfa, StateId};

pub fn read(input: &mut Input) -> Result<Read> {
    let mut rest = input.text;
    let mut reader = Reader::new(rest, input.unusual_dialect(|_| Tool::Plain));
    // Settling the style takes a pass over the file. Plain lines mean the same in every style, so a
    // file that has no others is spared that.
    let mut style = (!input.options.dialect.is_empty()).then(|| Style::settle(input));
    let mut meter = input.context.pass("reading");
    while !rest.is_empty() {
        let is_named = style.is_some_and(|style| style.states == States::Named);
        if let Some(after) = if is_named { None } else { reader.plain_line(rest, input) } {
            rest = after;
        } else {
            let line;
            (line, rest) = rest.split_once('\n').unwrap_or((rest, ""));
            if line.trim() == "--" && !rest.trim().is_empty() {
                let message = "a second automaton starts here, and efsc reads one from a file";
                return Err(input.fail(Some(input.span_of(line)), message));
            }
            reader.line(line, *style.get_or_insert_with(|| Style::settle(input)), input);
        }
        meter.states(reader.numbers.count())?;
    }
    if let Some(weight) = reader.first_weight.clone() {
        input.note(weight, "weights are dropped");
    }
    input.check()?;
    Ok(Language::Automaton(reader.finish(input)).into())
}

/// Until `finish` renumbers them, the states are the keys that `numbers` gives out.
struct Reader<'a> {
    tool: Tool,
    numbers: Numbers,
    /// Where states have names, each one's number is its position here.
    names: Names,
    start: Option<StateId>,
    /// The source of each move.
    sources: Vec<StateId>,
    moves: Vec<Move>,
    finals: Vec<StateId>,
    alphabet: Alphabet,
    /// The columns that have stood for a symbol, and the label of each.
    columns: Texts,
    labels: Vec<Label>,
    first_zero: Option<&'a str>,
    first_weight: Option<Span>,
}

impl<'a> Reader<'a> {
    fn new(text: &str, tool: Tool) -> Self {
        Self {
            tool,
            names: Names::default(),
            numbers: Numbers::new(text.len()),
            start: None,
            sources: Vec::new(),
            moves: Vec::new(),
            finals: Vec::new(),
            alphabet: Alphabet::default(),
            columns: Texts::default(),
            labels: Vec::new(),
            first_zero: None,
            first_weight: None,
        }
    }

    /// Reads the first line of `text` if it is plain, and returns the lines after it.
    #[inline]
    fn plain_line(&mut self, text: &'a str, input: &mut Input) -> Option<&'a str> {
        let (PlainLine { source, step, weight }, rest) = PlainLine::split_off(text)?;
        let Some((target, symbol)) = step else {
            let state = self.numbered(source);
            if self.is_possible(weight, input)? {
                self.finals.push(state);
            }
            return Some(rest);
        };
        let label = match self.columns.find(symbol) {
            Some(known) => self.labels[known],
            None if symbol.contains(char::is_whitespace) => return None,
            None if label::unsupported(symbol).is_some() => return None,
            None => self.label(symbol, input)?,
        };
        let (source, target) = (self.numbered(source), self.numbered(target));
        if weight.is_none() || self.is_possible(weight, input)? {
            self.add_move(source, label, target);
        }
        Some(rest)
    }

    fn line(&mut self, line: &'a str, style: Style, input: &mut Input) -> Option<()> {
        if style.separator == Separator::Blanks && input.options.chosen::<Separator>().is_none() {
            doubts::warn_of_blanks(line, input.span_of(line), input);
        }
        let columns = columns::split(line, style.separator);
        let (symbol, weight) = match columns[..] {
            [] | ["--"] => return None,
            [state] | [state, _] => {
                let state = self.state(state, style, input)?;
                let is_final = self.is_possible(columns.get(1).copied(), input)?;
                return is_final.then(|| self.finals.push(state));
            }
            [_, _, symbol] => (symbol, None),
            [_, _, symbol, output] | [_, _, symbol, output, _] if self.is_same(symbol, output) => {
                (symbol, columns.get(4).copied())
            }
            [_, _, symbol, weight]
                if style.fourth_column == FourthColumn::Weight || is_only_weight(weight) =>
            {
                (symbol, Some(weight))
            }
            [source, _, symbol, output] | [source, _, symbol, output, _] => {
                self.state(source, style, input)?;
                refuse_output(symbol, output, columns.len() == 4 && is_weight(output), input);
                return None;
            }
            [.., extra] => {
                input.unexpected(input.span_of(extra), "at most five columns");
                return None;
            }
        };
        let source = self.state(columns[0], style, input)?;
        let (target, label) = (self.state(columns[1], style, input)?, self.label(symbol, input)?);
        self.is_possible(weight, input)?.then(|| self.add_move(source, label, target))
    }

    #[inline]
    fn add_move(&mut self, source: StateId, label: Label, target: StateId) {
        self.sources.push(source);
        self.moves.push(Move { label, target });
    }

    fn is_same(&self, symbol: &str, output: &str) -> bool {
        symbol == output || (self.is_empty_move(symbol) && self.is_empty_move(output))
    }

    fn is_empty_move(&self, column: &str) -> bool {
        label::is_empty_move(column) || (self.tool == Tool::OpenFst && column == "0")
    }

    #[inline]
    fn numbered(&mut self, number: u64) -> StateId {
        let key = self.numbers.key(number);
        self.start.get_or_insert(key);
        key
    }

    fn state(&mut self, column: &str, style: Style, input: &mut Input) -> Option<StateId> {
        let number = match style.states {
            States::Named => Some(self.names.intern(column).0.into()),
            States::Numbered => column.parse().ok(),
        };
        let span = input.span_of(column);
        if number.is_none() && self.start.is_none() && !input.has_errors() {
            let option = input.context.name_of(Setting::Dialect("named-states"));
            let message = format!("expected the number of a state, found `{}`", shortened(column));
            let help = format!("a move is a source, a target and a symbol; {option} allows names");
            input.error(span, message).help(help);
        } else if number.is_none() {
            input.unexpected(span, "the number of a state");
        }
        Some(self.numbered(number?))
    }

    /// An infinite weight is how OpenFst says "not at all".
    fn is_possible(&mut self, weight: Option<&str>, input: &mut Input) -> Option<bool> {
        let Some(column) = weight else { return Some(true) };
        let Ok(weight) = column.parse::<f64>() else {
            input.unexpected(input.span_of(column), "a weight, or a move's target and symbol");
            return None;
        };
        if weight != 0.0 && weight.is_finite() {
            self.first_weight.get_or_insert(input.span_of(column));
        }
        Some(weight != f64::INFINITY)
    }

    fn label(&mut self, column: &'a str, input: &mut Input) -> Option<Label> {
        if let Some(known) = self.columns.find(column) {
            return Some(self.labels[known]);
        }
        let span = input.span_of(column);
        if let Some(what) = label::unsupported(column) {
            input.error(span, format!("`{}` is {what}, which efsc cannot hold", shortened(column)));
            return None;
        }
        if matches!(column, "ε" | "λ" | "eps") {
            let warning = input.warning(span, format!("`{column}` is read as a symbol"));
            warning.help("the empty move is written @0@ or <eps>");
        }
        let label = match self.is_empty_move(column) {
            true => Label::EMPTY,
            false => self.alphabet.add_text(&label::decode(column)).into(),
        };
        self.columns.intern(column);
        self.labels.push(label);
        if column == "0" {
            self.first_zero = Some(column);
        }
        Some(label)
    }

    /// The automaton with its states in the order of their numbers, which are their names.
    fn finish(mut self, input: &mut Input) -> Nfa {
        if self.start.is_none() {
            let message = "the file has no state, so it stands for the empty language";
            input.report(Severity::Warning, None, message);
        }
        let first = self.start.filter(|_| self.tool != Tool::Foma);
        let start = first.unwrap_or_else(|| self.numbers.key(0));
        let is_start_in_doubt = start != StateId(0) && self.numbers.has_zero();
        let state_count = self.numbers.count();
        let numbering = self.numbers.finish();
        let targets = self.moves.iter_mut().map(|step| &mut step.target);
        self.sources.iter_mut().chain(targets).for_each(|key| *key = numbering.state(*key));
        let mut finals = FixedBitSet::with_capacity(state_count);
        finals.extend(self.finals.iter().map(|&key| numbering.state(key).index()));
        let (start, moves) =
            (numbering.state(start), Groups::of_values(state_count, &self.sources, self.moves));
        let names = match self.names.len() {
            0 => numbering.names,
            _ => self.names.iter().map(Box::from).collect(),
        };
        let nfa = Nfa { alphabet: self.alphabet, start, moves, finals, names };
        if input.options.chosen::<Tool>().is_none() {
            if let Some(first) = input.text.split_whitespace().next().filter(|_| is_start_in_doubt)
            {
                doubts::warn_of_start(input.span_of(first), input);
            }
            if let Some(zero) = self.first_zero {
                doubts::warn_of_zero(&nfa, input.span_of(zero), "plain", input);
            }
        }
        nfa
    }
}

fn refuse_output(symbol: &str, output: &str, may_be_weight: bool, input: &mut Input) {
    let shown = |column: &str| if column.is_empty() { "ε".to_owned() } else { shortened(column) };
    let (read, written) = (shown(symbol), shown(output));
    let help = if may_be_weight {
        let option = input.context.name_of(Setting::Dialect("acceptor"));
        format!("if `{written}` is a weight, as OpenFst prints an acceptor's, use {option}")
    } else {
        "efsc reads automata, whose input and output columns are the same".to_owned()
    };
    let message = format!("this is a transducer: it reads `{read}` and writes `{written}`");
    input.error(input.span_of(output), message).help(help);
}
