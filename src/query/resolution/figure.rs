//! The normalized proof figure (Kiwata and Arikawa, Definition 3.2): SUB makes each axiom ground,
//! and MP then takes its body atoms off from the right.

use super::{InferenceId, Proof};
use crate::ir::Efs;

#[derive(Clone, Copy)]
pub enum Justification {
    Axiom,
    Sub(usize),
    /// The clause, and the fact that is its last body atom.
    Mp(usize, usize),
}

/// A clause of the figure: the first `body_len` body atoms of an inference's clause.
pub struct Line {
    pub inference: InferenceId,
    pub body_len: usize,
    pub justification: Justification,
    /// Definition 3.1.
    pub length: usize,
}

#[derive(Default)]
pub struct Figure {
    /// Each comes after its premises.
    pub lines: Vec<Line>,
    /// A line for each atom of the goal.
    pub conclusions: Vec<usize>,
}

impl Figure {
    pub fn new(axioms: &Efs, proof: &Proof) -> Self {
        let mut figure = Self::default();
        proof.roots.iter().for_each(|&root| figure.add(root, axioms, proof));
        figure
    }

    fn add(&mut self, root: InferenceId, axioms: &Efs, proof: &Proof) {
        // The lines whose last body atom is being proved.
        let mut waiting: Vec<usize> = Vec::new();
        self.instantiate(root, axioms, proof);
        loop {
            let last = self.lines.len() - 1;
            let Line { inference, body_len, .. } = self.lines[last];
            if body_len > 0 {
                waiting.push(last);
                let premise = proof.inferences.get(inference).premises[body_len - 1];
                self.instantiate(premise, axioms, proof);
            } else if let Some(clause) = waiting.pop() {
                let Line { inference, body_len, length, .. } = self.lines[clause];
                self.lines.push(Line {
                    inference,
                    body_len: body_len - 1,
                    justification: Justification::Mp(clause, last),
                    length: length.max(self.lines[last].length) + 1,
                });
            } else {
                return self.conclusions.push(last);
            }
        }
    }

    fn instantiate(&mut self, inference: InferenceId, axioms: &Efs, proof: &Proof) {
        let step = proof.inferences.get(inference);
        let body_len = axioms.clauses[step.clause].body.len();
        let justification = Justification::Axiom;
        self.lines.push(Line { inference, body_len, justification, length: 1 });
        if !step.values.is_empty() {
            let justification = Justification::Sub(self.lines.len() - 1);
            self.lines.push(Line { inference, body_len, justification, length: 2 });
        }
    }

    pub fn length(&self) -> usize {
        self.conclusions.iter().map(|&line| self.lines[line].length).max().unwrap_or(0)
    }
}
