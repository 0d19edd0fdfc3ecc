//! Hill climbing over a plan's choices, one node at a time.

use super::counting::ClauseCounter;
use super::plan::{Choice, Decision, NodeId};
use super::size::Size;
use super::usage::Usage;
use crate::passes::grammar::effort::Attempt;

/// A round that gains a smaller share than this is the last. Each round costs about as much as the
/// one before and tends to gain less.
const LEAST_GAIN: f64 = 0.002;

/// Opening and sorting build new languages, and flattening builds many. That takes steps, so they
/// are tried only on nodes with at least these shares of the clauses.
const LEAST_SHARE_TO_OPEN: f64 = 0.000_5;
const LEAST_SHARE_TO_FLATTEN: f64 = 0.005;

/// Every change of strategy may need a trial, so a trial has to be quick. It visits only the nodes
/// with at least this share of the clauses.
const LEAST_SHARE_IN_TRIAL: f64 = 0.002;

/// Which nodes a round of climbing visits.
#[derive(Clone, Copy)]
pub(super) enum Visits {
    /// All, each before those that it is written with.
    Downwards,
    /// Those with at least this share of the clauses, the heaviest first.
    ByWeight { least_share: f64 },
    /// The heaviest of those from the number `first_new` on, while the plan may yet beat a cost.
    Trial { first_new: usize, to_beat: f64 },
}

impl Visits {
    fn nodes(self, usage: &Usage, counter: &ClauseCounter) -> Vec<NodeId> {
        let share = |node| usage.share(node, &counter.plan);
        match self {
            Visits::Downwards => usage.order.clone(),
            Visits::ByWeight { least_share } => usage.heaviest(least_share, share),
            Visits::Trial { first_new, .. } => usage.heaviest(LEAST_SHARE_IN_TRIAL, |node| {
                if node.index() < first_new { 0.0 } else { share(node) }
            }),
        }
    }

    fn tries(self, choice: Choice, share: f64) -> bool {
        match (self, choice) {
            (Visits::Downwards, _) => true,
            (_, Choice::Flat(_)) => share >= LEAST_SHARE_TO_FLATTEN,
            (_, Choice::Open(_) | Choice::Sort) => share >= LEAST_SHARE_TO_OPEN,
            _ => true,
        }
    }

    /// A batch changes at most one node in so many. Larger batches save recounts, but their changes
    /// can spoil each other. Light nodes rarely do, and by weight they come last, when batches have
    /// grown.
    fn nodes_per_change(self) -> usize {
        if matches!(self, Visits::Downwards) { 256 } else { 32 }
    }
}

/// Improves a plan that has just been counted, until no single change does or the steps run out.
pub(super) fn improve(counter: &mut ClauseCounter, visits: Visits, steps: u64) -> Attempt<Size> {
    counter.plan.algebra.pool.effort.allow(steps);
    // A change that is cut short is undone, so the plan stays whole.
    climb(counter, visits).unwrap_or_default();
    counter.plan.algebra.pool.effort.allow_replay();
    counter.total(f64::INFINITY)
}

/// The gain of a change is only estimated, so changes are checked in batches by an exact count. A
/// batch that gains at least half of its estimate doubles the next, and any other halves it.
pub(super) fn climb(counter: &mut ClauseCounter, visits: Visits) -> Attempt<()> {
    let mut usage = Usage::of_last_walk(counter);
    counter.replaced.clear();
    let mut batch: Vec<Improvement> = Vec::new();
    let mut batch_size = if matches!(visits, Visits::Trial { .. }) { 4 } else { 1 };
    loop {
        let (before, batch_size_before) = (usage.total.cost(), batch_size);
        let nodes = visits.nodes(&usage, counter);
        let most = 1 + usage.order.len() / visits.nodes_per_change();
        for (position, &node) in nodes.iter().enumerate() {
            let share = if usage.is_used(node) { usage.share(node, &counter.plan) } else { 0.0 };
            batch.extend(best_change(counter, &mut usage, node, |it| visits.tries(it, share))?);
            if batch.len() >= batch_size || (position + 1 == nodes.len() && !batch.is_empty()) {
                let has_kept_promise = apply(counter, &mut usage, &mut batch)?;
                batch_size =
                    if has_kept_promise { 2 * batch_size } else { batch_size / 2 }.clamp(1, most);
                // The weights say little of a plan that has shrunk so much.
                if !matches!(visits, Visits::Downwards) && usage.total.cost() < before / 2.0 {
                    break;
                }
            }
        }
        let now = usage.total.cost();
        let is_done = match visits {
            // The trial has won, or would still lose after another round like the last.
            Visits::Trial { to_beat, .. } => now < to_beat || now * (now / before) >= to_beat,
            _ => now >= before * (1.0 - LEAST_GAIN) && batch_size >= batch_size_before,
        };
        if is_done || now.is_nan() {
            return Ok(());
        }
    }
}

struct Improvement {
    node: NodeId,
    decision: Option<Decision>,
    /// The clauses that it seems to save.
    gain: f64,
}

fn best_change(
    counter: &mut ClauseCounter,
    usage: &mut Usage,
    node: NodeId,
    is_tried: impl Fn(Choice) -> bool,
) -> Attempt<Option<Improvement>> {
    let choices = counter.plan.choices(node);
    if choices.len() == 1 || !usage.is_used(node) {
        return Ok(None);
    }
    let released = usage.release(node, &counter.plan);
    let current = counter.plan.decisions[node.index()].clone();
    let mut best: Option<Improvement> = None;
    let others =
        choices.iter().filter(|&&choice| current.as_ref().is_none_or(|now| now.choice != choice));
    let outcome = others.copied().try_for_each(|choice| {
        if is_tried(choice) && counter.plan.is_worth_trying(node, choice)? {
            counter.plan.decide(node, choice)?;
            let to_beat = best.as_ref().map_or(0.0, |best| best.gain);
            let gain = to_beat + usage.gain(node, released.saving - to_beat, counter)?;
            if gain > to_beat {
                let decision = counter.plan.decisions[node.index()].clone();
                best = Some(Improvement { node, decision, gain });
            }
        }
        Ok(())
    });
    let steps = released.nodes.len();
    usage.restore(released);
    usage.undo_walks(counter);
    counter.plan.decisions[node.index()] = current;
    outcome.and(counter.plan.algebra.pool.effort.spend(steps)).map(|()| best)
}

/// Keeps the batch if it makes the plan smaller, and says whether it gained half of its estimate.
fn apply(
    counter: &mut ClauseCounter,
    usage: &mut Usage,
    batch: &mut Vec<Improvement>,
) -> Attempt<bool> {
    let (before, promised) = (usage.total, batch.iter().map(|change| change.gain).sum::<f64>());
    for Improvement { node, decision, .. } in batch.drain(..) {
        let replaced = std::mem::replace(&mut counter.plan.decisions[node.index()], decision);
        counter.replaced.push((node, replaced));
    }
    let outcome = counter.total(before.cost());
    if outcome.as_ref().is_ok_and(|total| total.cost() < before.cost()) {
        counter.replaced.clear();
        *usage = Usage::of_last_walk(counter);
    } else {
        usage.undo_walks(counter);
    }
    counter.plan.algebra.pool.effort.spend(usage.sizes.len())?;
    Ok(before.clauses - outcome?.clauses >= promised / 2.0)
}
