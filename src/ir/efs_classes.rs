//! The classes of EFSs that the papers define, each by its syntactic test.

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::efs::lone_variable;
use super::{Atom, ClassViolation, Clause, Efs, Piece, SymbolTypes, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EfsClass {
    VariableBounded,
    Hierarchical,
    WeaklyReducing,
    Reducing,
    LengthBounded,
    Regular,
    VariableSeparated,
    SimpleTranslation,
    TypeSeparated,
}

impl EfsClass {
    pub const ALL: [(EfsClass, &'static str); 9] = [
        (EfsClass::VariableBounded, "variable-bounded"),
        (EfsClass::Hierarchical, "hierarchical"),
        (EfsClass::WeaklyReducing, "weakly-reducing"),
        (EfsClass::Reducing, "reducing"),
        (EfsClass::LengthBounded, "length-bounded"),
        (EfsClass::Regular, "regular"),
        (EfsClass::VariableSeparated, "var-separated"),
        (EfsClass::TypeSeparated, "type-separated"),
        (EfsClass::SimpleTranslation, "simple-translation"),
    ];
}

impl Efs {
    pub fn is(&self, class: EfsClass) -> bool {
        self.violation(class).is_none()
    }

    pub fn is_regular_clause(&self, clause: &Clause) -> bool {
        ClauseTest { efs: self, clause }.regular().is_none()
    }

    /// The first clause that keeps the system out of `class`.
    pub fn violation(&self, class: EfsClass) -> Option<ClassViolation> {
        let components =
            (class == EfsClass::Hierarchical).then(|| self.dependencies().components());
        let symbol_types = (class == EfsClass::TypeSeparated).then(|| SymbolTypes::of(self));
        ClassViolation::first(&self.clauses, |clause| {
            let test = ClauseTest { efs: self, clause };
            match class {
                EfsClass::VariableBounded => test.variable_bounded(),
                EfsClass::Hierarchical => {
                    let (components, head) = (components.as_ref()?, clause.head.predicate);
                    (clause.conditions())
                        .find(|atom| components.of(atom.predicate) == components.of(head))
                        .map(|_| format!("{} depends on itself", &self.names[head]))
                }
                EfsClass::WeaklyReducing => test.each_atom_is_smaller(0),
                EfsClass::Reducing => test.each_atom_is_smaller(1),
                EfsClass::LengthBounded => {
                    test.is_smaller(clause.conditions(), 0, &test.head_occurrences(), || {
                        "the body".into()
                    })
                }
                EfsClass::Regular => test.regular(),
                EfsClass::VariableSeparated => test.regular().or_else(|| test.separated(|_| true)),
                EfsClass::TypeSeparated => {
                    test.regular().or_else(|| test.type_separated(symbol_types.as_ref()?))
                }
                EfsClass::SimpleTranslation => test.simple_translation(),
            }
        })
    }
}

/// Each test returns why the clause fails it.
struct ClauseTest<'a> {
    efs: &'a Efs,
    clause: &'a Clause,
}

impl ClauseTest<'_> {
    fn name(&self, variable: VariableId) -> String {
        self.clause.variable_name(variable).into_owned()
    }

    fn predicate(&self, atom: &Atom) -> &str {
        &self.efs.names[atom.predicate]
    }

    fn body_variables(&self) -> impl Iterator<Item = VariableId> {
        self.clause.conditions().flat_map(Atom::variables)
    }

    fn head_occurrences(&self) -> Vec<usize> {
        let mut occurrences = vec![0; self.clause.variable_count()];
        self.clause.head.variables().for_each(|variable| occurrences[variable.index()] += 1);
        occurrences
    }

    fn variable_bounded(&self) -> Option<String> {
        let in_head = self.head_occurrences();
        let unbound = self.body_variables().find(|variable| in_head[variable.index()] == 0)?;
        Some(format!("{} is in the body but not in the head", self.name(unbound)))
    }

    /// Yamamoto, Propositions 3 and 4.
    fn each_atom_is_smaller(&self, margin: usize) -> Option<String> {
        let in_head = self.head_occurrences();
        self.clause.conditions().find_map(|atom| {
            let describe = || format!("the body atom of {}", self.predicate(atom));
            self.is_smaller(std::iter::once(atom), margin, &in_head, describe)
        })
    }

    /// Yamamoto, Lemma 3: under every substitution the head outweighs `atoms` by `margin`.
    fn is_smaller<'a>(
        &self,
        atoms: impl Iterator<Item = &'a Atom> + Clone,
        margin: usize,
        in_head: &[usize],
        describe: impl Fn() -> String,
    ) -> Option<String> {
        let occurrences = atoms.clone().flat_map(Atom::variables).sorted().dedup_with_count();
        for (count, variable) in occurrences {
            if count > in_head[variable.index()] {
                let name = self.name(variable);
                return Some(format!(
                    "{name} occurs more often in {} than in the head",
                    describe()
                ));
            }
        }
        // The head gains at least as much from longer values, so the shortest ones decide.
        let erased = |atom: &Atom| if self.efs.is_erasing { atom.variables().count() } else { 0 };
        let least = |atom: &Atom| atom.size() - erased(atom);
        let (size, head) = (atoms.map(least).sum::<usize>(), least(&self.clause.head));
        let when = if self.efs.is_erasing { "with empty variables, " } else { "" };
        (size + margin > head)
            .then(|| format!("{when}{} has size {size} and the head {head}", describe()))
    }

    fn arity(&self, wanted: usize) -> Option<String> {
        let atom = self.clause.atoms().find(|atom| atom.arguments.len() != wanted)?;
        let arity = atom.arguments.len();
        Some(format!("{} has arity {arity}, not {wanted}", self.predicate(atom)))
    }

    /// Every body argument is a variable, and no two are the same.
    fn plain_body(&self) -> Option<String> {
        let is_plain = |atom: &Atom| atom.arguments.iter().all(|p| lone_variable(p).is_some());
        if let Some(atom) = self.clause.conditions().find(|atom| !is_plain(atom)) {
            return Some(format!(
                "an argument of {} in the body is not a lone variable",
                self.predicate(atom)
            ));
        }
        let repeated = self.body_variables().duplicates().next()?;
        Some(format!("{} occurs twice in the body", self.name(repeated)))
    }

    /// Harada et al., section 2. Without distinct body variables, intersection would be possible.
    fn regular(&self) -> Option<String> {
        self.arity(1).or_else(|| self.plain_body()).or_else(|| self.variable_bounded()).or_else(
            || {
                let repeated = self.clause.head.variables().duplicates().next()?;
                Some(format!("{} occurs twice in the head", self.name(repeated)))
            },
        )
    }

    /// Harada et al., section 4. A variable that `is_open` denies counts as a symbol.
    fn separated(&self, is_open: impl Fn(VariableId) -> bool) -> Option<String> {
        let pattern = &self.clause.head.arguments[0];
        let open = |piece: &Piece| piece.variable().filter(|&variable| is_open(variable));
        for (end, piece) in [("starts", pattern.first()), ("ends", pattern.last())] {
            if let Some(variable) = piece.and_then(open) {
                return Some(format!("the head {end} with the variable {}", self.name(variable)));
            }
        }
        pattern.windows(2).find_map(|pair| {
            let (left, right) = (open(&pair[0])?, open(&pair[1])?);
            Some(format!("no symbol stands between {} and {}", self.name(left), self.name(right)))
        })
    }

    fn type_separated(&self, types: &SymbolTypes) -> Option<String> {
        let head = &self.clause.head;
        // A unit clause of such a type hands on one symbol.
        if head.lone_variable().is_some() && types.contains(head.predicate) {
            return None;
        }
        let mut is_open: SmallVec<[bool; 16]> = smallvec![true; self.clause.variable_count()];
        types.variables(self.clause).for_each(|(variable, _)| is_open[variable.index()] = false);
        let reason = self.separated(|variable| is_open[variable.index()])?;
        Some(match self.clause.types.iter().find(|atom| !types.contains(atom.predicate)) {
            Some(long) => {
                format!("{reason}; the type {} holds longer words", self.predicate(long))
            }
            None => reason,
        })
    }

    /// Sugimoto and Ishizaka, section 3.
    fn simple_translation(&self) -> Option<String> {
        self.arity(2).or_else(|| self.plain_body()).or_else(|| {
            ["source", "target"].iter().enumerate().find_map(|(side, side_name)| {
                let variables = |atom: &Atom| -> Vec<VariableId> {
                    atom.arguments[side].iter().filter_map(|piece| piece.variable()).collect()
                };
                let in_head = variables(&self.clause.head).into_iter().sorted().dedup();
                let in_body = self.clause.body.iter().flat_map(variables).sorted();
                let odd = in_head.merge_join_by(in_body, Ord::cmp).find(|pair| !pair.is_both())?;
                let name = self.name(odd.into_left());
                Some(format!("{name} is not in the {side_name} of both the head and a body atom"))
            })
        })
    }
}
