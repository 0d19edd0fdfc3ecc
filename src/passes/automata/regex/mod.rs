//! Regular expressions: from a grammar's own structure, or by eliminating an automaton's states.

mod elimination;
mod simplify;
mod spelling;
pub(super) mod tree;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use self::elimination::Graph;
use self::tree::{Expr, Expressions};
use super::classify::Classified;
use super::forms::class_nfa;
use super::grammar::{LinearGrammar, Side};
use super::minimise::{minimal_dfa_of, states_worth_trying};
use super::trim::trim;
use crate::base::context::Context;
use crate::ir::{Alphabet, ClassId, ClassNfa, Item, Language, SymbolClasses, Terminal};
use crate::{Error, Result};

/// Groups may nest this deep in Rust and in PCRE, unless their user raises the limit.
const ENGINE_NESTING_LIMIT: usize = 250;

/// A pattern that matches exactly the language's words when it is held to the whole text.
pub fn regex(language: &Language, context: &Context) -> Result<String> {
    let found = match language {
        Language::Efs(_) | Language::Cfg(_) | Language::Csg(_) | Language::Pda(_) => {
            of_grammar(&LinearGrammar::of(language)?, context)?
        }
        Language::Us(_) | Language::Automaton(_) => shortest_by_elimination(language, context)?,
    };
    pattern(found, context)
}

pub(super) fn pattern(found: Found, context: &Context) -> Result<String> {
    let Some((exprs, root)) = found else { return Ok(spelling::EMPTY_LANGUAGE.to_owned()) };
    // The text is in memory twice while it grows.
    let meter = &mut context.pass("writing the regular expression");
    meter.memory(exprs.length(root).saturating_mul(2))?;
    let (pattern, depth) = spelling::pattern(&exprs, root, meter)?;
    if depth > ENGINE_NESTING_LIMIT {
        context.warning(&format!(
            "the pattern's groups nest {depth} deep, and most engines stop at \
             {ENGINE_NESTING_LIMIT} or sooner"
        ));
    }
    Ok(pattern)
}

/// An expression and its parts, unless the language is empty.
type Found = Option<(Expressions, Expr)>;

pub(super) fn refuse_tokens(
    alphabet: &Alphabet,
    mut read: impl Iterator<Item = Terminal>,
) -> Result<()> {
    match read.find(|terminal| terminal.first.token_index().is_some()) {
        None => Ok(()),
        Some(token) => Err(Error::refused(format!(
            "a regular expression reads characters, and `{}` is a token: one symbol of several \
             characters",
            alphabet.to_text(token.first).escape_debug()
        ))),
    }
}

/// Each nonterminal's expression is made of those of the nonterminals that it uses. Only within a
/// group of recursive rules are states eliminated.
fn of_grammar(grammar: &LinearGrammar, context: &Context) -> Result<Found> {
    let LinearGrammar { cfg, components, .. } = grammar;
    let items = cfg.rules.iter().flat_map(|rule| &rule.right);
    refuse_tokens(&cfg.alphabet, items.filter_map(|item| item.terminal()))?;
    let meter = &mut context.pass("building the regular expression");
    let mut is_wanted = FixedBitSet::with_capacity(cfg.names.len());
    is_wanted.insert(cfg.start.index());
    for rule in &cfg.rules {
        let used = rule.nonterminals().filter(|&it| components.of(it) != components.of(rule.left));
        is_wanted.extend(used.map(|name| name.index()));
    }

    let mut exprs = Expressions::default();
    let mut solved: Vec<Option<Expr>> = vec![None; cfg.names.len()];
    for (component, members) in components.members.iter().enumerate() {
        let side = grammar.recursion(component).unwrap_or(Side::Right);
        // With left recursion the paths run the other way: from the entry to the nonterminal.
        let (anchor, far_end) = match side {
            Side::Right => (Graph::EXIT, Graph::ENTRY),
            Side::Left => (Graph::ENTRY, Graph::EXIT),
        };
        let connect = |graph: &mut Graph, outer, label, inner, exprs: &Expressions| match side {
            Side::Right => graph.add_edge(outer, label, inner, exprs),
            Side::Left => graph.add_edge(inner, label, outer, exprs),
        };
        let state_of = |name| Graph::inner(grammar.place(name));
        let mut graph = Graph::new(members.len());
        for rule in grammar.rules(component) {
            let (items, recursion) = grammar.split(rule, side);
            let parts = items.iter().map(|&item| match item {
                Item::Terminal(terminal) => exprs.set(vec![terminal]),
                Item::Nonterminal(name) => solved[name.index()].expect("used rules come first"),
            });
            let parts = parts.collect_vec();
            let label = exprs.sequence(parts);
            meter.memory(exprs.length(label))?;
            let inner = recursion.map_or(anchor, state_of);
            connect(&mut graph, state_of(rule.left), label, inner, &exprs);
        }
        for &name in members.iter().filter(|name| is_wanted[name.index()]) {
            let (mut graph, nothing) = (graph.clone(), exprs.empty_word());
            connect(&mut graph, far_end, nothing, state_of(name), &exprs);
            solved[name.index()] = graph.solve(&mut exprs, meter)?;
        }
    }
    Ok(solved[cfg.start.index()].map(|root| (exprs, root)))
}

/// An NFA's expression can be exponentially shorter than its minimal DFA's, and the other way
/// round, so both are tried if the DFA is not much larger.
fn shortest_by_elimination(language: &Language, context: &Context) -> Result<Found> {
    let Classified { automaton, classes } = class_nfa(language, context)?;
    let nfa = &*trim(&automaton);
    let read = nfa.states().flat_map(|state| nfa.symbol_moves(state)).map(|step| step.class);
    refuse_tokens(language.alphabet(), read.unique().flat_map(|class| classes.terminals(class)))?;

    let budget = states_worth_trying(nfa);
    let of_dfa = context.within(budget, |context| {
        eliminate_states(&minimal_dfa_of(nfa, context)?.into(), &classes, context)
    })?;
    let Some(of_dfa) = of_dfa else { return eliminate_states(nfa, &classes, context) };
    let of_nfa = context.within(budget, |context| eliminate_states(nfa, &classes, context))?;
    let candidates = [of_dfa, of_nfa.flatten()].into_iter().flatten();
    Ok(candidates.min_by_key(|(exprs, root)| exprs.length(*root)))
}

fn eliminate_states(nfa: &ClassNfa, classes: &SymbolClasses, context: &Context) -> Result<Found> {
    let mut exprs = Expressions::default();
    let nothing = exprs.empty_word();
    let mut graph = Graph::new(nfa.state_count());
    for start in &nfa.starts {
        graph.add_edge(Graph::ENTRY, nothing, Graph::inner(start.index()), &exprs);
    }
    for state in nfa.finals.ones() {
        graph.add_edge(Graph::inner(state), nothing, Graph::EXIT, &exprs);
    }
    for state in nfa.states() {
        let mut moves = nfa.transitions_from(state).to_vec();
        moves.sort_by_key(|step| step.target);
        let is_empty = |class| class == ClassId::EMPTY;
        for edge in moves.chunk_by(|a, b| a.target == b.target && !is_empty(b.class)) {
            let label = match is_empty(edge[0].class) {
                true => nothing,
                false => {
                    exprs.set(edge.iter().flat_map(|it| classes.terminals(it.class)).collect())
                }
            };
            let target = Graph::inner(edge[0].target.index());
            graph.add_edge(Graph::inner(state.index()), label, target, &exprs);
        }
    }
    let root = graph.solve(&mut exprs, &mut context.pass("state elimination"))?;
    Ok(root.map(|root| (exprs, root)))
}
