//! Asking the prover about the same words in two languages. It builds no automaton to decide them.

use fastrand::Rng;
use itertools::Itertools;

use super::sentences::Sentences;
use super::{Finding, Relation, Scope, Side, translated};
use crate::base::context::Context;
use crate::ir::{Alphabet, Language, Symbol, Terminal, UsProgram};
use crate::passes::route::as_grammar;
use crate::query::random::{Request, random_words};
use crate::query::resolution::Prover;
use crate::query::slices::BinaryGrammar;
use crate::{Error, Result};

/// The last random word is about this much longer than the shortest word: well past the lengths
/// that are compared in full, and still quick to parse.
const MOST_SLACK: usize = 100;
/// Parsing is cubic at worst, so a language without a word this short is not sampled.
const LONGEST_SAMPLED: usize = 2000;
/// Over one symbol there is one word of each length, and longer ones are no longer short.
const LONGEST_SHORT_WORD: usize = 64;
/// The words that are to use every rule: one for each, within these bounds. At this length they take
/// a fraction of a second to parse, even in an ambiguous grammar, and few are longer.
const FEWEST_COVERING: usize = 32;
const MOST_COVERING: usize = 1000;
const COVERING_LENGTH: usize = 64;
/// They may also be so many times as long as the words that were all compared, which is farther than
/// the rest of the steps would take that comparison.
const COVERING_REACH: usize = 3;
/// The more heads a word is made of, the less likely it is that they fit together.
const MOST_HEADS_SPLICED: u32 = 4;
/// The prover's memory for one word of a US program: a fixed part, and a part for each clause and
/// functor. No other limit applies to it there, and a few small programs would take minutes for
/// each word. Most need a fraction of this.
const PROGRAM_BYTES: usize = 1 << 20;
const BYTES_PER_FUNCTOR: usize = 1 << 10;

pub struct Verification {
    pub finding: Finding,
    /// How many words the prover decided alike for both sides.
    pub samples: usize,
    pub longest_sample: usize,
}

impl Verification {
    pub(super) fn of(finding: Finding) -> Self {
        Self { finding, samples: 0, longest_sample: 0 }
    }
}

/// Counts the words on which the two agree, and stops at the first on which they do not.
pub struct Trial<'a> {
    provers: [Prover<'a>; 2],
    /// Where the comparison was exact, the prover gives up beyond so many bytes.
    allowances: [Option<usize>; 2],
    scope: Scope,
    verification: &'a mut Verification,
    context: Context<'a>,
}

impl<'a> Trial<'a> {
    pub fn new(
        languages: [&'a Language; 2],
        scope: Scope,
        verification: &'a mut Verification,
        context: &Context<'a>,
    ) -> Result<Self> {
        let provers = [Prover::new(languages[0], context)?, Prover::new(languages[1], context)?];
        let is_settled = matches!(verification.finding, Finding::Equal | Finding::Proved(_));
        let allowances = languages.map(|language| allowance(language).filter(|_| is_settled));
        Ok(Self { provers, allowances, scope, verification, context: *context })
    }

    /// The first `count` words over the first language's alphabet, the shortest first.
    pub fn short_words(&mut self, count: usize) -> Result<()> {
        let alphabet = self.provers[0].language().alphabet();
        let symbols = alphabet.terminals().into_iter().flat_map(Terminal::symbols);
        let symbols = symbols.take(count).collect_vec();
        let words = (0..=LONGEST_SHORT_WORD).flat_map(|length| {
            std::iter::repeat_n(symbols.iter().copied(), length).multi_cartesian_product()
        });
        words.take(count).try_for_each(|word| self.ask(&word, alphabet))
    }

    /// `count` times a fact of `program`, alone and behind the heads of a few random clauses.
    pub fn spliced_heads(&mut self, program: &UsProgram, count: usize) -> Result<()> {
        let mut random = Rng::with_seed(2001);
        let facts = program.clauses.iter().filter(|clause| clause.body.is_empty());
        for fact in facts.cycle().take(count) {
            let mut word = fact.head.functors.to_vec();
            for _ in 0..=random.u32(0..=MOST_HEADS_SPLICED) {
                self.ask(&word, &program.alphabet)?;
                let clause = &program.clauses[random.u32(0..program.clauses.len() as u32) as usize];
                word.splice(..0, clause.head.functors.iter().copied());
            }
        }
        Ok(())
    }

    /// `count` random words of `language`, longer and longer, and a near miss of each.
    pub fn sentences(&mut self, language: &Language, count: usize) -> Result<()> {
        if self.has_ended() {
            return Ok(());
        }
        let grammar = BinaryGrammar::new(&*as_grammar(language, &self.context)?);
        if grammar.shortest(grammar.start) > LONGEST_SAMPLED {
            return Ok(());
        }
        let alphabet = language.alphabet();
        let (mut sentences, terminals) = (Sentences::new(&grammar), alphabet.terminals());
        for round in 1..=count {
            let sentence = sentences.sentence(round * MOST_SLACK / count);
            self.ask(&sentence, alphabet)?;
            self.ask(&sentences.near_miss(&sentence, &terminals), alphabet)?;
        }
        Ok(())
    }

    /// `count` random words of one side, all of which the other side has to hold too.
    pub fn words_of(&mut self, side: Side, count: usize) -> Result<()> {
        let language = self.provers[side as usize].language();
        let request = Request { count, seed: 0, lengths: 0..=LONGEST_SAMPLED, near_misses: false };
        let words = random_words(language, &request, &self.context.attempt(self.context.limits))?;
        words.iter().flatten().unique().try_for_each(|word| self.ask(word, language.alphabet()))
    }

    fn has_ended(&self) -> bool {
        matches!(self.verification.finding, Finding::Different { .. })
    }

    fn ask(&mut self, word: &[Symbol], alphabet: &Alphabet) -> Result<()> {
        if self.has_ended() || (self.scope.ignore_empty && word.is_empty()) {
            return Ok(());
        }
        self.context.check_cancelled()?;
        let [first, second] =
            self.provers.each_ref().map(|it| translated(word, alphabet, it.language().alphabet()));
        self.verification.finding = match (self.accepts(0, &first)?, self.accepts(1, &second)?) {
            (true, false) => Finding::Different { words: vec![first], only_in: Side::First },
            (false, true) => Finding::Different { words: vec![second], only_in: Side::Second },
            _ => {
                self.verification.samples += 1;
                self.verification.longest_sample = self.verification.longest_sample.max(word.len());
                return Ok(());
            }
        };
        Ok(())
    }

    fn accepts(&self, side: usize, word: &[Symbol]) -> Result<bool> {
        let prover = &self.provers[side];
        let Some(bytes) = self.allowances[side] else { return prover.accepts(word, &self.context) };
        let mut context = self.context.silent_attempt(self.context.limits);
        context.limits.max_memory = context.limits.max_memory.min(bytes);
        prover.accepts(word, &context)
    }
}

/// A word that refutes the relation, among random ones that between them use every rule that fits.
/// No word of a length `up_to` does.
pub fn difference_by_rules(
    languages: [&Language; 2],
    scope: Scope,
    up_to: usize,
    context: &Context,
) -> Result<Option<Finding>> {
    let context = &context.attempt(context.limits);
    let mut found = Verification::of(scope.agreed(0, None));
    let longest = up_to.saturating_mul(COVERING_REACH).clamp(COVERING_LENGTH, LONGEST_SAMPLED);
    for side in 0..if scope.relation == Relation::Equal { 2 } else { 1 } {
        let language = languages[side];
        let tried = as_grammar(language, context).and_then(|grammar| {
            let count = grammar.rules.len().clamp(FEWEST_COVERING, MOST_COVERING);
            let request = Request { count, seed: 0, lengths: 0..=longest, near_misses: false };
            let words = random_words(language, &request, context)?;
            let mut trial = Trial::new(languages, scope, &mut found, context)?;
            words
                .iter()
                .flatten()
                .filter(|word| word.len() > up_to)
                .unique()
                .try_for_each(|word| trial.ask(word, language.alphabet()))
        });
        // A grammar may have no word that short, and at a limit the comparison stands as it was.
        if let Err(Error::Cancelled) = tried {
            return Err(Error::Cancelled);
        }
    }
    Ok(Some(found.finding).filter(|it| matches!(it, Finding::Different { .. })))
}

/// The bytes that the prover may take for a word of `language`, where that is bounded.
fn allowance(language: &Language) -> Option<usize> {
    let Language::Us(program) = language else { return None };
    let size: usize = program.clauses.iter().map(|it| 1 + it.head.functors.len()).sum();
    Some(size.saturating_mul(BYTES_PER_FUNCTOR).saturating_add(PROGRAM_BYTES))
}
