//! From the lines of a Mata file to an automaton.

use rustc_hash::FxHashSet;

use super::formula::{self, States};
use super::lines::{self, Word};
use crate::Result;
use crate::base::diagnostic::Severity;
use crate::base::text::{shortened, suggestion};
use crate::formats::cursor::Cursor;
use crate::formats::input::{Input, Read};
use crate::formats::states::NamedStates;
use crate::ir::{Label, Language, StateId};

#[derive(Default)]
struct Section {
    states: NamedStates,
    initial: Option<States>,
    finals: Option<States>,
    empty_moves: FxHashSet<String>,
}

pub fn read(input: &mut Input) -> Result<Read> {
    let (mut cursor, mut words) = (Cursor::new(input.text), Vec::new());
    if !lines::next(&mut cursor, &mut words, input) {
        return Err(input.fail(None, "the file has no automaton; one starts with `@NFA-explicit`"));
    }
    check_type(&words[0], input)?;
    let mut section =
        Section { empty_moves: empty_moves(cursor.clone(), input), ..Section::default() };
    let mut meter = input.context.pass("reading");
    while lines::next(&mut cursor, &mut words, input) {
        if words[0].bare().starts_with('@') {
            let message = "a second automaton starts here, and efsc reads one from a file";
            return Err(input.fail(Some(words[0].span.clone()), message));
        } else if words[0].bare().starts_with('%') {
            section.key(&words[0], &words[1..], input);
        } else {
            section.transition(&words, input);
        }
        meter.states(section.states.builder.state_count())?;
    }
    let Section { mut states, initial, finals, .. } = section;
    let Some(initial) = initial.or(input.options.start.as_ref().map(|_| States::default())) else {
        return Err(input.fail(None, "the automaton has no `%Initial` line"));
    };
    let finals = finals.unwrap_or_else(|| {
        input.report(Severity::Warning, None, "there is no `%Final` line, so no word is accepted");
        States::default()
    });
    let all = (0..states.builder.state_count()).map(StateId::new);
    all.clone()
        .filter(|&state| finals.contains(state))
        .for_each(|state| states.builder.set_final(state));
    let initials: Vec<StateId> = all.filter(|&state| initial.contains(state)).collect();
    Ok(Language::Automaton(states.finish(&initials, input.context)?).into())
}

fn check_type(word: &Word, input: &mut Input) -> Result<()> {
    let Some(name) = word.bare().strip_prefix('@') else {
        return Err(input.fail(Some(word.span.clone()), "expected `@NFA-explicit` before this"));
    };
    let what = match name.split_once('-').unwrap_or((name, "explicit")) {
        ("NFA" | "DFA", "explicit") => return Ok(()),
        ("AFA", _) => "an alternating automaton",
        ("NFT", _) => "a transducer",
        ("NFA", "bits") => "an automaton over bit vectors",
        ("NFA", "intervals") => "an automaton over intervals",
        _ => "no type that efsc knows",
    };
    let message = format!("`@{}` is {what}; efsc reads `@NFA-explicit`", shortened(name));
    Err(input.fail(Some(word.span.clone()), message))
}

/// The symbols of `%Epsilon`, which may come after the transitions that use them.
fn empty_moves(mut cursor: Cursor, input: &Input) -> FxHashSet<String> {
    let mut symbols = FxHashSet::default();
    let (mut unheard, mut words) =
        (Input::new(input.text, input.options, input.context), Vec::new());
    let is_declared = cursor.rest().contains("%Epsilon");
    while is_declared && lines::next(&mut cursor, &mut words, &mut unheard) {
        if words[0].bare() == "%Epsilon" {
            let listed = words[1..].iter().filter(|word| word.bare() != "|");
            symbols.extend(listed.map(|word| word.text.to_string()));
        }
    }
    symbols
}

impl Section {
    fn key(&mut self, key: &Word, values: &[Word], input: &mut Input) {
        match key.bare() {
            "%Initial" => {
                let more = formula::read(values, &mut self.states, input);
                self.initial = Some(self.initial.take().unwrap_or_default().or(more));
            }
            "%Final" => {
                let more = formula::read(values, &mut self.states, input);
                self.finals = Some(self.finals.take().unwrap_or_default().or(more));
            }
            "%States-enum" | "%States" => {
                values.iter().for_each(|name| _ = self.states.state(&name.text))
            }
            "%Alphabet-enum" | "%Alphabet" => {
                values.iter().for_each(|symbol| _ = self.label(symbol, input))
            }
            "%Epsilon" | "%Name" | "%Attribute" | "%States-auto" | "%States-marked" => {}
            other if other.starts_with("%Alphabet-") => {}
            other => report_key(other, key, input),
        }
    }

    fn transition(&mut self, words: &[Word], input: &mut Input) {
        let [source, symbol, target] = words else {
            let span = words[0].span.start..words[words.len() - 1].span.end;
            input.error(span, "expected a transition: a state, a symbol and a state");
            return;
        };
        let (source, target) = (self.states.state(&source.text), self.states.state(&target.text));
        let label = self.label(symbol, input);
        self.states.builder.add_move(source, label, target);
    }

    fn label(&mut self, symbol: &Word, input: &mut Input) -> Label {
        if self.empty_moves.contains(&*symbol.text) {
            return Label::EMPTY;
        }
        if symbol.text.is_empty() || matches!(symbol.bare(), "\\true" | "\\false") {
            let error = input.error(symbol.span.clone(), "expected a symbol");
            error.help("`%Epsilon e` makes `e` the empty move");
            return Label::EMPTY;
        }
        let alphabet = &mut self.states.alphabet;
        let looks_empty = matches!(symbol.bare(), "ε" | "λ" | "eps" | "epsilon" | "()");
        if looks_empty && !alphabet.contains(alphabet.symbol(&symbol.text)) {
            let warning = input
                .warning(symbol.span.clone(), format!("`{}` is read as a symbol", symbol.text));
            warning.help(format!("`%Epsilon {}` makes it the empty move", symbol.text));
        }
        alphabet.add_text(&symbol.text).into()
    }
}

fn report_key(name: &str, key: &Word, input: &mut Input) {
    let span = key.span.clone();
    if name.starts_with("%Tracks") || name.starts_with("%Levels") {
        input.error(span, "this makes the automaton a transducer, which efsc cannot mean");
    } else if name == "%Alias" {
        input.error(span, "efsc does not read aliases");
    } else if let Some(meant) = suggestion(name, ["%Initial", "%Final", "%Epsilon"]) {
        input
            .error(span, format!("Mata has no key `{name}`"))
            .help(format!("did you mean `{meant}`?"));
    } else {
        input.warning(span, format!("the key `{}` is passed over", shortened(name)));
    }
}
