//! The construction that is polynomial on every grammar. It needs no determinisation.
//!
//! Cut a parse tree along its leftmost and its rightmost branch. The subtrees that hang off them
//! are a sequence of nonterminals, and the set of such sequences is a [`Middle`] (Lemma 2). Taking
//! a nonterminal off either end of a middle leaves another middle (Lemma 3), and there are only
//! polynomially many. So each middle becomes one predicate.

use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};
use itertools::{Itertools, iproduct};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::super::classic::ends_where;
use crate::base::budget::Exhausted;
use crate::base::context::{Context, Meter};
use crate::base::error::Result;
use crate::ir::{Cfg, Item, NameId, Rule};
use crate::passes::grammar::effort::{Attempt, Effort};
use crate::passes::grammar::equal_nonterminals::simplify;
use crate::passes::grammar::side::Side;
use crate::passes::grammar::table::Table;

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
struct CornerIndex {
    /// By nonterminal.
    terminals: Vec<Vec<Item>>,
    pairs: Vec<Vec<[NameId; 2]>>,
    /// The rules `A -> a`.
    facts: FxHashSet<(NameId, Item)>,
    /// For a corner at one side: each rule that has it there, as its left side and its other child.
    above: FxHashMap<(Side, Item), Vec<(NameId, NameId)>>,
    corners: FxHashMap<(Side, NameId), FxHashSet<Item>>,
    /// The positions among a nonterminal's pairs of those that can have a corner at one side.
    pairs_above: FxHashMap<(NameId, Side, Item), FixedBitSet>,
    /// How many corners have been gathered and rules tested since the last check of the bounds.
    work: usize,
}

impl CornerIndex {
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
        let (corners, pairs_above) = Default::default();
        let facts = grammar.rules.iter().filter(|rule| rule.right.len() == 1);
        let facts = facts.map(|rule| (rule.left, rule.right[0])).collect();
        Self { terminals, pairs, facts, above, corners, pairs_above, work: 0 }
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

    /// Whether `item` is the nonterminal `name`, or a terminal that it derives by one rule.
    fn is(&self, name: NameId, item: Item) -> bool {
        item == Item::Nonterminal(name) || self.facts.contains(&(name, item))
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
        let [Some(left), Some(right)] = corners else {
            return Side::BOTH.into_iter().all(|side| {
                corners[side as usize].is_none_or(|it| self.corners(side, goal).contains(&it))
            });
        };
        let keys = [(goal, Side::Left, left), (goal, Side::Right, right)];
        for key @ (_, side, corner) in keys {
            if !self.pairs_above.contains_key(&key) {
                let fitting = (0..self.pairs[goal.index()].len()).filter(|&at| {
                    self.corners(side, self.pairs[goal.index()][at][side as usize])
                        .contains(&corner)
                });
                let fitting = fitting.collect();
                self.pairs_above.insert(key, fitting);
            }
        }
        // Bit sets are compared many bits at a time.
        self.work += 1 + self.pairs[goal.index()].len() / 256;
        !self.pairs_above[&keys[0]].is_disjoint(&self.pairs_above[&keys[1]])
    }

    /// Lemma 3: each nonterminal that a sequence of `middle` has at one end, with the middle that
    /// holds the rest of those sequences.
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
        let distinct: IndexSet<_, FxBuildHasher> = peeled.into_iter().collect();
        distinct.into_iter().filter(|&(_, rest)| self.has_words(rest)).collect()
    }
}

/// So many look-ups in the index count as one rule. A grammar can take many look-ups for few rules,
/// so a bound on rules alone would not bound the time.
const WORK_PER_RULE: u64 = 16;

/// The result before its last step: the middles' rules still have nonterminals at their ends.
pub(super) struct MiddleGrammar {
    grammar: Cfg,
    /// How many clauses that step will give.
    pub clauses: u64,
}

/// When to give up the construction.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// On the clauses of the result.
    pub clauses: u64,
    /// On the rules before the last step, and the work for them.
    pub rules: u64,
}

impl MiddleGrammar {
    /// The grammar must be in Chomsky normal form. `None` if the work passes the bounds.
    pub fn new(grammar: &Cfg, bounds: Bounds, context: &Context) -> Result<Option<Self>> {
        let mut effort = Effort::new(context);
        effort.allow(bounds.rules.saturating_add(1).saturating_mul(WORK_PER_RULE) - 1);
        let mut builder = Builder {
            index: CornerIndex::new(grammar),
            grammar: grammar.with_rules(Vec::new()),
            names: IndexMap::default(),
            counts: vec![0; grammar.names.len()],
            clauses: 0,
            promised: 0,
            bounds,
            effort,
        };
        if builder.define_all().is_err() {
            return context.check_cancelled().map(|()| None);
        }
        let grammar = simplify(builder.grammar, context)?;
        let by_left = grammar.rules_by_left();
        let clauses = |Rule { right, .. }: &Rule| -> u64 {
            let ends =
                ends_where(right, |_| true).into_iter().filter_map(|at| right[at].nonterminal());
            ends.map(|name| by_left.get(name.index()).len() as u64).product()
        };
        let clauses = grammar.rules.iter().map(clauses).fold(0, u64::saturating_add);
        Ok(Some(Self { clauses, grammar }))
    }

    /// The last step: substitutes the nonterminals at the ends (Harada et al., Lemma 4.1).
    pub fn write(self, meter: Meter) -> Result<Cfg> {
        let mut table = Table::new(self.grammar, meter);
        for name in table.frame.names.ids() {
            table.substitute(name, |right| ends_where(right, |_| true))?;
        }
        Ok(table.into_grammar())
    }
}

struct Builder<'c> {
    index: CornerIndex,
    grammar: Cfg,
    /// The predicate of each middle that was met, unless it has only the empty sequence.
    names: IndexMap<Middle, Option<NameId>, FxBuildHasher>,
    /// By source nonterminal: its clauses, once it is defined.
    counts: Vec<u64>,
    clauses: u64,
    /// The fewest clauses that the middles met so far can have. With a large lexicon this passes
    /// the bound long before the rules are written.
    promised: u64,
    bounds: Bounds,
    effort: Effort<'c>,
}

impl Builder<'_> {
    /// Defines the start, and then each middle that is met on the way.
    fn define_all(&mut self) -> Attempt<()> {
        self.define(self.grammar.start)?;
        let mut done = 0;
        while let Some((&middle, &name)) = self.names.get_index(done) {
            done += 1;
            name.map_or(Ok(()), |name| self.define_middle(middle, name))?;
        }
        Ok(())
    }

    /// `first M last`, and `first last` where the middle `M` can be empty.
    fn around(&mut self, first: Item, middle: Middle, last: Item) -> Vec<Vec<Item>> {
        let name = *self.names.entry(middle).or_insert_with(|| {
            let peeled = self.index.peel(middle, Side::Left);
            let terminals =
                peeled.iter().map(|(first, _)| self.index.terminals[first.index()].len() as u64);
            self.promised = self.promised.saturating_add(terminals.sum());
            let is_needed = !peeled.is_empty();
            let wanted = format!("{}_mid", &self.grammar.names[middle.goal]);
            is_needed.then(|| self.grammar.add_helper(&wanted))
        });
        let short = self.index.has_empty_word(middle).then(|| vec![first, last]);
        short
            .into_iter()
            .chain(name.map(|name| vec![first, Item::Nonterminal(name), last]))
            .collect()
    }

    fn check(&mut self) -> Attempt<()> {
        let (clauses, rules) = (self.clauses.max(self.promised), self.grammar.rules.len() as u64);
        if clauses > self.bounds.clauses || rules > self.bounds.rules {
            return Err(Exhausted);
        }
        self.effort.spend(std::mem::take(&mut self.index.work))
    }

    /// Adds a rule that stands for so many clauses.
    fn add(&mut self, left: NameId, right: Vec<Item>, clauses: u64) {
        self.grammar.add_rule(left, right);
        self.clauses = self.clauses.saturating_add(clauses);
    }

    /// Lemma 2: gives a source nonterminal its clauses, `a`, `a b` and `a M b`, and returns how
    /// many it has.
    fn define(&mut self, goal: NameId) -> Attempt<u64> {
        if self.counts[goal.index()] > 0 {
            return Ok(self.counts[goal.index()]);
        }
        let before = self.clauses;
        for terminal in self.index.terminals[goal.index()].clone() {
            self.add(goal, vec![terminal], 1);
        }
        if !self.index.pairs[goal.index()].is_empty() {
            let [firsts, lasts] = Side::BOTH.map(|side| {
                let corners = self.index.corners(side, goal).iter().copied();
                corners.filter(|corner| corner.terminal().is_some()).sorted().collect_vec()
            });
            for (&first, &last) in iproduct!(&firsts, &lasts) {
                let middle = Middle { goal, corners: [Some(first), Some(last)] };
                if self.index.has_words(middle) {
                    for right in self.around(first, middle, last) {
                        self.add(goal, right, 1);
                    }
                }
                self.check()?;
            }
        }
        self.counts[goal.index()] = self.clauses - before;
        Ok(self.counts[goal.index()])
    }

    /// Lemma 3, at the left and then at the right: gives a middle the rules `Y`, `Y Z` and `Y M Z`,
    /// for the nonterminals Y and Z at the ends of its sequences.
    fn define_middle(&mut self, middle: Middle, name: NameId) -> Attempt<()> {
        for (first, rest) in self.index.peel(middle, Side::Left) {
            let first_count = self.define(first)?;
            if self.index.has_empty_word(rest) {
                self.add(name, vec![Item::Nonterminal(first)], first_count);
            }
            for (last, inner) in self.index.peel(rest, Side::Right) {
                let count = first_count.saturating_mul(self.define(last)?);
                for right in self.around(Item::Nonterminal(first), inner, Item::Nonterminal(last)) {
                    self.add(name, right, count);
                }
                self.check()?;
            }
            self.check()?;
        }
        Ok(())
    }
}
