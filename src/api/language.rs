//! What a language holds.

use std::sync::Arc;

use itertools::Itertools;

use crate::base::diagnostic::Diagnostic;
use crate::formats::word::{Split, WordStyle};
use crate::formats::{Format, cfg, efs, us};
use crate::ir::{self, Kind, Useless};
use crate::query::words::Tuple;
use crate::{Error, Result};

/// A clause can be as long as its file, and a message quotes only its start.
const LONGEST_QUOTE: usize = 200;

/// A formal language, held as an EFS, a US program, a grammar, or a finite or pushdown automaton.
/// It never changes, and a clone shares it.
#[derive(Clone, Debug)]
pub struct Language {
    pub(super) content: Content,
    /// The user's choice of how words are cut into symbols.
    pub(super) split: Option<Split>,
    pub(super) origin: Arc<Origin>,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Ir(Arc<ir::Language>),
    /// The result of [`Form::Regex`](crate::Form::Regex). The pattern is only printed. Every
    /// question goes to the source, which has the same words.
    Regex {
        pattern: Arc<str>,
        source: Arc<ir::Language>,
    },
}

/// What is known of the file that a language came from. A rewritten language has none of it,
/// except that a grammar stays as it is written when it is rewritten to a grammar.
#[derive(Debug, Default)]
pub(super) struct Origin {
    pub format: Option<Format>,
    pub dialect: Vec<&'static str>,
    pub diagnostics: Vec<Diagnostic>,
    /// The line of each clause or rule, where the reader knows it.
    pub clause_lines: Vec<u32>,
    /// The useless names of the file as it is written, which the IR may no longer show.
    pub useless: Option<Useless>,
    /// Whether its helpers stand for the repetitions and options that the user wrote.
    pub has_expressions: bool,
    /// What a yacc file declares about its conflicts.
    pub precedence: Option<ir::Precedence>,
    /// Which letters are variables in a goal.
    pub variable_letters: efs::VariableLetters,
}

impl Language {
    /// The notation that it is held in. A regular expression has that of its source.
    pub fn kind(&self) -> Kind {
        self.ir().kind()
    }

    /// The format that it was read from, if it was read.
    pub fn format(&self) -> Option<Format> {
        self.origin.format
    }

    /// The warnings and notes from reading or building it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.origin.diagnostics
    }

    pub(super) fn new(ir: ir::Language, split: Option<Split>, origin: Origin) -> Self {
        Self { content: Content::Ir(Arc::new(ir)), split, origin: Arc::new(origin) }
    }

    pub(crate) fn ir(&self) -> &Arc<ir::Language> {
        match &self.content {
            Content::Ir(ir) | Content::Regex { source: ir, .. } => ir,
        }
    }

    /// The language of its only unary predicate, if its start takes no single word.
    pub(super) fn other_for_words(&self) -> Option<Language> {
        let ir::Language::Efs(efs) = &**self.ir() else { return None };
        let ir =
            ir::Language::Efs(ir::Efs { start: efs.word_start?, word_start: None, ..efs.clone() });
        Some(Language { content: Content::Ir(Arc::new(ir)), ..self.clone() })
    }

    /// The language that questions about words go to.
    pub(super) fn of_words(&self) -> Language {
        self.other_for_words().unwrap_or_else(|| self.clone())
    }

    pub(super) fn word_style(&self) -> WordStyle<'_> {
        WordStyle::new(self.ir().alphabet(), self.split)
    }

    /// A word exactly, or the words of a tuple with tabs between them.
    pub(super) fn spell(&self, tuple: Tuple<'_>) -> String {
        match tuple {
            Tuple::Word(word) => self.word_style().exact(word),
            Tuple::Answer(words) => words.iter().map(|it| self.word_style().exact(it)).join("\t"),
        }
    }

    /// Whether its elements are tuples. It is an error if their words could not be told apart.
    pub(super) fn has_tuples(&self) -> Result<bool> {
        let alphabet = self.ir().alphabet();
        let has_tab = |it: ir::Terminal| {
            it.contains(ir::Symbol::from_char('\t')) || alphabet.to_text(it.first).contains('\t')
        };
        match self.ir().arity() > 1 {
            true if alphabet.terminals().into_iter().any(has_tab) => Err(Error::refused(
                "tabs separate the words of a tuple, and this alphabet has a tab; ask a goal instead",
            )),
            has_tuples => Ok(has_tuples),
        }
    }

    pub(super) fn clause_line(&self, position: usize) -> Option<usize> {
        self.origin.clause_lines.get(position).map(|&line| line as usize)
    }

    /// One clause or rule as it is printed, cut if it is very long.
    pub(super) fn clause_text(&self, position: usize) -> String {
        let mut text = match &**self.ir() {
            ir::Language::Efs(system) => {
                efs::Printer::new(&system.alphabet, &system.names).clause(&system.clauses[position])
            }
            ir::Language::Us(it) => us::Printer::new(it).clause(&it.clauses[position]),
            ir::Language::Cfg(grammar) => cfg::rule_text(grammar, &grammar.rules[position]),
            ir::Language::Csg(grammar) => {
                cfg::production_text(grammar, &grammar.productions[position])
            }
            ir::Language::Pda(pda) => cfg::rule_text(pda.grammar(), &pda.grammar().rules[position]),
            ir::Language::Automaton(_) => String::new(),
        };
        if let Some((end, _)) = text.char_indices().nth(LONGEST_QUOTE) {
            text.replace_range(end.., "…");
        }
        text
    }
}
