//! What each node of a plan costs the result.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use petgraph::algo::{dijkstra, dominators};
use petgraph::graph::DiGraph;
use petgraph::visit::{DfsPostOrder, Walker};

use super::counting::ClauseCounter;
use super::plan::{Choice, NodeId, Plan};
use super::size::Size;
use crate::passes::grammar::effort::Attempt;

/// Finding dominators takes about a plan's edges times its depth. This much is well under a second.
/// A deeper plan goes without them, since they can take minutes there.
const MOST_DOMINATOR_WORK: u64 = 100_000_000;

/// How the plan uses its nodes. With it, a change is judged without counting everything again.
pub(super) struct Usage {
    pub total: Size,
    /// The nodes in use, each before those that it is written with.
    pub order: Vec<NodeId>,
    /// By node: the clauses that the result gains for each pattern that the node gains.
    leverage: Vec<f64>,
    /// By node: how many nodes are written with it, and one more for a predicate.
    users: Vec<u32>,
    predicates: FixedBitSet,
    pub sizes: Vec<Size>,
    root: NodeId,
}

/// The nodes and predicates that the plan would lose if one node were written in another way.
pub(super) struct Released {
    /// A node is listed once for each user that it lost.
    pub nodes: Vec<NodeId>,
    predicates: Vec<NodeId>,
    pub saving: f64,
}

impl Usage {
    pub fn of_last_walk(counter: &ClauseCounter) -> Self {
        let sizes: Vec<Size> = counter.marks.iter().map(|mark| mark.size).collect();
        let mut usage = Self {
            total: counter.predicates.iter().map(|predicate| sizes[predicate.index()]).sum(),
            order: counter.order.iter().rev().copied().collect(),
            leverage: vec![0.0; sizes.len()],
            users: vec![0; sizes.len()],
            predicates: counter.predicates.iter().map(|predicate| predicate.index()).collect(),
            sizes,
            root: counter.roots[0],
        };
        usage.predicates.ones().for_each(|predicate| usage.leverage[predicate] = 1.0);
        usage.users[usage.root.index()] = 1;
        for &node in &usage.order {
            let children = counter.plan.children(node);
            for (position, child) in children.iter().enumerate() {
                let factor = match counter.plan.choice(node) {
                    Some(Choice::Variable) => 0.0,
                    Some(Choice::Join { .. }) => {
                        usage.sizes[children[1 - position].index()].clauses
                    }
                    _ => 1.0,
                };
                usage.leverage[child.index()] += factor * usage.leverage[node.index()];
                usage.users[child.index()] += 1;
            }
        }
        usage
    }

    /// The share of all clauses that another choice for the node could save, not counting the
    /// predicates that those clauses need.
    pub fn share(&self, node: NodeId, plan: &Plan) -> f64 {
        let clauses = match plan.choice(node) {
            Some(Choice::Variable) => self.sizes[plan.children(node)[0].index()].clauses,
            _ => self.leverage[node.index()] * (self.sizes[node.index()].clauses - 1.0),
        };
        clauses / self.total.clauses
    }

    /// The same for a call, which has no choice of its own.
    pub fn share_of_call(&self, node: NodeId, plan: &Plan) -> f64 {
        let form =
            plan.children(node).first().filter(|&&it| plan.choice(it) == Some(Choice::Variable));
        self.share(form.copied().unwrap_or(node), plan)
    }

    /// The nodes with at least this share, the heaviest first. Here a node's share includes all
    /// predicates that are reached only through it, even if they use each other.
    pub fn dominant_nodes(&self, least: f64, plan: &Plan) -> Vec<NodeId> {
        let uses = |&node: &NodeId| plan.children(node).iter().map(move |child| (node.0, child.0));
        let mut graph: DiGraph<(), ()> = DiGraph::from_edges(self.order.iter().flat_map(uses));
        // A root without children is on no edge.
        graph.add_node(());
        let depths = dijkstra(&graph, self.root.0.into(), None, |_| 1);
        if graph.edge_count() as u64 * depths.into_values().max().unwrap_or(0) > MOST_DOMINATOR_WORK
        {
            return self.heaviest(least, |node| self.share(node, plan));
        }
        let dominators = dominators::simple_fast(&graph, self.root.0.into());
        let mut behind = vec![0.0; self.sizes.len()];
        self.predicates.ones().for_each(|node| behind[node] = self.sizes[node].clauses);
        for node in DfsPostOrder::new(&graph, self.root.0.into()).iter(&graph) {
            if let Some(dominator) = dominators.immediate_dominator(node) {
                behind[dominator.index()] += behind[node.index()];
            }
        }
        let share =
            |node: NodeId| (behind[node.index()] / self.total.clauses).max(self.share(node, plan));
        self.heaviest(least, share)
    }

    /// The nodes in use that have at least this share, the heaviest first.
    pub fn heaviest(&self, least: f64, share: impl Fn(NodeId) -> f64) -> Vec<NodeId> {
        let shares = self.order.iter().map(|&node| (share(node), node));
        let heavy = shares.filter(|&(share, _)| share >= least);
        heavy.sorted_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, node)| node).collect()
    }

    pub fn is_used(&self, node: NodeId) -> bool {
        self.users.get(node.index()).is_some_and(|&users| users > 0)
    }

    /// Takes away the uses that `node` makes, and those of each node that is then unused. Like any
    /// reference count, this misses predicates that only keep each other in use.
    pub fn release(&mut self, node: NodeId, plan: &Plan) -> Released {
        let mut released = Released { nodes: Vec::new(), predicates: Vec::new(), saving: 0.0 };
        let mut pending = vec![node];
        while let Some(user) = pending.pop() {
            for &child in plan.children(user) {
                if plan.choice(user) == Some(Choice::Variable) && child != self.root {
                    self.predicates.remove(child.index());
                    released.predicates.push(child);
                    released.saving += self.sizes[child.index()].clauses;
                }
                self.users[child.index()] -= 1;
                released.nodes.push(child);
                if self.users[child.index()] == 0 && child != node {
                    pending.push(child);
                }
            }
        }
        released
    }

    pub fn restore(&mut self, released: Released) {
        released.nodes.iter().for_each(|node| self.users[node.index()] += 1);
        self.predicates.extend(released.predicates.iter().map(|predicate| predicate.index()));
    }

    /// Takes back the decisions that were replaced. A node that the plan does not use keeps its
    /// repair, which it would need again.
    pub fn undo_walks(&self, counter: &mut ClauseCounter) {
        counter.undo(|node| self.is_used(node));
    }

    /// The clauses that the new choice of `node` seems to save, out of `saving`.
    pub fn gain(&self, node: NodeId, saving: f64, counter: &mut ClauseCounter) -> Attempt<f64> {
        let known = |other: NodeId| {
            (other != node && self.is_used(other)).then(|| self.sizes[other.index()])
        };
        let is_paid = |predicate: NodeId| self.predicates.contains(predicate.index());
        counter.begin_walk();
        let growth = counter.count(node, &known)?.clauses - self.sizes[node.index()].clauses;
        let margin = saving - growth * self.leverage[node.index()];
        Ok(margin - counter.count_predicates(margin, &known, &is_paid)?.clauses)
    }
}
