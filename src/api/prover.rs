//! Deciding words, and answering goals.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::asking::Asking;
use super::goal::{ReadGoal, read_goal};
use super::load::find;
use super::question::Subject;
use super::{Count, Language, Options, ProofCount, Question, Reply};
use crate::formats::word::WordStyle;
use crate::query::resolution::{Answer, Bounds, Ending, Goal, Prover as Engine, Verdict};
use crate::render::proofs::{Exhibit, Medium, Notation, Shown, View, show};
use crate::{Error, Kind, Resource, Result, Split};

self_cell::self_cell!(
    /// A language with the engine that borrows it.
    pub(super) struct Prepared {
        owner: Language,
        #[covariant]
        dependent: Engine,
    }
);

self_cell::self_cell!(
    /// That with the notation of its proofs, whose printers are too slow to build for each question.
    pub(super) struct Printable {
        owner: Prepared,
        #[not_covariant]
        dependent: Notation,
    }
);

/// A [`Language`] made ready for questions. Keep one for all the words; threads can share it.
///
/// Words are written as characters, or as tokens between white space if the language has any.
///
/// ```
/// use efsc::{Format, Language, Verdict};
///
/// let language = Language::parse("p(a). p(X X) <- p(X).", Format::Efs)?;
/// let prover = language.prover()?;
/// assert_eq!(prover.decide("aaaa")?, Verdict::Yes);
/// assert_eq!(prover.decide("aaa")?, Verdict::No);
/// # Ok::<(), efsc::Error>(())
/// ```
pub struct Prover<'a> {
    printable: Arc<Printable>,
    /// For words, if they go to another predicate than the start.
    of_words: Option<Arc<Printable>>,
    /// The names of [`Options::leaves`].
    leaves: FixedBitSet,
    options: Options,
    /// It shares the language, and borrows it only in name. See [`Prover::into_owned`].
    borrow: PhantomData<&'a Language>,
}

impl Language {
    /// Prepares it for deciding words.
    pub fn prover(&self) -> Result<Prover<'_>> {
        self.prover_with(&Options::default())
    }

    /// [`Language::prover`] with chosen limits, which hold for each question.
    pub fn prover_with(&self, options: &Options) -> Result<Prover<'_>> {
        let prepare = |language: Language| {
            let prepared =
                Prepared::try_new(language, |it| Engine::new(it.ir(), &options.context()))?;
            Ok::<_, Error>(Arc::new(Printable::new(prepared, |it| {
                Notation::new(it.borrow_dependent(), it.borrow_owner().word_style())
            })))
        };
        let of_words = self.other_for_words().map(prepare).transpose()?;
        let printable = prepare(self.clone())?;
        let leaves = leaves_of(printable.borrow_owner().borrow_dependent(), options)?;
        Ok(Prover { printable, of_words, leaves, options: options.clone(), borrow: PhantomData })
    }
}

fn leaves_of(engine: &Engine, options: &Options) -> Result<FixedBitSet> {
    let number = |name: &String| {
        engine.require_clauses("trees with leaves", &options.context())?;
        let what = match engine.language().kind() {
            Kind::Efs | Kind::Us => "predicate",
            _ => "rule",
        };
        Ok(find(&engine.axioms().names, name, what)?.index())
    };
    options.leaves.iter().map(number).collect()
}

impl Prover<'_> {
    /// The same prover, free to outlive its language. Nothing is copied.
    pub fn into_owned(self) -> Prover<'static> {
        let Self { printable, of_words, leaves, options, borrow: _ } = self;
        Prover { printable, of_words, leaves, options, borrow: PhantomData }
    }

    /// The language that it was made for.
    pub fn language(&self) -> &Language {
        self.printable.borrow_owner().borrow_owner()
    }

    /// The full reply to any question: the verdict and its reason, or the list of answers, with the
    /// count and the proof if they are asked for. A limit makes it undecided, and is an error only
    /// if it stops a proof from being shown. Lists heed [`Options::max_len`] and
    /// [`Options::max_count`]; without those, one that may be endless stops at 1,000.
    ///
    /// ```
    /// use efsc::{Format, Language, Question};
    ///
    /// let grammar = Language::parse("S -> aSb | ab", Format::Cfg)?;
    /// let reply = grammar.prover()?.ask(Question::word("aab"))?;
    /// assert_eq!(reply.to_string(), "no\taab\n");
    /// assert_eq!(reply.reason.and_then(|it| it.mismatch).map(|it| it.position), Some(3));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn ask<'q>(&self, question: Question<'q>) -> Result<Reply<'q>> {
        let mut reply = Reply::to(question);
        self.fill(&mut reply, &[Medium::Json, Medium::Text], false).map(|()| reply)
    }

    /// Fails as [`Prover::ask`] would if the question does not suit the language, and proves nothing.
    pub fn check(&self, question: &Question<'_>) -> Result<()> {
        let context = &self.options.context();
        match question.subject {
            Subject::Goal => {
                read_goal(&question.text, self.language(), self.engine(), context).map(drop)
            }
            _ if question.is_translated => self.engine().require_arity(2, context),
            _ => self.word_engine().require_arity(1, context),
        }
    }

    /// A question for each line of a list of words. Blank lines are passed over, and so is white
    /// space at a line's ends unless it is in the alphabet.
    pub fn questions_in<'q>(&self, list: &'q str) -> impl Iterator<Item = Question<'q>> + use<'q> {
        let words = self.language().word_style().list(list).into_iter();
        words.map(|word| Question::new(word, Subject::ListedWord))
    }

    /// Whether the word is in the language.
    pub fn decide(&self, word: &str) -> Result<Verdict> {
        let (style, context) = (self.language().word_style(), &self.options.context());
        let holds = match style.split {
            Split::Chars if word != "ε" => self.word_engine().accepts_characters(word, context),
            _ => self.word_engine().accepts(&style.read(word), context),
        };
        match holds {
            Err(Error::Limit(limit)) if limit.resource == Resource::Steps => Ok(Verdict::Unknown),
            holds => holds.map(Verdict::of),
        }
    }

    /// The number of the word's proof trees; for a grammar, of its parse trees.
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let grammar = Language::parse("S -> SS | a", Format::Cfg)?;
    /// assert_eq!(grammar.prover()?.count("aaaa")?.to_u64(), Some(5));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn count(&self, word: &str) -> Result<ProofCount> {
        self.word_engine()
            .count(&self.membership(word)?, &self.options.context())
            .map(Some)
            .map(Count)
    }

    /// The text that `efsc prove --show` prints, or `None` if the word has no proof to show.
    ///
    /// ```
    /// use efsc::{Format, Language, View};
    ///
    /// let language = Language::parse("p(ab). p(a X b) <- p(X).", Format::Efs)?;
    /// let tree = language.prover()?.show("aabb", View::Tree)?;
    /// assert_eq!(tree.as_deref(), Some("p(aabb)\n└─ p(ab)\n"));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn show(&self, word: &str, view: View) -> Result<Option<String>> {
        let most = self.options.max_count.filter(|_| view != View::Search);
        let (media, leaves) = (&[Medium::Text], &self.leaves);
        let exhibit = Exhibit { view, media, most, leaves, may_defer: false };
        let (goal, context) = (self.membership(word)?, self.options.context());
        let mut shown =
            self.for_words().with_dependent(|_, it| show(exhibit, &goal, &[], it, &context))?;
        Ok(if let Some(Shown::Text(text)) = shown.pop() { Some(text) } else { None })
    }

    /// The targets of `source` under the start, which must have two arguments: shortest first, and
    /// at most `limit`. A shorter list holds every target within [`Options::max_len`]; where the
    /// limits do not allow making sure of that, the result is [`Error::Limit`].
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let text = "t(a, 1). t(X X, Y 0) <- t(X, Y). t(X X a, Y 1) <- t(X, Y).";
    /// let to_binary = Language::parse(text, Format::Efs)?;
    /// assert_eq!(to_binary.prover()?.translate("aaaaaa", 10)?, ["110"]);
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn translate(&self, source: &str, limit: usize) -> Result<Vec<String>> {
        self.engine().require_arity(2, &self.options.context())?;
        let style = self.language().word_style();
        let goal = Goal::translation(self.engine().start(), &style.read(source));
        Ok(self.list(&goal, limit)?.iter().map(|answer| style.exact(&answer[0])).collect())
    }

    /// The answers of a goal, each with a word for every variable: shortest first, and bounded as
    /// in [`Prover::translate`]. A goal without variables has one empty answer if it is true.
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let language = Language::parse("p(X Y) <- q(X), q(Y). q(aa).", Format::Efs)?;
    /// let answers = language.prover()?.answers("p(a Z a)", 10)?;
    /// assert_eq!(answers.len(), 1);
    /// assert_eq!(answers[0]["Z"], "aa");
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn answers(&self, goal: &str, limit: usize) -> Result<Vec<BTreeMap<String, String>>> {
        let ReadGoal { goal, alphabet, warnings } =
            read_goal(goal, self.language(), self.engine(), &self.options.context())?;
        warnings.iter().for_each(|it| self.options.context().warning(&it.to_string()));
        if goal.is_ground() {
            let holds = self.engine().holds(&goal, &self.options.context())?;
            return Ok(vec![BTreeMap::new(); limit.min(holds.into())]);
        }
        let style = WordStyle { alphabet: &alphabet, ..self.language().word_style() };
        let values = |answer: &Answer| {
            let pairs = goal.variable_names.iter().zip(answer);
            pairs.map(|(name, word)| (name.to_string(), style.exact(word))).collect()
        };
        Ok(self.list(&goal, limit)?.iter().map(values).collect())
    }

    /// With `may_defer`, a word's large tree is left for [`Prover::for_words`] to write later.
    pub(super) fn fill(
        &self,
        reply: &mut Reply<'_>,
        media: &[Medium],
        may_defer: bool,
    ) -> Result<()> {
        let (language, options, context) = (self.language(), &self.options, self.options.context());
        let is_word = reply.question.subject != Subject::Goal && !reply.question.is_translated;
        let printable = if is_word { self.for_words() } else { &self.printable };
        let (leaves, may_defer) = (&self.leaves, may_defer && is_word);
        printable.with_dependent(|_, notation| {
            Asking { language, notation, options, context, media, leaves, may_defer }.fill(reply)
        })
    }

    fn engine(&self) -> &Engine<'_> {
        self.printable.borrow_owner().borrow_dependent()
    }

    pub(super) fn for_words(&self) -> &Arc<Printable> {
        self.of_words.as_ref().unwrap_or(&self.printable)
    }

    fn word_engine(&self) -> &Engine<'_> {
        self.for_words().borrow_owner().borrow_dependent()
    }

    fn list(&self, goal: &Goal, limit: usize) -> Result<Vec<Answer>> {
        let bounds = Bounds { max_len: self.options.max_len, limit: Some(limit) };
        let answers = self.engine().answers(goal, bounds, &self.options.context())?;
        match answers.ending {
            Ending::Stopped { limit, .. } => Err(Error::Limit(limit)),
            _ => Ok(answers.list),
        }
    }

    fn membership(&self, word: &str) -> Result<Goal> {
        self.word_engine().require_arity(1, &self.options.context())?;
        Ok(Goal::membership(self.word_engine().start(), &self.language().word_style().read(word)))
    }
}

impl fmt::Debug for Prover<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Prover").field("kind", &self.language().kind()).finish_non_exhaustive()
    }
}
