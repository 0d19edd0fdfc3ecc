//! Minimisation by rounds of partition refinement (Moore's algorithm).

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::machine::Machine;
use crate::Result;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::ir::{ClassId, ClassNfaBuilder, StateId};
use crate::passes::automata::trim::breadth_first;
use crate::passes::lesson::{Details, Lesson, Listing, all_of};

/// The states of a DFA in blocks, which are numbered in the order of their first members.
struct Partition {
    blocks: Vec<Vec<StateId>>,
    block_of: Vec<usize>,
}

impl Partition {
    fn by<Key: std::hash::Hash + Eq>(dfa: &Machine, key: impl Fn(StateId) -> Key) -> Self {
        let mut blocks: IndexMap<Key, Vec<StateId>, FxBuildHasher> = IndexMap::default();
        let block_of = dfa.automaton.states().map(|state| {
            let entry = blocks.entry(key(state));
            let number = entry.index();
            entry.or_default().push(state);
            number
        });
        Self { block_of: block_of.collect(), blocks: blocks.into_values().collect() }
    }

    fn of(&self, state: StateId) -> usize {
        self.block_of[state.index()]
    }

    fn text(&self, dfa: &Machine) -> String {
        let blocks = self.blocks.iter().zip(1..);
        blocks.map(|(block, number)| format!("#{number} = {}", dfa.set_name(block))).join("  ")
    }
}

/// Where a complete DFA goes.
fn next(dfa: &Machine, state: StateId, class: ClassId) -> StateId {
    dfa.automaton.transitions_from(state)[class.index()].target
}

pub fn minimise(dfa: Machine, is_complete: bool, context: &Context) -> Result<Machine> {
    let dfa = completed(reachable_part(dfa, context)?, context)?;
    let mut meter = context.pass("partition refinement");
    let mut partition = Partition::by(&dfa, |state| dfa.automaton.is_final(state));
    context.try_explain(|| {
        let explanation = match partition.blocks.len() {
            1 => "The states are all final or all not final, so they begin in one block.",
            _ => {
                "The empty word tells the final states from the others, so they begin in two \
                 blocks."
            }
        };
        let mut details = Details::new(context);
        details.add(|| format!("blocks: {}", partition.text(&dfa)));
        Ok(dfa.lesson("round 0", explanation, context)?.with_details(details))
    })?;
    for round in 1.. {
        // There can be as many rounds as states.
        meter.add_steps(dfa.automaton.state_count() as u64)?;
        let refined = Partition::by(&dfa, |state| {
            let targets = dfa.class_ids().map(|class| partition.of(next(&dfa, state, class)));
            (partition.of(state), targets.collect_vec())
        });
        context.try_explain(|| explain_round(&dfa, round, &partition, &refined, context))?;
        if refined.blocks.len() == partition.blocks.len() {
            break;
        }
        partition = refined;
    }
    let minimal = merged(&dfa, &partition, context)?;
    if is_complete { Ok(minimal) } else { without_dead_state(minimal, context) }
}

fn reachable_part(dfa: Machine, context: &Context) -> Result<Machine> {
    let reached = breadth_first(&dfa.automaton).members().iter().copied().sorted().collect_vec();
    if reached.len() == dfa.automaton.state_count() {
        return Ok(dfa);
    }
    let part = dfa.restricted(&reached);
    context.try_explain(|| {
        let others = dfa.automaton.states().filter(|state| reached.binary_search(state).is_err());
        let others = all_of(others.map(|state| dfa.name(state)));
        let explanation =
            format!("No word leads to {others}, so the language is the same without.");
        Ok(part
            .lesson("unreachable states removed", explanation, context)?
            .with_listing(Listing::Whole))
    })?;
    Ok(part)
}

fn completed(dfa: Machine, context: &Context) -> Result<Machine> {
    let partial = &dfa.automaton;
    if partial.states().all(|state| partial.transitions_from(state).len() == dfa.classes.len()) {
        return Ok(dfa);
    }
    let (mut meter, mut total) =
        (context.pass("adding the dead state"), ClassNfaBuilder::default());
    total.add_states(partial.state_count());
    let dead = total.add_state();
    meter.states(total.state_count())?;
    for (state, class) in partial.states().cartesian_product(dfa.class_ids()) {
        total.add_transition(state, class, partial.targets(state, class).next().unwrap_or(dead));
        meter.memory(total.bytes())?;
    }
    dfa.class_ids().for_each(|class| total.add_transition(dead, class, dead));
    let total = total.build(vec![dfa.start()], partial.finals.ones().map(StateId::new));
    let total = dfa.with(total, dfa.names.iter().map(|it| &**it).chain(["dead"]).map(String::from));
    context.try_explain(|| {
        let explanation = format!(
            "States are compared by their moves, so each missing move now leads to a new state, \
             {}, that accepts nothing.",
            total.name(dead)
        );
        Ok(total.lesson("dead state added", explanation, context)?.with_listing(Listing::Whole))
    })?;
    Ok(total)
}

fn explain_round(
    dfa: &Machine,
    round: usize,
    before: &Partition,
    after: &Partition,
    context: &Context,
) -> Result<Lesson> {
    let block = |state| format!("#{}", before.of(state) + 1);
    let mut details = Details::new(context);
    details.add(|| format!("before: {}", before.text(dfa)));
    for members in &before.blocks {
        let leaders = members.iter().copied().unique_by(|&state| after.of(state)).collect_vec();
        let [one, other, ..] = leaders[..] else { continue };
        let differs =
            |&it: &ClassId| before.of(next(dfa, one, it)) != before.of(next(dfa, other, it));
        let class = dfa.class_ids().find(differs).expect("some symbol has parted them");
        details.add(|| {
            let parts =
                leaders.iter().map(|&it| dfa.set_name(&after.blocks[after.of(it)])).collect_vec();
            let goes =
                |state| format!("{} goes into {}", dfa.name(state), block(next(dfa, state, class)));
            format!(
                "{} splits into {}: on {}, {} but {}",
                dfa.set_name(members),
                all_of(parts.iter().map(String::as_str)),
                dfa.class_text(class),
                goes(one),
                goes(other)
            )
        });
    }
    let explanation = if after.blocks.len() == before.blocks.len() {
        "In each block all states go into the same blocks, so nothing splits, and no word of any \
         length tells two states of a block apart."
            .to_owned()
    } else {
        details.add(|| {
            format!("after: {}", after.blocks.iter().map(|it| dfa.set_name(it)).format("  "))
        });
        format!(
            "A block splits where a symbol takes its states into different blocks, since a word of \
             length {round} then tells them apart."
        )
    };
    let symbols = dfa.class_ids().map(|class| format!("on {}", dfa.class_text(class)));
    let header = ["block", "state"].map(String::from).into_iter().chain(symbols).collect();
    let rows = before.blocks.iter().flatten().map(|&state| {
        let targets = dfa.class_ids().map(|class| block(next(dfa, state, class)));
        [block(state), dfa.name(state).to_owned()].into_iter().chain(targets).collect()
    });
    let table = std::iter::once(header).chain(rows).collect();
    Ok(dfa
        .lesson(format!("round {round}"), explanation, context)?
        .with_details(details)
        .with_table(table))
}

fn merged(dfa: &Machine, partition: &Partition, context: &Context) -> Result<Machine> {
    let block = |state| StateId::new(partition.of(state));
    let mut builder = ClassNfaBuilder::default();
    for members in &partition.blocks {
        let source = builder.add_state();
        for class in dfa.class_ids() {
            builder.add_transition(source, class, block(next(dfa, members[0], class)));
        }
    }
    let finals = dfa.automaton.finals.ones().map(StateId::new).map(block);
    let names = partition.blocks.iter().map(|members| dfa.set_name(members));
    let minimal = dfa.with(builder.build(vec![block(dfa.start())], finals), names);
    context.try_explain(|| {
        let explanation = "The states of a block accept the same words, so each block becomes one \
            state, and those of different blocks do not, so no complete DFA has fewer.";
        Ok(minimal.lesson("blocks merged", explanation, context)?.with_listing(Listing::Whole))
    })?;
    Ok(minimal)
}

/// A minimal DFA has at most one state that accepts nothing. If that is the start, it stays.
fn without_dead_state(minimal: Machine, context: &Context) -> Result<Machine> {
    let total = &minimal.automaton;
    let is_dead = |&state: &StateId| {
        !total.is_final(state) && total.transitions_from(state).iter().all(|it| it.target == state)
    };
    let Some(dead) = total.states().find(is_dead) else { return Ok(minimal) };
    let partial = if dead == minimal.start() {
        let mut bare = ClassNfaBuilder::default();
        let start = bare.add_state();
        minimal.with(bare.build(vec![start], []), [minimal.name(dead).to_owned()])
    } else {
        minimal.restricted(&total.states().filter(|&state| state != dead).collect_vec())
    };
    context.try_explain(|| {
        let explanation = format!(
            "No word is accepted from {}, so the moves to it are left out; {} keeps them.",
            minimal.name(dead),
            context.name_of(Setting::Complete)
        );
        Ok(partial.lesson("dead state removed", explanation, context)?.with_listing(Listing::Whole))
    })?;
    Ok(partial)
}
