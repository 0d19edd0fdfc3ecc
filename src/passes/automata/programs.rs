//! From automata to RUS programs (Matsushita and Runciman, section 3.1) and right-linear grammars.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::classify::Classified;
use super::empty_moves::remove_empty_moves;
use super::forms::{class_nfa, enfa, min_dfa, tidy};
use super::minimise::minimal_if_small;
use super::trim::trim;
use crate::Result;
use crate::base::context::Context;
use crate::ir::{
    Cfg, Item, Language, NameId, Nfa, StateId, Symbol, Tail, Terminal, UsAtom, UsClause, UsProgram,
};
use crate::passes::notation::{right_linear_grammar, state_names};

/// The RUS program of the minimal DFA. A DFA keeps its states and their names, and so does a
/// program that is the RUS program of a minimal DFA already.
pub fn rus(language: &Language, context: &Context) -> Result<UsProgram> {
    if let Language::Automaton(nfa) = language
        && nfa.is_deterministic()
    {
        return program_of(nfa, context);
    }
    let dfa = min_dfa(language, context)?;
    context.step("minimisation", || Language::Automaton(dfa.clone()));
    match language {
        Language::Us(program) if spells_minimal_dfa(program, &dfa) => Ok(program.clone()),
        _ => program_of(&dfa, context),
    }
}

/// Whether `program` is a DFA in RUS notation that is no larger than `minimal`, its minimal DFA.
fn spells_minimal_dfa(program: &UsProgram, minimal: &Nfa) -> bool {
    let mut heads = FxHashSet::default();
    let is_move_or_final =
        |clause: &UsClause| clause.body.is_empty() == (clause.tail == Tail::Zero);
    program.names.len() == minimal.state_count()
        && !minimal.finals.is_clear()
        && program.rus_violation().is_none()
        && program.clauses.iter().all(|it| is_move_or_final(it) && heads.insert(&it.head))
}

/// A predicate for each state, a fact for each final state, and a clause for each move and symbol.
fn program_of(nfa: &Nfa, context: &Context) -> Result<UsProgram> {
    let mut meter = context.pass("writing the automaton as a program");
    let read = nfa.moves.values().iter().filter_map(|step| step.label.terminal());
    let clause_count =
        read.map(Terminal::symbol_count).fold(nfa.finals.count_ones(..), usize::saturating_add);
    meter.clauses(clause_count)?;
    meter.memory(clause_count.saturating_mul(size_of::<UsClause>()))?;
    let atom = |state: StateId, functors| UsAtom { predicate: NameId(state.0), functors };
    let mut clauses = Vec::with_capacity(clause_count);
    let mut reads: Vec<(Symbol, StateId)> = Vec::new();
    for state in start_first(nfa) {
        if nfa.is_final(state) {
            let head = atom(state, SmallVec::new());
            clauses.push(UsClause { head, tail: Tail::Zero, body: SmallVec::new() });
        }
        for step in nfa.moves_from(state) {
            let symbols = step.label.terminal().into_iter().flat_map(Terminal::symbols);
            reads.extend(symbols.map(|symbol| (symbol, step.target)));
        }
        reads.sort_by(|a, b| nfa.alphabet.order(a.0, b.0).then(a.1.cmp(&b.1)));
        reads.dedup();
        meter.work(reads.len())?;
        clauses.extend(reads.drain(..).map(|(symbol, target)| UsClause {
            head: atom(state, smallvec![symbol]),
            tail: Tail::Variable,
            body: smallvec![atom(target, SmallVec::new())],
        }));
    }
    let (alphabet, start) = (nfa.alphabet.clone(), NameId(nfa.start.0));
    Ok(UsProgram { alphabet, names: state_names(nfa), start, clauses })
}

fn start_first(nfa: &Nfa) -> impl Iterator<Item = StateId> {
    std::iter::once(nfa.start).chain(nfa.states().filter(|&state| state != nfa.start))
}

/// A right-linear grammar. It has the shape of an automaton, or of a US program whose bodies are
/// single atoms without functors; any other program goes through a small automaton.
pub fn to_cfg(language: &Language, context: &Context) -> Result<Cfg> {
    let is_plain = |clause: &UsClause| {
        clause.body.len() <= 1 && clause.body.iter().all(|atom| atom.functors.is_empty())
    };
    let mut grammar = match language {
        Language::Automaton(nfa) => grammar_of_automaton(nfa),
        Language::Us(program) if program.clauses.iter().all(is_plain) => grammar_of_plain(program),
        Language::Us(_) => {
            let Classified { automaton, classes } = class_nfa(language, context)?;
            let automaton = remove_empty_moves(&automaton, context)?;
            let automaton = minimal_if_small(trim(&automaton).into_owned(), context)?;
            let nfa = tidy(&Classified { automaton, classes }, &[], language, context)?;
            grammar_of_plain(&program_of(&nfa, context)?)
        }
        Language::Efs(_) | Language::Cfg(_) | Language::Csg(_) | Language::Pda(_) => {
            grammar_of_automaton(&enfa(language, None, context)?)
        }
    };
    grammar.remove_equal_rules();
    context.pass("writing the automaton as a grammar").clauses(grammar.rules.len())?;
    Ok(grammar)
}

fn grammar_of_automaton(nfa: &Nfa) -> Cfg {
    right_linear_grammar(nfa, start_first(nfa), |state| nfa.moves_from(state).iter().copied())
}

/// `p(a(b(X))) :- q(X)` as `p -> a b q`. The `X` of a fact becomes a nonterminal for Σ*.
fn grammar_of_plain(program: &UsProgram) -> Cfg {
    let (alphabet, names) = (program.alphabet.clone(), program.names.clone());
    let mut grammar = Cfg { alphabet, names, start: program.start, ..Cfg::default() };
    let read = |symbol: Symbol| Item::Terminal(Terminal::single(symbol));
    let mut any_word: Option<NameId> = None;
    for clause in &program.clauses {
        let rest = match (clause.body.first(), clause.tail) {
            (Some(atom), _) => Some(atom.predicate),
            (None, Tail::Variable) => {
                Some(*any_word.get_or_insert_with(|| grammar.add_helper("any")))
            }
            (None, Tail::Zero) => None,
        };
        let right = clause.head.functors.iter().copied().map(read);
        grammar.add_rule(clause.head.predicate, right.chain(rest.map(Item::Nonterminal)).collect());
    }
    if let Some(any_word) = any_word {
        grammar.add_rule(any_word, Vec::new());
        for symbol in program.alphabet.terminals().into_iter().flat_map(Terminal::symbols) {
            grammar.add_rule(any_word, vec![read(symbol), Item::Nonterminal(any_word)]);
        }
    }
    grammar
}
