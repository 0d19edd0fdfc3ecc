//! The proof for grammars that have the same rules, but for names, order and copies.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::certificate::{Certificate, Claim, ClaimId, Form, Step, Sym};
use super::pair::Pair;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Item, NameId};
use crate::passes::grammar::twin_blocks;

/// A proof of each inclusion, if the starts are twins: nonterminals with the same rules, twin for twin.
pub fn prove(pair: &Pair, context: &Context) -> Result<Option<[Certificate; 2]>> {
    let Some(blocks) = twin_blocks(&side_by_side(&pair.grammars), context)? else {
        return Ok(None);
    };
    let first = pair.rules.letter_count;
    let block = |symbol: Sym| match pair.origin(symbol) {
        Some(_) => pair.rules.of.len() + blocks[symbol.index() - first],
        None => symbol.index(),
    };
    if block(pair.starts[0]) != block(pair.starts[1]) {
        return Ok(None);
    }
    let [forth, back] = [0, 1].map(|side| certificate(pair, side, block, context));
    Ok(forth?.zip(back?).map(<[_; 2]>::from))
}

fn side_by_side(grammars: &[Cfg; 2]) -> Cfg {
    let mut both = grammars[0].clone();
    let names: Vec<NameId> = grammars[1].names.iter().map(|name| both.names.fresh(name)).collect();
    for rule in &grammars[1].rules {
        let renamed = |&item: &Item| {
            item.nonterminal().map_or(item, |name| Item::Nonterminal(names[name.index()]))
        };
        both.add_rule(names[rule.left.index()], rule.right.iter().map(renamed).collect());
    }
    both
}

fn certificate(
    pair: &Pair,
    side: usize,
    block: impl Fn(Sym) -> usize,
    context: &Context,
) -> Result<Option<Certificate>> {
    let mut meter = context.silent_pass("the proof");
    let rules = |symbol: Sym| &pair.rules.of[symbol.index()];
    let shape = |right: &Form| right.iter().map(|&symbol| block(symbol)).collect::<Vec<_>>();
    let mut goals = IndexSet::<_, FxBuildHasher>::default();
    let mut claims = Vec::new();
    let [start, bound] = pair.inclusion(side);
    goals.insert([start, bound]);
    if let (claim, true) = goals.insert_full([start, pair.starts[1 - side]]) {
        let widen = Step::Rule { at: 0, left: bound, rule: 0 };
        let cases = vec![vec![Step::Claim { at: 0, claim: ClaimId::new(claim) }, widen]];
        claims.push(Claim { form: vec![start], bound: vec![bound], split: None, cases });
    }
    while let Some(&[smaller, larger]) = goals.get_index(claims.len()) {
        meter.clauses(goals.len())?;
        let by_shape: FxHashMap<_, _> = rules(larger).iter().map(shape).zip(0..).collect();
        let mut cases = Vec::new();
        for right in rules(smaller) {
            meter.work(right.len())?;
            let Some(&rule) = by_shape.get(&shape(right)) else { return Ok(None) };
            let parts = right.iter().zip(&rules(larger)[rule]).enumerate();
            let uses = parts.filter(|(_, (own, twin))| own != twin).map(|(at, (&own, &twin))| {
                Step::Claim { at, claim: ClaimId::new(goals.insert_full([own, twin]).0) }
            });
            cases.push(uses.chain([Step::Rule { at: 0, left: larger, rule }]).collect());
        }
        claims.push(Claim { form: vec![smaller], bound: vec![larger], split: Some(0), cases });
    }
    Ok(Some(Certificate { definitions: Vec::new(), claims }))
}
