//! Tests that every form passes from which the rules can still reach a target.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Letter, Rewrite};
use crate::Result;
use crate::base::context::Meter;

/// Stands before a form's first letter and after its last.
const EDGE: Letter = Letter::MAX;

pub struct Filter<'a> {
    target: &'a [Letter],
    /// Every pair of neighbours that such a form can have.
    neighbours: FxHashSet<(Letter, Letter)>,
    /// The letters at which a rule can begin to change a form, seen from the left and from the
    /// right. What lies before the first of them stays for ever. `None` if a rule applies anywhere.
    unstable: Option<[FxHashSet<Letter>; 2]>,
}

impl<'a> Filter<'a> {
    /// `rules` are those of the search, and then the same ones reversed.
    pub fn new(
        target: &'a [Letter],
        rules: [&[Rewrite]; 2],
        meter: &mut Meter<'_>,
    ) -> Result<Self> {
        let from_left = rules[0].iter().map(|it| first_changed(it.from.iter(), it.to.iter()));
        let from_right =
            rules[0].iter().map(|it| first_changed(it.from.iter().rev(), it.to.iter().rev()));
        let unstable = from_left.collect::<Option<_>>().zip(from_right.collect()).map(Into::into);
        Ok(Self { target, neighbours: neighbours(target, rules[1], meter)?, unstable })
    }

    pub fn admits(&self, form: &[Letter]) -> bool {
        let keeps_its_ends = |[left, right]: &[FxHashSet<Letter>; 2]| {
            let prefix = form.iter().take_while(|it| !left.contains(it)).count();
            let suffix = form.iter().rev().take_while(|it| !right.contains(it)).count();
            self.target.starts_with(&form[..prefix])
                && self.target.ends_with(&form[form.len() - suffix..])
        };
        pairs(form).all(|pair| self.neighbours.contains(&pair))
            && self.unstable.as_ref().is_none_or(keeps_its_ends)
    }
}

/// The first letter of `from` that a rule does not keep, or else its last, after which it inserts.
fn first_changed<'a>(
    from: impl Iterator<Item = &'a Letter> + Clone,
    mut to: impl Iterator<Item = &'a Letter>,
) -> Option<Letter> {
    from.clone().find(|&letter| to.next() != Some(letter)).or_else(|| from.last()).copied()
}

fn pairs(form: &[Letter]) -> impl Iterator<Item = (Letter, Letter)> {
    let letters = || form.iter().copied();
    std::iter::once(EDGE).chain(letters()).zip(letters().chain([EDGE]))
}

/// The pairs of neighbours in all the forms that `rules` can make of `origin`, and perhaps more.
fn neighbours(
    origin: &[Letter],
    rules: &[Rewrite],
    meter: &mut Meter<'_>,
) -> Result<FxHashSet<(Letter, Letter)>> {
    let mut known: FxHashSet<(Letter, Letter)> = pairs(origin).collect();
    loop {
        let (mut before, mut after) = <(FxHashMap<_, Vec<_>>, FxHashMap<_, Vec<_>>)>::default();
        for &(left, right) in &known {
            before.entry(right).or_default().push(left);
            after.entry(left).or_default().push(right);
        }
        let mut grown = known.clone();
        for Rewrite { from, to, .. } in rules {
            let (lefts, rights): (Vec<Letter>, Vec<Letter>) = match (from.first(), from.last()) {
                _ if !from.windows(2).all(|it| known.contains(&(it[0], it[1]))) => continue,
                (Some(first), Some(last)) => match (before.get(first), after.get(last)) {
                    (Some(lefts), Some(rights)) => (lefts.clone(), rights.clone()),
                    _ => continue,
                },
                _ => (after.keys().copied().collect(), before.keys().copied().collect()),
            };
            meter.work(1 + lefts.len() + rights.len())?;
            let (Some(&first), Some(&last)) = (to.first(), to.last()) else {
                grown.extend(itertools::iproduct!(lefts, rights));
                continue;
            };
            grown.extend(lefts.into_iter().map(|left| (left, first)));
            grown.extend(to.windows(2).map(|it| (it[0], it[1])));
            grown.extend(rights.into_iter().map(|right| (last, right)));
        }
        if grown.len() == known.len() {
            return Ok(known);
        }
        meter.memory(grown.capacity() * size_of::<(Letter, Letter)>())?;
        known = grown;
    }
}
