//! From the lines of a Mata file to an automaton.

use rustc_hash::FxHashMap;

use super::bits::Guards;
use super::formula::{self, Syntax};
use super::lines::{self, Word};
use super::sets::Set;
use super::symbols::Symbols;
use crate::Result;
use crate::base::diagnostic::Severity;
use crate::base::text::{shortened, suggestion};
use crate::formats::cursor::Cursor;
use crate::formats::input::{Input, Read};
use crate::formats::states::NamedStates;
use crate::ir::{Language, Move, StateId};

/// What the transitions read. Each distinct text is added once, and known by its position.
enum Labels<'a> {
    Explicit(Symbols<'a>),
    Bits(Guards),
}

struct Section<'a> {
    states: NamedStates,
    initial: Option<Set>,
    finals: Option<Set>,
    labels: Labels<'a>,
    /// The position in `labels` of each text that has stood between two states.
    positions: FxHashMap<&'a str, u32>,
    transitions: Vec<(StateId, u32, StateId)>,
}

pub fn read(input: &mut Input) -> Result<Read> {
    let (mut cursor, mut words) = (Cursor::new(input.text), Vec::new());
    if !lines::next(&mut cursor, &mut words, false, input) {
        return Err(input.fail(None, "the file has no automaton; one starts with `@NFA-explicit`"));
    }
    let mut section = Section {
        states: NamedStates::default(),
        initial: None,
        finals: None,
        labels: labels_of_type(&words[0], input)?,
        positions: FxHashMap::default(),
        transitions: Vec::new(),
    };
    let mut meter = input.context.pass("reading");
    loop {
        meter.states(section.states.builder.state_count())?;
        if section.plain_line(&mut cursor).is_some() {
            continue;
        } else if !lines::next(&mut cursor, &mut words, section.has_bits(), input) {
            input.check()?;
            return section.finish(input);
        } else if words[0].bare().starts_with('@') {
            let message = "a second automaton starts here, and efsc reads one from a file";
            return Err(input.fail(Some(words[0].span.clone()), message));
        } else if words[0].bare().starts_with('%') {
            section.key(&words[0], &words[1..], input);
        } else {
            section.transition(&words, input);
        }
    }
}

fn labels_of_type<'a>(word: &Word, input: &mut Input) -> Result<Labels<'a>> {
    let Some(name) = word.bare().strip_prefix('@') else {
        return Err(input.fail(Some(word.span.clone()), "expected `@NFA-explicit` before this"));
    };
    let what = match name.split_once('-').unwrap_or((name, "explicit")) {
        ("NFA" | "DFA", "explicit") => return Ok(Labels::Explicit(Symbols::default())),
        ("NFA" | "DFA", "bits") => return Ok(Labels::Bits(Guards::default())),
        ("AFA", _) => "an alternating automaton",
        ("NFT", _) => "a transducer",
        ("NFA", "intervals") => "an automaton over intervals",
        _ => "no type that efsc knows",
    };
    let name = shortened(name);
    let message = format!("`@{name}` is {what}; efsc reads `@NFA-explicit` and `@NFA-bits`");
    Err(input.fail(Some(word.span.clone()), message))
}

impl<'a> Section<'a> {
    fn has_bits(&self) -> bool {
        matches!(self.labels, Labels::Bits(_))
    }

    /// Reads the next line if it is as programs write nearly all of them: two simple names around a
    /// text that has been met. A formula is thus parsed once, however often it occurs.
    fn plain_line(&mut self, cursor: &mut Cursor<'a>) -> Option<()> {
        let rest = cursor.rest();
        let line = &rest[..memchr::memchr(b'\n', rest.as_bytes())?];
        let is_other = |byte: u8| !byte.is_ascii_alphanumeric() && byte != b'_';
        let (source, rest) = line.split_at(line.bytes().position(is_other).filter(|&it| it > 0)?);
        let rest = rest.strip_prefix(' ')?;
        let gap = rest.bytes().rposition(is_other).filter(|&it| rest.as_bytes()[it] == b' ')?;
        let target = Some(&rest[gap + 1..]).filter(|name| !name.is_empty())?;
        let position = *self.positions.get(&rest[..gap])?;
        self.transitions.push((self.states.state(source), position, self.states.state(target)));
        cursor.offset += line.len() + 1;
        Some(())
    }

    fn key(&mut self, key: &Word, values: &[Word<'a>], input: &mut Input<'a>) {
        match (key.bare(), &mut self.labels) {
            ("%Initial", _) => {
                let more = self.states_of(values, input);
                self.initial = Some(self.initial.take().unwrap_or_default().or(more));
            }
            ("%Final", _) => {
                let more = self.states_of(values, input);
                self.finals = Some(self.finals.take().unwrap_or_default().or(more));
            }
            ("%States-enum" | "%States", _) => {
                values.iter().for_each(|name| _ = self.states.state(&name.text))
            }
            ("%Alphabet-enum" | "%Alphabet", _) => {
                values.chunks(1).for_each(|name| _ = self.position(name, input))
            }
            ("%Epsilon", Labels::Explicit(symbols)) => symbols.add_empty_moves(values, input),
            ("%Epsilon", Labels::Bits(_)) => {
                input.error(key.span.clone(), "efsc reads `%Epsilon` only in `@NFA-explicit`");
            }
            ("%Name" | "%Attribute" | "%States-auto" | "%States-marked", _) => {}
            (other, _) if other.starts_with("%Alphabet-") => {}
            (other, _) => report_key(other, key, input),
        }
    }

    fn states_of(&mut self, words: &[Word], input: &mut Input) -> Set {
        let syntax = Syntax { is_list: true, has_bare_constants: self.has_bits() };
        let set = Set::of(&formula::parse(words, syntax, |name| self.states.state(name).0, input));
        if set.needs_alternation {
            let span = words[0].span.start..words[words.len() - 1].span.end;
            let message =
                "this asks for several states at once, as only an alternating automaton can";
            input.error(span, message).help("list the states without `&`");
        }
        set
    }

    fn transition(&mut self, words: &[Word<'a>], input: &mut Input<'a>) {
        let (source, target) = (&words[0], &words[words.len() - 1]);
        let label = match words {
            // Mata joins the label and the target with `&`, which a file may spell out.
            [_, label @ .., and, _] if and.bare() == "&" && !label.is_empty() => label,
            [_, label @ .., _] => label,
            _ => &[],
        };
        let is_operator = |word: &Word| matches!(word.bare(), "!" | "&" | "|" | "(" | ")");
        let (fits, what) = match self.labels {
            Labels::Explicit(_) => (label.len() == 1, "a symbol"),
            Labels::Bits(_) => {
                (!label.is_empty() && !is_operator(source) && !is_operator(target), "a formula")
            }
        };
        if !fits {
            let message = format!("expected a transition: a state, {what} and a state");
            input.error(source.span.start..target.span.end, message);
            return;
        }
        let position = self.position(label, input);
        let [source, target] = [source, target].map(|name| self.states.state(&name.text));
        self.transitions.push((source, position, target));
    }

    fn position(&mut self, label: &[Word<'a>], input: &mut Input<'a>) -> u32 {
        let text = &input.text[label[0].span.start..label[label.len() - 1].span.end];
        let next = self.positions.len() as u32;
        *self.positions.entry(text).or_insert_with(|| {
            match &mut self.labels {
                Labels::Explicit(symbols) => symbols.add(&label[0]),
                Labels::Bits(guards) => guards.add(label, input),
            }
            next
        })
    }

    fn finish(self, input: &mut Input) -> Result<Read> {
        let Section { mut states, initial, finals, labels, transitions, .. } = self;
        let labels = match labels {
            Labels::Explicit(symbols) => symbols.finish(&mut states.alphabet, input),
            Labels::Bits(guards) => guards.finish(&mut states, input)?,
        };
        let count: usize = transitions.iter().map(|it| labels[it.1 as usize].len()).sum();
        // The builder holds each move with its source, and the automaton once more.
        input.context.silent_pass("reading").memory(count.saturating_mul(3 * size_of::<Move>()))?;
        for (source, position, target) in transitions {
            let labels = labels[position as usize].iter();
            labels.for_each(|&label| states.builder.add_move(source, label, target));
        }
        // Mata leaves out the line of an empty set.
        let initial = initial.or(input.options.start.as_ref().map(|_| Set::default()));
        let [initial, finals] = [(initial, "%Initial"), (finals, "%Final")].map(|(set, key)| {
            set.unwrap_or_else(|| {
                let message = format!("there is no `{key}` line, so no word is accepted");
                input.report(Severity::Warning, None, message);
                Set::default()
            })
        });
        let all = (0..states.builder.state_count()).map(StateId::new);
        all.clone().filter(|it| finals.contains(it.0)).for_each(|it| states.builder.set_final(it));
        let initials: Vec<StateId> = all.filter(|state| initial.contains(state.0)).collect();
        Ok(Language::Automaton(states.finish(&initials, input.context)?).into())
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
