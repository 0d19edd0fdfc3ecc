//! The choices that a call can be given.

use std::fmt;
use std::sync::Arc;

use crate::base::context::Context;
use crate::base::limits::Limits;
use crate::base::observer::{Observer, Silent};
use crate::base::setting::Setting;
use crate::formats::include::{Finder, Include};
use crate::formats::word::Split;
use crate::formats::{Format, ReadOptions};
use crate::passes::approximation::Approximation;
use crate::passes::form::Method;
use crate::passes::route::Choices;
use crate::query::compare::Relation;

/// What a call can be told besides its input. Each call heeds the fields that concern it.
///
/// ```
/// use efsc::{Error, Form, Format, Language, Options};
///
/// let mut options = Options::default();
/// options.limits.max_states = 2;
/// let language = Language::parse("p(a(b(c(0)))).", Format::Us)?;
/// assert!(matches!(language.transform_with(Form::MinDfa, &options), Err(Error::Limit(_))));
/// # Ok::<(), efsc::Error>(())
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The bounds on everything that can blow up.
    pub limits: Limits,
    /// When reading bytes: their encoding, such as `shift_jis`, if it is not to be detected.
    pub encoding: Option<String>,
    /// When reading bytes: their format, if it is not to be detected.
    pub format: Option<Format>,
    /// When reading bytes: the extension of their file, without its dot, which hints at the format.
    pub extension: Option<String>,
    /// When reading: the predicate, rule or state to start from.
    pub start: Option<String>,
    /// When reading: symbols to add to the alphabet, written like a word.
    pub alphabet: Option<String>,
    /// When reading: how to cut a grammar's strings, and later its words, into symbols.
    pub split: Option<Split>,
    /// When reading or writing: whether [`Format::Regex`] stands for [`Format::Textbook`].
    pub textbook_regex: bool,
    /// When reading a pushdown automaton: whether it accepts by empty stack, whatever its file says.
    pub empty_stack: bool,
    /// When reading: names among [`Format::dialects`], in place of those that efsc would take from
    /// the text. The [summary](crate::Summary::dialect) says which it took.
    pub dialect: Vec<String>,
    /// When reading a grammar: files with rules for the names that it lacks or gives as prose.
    pub includes: Vec<Include>,
    /// When reading a grammar: fetches the files that it names itself.
    pub finder: Option<Finder>,
    /// When rewriting to a form that has several [methods](crate::Form::methods): the construction.
    pub method: Method,
    /// Whether `method` is binding even if it is the default. Otherwise
    /// the default leaves the choice to efsc, which tells the observer if a limit decided it.
    pub force_method: bool,
    /// When building a DFA: whether it gets its dead state.
    pub complete: bool,
    /// When rewriting to [`Form::Efs`](crate::Form::Efs): whether the result is an erasing EFS, which
    /// keeps the empty word.
    pub erasing: bool,
    /// When rewriting to a regular form, and verifying that: what to give for a grammar that embeds
    /// itself, which is otherwise refused.
    pub approximation: Option<Approximation>,
    /// When drawing random words: which ones. The same seed gives the same words.
    pub seed: u64,
    /// When drawing random words: their least length.
    pub min_len: usize,
    /// When drawing random words: whether to give near misses instead. Each is a word with one
    /// symbol dropped, inserted or replaced, and is proved not to be in the language.
    pub near_misses: bool,
    /// When listing, drawing or comparing words, or looking for an ambiguous one: their greatest length.
    pub max_len: Option<usize>,
    /// When listing: the greatest number of words or answers. For a word or a ground goal, that of
    /// the parse trees that are shown, or of the nodes of a derivation tree.
    /// When looking for ambiguity: that of the causes.
    pub max_count: Option<usize>,
    /// When showing a tree or its spans: the rules or predicates that stand as their text, without
    /// the nodes beneath them.
    pub leaves: Vec<String>,
    /// When comparing: what is asked of the two languages.
    pub relation: Relation,
    /// When comparing: whether the empty word is left out, and each tuple that has it.
    pub ignore_empty: bool,
    /// Receives progress, notes and warnings.
    pub observer: Option<Arc<dyn Observer + Send>>,
}

impl Options {
    pub(crate) fn context(&self) -> Context<'_> {
        Context::new(self.limits, self.observer.as_deref().unwrap_or(&Silent))
    }

    pub(crate) fn for_reading(&self) -> ReadOptions {
        ReadOptions {
            start: self.start.clone(),
            alphabet: self.alphabet.clone(),
            split: self.split,
            textbook_regex: self.textbook_regex,
            empty_stack: self.empty_stack,
            dialect: self.dialect.clone(),
            includes: self.includes.clone(),
            finder: self.finder.clone(),
        }
    }

    /// Only the limits and the observer, for reading a text that is not the user's.
    pub(crate) fn for_any_language(&self) -> Options {
        Options { limits: self.limits, observer: self.observer.clone(), ..Options::default() }
    }

    pub(crate) fn advice_on_bounds(&self) -> String {
        let [count, len] =
            [Setting::MaxCount, Setting::MaxLen].map(|it| self.context().name_of(it));
        format!("{count} or {len} sets another bound")
    }

    pub(crate) fn choices(&self) -> Choices {
        Choices {
            method: self.method,
            force_method: self.force_method,
            complete: self.complete,
            erasing: self.erasing,
        }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Options")
            .field("limits", &self.limits)
            .field("encoding", &self.encoding)
            .field("format", &self.format)
            .field("extension", &self.extension)
            .field("reading", &self.for_reading())
            .field("choices", &self.choices())
            .field("approximation", &self.approximation)
            .field("seed", &self.seed)
            .field("min_len", &self.min_len)
            .field("near_misses", &self.near_misses)
            .field("max_len", &self.max_len)
            .field("max_count", &self.max_count)
            .field("leaves", &self.leaves)
            .field("relation", &self.relation)
            .field("ignore_empty", &self.ignore_empty)
            .finish_non_exhaustive()
    }
}
