//! Hill climbing over a plan's choices, one node at a time.

use fixedbitset::FixedBitSet;

use super::effort::Attempt;
use super::plan::{Choice, Decision, NodeId, Plan};
use super::size::Size;
use super::tally::Tally;

/// How the plan uses its nodes. With it, a change is judged without counting everything again.
struct Usage {
    total: Size,
    /// The nodes in use, each before those that it is written with.
    order: Vec<NodeId>,
    /// By node: the clauses that the result gains for each pattern that the node gains.
    leverage: Vec<f64>,
    /// By node: how many nodes are written with it, and one more for a predicate.
    users: Vec<u32>,
    predicates: FixedBitSet,
    sizes: Vec<Size>,
}

/// Improves a plan that has just been counted, until no single change does or the steps run out.
pub(super) fn improve(tally: &mut Tally, steps: u64) -> Attempt<Size> {
    tally.plan.algebra.pool.effort.allow(steps);
    // A change that is cut short is undone, so the plan stays whole.
    climb(tally).unwrap_or_default();
    tally.plan.algebra.pool.effort.allow(u64::MAX);
    tally.total(f64::INFINITY)
}

/// Changes are checked by an exact count, in batches that grow while they keep their promise.
fn climb(tally: &mut Tally) -> Attempt<()> {
    let mut usage = Usage::of_last_walk(tally);
    tally.replaced.clear();
    let mut batch: Vec<Change> = Vec::new();
    let mut batch_size = 1;
    loop {
        let (before, batch_size_before) = (usage.total, batch_size);
        let order = usage.order.clone();
        for (position, &node) in order.iter().enumerate() {
            batch.extend(best_change(tally, &mut usage, node)?);
            if batch.len() >= batch_size || (position + 1 == order.len() && !batch.is_empty()) {
                let has_kept_promise = apply(tally, &mut usage, &mut batch)?;
                let most = 1 + order.len() / NODES_PER_CHANGE;
                batch_size =
                    if has_kept_promise { 2 * batch_size } else { batch_size / 2 }.clamp(1, most);
            }
        }
        if usage.total.cost() >= before.cost() * (1.0 - LEAST_GAIN)
            && batch_size >= batch_size_before
        {
            return Ok(());
        }
    }
}

/// A batch changes at most one node in so many.
const NODES_PER_CHANGE: usize = 256;

/// A round that gains a smaller share than this is the last.
const LEAST_GAIN: f64 = 0.002;

struct Change {
    node: NodeId,
    decision: Option<Decision>,
    /// The clauses that it seems to save.
    gain: f64,
}

fn best_change(tally: &mut Tally, usage: &mut Usage, node: NodeId) -> Attempt<Option<Change>> {
    let choices = tally.plan.choices(node);
    if choices.len() == 1 || !usage.is_used(node) {
        return Ok(None);
    }
    let released = usage.release(node, &tally.plan);
    let current = tally.plan.decisions[node.index()].clone();
    let mut best: Option<Change> = None;
    let others =
        choices.iter().filter(|&&choice| current.as_ref().is_none_or(|now| now.choice != choice));
    let outcome = others.copied().try_for_each(|choice| {
        if tally.plan.is_worth_trying(node, choice)? {
            tally.plan.decide(node, choice)?;
            let to_beat = best.as_ref().map_or(0.0, |best| best.gain);
            let gain = to_beat + usage.gain(node, released.saving - to_beat, tally)?;
            if gain > to_beat {
                best = Some(Change {
                    node,
                    decision: tally.plan.decisions[node.index()].clone(),
                    gain,
                });
            }
        }
        Ok(())
    });
    let steps = released.nodes.len();
    usage.restore(released);
    usage.undo_walks(tally);
    tally.plan.decisions[node.index()] = current;
    outcome.and(tally.plan.algebra.pool.effort.spend(steps)).map(|()| best)
}

/// Keeps the batch if it makes the plan smaller, and says whether by half of what it seemed to.
fn apply(tally: &mut Tally, usage: &mut Usage, batch: &mut Vec<Change>) -> Attempt<bool> {
    let (before, promised) = (usage.total, batch.iter().map(|change| change.gain).sum::<f64>());
    for Change { node, decision, .. } in batch.drain(..) {
        let replaced = std::mem::replace(&mut tally.plan.decisions[node.index()], decision);
        tally.replaced.push((node, replaced));
    }
    let outcome = tally.total(before.cost());
    if outcome.as_ref().is_ok_and(|total| total.cost() < before.cost()) {
        tally.replaced.clear();
        *usage = Usage::of_last_walk(tally);
    } else {
        usage.undo_walks(tally);
    }
    tally.plan.algebra.pool.effort.spend(usage.sizes.len())?;
    Ok(before.clauses - outcome?.clauses >= promised / 2.0)
}

/// What only one node needed.
struct Released {
    /// A node is listed once for each user that it lost.
    nodes: Vec<NodeId>,
    predicates: Vec<NodeId>,
    saving: f64,
}

impl Usage {
    fn of_last_walk(tally: &Tally) -> Self {
        let sizes: Vec<Size> = tally.marks.iter().map(|mark| mark.size).collect();
        let mut usage = Self {
            total: tally.predicates.iter().map(|predicate| sizes[predicate.index()]).sum(),
            order: tally.order.iter().rev().copied().collect(),
            leverage: vec![0.0; sizes.len()],
            users: vec![0; sizes.len()],
            predicates: tally.predicates.iter().map(|predicate| predicate.index()).collect(),
            sizes,
        };
        usage.predicates.ones().for_each(|predicate| usage.leverage[predicate] = 1.0);
        usage.users[Plan::ROOT.index()] = 1;
        for &node in &usage.order {
            let children = tally.plan.children(node);
            for (position, child) in children.iter().enumerate() {
                let factor = match tally.plan.choice(node) {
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

    fn is_used(&self, node: NodeId) -> bool {
        self.users.get(node.index()).is_some_and(|&users| users > 0)
    }

    /// Counts references down from `node`. Predicates that use only each other are not found.
    fn release(&mut self, node: NodeId, plan: &Plan) -> Released {
        let mut released = Released { nodes: Vec::new(), predicates: Vec::new(), saving: 0.0 };
        let mut pending = vec![node];
        while let Some(user) = pending.pop() {
            for &child in plan.children(user) {
                if plan.choice(user) == Some(Choice::Variable) && child != Plan::ROOT {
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

    fn restore(&mut self, released: Released) {
        released.nodes.iter().for_each(|node| self.users[node.index()] += 1);
        self.predicates.extend(released.predicates.iter().map(|predicate| predicate.index()));
    }

    /// Takes back the decisions that were replaced. A node that the plan does not use keeps its
    /// repair, which it would need again.
    fn undo_walks(&self, tally: &mut Tally) {
        for (node, decision) in
            tally.replaced.drain(..).rev().filter(|(node, _)| self.is_used(*node))
        {
            tally.plan.decisions[node.index()] = decision;
        }
    }

    /// The clauses that the new choice of `node` seems to save, out of `saving`.
    fn gain(&self, node: NodeId, saving: f64, tally: &mut Tally) -> Attempt<f64> {
        let known = |other: NodeId| {
            (other != node && self.is_used(other)).then(|| self.sizes[other.index()])
        };
        let is_paid = |predicate: NodeId| self.predicates.contains(predicate.index());
        tally.begin_walk();
        let growth = tally.count(node, &known)?.clauses - self.sizes[node.index()].clauses;
        let margin = saving - growth * self.leverage[node.index()];
        Ok(margin - tally.count_predicates(margin, &known, &is_paid)?.clauses)
    }
}
