//! The semantics by the definitions: every ground instance up to a size, and fixpoints over them.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use crate::model::{Atom, Program, Substitution, pattern};

/// The words over `a` and `b` of these lengths, in the order of a list.
pub fn words(lengths: std::ops::RangeInclusive<usize>) -> Vec<String> {
    let of_length = |length| std::iter::repeat_n(['a', 'b'], length).multi_cartesian_product();
    lengths.flat_map(of_length).map(String::from_iter).collect()
}

/// Each substitution of `variables` under which no atom is larger than `size`.
pub fn substitutions(
    variables: &[String],
    atoms: &[&Atom],
    min_len: usize,
    size: usize,
) -> Vec<Substitution> {
    let mut all = vec![Substitution::new()];
    all.retain(|_| !variables.is_empty() || atoms.iter().all(|atom| atom.size() <= size));
    let values = words(min_len..=size);
    for (position, variable) in variables.iter().enumerate() {
        let fits = |partial: &Substitution| {
            let mut least = partial.clone();
            least.extend(
                variables[position + 1..].iter().map(|it| (it.clone(), pattern(&values[0]))),
            );
            atoms.iter().all(|atom| atom.apply(&least).size() <= size)
        };
        let extended = all.iter().flat_map(|known| {
            let with = |value: &String| {
                let mut longer = known.clone();
                longer.insert(variable.clone(), pattern(value));
                longer
            };
            values.iter().map(with).take_while(fits)
        });
        all = extended.collect();
    }
    all
}

/// The ground instances of a program in which no atom is larger than some size.
pub struct Instances(Vec<(Atom, Vec<Atom>)>);

impl Instances {
    pub fn new(program: &Program, size: usize) -> Self {
        let instances = program.clauses.iter().flat_map(|clause| {
            let atoms: Vec<&Atom> = clause.conditions().chain([&clause.head]).collect();
            let all = substitutions(&clause.variables(), &atoms, program.min_len(), size);
            all.into_iter().map(|values| {
                (
                    clause.head.apply(&values),
                    clause.conditions().map(|it| it.apply(&values)).collect(),
                )
            })
        });
        Self(instances.collect())
    }

    /// T_S of Yamamoto, section 4, from `model` on until nothing changes.
    fn fixpoint(&self, mut model: BTreeSet<Atom>) -> BTreeSet<Atom> {
        loop {
            let true_bodies =
                self.0.iter().filter(|(_, body)| body.iter().all(|it| model.contains(it)));
            let next: BTreeSet<Atom> = true_bodies.map(|(head, _)| head.clone()).collect();
            if next == model {
                return model;
            }
            model = next;
        }
    }

    /// True atoms. These are all of that size if the program is weakly reducing.
    pub fn least_model(&self) -> BTreeSet<Atom> {
        self.fixpoint(BTreeSet::new())
    }

    /// In a weakly reducing program, the atoms that do not fail finitely.
    pub fn greatest_model(&self) -> BTreeSet<Atom> {
        self.fixpoint(self.0.iter().map(|(head, _)| head.clone()).collect())
    }

    /// The number of proof trees of each true atom that has finitely many.
    pub fn counts(&self) -> BTreeMap<Atom, num_bigint::BigUint> {
        let model = self.least_model();
        let sound = self.0.iter().filter(|(_, body)| body.iter().all(|it| model.contains(it)));
        let mut ways: BTreeMap<&Atom, Vec<&Vec<Atom>>> = BTreeMap::new();
        sound.for_each(|(head, body)| ways.entry(head).or_default().push(body));
        let mut counts = BTreeMap::new();
        loop {
            let before = ways.len();
            ways.retain(|&head, bodies| {
                let trees = |body: &&Vec<Atom>| -> Option<num_bigint::BigUint> {
                    body.iter().map(|it| counts.get(it)).product()
                };
                let total: Option<num_bigint::BigUint> = bodies.iter().map(trees).sum();
                total.map(|total| counts.insert(head.clone(), total)).is_none()
            });
            if ways.len() == before {
                return counts;
            }
        }
    }
}
