//! An ordinary EFS for one of Smullyan's, whose variables may be empty (Yamamoto, section 7).
//!
//! Each predicate gets a variant for each set of its arguments that are empty, which holds of the
//! others. Each clause gets a copy for each set of its variables that are empty. A variant that has
//! no argument left is a plain truth. It is dropped from the bodies where it is sure to hold, and
//! is otherwise written as holding of the first symbol.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::smallvec;

use crate::Result;
use crate::base::context::Context;
use crate::base::graph::horn_closure;
use crate::ir::{Atom, Clause, Efs, Language, NameId, Pattern, Piece, Terminal, VariableId};

/// Each predicate holds of the same tuples of non-empty words as before.
pub fn non_erasing(efs: &Efs, context: &Context) -> Result<Efs> {
    let mut meter = context.pass("removing the empty word");
    // The variants without an empty argument keep the numbers of their predicates.
    let mut variants = Variants(efs.names.ids().map(|name| (name, Vec::new())).collect());
    let (may_be_empty, mut copies) = (possibly_empty_arguments(efs), Vec::new());
    for clause in &efs.clauses {
        let erasable = erasable_variables(clause, &may_be_empty);
        let count = 1usize.checked_shl(erasable.len() as u32).unwrap_or(usize::MAX);
        meter.clauses(copies.len().saturating_add(count))?;
        for erased in erasable.into_iter().powerset() {
            meter.work(clause.head.size())?;
            copies.push(variants.copy(clause, &erased));
        }
    }
    let closure = |copies: &mut dyn Iterator<Item = &Clause>| {
        let rules =
            copies.map(|it| (it.head.predicate, it.conditions().map(|atom| atom.predicate)));
        horn_closure(variants.0.len(), rules.collect_vec().into_iter())
    };
    let true_variants =
        closure(&mut copies.iter().filter(|it| it.atoms().all(|atom| atom.arguments.is_empty())));
    // Without a symbol there is no word but the empty one.
    let first_symbol = efs.alphabet.terminals().first().map(|it| Terminal::single(it.first));
    let productive = closure(&mut copies.iter().filter(|_| first_symbol.is_some()));
    let asked = efs.word_start.unwrap_or(efs.start);
    let lost = |name: &NameId| variants.0[name.index()].0 == asked && *name != asked;
    let lost = (0..variants.0.len()).map(NameId::new).filter(lost).collect_vec();
    if lost.iter().any(|name| true_variants[name.index()] || productive[name.index()]) {
        warn_of_lost_empty_word(lost.iter().any(|name| true_variants[name.index()]), context);
    }

    let mut result = Efs { is_erasing: false, ..efs.with_clauses(Vec::new()) };
    for (name, empty) in variants.0.iter().skip(efs.names.len()) {
        let positions = empty.iter().map(|position| position + 1).join("_");
        result.names.fresh(&format!("{}_empty{positions}", &efs.names[*name]));
    }
    copies.retain(|it| it.atoms().all(|atom| productive[atom.predicate.index()]));
    for mut clause in copies.into_iter().filter(|it| !true_variants[it.head.predicate.index()]) {
        clause.body.retain(|atom| !true_variants[atom.predicate.index()]);
        for atom in std::iter::once(&mut clause.head).chain(&mut clause.body) {
            if atom.arguments.is_empty() {
                atom.arguments.extend(first_symbol.map(|it| smallvec![Piece::Terminal(it)]));
            }
        }
        // `p(X) <- p(X).` is what is left of `p(X Y) <- p(X), p(Y).`, and proves nothing.
        if !clause.body.contains(&clause.head) {
            result.clauses.push(clause);
        }
    }
    result.clauses = std::mem::take(&mut result.clauses).into_iter().unique().collect();
    context.step("a predicate for each set of empty arguments", || Language::Efs(result.clone()));
    let used = efs.dependencies().reachable([efs.start]);
    let roots =
        efs.names.ids().filter(|&name| [efs.start, asked].contains(&name) || !used[name.index()]);
    Ok(result.part_used_by(roots).0)
}

/// Beyond context-free languages it cannot always be told whether the empty word was there.
pub fn warn_of_lost_empty_word(is_sure: bool, context: &Context) {
    let doubt = if is_sure { "" } else { ", if the language has it" };
    context
        .warning(&format!("the empty word is lost{doubt}, since an ordinary EFS cannot hold it"));
}

/// The other way round: each variable that a body atom does not keep from being empty gets a type
/// that does. Then no true atom has an empty argument.
pub fn erasing(efs: &Efs) -> Efs {
    let (mut result, mut non_empty) = (Efs { is_erasing: true, ..efs.clone() }, None);
    for clause in &mut result.clauses {
        let whole = clause.conditions().flat_map(|atom| &atom.arguments).filter(|it| it.len() == 1);
        let bound: FxHashSet<VariableId> =
            whole.filter_map(|pattern| pattern[0].variable()).collect();
        let variables = (0..clause.variable_count()).map(VariableId::new);
        clause.variable_names =
            variables.clone().map(|it| clause.variable_name(it).into()).collect();
        for variable in variables.filter(|it| !bound.contains(it)) {
            let name = *non_empty.get_or_insert_with(|| result.names.fresh("non_empty"));
            clause.types.push(Atom::of_variable(name, variable));
        }
    }
    for (predicate, first) in non_empty.into_iter().cartesian_product(efs.alphabet.terminals()) {
        let arguments =
            smallvec![smallvec![Piece::Terminal(first), Piece::Variable(VariableId(0))]];
        let (body, types, variable_names) = Default::default();
        result.clauses.push(Clause {
            head: Atom { predicate, arguments },
            body,
            types,
            variable_names,
        });
    }
    // Without a symbol, a clause that needs such a word never holds.
    if efs.alphabet.symbol_count() == 0 {
        result.clauses.clear();
    }
    result
}

/// Each predicate with the positions of its empty arguments, numbered as the result's names are.
struct Variants(IndexSet<(NameId, Vec<usize>), FxBuildHasher>);

impl Variants {
    /// The clause with those variables empty, and the others numbered anew.
    fn copy(&mut self, clause: &Clause, erased: &[VariableId]) -> Clause {
        let mut kept: IndexSet<VariableId, FxBuildHasher> = IndexSet::default();
        let mut copy = |atom: &Atom| {
            let mut piece = |&piece: &Piece| match piece {
                Piece::Variable(variable) if erased.contains(&variable) => None,
                Piece::Variable(it) => {
                    Some(Piece::Variable(VariableId::new(kept.insert_full(it).0)))
                }
                Piece::Terminal(_) => Some(piece),
            };
            let mut arguments: smallvec::SmallVec<[Pattern; 1]> = atom
                .arguments
                .iter()
                .map(|it| it.iter().filter_map(&mut piece).collect())
                .collect();
            let empty = arguments.iter().positions(Pattern::is_empty).collect();
            arguments.retain(|pattern| !pattern.is_empty());
            Atom {
                predicate: NameId::new(self.0.insert_full((atom.predicate, empty)).0),
                arguments,
            }
        };
        let (head, mut body) =
            (copy(&clause.head), clause.body.iter().map(&mut copy).collect_vec());
        let (of_erased, types) =
            clause.types.iter().map(copy).partition::<Vec<_>, _>(|it| it.arguments.is_empty());
        body.extend(of_erased);
        let variable_names = kept.iter().map(|&it| clause.variable_name(it).into()).collect();
        Clause { head, body, types, variable_names }
    }
}

/// The variables that no condition is known to keep from being empty.
fn erasable_variables(
    clause: &Clause,
    may_be_empty: &FxHashSet<(NameId, usize)>,
) -> Vec<VariableId> {
    let mut is_erasable = vec![true; clause.variable_count()];
    for atom in clause.conditions() {
        for (position, pattern) in atom.arguments.iter().enumerate() {
            if let [Piece::Variable(variable)] = pattern[..] {
                is_erasable[variable.index()] &= may_be_empty.contains(&(atom.predicate, position));
            }
        }
    }
    is_erasable.into_iter().positions(|it| it).map(VariableId::new).collect()
}

/// The arguments that may be empty in a true atom. The others never are.
fn possibly_empty_arguments(efs: &Efs) -> FxHashSet<(NameId, usize)> {
    let mut places: IndexSet<(NameId, usize), FxBuildHasher> = IndexSet::default();
    let mut number = |place| NameId::new(places.insert_full(place).0);
    let mut rules = Vec::new();
    for clause in &efs.clauses {
        for (position, pattern) in clause.head.arguments.iter().enumerate() {
            if pattern.iter().any(|piece| piece.variable().is_none()) {
                continue;
            }
            let needs = clause.conditions().flat_map(|atom| {
                let is_part = |it: &Pattern| matches!(it[..], [lone] if pattern.contains(&lone));
                atom.arguments.iter().positions(is_part).map(|position| (atom.predicate, position))
            });
            rules.push((
                number((clause.head.predicate, position)),
                needs.map(&mut number).collect_vec(),
            ));
        }
    }
    let closure =
        horn_closure(places.len(), rules.iter().map(|(head, body)| (*head, body.iter().copied())));
    closure.ones().map(|place| places[place]).collect()
}
