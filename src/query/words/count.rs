//! Counting words without listing them.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{Words, is_beyond_context_free};
use crate::Result;
use crate::base::context::Context;
use crate::base::limits::Limits;
use crate::base::text::Grouped;
use crate::ir::{Cfg, ClassId, Dfa, Item, Language, SymbolClasses, Terminal};
use crate::passes::automata::{Classified, class_min_dfa};
use crate::passes::route::as_grammar;
use crate::query::parsing::Count;
use crate::query::slices::{BinaryGrammar, Lengths, Slice, Slices};

const PASS: &str = "counting the words";

/// The number of words, or of those with at most `max_len` symbols.
pub fn count_words(
    language: &Language,
    max_len: Option<usize>,
    context: &Context,
) -> Result<Count> {
    if is_beyond_context_free(language) {
        let (mut words, mut count) = (Words::new(language, context)?, 0u64);
        while words.next(max_len.unwrap_or(usize::MAX))?.is_some() {
            count += 1;
        }
        return Ok(Count::Finite(count.into()));
    }
    let source = as_grammar(language, context)?;
    let grammar = BinaryGrammar::new(&source);
    let count = match max_len {
        None if grammar.infinite()[grammar.start.index()] => return Ok(Count::Infinite),
        Some(max_len) if source.self_embedding().is_some() => {
            in_slices(&source, &grammar, max_len, context)?
        }
        Some(max_len) => up_to_length(&class_min_dfa(language, context)?, max_len, context)?,
        None => in_acyclic_dfa(&class_min_dfa(language, context)?, context)?,
    };
    Ok(Count::Finite(count))
}

/// A list of more words than this scrolls by for minutes.
const HUGE_LIST: u32 = 1_000_000;
/// The states and steps that the exact count of a huge list may take: about a tenth of a second.
const COUNTING_EFFORT: usize = 100_000;

/// How many words a finite language has, as a phrase, if that is huge.
pub fn size_if_huge(language: &Language, context: &Context) -> Option<String> {
    let limits =
        Limits { max_states: COUNTING_EFFORT, max_steps: COUNTING_EFFORT as u64, ..context.limits };
    let grammar = as_grammar(language, &context.silent_attempt(context.limits)).ok()?;
    if derivations(&grammar) <= HUGE_LIST.into() {
        return None;
    }
    match count_words(language, None, &context.silent_attempt(limits)) {
        Ok(Count::Finite(count)) if count > HUGE_LIST.into() => Some(match u64::try_from(&count) {
            Ok(count) => format!("{} words", Grouped(count)),
            Err(_) => format!("{count} words"),
        }),
        Ok(_) => None,
        Err(_) => Some("too many words to count quickly".to_owned()),
    }
}

/// A cheap upper bound on the words of a finite language. There a cycle of rules adds no word, so
/// its nonterminals count as one.
fn derivations(grammar: &Cfg) -> f64 {
    let (components, rules) = (grammar.dependencies().components(), grammar.rules_by_left());
    let mut bounds = vec![0.0; components.members.len()];
    for (component, members) in components.members.iter().enumerate() {
        let rights = members.iter().flat_map(|name| rules.get(name.index()));
        let choices = |item: &Item| match *item {
            Item::Terminal(terminal) => terminal.symbol_count() as f64,
            Item::Nonterminal(name) => bounds[components.of(name)],
        };
        let products =
            rights.map(|&it| grammar.rules[it as usize].right.iter().map(choices).product());
        // Zero times infinity is no number, and stands for a rule that derives nothing.
        let sum: f64 = products.filter(|product: &f64| !product.is_nan()).sum();
        bounds[component] = sum;
    }
    bounds[components.of(grammar.start)]
}

fn class_sizes(classes: &SymbolClasses) -> Vec<usize> {
    let size = |class| classes.terminals(ClassId::new(class)).map(Terminal::symbol_count).sum();
    (0..classes.len()).map(size).collect()
}

/// Each state hands its paths on once all of them have arrived.
fn in_acyclic_dfa(dfa: &Classified<Dfa>, context: &Context) -> Result<BigUint> {
    let (sizes, dfa) = (class_sizes(&dfa.classes), &dfa.automaton);
    let mut meter = context.pass(PASS);
    let mut paths = vec![BigUint::ZERO; dfa.state_count()];
    paths[Dfa::START.index()] = 1u32.into();
    let mut total = BigUint::ZERO;
    for state in dfa.topological_order().expect("the language is finite") {
        let here = std::mem::take(&mut paths[state.index()]);
        for step in dfa.transitions_from(state) {
            meter.work(1 + here.iter_u64_digits().len())?;
            paths[step.target.index()] += &here * sizes[step.class.index()];
        }
        if dfa.is_final(state) {
            total += here;
        }
        meter.memory(0)?;
    }
    Ok(total)
}

fn up_to_length(dfa: &Classified<Dfa>, max_len: usize, context: &Context) -> Result<BigUint> {
    let (sizes, dfa) = (class_sizes(&dfa.classes), &dfa.automaton);
    let mut meter = context.pass(PASS);
    let mut paths = FxHashMap::from_iter([(Dfa::START, BigUint::from(1u32))]);
    let mut total = BigUint::ZERO;
    for _ in 0..=max_len {
        if paths.is_empty() {
            break;
        }
        for (state, here) in std::mem::take(&mut paths) {
            for step in dfa.transitions_from(state) {
                meter.work(1 + here.iter_u64_digits().len())?;
                *paths.entry(step.target).or_default() += &here * sizes[step.class.index()];
            }
            if dfa.is_final(state) {
                total += here;
            }
        }
        // A huge `max_len` gives numbers too long to finish, so long numbers count as more steps.
        meter.add_steps(1 + total.bits() / 1024)?;
    }
    Ok(total)
}

fn in_slices(
    source: &Cfg,
    grammar: &BinaryGrammar,
    max_len: usize,
    context: &Context,
) -> Result<BigUint> {
    let sets = || grammar.terminal_sets();
    let classes = SymbolClasses::new(&source.alphabet, sets().flatten(), sets());
    let sizes = class_sizes(&classes);
    let mut slices = Slices::new(context.without_step_limit().pass(PASS));
    let mut lengths = Lengths::new(grammar, &classes, usize::MAX, &mut slices);
    let mut counts = FxHashMap::from_iter([(Slice::END, BigUint::from(1u32))]);
    let mut total = BigUint::ZERO;
    while lengths.next_len().is_some_and(|length| length <= max_len) {
        let Some(words) = lengths.advance(&mut slices)? else { continue };
        let mut pending = vec![words];
        while let Some(&top) = pending.last() {
            let (edges, height) = (slices.edges(top), pending.len());
            pending.extend(
                edges.iter().map(|edge| edge.1).filter(|target| !counts.contains_key(target)),
            );
            if pending.len() == height {
                let paths = edges
                    .iter()
                    .map(|(class, target)| &counts[target] * sizes[class.index()])
                    .sum();
                let digits = counts.entry(top).or_insert(paths).iter_u64_digits().len();
                slices.meter.work(1 + digits)?;
                pending.pop();
            }
        }
        total += &counts[&words];
        slices.meter.states(counts.len())?;
    }
    Ok(total)
}
