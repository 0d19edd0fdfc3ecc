//! What every reader is handed (the text, the options, a place for its messages) and gives back.

use std::rc::Rc;

use super::decode::normalize;
use super::dialect::Dialect;
use super::efs::VariableLetters;
use super::include::{DefinedNames, Finder, Include};
use super::word::Split;
use super::yacc::WrittenPrecedence;
use crate::base::context::Context;
use crate::base::diagnostic::{Diagnostic, Place, Severity, Span};
use crate::base::setting::Setting;
use crate::base::text::only_char;
use crate::ir::{Difference, Language, NameId};
use crate::{Error, Result};

/// Nobody reads more errors than this, or more other messages, so the rest are only counted.
const MOST_MESSAGES: usize = 100;
/// Errors this many bytes apart count as on different lines, so a file of one line gets them all.
const LONGEST_LINE: usize = 4096;

/// The user's choices about how a file is read. Each is the public option of the same name.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub start: Option<String>,
    pub alphabet: Option<String>,
    pub split: Option<Split>,
    pub textbook_regex: bool,
    pub empty_stack: bool,
    pub dialect: Vec<String>,
    pub includes: Vec<Include>,
    pub finder: Option<Finder>,
}

impl ReadOptions {
    /// The user's answer to a question of dialect, if there is one. The last counts.
    pub fn chosen<D: Dialect>(&self) -> Option<D> {
        let position = |name: &String| D::NAMES.iter().position(|it| it == name);
        self.dialect.iter().rev().find_map(position).map(|position| D::ALL[position])
    }

    /// Those symbols of `alphabet` that are characters, if it is given.
    pub fn alphabet_characters(&self) -> Option<Vec<char>> {
        let symbols = normalize(self.alphabet.as_ref()?);
        Some(match self.split {
            Some(Split::Tokens) => symbols.split_whitespace().filter_map(only_char).collect(),
            _ => symbols.chars().collect(),
        })
    }
}

pub struct Input<'a> {
    /// In NFC, with `\n` line ends.
    pub text: &'a str,
    pub options: &'a ReadOptions,
    pub context: &'a Context<'a>,
    /// Where each clause or rule of the result was written. A reader may leave it empty.
    pub clause_spans: Vec<Span>,
    /// What a yacc file declares about its conflicts.
    pub precedence: Option<WrittenPrecedence>,
    /// The name of each dialect that the reader has settled on.
    pub dialects: Vec<&'static str>,
    /// The names that have rules in this file or an included one, if any is included. None of them
    /// is to be taken for a token.
    pub defined_elsewhere: Rc<DefinedNames>,
    /// The file only supplies rules to another, and so needs no start.
    pub is_included: bool,
    /// The format has no start of its own, so a rule that the start does not use is no slip.
    pub any_rule_may_start: bool,
    /// The file is one pattern, so the names in its grammar mean nothing to its author.
    pub is_pattern: bool,
    errors: Messages,
    remarks: Messages,
}

struct Messages {
    kept: Vec<(Option<Span>, Diagnostic)>,
    dropped: usize,
    last_dropped: Diagnostic,
}

impl Messages {
    fn new() -> Self {
        Self { kept: Vec::new(), dropped: 0, last_dropped: Diagnostic::new(Severity::Note, "") }
    }

    fn add(&mut self, span: Option<Span>, diagnostic: Diagnostic) -> &mut Diagnostic {
        if self.kept.len() == MOST_MESSAGES {
            self.dropped += 1;
            self.last_dropped = diagnostic;
            return &mut self.last_dropped;
        }
        &mut self.kept.push_mut((span, diagnostic)).1
    }

    /// The messages in the order of the file.
    fn take(&mut self, text: &str) -> Vec<Diagnostic> {
        let Messages { mut kept, dropped, last_dropped } = std::mem::replace(self, Messages::new());
        kept.sort_by_key(|(span, _)| span.as_ref().map(|span| span.start));
        let placed = kept.into_iter().map(|(span, diagnostic)| Diagnostic {
            place: span.map(|span| Place::new(text, &span)).or(diagnostic.place),
            ..diagnostic
        });
        let rest = Diagnostic::new(last_dropped.severity, format!("{dropped} more are not shown"));
        placed.chain((dropped > 0).then_some(rest)).collect()
    }
}

impl<'a> Input<'a> {
    pub fn new(text: &'a str, options: &'a ReadOptions, context: &'a Context<'a>) -> Self {
        let (errors, remarks) = (Messages::new(), Messages::new());
        Self {
            text,
            options,
            context,
            clause_spans: Vec::new(),
            precedence: None,
            dialects: Vec::new(),
            defined_elsewhere: Rc::default(),
            is_included: false,
            any_rule_may_start: false,
            is_pattern: false,
            errors,
            remarks,
        }
    }

    /// Settles a question of dialect: by the user's choice, or else by `guess`.
    pub fn dialect<D: Dialect>(&mut self, guess: impl FnOnce(&mut Self) -> D) -> D {
        let dialect = self.options.chosen().unwrap_or_else(|| guess(self));
        self.dialects.retain(|name| !D::NAMES.contains(name));
        self.dialects.push(dialect.name());
        dialect
    }

    /// [`Input::dialect`] for a question whose first answer is so usual that the summary names it
    /// only if the user did.
    pub fn unusual_dialect<D: Dialect>(&mut self, guess: impl FnOnce(&mut Self) -> D) -> D {
        let dialect = self.dialect(guess);
        if dialect == D::ALL[0] && self.options.chosen::<D>().is_none() {
            self.dialects.pop();
        }
        dialect
    }

    /// The place of `part`, which is a slice of the text.
    pub fn span_of(&self, part: &(impl AsRef<[u8]> + ?Sized)) -> Span {
        let start = part.as_ref().as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.as_ref().len()
    }

    /// Runs `read` on another file, whose `text` is prepared like this one's. Its messages are added
    /// to these, with its name.
    pub fn in_file<T>(
        &mut self,
        name: &str,
        text: &str,
        read: impl FnOnce(&mut Input) -> Result<T>,
    ) -> Result<T> {
        self.in_file_with(name, text, self.options, read)
    }

    /// [`Input::in_file`] with other options.
    pub fn in_file_with<T>(
        &mut self,
        name: &str,
        text: &str,
        options: &ReadOptions,
        read: impl FnOnce(&mut Input) -> Result<T>,
    ) -> Result<T> {
        let mut inner = Input::new(text, options, self.context);
        inner.defined_elsewhere = self.defined_elsewhere.clone();
        inner.is_included = true;
        let outcome = read(&mut inner).and_then(|value| inner.check().map(|()| value));
        let named = |it: Diagnostic| Diagnostic { file: it.file.or(Some(name.to_owned())), ..it };
        inner.take_remarks().into_iter().for_each(|it| _ = self.remarks.add(None, named(it)));
        outcome.map_err(|error| match error {
            Error::Syntax(errors) => Error::Syntax(errors.into_iter().map(named).collect()),
            Error::Refused(reason) => Error::Refused(format!("{name}: {reason}")),
            other => other,
        })
    }

    /// Records an error. The reader goes on, to find the others.
    pub fn error(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.report(Severity::Error, Some(span), message)
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.report(Severity::Warning, Some(span), message)
    }

    pub fn note(&mut self, span: Span, message: impl Into<String>) -> &mut Diagnostic {
        self.report(Severity::Note, Some(span), message)
    }

    /// Records a message about a place or, without a span, about the whole file.
    pub fn report(
        &mut self,
        severity: Severity,
        span: Option<Span>,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let list = if severity == Severity::Error { &mut self.errors } else { &mut self.remarks };
        list.add(span, Diagnostic::new(severity, message))
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.kept.is_empty()
    }

    /// Whether the line that holds `offset` has an error already. A second one from the parser
    /// would most likely follow from the first.
    pub fn has_error_on_line(&self, offset: usize) -> bool {
        let same_line = |span: &Span| {
            let between = offset.min(span.start)..offset.max(span.start).min(self.text.len());
            let between = self.text.as_bytes().get(between).unwrap_or_default();
            between.len() < LONGEST_LINE && memchr::memchr(b'\n', between).is_none()
        };
        self.errors.dropped == 0
            && self.errors.kept.iter().any(|(span, _)| span.as_ref().is_some_and(same_line))
    }

    /// Fails with the errors recorded so far, if there are any.
    pub fn check(&mut self) -> Result<()> {
        if self.has_errors() { Err(Error::Syntax(self.errors.take(self.text))) } else { Ok(()) }
    }

    /// Records an error after which nothing can be read, and returns all the errors.
    pub fn fail(&mut self, span: Option<Span>, message: impl Into<String>) -> Error {
        self.report(Severity::Error, span, message);
        Error::Syntax(self.errors.take(self.text))
    }

    /// The warnings and notes.
    pub fn take_remarks(&mut self) -> Vec<Diagnostic> {
        self.remarks.take(self.text)
    }

    /// The line, from 1, on which each clause starts.
    pub fn clause_lines(&self) -> Vec<u32> {
        if self.clause_spans.is_empty() {
            return Vec::new();
        }
        let newlines: Vec<usize> = memchr::memchr_iter(b'\n', self.text.as_bytes()).collect();
        let line = |span: &Span| newlines.partition_point(|&newline| newline < span.start) + 1;
        self.clause_spans.iter().map(|span| line(span) as u32).collect()
    }
}

/// What a reader makes of a file.
pub struct Read {
    pub language: Language,
    /// Replaces the option `start`, if the reader has respelled that name or put a rule above it.
    pub start: Option<String>,
    /// EBNF's `A - B`, which takes passes to turn into rules.
    pub differences: Vec<Difference>,
    /// Each is an error if the start uses it.
    pub prose: Vec<Prose>,
    /// The helper, with one empty rule, that stands for the [end of the input](super::end_of_input).
    pub end_of_input: Option<NameId>,
    /// Which letters of an EFS were variables, and so are in its goals.
    pub variable_letters: VariableLetters,
}

impl From<Language> for Read {
    fn from(language: Language) -> Self {
        let (start, differences, prose, end_of_input, variable_letters) = Default::default();
        Self { language, start, differences, prose, end_of_input, variable_letters }
    }
}

/// ABNF's `<…>`, ISO's `? … ?`, Go's `/* … */` or the W3C's `[http://…]`, which says in words what
/// stands there.
pub struct Prose {
    /// Also the name of the nonterminal that stands for it, which derives nothing.
    pub text: String,
    pub span: Span,
}

impl Prose {
    pub fn refuse(self, input: &mut Input) {
        let what = match self.text.chars().next() {
            Some('<') => "prose value",
            Some('/') => "description in words",
            Some('[') => "link to another specification",
            _ => "special sequence",
        };
        let [include, start] =
            [Setting::Include, Setting::Start].map(|it| input.context.name_of(it));
        let error =
            input.error(self.span, format!("this is a {what}, which efsc cannot give a meaning"));
        error.help(format!(
            "write it out as rules, give a file that has them with {include}, or name with {start} \
             a rule that does not need it"
        ));
    }
}
