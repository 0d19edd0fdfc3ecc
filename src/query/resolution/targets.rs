//! The targets of a source word, as a grammar.
//!
//! In a syntax-directed translation scheme the sources are context-free, and each clause only
//! rearranges the targets of its body. The parse forest of a source, with the target patterns put
//! in, is then a grammar of its targets. So the time goes into parsing and into the targets that
//! are listed, however many more there are. With the arguments swapped, it gives the sources.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::Result;
use crate::base::context::Context;
use crate::ir::{Alphabet, Atom, Cfg, Clause, Efs, Item, NameId, Piece, Symbol, Terminal};
use crate::query::parsing::{Forest, Node, Parser};

/// One element of a target pattern. The numbers count the nonterminals of the source's rule.
#[derive(Clone, Copy)]
enum Part {
    Terminal(Terminal),
    TargetOf(usize),
    /// The variable of the source pattern, copied.
    SourceOf(usize),
}

pub struct Scheme {
    alphabet: Alphabet,
    sources: Parser,
    /// The target pattern of each rule of `sources`. It is empty for a unary predicate.
    targets: Vec<Vec<Part>>,
}

/// What a nonterminal of the targets' grammar takes, with its name, and what a rule does.
const NAME_BYTES: usize = 96;
const RULE_BYTES: usize = 48;

impl Scheme {
    /// From argument `side` of a binary predicate to the other, if its clauses are a scheme.
    pub fn new(efs: &Efs, start: NameId, side: usize, context: &Context) -> Result<Option<Self>> {
        let used = efs.dependencies().reachable([start]);
        let (alphabet, names) = (efs.alphabet.clone(), efs.names.clone());
        let (mut grammar, mut targets) = (Cfg { alphabet, names, start, ..Cfg::default() }, vec![]);
        for clause in efs.clauses.iter().filter(|clause| used[clause.head.predicate.index()]) {
            let Some((source, target)) = sides(clause, side) else { return Ok(None) };
            grammar.add_rule(clause.head.predicate, source);
            targets.push(target);
        }
        Ok(Some(Self {
            sources: Parser::new(&grammar, context)?,
            alphabet: grammar.alphabet,
            targets,
        }))
    }

    pub fn targets(&self, source: &[Symbol], context: &Context) -> Result<Cfg> {
        let mut grammar = Cfg { alphabet: self.alphabet.clone(), ..Cfg::default() };
        let Ok(mut forest) = self.sources.forest(source, context)? else {
            grammar.names.intern("none");
            return Ok(grammar);
        };
        let mut meter = context.pass("translating");
        let mut items = 0;
        let mut nodes = IndexSet::<Node, FxBuildHasher>::from_iter([forest.root()]);
        while let Some(&node) = nodes.get_index(grammar.names.len()) {
            let left = grammar.names.intern(&grammar.names.len().to_string());
            each_derivation(&mut forest, node, |rule, children| {
                let mut right = Vec::with_capacity(self.targets[rule].len());
                for &part in &self.targets[rule] {
                    match part {
                        Part::Terminal(terminal) => right.push(Item::Terminal(terminal)),
                        Part::TargetOf(child) => {
                            let name = NameId::new(nodes.insert_full(children[child]).0);
                            right.push(Item::Nonterminal(name));
                        }
                        Part::SourceOf(child) => {
                            let Node { start, end, .. } = children[child];
                            let copied = source[start as usize..end as usize].iter();
                            right.extend(copied.map(|&it| Item::Terminal(Terminal::single(it))));
                        }
                    }
                }
                items += right.len();
                grammar.add_rule(left, right);
                meter.clauses(grammar.rules.len())?;
                let tables = nodes.len() * NAME_BYTES + grammar.rules.len() * RULE_BYTES;
                meter.memory(tables + items * size_of::<Item>())
            })?;
        }
        Ok(grammar)
    }
}

/// Visits each rule that derives a constituent, with each choice of its children.
fn each_derivation(
    forest: &mut Forest<'_>,
    constituent: Node,
    mut visit: impl FnMut(usize, &[Node]) -> Result<()>,
) -> Result<()> {
    let (mut packings, mut children) = (Vec::new(), Vec::new());
    forest.packings(constituent, &mut packings);
    // Each with the number of children to the right of it.
    let mut pending: Vec<_> = packings.drain(..).map(|packing| (packing, 0)).collect();
    while let Some((packing, later)) = pending.pop() {
        children.drain(..children.len() - later);
        children.splice(..0, packing.last);
        forest.packings(packing.prefix, &mut packings);
        if packings.is_empty() {
            visit(forest.rule(packing.prefix), &children)?;
        }
        pending.extend(packings.drain(..).map(|packing| (packing, children.len())));
    }
    Ok(())
}

/// A clause as the right side of a rule and a target pattern. Every variable of the source pattern
/// must be the source of one body atom, and every target of the body must be used once.
fn sides(clause: &Clause, side: usize) -> Option<(Vec<Item>, Vec<Part>)> {
    let split = |atom| source_and_target(atom, side);
    let mut atom_of: Vec<Option<&Atom>> = vec![None; clause.variable_count()];
    for atom in clause.conditions() {
        let ([Piece::Variable(source)], _) = split(atom)? else { return None };
        if atom_of[source.index()].replace(atom).is_some() {
            return None;
        }
    }
    let (source, target) = split(&clause.head)?;
    let (mut right, mut parts, mut children) = (Vec::new(), vec![None; atom_of.len()], 0);
    let mut define = |variable: usize, part| parts[variable].replace(part).is_none().then_some(());
    for &piece in source {
        let variable = match piece {
            Piece::Variable(variable) => variable.index(),
            Piece::Terminal(terminal) => {
                right.push(Item::Terminal(terminal));
                continue;
            }
        };
        let atom = atom_of[variable].take()?;
        right.push(Item::Nonterminal(atom.predicate));
        define(variable, Part::SourceOf(children))?;
        match split(atom)?.1 {
            [] if atom.arguments.len() == 1 => {}
            [Piece::Variable(target)] => define(target.index(), Part::TargetOf(children))?,
            _ => return None,
        }
        children += 1;
    }
    let target = target.iter().map(|&piece| match piece {
        Piece::Terminal(terminal) => Some(Part::Terminal(terminal)),
        Piece::Variable(variable) => {
            let part = &mut parts[variable.index()];
            if let Some(Part::SourceOf(_)) = part { *part } else { part.take() }
        }
    });
    let target = target.collect::<Option<_>>()?;
    let is_whole = atom_of.iter().all(Option::is_none)
        && !parts.iter().any(|part| matches!(part, Some(Part::TargetOf(_))));
    is_whole.then_some((right, target))
}

fn source_and_target(atom: &Atom, side: usize) -> Option<(&[Piece], &[Piece])> {
    match &atom.arguments[..] {
        [only] => Some((only, &[])),
        both @ [_, _] => Some((&both[side], &both[1 - side])),
        _ => None,
    }
}
