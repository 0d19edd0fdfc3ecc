//! A US program as Prolog that SWI-Prolog loads without a warning.

use std::borrow::Cow;
use std::fmt::Write;

use fixedbitset::FixedBitSet;

use crate::formats::quoting::needs_escape;
use crate::formats::respell::{Spelling, identifier, is_letter_or_digit};
use crate::ir::{Alphabet, Groups, NameId, Tail, UsAtom, UsClause, UsProgram};

/// The unary predicates that Prolog does not let a program define, or that it calls by itself,
/// and the operators that cannot stand bare in a directive. Sorted.
const RESERVED: [&str; 68] = [
    "abolish",
    "acyclic_term",
    "asserta",
    "assertz",
    "at_end_of_stream",
    "atom",
    "atomic",
    "call",
    "callable",
    "close",
    "compound",
    "current_input",
    "current_output",
    "current_predicate",
    "discontiguous",
    "dynamic",
    "float",
    "flush_output",
    "get_byte",
    "get_char",
    "get_code",
    "ground",
    "halt",
    "initialization",
    "integer",
    "library_directory",
    "message_queue_destroy",
    "meta_predicate",
    "module_transparent",
    "multifile",
    "mutex_destroy",
    "mutex_lock",
    "mutex_trylock",
    "mutex_unlock",
    "nl",
    "nonvar",
    "not",
    "number",
    "once",
    "peek_byte",
    "peek_char",
    "peek_code",
    "portray",
    "prolog_list_goal",
    "public",
    "put_byte",
    "put_char",
    "put_code",
    "read",
    "retract",
    "retractall",
    "set_input",
    "set_output",
    "string",
    "table",
    "thread_detach",
    "thread_get_message",
    "thread_initialization",
    "thread_local",
    "thread_peek_message",
    "thread_self",
    "throw",
    "tnot",
    "var",
    "volatile",
    "write",
    "write_canonical",
    "writeq",
];

pub fn write(program: &UsProgram) -> String {
    let printer = Printer::new(program);
    let heads = program.clauses.iter().map(|clause| clause.head.predicate.index());
    let by_head: Groups<u32> = Groups::new(program.names.len(), heads.zip(0..));
    let mut out = String::with_capacity(program.clauses.len() * 32);
    let mut declared = FixedBitSet::with_capacity(program.names.len());
    let used = program.clauses.iter().flat_map(|clause| &clause.body).map(|atom| atom.predicate);
    for name in std::iter::once(program.start).chain(used) {
        if !by_head.get(name.index()).is_empty() || declared.put(name.index()) {
            continue;
        }
        let spelled = printer.name(name);
        if name == program.start && !program.clauses.is_empty() {
            // The reader starts from the first clause, so the start gets one that proves nothing.
            let _ = writeln!(out, "{spelled}(X) :- {spelled}(X).");
        } else {
            let _ = writeln!(out, ":- dynamic {spelled}/1.");
        }
    }
    // Prolog wants each predicate's clauses together.
    let mut printed = FixedBitSet::with_capacity(program.names.len());
    let heads = program.clauses.iter().map(|clause| clause.head.predicate);
    for name in
        std::iter::once(program.start).chain(heads).filter(|name| !printed.put(name.index()))
    {
        for &position in by_head.get(name.index()) {
            printer.push_clause(&mut out, &program.clauses[position as usize]);
            out.push('\n');
        }
    }
    if !out.is_ascii() {
        out.insert_str(0, ":- encoding(utf8).\n");
    }
    out
}

pub struct Printer<'a> {
    alphabet: &'a Alphabet,
    /// The predicates' names, quoted where Prolog needs that.
    names: Vec<Cow<'a, str>>,
}

impl<'a> Printer<'a> {
    pub fn new(program: &'a UsProgram) -> Self {
        let is_reserved = |name: &str| {
            !name.ends_with(|last: char| last.is_ascii_digit())
                && RESERVED.binary_search(&name).is_ok()
        };
        // Atoms of punctuation, such as `:-` and `\+`, have meanings of their own.
        let allows = |name: &str| {
            name.contains(char::is_alphanumeric) && !name.starts_with('$') && !is_reserved(name)
        };
        let repair = |name: &str| match identifier(name, "_", "p", is_letter_or_digit) {
            reserved if is_reserved(&reserved) => reserved + "_",
            repaired => repaired,
        };
        let spelling =
            Spelling { allows: &allows, repair: &repair, separator: "_", ignores_case: false };
        let mut names = spelling.respell(program.names.iter());
        for name in names.iter_mut().filter(|name| !is_bare_atom(name)) {
            let mut quoted = String::new();
            push_atom_name(&mut quoted, name);
            *name = Cow::Owned(quoted);
        }
        Self { alphabet: &program.alphabet, names }
    }

    pub fn name(&self, predicate: NameId) -> &str {
        &self.names[predicate.index()]
    }

    pub fn clause(&self, clause: &UsClause) -> String {
        let mut out = String::new();
        self.push_clause(&mut out, clause);
        out
    }

    fn push_clause(&self, out: &mut String, clause: &UsClause) {
        let end = match clause.tail {
            Tail::Zero => "0",
            // Prolog warns of a named variable that occurs once.
            Tail::Variable if clause.body.is_empty() => "_",
            Tail::Variable => "X",
        };
        self.push_atom(out, &clause.head, end);
        for (position, atom) in clause.body.iter().enumerate() {
            out.push_str(if position == 0 { " :- " } else { ", " });
            self.push_atom(out, atom, end);
        }
        out.push('.');
    }

    /// Appends `p(f(g(end)))`.
    pub fn push_atom(&self, out: &mut String, atom: &UsAtom, end: &str) {
        out.push_str(self.name(atom.predicate));
        out.push('(');
        for &functor in &atom.functors {
            push_atom_name(out, self.alphabet.text(functor, &mut [0; 4]));
            out.push('(');
        }
        out.push_str(end);
        out.extend(std::iter::repeat_n(')', atom.functors.len() + 1));
    }
}

fn is_bare_atom(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn push_atom_name(out: &mut String, name: &str) {
    if is_bare_atom(name) {
        return out.push_str(name);
    }
    out.push('\'');
    for character in name.chars() {
        match character {
            '\'' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            _ if needs_escape(character) => drop(write!(out, "\\x{:x}\\", character as u32)),
            _ => out.push(character),
        }
    }
    out.push('\'');
}
