//! Membership, answers and proofs, for every kind of language.
//!
//! | language | decided by |
//! |---|---|
//! | a grammar, a pushdown automaton, or an EFS whose start depends on regular clauses alone | the chart parser |
//! | any other EFS, and the other goals of a grammar | `tabling` |
//! | an automaton, or a US program that is one in all but notation | `automaton` |
//! | any other US program | `unary` |
//! | a grammar that is not context-free | [`derivation`](super::derivation), for its words only |
//!
//! `answers` lists the answers of a goal with variables, by `tabling` or by `targets`.

mod answers;
mod automaton;
mod figure;
mod forest;
mod goal;
mod parsing;
mod proof;
mod reason;
mod refutation;
mod runs;
mod search;
mod store;
mod tabling;
mod targets;
mod unary;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;

pub use answers::{Answers, Bounds, ENDLESS_LIST_LEN, Ending};
pub use figure::{Figure, Justification, Line};
pub use goal::Goal;
pub use parsing::Parsing;
pub use proof::{Inference, InferenceId, Proof};
pub use reason::{Negation, Reason};
pub use refutation::Refutation;
pub use runs::states_along;
pub use search::{Mark, SearchTree};
pub use store::Word;
pub use tabling::{Answer, Listing};

use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::ir::{Efs, Language, NameId, Nfa, Symbol, SymbolTypes};
use crate::passes::notation::{
    cfg_to_regular_efs, grammar_of_runs, linear_us_to_nfa, us_to_clauses,
};
use crate::query::derivation::Rewriter;
use crate::query::parsing::Count;
use crate::{Error, Result};
use tabling::Program;
use targets::Scheme;
use unary::Basis;

const PASS: &str = "resolution";

/// Whether a word is in a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It has a proof.
    Yes,
    /// It has none.
    No,
    /// The search reached [`Limits::max_steps`](crate::Limits::max_steps) first. Only an EFS that
    /// is not regular, or an unrestricted grammar, can give this.
    Unknown,
}

impl Verdict {
    /// `yes`, `no` or `unknown`.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Yes => "yes",
            Verdict::No => "no",
            Verdict::Unknown => "unknown",
        }
    }

    pub(crate) fn of(holds: bool) -> Self {
        if holds { Verdict::Yes } else { Verdict::No }
    }
}

enum Engine<'a> {
    Chart(Box<Parsing>),
    Automaton(Cow<'a, Nfa>),
    /// Resolution, by the basis if there is one.
    Clauses,
    Rewriting(Box<Rewriter>),
}

/// A language made ready for questions. Threads can share one.
pub struct Prover<'a> {
    language: &'a Language,
    engine: Engine<'a>,
    /// The trie of the heads, if the language is a US program.
    basis: Option<Basis<'a>>,
    start_arity: usize,
    /// The fewest symbols that a variable of the axioms stands for.
    min_len: usize,
    // Each is built when a question first needs it.
    axioms: OnceLock<Efs>,
    pruned_program: OnceLock<Arc<Program>>,
    plain_program: OnceLock<Program>,
    search_program: OnceLock<Program>,
    types_program: OnceLock<Program>,
    symbol_types: OnceLock<SymbolTypes>,
    live_states: OnceLock<FixedBitSet>,
    runs: OnceLock<Parsing>,
    is_reducing: OnceLock<bool>,
    /// The translation scheme from each of the start's two arguments to the other, if there is one.
    schemes: [OnceLock<Option<Scheme>>; 2],
}

impl<'a> Prover<'a> {
    pub fn new(language: &'a Language, context: &Context) -> Result<Self> {
        let chart = |parsing| Engine::Chart(Box::new(parsing));
        let mut start_arity = 1;
        let engine = match language {
            Language::Cfg(grammar) => chart(Parsing::new(grammar, context)?),
            Language::Pda(pda) => chart(Parsing::new(pda.grammar(), context)?),
            Language::Csg(grammar) => match grammar.to_cfg() {
                Ok(context_free) => chart(Parsing::new(&context_free, context)?),
                Err(_) => Engine::Rewriting(Box::new(Rewriter::new(grammar, context)?)),
            },
            Language::Automaton(nfa) => Engine::Automaton(Cow::Borrowed(nfa)),
            Language::Us(program) => linear_us_to_nfa(program)
                .map_or(Engine::Clauses, |nfa| Engine::Automaton(Cow::Owned(nfa))),
            Language::Efs(efs) => {
                start_arity = efs.arities()[efs.start.index()];
                Parsing::of_regular(efs, context)?.map_or(Engine::Clauses, chart)
            }
        };
        let basis = match language {
            Language::Us(program) => Some(Basis::new(program)),
            _ => None,
        };
        Ok(Self {
            language,
            engine,
            basis,
            start_arity,
            min_len: usize::from(match language {
                Language::Efs(efs) => !efs.is_erasing,
                Language::Csg(grammar) => grammar.productions.iter().all(|it| !it.right.is_empty()),
                Language::Cfg(grammar) => grammar.rules.iter().all(|rule| !rule.right.is_empty()),
                Language::Us(_) | Language::Automaton(_) | Language::Pda(_) => false,
            }),
            axioms: OnceLock::new(),
            pruned_program: OnceLock::new(),
            plain_program: OnceLock::new(),
            search_program: OnceLock::new(),
            types_program: OnceLock::new(),
            symbol_types: OnceLock::new(),
            live_states: OnceLock::new(),
            runs: OnceLock::new(),
            is_reducing: OnceLock::new(),
            schemes: Default::default(),
        })
    }

    pub fn language(&self) -> &'a Language {
        self.language
    }

    /// The language as clauses, which goals and proofs refer to. Clause `i` is its clause or rule
    /// `i`, and names keep their numbers. Outside an EFS, a pattern or a variable can be empty.
    pub fn axioms(&self) -> &Efs {
        match self.language {
            Language::Efs(efs) => efs,
            Language::Cfg(grammar) => {
                self.axioms.get_or_init(|| cfg_to_regular_efs(grammar.clone()))
            }
            Language::Pda(pda) => {
                self.axioms.get_or_init(|| cfg_to_regular_efs(pda.grammar().clone()))
            }
            // Where it is not context-free, `require_clauses` keeps every question from these.
            Language::Csg(grammar) => {
                self.axioms.get_or_init(|| cfg_to_regular_efs(grammar.to_cfg().unwrap_or_default()))
            }
            Language::Us(program) => self.axioms.get_or_init(|| us_to_clauses(program)),
            Language::Automaton(nfa) => {
                self.axioms.get_or_init(|| cfg_to_regular_efs(grammar_of_runs(nfa)))
            }
        }
    }

    pub fn start(&self) -> NameId {
        match self.language {
            Language::Efs(efs) => efs.start,
            Language::Us(program) => program.start,
            Language::Cfg(grammar) => grammar.start,
            Language::Csg(grammar) => grammar.start,
            Language::Pda(pda) => pda.grammar().start,
            Language::Automaton(nfa) => NameId(nfa.start.0),
        }
    }

    /// Refuses a start that does not take `arity` words: one to be proved, two to translate.
    pub fn require_arity(&self, arity: usize, context: &Context) -> Result<()> {
        let (found, start) = (self.start_arity, || self.language.start_name());
        let option = || context.name_of(Setting::Start);
        let reason = match (arity, self.language) {
            _ if found == arity => return Ok(()),
            (1, _) => format!(
                "{} has {found} arguments, so it holds of no single word; {}ask with {}, or \
                 choose a unary predicate with {}",
                start(),
                if found == 2 { "use translate, " } else { "" },
                context.name_of(Setting::Goal),
                option()
            ),
            (_, Language::Efs(_)) => format!(
                "a translation needs a predicate with two arguments, and {} has {found}; choose \
                 one with {}",
                start(),
                option()
            ),
            _ => format!(
                "a translation needs an EFS with a predicate of two arguments, and this is {}",
                self.language.kind().phrase()
            ),
        };
        Err(Error::refused(reason))
    }

    /// The engine of a grammar that is not context-free, which has derivations and no other proofs.
    pub fn rewriter(&self) -> Option<&Rewriter> {
        if let Engine::Rewriting(rewriter) = &self.engine { Some(rewriter) } else { None }
    }

    /// Refuses to give `what` for such a grammar.
    pub fn require_clauses(&self, what: &str, context: &Context) -> Result<()> {
        if self.rewriter().is_none() {
            return Ok(());
        }
        let option = context.name_of(Setting::Form("efs"));
        Err(Error::refused(format!(
            "a grammar that is not context-free has derivations, and no {what}\n\
             rewrite it with {option} for that"
        )))
    }

    /// Whether the word is in the language. The step limit is an error.
    pub fn accepts(&self, word: &[Symbol], context: &Context) -> Result<bool> {
        self.require_arity(1, context)?;
        Ok(match &self.engine {
            Engine::Chart(parsing) => parsing.parser.recognise(word, context)?.is_ok(),
            Engine::Automaton(nfa) => {
                automaton::accepts(nfa, word.iter().copied(), &mut context.silent_pass(PASS))?
            }
            Engine::Rewriting(rewriter) => rewriter.derive(word, context)?.is_some(),
            Engine::Clauses => match &self.basis {
                Some(basis) => {
                    self.is_spelled(word.iter().copied())
                        && basis.accepts(self.start(), word, &mut context.pass(PASS))?
                }
                None => self.resolve(&Goal::membership(self.start(), word), context)?,
            },
        })
    }

    /// Like [`Prover::accepts`], but a parser reads the text as it is, without a copy.
    pub fn accepts_characters(&self, text: &str, context: &Context) -> Result<bool> {
        let word = text.chars().map(Symbol::from_char);
        match &self.engine {
            Engine::Chart(parsing) => {
                self.require_arity(1, context)?;
                Ok(parsing.parser.recognise_stream(word, context)?.is_ok())
            }
            Engine::Automaton(nfa) => automaton::accepts(nfa, word, &mut context.silent_pass(PASS)),
            _ => self.accepts(&word.collect::<Vec<_>>(), context),
        }
    }

    /// Whether a ground goal is true.
    pub fn holds(&self, goal: &Goal, context: &Context) -> Result<bool> {
        match goal.word_of(self.start()) {
            Some(word) => self.accepts(&word, context),
            None if self.basis.is_some() => Ok(self.prove(goal, context)?.is_some()),
            None => self.resolve(goal, context),
        }
    }

    fn resolve(&self, goal: &Goal, context: &Context) -> Result<bool> {
        Ok(self.is_possible(goal)
            && self.pruned_program().holds(goal.atoms.clone(), &mut context.pass(PASS))?)
    }

    /// A proof of a ground goal, if it is true.
    pub fn prove(&self, goal: &Goal, context: &Context) -> Result<Option<Proof>> {
        if !self.is_possible(goal) {
            return Ok(None);
        }
        let meter = &mut context.pass(PASS);
        match (goal.word_of(self.start()), &self.basis, self.parsing(context)?) {
            (Some(word), _, Some(parsing)) => parsing.prove(self.axioms(), &word, context),
            (_, Some(basis), _) => basis.prove(&goal.unary_atoms(), meter),
            _ => self.pruned_program().prove(goal.atoms.clone(), meter),
        }
    }

    /// The number of proof trees of a ground goal.
    pub fn count(&self, goal: &Goal, context: &Context) -> Result<Count> {
        self.require_clauses("trees to count", context)?;
        if !self.is_possible(goal) {
            return Ok(Count::Finite(0u32.into()));
        }
        let meter = &mut context.pass("counting proofs");
        match (goal.word_of(self.start()), &self.basis, self.parsing(context)?) {
            (Some(word), _, Some(parsing)) => parsing.parser.count(&word, context),
            (_, Some(basis), _) => basis.count(&goal.unary_atoms(), meter),
            _ => self.pruned_program().count(goal.atoms.clone(), meter),
        }
    }

    /// Variables range over the alphabet, and those of an EFS over non-empty words. The engines
    /// take both for granted.
    fn is_possible(&self, goal: &Goal) -> bool {
        let mut arguments = goal.atoms.iter().flat_map(|atom| &atom.arguments);
        arguments.all(|pattern| pattern.len() >= self.min_len) && self.is_spelled(goal.symbols())
    }

    fn is_spelled(&self, mut symbols: impl Iterator<Item = Symbol>) -> bool {
        symbols.all(|symbol| self.language.alphabet().contains(symbol))
    }

    /// The parser and the word, if the goal asks for one word and its proofs are parse trees.
    pub fn parsed_word(
        &self,
        goal: &Goal,
        context: &Context,
    ) -> Result<Option<(&Parsing, Vec<Symbol>)>> {
        Ok(self.parsing(context)?.zip(goal.word_of(self.start())))
    }

    /// The parser, if the language's proofs are parse trees.
    fn parsing(&self, context: &Context) -> Result<Option<&Parsing>> {
        match (&self.engine, self.language) {
            (Engine::Chart(parsing), _) => Ok(Some(parsing)),
            (_, Language::Automaton(nfa)) if self.runs.get().is_none() => {
                let parsing = Parsing::new(&grammar_of_runs(nfa), context)?;
                Ok(Some(self.runs.get_or_init(|| parsing)))
            }
            _ => Ok(self.runs.get()),
        }
    }

    fn pruned_program(&self) -> &Arc<Program> {
        self.pruned_program.get_or_init(|| Arc::new(Program::pruned(self.axioms(), self.min_len)))
    }

    fn symbol_types(&self) -> &SymbolTypes {
        self.symbol_types.get_or_init(|| SymbolTypes::of(self.axioms()))
    }

    fn plain_program(&self) -> &Program {
        self.plain_program.get_or_init(|| Program::plain(self.axioms(), self.min_len))
    }

    /// The clauses of the symbol types alone, which are few beside those that use them.
    fn types_program(&self) -> &Program {
        self.types_program.get_or_init(|| {
            let efs = self.axioms();
            let types = efs.names.ids().filter(|&name| self.symbol_types().contains(name));
            Program::pruned(&efs.part_used_by(types).0, self.min_len)
        })
    }

    /// Whether a word has a type.
    fn has_type(&self, word: &[Symbol], name: NameId, context: &Context) -> Result<bool> {
        let goal = Goal::membership(name, word);
        if !self.symbol_types().contains(name) {
            return self.holds(&goal, context);
        }
        Ok(self.is_possible(&goal)
            && self.types_program().holds(goal.atoms, &mut context.pass(PASS))?)
    }

    fn search_program(&self) -> &Program {
        if self.symbol_types().is_empty() {
            return self.plain_program();
        }
        let build = || Program::typed(self.axioms(), self.symbol_types(), self.types_program());
        self.search_program.get_or_init(build)
    }
}
