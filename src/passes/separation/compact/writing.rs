//! Writing out the clauses of a plan, and naming its predicates.

use rustc_hash::FxHashMap;

use super::counting::ClauseCounter;
use super::letters::Letters;
use super::plan::{Choice, NodeId, Plan, Subproblem};
use super::pool::Letter;
use super::sets::Sets;
use super::size::Size;
use crate::base::error::Result;
use crate::ir::{Cfg, Item, NameId};
use crate::passes::grammar::table::Table;

/// The set of patterns that one node of a plan stands for.
enum Patterns {
    Variable(NodeId),
    Strings(Vec<Letter>),
    Union(Vec<NodeId>),
    Concatenation(NodeId, NodeId),
}

/// The part of a plan that is in use. It outlives the search.
pub(super) struct FinishedPlan<'a> {
    pub size: Size,
    letters: &'a Letters<'a>,
    patterns: FxHashMap<NodeId, Patterns>,
    /// The nodes that have the language of a source nonterminal.
    sources: FxHashMap<NodeId, Vec<NameId>>,
}

/// What is still to be written of a head, and the source nonterminal that it came from.
#[derive(Clone, Copy)]
struct Rest {
    node: NodeId,
    origin: NameId,
    /// The position of what follows, among the rests that wait.
    next: Option<usize>,
}

/// A head that is still to be finished: how many items it shares with the head written before it,
/// what comes after those, and the rest.
type Branch<'a> = (usize, Added<'a>, Option<Rest>);

#[derive(Clone, Copy)]
enum Added<'a> {
    String(&'a [Item]),
    Item(Item),
}

const NOTHING: Added = Added::String(&[]);

impl<'a> FinishedPlan<'a> {
    pub fn new(counter: &ClauseCounter<'_, 'a>, size: Size) -> Self {
        let (plan, letters) = (&counter.plan, counter.plan.letters);
        let mut names_of: FxHashMap<_, Vec<NameId>> = FxHashMap::default();
        for (name, &language) in plan.forms.languages[..letters.named].iter().enumerate() {
            names_of.entry(plan.resolve(language)).or_default().push(NameId::new(name));
        }
        let source = |&node: &NodeId| match plan.subproblem(node) {
            Subproblem::Whole(language, _) => Some((node, names_of.get(&language)?.clone())),
            Subproblem::Pair { .. } => None,
        };
        let of_node = |node: NodeId| match (plan.choice(node), plan.children(node)) {
            (Some(Choice::Variable), &[predicate]) => Patterns::Variable(predicate),
            (Some(Choice::Join { .. }), &[left, right]) => Patterns::Concatenation(left, right),
            (Some(Choice::Strings), _) => Patterns::Strings(plan.constants(node).collect()),
            (_, children) => Patterns::Union(children.to_vec()),
        };
        let patterns = counter.order.iter().map(|&node| (node, of_node(node))).collect();
        Self { size, letters, patterns, sources: counter.order.iter().filter_map(source).collect() }
    }

    /// Fills an empty table that has the source's names. A plan in phrases is written with one of
    /// `sets` for each choice of single terminals.
    pub fn write(&self, mut table: Table, sets: &mut Sets) -> Result<Cfg> {
        table.reserve(self.size.clauses as usize, self.size.symbols as usize)?;
        let start = table.frame.start;
        let mut writer = Writer {
            finished: self,
            table,
            sets,
            unions: FxHashMap::default(),
            names: FxHashMap::from_iter([(Plan::ROOT, start)]),
            queue: vec![(Plan::ROOT, start)],
            helper_counts: FxHashMap::default(),
        };
        let mut done = 0;
        while let Some(&(predicate, origin)) = writer.queue.get(done) {
            done += 1;
            writer.write_clauses(predicate, origin)?;
        }
        Ok(writer.table.into_grammar())
    }
}

struct Writer<'a, 'm> {
    finished: &'a FinishedPlan<'a>,
    table: Table<'m>,
    sets: &'a mut Sets,
    /// The set of each choice of constants that has been met.
    unions: FxHashMap<NodeId, Option<Item>>,
    names: FxHashMap<NodeId, NameId>,
    /// Each predicate that has been named, and its origin.
    queue: Vec<(NodeId, NameId)>,
    helper_counts: FxHashMap<NameId, usize>,
}

impl Writer<'_, '_> {
    /// A source nonterminal with the language of `node`. One that the user named is preferred.
    fn source(&self, node: NodeId) -> Option<NameId> {
        let names = self.finished.sources.get(&node)?.iter().copied();
        names.min_by_key(|&name| self.table.frame.is_helper(name))
    }

    /// A new predicate is numbered after the source nonterminal that it is a part of.
    fn name(&mut self, predicate: NodeId, origin: NameId) -> NameId {
        if let Some(&name) = self.names.get(&predicate) {
            return name;
        }
        let name = self.source(predicate).unwrap_or_else(|| {
            let count = self.helper_counts.entry(origin).or_default();
            *count += 1;
            self.table.add_helper(origin, &count.to_string())
        });
        self.names.insert(predicate, name);
        self.queue.push((predicate, origin));
        name
    }

    /// The one constant for all single terminals among the strings of a node, if it has one.
    fn set<'s>(
        &mut self,
        node: NodeId,
        strings: impl Iterator<Item = &'s [Item]>,
        origin: NameId,
    ) -> Option<Item> {
        self.finished.letters.phrases.as_ref()?;
        *self.unions.entry(node).or_insert_with(|| {
            let singles = strings.filter(|string| string.len() == 1);
            let origin = &self.table.frame.names[origin];
            self.sets.union(singles.filter_map(|it| it[0].terminal()), origin).map(Item::Terminal)
        })
    }

    fn write_clauses(&mut self, predicate: NodeId, origin: NameId) -> Result<()> {
        let (finished, left) = (self.finished, self.names[&predicate]);
        let mut head: Vec<Item> = Vec::new();
        let mut waiting: Vec<Rest> = Vec::new();
        let mut branches: Vec<Branch> =
            vec![(0, NOTHING, Some(Rest { node: predicate, origin, next: None }))];
        while let Some((shared, added, rest)) = branches.pop() {
            head.truncate(shared);
            match added {
                Added::String(string) => head.extend(string),
                Added::Item(item) => head.push(item),
            }
            let Some(Rest { node, origin, next }) = rest else {
                self.table.add(left, head.clone())?;
                continue;
            };
            let is_users = |&name: &NameId| !self.table.frame.is_helper(name);
            let origin = self.source(node).filter(is_users).unwrap_or(origin);
            let after = next.map(|position| waiting[position]);
            match &finished.patterns[&node] {
                Patterns::Variable(predicate) => {
                    let variable = Item::Nonterminal(self.name(*predicate, origin));
                    branches.push((head.len(), Added::Item(variable), after));
                }
                Patterns::Strings(constants) => {
                    let strings = constants.iter().flat_map(|&c| finished.letters.strings(c));
                    let set = self.set(node, strings.clone().copied(), origin);
                    let others = strings.rev().filter(|string| set.is_none() || string.len() > 1);
                    let added =
                        others.map(|string| Added::String(string)).chain(set.map(Added::Item));
                    branches.extend(added.map(|added| (head.len(), added, after)));
                }
                Patterns::Union(children) => {
                    let rests = children.iter().rev().map(|&node| Rest { node, origin, next });
                    branches.extend(rests.map(|rest| (head.len(), NOTHING, Some(rest))));
                }
                &Patterns::Concatenation(first, second) => {
                    let first = Rest { node: first, origin, next: Some(waiting.len()) };
                    waiting.push(Rest { node: second, origin, next });
                    branches.push((head.len(), NOTHING, Some(first)));
                }
            }
        }
        Ok(())
    }
}
