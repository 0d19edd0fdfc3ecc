//! Whether two languages are the same, or nested, or disjoint, and if not, a shortest word that
//! shows it.

mod automata;
mod common_word;
mod grammars;
mod inclusion;
mod joint;
mod listings;
mod mixed;
pub mod proof;
mod sentences;
mod trial;
mod verify;
mod walk;

pub use verify::{verify, verify_approximation};

use self::proof::{Attempt, Proof, pair_of};
use super::resolution::{Answer, Goal, Prover};
use super::words::is_beyond_context_free;
use crate::base::context::Context;
use crate::base::limits::{LimitReached, Resource};
use crate::base::setting::Setting;
use crate::ir::{Alphabet, Language, Symbol};
use crate::passes::form::Form;
use crate::passes::route::obstacle;
use crate::{Error, Result};

/// One of two languages that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The one that was named first.
    First,
    /// The one that was named second.
    Second,
}

/// What a comparison sets out to show of two languages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// They have the same words.
    #[default]
    Equal,
    /// Every word of the first is in the second.
    Subset,
    /// No word is in both.
    Disjoint,
}

impl Relation {
    /// Whether a word refutes the relation, given which of the two languages hold it.
    fn is_refuted_by(self, [in_first, in_second]: [bool; 2]) -> bool {
        match self {
            Self::Equal => in_first != in_second,
            Self::Subset => in_first && !in_second,
            Self::Disjoint => in_first && in_second,
        }
    }

    /// Whether one of some words could refute it, given which of the languages hold any of them.
    fn is_open(self, [in_first, in_second]: [bool; 2]) -> bool {
        match self {
            Self::Equal => in_first || in_second,
            Self::Subset => in_first,
            Self::Disjoint => in_first && in_second,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Scope {
    pub relation: Relation,
    /// Where to stop, if the comparison cannot be exact.
    pub max_len: Option<usize>,
    pub ignore_empty: bool,
}

impl Scope {
    fn includes(self, length: usize) -> bool {
        self.max_len.is_none_or(|max_len| length <= max_len)
    }

    /// The end of a comparison that found no difference in the words shorter than `next_len`.
    fn agreed(self, next_len: usize, limit: Option<LimitReached>) -> Finding {
        match self.max_len {
            Some(max_len) if next_len > max_len => Finding::Agree { up_to: max_len, limit: None },
            _ => Finding::Agree { up_to: next_len.saturating_sub(1), limit },
        }
    }
}

#[derive(Clone, Debug)]
pub enum Finding {
    /// The relation holds, as a decision procedure has shown.
    Equal,
    /// The relation holds, by a proof about the grammars.
    Proved(Box<Proof>),
    /// A word for each argument of the start, in the symbols of a side that holds them. Against
    /// [`Relation::Disjoint`], the other side does too.
    Different { words: Answer, only_in: Side },
    /// No difference up to a length: the one asked for, or else the one at which `limit` struck.
    Agree { up_to: usize, limit: Option<LimitReached> },
}

pub fn compare(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
    compare_seeking(languages, scope, true, context)
}

/// Compares the two, and seeks a proof about their grammars only if it `seeks_proof`.
fn compare_seeking(
    languages: [&Language; 2],
    scope: Scope,
    seeks_proof: bool,
    context: &Context,
) -> Result<Finding> {
    let context = &context.without_steps();
    let [first, second] = languages.map(Language::arity);
    if first != second {
        return Err(Error::refused(format!(
            "the first start has arity {first} and the second {second}; choose others with {}",
            context.name_of(Setting::Start)
        )));
    }
    let pair = || if seeks_proof { pair_of(languages, scope, context) } else { Ok(None) };
    let by_grammars = |as_automaton| {
        if let Some(exact) = mixed::compare(languages, as_automaton, scope, context)? {
            return Ok(exact);
        }
        let pair = pair()?;
        let mut attempt = pair.as_ref().map(|it| Attempt::new(it, languages, scope, context));
        grammars::compare(languages, scope, attempt.as_mut(), context)
    };
    let finding = if languages.iter().any(|language| is_beyond_context_free(language)) {
        listings::compare(languages, scope, context)?
    } else if !languages.into_iter().all(is_regular) {
        by_grammars(languages.map(is_regular))?
    } else {
        // Close grammars are far quicker to prove equal than their automata are to build.
        if languages.into_iter().all(has_grammar)
            && !languages.into_iter().all(is_one_expression)
            && let Some(pair) = pair()?
            && let Some(proof) = Attempt::new(&pair, languages, scope, context).round()?
        {
            return Ok(Finding::Proved(Box::new(proof)));
        }
        let exact = match scope.relation {
            Relation::Disjoint => common_word::compare(languages, scope, context),
            _ => automata::compare(languages, scope, context),
        };
        match exact {
            // A grammar can be exponentially smaller than its automaton.
            Err(Error::Limit(_)) if languages.iter().any(|language| has_grammar(language)) => {
                by_grammars([!has_grammar(languages[0]), has_grammar(languages[0])])?
            }
            finding => finding?,
        }
    };
    if let Finding::Different { words, only_in } = &finding {
        confirm(languages, words, *only_in, scope.relation, context)?;
    }
    Ok(finding)
}

pub fn is_regular(language: &Language) -> bool {
    obstacle(language, Form::Nfa).is_none()
}

fn has_grammar(language: &Language) -> bool {
    matches!(language, Language::Cfg(_) | Language::Efs(_) | Language::Csg(_) | Language::Pda(_))
}

/// Whether it is a grammar with one name of the user's, as a regular expression is.
fn is_one_expression(language: &Language) -> bool {
    matches!(language, Language::Cfg(it) if it.names.len() <= it.helpers.count_ones(..) + 1)
}

/// Whether a language holds words that another has spelled, or `None` at the step limit.
fn holds(
    prover: &Prover<'_>,
    words: &Answer,
    from: &Alphabet,
    context: &Context,
) -> Result<Option<bool>> {
    match prover.holds(&goal(prover, words, from), context) {
        Err(Error::Limit(limit)) if limit.resource == Resource::Steps => Ok(None),
        decided => decided.map(Some),
    }
}

fn goal(prover: &Prover<'_>, words: &Answer, from: &Alphabet) -> Goal {
    let own: Answer =
        words.iter().map(|it| translated(it, from, prover.language().alphabet())).collect();
    Goal::of_tuple(prover.start(), &own)
}

/// The same word as `to` numbers its symbols.
fn translated(word: &[Symbol], from: &Alphabet, to: &Alphabet) -> Vec<Symbol> {
    word.iter().map(|&symbol| to.symbol(from.text(symbol, &mut [0; 4]))).collect()
}

/// Checks by the prover, which builds none of the comparison's automata, that `words` is in just one,
/// or in both if they were to be disjoint.
fn confirm(
    languages: [&Language; 2],
    words: &Answer,
    only_in: Side,
    relation: Relation,
    context: &Context,
) -> Result<()> {
    let (holder, other) = (languages[only_in as usize], languages[1 - only_in as usize]);
    let verdict = |side| holds(&Prover::new(side, context)?, words, holder.alphabet(), context);
    let is_refuted =
        verdict(holder)? == Some(false) || verdict(other)? == Some(relation != Relation::Disjoint);
    if is_refuted {
        let message =
            "the comparison found a difference that the prover denies; this is a bug in efsc";
        return Err(Error::refused(message));
    }
    Ok(())
}
