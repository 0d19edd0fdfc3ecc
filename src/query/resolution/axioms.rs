//! Every kind of language as clauses, so that proofs have one form. Outside an EFS, a pattern or
//! the value of a variable can be empty. Clause `i` is the language's clause or rule `i`, and
//! names keep their numbers.

use smallvec::smallvec;

use crate::ir::{
    Atom, Cfg, Clause, Efs, Item, Language, NameId, Nfa, Piece, Tail, Terminal, UsAtom, UsProgram,
    VariableId,
};
use crate::passes::notation::rule_to_clause;

/// A grammar without empty rules is a regular EFS.
pub fn min_len(language: &Language) -> usize {
    usize::from(match language {
        Language::Efs(_) => true,
        Language::Cfg(grammar) => grammar.rules.iter().all(|rule| !rule.right.is_empty()),
        Language::Us(_) | Language::Automaton(_) => false,
    })
}

pub fn of_grammar(grammar: &Cfg) -> Efs {
    Efs {
        alphabet: grammar.alphabet.clone(),
        names: grammar.names.clone(),
        start: grammar.start,
        clauses: grammar.rules.iter().map(rule_to_clause).collect(),
    }
}

pub fn of_us(program: &UsProgram) -> Efs {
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
    }
}

/// A nonterminal for each state, and a parse tree for each accepting run.
pub fn right_linear_grammar(nfa: &Nfa) -> Cfg {
    let mut grammar = Cfg { alphabet: nfa.alphabet.clone(), ..Cfg::default() };
    for state in nfa.states() {
        let name = nfa.state_name(state);
        let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
        grammar.names.fresh(&if is_number { format!("q{name}") } else { name.into_owned() });
    }
    grammar.start = NameId(nfa.start.0);
    for state in nfa.states() {
        if nfa.is_final(state) {
            grammar.add_rule(NameId(state.0), Vec::new());
        }
        for edge in nfa.edges_from(state) {
            let target = Item::Nonterminal(NameId(edge.target.0));
            let moves = edge.terminals.iter().map(|&read| vec![Item::Terminal(read), target]);
            for right in moves.chain(edge.has_empty_move.then(|| vec![target])) {
                grammar.add_rule(NameId(state.0), right);
            }
        }
    }
    grammar
}
