//! Tries each way to prove a grammar unambiguous, and lets no proof out that the checker rejects.

use super::certificate::{Argument, Certificate, Depths, ParserState, Place, Rivalry};
use super::{checker, overlap, rivalry};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::Cfg;
use crate::query::tables::{Dot, Firsts, Grammar, Table};

/// How it is known that a grammar is unambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unambiguity {
    /// Its LALR(1) parser has no conflict.
    Lalr1,
    /// Its LR(1) parser has no conflict.
    Lr1,
    /// The LR(1) parser that reads from right to left has no conflict.
    Lr1Backwards,
    /// Two runs of its LR parser that part at a conflict cannot both accept.
    Noncanonical,
    /// The same for the parser that reads from right to left.
    NoncanonicalBackwards,
    /// No two rules of a nonterminal share a word, and no rule splits a word in two ways.
    NoOverlap,
}

impl std::fmt::Display for Unambiguity {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::Lalr1 => "it is LALR(1)",
            Self::Lr1 => "it is LR(1)",
            Self::Lr1Backwards => "it is LR(1) from right to left",
            Self::Noncanonical => "two parses that part at an LR conflict never both succeed",
            Self::NoncanonicalBackwards => {
                "from right to left, two parses that part at an LR conflict never both succeed"
            }
            Self::NoOverlap => "no two rules share a word, and no rule splits a word in two ways",
        })
    }
}

/// A step of building tables takes a fraction of the time of a step in a search.
pub const TABLE_STEPS_PER_STEP: u64 = 8;
/// From the quickest to the most exact. Large grammars need few common states, since each one more
/// multiplies the stacks by the number of places where a nonterminal is used.
const DEPTHS: [(usize, usize); 7] = [(1, 1), (1, 4), (2, 4), (3, 6), (5, 8), (8, 14), (14, 24)];
/// The heights up to which the approximations of the rules are exact, in the order of trying.
const HEIGHTS: [usize; 6] = [1, 2, 3, 5, 8, 12];

/// Each method with its number of levels. The plainest reason comes first.
const METHODS: [(Unambiguity, usize); 5] = [
    (Unambiguity::Lr1, 1),
    (Unambiguity::Lr1Backwards, 1),
    (Unambiguity::Noncanonical, DEPTHS.len()),
    (Unambiguity::NoOverlap, HEIGHTS.len()),
    (Unambiguity::NoncanonicalBackwards, DEPTHS.len()),
];

/// The tables of a grammar as it is read in one direction.
pub struct Reading {
    pub grammar: Grammar,
    pub firsts: Firsts,
    pub table: Table,
    is_backwards: bool,
}

impl Reading {
    pub fn new(source: &Cfg, is_backwards: bool, meter: &mut Meter) -> Result<Self> {
        let grammar = if is_backwards {
            let mut reversed = source.clone();
            reversed.rules.iter_mut().for_each(|rule| rule.right.reverse());
            Grammar::useful(&reversed)
        } else {
            Grammar::useful(source)
        };
        Self::of(grammar, is_backwards, meter)
    }

    pub fn of(grammar: Grammar, is_backwards: bool, meter: &mut Meter) -> Result<Self> {
        let firsts = Firsts::new(&grammar, meter)?;
        let table = Table::lalr1(&grammar, &firsts, meter)?;
        Ok(Self { grammar, firsts, table, is_backwards })
    }

    /// The certificate that this grammar is LR(1), if it is.
    pub fn as_lr1(&self, meter: &mut Meter) -> Result<Option<Certificate>> {
        if self.table.conflicts.is_empty() {
            return Ok(Some(self.certificate(&self.table, Rivalry::default())));
        }
        if self.table.shift_conflict().is_some() {
            return Ok(None);
        }
        let split = self.table.split(&self.grammar, &self.firsts, meter)?;
        Ok(split.conflicts.is_empty().then(|| self.certificate(&split, Rivalry::default())))
    }

    pub fn as_noncanonical(&self, level: usize, meter: &mut Meter) -> Result<Option<Certificate>> {
        let depths = Depths { common: DEPTHS[level].0, kept: DEPTHS[level].1 };
        let rivalry = rivalry::follow(&self.grammar, &self.firsts, &self.table, depths, meter)?;
        Ok(rivalry.map(|rivalry| self.certificate(&self.table, rivalry)))
    }

    fn certificate(&self, table: &Table, rivalry: Rivalry) -> Certificate {
        let Table { automaton, flow, lookaheads, .. } = table;
        let states = automaton.states().map(|state| {
            let mut lookaheads = lookaheads[flow.nodes(state)].iter().cloned();
            let kernel = automaton.kernel(state).iter().map(|&dot| place(dot, &self.grammar));
            let predicted = automaton.predicted(state, &self.grammar).map(|name| name.index());
            ParserState {
                kernel: kernel.zip(&mut lookaheads).collect(),
                predicted: predicted.zip(lookaheads).collect(),
                moves: automaton.moves(state).map(|(sign, to)| (sign as u32, to.0)).collect(),
            }
        });
        certificate(&self.grammar, self.is_backwards, Argument::Parser(states.collect(), rivalry))
    }
}

pub fn without_overlap(
    source: &Cfg,
    level: usize,
    meter: &mut Meter,
) -> Result<Option<Certificate>> {
    let grammar = Grammar::useful(source);
    let walks = overlap::refute(&grammar, HEIGHTS[level], meter)?;
    Ok(walks.map(|walks| certificate(&grammar, false, Argument::NoOverlap(walks))))
}

fn certificate(grammar: &Grammar, is_backwards: bool, argument: Argument) -> Certificate {
    let letters = grammar.letters.iter().map(|letter| letter.first).collect();
    Certificate { is_backwards, letters, argument }
}

pub fn place(dot: Dot, grammar: &Grammar) -> Place {
    (grammar.rule_id(dot).index(), grammar.offset(dot))
}

/// The attempts at a proof. One that runs out of steps is made again when there are more.
pub struct Attempts<'a> {
    source: &'a Cfg,
    context: &'a Context<'a>,
    forwards: Option<&'a Reading>,
    backwards: Option<Reading>,
    /// For each method, the first level of precision that has not failed.
    levels: [usize; METHODS.len()],
}

impl<'a> Attempts<'a> {
    pub fn new(source: &'a Cfg, forwards: Option<&'a Reading>, context: &'a Context<'a>) -> Self {
        Self { source, context, forwards, backwards: None, levels: Default::default() }
    }

    /// Gives each method about so many steps.
    pub fn prove(&mut self, steps: u64) -> Result<Option<Unambiguity>> {
        for (index, (method, level_count)) in METHODS.into_iter().enumerate() {
            let is_tables = matches!(method, Unambiguity::Lr1 | Unambiguity::Lr1Backwards);
            let steps = steps.saturating_mul(if is_tables { TABLE_STEPS_PER_STEP } else { 1 });
            let found = self.context.within_steps(super::PASS, steps, |meter| {
                while self.levels[index] < level_count && self.is_ready(method) {
                    if let Some(certificate) = self.attempt(method, self.levels[index], meter)? {
                        return Ok(Some(certificate));
                    }
                    self.levels[index] += 1;
                }
                Ok(None)
            })?;
            let Some(certificate) = found.flatten() else { continue };
            let mut meter = self.context.without_step_limit().pass("checking the proof");
            let is_accepted = checker::accepts(self.source, &certificate, &mut meter)?;
            debug_assert!(is_accepted, "the checker rejects the proof that {method}");
            if is_accepted {
                let is_lalr1 = self.forwards.is_some_and(|it| it.table.conflicts.is_empty());
                return Ok(Some(if is_lalr1 { Unambiguity::Lalr1 } else { method }));
            }
            self.levels[index] = level_count;
        }
        Ok(None)
    }

    fn is_ready(&self, method: Unambiguity) -> bool {
        method != Unambiguity::NoncanonicalBackwards || self.backwards.is_some()
    }

    fn attempt(
        &mut self,
        method: Unambiguity,
        level: usize,
        meter: &mut Meter,
    ) -> Result<Option<Certificate>> {
        if method == Unambiguity::Lr1Backwards && self.backwards.is_none() {
            self.backwards = Some(Reading::new(self.source, true, meter)?);
        }
        match (method, self.forwards, self.backwards.as_ref()) {
            (Unambiguity::Lr1, Some(reading), _)
            | (Unambiguity::Lr1Backwards, _, Some(reading)) => reading.as_lr1(meter),
            (Unambiguity::Noncanonical, Some(reading), _)
            | (Unambiguity::NoncanonicalBackwards, _, Some(reading)) => {
                reading.as_noncanonical(level, meter)
            }
            (Unambiguity::NoOverlap, ..) => without_overlap(self.source, level, meter),
            _ => Ok(None),
        }
    }
}
