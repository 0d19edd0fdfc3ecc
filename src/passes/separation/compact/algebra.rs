//! Operations on the pool's languages: derivatives at either end, and the paths of a graph.

use std::rc::Rc;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::pool::{Edge, FINAL, Lang, Letter, OVERHEAD, Pool};
use crate::base::context::Context;
use crate::base::graph::Groups;
use crate::passes::grammar::effort::Attempt;
use crate::passes::grammar::side::Side;

/// An edge of a graph: from a node, through any word of a language, to a node.
pub(super) type Arc = (usize, Lang, usize);

/// The node at which every path ends. No arc leaves it.
pub(super) const EXIT: usize = 0;

/// What remains of an arc, and the node that it leads to.
type Thread = (Lang, usize);

/// A language without the empty word, taken apart at one end.
pub(super) struct Split {
    /// Pairs of an end and the rest, without the empty word. An end is a choice of letters.
    pub parts: Vec<(Lang, Lang)>,
    /// The ends that are whole words.
    pub singles: Vec<Lang>,
}

/// The pool, and the results of past operations: the strategies that are tried share most of them.
pub(super) struct Algebra<'c> {
    pub pool: Pool<'c>,
    /// Whether a split makes one end of all closed letters with the same rest, and one of all open
    /// calls. Otherwise only constants share an end.
    groups_calls: bool,
    /// By language: the same with its paths folded.
    pub folded: FxHashMap<Lang, Lang>,
    /// By the language of a fold, and by side: in about how many ways a constant stands there.
    pub fans_of_folds: FxHashMap<Lang, [f64; 2]>,
    right_derivatives: FxHashMap<Lang, Rc<[Edge]>>,
    splits: FxHashMap<(Lang, Side), Rc<Split>>,
    paths: FxHashMap<(Vec<Arc>, Vec<usize>), Vec<Lang>>,
}

impl<'c> Algebra<'c> {
    pub fn new(groups_calls: bool, context: &Context<'c>) -> Self {
        Self {
            pool: Pool::new(context),
            groups_calls,
            folded: FxHashMap::default(),
            fans_of_folds: FxHashMap::default(),
            right_derivatives: FxHashMap::default(),
            splits: FxHashMap::default(),
            paths: FxHashMap::default(),
        }
    }

    /// The words of one letter each. The letters must be in order.
    pub fn letters(&mut self, letters: impl IntoIterator<Item = Letter>) -> Attempt<Lang> {
        let row: smallvec::SmallVec<[Edge; 8]> =
            letters.into_iter().map(|letter| (letter, Lang::EMPTY_WORD)).collect();
        self.pool.add_row(&row)
    }

    fn without_empty_word(&mut self, language: Lang) -> Attempt<Lang> {
        let row = Rc::clone(self.pool.row(language));
        row.strip_suffix(&[FINAL]).map_or(Ok(language), |edges| self.pool.add_row(edges))
    }

    /// The states of the language's minimal DFA, beginning with its start.
    pub fn states(&mut self, language: Lang) -> Attempt<IndexSet<Lang, FxBuildHasher>> {
        let mut states = IndexSet::from_iter([language]);
        let mut done = 0;
        while let Some(&state) = states.get_index(done) {
            done += 1;
            self.pool.effort.spend(self.pool.edges(state).len() + OVERHEAD / 2)?;
            states.extend(self.pool.edges(state).iter().map(|edge| edge.1));
        }
        Ok(states)
    }

    /// Each letter that a word has at this end, with the language of the rests of those words.
    pub fn derivatives(&mut self, language: Lang, side: Side) -> Attempt<Rc<[Edge]>> {
        if side == Side::Left {
            let language = self.without_empty_word(language)?;
            return Ok(Rc::clone(self.pool.row(language)));
        }
        let mut pending = vec![(language, false)];
        while let Some((state, exits_are_done)) = pending.pop() {
            if self.right_derivatives.contains_key(&state) {
                continue;
            }
            let cycle = self.pool.cycle(state);
            let members = if cycle.is_empty() { state.0..state.0 + 1 } else { cycle };
            if exits_are_done {
                self.derive_on_the_right(members)?;
            } else {
                pending.push((state, true));
                let edges = members.clone().flat_map(|member| self.pool.edges(Lang(member)));
                pending.extend(edges.filter(|e| e.1.0 < members.start).map(|e| (e.1, false)));
            }
        }
        Ok(Rc::clone(&self.right_derivatives[&language]))
    }

    /// A right derivative of a component is a copy of it with other final states, whose exits lead
    /// to the derivatives of theirs.
    fn derive_on_the_right(&mut self, members: std::ops::Range<u32>) -> Attempt<()> {
        let mut inner: Vec<Vec<Edge>> = vec![Vec::new(); members.len()];
        let mut added: Vec<(Letter, usize, Edge)> = Vec::new();
        for (index, member) in members.clone().enumerate() {
            let before = added.len();
            for &(letter, target) in self.pool.edges(Lang(member)) {
                if self.pool.has_empty_word(target) {
                    added.push((letter, index, FINAL));
                }
                if members.contains(&target.0) {
                    inner[index].push((letter, Lang::draft((target.0 - members.start) as usize)));
                } else {
                    let below = self.right_derivatives[&target].iter();
                    added.extend(below.map(|&(last, rest)| (last, index, (letter, rest))));
                }
            }
            self.pool.effort.spend(2 * (added.len() - before + OVERHEAD))?;
        }
        added.sort_unstable();
        let mut derivatives: Vec<Vec<Edge>> = vec![Vec::new(); members.len()];
        let mut known: FxHashMap<Vec<(usize, Edge)>, Vec<Lang>> = FxHashMap::default();
        for of_letter in added.chunk_by(|a, b| a.0 == b.0) {
            let last = of_letter[0].0;
            if inner[0].is_empty() {
                let row = of_letter.iter().map(|&(_, _, edge)| edge).collect_vec();
                derivatives[0].push((last, self.pool.add_row(&row)?));
                continue;
            }
            let edges = of_letter.iter().map(|&(_, index, edge)| (index, edge)).collect_vec();
            if !known.contains_key(&edges) {
                let mut rows = inner.clone();
                edges.iter().for_each(|&(index, edge)| rows[index].push(edge));
                rows.iter_mut().for_each(|row| row.sort_unstable());
                known.insert(edges.clone(), self.pool.add_cycle(&rows)?);
            }
            self.pool.effort.spend(members.len())?;
            derivatives
                .iter_mut()
                .zip(&known[&edges])
                .for_each(|(to, &rest)| to.push((last, rest)));
        }
        self.right_derivatives.extend(members.map(Lang).zip(derivatives.into_iter().map(Rc::from)));
        Ok(())
    }

    pub fn split(&mut self, language: Lang, side: Side) -> Attempt<Rc<Split>> {
        if let Some(split) = self.splits.get(&(language, side)) {
            return Ok(Rc::clone(split));
        }
        let mut ends: Vec<(Lang, Letter)> = Vec::new();
        for &(letter, rest) in self.derivatives(language, side)?.iter() {
            if self.pool.has_empty_word(rest) {
                ends.push((Lang::EMPTY_WORD, letter));
            }
            if rest != Lang::EMPTY_WORD {
                ends.push((self.without_empty_word(rest)?, letter));
            }
        }
        ends.sort_unstable();
        let are_alike =
            |a: &(Lang, Letter), b: &(Lang, Letter)| a.0 == b.0 && a.1.is_open() == b.1.is_open();
        // A language that is one such group would be its own only end.
        let is_one_group =
            ends.iter().all(|end| end.0 == Lang::EMPTY_WORD && are_alike(end, &ends[0]));
        let groups_calls = self.groups_calls && !is_one_group;
        let groups = ends.chunk_by(|a, b| are_alike(a, b) && (groups_calls || b.1.is_constant()));
        let mut split = Split { parts: Vec::new(), singles: Vec::new() };
        // The pool's numbers depend on what else was tried; the order of the letters does not.
        for group in groups.sorted_by_key(|group| group[0].1) {
            let end = self.letters(group.iter().map(|&(_, letter)| letter))?;
            match group[0].0 {
                Lang::EMPTY_WORD => split.singles.push(end),
                rest => split.parts.push((end, rest)),
            }
        }
        Ok(Rc::clone(self.splits.entry((language, side)).or_insert(Rc::new(split))))
    }

    /// Divides a language into one part for each letter that its words have at this end.
    pub fn sort_by_end(&mut self, language: Lang, side: Side) -> Attempt<Vec<Lang>> {
        let derivatives = self.derivatives(language, side)?;
        let with_end = |&(letter, rest): &Edge| {
            let end = self.letters([letter])?;
            self.sum_of_products(&[side.arrange([end, rest])])
        };
        derivatives.iter().map(with_end).collect()
    }

    /// The union of the concatenations.
    pub fn sum_of_products(&mut self, products: &[impl AsRef<[Lang]>]) -> Attempt<Lang> {
        const ENTRY: usize = 1;
        let mut arcs = Vec::new();
        for product in products.iter().map(AsRef::as_ref) {
            let mut from = ENTRY;
            for (position, &factor) in product.iter().enumerate() {
                let to = if position + 1 == product.len() { EXIT } else { arcs.len() + 2 };
                arcs.push((from, factor, to));
                from = to;
            }
        }
        Ok(self.paths(arcs, vec![ENTRY])?[0])
    }

    /// For each entry, the words along its paths to [`EXIT`]: the subset construction.
    pub fn paths(&mut self, arcs: Vec<Arc>, entries: Vec<usize>) -> Attempt<Vec<Lang>> {
        self.pool.effort.spend(arcs.len() + OVERHEAD)?;
        let key = (arcs, entries);
        if let Some(languages) = self.paths.get(&key) {
            return Ok(languages.clone());
        }
        let (arcs, entries) = &key;
        let nodes = arcs.iter().flat_map(|arc| [arc.0, arc.2]).chain(entries.iter().copied());
        let leaving = arcs.iter().map(|&(from, language, to)| (from, (language, to)));
        let leaving = Groups::new(nodes.max().unwrap_or(EXIT) + 1, leaving);
        let mut subsets =
            Subsets { leaving, found: IndexSet::default(), entered: FxHashSet::default() };
        let mut starts = Vec::new();
        for &entry in entries {
            starts.push(subsets.state(vec![(Lang::EMPTY_WORD, entry)], &mut self.pool)?);
        }
        let mut rows = Vec::new();
        while rows.len() < subsets.found.len() {
            rows.push(subsets.row(rows.len(), &mut self.pool)?);
        }
        let states = self.pool.add_automaton(&rows)?;
        let place = |start: Lang| start.as_draft().map_or(start, |row| states[row]);
        let languages = starts.into_iter().map(place).collect_vec();
        self.paths.insert(key, languages.clone());
        Ok(languages)
    }
}

struct Subsets {
    leaving: Groups<Thread>,
    /// Each subset, and whether it is final.
    found: IndexSet<(Vec<Thread>, bool), FxBuildHasher>,
    entered: FxHashSet<usize>,
}

impl Subsets {
    /// The state for these threads and all that they reach by the empty word.
    fn state(&mut self, mut threads: Vec<Thread>, pool: &mut Pool) -> Attempt<Lang> {
        self.entered.clear();
        let mut done = 0;
        while let Some(&(language, node)) = threads.get(done) {
            done += 1;
            if pool.has_empty_word(language) && self.entered.insert(node) {
                threads.extend(self.leaving.get(node));
            }
        }
        pool.effort.spend(2 * (threads.len() + OVERHEAD))?;
        threads.retain(|&(language, _)| !pool.edges(language).is_empty());
        threads.sort_unstable();
        threads.dedup();
        let is_final = self.entered.contains(&EXIT);
        Ok(match threads[..] {
            [] if is_final => Lang::EMPTY_WORD,
            // A last factor is shared, not copied.
            [(language, EXIT)] if is_final == pool.has_empty_word(language) => language,
            _ => Lang::draft(self.found.insert_full((threads, is_final)).0),
        })
    }

    fn row(&mut self, index: usize, pool: &mut Pool) -> Attempt<Vec<Edge>> {
        let (threads, is_final) = &self.found[index];
        let is_final = *is_final;
        let moves = threads.iter().flat_map(|&(language, node)| {
            pool.edges(language).iter().map(move |&(letter, rest)| (letter, (rest, node)))
        });
        let moves = moves.sorted_unstable().collect_vec();
        let mut row = Vec::new();
        for of_letter in moves.chunk_by(|a, b| a.0 == b.0) {
            let threads = of_letter.iter().map(|&(_, thread)| thread).collect();
            row.push((of_letter[0].0, self.state(threads, pool)?));
        }
        row.extend(is_final.then_some(FINAL));
        Ok(row)
    }
}
