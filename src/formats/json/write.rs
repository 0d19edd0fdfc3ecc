//! A language as JSON, with one clause, rule or transition on each line.

use std::fmt::Write;

use itertools::Itertools;

use super::VERSION;
use crate::formats::quoting::needs_escape;
use crate::ir::{
    Alphabet, Atom, Cfg, Clause, Efs, Item, Language, Names, Nfa, Piece, Tail, Terminal, UsAtom,
    UsProgram,
};

/// Fewer neighbouring characters than this are listed one by one in an alphabet or an automaton.
const SHORTEST_RANGE: usize = 4;

pub fn write(language: &Language) -> String {
    let alphabet = language.alphabet();
    let mut document = Document::new(language.kind().name());
    let terminals = alphabet.terminals().into_iter().flat_map(listed);
    document.field("alphabet", &array(terminals.map(|listed| terminal(listed, alphabet))));
    if language.names().is_some() {
        document.field("start", &string(&language.start_name()));
    }
    match language {
        Language::Efs(system) => efs(system, &mut document),
        Language::Us(program) => us(program, &mut document),
        Language::Cfg(grammar) => cfg(grammar, &mut document),
        Language::Automaton(nfa) => automaton(nfa, &mut document),
    }
    document.finish()
}

pub fn write_regex(pattern: &str) -> String {
    let mut document = Document::new("regex");
    document.field("pattern", &string(pattern));
    document.finish()
}

fn efs(system: &Efs, document: &mut Document) {
    let atom = |atom: &Atom, clause: &Clause| {
        let piece = |piece: &Piece| match *piece {
            Piece::Terminal(symbols) => terminal(symbols, &system.alphabet),
            Piece::Variable(variable) => {
                object([("variable", &string(&clause.variable_name(variable)))])
            }
        };
        let arguments =
            array(atom.arguments.iter().map(|pattern| array(pattern.iter().map(piece))));
        object([("predicate", &string(&system.names[atom.predicate])), ("arguments", &arguments)])
    };
    let clauses = system.clauses.iter().map(|clause| {
        let body = array(clause.body.iter().map(|condition| atom(condition, clause)));
        let types = array(clause.types.iter().filter_map(|typing| {
            let variable = string(&clause.variable_name(typing.lone_variable()?));
            Some(object([
                ("variable", &variable),
                ("type", &string(&system.names[typing.predicate])),
            ]))
        }));
        object([("head", &atom(&clause.head, clause)), ("body", &body), ("types", &types)])
    });
    document.lines("clauses", clauses);
}

fn us(program: &UsProgram, document: &mut Document) {
    let atom = |atom: &UsAtom, tail: Tail| {
        let functors =
            atom.functors.iter().map(|&functor| string(&program.alphabet.to_text(functor)));
        object([
            ("predicate", &string(&program.names[atom.predicate])),
            ("functors", &array(functors)),
            ("tail", &string(if tail == Tail::Zero { "0" } else { "X" })),
        ])
    };
    let clauses = program.clauses.iter().map(|clause| {
        let body = array(clause.body.iter().map(|condition| atom(condition, Tail::Variable)));
        object([("head", &atom(&clause.head, clause.tail)), ("body", &body)])
    });
    document.lines("clauses", clauses);
}

fn cfg(grammar: &Cfg, document: &mut Document) {
    let name = |name| string(&grammar.names[name]);
    let item = |item: &Item| match *item {
        Item::Terminal(symbols) => terminal(symbols, &grammar.alphabet),
        Item::Nonterminal(used) => object([("nonterminal", &name(used))]),
    };
    let lefts = grammar.rules.iter().map(|rule| rule.left);
    document
        .field("helpers", &array(lefts.filter(|&left| grammar.is_helper(left)).unique().map(name)));
    let rules = grammar.rules.iter().map(|rule| {
        object([("left", &name(rule.left)), ("right", &array(rule.right.iter().map(item)))])
    });
    document.lines("rules", rules);
}

fn automaton(nfa: &Nfa, document: &mut Document) {
    // States go by their names here, so no two may share one.
    let mut distinct = Names::default();
    nfa.states().for_each(|state| _ = distinct.fresh(&nfa.state_name(state)));
    let names = distinct.iter().map(string).collect_vec();
    document.field("start", &names[nfa.start.index()]);
    document.field("states", &array(names.iter().cloned()));
    document.field("finals", &array(nfa.finals.ones().map(|state| names[state].clone())));
    let edges = nfa
        .states()
        .flat_map(|state| nfa.edges_from(state).into_iter().zip(std::iter::repeat(state)));
    let transitions = edges.flat_map(|(edge, source)| {
        let (from, to) = (&names[source.index()], &names[edge.target.index()]);
        let symbols = edge.terminals.into_iter().flat_map(listed);
        let labels = symbols.map(|symbols| terminal(symbols, &nfa.alphabet));
        (edge.has_empty_move.then(|| "null".to_owned()).into_iter().chain(labels))
            .map(move |label| object([("from", from), ("symbol", &label), ("to", to)]))
    });
    document.lines("transitions", transitions);
}

fn listed(terminal: Terminal) -> Vec<Terminal> {
    match terminal.symbol_count() {
        ..SHORTEST_RANGE => terminal.symbols().map(Terminal::single).collect(),
        _ => vec![terminal],
    }
}

fn terminal(terminal: Terminal, alphabet: &Alphabet) -> String {
    let symbol = |symbol| string(alphabet.text(symbol, &mut [0; 4]));
    match terminal.as_single() {
        Some(only) => symbol(only),
        None => array([terminal.first, terminal.last].into_iter().map(symbol)),
    }
}

/// Escapes more than JSON asks for, so that an editor's normalization cannot change the text.
fn string(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if needs_escape(character) => {
                let mut units = [0; 2];
                let units = character.encode_utf16(&mut units);
                units.iter().for_each(|unit| _ = write!(out, "\\u{unit:04x}"));
            }
            _ => out.push(character),
        }
    }
    out.push('"');
    out
}

fn array(values: impl Iterator<Item = String>) -> String {
    format!("[{}]", values.format(", "))
}

fn object<const N: usize>(fields: [(&str, &String); N]) -> String {
    let fields =
        fields.iter().format_with(", ", |(key, value), f| f(&format_args!("\"{key}\": {value}")));
    format!("{{{fields}}}")
}

struct Document(String);

impl Document {
    fn new(kind: &str) -> Self {
        Self(format!("{{\n  \"version\": {VERSION},\n  \"kind\": \"{kind}\""))
    }

    fn field(&mut self, key: &str, value: &str) {
        self.0.extend([",\n  \"", key, "\": ", value]);
    }

    fn lines(&mut self, key: &str, values: impl Iterator<Item = String>) {
        self.field(key, "[");
        let mut is_empty = true;
        for value in values {
            self.0.extend([if is_empty { "\n    " } else { ",\n    " }, &value]);
            is_empty = false;
        }
        self.0.push_str(if is_empty { "]" } else { "\n  ]" });
    }

    fn finish(self) -> String {
        self.0 + "\n}\n"
    }
}
