//! A goal, as one more rule of a program.

use smallvec::smallvec;

use super::program::Program;
use super::rule::Rule;
use crate::ir::{Atom, Clause, NameId, Piece, VariableId};

/// A goal, compiled against a [`Program`].
pub struct Query {
    pub rule: Rule,
    /// The rule's number, unless it surely fails.
    clauses: Vec<u32>,
}

impl Query {
    /// The goal `<- atoms` as a rule of a new predicate, whose arguments are the goal's variables.
    pub fn new(program: &Program, atoms: Vec<Atom>) -> Self {
        let variables = atoms.iter().flat_map(Atom::variables).max().map_or(0, |last| last.0 + 1);
        let head = Atom {
            predicate: NameId::new(program.predicate_count()),
            arguments: (0..variables)
                .map(|at| smallvec![Piece::Variable(VariableId(at))])
                .collect(),
        };
        let clause = Clause { head, body: atoms, types: Vec::new(), variable_names: Vec::new() };
        let mut rule = Rule::new(&clause, program.min_len, |_| false);
        let narrowed = rule.narrowed_variables(&program.profiles);
        let clauses = narrowed.iter().map(|_| program.rules.len() as u32).collect();
        rule.prepare(narrowed.unwrap_or_else(|| rule.variables.clone()), &[]);
        Self { rule, clauses }
    }
}

impl std::ops::Deref for Query {
    type Target = Rule;

    fn deref(&self) -> &Rule {
        &self.rule
    }
}

/// A program together with a goal.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub program: &'a Program,
    pub query: &'a Query,
}

impl<'a> System<'a> {
    #[inline]
    pub fn rule(self, clause: u32) -> &'a Rule {
        self.program.rules.get(clause as usize).unwrap_or(&self.query.rule)
    }

    pub fn clauses_of(self, predicate: NameId) -> &'a [u32] {
        if predicate == self.query.head.predicate {
            &self.query.clauses
        } else {
            self.program.clauses_of(predicate)
        }
    }

    pub fn is_decidable(self) -> bool {
        self.query.conditions.iter().all(|used| self.program.is_decidable(used.atom.predicate))
    }
}
