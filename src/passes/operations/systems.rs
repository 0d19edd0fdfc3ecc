//! The operations whose result is an EFS. A body can ask two things of one word, so these include
//! the intersection of two grammars.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use smallvec::smallvec;

use super::{Operand, Operation, joint_alphabet};
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Atom, Cfg, Clause, Efs, NameId, Pattern, Piece, Terminal, VariableId};
use crate::passes::erasing::erasing;
use crate::passes::grammar::regular_efs;
use crate::passes::notation::cfg_to_regular_efs;

/// Any operation but those that need a complement. The result is erasing if an operand is, or if it
/// holds the empty word.
pub fn combine(operation: Operation, operands: Vec<Operand>, context: &Context) -> Result<Efs> {
    let alphabet = joint_alphabet(operands.iter().map(Operand::alphabet));
    let parts: Vec<_> = operands.into_iter().map(|it| it.into_grammar(context)).try_collect()?;
    let is_nullable = |grammar: &Cfg| grammar.nullable()[grammar.start.index()];
    let nullable = parts.iter().map(|part| part.as_ref().is_ok_and(is_nullable)).collect_vec();
    let has_empty_word = match operation {
        Operation::Star => true,
        Operation::Union => nullable.contains(&true),
        _ => !nullable.contains(&false),
    };
    let is_erasing =
        has_empty_word || parts.iter().any(|part| part.as_ref().is_err_and(|efs| efs.is_erasing));

    let mut whole = Efs { alphabet, is_erasing, ..Efs::default() };
    let (mut starts, mut arity) = (Vec::new(), 1);
    for part in parts {
        let part = match part {
            Ok(grammar) if is_erasing => Efs { is_erasing, ..cfg_to_regular_efs(grammar) },
            Ok(grammar) => regular_efs(&grammar, context)?,
            Err(efs) if is_erasing && !efs.is_erasing => erasing(&efs),
            Err(efs) => *efs,
        };
        arity = part.arities()[part.start.index()];
        starts.push(append(&mut whole, part));
    }
    if operation == Operation::Reverse {
        whole.clauses.iter_mut().for_each(reverse);
        return Ok(Efs { start: starts[0], ..whole });
    }

    let start = whole.names.fresh(operation.name());
    let of_all = |predicate| Atom { predicate, arguments: (0..arity).map(variable).collect() };
    let pair = |rest| {
        let body = [(starts[0], 0), (rest, 1)].map(|(name, it)| atom(name, variable(it)));
        clause(atom(start, (0..2).flat_map(variable).collect()), body)
    };
    let alone = |part: usize| clause(of_all(start), [of_all(starts[part])]);
    let clauses = match operation {
        Operation::Union => vec![alone(0), alone(1)],
        Operation::Star => vec![clause(atom(start, Pattern::new()), []), pair(start)],
        Operation::Concat => {
            // In an ordinary EFS, a part has lost its empty word.
            let lone = (0..2).filter(|part| !is_erasing && nullable[1 - part]);
            std::iter::once(pair(starts[1])).chain(lone.map(alone)).collect()
        }
        _ => vec![clause(of_all(start), starts.iter().copied().map(of_all))],
    };
    whole.clauses.splice(..0, clauses);
    context.pass("combining the clauses").clauses(whole.clauses.len())?;
    Ok(Efs { start, ..whole })
}

/// Adds the clauses of `part` under names that are free, and returns its start.
fn append(whole: &mut Efs, mut part: Efs) -> NameId {
    if part.alphabet.symbol_count() < whole.alphabet.symbol_count() {
        confine(&mut part);
    }
    let mut names: Vec<Option<NameId>> = vec![None; part.names.len()];
    let mut rename = |name: NameId| {
        *names[name.index()].get_or_insert_with(|| whole.names.fresh(&part.names[name]))
    };
    for atom in part.clauses.iter_mut().flat_map(atoms_mut) {
        atom.predicate = rename(atom.predicate);
        for piece in atom.arguments.iter_mut().flatten() {
            if let Piece::Terminal(terminal) = piece {
                *terminal = whole.alphabet.import(&part.alphabet, *terminal);
            }
        }
    }
    whole.clauses.append(&mut part.clauses);
    rename(part.start)
}

/// Keeps the language as it is under a larger alphabet. A variable that is in no condition gets the
/// type of the words over this one, and then no true atom has any other symbol.
fn confine(efs: &mut Efs) {
    let mut own_word = None;
    for clause in &mut efs.clauses {
        let mut is_free = vec![true; clause.variable_count()];
        clause.conditions().flat_map(Atom::variables).for_each(|it| is_free[it.index()] = false);
        for free in is_free.into_iter().positions(|it| it) {
            if clause.variable_names.is_empty() {
                let variables = (0..clause.variable_count()).map(VariableId::new);
                clause.variable_names =
                    variables.map(|it| clause.variable_name(it).into()).collect();
            }
            let name = *own_word.get_or_insert_with(|| efs.names.fresh("own_word"));
            clause.types.push(atom(name, variable(free)));
        }
    }
    let Some(name) = own_word else { return };
    efs.clauses.extend(efs.is_erasing.then(|| clause(atom(name, Pattern::new()), [])));
    for terminal in efs.alphabet.terminals().into_iter().flat_map(Terminal::spelled_out) {
        let first: Pattern = smallvec![Piece::Terminal(terminal)];
        efs.clauses.extend((!efs.is_erasing).then(|| clause(atom(name, first.clone()), [])));
        let longer = first.into_iter().chain(variable(0)).collect();
        efs.clauses.push(clause(atom(name, longer), [atom(name, variable(0))]));
    }
}

/// Turns each pattern round. Variables keep their names, and are numbered anew as they occur.
fn reverse(clause: &mut Clause) {
    let names = (0..clause.variable_count()).map(|it| clause.variable_name(VariableId::new(it)));
    let names = names.map(Box::<str>::from).collect_vec();
    let mut order: IndexSet<VariableId, FxBuildHasher> = IndexSet::default();
    for pattern in atoms_mut(clause).flat_map(|atom| &mut atom.arguments) {
        pattern.reverse();
        for piece in pattern {
            if let Piece::Variable(variable) = piece {
                *variable = VariableId::new(order.insert_full(*variable).0);
            }
        }
    }
    clause.variable_names = order.iter().map(|old| names[old.index()].clone()).collect();
}

fn atoms_mut(clause: &mut Clause) -> impl Iterator<Item = &mut Atom> {
    std::iter::once(&mut clause.head).chain(&mut clause.body).chain(&mut clause.types)
}

fn variable(number: usize) -> Pattern {
    smallvec![Piece::Variable(VariableId::new(number))]
}

fn atom(predicate: NameId, pattern: Pattern) -> Atom {
    Atom { predicate, arguments: smallvec![pattern] }
}

fn clause(head: Atom, body: impl IntoIterator<Item = Atom>) -> Clause {
    Clause { head, body: body.into_iter().collect(), types: Vec::new(), variable_names: Vec::new() }
}
