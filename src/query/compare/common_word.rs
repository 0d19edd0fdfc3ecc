//! A word of two regular languages: a walk over the pairs of their states. Neither is determinised,
//! and the product is built only as far as the first word.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::joint::JointAlphabet;
use super::{Finding, Scope, Side};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::error::catch_limit;
use crate::ir::{ClassId, ClassNfa, Language, StateId};
use crate::passes::automata::trim;
use crate::passes::operations::automata::over_shared_classes;
use crate::passes::operations::automaton;

pub fn compare(languages: [&Language; 2], scope: Scope, context: &Context) -> Result<Finding> {
    let joint = JointAlphabet::new(languages);
    let automata = [automaton(languages[0], context)?, automaton(languages[1], context)?];
    let (classes, parts) =
        over_shared_classes(&automata.each_ref(), &joint.alphabet, Vec::new(), context)?;
    let [first, second] = [trim(&parts[0]), trim(&parts[1])];
    let mut walk = Walk { sides: [&first, &second], pairs: IndexSet::default(), length: 0 };
    Ok(match catch_limit(walk.least_word(scope, &mut context.pass("the comparison")))? {
        Ok(Some(path)) => joint.difference(&path, &classes, Side::First),
        Ok(None) => Finding::Equal,
        Err(limit) if walk.length == 0 => return Err(limit.into()),
        Err(limit) => scope.agreed(walk.length, Some(limit)),
    })
}

type Pair = [StateId; 2];

/// The pairs whose least word is the same. Taking them together, and their classes in order, makes
/// the first word that is found the least.
struct Group {
    pairs: Vec<Pair>,
    /// The group of the word without its last class, and that class.
    origin: Option<(usize, ClassId)>,
    length: usize,
}

struct Walk<'a> {
    sides: [&'a ClassNfa; 2],
    pairs: IndexSet<Pair, FxBuildHasher>,
    /// No shorter word is in both.
    length: usize,
}

impl Walk<'_> {
    fn least_word(&mut self, scope: Scope, meter: &mut Meter) -> Result<Option<Vec<ClassId>>> {
        let [first, second] = self.sides;
        let starts = first.starts.iter().cartesian_product(&second.starts).map(|(&a, &b)| [a, b]);
        let mut groups = vec![Group { pairs: self.add(starts, meter)?, origin: None, length: 0 }];
        // The starts can then still be reached by a word that counts.
        if scope.ignore_empty {
            self.pairs.clear();
        }
        for position in 0.. {
            let Some(group) = groups.get_mut(position) else { break };
            let pairs = std::mem::take(&mut group.pairs);
            self.length = group.length;
            let accepts = pairs.iter().any(|&[a, b]| first.is_final(a) && second.is_final(b));
            if accepts && !(scope.ignore_empty && position == 0) {
                let origins = std::iter::successors(group.origin, |&(from, _)| groups[from].origin);
                let mut path = origins.map(|(_, class)| class).collect_vec();
                path.reverse();
                return Ok(Some(path));
            }
            let mut steps = Vec::new();
            for [a, b] in pairs {
                steps.extend(first.symbol_moves(a).iter().map(|step| (step.class, step.target, b)));
                meter.memory(size_of_val(&steps[..]))?;
            }
            steps.sort_unstable();
            steps.dedup();
            for alike in steps.chunk_by(|a, b| a.0 == b.0) {
                let reached = (alike.iter())
                    .flat_map(|&(class, a, b)| second.targets(b, class).map(move |b| [a, b]));
                let (pairs, origin) = (self.add(reached, meter)?, Some((position, alike[0].0)));
                if !pairs.is_empty() {
                    groups.push(Group { pairs, origin, length: self.length + 1 });
                }
            }
        }
        Ok(None)
    }

    /// Enters the pairs and all that empty moves lead to, and returns those that are new.
    fn add(&mut self, pairs: impl Iterator<Item = Pair>, meter: &mut Meter) -> Result<Vec<Pair>> {
        let known = self.pairs.len();
        for pair in pairs {
            self.pairs.insert(pair);
            meter.states(self.pairs.len())?;
        }
        for position in known.. {
            let Some(&[a, b]) = self.pairs.get_index(position) else { break };
            self.pairs.extend(self.sides[0].empty_moves(a).iter().map(|step| [step.target, b]));
            self.pairs.extend(self.sides[1].empty_moves(b).iter().map(|step| [a, step.target]));
            meter.states(self.pairs.len())?;
        }
        Ok(self.pairs[known..].iter().copied().collect())
    }
}
