//! A regular EFS is a grammar without empty rules: the conversions between the two notations.
//! Together they are Theorem 2.1 of Harada, Arikawa and Ishizaka.

use fixedbitset::FixedBitSet;
use smallvec::smallvec;

use crate::ir::{
    Atom, Cfg, ClassViolation, Clause, Efs, EfsClass, Item, NameId, Pattern, Piece, Rule,
    VariableId,
};

/// The grammar of a regular EFS, or the clause that is not regular.
///
/// Names keep their numbers, and rule `i` is clause `i` with one item for each piece of its head.
/// A variable that is in no body atom becomes a helper for Σ⁺, whose rules come last and are
/// unambiguous, so the grammar has as many parse trees as the EFS has proofs.
pub fn regular_efs_to_cfg(efs: &Efs) -> Result<Cfg, ClassViolation> {
    if let Some(violation) = efs.violation(EfsClass::Regular) {
        return Err(violation);
    }
    let mut grammar = Cfg {
        alphabet: efs.alphabet.clone(),
        names: efs.names.clone(),
        start: efs.start,
        rules: Vec::with_capacity(efs.clauses.len()),
        helpers: FixedBitSet::new(),
    };
    let mut any_word: Option<NameId> = None;
    for clause in &efs.clauses {
        let mut predicate_of: Vec<Option<NameId>> = vec![None; clause.variable_count()];
        for atom in clause.conditions() {
            atom.variables()
                .for_each(|variable| predicate_of[variable.index()] = Some(atom.predicate));
        }
        let right = clause.head.pieces().map(|piece| match piece {
            Piece::Terminal(terminal) => Item::Terminal(terminal),
            Piece::Variable(variable) => Item::Nonterminal(
                predicate_of[variable.index()]
                    .unwrap_or_else(|| *any_word.get_or_insert_with(|| grammar.add_helper("any"))),
            ),
        });
        let right = right.collect();
        grammar.add_rule(clause.head.predicate, right);
    }
    if let Some(any_word) = any_word {
        for terminal in efs.alphabet.terminals() {
            grammar.add_rule(any_word, vec![Item::Terminal(terminal)]);
            grammar.add_rule(any_word, vec![Item::Terminal(terminal), Item::Nonterminal(any_word)]);
        }
    }
    Ok(grammar)
}

/// The regular EFS of a grammar that has no empty rule. Clause `i` is rule `i`.
pub fn cfg_to_regular_efs(grammar: Cfg) -> Efs {
    let clauses = grammar.rules.into_iter().map(|rule| rule_to_clause(&rule)).collect();
    Efs { alphabet: grammar.alphabet, names: grammar.names, start: grammar.start, clauses }
}

/// `A -> a B C` as `A(a X Y) <- B(X), C(Y)`.
pub fn rule_to_clause(rule: &Rule) -> Clause {
    let mut body: Vec<Atom> = Vec::with_capacity(rule.nonterminals().count());
    let pattern: Pattern = (rule.right.iter())
        .map(|&item| match item {
            Item::Terminal(terminal) => Piece::Terminal(terminal),
            Item::Nonterminal(name) => {
                let variable = VariableId::new(body.len());
                body.push(Atom::of_variable(name, variable));
                Piece::Variable(variable)
            }
        })
        .collect();
    let head = Atom { predicate: rule.left, arguments: smallvec![pattern] };
    Clause { head, body, types: Vec::new(), variable_names: Vec::new() }
}
