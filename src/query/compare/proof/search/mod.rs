//! The search for a proof that one grammar's language is within another's. Nothing here is trusted.
//!
//! It guesses [lemmas](lemmas) from [profiles](profile) of the nonterminals, and proves each by cases.
//! Most cases of a refactored grammar are then one [parse](parser) of a sentential form. The others are
//! [goals](goals) for tactics that [cancel](cancelling), [rewrite](rewriting) and [split](splitting),
//! and [tests on words](testing) keep those away from what is false.

mod cancelling;
mod corners;
mod end;
mod goals;
mod ledger;
mod lemmas;
mod parser;
mod profile;
mod quotient;
mod readings;
mod rewriting;
mod splitting;
mod system;
mod testing;
mod work;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::corners::{Corners, Solution};
use self::end::End;
use self::ledger::Ledger;
use self::lemmas::Status;
use self::parser::Parser;
use self::system::System;
use self::testing::Tester;
use self::work::{Searched, Stop, Work};
use super::certificate::{Certificate, ClaimId, Form, Sym};
use super::pair::Pair;
use crate::Result;
use crate::base::budget::Budget;
use crate::base::context::Context;

#[derive(Clone, Copy)]
struct Style {
    /// The end at which forms are taken apart, and recursion is solved.
    end: End,
    breadth: Breadth,
    /// The numbers of nested case splits that are allowed in turn.
    depths: &'static [usize],
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Breadth {
    /// As deep, but it first splits wherever a parse is stuck. That undoes the inlining of a rule
    /// without any test on words, which are slow in a large grammar. A small one is not searched so.
    Hasty,
    /// Nearly a walk over two automata. What a hypothesis leaves has to follow directly.
    Deep,
    /// As deep, but what a hypothesis leaves may still be taken apart.
    Narrow,
    /// Every tactic is tried at every goal.
    Wide,
}

impl Style {
    fn is_wide(self) -> bool {
        self.breadth == Breadth::Wide
    }
}

/// The styles in which each lemma is tried. A narrow search's first choices are nearly always right, so
/// it first goes as deep as it needs. Where it runs away, only a limit makes it try its other choices.
const STYLES: [Style; 7] = [
    Style { end: End::Left, breadth: Breadth::Hasty, depths: &[8] },
    Style { end: End::Left, breadth: Breadth::Deep, depths: &[40] },
    Style { end: End::Right, breadth: Breadth::Deep, depths: &[40] },
    Style { end: End::Left, breadth: Breadth::Narrow, depths: DEEPENING },
    Style { end: End::Right, breadth: Breadth::Narrow, depths: DEEPENING },
    Style { end: End::Left, breadth: Breadth::Wide, depths: DEEPENING },
    Style { end: End::Right, breadth: Breadth::Wide, depths: DEEPENING },
];
const DEEPENING: &[usize] = &[2, 3, 4, 6, 10];

pub enum Outcome {
    Proved(Certificate),
    /// Some word shows that there is no proof.
    Refuted,
    Open,
}

pub struct Search<'a> {
    pair: &'a Pair,
    /// The side whose language is to be the smaller.
    side: usize,
    work: Work<'a>,
    system: System,
    corners: Corners,
    parser: Parser,
    tester: Tester,
    ledger: Ledger,
    /// The letters and the larger grammar's nonterminals, by their profiles without the empty word.
    by_lanes: FxHashMap<Vec<u32>, Vec<Sym>>,
    partners: FxHashMap<Sym, Vec<Sym>>,
    supersets: FxHashMap<Sym, Vec<Sym>>,
    lemmas: FxHashMap<[Sym; 2], ClaimId>,
    statuses: FxHashMap<ClaimId, Status>,
    style: Style,
    /// The claims within the proof of the lemma in hand, finished or not.
    hypotheses: Vec<ClaimId>,
    /// The goals that failed in that proof, each with the greatest depth at which it did.
    dead_ends: FxHashMap<[Form; 2], usize>,
}

impl<'a> Search<'a> {
    pub fn new(pair: &'a Pair, side: usize, context: &Context<'a>) -> Result<Self> {
        let mut work = Work { budget: Budget::default(), meter: context.silent_pass("the proof") };
        let system = System::new(&pair.rules, &mut work)?;
        work.budget = Budget::default();
        let mut by_lanes: FxHashMap<_, Vec<Sym>> = FxHashMap::default();
        for symbol in (0..pair.rules.letter_count).chain(pair.nonterminals(1 - side)).map(Sym::new)
        {
            if system.is_letter(symbol) || !system[symbol].rules.is_empty() {
                by_lanes.entry(system[symbol].profile.lanes.clone()).or_default().push(symbol);
            }
        }
        Ok(Self {
            pair,
            side,
            work,
            system,
            corners: Corners::new(&pair.rules),
            parser: Parser::default(),
            tester: Tester::default(),
            ledger: Ledger::default(),
            by_lanes,
            partners: FxHashMap::default(),
            supersets: FxHashMap::default(),
            lemmas: FxHashMap::default(),
            statuses: FxHashMap::default(),
            style: STYLES[0],
            hypotheses: Vec::new(),
            dead_ends: FxHashMap::default(),
        })
    }

    /// The work of all calls of [`Search::advance`].
    pub fn spent(&self) -> u64 {
        self.work.budget.spent()
    }

    /// Goes on for `work` more units, of which one try at one lemma gets `effort`. The lemmas that were
    /// proved before are kept.
    pub fn advance(&mut self, work: u64, effort: u64) -> Result<Outcome> {
        self.work.budget.allow(work);
        match self.prove_inclusion(effort) {
            Ok(outcome) => Ok(outcome),
            Err(Stop::Exhausted) => Ok(Outcome::Open),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    fn prove_inclusion(&mut self, effort: u64) -> Searched<Outcome> {
        let [smaller, larger] = self.pair.inclusion(self.side);
        let root = self.lemma(smaller, larger);
        if self.is_plausible(&[smaller], &[larger])? && self.prove_lemmas(root, effort)? {
            let defined = (self.pair.rules.of.len()..self.system.len()).map(Sym::new);
            let definitions = defined.map(|symbol| self.system[symbol].rules.clone()).collect();
            return Ok(Outcome::Proved(Certificate {
                definitions,
                claims: self.ledger.extract(root),
            }));
        }
        Ok(if self.tester.is_refuted(&[smaller], &[larger]) {
            Outcome::Refuted
        } else {
            Outcome::Open
        })
    }

    /// Whether `symbol` is a nonterminal of the smaller grammar.
    fn is_own(&self, symbol: Sym) -> bool {
        self.pair.nonterminals(self.side).contains(&symbol.index())
    }

    fn is_plausible(&mut self, form: &[Sym], bound: &[Sym]) -> Searched<bool> {
        self.tester.is_plausible(form, bound, &self.system, &mut self.work)
    }

    /// The recursion of `symbol` at the end where the search works, solved.
    fn solution(&mut self, symbol: Sym) -> Searched<Option<Rc<Solution>>> {
        let Self { corners, system, ledger, work, style, .. } = self;
        corners.solve(symbol, style.end, system, ledger, work)
    }
}
