//! Proofs by the chart parser, for the languages that are grammars.

use fixedbitset::FixedBitSet;

use super::PASS;
use super::proof::{Inference, InferenceId, Inferences, Proof};
use super::store::{Store, Word};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::ir::{Cfg, Efs, Piece, Symbol};
use crate::passes::notation::regular_efs_to_cfg;
use crate::query::parsing::{Parser, Tree, TreeNode};

pub struct Parsing {
    pub parser: Parser,
    /// The axiom of each rule, where they differ in number. Rules past these derive the value of a
    /// variable that is in no body atom, and are no part of a proof.
    clauses: Option<Vec<usize>>,
}

impl Parsing {
    pub fn new(grammar: &Cfg, context: &Context) -> Result<Self> {
        Ok(Self { parser: Parser::new(grammar, context)?, clauses: None })
    }

    /// For an EFS whose start depends on regular clauses alone.
    pub fn of_regular(efs: &Efs, context: &Context) -> Result<Option<Self>> {
        let (used, clauses) = efs.reachable_part();
        let Ok(grammar) = regular_efs_to_cfg(&used) else { return Ok(None) };
        Ok(Some(Self { parser: Parser::new(&grammar, context)?, clauses: Some(clauses) }))
    }

    pub fn prove(&self, axioms: &Efs, word: &[Symbol], context: &Context) -> Result<Option<Proof>> {
        let trees = self.parser.trees(word, 1, &FixedBitSet::new(), context)?;
        (!trees.is_empty()).then(|| self.proof_of(axioms, word, &trees, context)).transpose()
    }

    /// A proof with a root for each of these trees of `word`.
    pub fn proof_of(
        &self,
        axioms: &Efs,
        word: &[Symbol],
        trees: &[Tree],
        context: &Context,
    ) -> Result<Proof> {
        let (mut store, mut inferences) = (Store::default(), Inferences::default());
        let whole = store.add(word.iter().copied());
        let meter = &mut context.pass(PASS);
        let roots = (trees.iter())
            .map(|tree| self.add_tree(axioms, whole, tree, &store, &mut inferences, meter))
            .collect::<Result<_>>()?;
        Ok(Proof { store, inferences, roots })
    }

    /// The axiom of one of the parser's rules, if it has one.
    pub fn clause_of(&self, rule: usize) -> Option<usize> {
        self.clauses.as_ref().map_or(Some(rule), |clauses| clauses.get(rule).copied())
    }

    /// Adds the proof of a span of `store`, if it has one.
    pub fn add_proof(
        &self,
        axioms: &Efs,
        whole: Word,
        store: &Store,
        inferences: &mut Inferences,
        context: &Context,
    ) -> Result<Option<InferenceId>> {
        let tree = self.parser.trees(store.slice(whole), 1, &FixedBitSet::new(), context)?.pop();
        let meter = &mut context.silent_pass(PASS);
        tree.map(|tree| self.add_tree(axioms, whole, &tree, store, inferences, meter)).transpose()
    }

    fn add_tree(
        &self,
        axioms: &Efs,
        whole: Word,
        tree: &Tree,
        store: &Store,
        inferences: &mut Inferences,
        meter: &mut Meter,
    ) -> Result<InferenceId> {
        let span = |node: usize| {
            let TreeNode { start, end, .. } = tree.nodes[node];
            store.part(whole, start as usize, (end - start) as usize)
        };
        let mut proofs = vec![InferenceId::default(); tree.nodes.len()];
        let (mut values, mut ranges, mut premises, mut children) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, node) in tree.nodes.iter().enumerate() {
            meter.memory(tree.bytes() + inferences.bytes())?;
            let Some(number) = self.clause_of(node.rule as usize) else { continue };
            let clause = &axioms.clauses[number];
            // A regular head has its variables in order, each once.
            children.clear();
            children.extend(tree.children(index));
            children.reverse();
            values.clear();
            values.extend(children.iter().map(|&child| span(child)));
            let mut position = node.start as usize;
            for piece in clause.head.pieces() {
                if matches!(piece, Piece::Terminal(range) if range.as_single().is_none()) {
                    ranges.push(store.part(whole, position, 1));
                }
                position += piece.variable().map_or(1, |at| Word::len(values[at.index()]));
            }
            values.append(&mut ranges);
            premises.clear();
            let variables = clause.conditions().filter_map(|atom| atom.lone_variable());
            premises.extend(variables.map(|variable| proofs[children[variable.index()]]));
            proofs[index] = inferences.add(Inference {
                clause: number,
                predicate: clause.head.predicate,
                arguments: &[span(index)],
                values: &values,
                premises: &premises,
            });
        }
        Ok(proofs[tree.root()])
    }
}
