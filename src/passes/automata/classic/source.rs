//! The automaton that the other constructions start from.

use std::borrow::Cow;

use itertools::Itertools;

use super::{expression, thompson};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Item, Label, Language, Names, Nfa, NfaBuilder, Rule};
use crate::passes::automata::forms;
use crate::passes::automata::regex::tree::Expressions;
use crate::passes::form::Method;
use crate::passes::lesson::{Lesson, Listing};
use crate::passes::notation::regular_efs_to_cfg;

pub fn automaton(language: &Language, context: &Context) -> Result<Nfa> {
    let grammar = match language {
        Language::Automaton(nfa) => return Ok(nfa.clone()),
        Language::Cfg(grammar) => Some(Cow::Borrowed(grammar)),
        Language::Efs(efs) => regular_efs_to_cfg(efs).ok().map(Cow::Owned),
        _ => None,
    };
    if let Some(grammar) = grammar.as_deref() {
        if is_written_right_linear(grammar) {
            return of_right_linear(grammar, context);
        }
        let mut exprs = Expressions::default();
        if let Some(root) = expression::of_grammar(grammar, &mut exprs) {
            return thompson::automaton(&exprs, root, &grammar.alphabet, context);
        }
    }
    let mut nfa = forms::enfa(language, Some(Method::Compact), &context.without_steps())?;
    nfa.names = nfa.states().map(|state| format!("q{}", state.index()).into()).collect();
    let explanation = "The source is neither an expression nor a right-linear grammar, so efsc's \
        own construction gives the automaton to start from.";
    explain("an automaton", explanation, &nfa, context);
    Ok(nfa)
}

fn explain(title: &str, explanation: &str, nfa: &Nfa, context: &Context) {
    context.explain(|| {
        Lesson::new(title, explanation, Language::Automaton(nfa.clone()))
            .with_listing(Listing::Whole)
    });
}

/// The grammar of a pattern can be right-linear too, but its rules use only helpers.
fn is_written_right_linear(grammar: &Cfg) -> bool {
    let is_linear = |rule: &Rule| rule.right.iter().rev().skip(1).all(|it| it.terminal().is_some());
    let mut used = grammar.rules.iter().flat_map(Rule::nonterminals);
    grammar.rules.iter().all(is_linear) && used.any(|name| !grammar.is_helper(name))
}

/// Each nonterminal is a state, which accepts the words that it derives.
fn of_right_linear(grammar: &Cfg, context: &Context) -> Result<Nfa> {
    let mut meter = context.pass("automaton of a right-linear grammar");
    let (mut builder, mut names) = (NfaBuilder::default(), Names::default());
    let mut add_state = |builder: &mut NfaBuilder, name: &str| {
        names.fresh(name);
        builder.add_state()
    };
    let states = grammar.names.iter().map(|name| add_state(&mut builder, name)).collect_vec();
    let (mut end, mut inner_count) = (None, 0);
    for Rule { left, right } in &grammar.rules {
        let mut source = states[left.index()];
        let target = match right.last() {
            None => {
                builder.set_final(source);
                continue;
            }
            Some(Item::Nonterminal(name)) => states[name.index()],
            Some(Item::Terminal(_)) => *end.get_or_insert_with(|| add_state(&mut builder, "end")),
        };
        let mut labels = right.iter().filter_map(|it| it.terminal()).map(Label::from).collect_vec();
        let last = labels.pop().unwrap_or(Label::EMPTY);
        for label in labels {
            inner_count += 1;
            let inner = add_state(&mut builder, &format!("q{inner_count}"));
            builder.add_move(source, label, inner);
            source = inner;
        }
        builder.add_move(source, last, target);
        meter.states(builder.state_count())?;
    }
    end.into_iter().for_each(|end| builder.set_final(end));
    let nfa = builder.build(grammar.alphabet.clone(), states[grammar.start.index()]);
    let nfa = Nfa { names: names.iter().map(Box::from).collect(), ..nfa };
    let explanation = "A derivation in a right-linear grammar has one nonterminal at a time, so \
        each is a state: A -> w B reads w from A to B, A -> w reads w from A to a final state, and \
        A -> ε makes A final.";
    explain("a state for each nonterminal", explanation, &nfa, context);
    Ok(nfa)
}
