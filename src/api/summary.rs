//! What a language is: its kind, size and classes.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::{Language, clause_text};
use crate::base::text::{Grouped, visible};
use crate::formats::dot::edge_label;
use crate::ir::{self, CfgClass, ClassViolation, Edge, EfsClass, NameId, StateId, Terminal};

const MOST_TERMINALS_SHOWN: usize = 40;

pub struct Summary<'a> {
    language: &'a Language,
    classes: Vec<Class>,
}

struct Class {
    name: &'static str,
    holds: bool,
    /// The first clause that shows it: one that breaks the class, or one that embeds itself.
    witness: Option<ClassViolation>,
}

impl<'a> Summary<'a> {
    pub fn of(language: &'a Language) -> Self {
        let unless = |name, witness: Option<ClassViolation>| Class {
            name,
            holds: witness.is_none(),
            witness,
        };
        let classes = match &language.ir {
            ir::Language::Efs(efs) => {
                EfsClass::ALL.map(|(class, name)| unless(name, efs.violation(class))).into()
            }
            ir::Language::Us(program) => vec![unless("rus", program.rus_violation())],
            ir::Language::Cfg(grammar) => {
                let witness = grammar.self_embedding().map(|embedding| {
                    let name = &grammar.names[grammar.rules[embedding.rule].left];
                    let reason = format!("`{name}` derives itself with symbols on both sides");
                    ClassViolation { clause: embedding.rule, reason }
                });
                vec![
                    unless("cnf", grammar.violation(CfgClass::Chomsky)),
                    unless("gnf", grammar.violation(CfgClass::Greibach)),
                    unless("operator", grammar.violation(CfgClass::Operator)),
                    Class { name: "self-embedding", holds: witness.is_some(), witness },
                ]
            }
            ir::Language::Automaton(nfa) => {
                vec![Class { name: "deterministic", holds: nfa.is_deterministic(), witness: None }]
            }
        };
        Self { language, classes }
    }

    pub fn to_text(&self) -> String {
        let language = &self.language.ir;
        let mut out = String::new();
        let mut row = |name: &str, value: &str| out += &format!("{name:20}{}\n", visible(value));
        row("kind", language.kind().name());
        row("start", &language.start_name());
        row("alphabet", &self.alphabet_text());
        for (name, count) in sizes(language) {
            row(name, &Grouped(count as u64).to_string());
        }
        for Class { name, holds, witness } in &self.classes {
            let answer = if *holds { "yes" } else { "no" };
            let Some(ClassViolation { clause, reason }) = witness else {
                row(name, answer);
                continue;
            };
            let line = self.language.clause_lines.get(*clause).map(|line| format!("line {line}: "));
            row(name, &format!("{answer}: {reason}"));
            row(
                "",
                &format!("  {}{}", line.unwrap_or_default(), clause_text(self.language, *clause)),
            );
        }
        out
    }

    fn alphabet_text(&self) -> String {
        let alphabet = self.language.ir.alphabet();
        let mut terminals = alphabet.terminals();
        let is_cut = terminals.len() > MOST_TERMINALS_SHOWN;
        terminals.truncate(MOST_TERMINALS_SHOWN);
        let all = Edge { target: StateId::default(), terminals, has_empty_move: false };
        match (edge_label(&all, alphabet), is_cut) {
            (shown, true) => {
                format!("{shown}, … ({} symbols)", Grouped(alphabet.symbol_count() as u64))
            }
            (shown, false) if shown.is_empty() => "(empty)".to_owned(),
            (shown, false) => shown,
        }
    }

    pub fn to_json(&self) -> Value {
        let language = &self.language.ir;
        let mut object = Map::new();
        let mut field = |name: &str, value: Value| object.insert(name.to_owned(), value);
        field("kind", json!(language.kind().name()));
        field("start", json!(language.start_name()));
        field("alphabet", alphabet_json(language));
        for (name, count) in sizes(language) {
            field(name, json!(count));
        }
        let classes = self.classes.iter().map(|class| (class.name.to_owned(), json!(class.holds)));
        let Some(names) = language.names() else {
            object.extend(classes);
            return Value::Object(object);
        };
        field("classes", Value::Object(classes.collect()));
        let witnesses = self.classes.iter().filter_map(|class| {
            let ClassViolation { clause, reason } = class.witness.as_ref()?;
            let (text, line) =
                (clause_text(self.language, *clause), self.language.clause_lines.get(*clause));
            Some((class.name.to_owned(), json!({ "clause": text, "line": line, "reason": reason })))
        });
        field("witnesses", Value::Object(witnesses.collect()));
        let useless = self
            .language
            .useless
            .clone()
            .unwrap_or_else(|| ir::Usage::of(language).unwrap().useless());
        let listed = |list: Vec<NameId>| list.into_iter().map(|name| &names[name]).collect();
        field("undefined", listed(useless.undefined));
        field("unreachable", listed(useless.unreachable));
        field("unproductive", listed(useless.unproductive));
        Value::Object(object)
    }
}

/// A language's two counts, by their names in JSON.
pub fn sizes(language: &ir::Language) -> [(&'static str, usize); 2] {
    let count = |heads: &mut dyn Iterator<Item = NameId>, used: &ir::Dependencies| {
        let mut mentioned = FixedBitSet::new();
        let mut clauses = 0;
        for head in heads {
            clauses += 1;
            mentioned.grow_and_insert(head.index());
        }
        let heads = mentioned.ones().map(NameId::new).collect_vec();
        mentioned.extend(heads.iter().flat_map(|&head| used.uses(head)).map(|name| name.index()));
        [("clauses", clauses), ("predicates", mentioned.count_ones(..).max(1))]
    };
    match language {
        ir::Language::Efs(efs) => {
            count(&mut efs.clauses.iter().map(|clause| clause.head.predicate), &efs.dependencies())
        }
        ir::Language::Us(us) => {
            count(&mut us.clauses.iter().map(|clause| clause.head.predicate), &us.dependencies())
        }
        ir::Language::Cfg(cfg) => {
            count(&mut cfg.rules.iter().map(|rule| rule.left), &cfg.dependencies())
        }
        ir::Language::Automaton(nfa) => {
            [("states", nfa.state_count()), ("transitions", nfa.transition_count())]
        }
    }
}

/// Symbols that were written one by one are listed so; the rest are ranges, as pairs.
fn alphabet_json(language: &ir::Language) -> Value {
    let alphabet = language.alphabet();
    let mut ranges: Vec<Terminal> = match language {
        ir::Language::Efs(efs) => {
            let pieces = efs.clauses.iter().flat_map(|clause| clause.head.pieces());
            pieces.filter_map(ir::Piece::terminal).collect()
        }
        ir::Language::Cfg(cfg) => cfg
            .rules
            .iter()
            .flat_map(|rule| &rule.right)
            .filter_map(|item| item.terminal())
            .collect(),
        ir::Language::Automaton(nfa) => {
            nfa.moves.values().iter().filter_map(|step| step.label.terminal()).collect()
        }
        ir::Language::Us(_) => Vec::new(),
    };
    ranges.retain(|terminal| terminal.as_single().is_none());
    ir::merge_terminals(&mut ranges);
    let is_range = |terminal: &Terminal| {
        let next = ranges.get(ranges.partition_point(|range| range.last < terminal.first));
        terminal.symbol_count() > 64 || next.is_some_and(|range| range.first <= terminal.last)
    };
    let entries = alphabet.terminals().into_iter().flat_map(|terminal| match is_range(&terminal) {
        true => vec![json!([alphabet.to_text(terminal.first), alphabet.to_text(terminal.last)])],
        false => terminal.symbols().map(|symbol| json!(alphabet.to_text(symbol))).collect(),
    });
    entries.collect()
}
