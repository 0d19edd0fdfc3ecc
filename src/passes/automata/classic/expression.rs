//! Regular expressions that stay as they were put together, and their text in a step.

use itertools::Itertools;

use super::machine::{listed, symbols_text};
use crate::ir::{Alphabet, Cfg, Item, NameId, Terminal};
use crate::passes::automata::regex::tree::{Count, Expr, Expressions, Node};
use crate::passes::lesson::terminal_text;

/// An expression can be exponentially long, and a step shows only so many bytes of it.
const LONGEST_TEXT: usize = 500;

/// The empty language is the set without symbols.
pub fn union(exprs: &mut Expressions, options: impl IntoIterator<Item = Expr>) -> Expr {
    let options = options.into_iter().unique();
    options
        .reduce(|a, b| exprs.add(Node::Choice([a, b].into())))
        .unwrap_or_else(|| exprs.set(Vec::new()))
}

/// Leaves out the factors that are the empty word.
pub fn concatenation(exprs: &mut Expressions, factors: impl IntoIterator<Item = Expr>) -> Expr {
    let nothing = exprs.empty_word();
    match factors.into_iter().filter(|&it| it != nothing).collect_vec()[..] {
        [only] => only,
        ref factors => exprs.add(Node::Sequence(factors.into())),
    }
}

pub fn star(exprs: &mut Expressions, body: Expr) -> Expr {
    exprs.add(Node::Repeat(body, Count::ANY))
}

/// The options of a union for any one of some symbols.
pub fn symbols(exprs: &mut Expressions, terminals: Vec<Terminal>) -> Vec<Expr> {
    match listed(&terminals) {
        Some(singles) => singles.into_iter().map(|it| exprs.set(vec![it])).collect(),
        None => vec![exprs.set(terminals)],
    }
}

/// A pattern is read as a grammar whose only recursion is `A -> A x`, for a repetition. This gives
/// the expression back, for any grammar of that shape.
pub fn of_grammar(grammar: &Cfg, exprs: &mut Expressions) -> Option<Expr> {
    let (dependencies, by_left) = (grammar.dependencies(), grammar.rules_by_left());
    let needed = dependencies.reachable([grammar.start]);
    let mut solved: Vec<Option<Expr>> = vec![None; grammar.names.len()];
    let used_first = dependencies.components().members.into_iter().flatten();
    for name in used_first.filter(|name| needed[name.index()]) {
        let rights =
            by_left.get(name.index()).iter().map(|&at| &grammar.rules[at as usize].right[..]);
        let (loops, exits): (Vec<&[Item]>, Vec<&[Item]>) =
            rights.partition(|right| right.first() == Some(&Item::Nonterminal(name)));
        let tails = loops.iter().map(|right| &right[1..]).collect_vec();
        let known = |name: NameId| solved[name.index()];
        let (first, again) = (of_rights(&exits, known, exprs)?, of_rights(&tails, known, exprs)?);
        solved[name.index()] = Some(if tails.is_empty() {
            first
        } else if first == again {
            exprs.add(Node::Repeat(again, Count { least: 1, most: None }))
        } else {
            let repeated = star(exprs, again);
            concatenation(exprs, [first, repeated])
        });
    }
    solved[grammar.start.index()]
}

fn of_rights(
    rights: &[&[Item]],
    known: impl Fn(NameId) -> Option<Expr>,
    exprs: &mut Expressions,
) -> Option<Expr> {
    let only_terminal = |right: &&[Item]| right.iter().exactly_one().ok()?.terminal();
    let mut options = Vec::new();
    if let Some(terminals) = rights.iter().map(only_terminal).collect() {
        options = symbols(exprs, terminals);
        return Some(union(exprs, options));
    }
    for right in rights {
        let factors = right.iter().map(|&item| match item {
            Item::Nonterminal(name) => known(name),
            Item::Terminal(terminal) => {
                let options = symbols(exprs, vec![terminal]);
                Some(union(exprs, options))
            }
        });
        let factors: Vec<Expr> = factors.collect::<Option<_>>()?;
        options.push(concatenation(exprs, factors));
    }
    Some(union(exprs, options))
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Union,
    Sequence,
    Symbol,
}

/// With `+` for union, and in brackets if it holds together less tightly than `needed`.
pub fn text(exprs: &Expressions, root: Expr, needed: Binding, alphabet: &Alphabet) -> String {
    enum Fragment {
        Text(&'static str),
        Write(Expr, Binding),
    }
    use Fragment::{Text, Write};
    let is_misleading = |text: &str| text.chars().count() > 1 || "+*⁺()[]".contains(text);
    let (mut out, mut unwritten) = (String::new(), vec![Write(root, needed)]);
    while let Some(fragment) = unwritten.pop() {
        if out.len() > LONGEST_TEXT {
            return out + "…";
        }
        let (expr, needed) = match fragment {
            Text(text) => {
                out.push_str(text);
                continue;
            }
            Write(expr, needed) => (expr, needed),
        };
        let own = match exprs.node(expr) {
            Node::Choice(_) => Binding::Union,
            Node::Sequence(factors) if factors.is_empty() => Binding::Symbol,
            Node::Sequence(_) | Node::Repeat(..) => Binding::Sequence,
            Node::Set(_) => Binding::Symbol,
        };
        match exprs.node(expr) {
            _ if own < needed => unwritten.extend([Text(")"), Write(expr, own), Text("(")]),
            Node::Set(terminals) => out.push_str(&match terminals[..] {
                [] => "∅".to_owned(),
                [only] if only.as_single().is_some() => {
                    terminal_text(only, alphabet, is_misleading)
                }
                _ => format!("[{}]", symbols_text(terminals.to_vec(), alphabet)),
            }),
            Node::Sequence(factors) if factors.is_empty() => out.push('ε'),
            Node::Sequence(factors) => {
                unwritten.extend(factors.iter().rev().map(|&it| Write(it, own)))
            }
            Node::Choice(options) => {
                unwritten.extend(options.iter().rev().flat_map(|&it| [Write(it, own), Text("+")]));
                unwritten.pop();
            }
            &Node::Repeat(body, count) => {
                let sign = if count == Count::ANY { "*" } else { "⁺" };
                unwritten.extend([Text(sign), Write(body, Binding::Symbol)]);
            }
        }
    }
    out
}
