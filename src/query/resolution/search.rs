//! The derivation tree of a ground goal, as the depth-first prover of Harada et al. walks it: the
//! leftmost atom, the clauses in order, every unifier, and no table.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::store::{Store, Word};
use super::tabling::{Event, Problem, Program, Unifiers};
use super::{Goal, PASS, Prover};
use crate::base::context::Context;
use crate::base::error::{Result, catch_limit};
use crate::ir::{Atom, NameId, Pattern, Symbol, VariableId};

/// Nodes are listed until their goals have so many symbols in all, which is tens of megabytes.
const LISTED_SYMBOLS: usize = 4_000_000;
/// So many splits take about as long as a node.
const SPLITS_PER_STEP: u64 = 8;

/// How a branch of a derivation tree goes on from a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mark {
    /// It has children.
    Inner,
    /// The empty goal.
    Refuted,
    /// No clause resolves with the selected atom.
    Failed,
    /// The selected atom is being solved further up, so the branch is infinite.
    Loops,
    /// What lies below it is not all listed.
    Cut,
}

pub struct SearchNode {
    pub parent: Option<usize>,
    pub goal: Vec<Atom>,
    /// The clause and the value of each of its variables, by which the parent gave this goal.
    pub step: Option<(usize, Vec<Pattern>)>,
    pub mark: Mark,
}

#[derive(Default)]
pub struct SearchTree {
    /// The first nodes, in the order of the walk.
    pub nodes: Vec<SearchNode>,
    pub node_count: u64,
    /// The edges of the longest branch.
    pub height: usize,
    pub refutations: u64,
    /// The nodes that the prover visits before it says yes, if it gets there.
    pub first_refutation: Option<u64>,
    pub has_loops: bool,
    /// The step limit, or a clause that is not variable-bounded, kept nodes from being counted.
    pub is_cut: bool,
}

/// An atom of a goal. Goals share their ends.
struct Cell {
    predicate: NameId,
    words: SmallVec<[Word; 3]>,
    next: Option<usize>,
    /// The atom from whose clause it comes.
    caller: Option<usize>,
}

/// A node on the current branch.
struct Frame {
    selected: usize,
    listed: Option<usize>,
    clause: Option<u32>,
    clauses_started: usize,
    unifiers: Unifiers,
    /// The cells that its goal needs.
    cell_count: usize,
}

struct Walk<'a> {
    prover: &'a Prover<'a>,
    program: &'a Program,
    store: Store,
    cells: Vec<Cell>,
    frames: Vec<Frame>,
    tree: SearchTree,
    most_listed: usize,
    listed_symbols: usize,
    is_spelled: bool,
    /// Whether a symbol has a type. Many clauses ask the same, and a type may have many facts.
    known_types: FxHashMap<(NameId, Symbol), Option<bool>>,
    work: u64,
}

impl Prover<'_> {
    /// Lists at most `most_listed` nodes, and counts on to the step limit.
    pub fn search(&self, goal: &Goal, most_listed: usize, context: &Context) -> Result<SearchTree> {
        let mut meter = context.pass(PASS);
        let mut walk = Walk {
            prover: self,
            program: self.search_program(),
            store: Store::default(),
            cells: Vec::new(),
            frames: Vec::new(),
            tree: SearchTree::default(),
            most_listed,
            listed_symbols: 0,
            is_spelled: self.is_spelled(goal.symbols()),
            known_types: FxHashMap::default(),
            work: 0,
        };
        let root = walk.put_before(None, None, goal.atoms.iter(), &[]);
        walk.visit(root, None);
        let given = walk.store.symbol_count();
        while !walk.frames.is_empty() {
            let copied = (walk.store.symbol_count() - given) as u64;
            if walk.tree.node_count + walk.work / SPLITS_PER_STEP + copied
                >= context.limits.max_steps
            {
                walk.tree.is_cut = true;
                for listed in walk.frames.iter().filter_map(|frame| frame.listed) {
                    walk.tree.nodes[listed].mark = Mark::Cut;
                }
                break;
            }
            walk.step(context)?;
            meter.memory(
                walk.store.bytes() + size_of_val(&walk.frames[..]) + size_of_val(&walk.cells[..]),
            )?;
        }
        Ok(walk.tree)
    }
}

impl Walk<'_> {
    /// Moves the deepest node on to its next child, or leaves it.
    fn step(&mut self, context: &Context) -> Result<()> {
        let Some(frame) = self.frames.last_mut() else { return Ok(()) };
        self.cells.truncate(frame.cell_count);
        let (selected, cell) = (frame.selected, &self.cells[frame.selected]);
        let Some(clause) = frame.clause else {
            let untried = &self.program.clauses_of(cell.predicate)[frame.clauses_started..];
            let fits = |&clause: &u32| {
                frame.unifiers.start(&self.program.rules[clause as usize], &cell.words, &self.store)
            };
            match untried.iter().position(fits) {
                Some(offset) => {
                    frame.clauses_started += offset + 1;
                    frame.clause = Some(untried[offset]);
                    self.work += offset as u64;
                }
                None => {
                    self.work += untried.len() as u64;
                    self.frames.pop();
                }
            }
            return Ok(());
        };
        let rule = &self.program.rules[clause as usize];
        let problem = Problem { rule, plan: &rule.plan, words: &cell.words, store: &self.store };
        match frame.unifiers.next(problem, &mut self.work) {
            Event::Check(condition) => {
                self.check_symbol_type(clause as usize, condition, context)?
            }
            Event::Pause => {}
            Event::Exhausted => frame.clause = None,
            Event::Unified => {
                let (values, rest) = (frame.unifiers.values.clone(), cell.next);
                match self.is_applicable(clause as usize, &values, context)? {
                    Some(true) => {
                        let body = self.prover.axioms().clauses[clause as usize].body.iter();
                        let goal = self.put_before(rest, Some(selected), body, &values);
                        self.visit(goal, Some((clause as usize, &values)));
                    }
                    Some(false) => {}
                    None => {
                        self.tree.is_cut = true;
                        self.mark_parent(Mark::Cut);
                    }
                }
            }
        }
        Ok(())
    }

    /// Drops the unifiers in which a condition gives a variable a symbol outside its type, as a
    /// constant that does not match would.
    fn check_symbol_type(
        &mut self,
        clause: usize,
        condition: usize,
        context: &Context,
    ) -> Result<()> {
        let clause = &self.prover.axioms().clauses[clause];
        if let Some(typing) = condition.checked_sub(clause.body.len()).map(|at| &clause.types[at])
            && self.prover.symbol_types().contains(typing.predicate)
            && let (Some(variable), Some(frame)) = (typing.lone_variable(), self.frames.last())
            && let value = frame.unifiers.values[variable.index()]
            && self.has_type(value, typing.predicate, context)? == Some(false)
            && let Some(frame) = self.frames.last_mut()
        {
            frame.unifiers.reject();
        }
        Ok(())
    }

    /// `None` if the value is not ground, or if a limit stops the proof.
    fn has_type(&mut self, value: Word, name: NameId, context: &Context) -> Result<Option<bool>> {
        if value.is_open() {
            return Ok(None);
        }
        let word = self.store.slice(value);
        let key = <[Symbol; 1]>::try_from(word).ok().map(|[symbol]| (name, symbol));
        if let Some(&known) = key.and_then(|key| self.known_types.get(&key)) {
            return Ok(known);
        }
        let holds = catch_limit(self.prover.has_type(word, name, context))?.ok();
        self.known_types.extend(key.map(|key| (key, holds)));
        Ok(holds)
    }

    /// Whether the values have their types (Kiwata and Arikawa, Definition 4.7). `None` if that is
    /// not known, or if the resolvent would not be ground.
    fn is_applicable(
        &mut self,
        clause: usize,
        values: &[Word],
        context: &Context,
    ) -> Result<Option<bool>> {
        if values.iter().any(|value| value.is_open()) {
            return Ok(None);
        }
        let clause = &self.prover.axioms().clauses[clause];
        // A symbol outside the alphabet fails further down, unless no atom takes it there.
        let is_passed_on =
            |at: usize| clause.body.iter().flat_map(Atom::variables).any(|it| it.index() == at);
        let is_word = |at: usize| self.prover.is_spelled(self.store.symbols(values[at]));
        if !self.is_spelled && !(0..values.len()).all(|at| is_passed_on(at) || is_word(at)) {
            return Ok(Some(false));
        }
        for typing in &clause.types {
            let value = self.store.instance(&typing.arguments[0], values);
            let holds = self.has_type(value, typing.predicate, context)?;
            if holds != Some(true) {
                return Ok(holds);
            }
        }
        Ok(Some(true))
    }

    fn put_before<'c>(
        &mut self,
        rest: Option<usize>,
        caller: Option<usize>,
        atoms: impl DoubleEndedIterator<Item = &'c Atom>,
        values: &[Word],
    ) -> Option<usize> {
        atoms.rev().fold(rest, |next, atom| {
            let words = atom.arguments.iter().map(|it| self.store.instance(it, values)).collect();
            self.cells.push(Cell { predicate: atom.predicate, words, next, caller });
            Some(self.cells.len() - 1)
        })
    }

    fn visit(&mut self, goal: Option<usize>, step: Option<(usize, &[Word])>) {
        self.tree.node_count += 1;
        self.tree.height = self.tree.height.max(self.frames.len());
        let mark = match goal {
            None => Mark::Refuted,
            Some(selected) if self.repeats_a_caller(selected) => Mark::Loops,
            Some(_) => Mark::Failed,
        };
        let listed = self.list(goal, step, mark);
        self.mark_parent(if listed.is_some() { Mark::Inner } else { Mark::Cut });
        match (goal, mark) {
            (None, _) => {
                self.tree.refutations += 1;
                if !self.tree.has_loops && !self.tree.is_cut {
                    self.tree.first_refutation.get_or_insert(self.tree.node_count);
                }
            }
            (_, Mark::Loops) => self.tree.has_loops = true,
            (Some(selected), _) => self.frames.push(Frame {
                selected,
                listed,
                clause: None,
                clauses_started: 0,
                unifiers: Unifiers::default(),
                cell_count: self.cells.len(),
            }),
        }
    }

    fn mark_parent(&mut self, mark: Mark) {
        if let Some(parent) = self.frames.last().and_then(|frame| frame.listed)
            && self.tree.nodes[parent].mark != Mark::Cut
        {
            self.tree.nodes[parent].mark = mark;
        }
    }

    /// Looks only as far up as the atoms keep their size. Other loops run into the step limit.
    fn repeats_a_caller(&mut self, selected: usize) -> bool {
        let size = |cell: &Cell| cell.words.iter().map(|word| word.len()).sum::<usize>();
        let cell = &self.cells[selected];
        let callers = std::iter::successors(cell.caller, |&caller| self.cells[caller].caller);
        let callers = callers.map(|caller| &self.cells[caller]);
        callers.take_while(|caller| size(caller) == size(cell)).any(|caller| {
            self.work += 1;
            caller.predicate == cell.predicate
                && caller.words.iter().zip(&cell.words).all(|(&a, &b)| self.store.same(a, b))
        })
    }

    fn list(
        &mut self,
        goal: Option<usize>,
        step: Option<(usize, &[Word])>,
        mark: Mark,
    ) -> Option<usize> {
        let is_full =
            self.tree.nodes.len() >= self.most_listed || self.listed_symbols > LISTED_SYMBOLS;
        if is_full && step.is_some() {
            return None;
        }
        let cells =
            std::iter::successors(goal, |&cell| self.cells[cell].next).map(|at| &self.cells[at]);
        let atom = |cell: &Cell| Atom {
            predicate: cell.predicate,
            arguments: cell.words.iter().map(|&word| self.store.pattern(word)).collect(),
        };
        let goal: Vec<Atom> = cells.map(atom).collect();
        self.listed_symbols += goal.iter().map(|atom| 1 + atom.size()).sum::<usize>();
        let step = step.map(|(clause, values)| {
            let variables =
                (0..self.prover.axioms().clauses[clause].variable_count()).map(VariableId::new);
            (clause, variables.map(|at| self.store.pattern(values[at.index()])).collect())
        });
        let parent = self.frames.last().and_then(|frame| frame.listed);
        self.tree.nodes.push(SearchNode { parent, goal, step, mark });
        Some(self.tree.nodes.len() - 1)
    }
}
