//! Thompson's construction, as Hopcroft and Ullman give it. States are numbered from left to right.

use itertools::Itertools;

use super::expression::{Binding, text};
use super::machine::symbols_text;
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{Alphabet, Label, Language, Nfa, NfaBuilder, StateId};
use crate::passes::automata::regex::tree::{Count, Expr, Expressions, Node};
use crate::passes::lesson::{Details, Lesson, Listing, all_of};

/// The automaton of a subexpression. Its states are those from `start` to `end`. No move enters
/// the start, and none leaves the end, which is its only final state.
#[derive(Clone, Copy)]
struct Part {
    start: usize,
    end: usize,
    /// Its moves are this one and those that were added later, until it was finished.
    first_move: usize,
}

enum Task {
    Begin(Expr),
    /// The parts of its operands are the last ones that were finished.
    Finish {
        expr: Expr,
        start: usize,
        first_move: usize,
    },
}

struct Construction<'a> {
    exprs: &'a Expressions,
    alphabet: &'a Alphabet,
    state_count: usize,
    moves: Vec<(usize, Label, usize)>,
    meter: Meter<'a>,
}

pub fn automaton(
    exprs: &Expressions,
    root: Expr,
    alphabet: &Alphabet,
    context: &Context,
) -> Result<Nfa> {
    let meter = context.pass("Thompson's construction");
    let mut built = Construction { exprs, alphabet, state_count: 0, moves: Vec::new(), meter };
    let (mut tasks, mut parts) = (vec![Task::Begin(root)], Vec::new());
    while let Some(task) = tasks.pop() {
        match task {
            Task::Begin(expr) => {
                let (start, first_move) = (built.state_count, built.moves.len());
                built.state_count += usize::from(built.has_own_states(expr));
                tasks.push(Task::Finish { expr, start, first_move });
                tasks.extend(built.operands(expr).iter().rev().copied().map(Task::Begin));
            }
            Task::Finish { expr, start, first_move } => {
                built.state_count += usize::from(built.has_own_states(expr));
                let part = Part { start, end: built.state_count - 1, first_move };
                let inner = parts.split_off(parts.len() - built.operands(expr).len());
                let first_new = built.moves.len();
                built.connect(expr, part, &inner)?;
                parts.push(part);
                context.try_explain(|| {
                    let lesson = built.lesson(expr, part, first_new, context);
                    Ok(if tasks.is_empty() { lesson.with_listing(Listing::Whole) } else { lesson })
                })?;
            }
        }
    }
    Ok(built.to_nfa(parts[0]))
}

impl<'a> Construction<'a> {
    fn operands(&self, expr: Expr) -> &'a [Expr] {
        match self.exprs.node(expr) {
            Node::Set(_) => &[],
            Node::Sequence(operands) | Node::Choice(operands) => operands,
            Node::Repeat(body, _) => std::slice::from_ref(body),
        }
    }

    fn has_own_states(&self, expr: Expr) -> bool {
        !matches!(self.exprs.node(expr), Node::Sequence(factors) if !factors.is_empty())
    }

    fn connect(&mut self, expr: Expr, Part { start, end, .. }: Part, inner: &[Part]) -> Result<()> {
        let mut link = |from, to| self.moves.push((from, Label::EMPTY, to));
        match self.exprs.node(expr) {
            Node::Set(terminals) => {
                self.moves.extend(terminals.iter().map(|&it| (start, it.into(), end)))
            }
            Node::Sequence(_) if inner.is_empty() => link(start, end),
            Node::Sequence(_) => {
                inner.iter().tuple_windows().for_each(|(a, b)| link(a.end, b.start))
            }
            Node::Choice(_) => {
                inner.iter().for_each(|option| link(start, option.start));
                inner.iter().for_each(|option| link(option.end, end));
            }
            Node::Repeat(_, count) => {
                link(start, inner[0].start);
                link(inner[0].end, inner[0].start);
                link(inner[0].end, end);
                if count.least == 0 {
                    link(start, end);
                }
            }
        }
        self.meter.states(self.state_count)?;
        self.meter.memory(size_of_val(self.moves.as_slice()))
    }

    /// The part that was finished last.
    fn to_nfa(&self, part: Part) -> Nfa {
        let mut builder = NfaBuilder::default();
        let states = (part.start..=part.end).map(|_| builder.add_state()).collect_vec();
        let state = |number: usize| -> StateId { states[number - part.start] };
        for &(from, label, to) in &self.moves[part.first_move..] {
            builder.add_move(state(from), label, state(to));
        }
        builder.set_final(state(part.end));
        let names = (part.start..=part.end).map(|number| format!("q{number}").into()).collect();
        Nfa { names, ..builder.build(self.alphabet.clone(), state(part.start)) }
    }

    fn lesson(&self, expr: Expr, part: Part, first_new: usize, context: &Context) -> Lesson {
        let spell = |expr| text(self.exprs, expr, Binding::Union, self.alphabet);
        let operands = self.operands(expr).iter().map(|&it| spell(it)).collect_vec();
        let operands = all_of(operands.iter().map(String::as_str));
        let (whole, start, end) =
            (spell(expr), format!("q{}", part.start), format!("q{}", part.end));
        let (operator, explanation) = match self.exprs.node(expr) {
            Node::Set(terminals) if terminals.is_empty() => {
                ("empty language", format!("No move leads from {start} to {end}, so no word does."))
            }
            Node::Set(_) => (
                "symbol",
                format!("One move reads {whole}, from the start {start} to the end {end}."),
            ),
            Node::Sequence(factors) if factors.is_empty() => (
                "empty word",
                format!("One move reads nothing, from the start {start} to the end {end}."),
            ),
            Node::Sequence(_) => (
                "concatenation",
                format!(
                    "Empty moves join the automata for {operands} end to start, so a path from \
                 {start} to {end} reads a word of each in turn."
                ),
            ),
            Node::Choice(_) => (
                "union",
                format!(
                    "A new start {start} leads into the automata for {operands}, and both lead to \
                 a new end {end}, so a path reads a word of either."
                ),
            ),
            Node::Repeat(_, Count::ANY) => (
                "star",
                format!(
                    "Between a new start {start} and a new end {end}, one empty move leads back \
                 to repeat {operands} and one skips it, so a path reads it any number of times."
                ),
            ),
            Node::Repeat(..) => (
                "repetition",
                format!(
                    "Between a new start {start} and a new end {end}, an empty move leads back to \
                 repeat {operands}, so a path reads it once or more."
                ),
            ),
        };
        let mut details = Details::new(context);
        for parallel in self.moves[first_new..].chunk_by(|a, b| (a.0, a.2) == (b.0, b.2)) {
            let read = parallel.iter().filter_map(|step| step.1.terminal()).collect_vec();
            let label =
                if read.is_empty() { "ε".to_owned() } else { symbols_text(read, self.alphabet) };
            details.add(|| format!("q{} --{label}--> q{}", parallel[0].0, parallel[0].2));
        }
        let language = Language::Automaton(self.to_nfa(part));
        Lesson::new(format!("{operator} {whole}"), explanation, language).with_details(details)
    }
}
