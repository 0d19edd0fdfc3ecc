//! State elimination, taking first the state that lengthens the expression least.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::tree::{Count, Expr, Expressions};
use crate::Result;
use crate::base::context::Meter;

/// An automaton whose edges read expressions. Its words lead from `ENTRY` to `EXIT`.
#[derive(Clone)]
pub struct Graph {
    states: Vec<State>,
    /// The lengths of all labels together. Every label ends up in the result.
    length: usize,
}

#[derive(Clone, Default)]
struct State {
    /// An edge's alternatives are kept apart until it is used, so that adding one costs little.
    edges: BTreeMap<usize, Vec<Expr>>,
    sources: BTreeSet<usize>,
    loops: Vec<Expr>,
    entering_length: usize,
    leaving_length: usize,
    loop_length: usize,
}

impl State {
    /// By how much eliminating the state lengthens the labels (Delgado and Morais's weight).
    fn weight(&self) -> u128 {
        let [entering, leaving] = [self.sources.len(), self.edges.len()].map(|it| it as u128);
        self.entering_length as u128 * leaving.saturating_sub(1)
            + self.leaving_length as u128 * entering.saturating_sub(1)
            + self.loop_length as u128 * (entering * leaving).saturating_sub(1)
    }
}

impl Graph {
    pub const ENTRY: usize = 0;
    pub const EXIT: usize = 1;

    /// The state that stands for the caller's state `number`.
    pub fn inner(number: usize) -> usize {
        number + 2
    }

    pub fn new(inner_count: usize) -> Self {
        Self { states: vec![State::default(); Self::inner(inner_count)], length: 0 }
    }

    pub fn add_edge(&mut self, source: usize, label: Expr, target: usize, exprs: &Expressions) {
        let length = exprs.length(label);
        self.length += length;
        if source == target {
            self.states[source].loops.push(label);
            self.states[source].loop_length += length;
        } else {
            self.states[source].edges.entry(target).or_default().push(label);
            self.states[source].leaving_length += length;
            self.states[target].sources.insert(source);
            self.states[target].entering_length += length;
        }
    }

    /// The expression of the graph's words, unless it has none.
    pub fn solve(mut self, exprs: &mut Expressions, meter: &mut Meter) -> Result<Option<Expr>> {
        // Of equally light states the last goes first, so that a tree keeps its shared beginnings.
        let key = |graph: &Self, state: usize| (Reverse(graph.states[state].weight()), state);
        let inner = Self::inner(0)..self.states.len();
        let mut queue: BinaryHeap<_> = inner.clone().map(|state| key(&self, state)).collect();
        while let Some(queued @ (_, state)) = queue.pop() {
            if queued == key(&self, state) {
                let neighbours = self.eliminate(state, exprs, meter)?.into_iter();
                queue.extend(neighbours.filter(|it| inner.contains(it)).map(|it| key(&self, it)));
            }
        }
        let whole = self.states[Self::ENTRY].edges.remove(&Self::EXIT);
        Ok(whole.map(|options| exprs.choice(options)))
    }

    /// Replaces each path through `state` by an edge, and returns the states that it touched.
    fn eliminate(
        &mut self,
        state: usize,
        exprs: &mut Expressions,
        meter: &mut Meter,
    ) -> Result<Vec<usize>> {
        let removed = std::mem::take(&mut self.states[state]);
        self.length -= removed.entering_length + removed.leaving_length + removed.loop_length;
        let looping = (!removed.loops.is_empty()).then(|| {
            let once = exprs.choice(removed.loops);
            exprs.repeat(once, Count::ANY)
        });
        let mut entering = Vec::new();
        for source in removed.sources {
            let options = self.states[source].edges.remove(&state).unwrap_or_default();
            self.states[source].leaving_length -= exprs.total_length(&options);
            entering.push((source, exprs.choice(options)));
        }
        let mut neighbours: Vec<usize> = entering.iter().map(|&(source, _)| source).collect();
        for (target, options) in removed.edges {
            self.states[target].sources.remove(&state);
            self.states[target].entering_length -= exprs.total_length(&options);
            let after = exprs.choice(options);
            for &(source, before) in &entering {
                let path =
                    exprs.sequence([Some(before), looping, Some(after)].into_iter().flatten());
                meter.memory(self.length.saturating_add(exprs.length(path)))?;
                meter.memory(exprs.bytes())?;
                self.add_edge(source, path, target, exprs);
            }
            neighbours.push(target);
        }
        Ok(neighbours)
    }
}
