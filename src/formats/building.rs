//! The IR of a language that a program gives as [`parts`], held to the same checks as a file.

use rustc_hash::FxHashMap;

use super::input::Input;
use super::pushdown::Assembly;
use super::states::NamedStates;
use crate::base::context::Context;
use crate::base::text::shortened;
use crate::ir::{
    Alphabet, Atom, Cfg, Clause, Csg, Efs, Item, Label, NameId, Names, Nfa, Pattern, Pda, Piece,
    Production, StackMove, StateId, Tail, Terminal, UsAtom, UsClause, UsProgram, VariableId, parts,
};
use crate::{Error, Limits, Result};

/// A part, or what is wrong with it.
type Checked<T> = std::result::Result<T, String>;

/// Converts each part, and says which one is wrong.
fn each<P, T>(
    noun: &str,
    parts: impl IntoIterator<Item = P>,
    mut convert: impl FnMut(P) -> Checked<T>,
) -> Result<Vec<T>> {
    let numbered = parts.into_iter().zip(1..).map(|(part, number): (P, usize)| {
        convert(part).map_err(|fault| Error::refused(format!("{noun} {number}: {fault}")))
    });
    numbered.collect()
}

fn name(text: &str, names: &mut Names) -> Checked<NameId> {
    if text.is_empty() { Err("a name cannot be empty".into()) } else { Ok(names.intern(text)) }
}

fn start(text: &str, names: &mut Names) -> Result<NameId> {
    name(text, names).map_err(|fault| Error::refused(format!("the start: {fault}")))
}

fn terminal(terminal: &parts::Terminal, alphabet: &mut Alphabet) -> Checked<Terminal> {
    match *terminal {
        parts::Terminal::Symbol(ref text) if text.is_empty() => {
            Err("a symbol cannot be empty".into())
        }
        parts::Terminal::Symbol(ref text) => Ok(Terminal::single(alphabet.add_text(text))),
        parts::Terminal::Range(first, last) if first <= last => Ok(alphabet.add_range(first, last)),
        parts::Terminal::Range(first, last) => {
            Err(format!("the range from {first:?} to {last:?} runs backwards"))
        }
    }
}

pub fn add_symbols(
    alphabet: &mut Alphabet,
    symbols: impl IntoIterator<Item = parts::Terminal>,
) -> Result<()> {
    each("symbol", symbols, |symbol| terminal(&symbol, alphabet)).map(drop)
}

pub fn grammar(start_name: &str, rules: impl IntoIterator<Item = parts::Rule>) -> Result<Cfg> {
    let mut grammar = Cfg::default();
    grammar.start = start(start_name, &mut grammar.names)?;
    each("rule", rules, |rule| {
        let left = name(&rule.left, &mut grammar.names)?;
        let right = items(&rule.right, &mut grammar.alphabet, &mut grammar.names)?;
        grammar.add_rule(left, right);
        if rule.is_helper {
            grammar.helpers.grow_and_insert(left.index());
        }
        Ok(())
    })?;
    Ok(grammar)
}

pub fn csg(start_name: &str, rules: impl IntoIterator<Item = parts::Production>) -> Result<Csg> {
    let mut grammar = Csg::default();
    grammar.start = start(start_name, &mut grammar.names)?;
    grammar.productions = each("rule", rules, |rule| {
        let left = items(&rule.left, &mut grammar.alphabet, &mut grammar.names)?;
        if !Production::can_have_left(&left) {
            return Err("a left side has at least one item, and no range".into());
        }
        Ok(Production {
            left,
            right: items(&rule.right, &mut grammar.alphabet, &mut grammar.names)?,
        })
    })?;
    Ok(grammar)
}

fn items(side: &[parts::Item], alphabet: &mut Alphabet, names: &mut Names) -> Checked<Vec<Item>> {
    let items = side.iter().map(|item| match item {
        parts::Item::Nonterminal(it) => name(it, names).map(Item::Nonterminal),
        parts::Item::Terminal(it) => terminal(it, alphabet).map(Item::Terminal),
    });
    items.collect()
}

pub fn efs(
    start_name: &str,
    is_erasing: bool,
    clauses: impl IntoIterator<Item = parts::Clause>,
) -> Result<Efs> {
    let (mut efs, mut arities) = (Efs { is_erasing, ..Efs::default() }, FxHashMap::default());
    efs.start = start(start_name, &mut efs.names)?;
    efs.clauses = each("clause", clauses, |clause| {
        let clause = efs_clause(&clause, &mut efs)?;
        for atom in clause.atoms() {
            let arity = *arities.entry(atom.predicate).or_insert(atom.arguments.len());
            if arity != atom.arguments.len() {
                let name = shortened(&efs.names[atom.predicate]);
                return Err(format!("`{name}` has arity {arity} elsewhere"));
            }
        }
        Ok(clause)
    })?;
    Ok(efs)
}

fn efs_clause(clause: &parts::Clause, efs: &mut Efs) -> Checked<Clause> {
    let mut variables = Names::default();
    let head = efs_atom(&clause.head, &mut variables, efs)?;
    let body = clause.body.iter().map(|atom| efs_atom(atom, &mut variables, efs));
    let body: Vec<Atom> = body.collect::<Checked<_>>()?;
    let is_range = |piece: Piece| piece.terminal().is_some_and(|it| it.as_single().is_none());
    if body.iter().flat_map(Atom::pieces).any(is_range) {
        return Err("only a head can hold a range".into());
    }
    let types = clause.types.iter().map(|parts::Typing { variable, predicate }| {
        let unknown = || format!("`{}` has a type, and is not in the clause", shortened(variable));
        let variable = VariableId(variables.find(variable).ok_or_else(unknown)?.0);
        Ok(Atom::of_variable(name(predicate, &mut efs.names)?, variable))
    });
    let types = types.collect::<Checked<_>>()?;
    Ok(Clause { head, body, types, variable_names: Clause::printable_names(&variables) })
}

fn efs_atom(atom: &parts::Atom, variables: &mut Names, efs: &mut Efs) -> Checked<Atom> {
    if atom.arguments.is_empty() || (!efs.is_erasing && atom.arguments.iter().any(Vec::is_empty)) {
        return Err("an atom of an EFS has at least one argument, and none is empty".into());
    }
    let predicate = name(&atom.predicate, &mut efs.names)?;
    let mut piece = |piece: &parts::Piece| match piece {
        parts::Piece::Variable(it) => Ok(Piece::Variable(VariableId(name(it, variables)?.0))),
        parts::Piece::Terminal(it) => terminal(it, &mut efs.alphabet).map(Piece::Terminal),
    };
    let arguments =
        atom.arguments.iter().map(|it| it.iter().map(&mut piece).collect::<Checked<Pattern>>());
    Ok(Atom { predicate, arguments: arguments.collect::<Checked<_>>()? })
}

pub fn us(start_name: &str, clauses: impl IntoIterator<Item = parts::Clause>) -> Result<UsProgram> {
    let mut program = UsProgram::default();
    program.start = start(start_name, &mut program.names)?;
    program.clauses = each("clause", clauses, |clause| {
        if !clause.types.is_empty() {
            return Err("a US program has no types".into());
        }
        let (head, variable) = us_atom(&clause.head, &mut program)?;
        let body = clause.body.iter().map(|atom| match us_atom(atom, &mut program)? {
            (atom, tail) if tail.is_some() && tail == variable => Ok(atom),
            _ => Err("the head and the body have to end in the same variable".to_owned()),
        });
        let tail = variable.map_or(Tail::Zero, |_| Tail::Variable);
        Ok(UsClause { head, tail, body: body.collect::<Checked<_>>()? })
    })?;
    Ok(program)
}

/// The atom, and the variable that it ends in.
fn us_atom<'a>(
    atom: &'a parts::Atom,
    program: &mut UsProgram,
) -> Checked<(UsAtom, Option<&'a str>)> {
    let (functors, variable) = match &atom.arguments[..] {
        [pattern] => match &pattern[..] {
            [functors @ .., parts::Piece::Variable(variable)] => (functors, Some(&**variable)),
            functors => (functors, None),
        },
        _ => return Err("an atom of a US program has one argument".into()),
    };
    let predicate = name(&atom.predicate, &mut program.names)?;
    let functors = functors.iter().map(|piece| {
        let symbol = match piece {
            parts::Piece::Terminal(it) => terminal(it, &mut program.alphabet)?.as_single(),
            parts::Piece::Variable(_) => None,
        };
        symbol.ok_or_else(|| "a US program has no range, and a variable only at the end".to_owned())
    });
    Ok((UsAtom { predicate, functors: functors.collect::<Checked<_>>()? }, variable))
}

/// The states, and those that are starts.
fn named_states(
    states: impl IntoIterator<Item = parts::State>,
) -> Result<(NamedStates, Vec<StateId>)> {
    let (mut named, mut starts) = (NamedStates::default(), Vec::new());
    each("state", states, |state| {
        if named.find(&state.name).is_some() {
            return Err(format!("`{}` is given a second time", shortened(&state.name)));
        }
        let id = named.state(&state.name);
        starts.extend(state.is_start.then_some(id));
        if state.is_final {
            named.builder.set_final(id);
        }
        Ok(())
    })?;
    if starts.is_empty() {
        return Err(Error::refused("no state is a start"));
    }
    Ok((named, starts))
}

fn state(name: &str, states: &NamedStates) -> Checked<StateId> {
    states.find(name).ok_or_else(|| format!("`{}` is not among the states", shortened(name)))
}

fn finish(states: NamedStates, starts: &[StateId]) -> Result<Nfa> {
    // The caller holds the states already, so no limit is there to protect it.
    let limits = Limits { max_states: usize::MAX, ..Limits::default() };
    states.finish(starts, &Context::default().with_limits(limits))
}

pub fn automaton(
    states: impl IntoIterator<Item = parts::State>,
    moves: impl IntoIterator<Item = parts::Move>,
) -> Result<Nfa> {
    let (mut named, starts) = named_states(states)?;
    each("move", moves, |step| {
        let (source, target) = (state(&step.from, &named)?, state(&step.to, &named)?);
        let symbol = step.symbol.map(|it| terminal(&it, &mut named.alphabet)).transpose()?;
        named.builder.add_move(source, symbol.map_or(Label::EMPTY, Label::from), target);
        Ok(())
    })?;
    finish(named, &starts)
}

pub fn pushdown(
    states: impl IntoIterator<Item = parts::State>,
    stack: parts::Stack,
    moves: impl IntoIterator<Item = parts::StackMove>,
    input: &mut Input,
) -> Result<Box<Pda>> {
    const UNNAMED: &str = "a stack symbol cannot be empty";
    let (mut named, starts) = named_states(states)?;
    if starts.len() > 1 {
        return Err(Error::refused("a pushdown automaton has only one start"));
    }
    if stack.bottom.is_empty() {
        return Err(Error::refused(format!("the bottom: {UNNAMED}")));
    }
    let mut assembly = Assembly::new(&stack.bottom, stack.acceptance);
    each("move", moves, |step| {
        let (source, target) = (state(&step.from, &named)?, state(&step.to, &named)?);
        let read = step.read.iter().map(|it| terminal(it, &mut named.alphabet));
        let read = read.collect::<Checked<_>>()?;
        if step.pop.iter().chain(&step.push).any(String::is_empty) {
            return Err(UNNAMED.into());
        }
        let [pop, push] = [step.pop, step.push].map(|names| assembly.stack_string(names));
        assembly.add_move(StackMove { source, read, pop, push, target }, None);
        Ok(())
    })?;
    assembly.finish(finish(named, &starts)?, input)
}
