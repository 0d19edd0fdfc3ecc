//! Counted repetitions as rows of copies, in which an earlier copy dominates the later ones.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::linear::LinearGrammar;
use super::powers::{Base, Power, Powers, Run};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Cfg, ClassId, ClassNfa, ClassNfaBuilder, Item, NameId, StateId, Transition};
use crate::passes::automata::empty_moves::{Closures, Listed};
use crate::passes::automata::subsets::Families;
use crate::passes::automata::trim::trim;

/// Fewer optional copies than this make subsets too small to pay for minimising what is repeated.
const FEWEST_OPTIONAL_COPIES: u64 = 4;

/// From `min` to `max` words of `body`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Repetition {
    pub body: NameId,
    min: u64,
    max: u64,
}

/// The nonterminals that stand for repetitions. The one rule of each only says that it uses its body.
pub type Repetitions = FxHashMap<NameId, Repetition>;

/// The same language with a nonterminal for each long repetition, if it has any.
pub fn gather(grammar: &LinearGrammar) -> Option<(LinearGrammar<'static>, Repetitions)> {
    let rules = &grammar.cfg.rules;
    // Only an empty rule makes a copy optional.
    rules.iter().find(|rule| rule.right.is_empty())?;
    let mut gathering = Gathering {
        powers: Powers::new(grammar),
        nullable: grammar.cfg.nullable(),
        cfg: grammar.cfg.with_rules(Vec::new()),
        repetitions: Repetitions::default(),
        names: FxHashMap::default(),
        bodies: FxHashMap::default(),
        pending: Vec::new(),
    };
    let mut calling = rules.iter().filter(|rule| rule.nonterminals().next().is_some());
    calling
        .find(|rule| gathering.powers.runs(&rule.right).iter().any(|it| gathering.is_long(it)))?;
    rules.iter().for_each(|rule| gathering.add_rule(rule.left, &rule.right));
    while let Some((body, right)) = gathering.pending.pop() {
        gathering.add_rule(body, right);
    }
    Some((LinearGrammar::new(std::borrow::Cow::Owned(gathering.cfg)), gathering.repetitions))
}

struct Gathering<'g> {
    powers: Powers<'g>,
    nullable: FixedBitSet,
    cfg: Cfg,
    repetitions: Repetitions,
    names: FxHashMap<Power, NameId>,
    bodies: FxHashMap<Base, NameId>,
    /// The rules that bodies are yet to get.
    pending: Vec<(NameId, &'g [Item])>,
}

impl<'g> Gathering<'g> {
    fn is_long(&self, &(items, power): &Run) -> bool {
        let is_nullable =
            |item: &Item| item.nonterminal().is_some_and(|it| self.nullable[it.index()]);
        let optional = match power.is_exact() && items.iter().all(is_nullable) {
            true => power.step,
            false => power.max - power.min,
        };
        optional >= FEWEST_OPTIONAL_COPIES
    }

    fn add_rule(&mut self, left: NameId, right: &'g [Item]) {
        let mut shortened = Vec::new();
        for run @ (items, power) in self.powers.runs(right) {
            if self.is_long(&run) {
                shortened.push(Item::Nonterminal(self.name(power)));
            } else {
                shortened.extend(items);
            }
        }
        self.cfg.add_rule(left, shortened);
    }

    fn name(&mut self, power: Power) -> NameId {
        if let Some(&known) = self.names.get(&power) {
            return known;
        }
        let Power { base, step, min, max } = power;
        let repetition = if power.is_exact() {
            Repetition { body: self.body(base), min: step, max: step }
        } else if step == 1 {
            Repetition { body: self.body(base), min, max }
        } else {
            let one_step = Item::Nonterminal(self.name(Power::exactly(base, step)));
            Repetition { body: self.body(Base::Item(one_step)), min, max }
        };
        let name = self.cfg.add_helper("repetition");
        self.cfg.add_rule(name, vec![Item::Nonterminal(repetition.body)]);
        self.repetitions.insert(name, repetition);
        self.names.insert(power, name);
        name
    }

    /// A nonterminal that only repetitions call.
    fn body(&mut self, base: Base) -> NameId {
        *self.bodies.entry(base).or_insert_with(|| {
            let body = self.cfg.add_helper("body");
            match base {
                Base::Item(item) => self.cfg.add_rule(body, vec![item]),
                Base::Choice(number) => {
                    self.pending.extend(self.powers.choice(number).iter().map(|&it| (body, it)));
                }
            }
            body
        })
    }
}

impl Repetition {
    /// Adds a row of copies of `body` that ends in `exit`, and returns its start.
    pub fn add_copies(
        self,
        body: &ClassNfa,
        exit: StateId,
        states: &mut ClassNfaBuilder,
        families: &mut Families,
        meter: &mut Meter,
    ) -> Result<StateId> {
        let (link, is_nullable) = without_empty_word(body);
        let size = link.state_count() - 1;
        let count = |times: u64| usize::try_from(times).unwrap_or(usize::MAX);
        let (min, max) = (if is_nullable { 0 } else { count(self.min) }, count(self.max));
        meter.states(max.saturating_mul(size).saturating_add(states.state_count()))?;
        let first = states.add_states(max * size + 1);
        let place = |copy: usize, offset: usize| StateId::new(first.index() + copy * size + offset);
        for copy in 0..max {
            for (source, Transition { class, target }) in link.all_transitions() {
                states.add_transition(
                    place(copy, source.index()),
                    class,
                    place(copy, target.index()),
                );
            }
            meter.work(link.transitions.values().len())?;
            meter.memory(states.bytes())?;
        }
        (min..=max).for_each(|copy| states.add_transition(place(copy, 0), ClassId::EMPTY, exit));
        // Once enough copies are behind it, a state loses nothing by having more ahead of it.
        families.add_copies(place(min, 0), size, max - min);
        Ok(first)
    }
}

/// An automaton in which the other words of `body` lead from the first state, which no move enters,
/// to the last, which no move leaves; and whether `body` has the empty word. A row of these has no
/// long paths of empty moves.
fn without_empty_word(body: &ClassNfa) -> (ClassNfa, bool) {
    let mut link = ClassNfaBuilder::default();
    let (entry, first) = (link.add_state(), link.add_states(body.state_count()));
    let exit = link.add_state();
    let is_end = |state| body.is_final(state) && body.transitions_from(state).is_empty();
    let copy = |state: StateId| if is_end(state) { exit } else { StateId(first.0 + state.0) };
    let starts = Closures::new(body, Listed::Important).of(&body.starts).to_vec();
    for step in starts.iter().flat_map(|&start| body.symbol_moves(start)) {
        link.add_transition(entry, step.class, copy(step.target));
    }
    for (source, step) in body.all_transitions() {
        link.add_transition(copy(source), step.class, copy(step.target));
    }
    for state in body.finals.ones().map(StateId::new).filter(|&state| !is_end(state)) {
        link.add_transition(copy(state), ClassId::EMPTY, exit);
    }
    let link = trim(&link.build(vec![entry], [exit])).into_owned();
    (link, starts.iter().any(|&start| body.is_final(start)))
}
