//! Variable separation as Harada, Arikawa and Ishizaka construct it (section 4).

use indexmap::IndexMap;
use itertools::{Itertools, iproduct};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::context::Context;
use crate::base::error::Result;
use crate::ir::{Cfg, Efs, Item, Language, NameId};
use crate::passes::grammar::empty_rules::remove_empty_rules;
use crate::passes::grammar::side::Side;
use crate::passes::grammar::table::{Right, Table};
use crate::passes::grammar::unit_rules::{Keep, remove_unit_rules};
use crate::passes::notation::cfg_to_regular_efs;

pub fn separate_classic(grammar: &Cfg, context: &Context) -> Result<Efs> {
    Ok(cfg_to_regular_efs(separate(grammar.clone(), context)?))
}

/// Whether a head of this shape has a constant on both sides of every variable.
pub(super) fn is_separated(right: &[Item]) -> bool {
    ends_where(right, |_| true).is_empty()
        && right.windows(2).all(|pair| pair.iter().any(|item| item.terminal().is_some()))
}

/// Theorem 4.1. `p`, `q` and `r` are the proof's three kinds of predicate. The p are the source's,
/// in the order of their first clauses.
pub(super) fn separate(grammar: Cfg, context: &Context) -> Result<Cfg> {
    let p: Vec<NameId> = grammar.rules.iter().map(|rule| rule.left).unique().collect();
    let source_count = grammar.names.len();
    let grammar = prepare(grammar, context)?;
    let p: Vec<NameId> = p.into_iter().chain(grammar.names.ids().skip(source_count)).collect();
    let mut index = vec![usize::MAX; grammar.names.len()];
    p.iter().enumerate().for_each(|(position, name)| index[name.index()] = position);
    let table = Table::new(grammar, context.pass("classic variable separation"));
    let mut system = Separation { table, context, separated: FxHashMap::default() };

    // Upwards: afterwards a p-clause begins and ends with a constant or with a later p.
    let mut q = Vec::new();
    for (position, &name) in p.iter().enumerate() {
        let is_earlier = |used: NameId| index[used.index()] < position;
        if system.table.substitute_repeatedly(name, |right| ends_where(right, is_earlier))? {
            system.step("Lemma 4.1", "substitution in the clauses of", name);
        }
        for side in Side::BOTH {
            q.extend(system.remove_recursion(name, side)?);
        }
    }
    // Downwards: afterwards it begins and ends with a constant.
    for &name in p.iter().rev() {
        system.substitute(name, |right| ends_where(right, |_| true))?;
    }
    // Where two variables meet, substitute a predicate that is separated already, if there is one.
    p.iter().for_each(|&name| system.note_if_separated(name));
    for &name in p.iter().rev() {
        system.part_variables(name)?;
    }
    let mut r = Vec::new();
    for &name in &p {
        r.extend(system.name_the_middles(name)?);
        system.note_if_separated(name);
    }
    // The q- and r-clauses are left. They use the p, which are separated by now, and earlier q.
    // A q-clause may also use its own q.
    for &name in q.iter().chain(&r) {
        system.part_variables(name)?;
    }
    Ok(system.table.into_grammar())
}

/// Removes empty rules, unit rules and unproductive predicates, because Lemma 4.2 needs each α to
/// be non-empty and needs at least one β.
fn prepare(grammar: Cfg, context: &Context) -> Result<Cfg> {
    let mut grammar = remove_empty_rules(grammar, context)?;
    let productive = grammar.productive();
    grammar.rules.retain(|rule| rule.nonterminals().all(|name| productive[name.index()]));
    grammar.remove_equal_rules();
    let grammar = remove_unit_rules(grammar, Keep::All, context)?;
    context.step("unproductive predicates and unit clauses removed", || {
        Language::Efs(cfg_to_regular_efs(grammar.clone()))
    });
    Ok(grammar)
}

/// The first and last position of `right`, as far as they hold a variable of a wanted predicate.
pub(super) fn ends_where(right: &[Item], is_wanted: impl Fn(NameId) -> bool) -> Vec<usize> {
    let ends = [0, right.len() - 1].into_iter().dedup();
    ends.filter(|&at| right[at].nonterminal().is_some_and(&is_wanted)).collect()
}

/// The variables to substitute so that `right` is separated in the fewest clauses, given the
/// clause counts of the predicates that may be substituted. None are chosen if that cannot be done.
fn cheapest_parting(right: &[Item], counts: &FxHashMap<NameId, usize>) -> Vec<usize> {
    // For each prefix: the fewest clauses if it ends with a constant (closed), and if it ends with
    // a variable (open). The start of a head counts as open, since no variable may stand there.
    let mut fewest = vec![(f64::INFINITY, 1.0)];
    for item in right {
        let (closed, open): (f64, f64) = fewest[fewest.len() - 1];
        let count = |name| counts.get(&name).map_or(f64::INFINITY, |&count| count as f64);
        let (count, stays) =
            item.nonterminal().map_or((1.0, f64::INFINITY), |n| (count(n), closed));
        let before = closed.min(open);
        let is_possible = before.is_finite() && count.is_finite();
        fewest.push((
            if is_possible { (before * count).min(f64::MAX) } else { f64::INFINITY },
            stays,
        ));
    }
    // Walk back from the end, which has to be closed, along the cheapest way.
    let mut chosen = Vec::new();
    let mut is_closed = true;
    for at in (0..right.len()).rev().filter(|_| fewest[right.len()].0.is_finite()) {
        chosen.extend(right[at].nonterminal().filter(|_| is_closed).map(|_| at));
        is_closed = !is_closed || fewest[at].0 < fewest[at].1;
    }
    chosen.reverse();
    chosen
}

struct Separation<'a> {
    table: Table<'a>,
    context: &'a Context<'a>,
    /// The predicates whose clauses are known to be separated, and how many they have.
    separated: FxHashMap<NameId, usize>,
}

impl Separation<'_> {
    fn step(&self, lemma: &str, action: &str, name: NameId) {
        if self.context.on_step.is_some() {
            let title = format!("{lemma}: {action} {}", &self.table.frame.names[name]);
            let system = || Language::Efs(cfg_to_regular_efs(self.table.to_grammar()));
            self.context.step(&title, system);
        }
    }

    /// Lemma 4.1: replaces the chosen variables by the heads of their predicates.
    fn substitute(&mut self, p: NameId, choose: impl Fn(&[Item]) -> Vec<usize>) -> Result<()> {
        if self.table.substitute(p, choose)? {
            self.step("Lemma 4.1", "substitution in the clauses of", p);
        }
        Ok(())
    }

    fn note_if_separated(&mut self, p: NameId) {
        if self.table.rights(p).iter().all(|right| is_separated(right)) {
            self.separated.insert(p, self.table.rights(p).len());
        }
    }

    fn part_variables(&mut self, p: NameId) -> Result<()> {
        let separated = std::mem::take(&mut self.separated);
        self.substitute(p, |right| cheapest_parting(right, &separated))?;
        self.separated = separated;
        self.note_if_separated(p);
        Ok(())
    }

    /// Lemma 4.2 on the left and Lemma 4.3 on the right. Returns the new predicate q.
    fn remove_recursion(&mut self, p: NameId, side: Side) -> Result<Option<NameId>> {
        fn alpha(right: &[Item], p: NameId, side: Side) -> Option<&[Item]> {
            side.split(right).filter(|(end, _)| end.nonterminal() == Some(p)).map(|(_, rest)| rest)
        }
        if self.table.rights(p).iter().all(|right| alpha(right, p, side).is_none()) {
            return Ok(None);
        }
        let rights = self.table.take(p);
        let alphas: Vec<&[Item]> =
            rights.iter().filter_map(|right| alpha(right, p, side)).collect();
        let betas: Vec<&[Item]> = rights
            .iter()
            .map(Vec::as_slice)
            .filter(|right| alpha(right, p, side).is_none())
            .collect();
        self.table.reserve(rights.len().saturating_mul(2 * alphas.len() + 1), 0)?;
        let q = self.table.add_helper(p, "q");
        for (left, firsts) in [(p, &betas), (q, &alphas)] {
            firsts.iter().try_for_each(|first| self.table.add(left, first.to_vec()))?;
            for middle in [&[][..], &[Item::Nonterminal(q)]] {
                for (&first, &alpha) in iproduct!(firsts, &alphas) {
                    self.table.add(left, side.arrange([first, middle, alpha]).concat())?;
                }
            }
            self.table.remove_equal_rules(left)?;
        }
        match side {
            Side::Left => self.step("Lemma 4.2", "left recursion removed from", p),
            Side::Right => self.step("Lemma 4.3", "right recursion removed from", p),
        }
        Ok(Some(q))
    }

    /// From the proof of Theorem 4.1: where a clause `p(a γ b)` is not separated, rewrites all
    /// p-clauses with this a and b as `p(a X b) <- r(X)` and `r(γ)`. Returns the new predicates r.
    fn name_the_middles(&mut self, p: NameId) -> Result<Vec<NameId>> {
        let rights = self.table.take(p);
        let ends = |right: &Right| (right[0], right[right.len() - 1]);
        let mut middles: IndexMap<(Item, Item), NameId, FxBuildHasher> = IndexMap::default();
        for (a, b) in rights.iter().filter(|right| !is_separated(right)).map(ends).unique() {
            let r = self.table.add_helper(p, "r");
            self.table.add(p, vec![a, Item::Nonterminal(r), b])?;
            middles.insert((a, b), r);
        }
        for right in rights {
            match middles.get(&ends(&right)).filter(|_| right.len() > 2) {
                Some(&r) => self.table.add(r, right[1..right.len() - 1].to_vec())?,
                None => self.table.add(p, right)?,
            }
        }
        if !middles.is_empty() {
            self.step("Theorem 4.1", "new predicates for the middles of", p);
        }
        Ok(middles.into_values().collect())
    }
}
