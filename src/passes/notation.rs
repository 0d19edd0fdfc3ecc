//! The same rules in another notation. A regular EFS is a grammar without empty rules (Harada,
//! Arikawa and Ishizaka, Theorem 2.1), an automaton is a right-linear grammar, and a US program is
//! a set of clauses over strings.

use fixedbitset::FixedBitSet;
use smallvec::smallvec;

use crate::ir::{
    Atom, Cfg, ClassViolation, Clause, Edge, Efs, EfsClass, Item, Label, Move, NameId, Names, Nfa,
    NfaBuilder, Pattern, Piece, Rule, StateId, Tail, Terminal, UsAtom, UsProgram, VariableId,
};

/// The grammar of a regular EFS, or the clause that is not regular.
///
/// Names keep their numbers, and rule `i` is clause `i` with one item for each piece of its head.
/// A variable that is in no body atom becomes a helper for Σ⁺ or Σ*, whose rules come last and are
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
        if efs.is_erasing {
            grammar.add_rule(any_word, Vec::new());
        }
        for terminal in efs.alphabet.terminals() {
            if !efs.is_erasing {
                grammar.add_rule(any_word, vec![Item::Terminal(terminal)]);
            }
            grammar.add_rule(any_word, vec![Item::Terminal(terminal), Item::Nonterminal(any_word)]);
        }
    }
    Ok(grammar)
}

/// Clause `i` is rule `i`. An empty rule gives an empty pattern, which only the prover allows.
pub fn cfg_to_regular_efs(grammar: Cfg) -> Efs {
    let clauses = grammar.rules.into_iter().map(|rule| rule_to_clause(&rule)).collect();
    Efs {
        alphabet: grammar.alphabet,
        names: grammar.names,
        start: grammar.start,
        clauses,
        ..Efs::default()
    }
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

/// Clause `i` is clause `i`. Patterns and the variable can be empty, which only the prover allows.
pub fn us_to_clauses(program: &UsProgram) -> Efs {
    let atom = |atom: &UsAtom, tail: Tail| {
        let functors = atom.functors.iter().map(|&symbol| Terminal::single(symbol));
        let tail = (tail == Tail::Variable).then_some(Piece::Variable(VariableId(0)));
        let pattern = functors.map(Piece::Terminal).chain(tail).collect();
        Atom { predicate: atom.predicate, arguments: smallvec![pattern] }
    };
    let clauses = program.clauses.iter().map(|clause| Clause {
        head: atom(&clause.head, clause.tail),
        body: clause.body.iter().map(|used| atom(used, Tail::Variable)).collect(),
        types: Vec::new(),
        variable_names: Vec::new(),
    });
    Efs {
        alphabet: program.alphabet.clone(),
        names: program.names.clone(),
        start: program.start,
        clauses: clauses.collect(),
        ..Efs::default()
    }
}

/// The automaton that a US program is already, if no body has a functor or a second atom.
pub fn linear_us_to_nfa(program: &UsProgram) -> Option<Nfa> {
    let mut nfa = NfaBuilder::default();
    program.names.ids().for_each(|_| _ = nfa.add_state());
    let [end, anything] = [nfa.add_state(), nfa.add_state()];
    nfa.set_final(end);
    nfa.set_final(anything);
    for terminal in program.alphabet.terminals() {
        nfa.add_move(anything, terminal, anything);
    }
    for clause in &program.clauses {
        let target = match (&clause.body[..], clause.tail) {
            ([], Tail::Zero) => end,
            ([], Tail::Variable) => anything,
            ([atom], _) if atom.functors.is_empty() => StateId(atom.predicate.0),
            _ => return None,
        };
        let mut state = StateId(clause.head.predicate.0);
        let (last, others) = match clause.head.functors.split_last() {
            Some((&last, others)) => (last.into(), others),
            None => (Label::EMPTY, &[][..]),
        };
        for &functor in others {
            let next = nfa.add_state();
            nfa.add_move(std::mem::replace(&mut state, next), functor, next);
        }
        nfa.add_move(state, last, target);
    }
    Some(nfa.build(program.alphabet.clone(), StateId(program.start.0)))
}

/// A nonterminal for each state, and a rule for each of its `moves`. The rules are in the order of
/// `states`.
pub fn right_linear_grammar<Moves: Iterator<Item = Move>>(
    nfa: &Nfa,
    states: impl Iterator<Item = StateId>,
    moves: impl Fn(StateId) -> Moves,
) -> Cfg {
    let (alphabet, start) = (nfa.alphabet.clone(), NameId(nfa.start.0));
    let mut grammar = Cfg { alphabet, names: state_names(nfa), start, ..Cfg::default() };
    for state in states {
        if nfa.is_final(state) {
            grammar.add_rule(NameId(state.0), Vec::new());
        }
        for step in moves(state) {
            let read = step.label.terminal().map(Item::Terminal);
            let right = read.into_iter().chain([Item::Nonterminal(NameId(step.target.0))]);
            grammar.add_rule(NameId(state.0), right.collect());
        }
    }
    grammar
}

/// The grammar with one parse tree for each accepting run. Moves that overlap are merged for that.
pub fn grammar_of_runs(nfa: &Nfa) -> Cfg {
    let moves = |Edge { target, terminals, has_empty_move }| {
        let labels = terminals.into_iter().map(Label::from);
        labels
            .chain(has_empty_move.then_some(Label::EMPTY))
            .map(move |label| Move { label, target })
    };
    right_linear_grammar(nfa, nfa.states(), |state| {
        nfa.edges_from(state).into_iter().flat_map(moves)
    })
}

/// The states' own names, with a `q` before a number.
pub fn state_names(nfa: &Nfa) -> Names {
    let mut names = Names::with_capacity(nfa.state_count());
    let (mut digits, mut name) = (itoa::Buffer::new(), String::new());
    for state in nfa.states() {
        let own = nfa.names.get(state.index()).map_or_else(|| digits.format(state.0), Box::as_ref);
        name.clear();
        if own.bytes().all(|byte| byte.is_ascii_digit()) {
            name.push('q');
        }
        name.push_str(own);
        names.fresh(&name);
    }
    names
}
