//! Listing and counting the words of a language.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::Serialize;

use super::{Count, Language, Options};
use crate::base::text::Grouped;
use crate::formats::word::printed_tuple;
use crate::query::parsing;
use crate::query::resolution::{ENDLESS_LIST_LEN, Ending};
use crate::query::words::{Tuple, Words as Stream, count_words, size_if_huge};
use crate::{Error, Result};

self_cell::self_cell!(
    struct Source {
        owner: (Language, Options),
        #[not_covariant]
        dependent: Stream,
    }
);

/// The words of a language, by length and then in code-point order. See [`Language::words`].
pub struct Words<'a> {
    source: Source,
    listed: usize,
    last_len: usize,
    is_bounded: bool,
    has_tuples: bool,
    /// What a bounded list that has stopped still has to give: the words that were found before
    /// their turn, and then the error.
    remains: std::vec::IntoIter<Result<String>>,
    has_gaps: bool,
    /// Set once the list has ended.
    ending: Option<Ending>,
    /// It shares the language, and borrows it only in name. See [`Words::into_owned`].
    borrow: PhantomData<&'a Language>,
}

/// Some words of a language, and how far they go. It prints as a word on each line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct WordList {
    /// The words.
    pub words: Vec<String>,
    /// Whether the language has no others.
    pub complete: bool,
    /// If it may have others, the greatest length of which none is missing.
    pub complete_up_to: Option<usize>,
    /// Why the list ends.
    #[serde(skip)]
    pub ending: Ending,
    /// What to tell the user, if it ends sooner than was asked.
    #[serde(skip)]
    pub note: Option<String>,
    #[serde(skip)]
    has_tuples: bool,
}

impl Language {
    /// Lists the words, which may be infinitely many. Tokens are separated by spaces. If the start
    /// has several arguments, each element has a word for each, with tabs between them. Beyond
    /// context-free languages the list may end in an error, at the step limit.
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let grammar = Language::parse("S -> aSb | SS | ε", Format::Cfg)?;
    /// let shortest: Vec<String> = grammar.words()?.take(4).collect::<Result<_, _>>()?;
    /// assert_eq!(shortest, ["", "ab", "aabb", "abab"]);
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn words(&self) -> Result<Words<'_>> {
        Words::new(self, Options::default())
    }

    /// [`Language::words`] with chosen limits, a greatest length or a greatest number.
    pub fn words_with<'a>(&'a self, options: &'a Options) -> Result<Words<'a>> {
        Words::new(self, options.clone())
    }

    /// The number of words. Those of a context-free language are counted without listing them.
    pub fn count_words(&self) -> Result<Count> {
        self.count_words_with(&Options::default())
    }

    /// The number of words that [`Language::words_with`] gives.
    pub fn count_words_with(&self, options: &Options) -> Result<Count> {
        use parsing::Count::{Finite, Infinite};
        let count = count_words(self.of_words().ir(), options.max_len, &options.context())?;
        Ok(Count(Some(match (count, options.max_count) {
            (count, None) => count,
            (Finite(count), Some(most)) => Finite(count.min(most.into())),
            (Infinite, Some(most)) => Finite(most.into()),
        })))
    }
}

impl Words<'_> {
    fn new(language: &Language, options: Options) -> Result<Self> {
        let source = Source::try_new((language.of_words(), options), |(language, options)| {
            Stream::new(language.ir(), &options.context())
        })?;
        let has_tuples = source.borrow_owner().0.has_tuples()?;
        let (listed, last_len, is_bounded, remains, has_gaps, ending, borrow) = Default::default();
        Ok(Self {
            source,
            listed,
            last_len,
            is_bounded,
            has_tuples,
            remains,
            has_gaps,
            ending,
            borrow,
        })
    }

    /// The same list, free to outlive its language and options. Nothing is copied.
    pub fn into_owned(self) -> Words<'static> {
        let Self {
            source,
            listed,
            last_len,
            is_bounded,
            has_tuples,
            remains,
            has_gaps,
            ending,
            ..
        } = self;
        Words {
            source,
            listed,
            last_len,
            is_bounded,
            has_tuples,
            remains,
            has_gaps,
            ending,
            borrow: PhantomData,
        }
    }

    /// The same list, as `efsc words` prints it.
    ///
    /// - If the options set no bound and the language may be infinite, it stops after 1,000 words.
    ///   If it is finite and huge, the observer is told.
    /// - If a limit stops it, the words that were found before their turn come before the error.
    ///   There may be others between them.
    pub fn bounded(mut self) -> Self {
        self.source.with_dependent_mut(|(language, options), stream| {
            let context = options.context();
            if !self.is_bounded
                && options.max_len.or(options.max_count).is_none()
                && matches!(stream, Stream::ContextFree(_))
                && stream.is_infinite() == Some(false)
                && let Some(size) = size_if_huge(language.ir(), &context)
            {
                let advice = options.advice_on_bounds();
                context.note(&format!("the list is finite, and has {size}; {advice}"));
            }
        });
        Self { is_bounded: true, ..self }
    }

    /// One of its elements as a line of output, with `ε` for an empty word.
    pub fn printed<'w>(&self, element: &'w str) -> Cow<'w, str> {
        printed_tuple(element, self.has_tuples)
    }

    /// The words that are left of the [bounded](Words::bounded) list, and how it ends. A limit is
    /// an ending here, and no error.
    pub fn into_list(self) -> Result<WordList> {
        let mut rest = self.bounded();
        let words = rest.by_ref().filter(|word| !matches!(word, Err(Error::Limit(_))));
        let words = words.collect::<Result<_>>()?;
        // A list has no ending only after an error, and then a cancellation has been reported.
        let ending = rest.ending.take().unwrap_or(Ending::Bounded);
        let next_len = match ending {
            Ending::Stopped { complete_below, .. } => Some(complete_below),
            _ => rest.source.with_dependent(|_, stream| stream.next_len()),
        };
        let complete_up_to = next_len.and_then(|length| length.checked_sub(1));
        let reach = format!("the list is complete up to length {}", complete_up_to.unwrap_or(0));
        let stopped = format!("stopped at {} words", Grouped(ENDLESS_LIST_LEN as u64));
        let advice = rest.source.borrow_owner().1.advice_on_bounds();
        let note = match &ending {
            Ending::Complete | Ending::Bounded => None,
            Ending::Infinite => Some(format!("{stopped} of infinitely many; {advice}")),
            Ending::Endless => Some(format!("{stopped}, with no end in sight; {advice}\n{reach}")),
            Ending::Stopped { limit, .. } if rest.has_gaps => Some(format!(
                "{limit}\n{reach}; the longer words are those that were found, and others may be \
                 missing between them"
            )),
            Ending::Stopped { limit, .. } => Some(format!("{limit}\n{reach}")),
        };
        Ok(WordList {
            words,
            complete: next_len.is_none(),
            complete_up_to,
            ending,
            note,
            has_tuples: rest.has_tuples,
        })
    }
}

impl Iterator for Words<'_> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Result<String>> {
        let Self { source, listed, last_len, is_bounded, remains, has_gaps, ending, .. } = self;
        if ending.is_some() {
            return remains.next();
        }
        source.with_dependent_mut(|(language, options), stream| {
            let has_no_bound = options.max_len.or(options.max_count).is_none();
            if *is_bounded && has_no_bound && *listed == ENDLESS_LIST_LEN {
                *ending = match stream.is_infinite() {
                    Some(true) => Some(Ending::Infinite),
                    Some(false) => None,
                    None => Some(Ending::Endless),
                };
            }
            let next = match ending {
                Some(_) => return None,
                None if options.max_count == Some(*listed) => Ok(None),
                None => stream.next(options.max_len.unwrap_or(usize::MAX)),
            };
            let error = match next {
                Ok(Some(word)) => {
                    (*listed, *last_len) = (*listed + 1, word.len());
                    return Some(Ok(language.spell(word)));
                }
                Ok(None) => None,
                Err(error) => Some(error),
            };
            *ending = Some(match &error {
                Some(Error::Limit(limit)) => {
                    let complete_below = stream.stopped_at(*last_len);
                    Ending::Stopped { limit: limit.clone(), complete_below }
                }
                None if stream.next_len().is_none() => Ending::Complete,
                _ => Ending::Bounded,
            });
            let mut left = Vec::new();
            if *is_bounded && matches!(error, Some(Error::Limit(_))) {
                let wanted = options.max_count.unwrap_or(ENDLESS_LIST_LEN).saturating_sub(*listed);
                let found = stream.unlisted(wanted);
                let found = found.iter().map(Tuple::Answer);
                let found = found.filter(|it| options.max_len.is_none_or(|most| it.len() <= most));
                left.extend(found.map(|it| Ok(language.spell(it))));
                *has_gaps = !left.is_empty();
            }
            left.extend(error.map(Err));
            *remains = left.into_iter();
            remains.next()
        })
    }
}

impl fmt::Debug for Words<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Words").finish_non_exhaustive()
    }
}

impl fmt::Display for WordList {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.words
            .iter()
            .try_for_each(|word| writeln!(out, "{}", printed_tuple(word, self.has_tuples)))
    }
}
