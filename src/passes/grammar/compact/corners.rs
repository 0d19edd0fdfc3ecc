//! The construction that is polynomial on every grammar. It needs no determinisation.

use indexmap::IndexMap;
use itertools::{Itertools, iproduct};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::super::chomsky::smallest_form;
use super::super::classic::ends_where;
use super::super::side::Side;
use super::super::table::Table;
use crate::context::Context;
use crate::error::Result;
use crate::ir::{Cfg, Item, NameId};

/// What `goal` derives between a left corner and a right corner: the sequences of nonterminals
/// that hang off its leftmost and rightmost branch. At least one corner is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Middle {
    goal: NameId,
    corners: [Option<Item>; 2],
}

impl Middle {
    fn with(mut self, side: Side, corner: Option<Item>) -> Self {
        self.corners[side as usize] = corner;
        self
    }
}

/// A grammar in Chomsky normal form, indexed from its corners.
struct Index {
    /// By nonterminal.
    terminals: Vec<Vec<Item>>,
    pairs: Vec<Vec<[NameId; 2]>>,
    /// For a corner at one side: each rule that has it there, as its left side and its other child.
    above: FxHashMap<(Side, Item), Vec<(NameId, NameId)>>,
    corners: FxHashMap<(Side, NameId), FxHashSet<Item>>,
    /// How many corners have been gathered and rules tested.
    work: usize,
}

impl Index {
    fn new(grammar: &Cfg) -> Self {
        let mut terminals = vec![Vec::new(); grammar.names.len()];
        let mut pairs = vec![Vec::new(); grammar.names.len()];
        for rule in &grammar.rules {
            match rule.nonterminals().collect_array() {
                Some(pair) => pairs[rule.left.index()].push(pair),
                None => terminals[rule.left.index()].extend(&rule.right),
            }
        }
        let mut above: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (left, side) in iproduct!(grammar.names.ids(), Side::BOTH) {
            for [near, far] in pairs[left.index()].iter().map(|&pair| side.arrange(pair)) {
                above.entry((side, Item::Nonterminal(near))).or_default().push((left, far));
            }
        }
        // A terminal stands for the nonterminals that derive it.
        for (name, side) in iproduct!(grammar.names.ids(), Side::BOTH) {
            for &terminal in &terminals[name.index()] {
                above.entry((side, terminal)).or_default().push((name, name));
            }
        }
        Self { terminals, pairs, above, corners: FxHashMap::default(), work: 0 }
    }

    /// All that can stand at one end of what `goal` derives, itself included.
    fn corners(&mut self, side: Side, goal: NameId) -> &FxHashSet<Item> {
        self.work += 1;
        self.corners.entry((side, goal)).or_insert_with(|| {
            let (mut corners, mut pending) = (FxHashSet::default(), vec![goal]);
            while let Some(name) = pending.pop() {
                if corners.insert(Item::Nonterminal(name)) {
                    corners.extend(&self.terminals[name.index()]);
                    pending.extend(self.pairs[name.index()].iter().map(|pair| pair[side as usize]));
                }
            }
            self.work += corners.len();
            corners
        })
    }

    fn is(&self, name: NameId, item: Item) -> bool {
        item == Item::Nonterminal(name) || self.terminals[name.index()].contains(&item)
    }

    fn has_empty_word(&self, Middle { goal, corners }: Middle) -> bool {
        match corners {
            [Some(left), Some(right)] => {
                self.pairs[goal.index()].iter().any(|&[y, z]| self.is(y, left) && self.is(z, right))
            }
            _ => corners.into_iter().flatten().any(|corner| self.is(goal, corner)),
        }
    }

    fn has_words(&mut self, Middle { goal, corners }: Middle) -> bool {
        match corners {
            [Some(left), Some(right)] => (0..self.pairs[goal.index()].len()).any(|at| {
                let [y, z] = self.pairs[goal.index()][at];
                self.corners(Side::Left, y).contains(&left)
                    && self.corners(Side::Right, z).contains(&right)
            }),
            _ => Side::BOTH.into_iter().all(|side| {
                corners[side as usize]
                    .is_none_or(|corner| self.corners(side, goal).contains(&corner))
            }),
        }
    }

    /// Each nonterminal that a sequence of `middle` has at one end, with the rest of the sequence.
    fn peel(&mut self, middle: Middle, side: Side) -> Vec<(NameId, Middle)> {
        let children =
            |goal: NameId| self.pairs[goal.index()].iter().map(|&pair| side.arrange(pair));
        let descend = |from: Middle| {
            children(from.goal).map(move |[near, goal]| (near, Middle { goal, ..from }))
        };
        let mut peeled = Vec::new();
        if let Some(corner) = middle.corners[side as usize] {
            let above = |item: Item| self.above.get(&(side, item)).into_iter().flatten();
            let names = match corner {
                Item::Nonterminal(_) => vec![corner],
                Item::Terminal(_) => {
                    above(corner).map(|&(name, _)| Item::Nonterminal(name)).collect()
                }
            };
            let climb =
                |&(parent, sibling)| (sibling, middle.with(side, Some(Item::Nonterminal(parent))));
            peeled.extend(names.into_iter().flat_map(above).map(climb));
            if middle.corners[side.other() as usize].is_some() {
                // The corner is the goal's own child, so what follows hangs off the other branch.
                for [_, goal] in children(middle.goal).filter(|&[near, _]| self.is(near, corner)) {
                    peeled.extend(descend(Middle { goal, ..middle.with(side, None) }));
                }
            }
        } else {
            peeled.extend(descend(middle));
        }
        self.work += peeled.len();
        peeled.into_iter().unique().filter(|&(_, rest)| self.has_words(rest)).collect()
    }
}

/// Work of the index that counts as one clause towards the limit.
const WORK_PER_CLAUSE: usize = 16;

struct Builder<'a> {
    index: Index,
    table: Table<'a>,
    /// The predicate of each middle that was met, unless it has only the empty sequence.
    names: IndexMap<Middle, Option<NameId>, FxBuildHasher>,
    /// The clauses that substitution will add.
    owed: usize,
}

pub(super) fn separate(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    let grammar = smallest_form(grammar, context)?;
    let table = Table::new(grammar.with_rules(Vec::new()), context.pass(super::PASS));
    let mut builder =
        Builder { index: Index::new(&grammar), table, names: IndexMap::default(), owed: 0 };
    builder.define(grammar.start)?;
    let mut done = 0;
    while let Some((&middle, &name)) = builder.names.get_index(done) {
        done += 1;
        name.map_or(Ok(()), |name| builder.define_middle(middle, name))?;
    }
    for &name in builder.names.values().flatten() {
        builder.table.substitute(name, |right| ends_where(right, |_| true))?;
    }
    Ok(builder.table.into_grammar())
}

impl Builder<'_> {
    /// `first M last`, and `first last` where the middle `M` can be empty.
    fn around(&mut self, first: Item, middle: Middle, last: Item) -> Vec<Vec<Item>> {
        let name = *self.names.entry(middle).or_insert_with(|| {
            let is_needed = !self.index.peel(middle, Side::Left).is_empty();
            is_needed.then(|| self.table.add_helper(middle.goal, "mid"))
        });
        let short = self.index.has_empty_word(middle).then(|| vec![first, last]);
        short
            .into_iter()
            .chain(name.map(|name| vec![first, Item::Nonterminal(name), last]))
            .collect()
    }

    fn add(&mut self, left: NameId, right: Vec<Item>) -> Result<()> {
        self.table.reserve(self.owed.max(self.index.work / WORK_PER_CLAUSE), 0)?;
        self.table.add(left, right)
    }

    /// Gives a source nonterminal its clauses, `a` and `a M b`, and returns how many it has.
    fn define(&mut self, goal: NameId) -> Result<usize> {
        if self.table.rights(goal).is_empty() {
            for terminal in self.index.terminals[goal.index()].clone() {
                self.add(goal, vec![terminal])?;
            }
            let [firsts, lasts] = Side::BOTH.map(|side| {
                let corners = self.index.corners(side, goal).iter().copied();
                corners.filter(|corner| corner.terminal().is_some()).sorted().collect_vec()
            });
            let has_pairs = !self.index.pairs[goal.index()].is_empty();
            for (&first, &last) in iproduct!(&firsts, &lasts).take_while(|_| has_pairs) {
                self.index.work += 1;
                self.table.reserve(self.index.work / WORK_PER_CLAUSE, 0)?;
                let middle = Middle { goal, corners: [Some(first), Some(last)] };
                if self.index.has_words(middle) {
                    self.around(first, middle, last)
                        .into_iter()
                        .try_for_each(|right| self.add(goal, right))?;
                }
            }
        }
        Ok(self.table.rights(goal).len())
    }

    /// `Y`, `Y Z` and `Y M Z`, for the nonterminals Y and Z at the ends of the middle's sequences.
    fn define_middle(&mut self, middle: Middle, name: NameId) -> Result<()> {
        for (first, rest) in self.index.peel(middle, Side::Left) {
            let first_count = self.define(first)?;
            if self.index.has_empty_word(rest) {
                self.owed += first_count - 1;
                self.add(name, vec![Item::Nonterminal(first)])?;
            }
            for (last, inner) in self.index.peel(rest, Side::Right) {
                let count = first_count.saturating_mul(self.define(last)?);
                for right in self.around(Item::Nonterminal(first), inner, Item::Nonterminal(last)) {
                    self.owed += count - 1;
                    self.add(name, right)?;
                }
            }
        }
        Ok(())
    }
}
