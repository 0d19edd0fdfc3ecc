//! State elimination on a generalised NFA, as Sipser gives it.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::expression::{Binding, concatenation, star, symbols, text, union};
use super::machine::Machine;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{ClassId, Names, StateId};
use crate::passes::automata::regex::tree::{Expr, Expressions};
use crate::passes::automata::regex::{pattern, refuse_tokens};
use crate::passes::automata::trim::trim;
use crate::passes::lesson::Details;

/// An automaton whose edges read expressions. A missing edge reads the empty language.
struct Generalised<'a> {
    nfa: &'a Machine,
    exprs: Expressions,
    /// The new start, the states of `nfa`, and the new final state.
    names: Vec<String>,
    edges: Vec<BTreeMap<usize, Expr>>,
    sources: Vec<BTreeSet<usize>>,
}

const START: usize = 0;

pub fn regex(nfa: &Machine, context: &Context) -> Result<String> {
    let useful = trim(&nfa.automaton);
    let read = useful.states().flat_map(|state| useful.symbol_moves(state)).map(|step| step.class);
    refuse_tokens(&nfa.alphabet, read.unique().flat_map(|class| nfa.classes.terminals(class)))?;

    let mut graph = Generalised::of(nfa);
    let accept = graph.names.len() - 1;
    context.try_explain(|| {
        let explanation = format!(
            "Edges now read expressions, with + for union, and a new start {} and a new final \
             state {} are joined on by ε, so that every old state can be eliminated.",
            graph.names[START], graph.names[accept]
        );
        Ok(nfa.lesson("generalised NFA", explanation, context)?.with_table(graph.table()))
    })?;
    let mut meter = context.pass("state elimination");
    for state in START + 1..accept {
        graph.eliminate(state, &mut meter, context)?;
    }
    let whole = graph.edges[START].get(&accept).copied();
    context.try_explain(|| {
        let (start, accept) = (&graph.names[START], &graph.names[accept]);
        let explanation = match whole {
            Some(_) => format!(
                "Only the edge from {start} to {accept} is left, so it reads the whole language."
            ),
            None => format!("No edge from {start} to {accept} is left, so the language is empty."),
        };
        let mut details = Details::new(context);
        details.add(|| whole.map_or("∅".to_owned(), |it| graph.text(it, Binding::Union)));
        Ok(nfa.lesson("the expression", explanation, context)?.with_details(details))
    })?;
    pattern(whole.map(|root| (graph.exprs, root)), context)
}

impl<'a> Generalised<'a> {
    fn of(nfa: &'a Machine) -> Self {
        let mut taken = Names::default();
        nfa.names.iter().for_each(|name| _ = taken.intern(name));
        let [start, accept] = ["q_start", "q_accept"].map(|name| taken.fresh(name));
        let old = nfa.names.iter().map(|name| &**name);
        let names = [&taken[start]].into_iter().chain(old).chain([&taken[accept]]);
        let names = names.map(String::from).collect_vec();
        let (edges, sources) =
            (vec![BTreeMap::new(); names.len()], vec![BTreeSet::new(); names.len()]);
        let mut graph = Self { nfa, exprs: Expressions::default(), names, edges, sources };

        let (nothing, inner) = (graph.exprs.empty_word(), |state: StateId| state.index() + 1);
        graph.add(START, nothing, inner(nfa.start()));
        for state in nfa.automaton.states() {
            let moves = nfa.automaton.transitions_from(state).iter().sorted_by_key(|it| it.target);
            for parallel in moves.collect_vec().chunk_by(|a, b| a.target == b.target) {
                let (empty, read): (Vec<ClassId>, Vec<ClassId>) =
                    parallel.iter().map(|it| it.class).partition(|&it| it == ClassId::EMPTY);
                let read =
                    read.into_iter().flat_map(|class| nfa.classes.terminals(class)).collect();
                let options = symbols(&mut graph.exprs, read);
                let label = union(
                    &mut graph.exprs,
                    options.into_iter().chain(empty.first().map(|_| nothing)),
                );
                graph.add(inner(state), label, inner(parallel[0].target));
            }
            if nfa.automaton.is_final(state) {
                graph.add(inner(state), nothing, graph.names.len() - 1);
            }
        }
        graph
    }

    /// Lets an edge read `label` too, and returns all that it reads.
    fn add(&mut self, source: usize, label: Expr, target: usize) -> Expr {
        let old = self.edges[source].get(&target).copied();
        let whole = union(&mut self.exprs, old.into_iter().chain([label]));
        self.edges[source].insert(target, whole);
        self.sources[target].insert(source);
        whole
    }

    fn eliminate(&mut self, state: usize, meter: &mut Meter, context: &Context) -> Result<()> {
        let mut leaving = std::mem::take(&mut self.edges[state]);
        leaving.keys().for_each(|&target| _ = self.sources[target].remove(&state));
        let nothing = self.exprs.empty_word();
        let looping = leaving.remove(&state).filter(|&it| it != nothing);
        let repeated = looping.map(|once| star(&mut self.exprs, once));
        let (mut details, mut is_passed) = (Details::new(context), false);
        for source in std::mem::take(&mut self.sources[state]) {
            let before = self.edges[source].remove(&state).expect("a source has an edge");
            for (&target, &after) in &leaving {
                let factors = [Some(before), repeated, Some(after)].into_iter().flatten();
                let path = concatenation(&mut self.exprs, factors.clone());
                let old = self.edges[source].get(&target).copied();
                let whole = self.add(source, path, target);
                // A label that is too long to write would end up in the result, if anywhere.
                meter.memory(self.exprs.bytes().saturating_add(self.exprs.length(whole)))?;
                meter.add_steps(1)?;
                is_passed = true;
                details.add(|| {
                    let path = factors.map(|it| self.text(it, Binding::Sequence)).join(" · ");
                    let old =
                        old.map(|it| self.text(it, Binding::Union) + " + ").unwrap_or_default();
                    let (source, target) = (&self.names[source], &self.names[target]);
                    format!(
                        "{source} to {target}: {old}{path} = {}",
                        self.text(whole, Binding::Union)
                    )
                });
            }
        }
        context.try_explain(|| {
            let name = &self.names[state];
            let explanation = match looping {
                _ if !is_passed => {
                    format!("No path passes through {name}, so it goes with its edges.")
                }
                Some(_) => format!(
                    "Each path through {name} is added to the direct edge, so that no word is \
                     lost: the way in, then its loop any number of times, then the way out."
                ),
                None => format!(
                    "Each path through {name} is added to the direct edge, so that no word is \
                     lost: the way in, then the way out."
                ),
            };
            let lesson = self.nfa.lesson(format!("{name} eliminated"), explanation, context)?;
            Ok(lesson.with_details(details).with_table(self.table()))
        })
    }

    fn text(&self, expr: Expr, needed: Binding) -> String {
        text(&self.exprs, expr, needed, &self.nfa.alphabet)
    }

    fn table(&self) -> Vec<Vec<String>> {
        let rows = self.edges.iter().zip(&self.names).flat_map(|(edges, source)| {
            edges.iter().map(|(&target, &label)| {
                vec![source.clone(), self.names[target].clone(), self.text(label, Binding::Union)]
            })
        });
        let mut rows = rows.peekable();
        let header = rows.peek().map(|_| ["from", "to", "reads"].map(String::from).into());
        header.into_iter().chain(rows).collect()
    }
}
