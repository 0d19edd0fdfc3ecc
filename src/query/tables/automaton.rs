//! The LR(0) automaton, and the ways in which its items lead to each other.

use std::ops::Range;

use super::{Dot, Grammar, Sign};
use crate::Result;
use crate::base::context::Meter;
use crate::base::id::define_id;
use crate::base::interner::ListInterner;
use crate::ir::{Groups, NameId};

define_id! {
    /// A state of an LR automaton. The first is the start.
    State
}

#[derive(Default)]
pub struct Automaton {
    /// For each state, its items other than those that it predicts, sorted.
    pub kernels: Groups<Dot>,
    /// For each state, sorted by sign.
    pub moves: Groups<(u32, State)>,
}

impl Automaton {
    pub fn lr0(grammar: &Grammar, meter: &mut Meter) -> Result<Self> {
        let (mut automaton, mut kernels) =
            (Self::default(), ListInterner::new(grammar.dot_count()));
        kernels.intern(&grammar.first_dots(grammar.top).collect::<Vec<_>>());
        let mut predicted_in = vec![usize::MAX; grammar.name_count()];
        let mut targets: Vec<Vec<Dot>> = vec![Vec::new(); grammar.sign_count()];
        let (mut items, mut signs) = (Vec::new(), Vec::new());
        while let state = automaton.state_count()
            && state < kernels.len()
        {
            items.extend_from_slice(kernels.get(Dot::new(state)));
            automaton.kernels.push_group(items.iter().copied());
            while let Some(dot) = items.pop() {
                meter.add_steps(grammar.next(dot).len() as u64)?;
                for sign in grammar.next(dot) {
                    if targets[sign].is_empty() {
                        signs.push(sign);
                    }
                    targets[sign].push(dot.advanced());
                }
                if let Some(name) = grammar.name_after(dot)
                    && std::mem::replace(&mut predicted_in[name.index()], state) != state
                {
                    items.extend(grammar.first_dots(name));
                }
            }
            signs.sort_unstable();
            automaton.moves.push_group(signs.drain(..).map(|sign| {
                targets[sign].sort_unstable();
                let target = kernels.intern(&targets[sign]);
                targets[sign].clear();
                (sign as u32, State(target.0))
            }));
            meter.states(kernels.len())?;
            meter.memory(2 * kernels.bytes() + automaton.moves.bytes())?;
        }
        Ok(automaton)
    }

    pub fn state_count(&self) -> usize {
        self.kernels.key_count()
    }

    pub fn states(&self) -> impl Iterator<Item = State> + Clone + use<> {
        (0..self.state_count()).map(State::new)
    }

    pub fn kernel(&self, state: State) -> &[Dot] {
        self.kernels.get(state.index())
    }

    pub fn moves(&self, state: State) -> impl Iterator<Item = (Sign, State)> + Clone {
        self.moves.get(state.index()).iter().map(|&(sign, target)| (sign as usize, target))
    }

    pub fn target(&self, state: State, sign: Sign) -> Option<State> {
        let moves = self.moves.get(state.index());
        moves.binary_search_by_key(&sign, |it| it.0 as usize).ok().map(|place| moves[place].1)
    }

    /// The nonterminals whose rules begin in `state`, sorted.
    pub fn predicted(&self, state: State, grammar: &Grammar) -> impl Iterator<Item = NameId> {
        let moves = self.moves.get(state.index());
        let names = &moves[moves.partition_point(|it| it.0 as usize <= grammar.end())..];
        names.iter().filter_map(|it| grammar.name_of(it.0 as usize))
    }

    /// A shortest way from the start to `state`. States are numbered breadth first, so the first
    /// source of each is on such a way.
    pub fn path_to(&self, mut state: State) -> Vec<Sign> {
        let (sources, mut path) = (self.sources(), Vec::new());
        while let Some(&source) = sources.get(state.index()).first() {
            path.extend(self.moves(source).find(|it| it.1 == state).map(|it| it.0));
            state = source;
        }
        path.reverse();
        path
    }

    /// For each state, those that have a move to it, each once.
    pub fn sources(&self) -> Groups<State> {
        let mut last_source = vec![None; self.state_count()];
        let mut pairs = Vec::new();
        for state in self.states() {
            for (_, target) in self.moves(state) {
                if last_source[target.index()].replace(state) != Some(state) {
                    pairs.push((target.index(), state));
                }
            }
        }
        Groups::new(self.state_count(), pairs.iter().copied())
    }
}

/// From the item at `dot` to the same item past its next symbol, or to the rules of that symbol.
#[derive(Clone, Copy)]
pub struct Link {
    pub to: u32,
    pub dot: Dot,
    pub predicts: bool,
}

/// A graph with a *node* for each kernel item of each state, and one for each nonterminal that the
/// state predicts, which stands for the beginnings of all its rules.
pub struct Flow {
    first_nodes: Vec<usize>,
    pub links: Groups<Link>,
}

impl Flow {
    pub fn new(automaton: &Automaton, grammar: &Grammar, meter: &mut Meter) -> Result<Self> {
        let mut first_nodes = vec![0];
        for state in automaton.states() {
            let count = automaton.kernel(state).len() + automaton.predicted(state, grammar).count();
            first_nodes.push(first_nodes[state.index()] + count);
        }
        let mut links = Groups::default();
        let mut targets = vec![State::default(); grammar.sign_count()];
        let mut name_nodes = vec![0; grammar.name_count()];
        for state in automaton.states() {
            let kernel = automaton.kernel(state);
            automaton.moves(state).for_each(|(sign, target)| targets[sign] = target);
            let nodes = first_nodes[state.index()] + kernel.len()..;
            for (name, node) in automaton.predicted(state, grammar).zip(nodes) {
                name_nodes[name.index()] = node as u32;
            }
            let link = |dot: Dot, links: &mut Groups<Link>| {
                if let Some(name) = grammar.name_after(dot) {
                    links.push(Link { to: name_nodes[name.index()], dot, predicts: true });
                }
                for same in targets[grammar.next(dot)].chunk_by(|a, b| a == b) {
                    let place = automaton.kernel(same[0]).partition_point(|&it| it <= dot);
                    let to = (first_nodes[same[0].index()] + place) as u32;
                    links.push(Link { to, dot, predicts: false });
                }
            };
            let before = links.values().len();
            for &dot in kernel {
                link(dot, &mut links);
                links.push_group([]);
            }
            for name in automaton.predicted(state, grammar) {
                grammar.first_dots(name).for_each(|dot| link(dot, &mut links));
                links.push_group([]);
            }
            meter.add_steps((links.values().len() - before) as u64)?;
            meter.memory(links.bytes())?;
        }
        Ok(Self { first_nodes, links })
    }

    pub fn node_count(&self) -> usize {
        self.links.key_count()
    }

    /// Those of the kernel, and then those of the predicted nonterminals.
    pub fn nodes(&self, state: State) -> Range<usize> {
        self.first_nodes[state.index()]..self.first_nodes[state.index() + 1]
    }
}
