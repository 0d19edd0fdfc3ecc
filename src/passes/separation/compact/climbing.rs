//! Hill climbing over a plan's choices, one node at a time.

use super::effort::Attempt;
use super::plan::{Choice, Decision, NodeId};
use super::size::Size;
use super::tally::Tally;
use super::usage::Usage;

/// A round that gains a smaller share than this is the last.
const LEAST_GAIN: f64 = 0.002;

/// Opening and sorting make new languages, and flattening makes many. They need these shares.
const LEAST_SHARE_TO_OPEN: f64 = 0.000_5;
const LEAST_SHARE_TO_FLATTEN: f64 = 0.005;

/// A trial has time only for the nodes with at least this share.
const LEAST_SHARE_IN_TRIAL: f64 = 0.002;

/// Which nodes a round of climbing visits.
#[derive(Clone, Copy)]
pub(super) enum Route {
    /// All, each before those that it is written with.
    Downwards,
    /// Those with at least this share of the clauses, the heaviest first.
    ByWeight { least_share: f64 },
    /// The heaviest of those from the number `first_new` on, while the plan may yet beat a cost.
    Trial { first_new: usize, to_beat: f64 },
}

impl Route {
    fn nodes(self, usage: &Usage, tally: &Tally) -> Vec<NodeId> {
        let share = |node| usage.share(node, &tally.plan);
        match self {
            Route::Downwards => usage.order.clone(),
            Route::ByWeight { least_share } => usage.heaviest(least_share, share),
            Route::Trial { first_new, .. } => usage.heaviest(LEAST_SHARE_IN_TRIAL, |node| {
                if node.index() < first_new { 0.0 } else { share(node) }
            }),
        }
    }

    fn tries(self, choice: Choice, share: f64) -> bool {
        match (self, choice) {
            (Route::Downwards, _) => true,
            (_, Choice::Flat(_)) => share >= LEAST_SHARE_TO_FLATTEN,
            (_, Choice::Open(_) | Choice::Sort) => share >= LEAST_SHARE_TO_OPEN,
            _ => true,
        }
    }

    /// A batch changes at most one node in so many. Light nodes, which come last by weight, rarely
    /// get in each other's way.
    fn nodes_per_change(self) -> usize {
        if matches!(self, Route::Downwards) { 256 } else { 32 }
    }
}

/// Improves a plan that has just been counted, until no single change does or the steps run out.
pub(super) fn improve(tally: &mut Tally, route: Route, steps: u64) -> Attempt<Size> {
    tally.plan.algebra.pool.effort.allow(steps);
    // A change that is cut short is undone, so the plan stays whole.
    climb(tally, route).unwrap_or_default();
    tally.plan.algebra.pool.effort.allow_replay();
    tally.total(f64::INFINITY)
}

/// Changes are checked by an exact count, in batches that grow while they keep their promise.
pub(super) fn climb(tally: &mut Tally, route: Route) -> Attempt<()> {
    let mut usage = Usage::of_last_walk(tally);
    tally.replaced.clear();
    let mut batch: Vec<Change> = Vec::new();
    let mut batch_size = if matches!(route, Route::Trial { .. }) { 4 } else { 1 };
    loop {
        let (before, batch_size_before) = (usage.total.cost(), batch_size);
        let nodes = route.nodes(&usage, tally);
        let most = 1 + usage.order.len() / route.nodes_per_change();
        for (position, &node) in nodes.iter().enumerate() {
            let share = if usage.is_used(node) { usage.share(node, &tally.plan) } else { 0.0 };
            batch.extend(best_change(tally, &mut usage, node, |it| route.tries(it, share))?);
            if batch.len() >= batch_size || (position + 1 == nodes.len() && !batch.is_empty()) {
                let has_kept_promise = apply(tally, &mut usage, &mut batch)?;
                batch_size =
                    if has_kept_promise { 2 * batch_size } else { batch_size / 2 }.clamp(1, most);
                // The weights say little of a plan that has shrunk so much.
                if !matches!(route, Route::Downwards) && usage.total.cost() < before / 2.0 {
                    break;
                }
            }
        }
        let now = usage.total.cost();
        let is_done = match route {
            // Another round like the last would not do either.
            Route::Trial { to_beat, .. } => now < to_beat || now * (now / before) >= to_beat,
            _ => now >= before * (1.0 - LEAST_GAIN) && batch_size >= batch_size_before,
        };
        if is_done || now.is_nan() {
            return Ok(());
        }
    }
}

struct Change {
    node: NodeId,
    decision: Option<Decision>,
    /// The clauses that it seems to save.
    gain: f64,
}

fn best_change(
    tally: &mut Tally,
    usage: &mut Usage,
    node: NodeId,
    is_tried: impl Fn(Choice) -> bool,
) -> Attempt<Option<Change>> {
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
        if is_tried(choice) && tally.plan.is_worth_trying(node, choice)? {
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
