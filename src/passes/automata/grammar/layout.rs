//! Laying a grammar out as automata whose moves may call nonterminals.
//!
//! A component whose calls all return to one state (or, with left recursion, all leave from one)
//! needs one copy, and is laid out where it is called. Any other begins a *part*, which is
//! minimised on its own and then copied. A chain of rules is thus one part, and takes linear time.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::linear::{LinearGrammar, Side};
use super::repetitions::{Repetition, Repetitions};
use super::word_graph::WordGraph;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{ClassId, ClassNfaBuilder, Item, NameId, Rule, StateId, SymbolClasses};

/// With fewer words than this, a subset has few states even if each word has a path of its own.
const FEWEST_WORDS_IN_A_GRAPH: usize = 16;

/// How closely the automaton follows the rules.
#[derive(Clone, Copy)]
pub enum Style<'a> {
    /// For an automaton that is shown.
    AsWritten,
    /// For one that is only determinised: repetitions are rows of copies, and long lists of words
    /// share their beginnings as well as their ends.
    Condensed(&'a Repetitions),
}

/// A move that reads any word of a nonterminal, or of a repetition of it.
#[derive(Clone, Copy)]
pub struct Call {
    part: usize,
    pub source: StateId,
    pub name: NameId,
    pub repetition: Option<Repetition>,
    pub target: StateId,
}

/// A nonterminal's words lead from `start` to `exit`.
pub struct Export {
    pub name: NameId,
    pub start: StateId,
    pub exit: StateId,
}

#[derive(Default)]
pub struct Part {
    pub states: ClassNfaBuilder,
    /// The calls of the exports of later parts.
    pub calls: Vec<Call>,
    pub exports: Vec<Export>,
}

/// The parts, each before those that it calls. The first exports the start and nothing else.
pub fn lay_out(
    grammar: &LinearGrammar,
    classes: &SymbolClasses,
    style: Style,
    meter: &mut Meter,
) -> Result<Vec<Part>> {
    let component_count = grammar.components.members.len();
    let calls = vec![Vec::new(); component_count];
    let mut sets = FixedBitSet::with_capacity(grammar.cfg.names.len());
    sets.insert_range(..);
    let others = grammar.cfg.rules.iter().filter(|it| !matches!(it.right[..], [Item::Terminal(_)]));
    others.for_each(|rule| sets.remove(rule.left.index()));
    let mut layout =
        Layout { grammar, classes, style, sets, parts: Vec::new(), calls, bytes: 0, meter };
    let top = grammar.components.of(grammar.cfg.start);
    layout.begin_part(top, [grammar.cfg.start])?;
    for component in (0..top).rev() {
        let calls = std::mem::take(&mut layout.calls[component]);
        if calls.is_empty() {
            continue;
        }
        let suits = |side| grammar.recursion(component).is_none_or(|own| own == side);
        let shared = [Side::Right, Side::Left].into_iter().find(|&side| {
            calls.iter().all(|call| call.repetition.is_none())
                && calls.iter().map(|call| (call.part, call.end(side))).all_equal()
                && suits(side)
        });
        if let Some(side) = shared {
            let site = Site { part: calls[0].part, side, anchor: calls[0].end(side) };
            let state_of = layout.add_component(component, site)?;
            for call in calls {
                let outer = if side == Side::Right { call.source } else { call.target };
                layout.connect(site, outer, None, state_of(call.name));
            }
        } else {
            layout.begin_part(component, calls.iter().map(|call| call.name).unique())?;
            calls.into_iter().for_each(|call| layout.parts[call.part].calls.push(call));
        }
    }
    Ok(layout.parts)
}

impl Call {
    fn end(&self, side: Side) -> StateId {
        if side == Side::Right { self.target } else { self.source }
    }
}

/// Where a component is laid out. Its words all end (`Right`) or all begin (`Left`) in `anchor`.
#[derive(Clone, Copy)]
struct Site {
    part: usize,
    side: Side,
    anchor: StateId,
}

impl Site {
    /// The source and the target of a path between a state and one that is nearer to the anchor.
    fn ends(self, outer: StateId, inner: StateId) -> (StateId, StateId) {
        if self.side == Side::Right { (outer, inner) } else { (inner, outer) }
    }
}

struct Layout<'a, 'm> {
    grammar: &'a LinearGrammar<'a>,
    classes: &'a SymbolClasses,
    style: Style<'a>,
    /// The nonterminals that stand for one symbol of a set.
    sets: FixedBitSet,
    parts: Vec<Part>,
    /// The calls of each component that is not laid out yet.
    calls: Vec<Vec<Call>>,
    bytes: usize,
    meter: &'a mut Meter<'m>,
}

impl<'a> Layout<'a, '_> {
    fn begin_part(
        &mut self,
        component: usize,
        exported: impl IntoIterator<Item = NameId>,
    ) -> Result<()> {
        let mut part = Part::default();
        let side = self.grammar.recursion(component).unwrap_or(Side::Right);
        let site = Site { part: self.parts.len(), side, anchor: part.states.add_state() };
        self.parts.push(part);
        let state_of = self.add_component(component, site)?;
        self.parts[site.part].exports.extend(exported.into_iter().map(|name| {
            let (start, exit) = site.ends(state_of(name), site.anchor);
            Export { name, start, exit }
        }));
        Ok(())
    }

    /// Adds a state for each nonterminal, whose words lie between that state and the anchor.
    fn add_component(
        &mut self,
        component: usize,
        site: Site,
    ) -> Result<impl Fn(NameId) -> StateId + use<'a>> {
        let grammar = self.grammar;
        let member_count = grammar.components.members[component].len();
        let first = self.parts[site.part].states.add_states(member_count);
        let state_of = move |name| StateId::new(first.index() + grammar.place(name));
        // Rules that agree next to the anchor share states, so that their calls share an end.
        let mut before: FxHashMap<(Item, StateId), StateId> = FxHashMap::default();
        for rule in self.add_word_lists(component, site, state_of)? {
            let (items, recursion) = grammar.split(rule, site.side);
            let mut outwards = items.to_vec();
            if site.side == Side::Right {
                outwards.reverse();
            }
            let outermost = outwards.pop();
            let mut inner = recursion.map_or(site.anchor, state_of);
            for item in outwards {
                inner = *before.entry((item, inner)).or_insert_with(|| {
                    let outer = self.parts[site.part].states.add_state();
                    self.connect(site, outer, Some(item), inner);
                    outer
                });
                self.meter.memory(self.bytes)?;
            }
            self.connect(site, state_of(rule.left), outermost, inner);
            self.meter.memory(self.bytes)?;
        }
        Ok(state_of)
    }

    /// Lays out the rules of a component that form long lists of words, and returns the others.
    fn add_word_lists(
        &mut self,
        component: usize,
        site: Site,
        state_of: impl Fn(NameId) -> StateId,
    ) -> Result<Vec<&'a Rule>> {
        let grammar = self.grammar;
        let mut rules = grammar.rules(component).collect_vec();
        if matches!(self.style, Style::AsWritten) || rules.len() < FEWEST_WORDS_IN_A_GRAPH {
            return Ok(rules);
        }
        // Any other call might lose the end that it shares with its like, and need a copy.
        let is_letter = |item: &Item| item.nonterminal().is_none_or(|it| self.sets[it.index()]);
        let ends_as_word = |rule: &Rule| {
            let (items, recursion) = grammar.split(rule, site.side);
            let ends = (state_of(rule.left), recursion.map_or(site.anchor, &state_of));
            (items.len() > 1 && items.iter().all(is_letter)).then_some(ends)
        };
        let mut keyed = rules.drain(..).map(|rule| (ends_as_word(rule), rule)).collect_vec();
        keyed.sort_by_key(|&(ends, _)| ends);
        for list in keyed.chunk_by(|a, b| a.0 == b.0) {
            let list_rules = list.iter().map(|&(_, rule)| rule);
            match list[0].0.filter(|_| list.len() >= FEWEST_WORDS_IN_A_GRAPH) {
                Some((outer, inner)) => {
                    let words = list_rules.map(|rule| grammar.split(rule, site.side).0);
                    let graph = WordGraph::new(words, self.meter)?;
                    self.add_graph(&graph, site, site.ends(outer, inner))?;
                }
                None => rules.extend(list_rules),
            }
        }
        Ok(rules)
    }

    fn add_graph(&mut self, graph: &WordGraph, site: Site, ends: (StateId, StateId)) -> Result<()> {
        let root = graph.node_count() - 1;
        let first = self.parts[site.part].states.add_states(root - 1);
        let state_of = |node: usize| match node {
            0 => ends.1,
            _ if node == root => ends.0,
            _ => StateId::new(first.index() + root - 1 - node),
        };
        for node in (0..=root).rev() {
            for (item, next) in graph.edges(node) {
                self.add_move(site.part, state_of(node), item, state_of(next));
            }
            self.meter.memory(self.bytes)?;
        }
        Ok(())
    }

    fn connect(&mut self, site: Site, outer: StateId, item: Option<Item>, inner: StateId) {
        let (source, target) = site.ends(outer, inner);
        self.add_move(site.part, source, item, target);
    }

    fn add_move(&mut self, part: usize, source: StateId, item: Option<Item>, target: StateId) {
        let read = match item {
            None => &[ClassId::EMPTY],
            Some(Item::Terminal(terminal)) => self.classes.meeting(terminal),
            Some(Item::Nonterminal(name)) => {
                let repetition = match self.style {
                    Style::AsWritten => None,
                    Style::Condensed(repetitions) => repetitions.get(&name).copied(),
                };
                let name = repetition.map_or(name, |repetition| repetition.body);
                let call = Call { part, source, name, repetition, target };
                return self.calls[self.grammar.components.of(name)].push(call);
            }
        };
        let states = &mut self.parts[part].states;
        let bytes_before = states.bytes();
        read.iter().for_each(|&class| states.add_transition(source, class, target));
        self.bytes += states.bytes() - bytes_before;
    }
}
