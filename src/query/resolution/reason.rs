//! Why a goal got no "yes".

use super::{Engine, Goal, PASS, Prover, automaton, unary};
use crate::base::context::Context;
use crate::base::error::{Result, catch_limit};
use crate::ir::{ClassViolation, EfsClass, Language};
use crate::query::parsing::Rejection;

/// The rule that infers a negation (Yamamoto, sections 5 and 6).
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Negation {
    /// Every fair derivation fails.
    FiniteFailure,
    /// There is no refutation, but derivations were not all seen to end.
    ClosedWorld,
}

/// Why a ground goal is false.
#[derive(Debug, Default)]
pub struct Reason {
    /// The position of the first symbol that is not in the alphabet.
    pub unknown_symbol: Option<usize>,
    /// How the negation is inferred, if the language is a logic program.
    pub negation: Option<Negation>,
    /// Where the word stops fitting, if a parser or an automaton decides it.
    pub rejection: Option<Rejection>,
}

/// Telling the two rules apart changes no verdict, so it gets this share of the steps.
const SHARE_OF_STEPS: u64 = 10;

impl Prover<'_> {
    /// The reason for a "no".
    pub fn reason(&self, goal: &Goal, context: &Context) -> Result<Reason> {
        let alphabet = self.language.alphabet();
        let unknown_symbol = goal.symbols().position(|symbol| !alphabet.contains(symbol));
        let word = goal.word_of(self.start());
        let rejection = match (&word, &self.engine) {
            (Some(word), Engine::Chart(parsing)) => parsing.parser.recognise(word, context)?.err(),
            (Some(word), Engine::Automaton(nfa)) => {
                let live = self.live_states.get_or_init(|| automaton::live_states(nfa));
                Some(automaton::rejection(nfa, live, word, &mut context.silent_pass(PASS))?)
            }
            _ => None,
        };
        let is_program = matches!(self.language, Language::Efs(_) | Language::Us(_));
        let negation = (unknown_symbol.is_none()
            && (is_program || rejection.is_none())
            && self.rewriter().is_none())
        .then(|| self.negation(goal, context));
        Ok(Reason { unknown_symbol, negation: negation.transpose()?, rejection })
    }

    fn negation(&self, goal: &Goal, context: &Context) -> Result<Negation> {
        let mut context = *context;
        context.limits.max_steps /= SHARE_OF_STEPS;
        let meter = &mut context.pass(PASS);
        let fails_finitely = match (self.language, &self.basis) {
            (Language::Efs(efs), _)
                if *self.is_reducing.get_or_init(|| efs.is(EfsClass::Reducing)) =>
            {
                Ok(true)
            }
            (Language::Us(program), _) if unary::is_reducing(program) => Ok(true),
            (_, Some(basis)) => basis.fails_finitely(&goal.unary_atoms(), meter),
            _ => self.plain_program().fails_finitely(&goal.atoms, meter),
        };
        let is_shown = catch_limit(fails_finitely)?.unwrap_or(false);
        Ok(if is_shown { Negation::FiniteFailure } else { Negation::ClosedWorld })
    }

    /// The first clause that the goal depends on and that is not variable-bounded.
    pub fn unbounded_clause(&self, goal: &Goal) -> Option<ClassViolation> {
        let Language::Efs(efs) = self.language else { return None };
        let (used, positions) = efs.part_used_by(goal.atoms.iter().map(|atom| atom.predicate));
        let violation = used.violation(EfsClass::VariableBounded)?;
        Some(ClassViolation { clause: positions[violation.clause], ..violation })
    }
}
