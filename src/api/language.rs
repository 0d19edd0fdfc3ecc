//! What a language holds.

use std::sync::Arc;

use crate::base::diagnostic::Diagnostic;
use crate::formats::word::{Split, WordStyle};
use crate::formats::{Format, cfg, efs, us};
use crate::ir::{self, Kind, Useless};

/// A clause can be as long as its file, and a message quotes only its start.
const LONGEST_QUOTE: usize = 200;

/// A formal language, held as an EFS, a US program, a grammar or an automaton. It never changes,
/// and a clone shares it.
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

/// What is known of the file that a language came from. A rewritten language has none of it.
#[derive(Debug, Default)]
pub(super) struct Origin {
    pub format: Option<Format>,
    pub dialect: Vec<&'static str>,
    pub diagnostics: Vec<Diagnostic>,
    /// The line of each clause or rule, where the reader knows it.
    pub clause_lines: Vec<u32>,
    /// The useless names of the file as it is written, which the IR may no longer show.
    pub useless: Option<Useless>,
    /// Which letters are variables in a goal.
    pub variable_letters: efs::VariableLetters,
    /// The predicate that questions about words go to, if that is not the start.
    pub word_start: Option<ir::NameId>,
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

    /// This language, or the one of its only unary predicate if its start takes no single word.
    pub(super) fn of_words(&self) -> Language {
        let (Some(start), ir::Language::Efs(efs)) = (self.origin.word_start, &**self.ir()) else {
            return self.clone();
        };
        let ir = ir::Language::Efs(ir::Efs { start, ..efs.clone() });
        Language { content: Content::Ir(Arc::new(ir)), ..self.clone() }
    }

    pub(super) fn word_style(&self) -> WordStyle<'_> {
        WordStyle::new(self.ir().alphabet(), self.split)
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
            ir::Language::Automaton(_) => String::new(),
        };
        if let Some((end, _)) = text.char_indices().nth(LONGEST_QUOTE) {
            text.replace_range(end.., "…");
        }
        text
    }
}
