//! What a pushdown automaton can do with one symbol of its stack.
//!
//! These are the triples `[p, X, q]` of Hopcroft and Ullman's grammar: from the state `p` with `X`
//! on top, the machine can reach `q` just as `X` and all that replaced it are gone. Only those are
//! found that some run needs, by a search like Earley's, so a move that pushes `k` symbols costs
//! `k` times the square of the states, and not their `k`-th power.

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Machine;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::parts::Acceptance;
use crate::ir::{NameId, StateId};

/// Where the machine is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    State(StateId),
    /// Within the move of this number, which has popped so many of its several symbols.
    Popping(u32, u32),
    /// It has accepted, and what is left on the stack stays there.
    Accepted,
}

/// The symbol on top of the stack. `None` is what lies under the stack, and is never popped.
pub type Top = Option<NameId>;

/// The `p` and `X` of triples.
#[derive(Default)]
struct Call {
    /// The triples that have been taken from the agenda.
    triples: Vec<u32>,
    /// The prefixes that go on with one of them.
    waiting: Vec<u32>,
}

/// One way to begin a call.
pub struct Expansion {
    /// `None` for the one that begins every run.
    call: Option<u32>,
    /// The move that it makes. It makes none if it accepts, or only goes on popping.
    pub step: Option<u32>,
    /// What takes the place of the call's symbol.
    pushed: Vec<Top>,
}

/// An expansion of which the first `popped` symbols are gone again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Prefix {
    pub expansion: u32,
    popped: u32,
    control: Control,
}

enum Task {
    Expand(u32),
    Extend(u32),
    Return(u32),
}

type Table<K, V> = IndexMap<K, V, FxBuildHasher>;

/// Calls, expansions, prefixes and triples refer to each other by their positions here.
pub struct Summaries<'a> {
    pub machine: &'a Machine,
    calls: Table<(Control, Top), Call>,
    pub expansions: Vec<Expansion>,
    /// Each with the ways in which it is a shorter prefix and a triple. An empty one has none.
    pub prefixes: Table<Prefix, Vec<(u32, u32)>>,
    /// A call and where it ends, with the prefixes that are whole ways to get there.
    pub triples: Table<(u32, Control), Vec<u32>>,
    /// The prefixes that are whole accepting runs.
    pub runs: Vec<u32>,
    /// The moves by their state, and by the first symbol that they pop, if they pop any.
    moves: FxHashMap<(StateId, Option<NameId>), Vec<u32>>,
    agenda: Vec<Task>,
    /// The expansions and the ways of the prefixes. The grammar has about as many rules.
    size: usize,
    pushed_symbols: usize,
}

impl<'a> Summaries<'a> {
    pub fn of(machine: &'a Machine, meter: &mut Meter) -> Result<Self> {
        let (calls, expansions, prefixes, triples, runs, moves, agenda, size, pushed_symbols) =
            Default::default();
        let mut found = Self {
            machine,
            calls,
            expansions,
            prefixes,
            triples,
            runs,
            moves,
            agenda,
            size,
            pushed_symbols,
        };
        for (step, number) in machine.moves.iter().zip(0..) {
            found.moves.entry((step.source, step.pop.first().copied())).or_default().push(number);
        }
        let whole_stack = vec![Some(machine.bottom), None];
        found.begin(None, None, whole_stack, Control::State(machine.start));
        while let Some(task) = found.agenda.pop() {
            match task {
                Task::Expand(call) => found.expand(call),
                Task::Extend(prefix) => found.extend(prefix),
                Task::Return(triple) => found.resume_callers(triple),
            }
            meter.clauses(found.size)?;
            meter.memory(found.pushed_symbols.saturating_mul(size_of::<Top>()))?;
        }
        Ok(found)
    }

    /// The three parts of a triple.
    pub fn triple(&self, triple: u32) -> (Control, Top, Control) {
        let (call, end) = key(&self.triples, triple);
        let (control, top) = key(&self.calls, call);
        (control, top, end)
    }

    pub fn prefix(&self, prefix: u32) -> Prefix {
        key(&self.prefixes, prefix)
    }

    fn expand(&mut self, call: u32) {
        let (state, top) = match key(&self.calls, call) {
            (Control::State(state), top) => (state, top),
            (Control::Popping(number, popped), top) => {
                return self.go_on_with_move(call, number, popped, top);
            }
            (Control::Accepted, _) => unreachable!("a prefix that has accepted is whole"),
        };
        let accepts = match self.machine.acceptance {
            Acceptance::FinalState => self.machine.finals[state.index()],
            Acceptance::EmptyStack => top.is_none(),
        };
        if accepts {
            self.begin(Some(call), None, Vec::new(), Control::Accepted);
        }
        for first_popped in top.map(Some).into_iter().chain([None]) {
            for number in self.moves.get(&(state, first_popped)).cloned().unwrap_or_default() {
                self.go_on_with_move(call, number, 0, top);
            }
        }
    }

    /// Lets a move, which has `popped` some of its symbols, deal with `top`.
    fn go_on_with_move(&mut self, call: u32, number: u32, popped: u32, top: Top) {
        let step = &self.machine.moves[number as usize];
        let (pushed, target) = (step.push.iter().copied().map(Some), Control::State(step.target));
        let (pushed, control) = match step.pop[popped as usize..] {
            [] => (pushed.chain([top]).collect(), target),
            [next, ..] if top != Some(next) => return,
            [_] => (pushed.collect(), target),
            _ => (Vec::new(), Control::Popping(number, popped + 1)),
        };
        self.begin(Some(call), (popped == 0).then_some(number), pushed, control);
    }

    fn begin(&mut self, call: Option<u32>, step: Option<u32>, pushed: Vec<Top>, control: Control) {
        let expansion = self.expansions.len() as u32;
        self.pushed_symbols = self.pushed_symbols.saturating_add(pushed.len());
        self.expansions.push(Expansion { call, step, pushed });
        self.add_prefix(Prefix { expansion, popped: 0, control }, None);
    }

    fn add_prefix(&mut self, prefix: Prefix, way: Option<(u32, u32)>) {
        self.size += 1;
        scheduled(self.prefixes.entry(prefix), Task::Extend, &mut self.agenda).extend(way);
    }

    fn extend(&mut self, prefix: u32) {
        let Prefix { expansion, popped, control } = self.prefix(prefix);
        let Expansion { call, ref pushed, .. } = self.expansions[expansion as usize];
        match (pushed.get(popped as usize).filter(|_| control != Control::Accepted), call) {
            (Some(&top), _) => {
                let entry = self.calls.entry((control, top));
                let next = scheduled(entry, Task::Expand, &mut self.agenda);
                next.waiting.push(prefix);
                next.triples.clone().into_iter().for_each(|triple| self.join(prefix, triple));
            }
            (None, Some(call)) => {
                let entry = self.triples.entry((call, control));
                scheduled(entry, Task::Return, &mut self.agenda).push(prefix);
            }
            (None, None) => self.runs.push(prefix),
        }
    }

    fn resume_callers(&mut self, triple: u32) {
        let call = &mut self.calls[key(&self.triples, triple).0 as usize];
        call.triples.push(triple);
        call.waiting.clone().into_iter().for_each(|prefix| self.join(prefix, triple));
    }

    /// Each pair is joined once: when the later of the two is taken from the agenda.
    fn join(&mut self, prefix: u32, triple: u32) {
        let (shorter, (_, control)) = (self.prefix(prefix), key(&self.triples, triple));
        let longer = Prefix { popped: shorter.popped + 1, control, ..shorter };
        self.add_prefix(longer, Some((prefix, triple)));
    }
}

fn key<K: Copy, V>(table: &Table<K, V>, position: u32) -> K {
    *table.get_index(position as usize).expect("nothing is removed").0
}

/// The value of an entry. One that is new is put on the agenda.
fn scheduled<'t, K, V: Default>(
    entry: Entry<'t, K, V>,
    task: fn(u32) -> Task,
    agenda: &mut Vec<Task>,
) -> &'t mut V {
    if let Entry::Vacant(new) = &entry {
        agenda.push(task(new.index() as u32));
    }
    entry.or_default()
}
