//! Regular approximations of a grammar that embeds itself.
//!
//! [`nesting`] picks the recursions that count as a level. The grammar gets a copy for each level,
//! and [`flattening`] takes the self-embedding out of what is left.

mod flattening;
mod nesting;

use std::fmt;

use self::flattening::flatten;
use self::nesting::Nesting;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Dependencies, Item, NameId, Rule};

/// A regular language that stands in for a grammar which embeds itself, and is exact to a depth of
/// nesting. In JSON, `1` has depth 0 and `[{}, []]` has depth 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Approximation {
    /// The words that nest at most this deep.
    Under(usize),
    /// Every word, and some other strings, all of which nest deeper than this.
    Over(usize),
}

impl fmt::Display for Approximation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Under(depth) => write!(out, "only the words that nest at most {depth} deep"),
            Self::Over(depth) => {
                write!(
                    out,
                    "every word, and may hold other strings that nest more than {depth} deep"
                )
            }
        }
    }
}

/// A grammar without self-embedding.
pub struct Approximated {
    pub grammar: Cfg,
    /// Whether nothing nests in the source, so that the two have the same language.
    pub is_exact: bool,
}

pub fn approximate(source: &Cfg, wanted: Approximation, context: &Context) -> Result<Approximated> {
    let meter = &mut context.pass("unrolling the grammar");
    let (Approximation::Under(depth) | Approximation::Over(depth)) = wanted;
    let source = source.solid_part();
    let nesting = Nesting::of(&source);
    // The other nonterminals have the same words at every level, and need no copies.
    let used_by = source.rules.iter().flat_map(|it| it.nonterminals().map(|used| (used, it.left)));
    let nesting_rules = source.rules.iter().enumerate().filter(|&(rule, _)| nesting.is_in(rule));
    let is_copied = Dependencies::new(source.names.len(), used_by)
        .reachable(nesting_rules.map(|(_, rule)| rule.left));
    if !is_copied[source.start.index()] {
        return Ok(Approximated { grammar: flatten(&source, meter)?, is_exact: true });
    }
    let copied = source.rules.iter().enumerate().filter(|(_, rule)| is_copied[rule.left.index()]);
    let copied: Vec<(usize, &Rule)> = copied.collect();
    let levels = depth.saturating_add(1);
    meter.clauses(copied.len().saturating_mul(levels).saturating_add(source.rules.len()))?;
    let items: usize = copied.iter().map(|(_, rule)| rule.right.len()).sum();
    meter.memory(items.saturating_mul(levels).saturating_mul(size_of::<Item>()))?;

    let mut unrolled = source.clone();
    // Below the last level lies nothing, or the source itself, which is then flattened.
    let mut below: Option<Vec<NameId>> =
        matches!(wanted, Approximation::Over(_)).then(|| source.names.ids().collect());
    for level in 0..levels {
        let copy = |name: NameId| match is_copied[name.index()] {
            true => unrolled.names.fresh(&format!("{}_{level}", &source.names[name])),
            false => name,
        };
        let here: Vec<NameId> = source.names.ids().map(copy).collect();
        for &(index, rule) in &copied {
            let right = rule.right.iter().enumerate().map(|(position, &item)| {
                let Item::Nonterminal(name) = item else { return Some(item) };
                let names = if nesting.counts(index, position) { below.as_ref()? } else { &here };
                Some(Item::Nonterminal(names[name.index()]))
            });
            if let Some(right) = right.collect() {
                unrolled.add_rule(here[rule.left.index()], right);
            }
        }
        meter.work(here.len() + items)?;
        meter.clauses(unrolled.rules.len())?;
        unrolled.start = here[source.start.index()];
        below = Some(here);
    }
    Ok(Approximated { grammar: flatten(&unrolled.solid_part(), meter)?, is_exact: false })
}
