//! The [summaries](super::summaries) of a pushdown automaton as a grammar without useless rules.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::summaries::{Control, Summaries};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Alphabet, Cfg, Item, NameId};

/// What a nonterminal other than the start stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning {
    Triple(u32),
    /// A helper, for a prefix that comes about in several ways.
    Prefix(u32),
}

struct Writer<'a, 'm> {
    summaries: &'a Summaries<'a>,
    grammar: Cfg,
    rule_moves: Vec<Option<u32>>,
    names: FxHashMap<Meaning, NameId>,
    without_rules: VecDeque<(Meaning, NameId)>,
    items: usize,
    meter: &'a mut Meter<'m>,
}

/// The grammar, and the move that each of its rules makes.
pub fn of(
    summaries: &Summaries,
    alphabet: Alphabet,
    meter: &mut Meter,
) -> Result<(Cfg, Vec<Option<u32>>)> {
    let mut grammar = Cfg { alphabet, ..Cfg::default() };
    let start = grammar.names.intern("S");
    grammar.start = start;
    let (rule_moves, names, without_rules, items) = Default::default();
    let mut writer = Writer { summaries, grammar, rule_moves, names, without_rules, items, meter };
    writer.add_rules(start, &summaries.runs)?;
    while let Some((meaning, name)) = writer.without_rules.pop_front() {
        match meaning {
            Meaning::Triple(triple) => writer.add_rules(name, &summaries.triples[triple as usize]),
            Meaning::Prefix(prefix) => writer.add_rules(name, &[prefix]),
        }?;
    }
    Ok((writer.grammar, writer.rule_moves))
}

impl Writer<'_, '_> {
    /// A rule for each way of each prefix, in the order of the moves.
    fn add_rules(&mut self, left: NameId, prefixes: &[u32]) -> Result<()> {
        let summaries = self.summaries;
        for &prefix in prefixes.iter().sorted_by_key(|&&prefix| step_of(prefix, summaries)) {
            let ways = &summaries.prefixes[prefix as usize];
            if ways.is_empty() {
                self.add_rule(left, prefix, None)?;
            }
            for &(shorter, triple) in ways {
                self.add_rule(left, shorter, Some(triple))?;
            }
        }
        Ok(())
    }

    /// Adds `left -> prefix last`, with the prefix written out as far as it has only one way.
    fn add_rule(&mut self, left: NameId, mut prefix: u32, last: Option<u32>) -> Result<()> {
        let (summaries, mut triples) = (self.summaries, Vec::from_iter(last));
        while let [(shorter, triple)] = summaries.prefixes[prefix as usize][..] {
            triples.push(triple);
            prefix = shorter;
        }
        let is_written_out = summaries.prefixes[prefix as usize].is_empty();
        let step = step_of(prefix, summaries).filter(|_| is_written_out);
        let read = step.iter().flat_map(|&it| &summaries.machine.moves[it as usize].read);
        let mut right = read.copied().map(Item::Terminal).collect_vec();
        let helper = (!is_written_out).then_some(Meaning::Prefix(prefix));
        let triples = triples.into_iter().rev().filter(|&it| !only_accepts(it, summaries));
        for meaning in helper.into_iter().chain(triples.map(Meaning::Triple)) {
            right.push(Item::Nonterminal(self.name(meaning)));
        }
        self.items += right.len();
        self.meter.memory(self.items.saturating_mul(size_of::<Item>()))?;
        self.grammar.add_rule(left, right);
        self.rule_moves.push(step);
        Ok(())
    }

    fn name(&mut self, meaning: Meaning) -> NameId {
        *self.names.entry(meaning).or_insert_with(|| {
            let name = match meaning {
                Meaning::Triple(it) => self.grammar.names.fresh(&triple_name(it, self.summaries)),
                Meaning::Prefix(_) => self.grammar.add_helper("part"),
            };
            self.without_rules.push_back((meaning, name));
            name
        })
    }
}

fn step_of(prefix: u32, summaries: &Summaries) -> Option<u32> {
    summaries.expansions[summaries.prefix(prefix).expansion as usize].step
}

/// Whether a triple has no rule but the empty one that accepts, and so can be left out.
fn only_accepts(triple: u32, summaries: &Summaries) -> bool {
    let [only] = summaries.triples[triple as usize][..] else { return false };
    summaries.triple(triple).2 == Control::Accepted && summaries.prefixes[only as usize].is_empty()
}

fn triple_name(triple: u32, summaries: &Summaries) -> String {
    let (machine, (from, top, to)) = (summaries.machine, summaries.triple(triple));
    let [from, to] = [from, to].map(|control| match control {
        Control::State(state) => machine.state_name(state).to_owned(),
        Control::Popping(number, popped) => format!("move{}.{popped}", number + 1),
        Control::Accepted => "accept".to_owned(),
    });
    format!("[{from},{},{to}]", top.map_or("empty", |symbol| &machine.stack_symbols[symbol]))
}
