//! The test for vertical and horizontal overlap between regular approximations of the rules.
//! [`Walks`] describes the approximation, and `checker/walks.rs` has the argument.

use std::collections::VecDeque;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::certificate::Walks;
use super::proofs::place;
use super::weights;
use crate::Result;
use crate::base::context::Meter;
use crate::base::graph::Graph;
use crate::base::interner::ListInterner;
use crate::ir::{Groups, NameId};
use crate::query::tables::{Dot, Grammar};

/// So many pairs of terminals are compared in the time of one step.
const PAIRS_PER_STEP: usize = 16;

/// A terminal that a walk can read next.
struct Read {
    terminal: Dot,
    /// The place in the first rule that it belongs to.
    root: Dot,
    /// The walk's stack after it.
    stack: u32,
}

#[derive(Default)]
struct Moves {
    can_end: bool,
    reads: Vec<Read>,
}

/// `None` if the approximations overlap, where they are exact up to the height `exact`.
pub fn refute(grammar: &Grammar, exact: usize, meter: &mut Meter) -> Result<Option<Walks>> {
    let (mut walker, weighed) = (Walker::new(grammar, exact), weights::separated(grammar, meter)?);
    let (mut pairs, mut pending) = (FxHashSet::default(), VecDeque::new());
    for name in (0..grammar.name_count()).map(NameId::new) {
        let rules = grammar.rules_of(name);
        meter.add_steps((rules.len() as u64).pow(2) / 2)?;
        for (index, &a) in rules.iter().enumerate() {
            for &b in
                rules[index..].iter().filter(|b| !weighed.contains_key(&[a.index(), b.index()]))
            {
                let [a, b] = [a, b].map(|rule| walker.stacks.intern(&[grammar.rule(rule).first]).0);
                pending.push_back(([a.min(b), a.max(b)], a != b));
            }
        }
        pending.retain(|&pair| pairs.insert(pair));
        while let Some(([first, second], differ)) = pending.pop_front() {
            let [first, second] = [walker.moves(first, meter)?, walker.moves(second, meter)?];
            if differ && first.can_end && second.can_end {
                return Ok(None);
            }
            let products = first.reads.len().saturating_mul(second.reads.len());
            meter.add_steps(1 + (products / PAIRS_PER_STEP) as u64)?;
            for (a, b) in first.reads.iter().cartesian_product(&second.reads) {
                let [these, those] = [a, b].map(|read| grammar.next(read.terminal));
                if these.start.max(those.start) < these.end.min(those.end) {
                    meter.add_steps(1)?;
                    let stacks = [a.stack.min(b.stack), a.stack.max(b.stack)];
                    let pair = (stacks, differ || a.root != b.root);
                    pending.extend(pairs.insert(pair).then_some(pair));
                }
            }
            meter
                .memory(walker.stacks.bytes() + 3 * pairs.len() * size_of::<([u32; 2], bool)>())?;
        }
    }
    let stacks = (0..walker.stacks.len()).map(|number| walker.stacks.get(Dot::new(number)));
    let stacks = stacks.map(|dots| dots.iter().map(|&dot| place(dot, grammar)).collect()).collect();
    Ok(Some(Walks { exact, groups: walker.groups, stacks, pairs, weighed }))
}

struct Walker<'a> {
    grammar: &'a Grammar,
    exact: usize,
    /// The nonterminals that use each other have one number.
    groups: Vec<usize>,
    /// For each nonterminal, the dots before it in the rules of its own group.
    inner_uses: Groups<Dot>,
    stacks: ListInterner<Dot>,
    moves: FxHashMap<u32, Rc<Moves>>,
}

impl<'a> Walker<'a> {
    fn new(grammar: &'a Grammar, exact: usize) -> Self {
        let user = |dot| grammar.rule_at(dot).left.index();
        let edges = grammar.uses().map(|(name, dot)| (user(dot), name.index()));
        let components = Graph::new(grammar.name_count(), edges).components();
        let groups = (0..grammar.name_count()).map(|name| components.of(name)).collect_vec();
        let uses = grammar.uses().map(|(name, dot)| (name.index(), dot));
        let inner_uses = uses.filter(|&(name, dot)| groups[name] == groups[user(dot)]);
        let inner_uses = Groups::new(grammar.name_count(), inner_uses);
        let stacks = ListInterner::new(grammar.dot_count());
        Self { grammar, exact, groups, inner_uses, stacks, moves: FxHashMap::default() }
    }

    fn moves(&mut self, stack: u32, meter: &mut Meter) -> Result<Rc<Moves>> {
        if let Some(known) = self.moves.get(&stack) {
            return Ok(known.clone());
        }
        let (grammar, mut moves) = (self.grammar, Moves::default());
        let (mut seen, mut pending) = (FxHashSet::from_iter([Dot(stack)]), vec![Dot(stack)]);
        while let Some(number) = pending.pop() {
            let dots = self.stacks.get(number).to_vec();
            let (height, top) = (dots.len(), dots[dots.len() - 1]);
            let (left, forgets) = (grammar.rule_at(top).left, height > self.exact);
            // Each is how much of the stack is kept, and what is put on that.
            let mut nexts: Vec<(usize, Dot)> = Vec::new();
            if let Some(name) = grammar.name_after(top) {
                let is_inner = self.groups[name.index()] == self.groups[left.index()];
                let kept = height - usize::from(forgets && is_inner);
                nexts.extend(grammar.first_dots(name).map(|first| (kept, first)));
            } else if !grammar.next(top).is_empty() {
                let stack = self.stacks.intern(&[&dots[..height - 1], &[top.advanced()]].concat());
                moves.reads.push(Read { terminal: top, root: dots[0], stack: stack.0 });
            } else if let [.., call, _] = dots[..] {
                if grammar.name_after(call) == Some(left) {
                    nexts.push((height - 2, call.advanced()));
                }
                let forgotten = if forgets { self.inner_uses.get(left.index()) } else { &[] };
                nexts.extend(forgotten.iter().map(|call| (height - 1, call.advanced())));
            } else {
                moves.can_end = true;
            }
            meter.add_steps(((1 + nexts.len()) * (1 + height / PAIRS_PER_STEP)) as u64)?;
            for (kept, dot) in nexts {
                let next = self.stacks.intern(&[&dots[..kept], &[dot]].concat());
                pending.extend(seen.insert(next).then_some(next));
            }
        }
        Ok(self.moves.entry(stack).or_insert(Rc::new(moves)).clone())
    }
}
