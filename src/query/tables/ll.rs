//! The test for LL(1).

use rustc_hash::FxHashMap;

use super::{Firsts, Grammar, RuleId, follows};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Cfg, Item, NameId, Rule, Terminal};

/// Two rules of one nonterminal, by their positions, that a top-down parser cannot choose between.
pub struct Rivals {
    pub rules: [usize; 2],
    /// What comes next, or `None` at the end of the input.
    pub next: Option<Terminal>,
}

pub fn ll1_conflict(source: &Cfg, meter: &mut Meter) -> Result<Option<Rivals>> {
    let (turned, origins) = with_repetitions_turned(source);
    let grammar = Grammar::useful(&turned);
    let firsts = Firsts::new(&grammar, meter)?;
    let follows = follows(&grammar, &firsts, meter)?;
    let choosers = |rule: RuleId| {
        let rule = grammar.rule(rule);
        let mut letters = firsts.of_rest(rule.first, &grammar);
        if firsts.can_end(rule.first) {
            letters.union_with(&follows[rule.left.index()]);
        }
        letters
    };
    for name in turned.names.ids() {
        let (rules, mut taken) = (grammar.rules_of(name), grammar.no_letters());
        for &rule in rules {
            meter.add_steps(grammar.set_steps())?;
            let letters = choosers(rule);
            if let Some(letter) = letters.intersection(&taken).next() {
                let earlier = rules.iter().copied().find(|&earlier| choosers(earlier)[letter]);
                let rules = [earlier.unwrap_or(rule), rule];
                let rules = rules.map(|rule| origins[grammar.rule(rule).position]);
                return Ok(Some(Rivals { rules, next: grammar.letters.get(letter).copied() }));
            }
            taken.union_with(&letters);
        }
    }
    Ok(None)
}

/// The readers write a repetition with left recursion, which is not the user's and would never be
/// LL(1). This turns `H -> x | H y` into `H -> x T` and `T -> y T | ε`. It also returns, for each
/// rule, the position of the one that it comes from.
fn with_repetitions_turned(source: &Cfg) -> (Cfg, Vec<usize>) {
    let (mut turned, mut origins) = (source.clone(), Vec::from_iter(0..source.rules.len()));
    let mut tails: FxHashMap<NameId, NameId> = FxHashMap::default();
    let repeats = |rule: &Rule| {
        source.is_helper(rule.left) && rule.right.first() == Some(&Item::Nonterminal(rule.left))
    };
    let by_left = source.rules_by_left();
    for rule in source.rules.iter().filter(|rule| repeats(rule)) {
        tails.entry(rule.left).or_insert_with(|| {
            let tail = turned.add_helper(&format!("{}_tail", &source.names[rule.left]));
            turned.add_rule(tail, Vec::new());
            origins.push(by_left.get(rule.left.index())[0] as usize);
            tail
        });
    }
    for rule in &mut turned.rules {
        let Some(&tail) = tails.get(&rule.left) else { continue };
        if repeats(rule) {
            rule.right.remove(0);
            rule.left = tail;
        }
        rule.right.push(Item::Nonterminal(tail));
    }
    (turned, origins)
}
