//! A language's [`parts`], made one at a time, since all at once they take many times its memory.

use super::parts::{self, Move, State, Typing};
use super::{
    Alphabet, Atom, Cfg, Clause, Csg, Efs, Item, Names, Nfa, Piece, StateId, Symbol, Tail,
    Terminal, UsAtom, UsProgram,
};

/// Fewer neighbouring characters than this read better one by one than as a range.
const SHORTEST_RANGE: usize = 4;

impl Terminal {
    /// Each symbol of a short range, or else the range itself.
    pub fn spelled_out(self) -> impl Iterator<Item = Terminal> {
        let is_short = self.symbol_count() < SHORTEST_RANGE;
        let symbols = self.symbols().take(if is_short { SHORTEST_RANGE } else { 0 });
        symbols.map(Terminal::single).chain((!is_short).then_some(self))
    }
}

/// More neighbouring signs than this are a range even in a message. All of ASCII's are fewer.
const MOST_SIGNS_LISTED: usize = 96;

/// Symbols as a message lists them: each sign by itself, since few know what lies between `*` and
/// `/`, and a range only for a run of letters, of digits or of control characters.
pub fn readable(terminals: &[Terminal]) -> Vec<Terminal> {
    let sort = |symbol: &Symbol| {
        let character = symbol.as_char()?;
        let sorts = [char::is_numeric, char::is_uppercase, char::is_alphabetic, char::is_control];
        sorts.iter().position(|is_of_sort| is_of_sort(character))
    };
    let mut listed = Vec::new();
    for &terminal in terminals {
        if terminal.symbol_count() > MOST_SIGNS_LISTED {
            listed.push(terminal);
            continue;
        }
        let symbols: Vec<Symbol> = terminal.symbols().collect();
        for run in symbols.chunk_by(|a, b| sort(a).is_some() && sort(a) == sort(b)) {
            listed.extend(Terminal { first: run[0], last: run[run.len() - 1] }.spelled_out());
        }
    }
    listed
}

impl Alphabet {
    pub fn view(&self, terminal: Terminal) -> parts::Terminal {
        match (terminal.first.as_char(), terminal.last.as_char()) {
            (Some(first), Some(last)) if first != last => parts::Terminal::Range(first, last),
            _ => parts::Terminal::Symbol(self.to_text(terminal.first)),
        }
    }

    /// A set of symbols, with its short ranges spelled out.
    pub fn view_all(&self, terminals: Vec<Terminal>) -> impl Iterator<Item = parts::Terminal> {
        terminals.into_iter().flat_map(Terminal::spelled_out).map(|terminal| self.view(terminal))
    }
}

impl Item {
    pub fn view(self, alphabet: &Alphabet, names: &Names) -> parts::Item {
        match self {
            Item::Terminal(terminal) => parts::Item::Terminal(alphabet.view(terminal)),
            Item::Nonterminal(name) => parts::Item::nonterminal(&names[name]),
        }
    }
}

impl Cfg {
    pub fn view(&self) -> impl Iterator<Item = parts::Rule> {
        let item = |item: &Item| item.view(&self.alphabet, &self.names);
        self.rules.iter().map(move |rule| parts::Rule {
            is_helper: self.is_helper(rule.left),
            ..parts::Rule::new(&self.names[rule.left], rule.right.iter().map(item))
        })
    }
}

impl Csg {
    pub fn view(&self) -> impl Iterator<Item = parts::Production> {
        let item = |item: &Item| item.view(&self.alphabet, &self.names);
        let productions = self.productions.iter();
        productions.map(move |it| {
            parts::Production::new(it.left.iter().map(item), it.right.iter().map(item))
        })
    }
}

impl Efs {
    pub fn view(&self) -> impl Iterator<Item = parts::Clause> {
        self.clauses.iter().map(|clause| {
            let types = clause.types.iter().filter_map(|typing| {
                let variable = clause.variable_name(typing.lone_variable()?).into_owned();
                Some(Typing { variable, predicate: self.names[typing.predicate].to_owned() })
            });
            parts::Clause {
                head: self.view_atom(&clause.head, clause),
                body: clause.body.iter().map(|atom| self.view_atom(atom, clause)).collect(),
                types: types.collect(),
            }
        })
    }

    fn view_atom(&self, atom: &Atom, clause: &Clause) -> parts::Atom {
        let piece = |piece: &Piece| match *piece {
            Piece::Terminal(terminal) => parts::Piece::Terminal(self.alphabet.view(terminal)),
            Piece::Variable(variable) => parts::Piece::variable(clause.variable_name(variable)),
        };
        let arguments = atom.arguments.iter().map(|pattern| pattern.iter().map(piece).collect());
        parts::Atom::new(&self.names[atom.predicate], arguments)
    }
}

impl UsProgram {
    pub fn view(&self) -> impl Iterator<Item = parts::Clause> {
        self.clauses.iter().map(|clause| {
            let body = clause.body.iter().map(|atom| self.view_atom(atom, Tail::Variable));
            parts::Clause::new(self.view_atom(&clause.head, clause.tail), body)
        })
    }

    fn view_atom(&self, atom: &UsAtom, tail: Tail) -> parts::Atom {
        let functors = atom.functors.iter().map(|&it| self.alphabet.view(Terminal::single(it)));
        let tail = (tail == Tail::Variable).then(|| parts::Piece::variable("X"));
        let pattern = functors.map(parts::Piece::Terminal).chain(tail).collect();
        parts::Atom::new(&self.names[atom.predicate], [pattern])
    }
}

impl Nfa {
    /// The states, in the order of their numbers. Moves go by their names, so no two share one.
    pub fn view_states(&self) -> Vec<State> {
        let mut names = Names::default();
        let view = |state| {
            let name = names.fresh(&self.state_name(state));
            let (is_start, is_final) = (state == self.start, self.is_final(state));
            State { name: names[name].to_owned(), is_start, is_final }
        };
        self.states().map(view).collect()
    }

    /// The distinct moves, by source, target and symbol. An empty one comes first.
    pub fn labelled_moves(
        &self,
    ) -> impl Iterator<Item = (StateId, Option<parts::Terminal>, StateId)> {
        self.states().flat_map(move |source| {
            self.edges_from(source).into_iter().flat_map(move |edge| {
                let symbols = self.alphabet.view_all(edge.terminals).map(Some);
                let labels = edge.has_empty_move.then_some(None).into_iter().chain(symbols);
                labels.map(move |label| (source, label, edge.target))
            })
        })
    }

    /// `states` are those of [`Nfa::view_states`].
    pub fn view_moves(&self, states: impl AsRef<[State]>) -> impl Iterator<Item = Move> {
        self.labelled_moves().map(move |(source, symbol, target)| {
            let [from, to] = [source, target].map(|it| states.as_ref()[it.index()].name.clone());
            Move { from, symbol, to }
        })
    }
}
