//! The upper parts of LR stacks, each with the fewest symbols that make a whole word of it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lengths::{Length, Lengths, least_paths};
use crate::base::id::define_id;
use crate::ir::NameId;
use crate::query::tables::{Dot, Grammar, RuleId, State, Table};

define_id! {
    /// States that lie on each other. What lies beneath the lowest is left open.
    Stack
}

struct Entry {
    below: Option<Stack>,
    top: State,
    height: u32,
    /// Where its part of `Stacks::outside` begins.
    place: u32,
    least: Length,
}

pub struct Stacks<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    lengths: &'a Lengths<'a>,
    /// For each node of the flow, the fewest symbols before it and after its rule.
    contexts: Vec<Length>,
    entries: Vec<Entry>,
    numbers: FxHashMap<(Option<Stack>, State), Stack>,
    /// For each kernel item of each stack's top, the fewest symbols that are needed beneath the
    /// stack and after the item's rule.
    outside: Vec<Length>,
    /// For a nonterminal and each that it can begin with, the fewest symbols after the latter.
    /// Rows are filled when they are first needed.
    corners: Vec<Vec<Length>>,
    corner_bytes: usize,
    /// Look-ups since [`Stacks::take_work`].
    work: usize,
}

impl<'a> Stacks<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, lengths: &'a Lengths<'a>) -> Self {
        let paths = least_paths(table.flow.node_count(), [(0, 0, ())], |node, edge| {
            for link in table.flow.links.get(node) {
                let length =
                    if link.predicts { lengths.past(link.dot) } else { lengths.of_next(link.dot) };
                edge(link.to as usize, length, ());
            }
        });
        Self {
            grammar,
            table,
            lengths,
            contexts: paths.into_iter().map(|path| path.map_or(Length::MAX, |it| it.0)).collect(),
            entries: Vec::new(),
            numbers: FxHashMap::default(),
            outside: Vec::new(),
            corners: vec![Vec::new(); grammar.name_count()],
            corner_bytes: 0,
            work: 0,
        }
    }

    pub fn top(&self, stack: Stack) -> State {
        self.entries[stack.index()].top
    }

    pub fn height(&self, stack: Stack) -> usize {
        self.entries[stack.index()].height as usize
    }

    /// `stack`, and then what is left of it as each state is popped.
    pub fn popping(&self, stack: Stack) -> impl Iterator<Item = Stack> {
        std::iter::successors(Some(stack), |stack| self.entries[stack.index()].below)
    }

    /// Its states, from the top down.
    pub fn states(&self, stack: Stack) -> SmallVec<[State; 16]> {
        self.popping(stack).map(|stack| self.top(stack)).collect()
    }

    /// The fewest symbols, before and after those of its own, in a word whose parse has this stack.
    pub fn least(&self, stack: Stack) -> Length {
        self.entries[stack.index()].least
    }

    /// The same, if the next action is to reduce by `rule`.
    pub fn least_by(&self, stack: Stack, rule: RuleId) -> Length {
        let Entry { top, place, least, .. } = self.entries[stack.index()];
        let item = self.table.automaton.kernel(top).binary_search(&self.grammar.rule(rule).end);
        item.map_or(least, |item| self.outside[place as usize + item])
    }

    /// The stack of `states`, which are given from the top down, on `bottom`.
    pub fn on(&mut self, bottom: State, states: &[State]) -> Stack {
        let bottom = self.push(None, bottom);
        states.iter().rev().fold(bottom, |below, &state| self.push(Some(below), state))
    }

    pub fn push(&mut self, below: Option<Stack>, top: State) -> Stack {
        self.work += 1;
        let fresh = Stack::new(self.entries.len());
        let stack = *self.numbers.entry((below, top)).or_insert(fresh);
        if stack != fresh {
            return stack;
        }
        let (table, place, mut least) = (self.table, self.outside.len() as u32, Length::MAX);
        // The items of one nonterminal mostly stand together, and have the same context.
        let mut last_predicted = None;
        for (&dot, node) in table.automaton.kernel(top).iter().zip(table.flow.nodes(top)) {
            let left = self.grammar.rule_at(dot).left;
            let outside = match (below, last_predicted) {
                (None, _) => self.contexts[node],
                (Some(below), _) if self.grammar.offset(dot) > 1 || left == self.grammar.top => {
                    self.outside_of_item(below, Dot(dot.0 - 1))
                }
                (_, Some((name, outside))) if name == left => outside,
                (Some(below), _) => last_predicted.insert((left, self.outside_of(below, left))).1,
            };
            self.outside.push(outside);
            least = least.min(outside.saturating_add(self.lengths.rest(dot)));
        }
        self.work += self.outside.len() - place as usize;
        let height = below.map_or(0, |below| self.entries[below.index()].height) + 1;
        self.entries.push(Entry { below, top, height, place, least });
        stack
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub fn bytes(&self) -> usize {
        2 * size_of_val(&*self.entries) + size_of_val(&*self.outside) + self.corner_bytes
    }

    fn outside_of_item(&self, stack: Stack, dot: Dot) -> Length {
        let Entry { top, place, .. } = self.entries[stack.index()];
        let item = self.table.automaton.kernel(top).partition_point(|&it| it < dot);
        self.outside[place as usize + item]
    }

    /// The fewest symbols beneath `stack` and after a `name` that begins on top of it.
    fn outside_of(&mut self, stack: Stack, name: NameId) -> Length {
        let Entry { top, place, .. } = self.entries[stack.index()];
        let (table, mut least) = (self.table, Length::MAX);
        for (&dot, item) in table.automaton.kernel(top).iter().zip(place as usize..) {
            self.work += 1;
            let Some(wanted) = self.grammar.name_after(dot) else { continue };
            let after = self.corner(wanted, name).saturating_add(self.lengths.past(dot));
            least = least.min(after.saturating_add(self.outside[item]));
        }
        least
    }

    fn corner(&mut self, whole: NameId, corner: NameId) -> Length {
        let (grammar, row) = (self.grammar, &mut self.corners[whole.index()]);
        if row.is_empty() {
            let paths =
                least_paths(grammar.name_count(), [(whole.index(), 0, ())], |name, edge| {
                    for dot in grammar.first_dots(NameId::new(name)) {
                        self.work += 1;
                        if let Some(first) = grammar.name_after(dot) {
                            edge(first.index(), self.lengths.past(dot), ());
                        }
                    }
                });
            row.extend(paths.into_iter().map(|path| path.map_or(Length::MAX, |it| it.0)));
            self.corner_bytes += size_of_val(&**row);
            self.work += row.len();
        }
        row[corner.index()]
    }
}
