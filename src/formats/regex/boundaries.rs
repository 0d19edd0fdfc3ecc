//! Patterns with word boundaries. A boundary depends on the characters on both of its sides, which
//! rules cannot see. So such a pattern becomes an automaton, whose states remember what kind of
//! character was read last and what kinds may come next.

use indexmap::IndexSet;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};
use rustc_hash::FxBuildHasher;

use super::practical::characters_of;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{Alphabet, Label, Nfa, NfaBuilder, StateId};

/// All that a boundary can tell of a character. Beyond an end of the word there is `Other`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    AsciiWord,
    UnicodeWord,
    Other,
}

const KINDS: [Kind; 3] = [Kind::AsciiWord, Kind::UnicodeWord, Kind::Other];

/// A place in the pattern, as an index into its steps.
type Place = usize;
const START: Place = 0;
const END: Place = 1;

/// A move of Thompson's automaton.
#[derive(Clone, Copy)]
enum Step<'a> {
    Empty,
    Look(Look),
    Character(char),
    Class(&'a regex_syntax::hir::Class),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    place: Place,
    last: Kind,
    /// For each of [`KINDS`].
    may_follow: [bool; 3],
}

pub fn automaton(pattern: &Hir, context: &Context) -> Result<Nfa> {
    let meter = &mut context.pass("reading");
    let steps = steps(pattern, meter)?;
    let members = members_of_kinds(pattern.properties().look_set().contains_word_ascii());
    let (mut builder, mut alphabet) = (NfaBuilder::default(), Alphabet::default());
    let mut states: IndexSet<State, FxBuildHasher> = IndexSet::default();
    states.insert(State { place: START, last: Kind::Other, may_follow: [true; 3] });
    let mut move_count = 0usize;
    while let Some(&state) = states.get_index(builder.state_count()) {
        let source = builder.add_state();
        if state.place == END && state.may_follow[Kind::Other as usize] {
            builder.set_final(source);
        }
        let mut add_move = |label: Label, target: State| {
            builder.add_move(source, label, StateId::new(states.insert_full(target).0));
            move_count += 1;
        };
        for &(step, place) in &steps[state.place] {
            let class = match step {
                Step::Empty => {
                    add_move(Label::EMPTY, State { place, ..state });
                    continue;
                }
                Step::Look(look) => {
                    let may_follow = KINDS.map(|next| {
                        state.may_follow[next as usize] && holds(look, state.last, next)
                    });
                    add_move(Label::EMPTY, State { place, may_follow, ..state });
                    continue;
                }
                Step::Character(it) => ClassUnicode::new([ClassUnicodeRange::new(it, it)]),
                Step::Class(class) => characters_of(class),
            };
            for kind in KINDS.into_iter().filter(|&kind| state.may_follow[kind as usize]) {
                let mut read = class.clone();
                read.intersect(&members[kind as usize]);
                for range in read.iter() {
                    let label = alphabet.add_range(range.start(), range.end()).into();
                    add_move(label, State { place, last: kind, may_follow: [true; 3] });
                }
            }
        }
        meter.states(states.len())?;
        // The builder has each move once, and the automaton has it again.
        meter.memory(move_count.saturating_mul(2 * size_of::<(StateId, Label, StateId)>()))?;
    }
    Ok(builder.build(alphabet, StateId(0)))
}

/// The characters of each of [`KINDS`]. Unless ASCII matters, all word characters are of one kind.
fn members_of_kinds(ascii_matters: bool) -> [ClassUnicode; 3] {
    let class = |pattern| match regex_syntax::parse(pattern).map(Hir::into_kind) {
        Ok(HirKind::Class(class)) => characters_of(&class),
        _ => unreachable!("`{pattern}` is a class"),
    };
    match ascii_matters {
        true => [r"[[:word:]]", r"[\w--[:word:]]", r"\W"].map(class),
        false => [ClassUnicode::empty(), class(r"\w"), class(r"\W")],
    }
}

fn holds(look: Look, last: Kind, next: Kind) -> bool {
    let ascii = [last, next].map(|kind| kind == Kind::AsciiWord);
    let unicode = [last, next].map(|kind| kind != Kind::Other);
    match look {
        Look::WordAscii => ascii[0] != ascii[1],
        Look::WordAsciiNegate => ascii[0] == ascii[1],
        Look::WordStartAscii => ascii == [false, true],
        Look::WordEndAscii => ascii == [true, false],
        Look::WordStartHalfAscii => !ascii[0],
        Look::WordEndHalfAscii => !ascii[1],
        Look::WordUnicode => unicode[0] != unicode[1],
        Look::WordUnicodeNegate => unicode[0] == unicode[1],
        Look::WordStartUnicode => unicode == [false, true],
        Look::WordEndUnicode => unicode == [true, false],
        Look::WordStartHalfUnicode => !unicode[0],
        Look::WordEndHalfUnicode => !unicode[1],
        // An anchor is read only at an end of the pattern, where it holds.
        Look::Start | Look::StartLF | Look::StartCRLF => true,
        Look::End | Look::EndLF | Look::EndCRLF => true,
    }
}

/// Thompson's construction: the steps that leave each place. No part of the pattern leads back to
/// its own first place or on from its last, so neighbours can share those.
fn steps<'a>(pattern: &'a Hir, meter: &mut Meter) -> Result<Vec<Vec<(Step<'a>, Place)>>> {
    let mut steps = vec![Vec::new(); 2];
    let mut unbuilt = vec![(pattern, START, END)];
    while let Some((hir, mut from, to)) = unbuilt.pop() {
        let mut new_place = |steps: &mut Vec<Vec<_>>| -> Result<Place> {
            steps.push(Vec::new());
            meter.states(steps.len())?;
            Ok(steps.len() - 1)
        };
        match hir.kind() {
            HirKind::Empty => steps[from].push((Step::Empty, to)),
            HirKind::Look(look) => steps[from].push((Step::Look(*look), to)),
            HirKind::Class(class) => steps[from].push((Step::Class(class), to)),
            HirKind::Capture(capture) => unbuilt.push((&capture.sub, from, to)),
            HirKind::Alternation(options) => {
                for option in options {
                    let first = new_place(&mut steps)?;
                    steps[from].push((Step::Empty, first));
                    unbuilt.push((option, first, to));
                }
            }
            HirKind::Literal(literal) => {
                for character in String::from_utf8_lossy(&literal.0).chars() {
                    let next = new_place(&mut steps)?;
                    steps[from].push((Step::Character(character), next));
                    from = next;
                }
                steps[from].push((Step::Empty, to));
            }
            HirKind::Concat(factors) => {
                for factor in factors {
                    let next = new_place(&mut steps)?;
                    unbuilt.push((factor, from, next));
                    from = next;
                }
                steps[from].push((Step::Empty, to));
            }
            HirKind::Repetition(repetition) => {
                for round in 0..repetition.max.unwrap_or(repetition.min.max(1)) {
                    let (first, last) = (new_place(&mut steps)?, new_place(&mut steps)?);
                    steps[from].push((Step::Empty, first));
                    if round >= repetition.min {
                        steps[from].push((Step::Empty, to));
                    }
                    if repetition.max.is_none() && round + 1 >= repetition.min {
                        steps[last].push((Step::Empty, first));
                    }
                    unbuilt.push((&repetition.sub, first, last));
                    from = last;
                }
                steps[from].push((Step::Empty, to));
            }
        }
    }
    Ok(steps)
}
