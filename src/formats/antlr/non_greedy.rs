//! The words of a lexer rule with `*?`, `+?` or `??`, as the rules of a DFA.
//!
//! ANTLR's lexer follows all ways through a rule at once, in the order of its alternatives. When
//! one reaches the rule's end, it drops the later ones that have passed a non-greedy operator. So a
//! state here is a list of threads, in that order.

use indexmap::{IndexMap, IndexSet};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::Result;
use crate::base::context::Meter;
use crate::formats::extended::tree::{Count, Node, NodeId, Tree};
use crate::ir::NameId;

/// A position in [`Matcher::stacks`], or `None` at the end of the token.
type Stack = Option<usize>;

/// What is left to match: a node, less its first `done` parts or rounds, and then `rest`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    node: NodeId,
    done: usize,
    rest: Stack,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    stack: Stack,
    has_passed_non_greedy: bool,
}

/// For rules without recursion, which have finitely many stacks.
pub struct Matcher<'a> {
    bodies: &'a FxHashMap<NameId, NodeId>,
    non_greedy: &'a FxHashSet<NodeId>,
    stacks: IndexSet<Frame, FxBuildHasher>,
    meter: Meter<'a>,
}

impl<'a> Matcher<'a> {
    pub fn new(
        bodies: &'a FxHashMap<NameId, NodeId>,
        non_greedy: &'a FxHashSet<NodeId>,
        meter: Meter<'a>,
    ) -> Self {
        Self { bodies, non_greedy, stacks: IndexSet::default(), meter }
    }

    /// A name and a right side for each state. The first name is `token`, and the others are new.
    pub fn definitions(&mut self, token: NameId, tree: &mut Tree) -> Result<Vec<(NameId, NodeId)>> {
        let stem = format!("{}_rest", &tree.names[token]);
        let first =
            Thread { stack: self.push(self.bodies[&token], 0, None), has_passed_non_greedy: false };
        let mut states = IndexMap::<_, _, FxBuildHasher>::default();
        states.insert(self.closure(vec![first], false, tree)?, token);
        let mut definitions = Vec::new();
        while let Some((threads, &name)) = states.get_index(definitions.len()) {
            let (threads, mut alternatives) = (threads.clone(), Vec::new());
            if self.closure(threads.clone(), true, tree)?.iter().any(|it| it.stack.is_none()) {
                alternatives.push(tree.empty_word());
            }
            for (moved, ranges) in self.moves(&threads, tree)? {
                let target = self.closure(moved, false, tree)?;
                let target = *states.entry(target).or_insert_with(|| tree.names.fresh(&stem));
                let parts =
                    vec![tree.class(&ClassUnicode::new(ranges)), tree.add(Node::Name(target))];
                alternatives.push(tree.sequence(parts));
            }
            definitions.push((name, tree.choice(alternatives)));
            self.meter.states(states.len())?;
        }
        Ok(definitions)
    }

    fn push(&mut self, node: NodeId, done: usize, rest: Stack) -> Stack {
        Some(self.stacks.insert_full(Frame { node, done, rest }).0)
    }

    /// The threads that wait for a character or have ended, from following all empty steps.
    fn closure(
        &mut self,
        mut pending: Vec<Thread>,
        is_at_end: bool,
        tree: &Tree,
    ) -> Result<Vec<Thread>> {
        let (mut found, mut seen, mut has_ended) = (Vec::new(), FxHashSet::default(), false);
        pending.reverse();
        while let Some(mut thread) = pending.pop() {
            if !seen.insert(thread) || (has_ended && thread.has_passed_non_greedy) {
                continue;
            }
            self.meter.states(self.stacks.len())?;
            let Some(Frame { node, done, rest }) = thread.stack.map(|it| self.stacks[it]) else {
                has_ended = true;
                found.push(thread);
                continue;
            };
            let next: Vec<Stack> = match &tree[node] {
                Node::EndOfInput if is_at_end => vec![rest],
                Node::Name(name) => vec![self.push(self.bodies[name], 0, rest)],
                Node::Choice(parts) => parts.iter().map(|&part| self.push(part, 0, rest)).collect(),
                Node::Sequence(parts) if done == parts.len() => vec![rest],
                Node::Sequence(parts) => {
                    let is_last = done + 1 == parts.len();
                    let after = if is_last { rest } else { self.push(node, done + 1, rest) };
                    vec![self.push(parts[done], 0, after)]
                }
                &Node::Repeat(item, count) => {
                    let rounds = usize::from(count == Count::PLUS);
                    let after =
                        if count == Count::OPTIONAL { rest } else { self.push(node, rounds, rest) };
                    let round = self.push(item, 0, after);
                    if done < rounds {
                        vec![round]
                    } else if self.non_greedy.contains(&node) {
                        thread.has_passed_non_greedy = true;
                        vec![rest, round]
                    } else {
                        vec![round, rest]
                    }
                }
                _ => {
                    found.push(thread);
                    continue;
                }
            };
            pending.extend(next.into_iter().rev().map(|stack| Thread { stack, ..thread }));
        }
        Ok(found)
    }

    /// Each list of threads that some characters lead to, with those characters.
    fn moves(&mut self, threads: &[Thread], tree: &Tree) -> Result<Moves> {
        let steps: Vec<(&[(char, char)], Thread)> = (threads.iter())
            .filter_map(|&thread| {
                let frame = self.stacks[thread.stack?];
                let Node::Class(ranges) = &tree[frame.node] else { return None };
                Some((&**ranges, Thread { stack: frame.rest, ..thread }))
            })
            .collect();
        let ranges = steps.iter().flat_map(|step| step.0);
        let mut cuts: Vec<u32> = ranges.flat_map(|it| [it.0 as u32, it.1 as u32 + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut moves = Moves::default();
        for &[first, after] in cuts.array_windows() {
            self.meter.work(steps.len())?;
            let first = char::from_u32(first).unwrap_or('\u{E000}');
            let last = char::from_u32(after - 1).unwrap_or('\u{D7FF}');
            let holds = |ranges: &[(char, char)]| {
                ranges
                    .get(ranges.partition_point(|it| it.1 < first))
                    .is_some_and(|it| it.0 <= first)
            };
            let moved: Vec<Thread> = steps.iter().filter(|it| holds(it.0)).map(|it| it.1).collect();
            if first <= last && !moved.is_empty() {
                moves.entry(moved).or_default().push(ClassUnicodeRange::new(first, last));
            }
        }
        Ok(moves)
    }
}

type Moves = IndexMap<Vec<Thread>, Vec<ClassUnicodeRange>, FxBuildHasher>;
