//! A run: the configurations of a pushdown automaton, or the sets of states of a finite one.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::chain::{self, Link};
use super::data::{self, RunStep};
use super::extent::Extent;
use super::notation::Notation;
use super::outline::Look;
use super::view::{Medium, Shown};
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::visible;
use crate::formats::latex::{aligned, plain, typewriter};
use crate::formats::pushdown::StackNotation;
use crate::formats::word::printed_text;
use crate::ir::{Groups, Language, NameId, Nfa, Pda, StateId, Symbol, Terminal};
use crate::passes::form::Form;
use crate::passes::route::obstacle;
use crate::query::resolution::{Goal, states_along};
use crate::{Error, Result};

/// A finite automaton has a run on every word, and a pushdown automaton only on one that it accepts.
pub fn show(
    goal: &Goal,
    media: &[Medium],
    notation: &Notation<'_>,
    context: &Context,
) -> Result<Vec<Shown>> {
    let prover = notation.prover;
    match (prover.language(), goal.word_of(prover.start())) {
        (Language::Automaton(nfa), Some(word)) => {
            let sets = states_along(nfa, &word, context)?;
            Extent { nodes: sets.key_count() + sets.values().len() / 4, symbols: 0 }
                .check(context)?;
            Ok(media.iter().map(|&it| of_finite(nfa, &word, &sets, it, notation)).collect())
        }
        (Language::Pda(pda), Some(word)) => {
            let Some(moves) = prover.accepting_run(pda, &word, context)? else {
                return Ok(Vec::new());
            };
            media.iter().map(|&it| of_pushdown(pda, &word, &moves, it, context)).collect()
        }
        (Language::Automaton(_) | Language::Pda(_), None) => {
            Err(Error::refused("only one word has a run, and this goal asks for more"))
        }
        (other, _) => {
            let mut message =
                format!("only an automaton has a run, and this is {}", other.kind().phrase());
            let forms =
                [Form::Nfa, Form::Pda].into_iter().filter(|&it| obstacle(other, it).is_none());
            let forms = forms.map(|form| context.name_of(Setting::Form(form.name()))).join(" or ");
            if !forms.is_empty() {
                message += &format!("\nrewrite it with {forms}");
            }
            Err(Error::refused(message))
        }
    }
}

fn of_finite(
    nfa: &Nfa,
    word: &[Symbol],
    sets: &Groups<StateId>,
    medium: Medium,
    notation: &Notation<'_>,
) -> Shown {
    let positions = 0..sets.key_count();
    let names = |at: usize| sets.get(at).iter().sorted().map(|&state| nfa.state_name(state));
    let symbol = |at: usize| Some(notation.style.exact(&[word[at.checked_sub(1)?]]));
    if medium == Medium::Json {
        let step = |position| RunStep::States {
            position,
            symbol: symbol(position),
            states: names(position).map(String::from).collect(),
        };
        return Shown::Data(data::Proof::Run(data::Run { steps: positions.map(step).collect() }));
    }
    // A deterministic run needs no braces.
    let has_choice = positions.clone().any(|at| sets.get(at).len() > 1);
    let link = |at: usize| Link {
        text: match visible(&names(at).join(", ")) {
            _ if sets.get(at).is_empty() => "∅".to_owned(),
            names if has_choice => format!("{{{names}}}"),
            name => name.into_owned(),
        },
        reason: symbol(at).map(|it| printed_text(&it).into_owned()).unwrap_or_default(),
    };
    let links = positions.map(link).collect_vec();
    let accepts = sets.get(links.len() - 1).iter().any(|&state| nfa.is_final(state));
    if medium == Medium::Dot {
        return chain::drawing(links, if accepts { Look::Success } else { Look::Failure });
    }
    if medium == Medium::Latex {
        return typeset(&links, |at, Link { text, reason }| match at {
            0 => format!("& \\text{{{}}}", plain(text)),
            _ => format!("\\xrightarrow{{{}}} {{}}& \\text{{{}}}", typewriter(reason), plain(text)),
        });
    }
    let width = links.iter().map(|link| link.reason.width()).max().unwrap_or(0);
    let line = |Link { text, reason }: &Link| {
        format!("{reason}{}  {text}\n", " ".repeat(width - reason.width()))
    };
    Shown::Text(links.iter().map(line).collect())
}

/// `row` gets each step with its number.
fn typeset(links: &[Link], row: impl Fn(usize, &Link) -> String) -> Shown {
    Shown::Text(aligned(links.iter().enumerate().map(|(at, link)| row(at, link))))
}

/// Where a pushdown automaton is, and by which move it came there.
struct Configuration<'a> {
    state: StateId,
    position: usize,
    /// The top comes last.
    stack: &'a [NameId],
    step: Option<usize>,
}

/// What `view` makes of each configuration that the moves lead through.
fn replay<T>(pda: &Pda, moves: &[usize], view: impl Fn(Configuration) -> T) -> Vec<T> {
    let machine = pda.machine();
    let (mut position, mut stack) = (0, vec![machine.bottom]);
    let first = view(Configuration { state: machine.start, position, stack: &stack, step: None });
    let others = moves.iter().map(|&number| {
        let step = &machine.moves[number];
        position += step.read.len();
        stack.truncate(stack.len() - step.pop.len());
        stack.extend(step.push.iter().rev());
        view(Configuration { state: step.target, position, stack: &stack, step: Some(number) })
    });
    std::iter::once(first).chain(others).collect()
}

fn of_pushdown(
    pda: &Pda,
    word: &[Symbol],
    moves: &[usize],
    medium: Medium,
    context: &Context,
) -> Result<Shown> {
    let machine = pda.machine();
    // A symbol of the stack is a name, and takes several times what one of the word does.
    let sizes = replay(pda, moves, |it| 8 * it.stack.len() + word.len() - it.position);
    let symbols = sizes.into_iter().fold(0, usize::saturating_add);
    Extent { nodes: moves.len(), symbols }.check(context)?;
    if medium == Medium::Json {
        let steps = replay(pda, moves, |it| RunStep::Configuration {
            position: it.position,
            state: machine.state_name(it.state).to_owned(),
            stack: it.stack.iter().rev().map(|&it| machine.stack_symbols[it].to_owned()).collect(),
            transition: it.step.map(|number| number + 1),
        });
        return Ok(Shown::Data(data::Proof::Run(data::Run { steps })));
    }
    let notation = StackNotation::new(pda);
    let links = replay(pda, moves, |it| {
        let state = visible(machine.state_name(it.state));
        let unread = notation.input(word[it.position..].iter().copied().map(Terminal::single));
        Link {
            text: format!("({state}, {unread}, {})", notation.stack(it.stack.iter().rev())),
            reason: it
                .step
                .map(|number| notation.label(&machine.moves[number]))
                .unwrap_or_default(),
        }
    });
    Ok(match medium {
        Medium::Dot => chain::drawing(links, Look::Success),
        Medium::Latex => typeset(&links, |at, Link { text, reason }| {
            let lead = if at > 0 { "&\\vdash" } else { "&\\phantom{{}\\vdash{}}" };
            format!("{lead} {} && {}", typewriter(text), typewriter(reason))
        }),
        _ => chain::lines(&links, "⊢"),
    })
}
