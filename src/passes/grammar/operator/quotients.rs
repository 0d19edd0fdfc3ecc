//! What is left of a nonterminal's words once a terminal is taken off one end.
//!
//! A quotient is a nonterminal like any other, and its rules may hold pairs. It stands only at the
//! cut end of the rules of other such quotients, so it is never cut there again. That bounds their
//! number.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::context::Context;
use crate::base::error::Result;
use crate::base::graph::Graph;
use crate::ir::{Item, NameId, Terminal};
use crate::passes::grammar::effort::Poller;
use crate::passes::grammar::preterminals::spell;
use crate::passes::grammar::side::Side;
use crate::passes::grammar::table::{Right, Table};
use crate::passes::grammar::unit_rules::unit_target;

/// A terminal at one end of some words, and the rest of them. Without a rest it is a word itself.
pub(super) type Peel = (Terminal, Option<NameId>);

/// A rule without its corner, the symbol at the end that is cut: the place of its left side in a
/// component, and the other symbols.
type Tail = (usize, Right);

/// How a terminal gets into a component: the number of a tail, and what is left of its corner.
type Entry = (usize, Option<NameId>);

/// Nonterminals that are corners of each other.
struct Component<'m> {
    side: Side,
    members: &'m [NameId],
    tails: IndexSet<Tail, FxBuildHasher>,
    /// For each member, the tails whose corner it is.
    recursions: Vec<Vec<usize>>,
}

/// The terminals that can stand at one end of a nonterminal's words.
#[derive(Clone)]
struct Ends {
    terminals: Rc<[Terminal]>,
    /// The rules that each quotient copies, along the costliest chain of corners.
    copied: usize,
}

pub(super) struct Quotients<'a> {
    /// A grammar without empty rules, which grows by the quotients.
    pub table: Table<'a>,
    ends: FxHashMap<(Side, NameId), Ends>,
    peels: FxHashMap<(Side, NameId), Rc<[Peel]>>,
    by_rules: FxHashMap<Vec<Right>, NameId>,
    /// The elements of the lists in `ends` and `peels`.
    listed: usize,
    /// Joining long lists of terminals may add no rule, so the table's meter does not see it.
    poller: Poller<'a>,
}

impl<'a> Quotients<'a> {
    pub fn new(table: Table<'a>, context: &Context<'a>) -> Self {
        let sorted = |name| table.rights(name).iter().cloned().sorted_unstable().collect();
        let by_rules = table.frame.names.ids().map(|name| (sorted(name), name)).collect();
        let (ends, peels) = Default::default();
        Self { table, ends, peels, by_rules, listed: 0, poller: Poller::new(context) }
    }

    /// How many terminals can stand at this end of a word of `root`, and about how many rules its
    /// quotients would add. It builds none of them.
    pub fn estimate(&mut self, side: Side, root: NameId) -> Result<(usize, usize)> {
        for members in self.components(side, root, &self.ends) {
            let corners = members.iter().flat_map(|&name| self.corners(side, name));
            let corners = corners.sorted_unstable().dedup().collect_vec();
            let below = corners.iter().filter_map(|it| self.ends.get(&(side, it.nonterminal()?)));
            let mut all: FxHashSet<Terminal> =
                corners.iter().filter_map(|it| it.terminal()).collect();
            for ends in below.clone() {
                self.poller.tick(ends.terminals.len())?;
                all.extend(ends.terminals.iter());
            }
            // Only a rule that begins with a nonterminal and goes on is copied for each class.
            let is_copied =
                |right: &&Right| matches!(side.split(right), Some((Item::Nonterminal(_), [_, ..])));
            let own = members.iter().flat_map(|&name| self.table.rights(name)).filter(is_copied);
            let copied = own.count() + below.clone().map(|ends| ends.copied).max().unwrap_or(0);
            let same = below.map(|ends| &ends.terminals).find(|it| it.len() == all.len());
            let terminals = match same {
                Some(same) => Rc::clone(same),
                None => {
                    self.hold(all.len())?;
                    all.into_iter().collect()
                }
            };
            let ends = Ends { terminals, copied };
            self.ends.extend(members.into_iter().map(|name| ((side, name), ends.clone())));
        }
        let Ends { terminals, copied } = &self.ends[&(side, root)];
        let is_built = self.peels.contains_key(&(side, root));
        Ok((terminals.len(), if is_built { 0 } else { *copied }))
    }

    /// The words of `root`, by the terminal at this end.
    pub fn peels(&mut self, side: Side, root: NameId) -> Result<Rc<[Peel]>> {
        for members in self.components(side, root, &self.peels) {
            self.peel_component(side, &members)?;
        }
        Ok(Rc::clone(&self.peels[&(side, root)]))
    }

    /// A nonterminal with these rules: one that has them already, or else a new helper.
    pub fn with_rules(
        &mut self,
        mut rights: Vec<Right>,
        add_helper: impl FnOnce(&mut Table) -> NameId,
    ) -> Result<NameId> {
        rights.sort_unstable();
        rights.dedup();
        let renamed = rights.iter().exactly_one().ok().and_then(|only| unit_target(only));
        if let Some(known) = renamed.or_else(|| self.by_rules.get(&rights).copied()) {
            return Ok(known);
        }
        let helper = add_helper(&mut self.table);
        rights.iter().try_for_each(|right| self.table.add(helper, right.clone()))?;
        self.by_rules.insert(rights, helper);
        Ok(helper)
    }

    /// Holds the lists to the memory limit. An element is about as large as a symbol of a rule.
    fn hold(&mut self, elements: usize) -> Result<()> {
        self.listed += elements;
        self.table.reserve(0, self.listed)
    }

    fn corners(&self, side: Side, name: NameId) -> impl Iterator<Item = Item> {
        self.table.rights(name).iter().filter_map(move |right| Some(*side.split(right)?.0))
    }

    /// The groups of nonterminals that are corners of each other, from `root` down to those that
    /// are `done`. Each comes after its corners.
    fn components<T>(
        &self,
        side: Side,
        root: NameId,
        done: &FxHashMap<(Side, NameId), T>,
    ) -> Vec<Vec<NameId>> {
        let is_new = |name: &NameId| !done.contains_key(&(side, *name));
        if !is_new(&root) {
            return Vec::new();
        }
        let mut found: IndexSet<NameId, FxBuildHasher> = IndexSet::from_iter([root]);
        let (mut edges, mut next) = (Vec::new(), 0);
        while let Some(&name) = found.get_index(next) {
            for corner in self.corners(side, name).filter_map(Item::nonterminal).filter(is_new) {
                edges.push((next, found.insert_full(corner).0));
            }
            next += 1;
        }
        let components = Graph::new(found.len(), edges).components().members.into_iter();
        components.map(|places| places.into_iter().map(|place| found[place]).collect()).collect()
    }

    /// Terminals that get into a component in the same ways share their quotients.
    fn peel_component(&mut self, side: Side, members: &[NameId]) -> Result<()> {
        let places: FxHashMap<NameId, usize> = members.iter().copied().zip(0..).collect();
        let mut tails: IndexSet<Tail, FxBuildHasher> = IndexSet::default();
        let mut recursions = vec![Vec::new(); members.len()];
        let mut entries: IndexMap<Terminal, Vec<Entry>, FxBuildHasher> = IndexMap::default();
        for (place, &name) in members.iter().enumerate() {
            for (&corner, rest) in self.table.rights(name).iter().filter_map(|it| side.split(it)) {
                let tail = tails.insert_full((place, rest.to_vec())).0;
                let mut enter =
                    |&(end, rest): &Peel| entries.entry(end).or_default().push((tail, rest));
                match corner {
                    Item::Terminal(end) => enter(&(end, None)),
                    Item::Nonterminal(inner) => match places.get(&inner) {
                        Some(&inner) => recursions[inner].push(tail),
                        None => self.peels[&(side, inner)].iter().for_each(enter),
                    },
                }
            }
        }
        let mut classes: IndexMap<Vec<Entry>, Vec<Terminal>, FxBuildHasher> = IndexMap::default();
        for (end, mut ways) in entries {
            self.poller.tick(ways.len())?;
            ways.sort_unstable();
            ways.dedup();
            classes.entry(ways).or_default().push(end);
        }
        let component = Component { side, members, tails, recursions };
        let mut peels = vec![Vec::new(); members.len()];
        for (ways, ends) in classes {
            for (place, rest) in self.add_quotients(&component, ways, ends[0])? {
                self.hold(ends.len())?;
                peels[place].extend(ends.iter().map(|&end| (end, rest)));
            }
        }
        for (&name, peels) in members.iter().zip(peels) {
            self.peels.insert((side, name), peels.into());
        }
        Ok(())
    }

    /// Adds the quotients of a component's members by one class of terminals, and returns each
    /// with its member's place. They are named after `namesake`, a terminal of the class.
    fn add_quotients(
        &mut self,
        &Component { side, members, ref tails, ref recursions }: &Component,
        mut ways: Vec<Entry>,
        namesake: Terminal,
    ) -> Result<Vec<(usize, Option<NameId>)>> {
        let add_helper = |table: &mut Table, origin: NameId| {
            let word = if side == Side::Left { "after" } else { "before" };
            table.add_helper(origin, &format!("{word}_{}", spell(namesake, &table.frame.alphabet)))
        };
        let mut rests = Vec::new();
        // In a recursion each member has longer words for every terminal.
        let is_recursive = !recursions[0].is_empty();
        if is_recursive {
            for (place, &name) in members.iter().enumerate() {
                let rest = Some(add_helper(&mut self.table, name));
                ways.extend(recursions[place].iter().map(|&tail| (tail, rest)));
                rests.push((place, rest));
            }
        }
        let mut rights = vec![Vec::new(); members.len()];
        let mut is_word = vec![false; members.len()];
        while let Some((tail, rest)) = ways.pop() {
            let (place, tail) = &tails[tail];
            let rest = rest.map(Item::Nonterminal);
            let right = side.arrange([rest.as_slice(), tail]).concat();
            if !right.is_empty() {
                rights[*place].push(right);
            } else if !std::mem::replace(&mut is_word[*place], true) {
                ways.extend(recursions[*place].iter().map(|&tail| (tail, None)));
            }
        }
        for (place, rights) in rights.into_iter().enumerate().filter(|(_, it)| !it.is_empty()) {
            if let Some(&(_, Some(rest))) = rests.get(place) {
                rights.into_iter().rev().try_for_each(|right| self.table.add(rest, right))?;
            } else {
                let rest = self.with_rules(rights, |table| add_helper(table, members[place]))?;
                rests.push((place, Some(rest)));
            }
        }
        rests.extend(is_word.into_iter().positions(|is_word| is_word).map(|place| (place, None)));
        Ok(rests)
    }
}
