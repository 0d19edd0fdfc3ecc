//! What a language is: its kind, size and classes.

use std::fmt;

use indexmap::IndexMap;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::{Language, Size};
use crate::base::text::{Grouped, visible};
use crate::formats::dot::edge_label;
use crate::ir::{
    self, Alphabet, CfgClass, ClassViolation, Edge, EfsClass, Kind, NameId, StateId, Terminal,
    Usage, parts,
};

/// About as many symbols and ranges as fit on two lines of a terminal.
const MOST_TERMINALS_SHOWN: usize = 40;
/// Neighbouring characters are listed one by one up to this many, which is more than the letters of
/// an alphabet in one case.
const LONGEST_RUN_LISTED: usize = 64;

/// What a language is. It prints as a table, and serialises as `efsc check` does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Its notation.
    pub kind: Kind,
    /// How its file was read, where files of that format differ. See [`Options::dialect`].
    ///
    /// [`Options::dialect`]: crate::Options::dialect
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dialect: Vec<&'static str>,
    /// The name of its start.
    pub start: String,
    /// Its symbols. Those that were written one by one are listed so.
    pub alphabet: Vec<parts::Terminal>,
    /// How large it is.
    #[serde(flatten)]
    pub size: Size,
    /// For an automaton, whether it is deterministic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deterministic: Option<bool>,
    /// For a pushdown automaton, how its stack starts and when it accepts.
    #[serde(flatten)]
    pub stack: Option<parts::Stack>,
    /// For a program or a grammar, each class that its kind can be in.
    #[serde(flatten, serialize_with = "classes_and_witnesses")]
    pub classes: Vec<Class>,
    /// For a grammar, those of `ll1`, `lalr1` and `lr1` whose tables are too large to build quickly.
    /// They are not among the `classes`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub undecided: Vec<&'static str>,
    /// For a program or a grammar, the names that play no part.
    #[serde(flatten)]
    pub useless: Option<UselessNames>,
    #[serde(skip)]
    alphabet_text: String,
}

/// A class of programs or grammars, and whether a language is in it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Class {
    /// Its name, such as `cnf`.
    pub name: &'static str,
    /// Whether the language is in it.
    pub holds: bool,
    /// The first clause that shows it: one that breaks the class, or one that embeds itself.
    pub witness: Option<Witness>,
}

/// A clause or rule that decides a [`Class`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// Its text, cut if it is very long.
    pub clause: String,
    /// Its line, if it came from a file.
    pub line: Option<usize>,
    /// What it does.
    pub reason: String,
}

/// The predicates or nonterminals that play no part in a language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct UselessNames {
    /// Those that are used and have no clause.
    pub undefined: Vec<String>,
    /// Those that the start does not lead to.
    pub unreachable: Vec<String>,
    /// Those from which no derivation ends.
    pub unproductive: Vec<String>,
}

impl Language {
    /// Its kind, size and classes.
    pub fn summary(&self) -> Summary {
        let ir = &**self.ir();
        let (parser_classes, undecided) = match ir {
            ir::Language::Cfg(grammar) => self.parser_classes(grammar),
            _ => Default::default(),
        };
        Summary {
            kind: ir.kind(),
            dialect: self.origin.dialect.clone(),
            start: ir.start_name(),
            alphabet: alphabet_as_written(ir),
            size: Size::of(ir),
            deterministic: match ir {
                ir::Language::Automaton(nfa) => Some(nfa.is_deterministic()),
                ir::Language::Pda(pda) => Some(pda.machine().is_deterministic()),
                _ => None,
            },
            stack: self.stack(),
            classes: [self.classes(), parser_classes].concat(),
            undecided,
            useless: self.useless_names(),
            alphabet_text: alphabet_text(ir.alphabet()),
        }
    }

    pub(super) fn witness(&self, clause: usize, reason: String) -> Witness {
        Witness { clause: self.clause_text(clause), line: self.clause_line(clause), reason }
    }

    fn classes(&self) -> Vec<Class> {
        let witness = |ClassViolation { clause, reason }| self.witness(clause, reason);
        let unless = |name, violation: Option<ClassViolation>| Class {
            name,
            holds: violation.is_none(),
            witness: violation.map(witness),
        };
        match &**self.ir() {
            ir::Language::Efs(efs) => {
                let classes = EfsClass::ALL.map(|(class, name)| unless(name, efs.violation(class)));
                efs.is_erasing.then(|| unless("erasing", None)).into_iter().chain(classes).collect()
            }
            ir::Language::Us(program) => vec![unless("rus", program.rus_violation())],
            ir::Language::Cfg(grammar) => {
                let embedding = grammar.self_embedding().map(|embedding| {
                    let name = &grammar.names[grammar.rules[embedding.rule].left];
                    let reason = format!("`{name}` derives itself with symbols on both sides");
                    witness(ClassViolation { clause: embedding.rule, reason })
                });
                vec![
                    unless("cnf", grammar.violation(CfgClass::Chomsky)),
                    unless("gnf", grammar.violation(CfgClass::Greibach)),
                    unless("operator", grammar.violation(CfgClass::Operator)),
                    Class {
                        name: "self-embedding",
                        holds: embedding.is_some(),
                        witness: embedding,
                    },
                ]
            }
            ir::Language::Csg(grammar) => vec![
                unless("context-free", grammar.to_cfg().err()),
                unless("monotone", grammar.shrinking_rule()),
            ],
            ir::Language::Automaton(_) | ir::Language::Pda(_) => Vec::new(),
        }
    }

    fn useless_names(&self) -> Option<UselessNames> {
        let names = self.ir().names()?;
        let useless = self.origin.useless.clone();
        let useless = useless.or_else(|| Some(Usage::of(self.ir())?.useless()))?;
        let listed = |list: Vec<NameId>| list.into_iter().map(|it| names[it].to_owned()).collect();
        Some(UselessNames {
            undefined: listed(useless.undefined),
            unreachable: listed(useless.unreachable),
            unproductive: listed(useless.unproductive),
        })
    }
}

impl Summary {
    /// The class of this name, if the language's kind has one.
    pub fn class(&self, name: &str) -> Option<&Class> {
        self.classes.iter().find(|class| class.name == name)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |name: &str, value: &str| writeln!(out, "{name:20}{}", visible(value));
        let answer = |holds: bool| if holds { "yes" } else { "no" };
        row("kind", self.kind.name())?;
        if !self.dialect.is_empty() {
            row("dialect", &self.dialect.join(", "))?;
        }
        row("start", &self.start)?;
        row("alphabet", &self.alphabet_text)?;
        for (name, count) in self.size.counts() {
            row(name, &Grouped(count as u64).to_string())?;
        }
        if let Some(holds) = self.deterministic {
            row("deterministic", answer(holds))?;
        }
        if let Some(parts::Stack { bottom, acceptance }) = &self.stack {
            row("bottom", bottom)?;
            row("acceptance", &acceptance.to_string())?;
        }
        for Class { name, holds, witness } in &self.classes {
            let Some(Witness { clause, line, reason }) = witness else {
                row(name, answer(*holds))?;
                continue;
            };
            let line = line.map(|line| format!("line {line}: ")).unwrap_or_default();
            row(name, &format!("{}: {reason}", answer(*holds)))?;
            row("", &format!("  {line}{clause}"))?;
        }
        self.undecided.iter().try_for_each(|name| row(name, "undecided: the tables are too large"))
    }
}

fn classes_and_witnesses<S: Serializer>(classes: &[Class], out: S) -> Result<S::Ok, S::Error> {
    let mut fields = out.serialize_map(None)?;
    if !classes.is_empty() {
        let answers = classes.iter().map(|class| (class.name, class.holds));
        let witnesses = classes.iter().filter_map(|it| Some((it.name, it.witness.as_ref()?)));
        fields.serialize_entry("classes", &answers.collect::<IndexMap<_, _>>())?;
        fields.serialize_entry("witnesses", &witnesses.collect::<IndexMap<_, _>>())?;
    }
    fields.end()
}

fn alphabet_text(alphabet: &Alphabet) -> String {
    let mut terminals = ir::readable(&alphabet.terminals());
    let is_cut = terminals.len() > MOST_TERMINALS_SHOWN;
    terminals.truncate(MOST_TERMINALS_SHOWN);
    let all = Edge { target: StateId::default(), terminals, has_empty_move: false };
    match edge_label(&all, alphabet) {
        shown if is_cut => {
            format!("{shown}, … ({} symbols)", Grouped(alphabet.symbol_count() as u64))
        }
        shown if shown.is_empty() => "(empty)".to_owned(),
        shown => shown,
    }
}

/// The alphabet merges neighbouring characters into ranges. This spells out again those that no
/// range of the language touches.
fn alphabet_as_written(language: &ir::Language) -> Vec<parts::Terminal> {
    let is_range = |terminal: &Terminal| terminal.as_single().is_none();
    let mut ranges: Vec<Terminal> = match language {
        ir::Language::Efs(efs) => {
            let pieces = efs.clauses.iter().flat_map(|clause| clause.head.pieces());
            pieces.filter_map(ir::Piece::terminal).filter(is_range).collect()
        }
        ir::Language::Cfg(cfg) => {
            let items = cfg.rules.iter().flat_map(|rule| &rule.right);
            items.filter_map(|item| item.terminal()).filter(is_range).collect()
        }
        ir::Language::Automaton(nfa) => nfa
            .moves
            .values()
            .iter()
            .filter_map(|it| it.label.terminal())
            .filter(is_range)
            .collect(),
        ir::Language::Csg(csg) => {
            let items = csg.productions.iter().flat_map(|rule| &rule.right);
            items.filter_map(|item| item.terminal()).filter(is_range).collect()
        }
        ir::Language::Pda(pda) => {
            pda.machine().moves.iter().flat_map(|it| &it.read).copied().filter(is_range).collect()
        }
        ir::Language::Us(_) => Vec::new(),
    };
    ir::merge_terminals(&mut ranges);
    let (alphabet, mut listed) = (language.alphabet(), Vec::new());
    for run in alphabet.terminals() {
        let next = ranges.get(ranges.partition_point(|range| range.last < run.first));
        if run.symbol_count() > LONGEST_RUN_LISTED || next.is_some_and(|it| it.first <= run.last) {
            listed.push(alphabet.view(run));
        } else {
            listed.extend(run.symbols().map(|symbol| alphabet.view(Terminal::single(symbol))));
        }
    }
    listed
}
