//! Making phrases across the borders of rules: paths of a form's DFA become letters of their own.
//!
//! Peeling can need a predicate for each pair of states, so fewer states can be worth more edges.

use std::collections::BTreeMap;
use std::mem::take;

use indexmap::IndexSet;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::algebra::{Algebra, Arc, EXIT};
use super::forms::Forms;
use super::pool::{Lang, Letter, OVERHEAD};
use crate::base::graph::Groups;
use crate::passes::grammar::effort::Attempt;
use crate::passes::grammar::side::Side;

/// From a state, by a letter, to a state. States are numbered from 0, the first.
type Move = (usize, Letter, usize);

impl Forms<'_> {
    /// A language that derives the same words with fewer states. A state is folded away where the
    /// paths through it take no more patterns than its edges do.
    pub fn fold(&self, language: Lang, algebra: &mut Algebra) -> Attempt<Lang> {
        if let Some(&known) = algebra.folded.get(&language) {
            return Ok(known);
        }
        let states = algebra.states(language)?;
        let moves = states.iter().enumerate().flat_map(|(from, &state)| {
            let (edges, states) = (algebra.pool.edges(state).iter(), &states);
            edges.filter_map(move |(letter, to)| Some((from, *letter, states.get_index_of(to)?)))
        });
        let moves: Vec<Move> = moves.collect();
        let is_final = states.iter().map(|&state| algebra.pool.has_empty_word(state)).collect_vec();
        let is_inner = self.inner_states(&moves, &is_final, algebra)?;

        let into = Groups::new(states.len(), moves.iter().map(|&it| (it.2, it)));
        let mut arcs: Vec<Arc> = Vec::new();
        for hub in (0..states.len()).filter(|&state| !is_inner[state]) {
            arcs.extend(is_final[hub].then_some((hub + 1, Lang::EMPTY_WORD, EXIT)));
            for &(from, letter, _) in into.get(hub).iter().filter(|it| !is_inner[it.0]) {
                arcs.push((from + 1, algebra.letters([letter])?, hub + 1));
            }
            for (from, paths) in paths_to(hub, &into, &is_inner, algebra)? {
                let [left, right] = Side::BOTH.map(|side| self.fan(paths, side, algebra));
                algebra.fans_of_folds.insert(paths, [left?, right?]);
                arcs.push((from + 1, algebra.letters([Letter::fold(paths)])?, hub + 1));
            }
        }
        let folded = algebra.paths(arcs, vec![1])?[0];
        algebra.folded.insert(language, folded);
        Ok(folded)
    }

    /// The states to fold away. Those that an open call joins go together or not at all, so that
    /// no fold begins or ends with such a call.
    fn inner_states(
        &self,
        moves: &[Move],
        is_final: &[bool],
        algebra: &mut Algebra,
    ) -> Attempt<Vec<bool>> {
        let (count, letters) = (is_final.len(), &self.structure.letters);
        let mut regions = UnionFind::new(count);
        for &(from, _, to) in moves.iter().filter(|it| it.1.is_open()) {
            regions.union(from, to);
        }
        let region = regions.into_labeling();
        let mut stays = vec![false; count];
        (0..count).for_each(|state| stays[region[state]] |= state == 0 || is_final[state]);
        let node = |state: usize| if stays[region[state]] { state } else { region[state] };

        let empty = vec![BTreeMap::new(); count];
        let mut graph = Widths { leaving: empty.clone(), entering: empty };
        let pattern = |&&(from, letter, to): &&Move| {
            (from, (!letters.joins_a_type(letter)).then_some(letter), to)
        };
        for &(from, letter, to) in moves.iter().filter(|it| !it.1.is_open()).unique_by(pattern) {
            let alone = algebra.letters([letter])?;
            let [firsts, lasts] = Side::BOTH.map(|side| self.fan(alone, side, algebra));
            let (firsts, lasts) = (firsts?, lasts?);
            graph.add(node(from), node(to), Width { firsts, lasts, patterns: firsts.max(lasts) });
        }

        let mut is_folded = vec![false; count];
        let mut pending = (0..count).collect_vec();
        while let Some(at) = pending.pop() {
            if region[at] == at && !stays[at] && !is_folded[at] {
                let degree = graph.entering[at].len() + graph.leaving[at].len();
                algebra.pool.effort.spend(OVERHEAD + degree)?;
                is_folded[at] = graph.is_dispensable(at);
                if is_folded[at] {
                    pending.extend(graph.bypass(at));
                }
            }
        }
        Ok(region.iter().map(|&region| is_folded[region]).collect())
    }
}

/// Each state that stays and reaches `hub` through inner states alone, with the words of those paths.
fn paths_to(
    hub: usize,
    into: &Groups<Move>,
    is_inner: &[bool],
    algebra: &mut Algebra,
) -> Attempt<Vec<(usize, Lang)>> {
    let mut met: IndexSet<usize> = IndexSet::new();
    let mut arcs: Vec<Arc> = Vec::new();
    for &(from, letter, _) in into.get(hub).iter().filter(|it| is_inner[it.0]) {
        arcs.push((met.insert_full(from).0 + 1, algebra.letters([letter])?, EXIT));
    }
    let mut done = 0;
    while let Some(&state) = met.get_index(done) {
        done += 1;
        for &(from, letter, _) in into.get(state).iter().filter(|_| is_inner[state]) {
            arcs.push((met.insert_full(from).0 + 1, algebra.letters([letter])?, done));
        }
    }
    let sources = met.iter().positions(|&state| !is_inner[state]).collect_vec();
    let paths = algebra.paths(arcs, sources.iter().map(|at| at + 1).collect())?;
    Ok(sources.into_iter().map(|at| met[at]).zip(paths).collect())
}

/// In about how many ways the paths between two states begin, end, and are written.
#[derive(Clone, Copy, Default)]
struct Width {
    firsts: f64,
    lasts: f64,
    patterns: f64,
}

/// A DFA without its loops, in which the edges between two states are summed up as one [`Width`].
struct Widths {
    leaving: Vec<BTreeMap<usize, Width>>,
    entering: Vec<BTreeMap<usize, Width>>,
}

impl Widths {
    fn add(&mut self, from: usize, to: usize, width: Width) {
        if from != to {
            let sum = self.leaving[from].entry(to).or_default();
            sum.firsts += width.firsts;
            sum.lasts += width.lasts;
            sum.patterns += width.patterns;
            self.entering[to].insert(from, *sum);
        }
    }

    /// Whether the paths through a state take no more patterns than its edges do.
    fn is_dispensable(&self, state: usize) -> bool {
        let (entering, leaving) = (self.entering[state].values(), self.leaving[state].values());
        let firsts: f64 = entering.clone().map(|width| width.firsts).sum();
        let lasts: f64 = leaving.clone().map(|width| width.lasts).sum();
        firsts * lasts <= entering.chain(leaving).map(|width| width.patterns).sum()
    }

    /// Removes a state, and returns its neighbours.
    fn bypass(&mut self, state: usize) -> Vec<usize> {
        let (entering, leaving) = (take(&mut self.entering[state]), take(&mut self.leaving[state]));
        for (&from, &Width { firsts, .. }) in &entering {
            self.leaving[from].remove(&state);
            for (&to, &Width { lasts, .. }) in &leaving {
                self.entering[to].remove(&state);
                self.add(from, to, Width { firsts, lasts, patterns: firsts * lasts });
            }
        }
        entering.into_keys().chain(leaving.into_keys()).collect()
    }
}
