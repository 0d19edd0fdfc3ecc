//! Left factoring.

use std::collections::VecDeque;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::notation::{defined, right_text, rules_text, unchanged};
use super::sheet::Sheet;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{Cfg, Item, NameId};
use crate::passes::lesson::Details;

/// No two rules of a nonterminal begin with the same item.
pub fn left_factored(grammar: &Cfg, context: &Context) -> Result<Cfg> {
    let mut sheet = Sheet::new(grammar.clone(), "left factoring", context);
    for left in defined(grammar) {
        factor(&mut sheet, left, context)?;
    }
    let result = sheet.into_grammar();
    if result.names.len() == grammar.names.len() {
        let explanation = "No two rules of a nonterminal begin with the same symbol, so there is \
            nothing to factor.";
        context.explain(|| unchanged("left factoring", explanation, &result));
    }
    Ok(result)
}

fn factor(sheet: &mut Sheet, origin: NameId, context: &Context) -> Result<()> {
    let own = sheet.table.take(origin);
    let mut pending =
        VecDeque::from([(origin, own.iter().map(Vec::as_slice).unique().collect_vec())]);
    let (mut changed, mut details) = (vec![origin], Details::new(context));
    while let Some((left, rights)) = pending.pop_front() {
        let mut by_first: IndexMap<Option<&Item>, Vec<&[Item]>, FxBuildHasher> =
            IndexMap::default();
        rights.into_iter().for_each(|right| by_first.entry(right.first()).or_default().push(right));
        for alike in by_first.into_values() {
            if let [only] = alike[..] {
                sheet.table.add(left, only.to_vec())?;
                continue;
            }
            // The right sides are distinct, so they part somewhere.
            let is_shared = |&at: &usize| alike.iter().map(|right| right.get(at)).all_equal();
            let prefix = &alike[0][..(0..).take_while(is_shared).count()];
            let rest =
                sheet.add_after(origin, &format!("{}_{}", sheet.name(origin), changed.len()));
            changed.push(rest);
            details.add(|| {
                let frame = &sheet.table.frame;
                let (rules, prefix) = (rules_text(frame, left, &alike), right_text(frame, prefix));
                format!("{rules} share {prefix}, and {} derives the rest", sheet.name(rest))
            });
            sheet.table.add(left, [prefix, &[Item::Nonterminal(rest)]].concat())?;
            pending.push_back((rest, alike.iter().map(|right| &right[prefix.len()..]).collect()));
        }
    }
    if changed.len() == 1 {
        return Ok(());
    }
    context.try_explain(|| {
        let name = sheet.name(origin);
        let explanation = format!(
            "A parser cannot choose among rules of {name} that begin alike, so their common \
             beginning is written once, and a new nonterminal makes the choice after it."
        );
        Ok(sheet.lesson(format!("{name} factored"), explanation, &changed).with_details(details))
    })
}
