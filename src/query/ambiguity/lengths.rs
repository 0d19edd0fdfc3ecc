//! The shortest words and the shortest surroundings of a grammar's nonterminals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::witness::Step;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Groups, NameId, Symbol, Terminal};
use crate::query::tables::{Dot, Grammar, RuleId, Sign};

/// A number of symbols. Sums saturate, far beyond any word that could be shown.
pub type Length = u32;

/// Dijkstra's algorithm. For each node that is reached, the least length and the last label of a
/// path from one of `sources`. `edges` calls its second argument for each edge of a node.
pub fn least_paths<Label: Copy + Ord>(
    node_count: usize,
    sources: impl IntoIterator<Item = (usize, Length, Label)>,
    mut edges: impl FnMut(usize, &mut dyn FnMut(usize, Length, Label)),
) -> Vec<Option<(Length, Label)>> {
    let (mut best, mut queue) = (vec![None; node_count], BinaryHeap::new());
    let offer = |best: &mut [Option<(Length, Label)>], queue: &mut BinaryHeap<_>, edge| {
        let (node, length, label): (usize, Length, Label) = edge;
        if best[node].is_none_or(|(known, _)| length < known) {
            best[node] = Some((length, label));
            queue.push(Reverse((length, node)));
        }
    };
    sources.into_iter().for_each(|source| offer(&mut best, &mut queue, source));
    while let Some(Reverse((length, node))) = queue.pop() {
        if best[node].is_some_and(|(known, _)| known == length) {
            edges(node, &mut |to, more, label| {
                offer(&mut best, &mut queue, (to, length.saturating_add(more), label));
            });
        }
    }
    best
}

/// A sign that stands for its shortest word, or for the shortest that is not empty.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub sign: Sign,
    pub may_be_empty: bool,
}

pub struct Lengths<'a> {
    grammar: &'a Grammar,
    /// For each nonterminal, its shortest word and the rule for it.
    shortest: Vec<Option<(Length, RuleId)>>,
    /// For each dot, the shortest word of what stands after it.
    rests: Vec<Length>,
    /// For each nonterminal, its shortest word that is not empty, and a dot of the rule for it:
    /// before the nonterminal that must not be empty, or else at the end.
    solid: Vec<Option<(Length, Dot)>>,
    /// For each nonterminal, the fewest symbols around it in a word, and the dot before it there.
    around: Vec<Option<(Length, Dot)>>,
}

impl<'a> Lengths<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let uses = grammar.uses().map(|(name, dot)| (name.index(), dot));
        let uses = Groups::new(grammar.name_count(), uses);
        let (shortest, rests) = (shortest_words(grammar, &uses), vec![0; grammar.dot_count()]);
        let mut lengths = Self { grammar, shortest, rests, solid: Vec::new(), around: Vec::new() };
        for dot in grammar.rules.iter().flat_map(|rule| rule.dots().rev()) {
            lengths.rests[dot.index()] = lengths.of_next(dot).saturating_add(lengths.past(dot));
        }
        let solid_rules = grammar.rules.iter().filter(|rule| lengths.rest(rule.first) > 0);
        let sources = solid_rules.map(|it| (it.left.index(), lengths.rest(it.first), it.end));
        lengths.solid = least_paths(grammar.name_count(), sources, |name, edge| {
            for &dot in uses.get(name) {
                if let rule = grammar.rule_at(dot)
                    && lengths.rest(rule.first) == 0
                {
                    edge(rule.left.index(), 0, dot);
                }
            }
        });
        let top = [(grammar.top.index(), 0, Dot::default())];
        lengths.around = least_paths(grammar.name_count(), top, |name, edge| {
            for &rule in grammar.rules_of(NameId::new(name)) {
                let mut before: Length = 0;
                for dot in grammar.rule(rule).dots() {
                    if let Some(used) = grammar.name_after(dot) {
                        edge(used.index(), before.saturating_add(lengths.past(dot)), dot);
                    }
                    before = before.saturating_add(lengths.of_next(dot));
                }
            }
        });
        lengths
    }

    pub fn of_leaf(&self, Leaf { sign, may_be_empty }: Leaf) -> Length {
        match self.grammar.name_of(sign) {
            None => Length::from(sign != self.grammar.end()),
            Some(name) if may_be_empty => length(self.shortest[name.index()]),
            Some(name) => length(self.solid[name.index()]),
        }
    }

    /// The shortest word of the symbol after `dot`.
    pub fn of_next(&self, dot: Dot) -> Length {
        self.of_leaf(Leaf { sign: self.grammar.next(dot).start, may_be_empty: true })
    }

    /// The shortest word of all that stands after `dot`.
    pub fn rest(&self, dot: Dot) -> Length {
        self.rests[dot.index()]
    }

    /// The same without the next symbol.
    pub fn past(&self, dot: Dot) -> Length {
        self.rest(dot.advanced())
    }

    pub fn around(&self, name: NameId) -> Length {
        length(self.around[name.index()])
    }

    /// The steps that derive a shortest word from the start, if `inner` derives one from `name`.
    pub fn surround(&self, name: NameId, inner: &[Step], meter: &mut Meter) -> Result<Vec<Step>> {
        let grammar = self.grammar;
        let outwards = std::iter::successors(self.around[name.index()], |&(_, dot)| {
            self.around[grammar.rule_at(dot).left.index()]
        });
        let places = outwards.map(|(_, dot)| dot);
        let places: Vec<Dot> =
            places.take_while(|&dot| grammar.rule_at(dot).left != grammar.top).collect();
        let mut steps = Vec::new();
        for &place in places.iter().rev() {
            for dot in grammar.rule_at(place).dots().filter(|&dot| dot < place) {
                self.derive(self.leaf_after(dot, true), &mut steps, meter)?;
            }
        }
        steps.extend_from_slice(inner);
        for &place in &places {
            for dot in grammar.rule_at(place).dots().filter(|&dot| dot > place) {
                self.derive(self.leaf_after(dot, true), &mut steps, meter)?;
            }
            steps.push(Step::Apply(grammar.rule_at(place).position));
        }
        Ok(steps)
    }

    /// Appends the steps that derive the word of `leaf`.
    pub fn derive(&self, leaf: Leaf, steps: &mut Vec<Step>, meter: &mut Meter) -> Result<()> {
        enum Task {
            Derive(Leaf),
            Apply(usize),
        }
        let mut tasks = vec![Task::Derive(leaf)];
        while let Some(task) = tasks.pop() {
            // A few dozen rules can make a shortest word, or an empty word's tree, astronomical.
            meter.add_steps(Step::COST)?;
            let Leaf { sign, may_be_empty } = match task {
                Task::Derive(leaf) => leaf,
                Task::Apply(position) => {
                    steps.push(Step::Apply(position));
                    continue;
                }
            };
            let Some(name) = self.grammar.name_of(sign) else {
                steps.push(Step::Read(sample(self.grammar.letters[sign])));
                continue;
            };
            let place = match may_be_empty {
                true => self.shortest[name.index()].map(|(_, rule)| self.grammar.rule(rule).end),
                false => self.solid[name.index()].map(|(_, dot)| dot),
            };
            let place = place.expect("a leaf has a word");
            let rule = self.grammar.rule_at(place);
            tasks.push(Task::Apply(rule.position));
            let leaves = rule.dots().rev().map(|dot| self.leaf_after(dot, dot != place));
            tasks.extend(leaves.map(Task::Derive));
        }
        Ok(())
    }

    fn leaf_after(&self, dot: Dot, may_be_empty: bool) -> Leaf {
        Leaf { sign: self.grammar.next(dot).start, may_be_empty }
    }
}

fn length<Label>(entry: Option<(Length, Label)>) -> Length {
    entry.map_or(Length::MAX, |(length, _)| length)
}

/// A symbol of the run, and one that can be seen and typed if there is any.
fn sample(run: Terminal) -> Symbol {
    let plain = ('a'..='z').chain('0'..='9').chain('!'..='~').map(Symbol::from_char);
    plain.into_iter().find(|&symbol| run.contains(symbol)).unwrap_or(run.first)
}

/// Knuth's generalisation of Dijkstra's algorithm: a rule is ready once all that it uses is settled.
fn shortest_words(grammar: &Grammar, uses: &Groups<Dot>) -> Vec<Option<(Length, RuleId)>> {
    let (mut sums, mut queue) = (Vec::new(), BinaryHeap::new());
    for (rule, id) in grammar.rules.iter().zip((0..).map(RuleId)) {
        let missing = grammar.names_in(rule).count();
        let length = (rule.len() - missing) as Length;
        sums.push((length, missing));
        queue.extend((missing == 0).then_some(Reverse((length, id))));
    }
    let mut shortest = vec![None; grammar.name_count()];
    while let Some(Reverse((length, rule))) = queue.pop() {
        let name = grammar.rule(rule).left.index();
        if shortest[name].is_some() {
            continue;
        }
        shortest[name] = Some((length, rule));
        for user in uses.get(name).iter().map(|&dot| grammar.rule_id(dot)) {
            let (sum, missing) = &mut sums[user.index()];
            (*sum, *missing) = (sum.saturating_add(length), *missing - 1);
            queue.extend((*missing == 0).then_some(Reverse((*sum, user))));
        }
    }
    shortest
}
