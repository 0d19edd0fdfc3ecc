//! A language as JSON, with one clause, rule or transition on each line.

use std::cell::RefCell;
use std::io::{self, Write};

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::ser::{CharEscape, CompactFormatter, Formatter};

use super::{ERASING_EFS, VERSION};
use crate::base::json::Layout;
use crate::formats::quoting::needs_escape;
use crate::ir::parts::{Stack, State, Terminal};
use crate::ir::{self, Language, Tail, UsProgram};

const LAYOUT: Layout =
    Layout { lists: &["clauses", "rules", "transitions"], sections: &[], is_airy: true };

#[derive(Serialize)]
struct Document<Body> {
    version: u32,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    alphabet: Option<Vec<Terminal>>,
    #[serde(flatten)]
    body: Body,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a, List> {
    Program {
        start: &'a str,
        clauses: List,
    },
    Rewriting {
        start: &'a str,
        rules: List,
    },
    Grammar {
        start: &'a str,
        helpers: Vec<&'a str>,
        rules: List,
    },
    Automaton {
        start: &'a str,
        states: Vec<&'a str>,
        finals: Vec<&'a str>,
        #[serde(flatten)]
        stack: Option<Stack>,
        transitions: List,
    },
    Regex {
        pattern: &'a str,
    },
}

#[derive(Serialize)]
struct UsClause<'a> {
    head: UsAtom<'a>,
    body: Vec<UsAtom<'a>>,
}

#[derive(Serialize)]
struct UsAtom<'a> {
    predicate: &'a str,
    functors: Vec<String>,
    tail: &'static str,
}

pub fn write(language: &Language) -> String {
    match language {
        Language::Efs(efs) => {
            let (start, clauses) = (&efs.names[efs.start], Streamed::new(efs.view()));
            document(language, Body::Program { start, clauses })
        }
        Language::Csg(grammar) => {
            let (start, rules) = (&grammar.names[grammar.start], Streamed::new(grammar.view()));
            document(language, Body::Rewriting { start, rules })
        }
        Language::Us(program) => {
            let (start, clauses) = (&program.names[program.start], us_clauses(program));
            document(language, Body::Program { start, clauses: Streamed::new(clauses) })
        }
        Language::Cfg(grammar) => {
            let lefts = grammar.rules.iter().map(|rule| rule.left);
            let helpers = lefts.filter(|&left| grammar.is_helper(left)).unique();
            let helpers = helpers.map(|helper| &grammar.names[helper]).collect();
            let (start, rules) = (&grammar.names[grammar.start], Streamed::new(grammar.view()));
            document(language, Body::Grammar { start, helpers, rules })
        }
        Language::Automaton(nfa) => {
            let states = nfa.view_states();
            document(language, automaton(&states, None, Streamed::new(nfa.view_moves(&states))))
        }
        Language::Pda(pda) => {
            let (states, moves) = (pda.machine().state_graph().view_states(), pda.view_moves());
            document(language, automaton(&states, Some(pda.view_stack()), Streamed::new(moves)))
        }
    }
}

fn automaton<List>(all: &[State], stack: Option<Stack>, transitions: List) -> Body<'_, List> {
    let names = |test: fn(&&State) -> bool| all.iter().filter(test).map(|it| &*it.name);
    Body::Automaton {
        start: names(|state| state.is_start).next().expect("one state is the start"),
        states: names(|_| true).collect(),
        finals: names(|state| state.is_final).collect(),
        stack,
        transitions,
    }
}

pub fn write_regex(pattern: &str) -> String {
    let body: Body<()> = Body::Regex { pattern };
    LAYOUT.text_with(&Document { version: VERSION, kind: "regex", alphabet: None, body }, Escapes)
}

/// A language's document with one more field, `steps`.
pub fn write_with_steps(document: &impl Serialize) -> String {
    const LISTS: &[&str] = &["clauses", "rules", "transitions", "steps", "details", "table"];
    Layout { lists: LISTS, ..LAYOUT }.text_with(document, Escapes)
}

fn document(language: &Language, body: impl Serialize) -> String {
    let is_erasing = matches!(language, Language::Efs(efs) if efs.is_erasing);
    let kind = if is_erasing { ERASING_EFS } else { language.kind().name() };
    let alphabet = language.alphabet();
    let alphabet = Some(alphabet.view_all(alphabet.terminals()).collect());
    LAYOUT.text_with(&Document { version: VERSION, kind, alphabet, body }, Escapes)
}

fn us_clauses(program: &UsProgram) -> impl Iterator<Item = UsClause<'_>> {
    let atom = |atom: &ir::UsAtom, tail| UsAtom {
        predicate: &program.names[atom.predicate],
        functors: atom.functors.iter().map(|&functor| program.alphabet.to_text(functor)).collect(),
        tail: if tail == Tail::Zero { "0" } else { "X" },
    };
    program.clauses.iter().map(move |clause| UsClause {
        head: atom(&clause.head, clause.tail),
        body: clause.body.iter().map(|condition| atom(condition, Tail::Variable)).collect(),
    })
}

/// An array whose elements are made as they are written. It can be written once.
struct Streamed<I>(RefCell<I>);

impl<I> Streamed<I> {
    fn new(elements: I) -> Self {
        Self(RefCell::new(elements))
    }
}

impl<I: Iterator<Item: Serialize>> Serialize for Streamed<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}

/// Escapes more than JSON asks for, so that an editor's normalization cannot change the text.
struct Escapes;

impl Formatter for Escapes {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut written = 0;
        for (offset, awkward) in text.match_indices(needs_escape) {
            out.write_all(&text.as_bytes()[written..offset])?;
            awkward.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            written = offset + awkward.len();
        }
        out.write_all(&text.as_bytes()[written..])
    }

    fn write_char_escape<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        escape: CharEscape,
    ) -> io::Result<()> {
        let by_number = match escape {
            CharEscape::Backspace => CharEscape::AsciiControl(0x08),
            CharEscape::FormFeed => CharEscape::AsciiControl(0x0c),
            other => other,
        };
        CompactFormatter.write_char_escape(out, by_number)
    }
}
