//! Works out the reply to a question.

use std::cell::LazyCell;

use fixedbitset::FixedBitSet;

use super::goal::{ReadGoal, read_goal};
use super::question::Subject;
use super::{Answer, Count, Language, Options, Reply, Solution};
use crate::base::context::Context;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::error::catch_limit;
use crate::base::setting::Setting;
use crate::base::text::Grouped;
use crate::formats::word::WordStyle;
use crate::ir::Symbol;
use crate::query::resolution::{Answers, Bounds, ENDLESS_LIST_LEN, Ending, Goal, Verdict};
use crate::render::proofs::data::Proof;
use crate::render::proofs::reason::{Reason, advice_on_spaces, not_in_alphabet};
use crate::render::proofs::{Exhibit, Medium, Notation, Shown, View, show};
use crate::{Kind, LimitReached, Result, Split};

/// What is needed to reply to any question.
pub struct Asking<'a, 'n> {
    pub language: &'a Language,
    pub notation: &'a Notation<'n>,
    pub options: &'a Options,
    pub context: Context<'a>,
    /// What the reply will be written in. Nothing is worked out that none of them shows.
    pub media: &'a [Medium],
    /// As in [`Exhibit`].
    pub leaves: &'a FixedBitSet,
    pub may_defer: bool,
}

/// A proof as data, and in another medium.
type Exhibited = (Option<Box<Proof>>, Option<Box<Shown>>);

impl Asking<'_, '_> {
    /// Fills the reply in. After an error it holds what was found until then.
    pub fn fill(&self, reply: &mut Reply) -> Result<()> {
        let question = &mut reply.question;
        if question.subject == Subject::TypedWord
            && let std::borrow::Cow::Owned(composed) = self.notation.style.argument(&question.text)
        {
            question.text = composed.into();
        }
        match question.subject {
            Subject::Goal => self.goal(reply),
            _ if question.is_translated => self.translation(reply),
            _ => self.word(reply),
        }
    }

    fn word(&self, reply: &mut Reply) -> Result<()> {
        let (prover, style, text) =
            (self.notation.prover, self.notation.style, &reply.question.text);
        // A parser reads most words straight from their text, so these are seldom made.
        let word = LazyCell::new(|| style.read_exact(text));
        let goal = LazyCell::new(|| Goal::membership(prover.start(), &word));
        let mut notes = Vec::new();
        if reply.question.is_counted {
            prover.require_arity(1, &self.context)?;
            reply.count = Some(self.count(&goal, &reply.question.short_label(), &mut notes)?);
        }
        // A count settles the verdict too, so the word is parsed only once.
        let holds = catch_limit(match &reply.count {
            Some(count) if count.is_known() => Ok(count.to_u64() != Some(0)),
            None if style.split == Split::Chars => prover.accepts_characters(text, &self.context),
            _ => prover.accepts(&word, &self.context),
        })?;
        let is_listed = reply.question.subject == Subject::ListedWord;
        reply.notes = notes;
        if let Ok(holds) = holds
            && reply.question.view.is_none()
            && (holds || (is_listed && self.media == [Medium::Text]))
        {
            (reply.verdict, reply.states_verdict) = (Verdict::of(holds), true);
            if !holds {
                self.note_unknown_symbol(reply);
            }
            return Ok(());
        }
        let (goal, text) = (Goal::membership(prover.start(), &word), text.to_string());
        self.verdict(&goal, &text, holds, reply)
    }

    fn goal(&self, reply: &mut Reply) -> Result<()> {
        let (prover, known) = (self.notation.prover, self.notation.style.alphabet);
        let ReadGoal { goal, alphabet, warnings } =
            read_goal(&reply.question.text, self.language, prover, &self.context)?;
        reply.notes.extend(warnings);
        let notation =
            &Notation::new(prover, WordStyle { alphabet: &alphabet, ..self.notation.style });
        let (asking, label) = (Asking { notation, ..*self }, reply.question.short_label());
        let unknown = || goal.symbols().filter(|&symbol| !known.contains(symbol));
        if known.has_tokens() && unknown().any(|symbol| symbol.as_char().is_some()) {
            let note = "in a goal, a symbol of several characters is quoted, as in p('begin' X)";
            reply.note(note);
        }
        if goal.is_ground() {
            if reply.question.is_counted {
                reply.count = Some(asking.count(&goal, &label, &mut reply.notes)?);
            }
            let text = notation.style.exact(&goal.symbols().collect::<Vec<_>>());
            let holds = catch_limit(prover.holds(&goal, &self.context))?;
            return asking.verdict(&goal, &text, holds, reply);
        }
        if let Some(symbol) = unknown().next() {
            reply.note(format!("{label}: {}", not_in_alphabet(&alphabet.to_text(symbol))));
        }
        asking.list(&goal, reply, |answer| {
            let pairs = goal.variable_names.iter().zip(answer);
            let pairs = pairs.map(|(name, word)| (name.to_string(), notation.style.exact(word)));
            Solution::Values(pairs.collect())
        })
    }

    fn translation(&self, reply: &mut Reply) -> Result<()> {
        let (prover, style) = (self.notation.prover, self.notation.style);
        prover.require_arity(2, &self.context)?;
        self.note_unknown_symbol(reply);
        let word = style.read_exact(&reply.question.text);
        if reply.question.is_reversed {
            let goal = Goal::reverse_translation(prover.start(), &word);
            return self.list(&goal, reply, |answer| Solution::Source(style.exact(&answer[0])));
        }
        let goal = Goal::translation(prover.start(), &word);
        self.list(&goal, reply, |answer| Solution::Target(style.exact(&answer[0])))
    }

    /// States the verdict on a ground goal, whose symbols are those of `text`, with its reason.
    fn verdict(
        &self,
        goal: &Goal,
        text: &str,
        holds: Result<bool, LimitReached>,
        reply: &mut Reply,
    ) -> Result<()> {
        let prover = self.notation.prover;
        reply.verdict = holds.as_ref().map_or(Verdict::Unknown, |&holds| Verdict::of(holds));
        reply.states_verdict = true;
        reply.reason = match holds {
            Ok(true) => None,
            Ok(false) => {
                Some(Reason::of_no(prover.reason(goal, &self.context)?, text, self.notation.style))
            }
            Err(limit) => {
                let what = format!("{}: neither proved nor refuted", reply.question.short_label());
                reply.note(self.note_on_limit(&what, &limit, goal));
                let clause = prover.unbounded_clause(goal).map(|violation| violation.clause + 1);
                Some(Reason::of_unknown(limit, clause))
            }
        };
        // A derivation tree and a run can show why a goal has no proof.
        if reply.verdict == Verdict::Yes
            || matches!(reply.question.view, Some(View::Search | View::Run))
        {
            (reply.proof, reply.shown) = self.exhibit(reply.question.view, goal, &[])?;
        }
        if reply.verdict == Verdict::Yes
            && self.options.max_count > Some(1)
            && let Some(view) = reply.question.view
            && let Some(why) = self.why_only_one(view, goal)?
        {
            reply.note(format!("{}: {why}", reply.question.short_label()));
        }
        Ok(())
    }

    /// What to say where several proofs were asked for, and the view has only one.
    fn why_only_one(&self, view: View, goal: &Goal) -> Result<Option<String>> {
        let is_parsed =
            || self.notation.prover.parsed_word(goal, &self.context).map(|it| it.is_some());
        // The run of a finite automaton holds all its paths.
        let is_one_path =
            view == View::Derivation || (view == View::Run && self.language.kind() == Kind::Pda);
        Ok(if view == View::Tree && !is_parsed()? {
            let why = "one proof is shown; several are listed only for a word of a context-free \
                       grammar, an automaton or a regular EFS";
            Some(why.to_owned())
        } else if is_one_path && is_parsed()? {
            let trees = self.context.name_of(Setting::View(View::Tree.name()));
            Some(format!("one {} is shown; {trees} lists several, as trees", view.name()))
        } else {
            None
        })
    }

    fn list(
        &self,
        goal: &Goal,
        reply: &mut Reply,
        solution: impl Fn(&[Vec<Symbol>]) -> Solution,
    ) -> Result<()> {
        let bounds = Bounds { max_len: self.options.max_len, limit: self.options.max_count };
        let Answers { list, ending } = self.notation.prover.answers(goal, bounds, &self.context)?;
        let label = reply.question.short_label();
        reply.answers.reserve_exact(list.len());
        for words in list {
            let count = || self.count(&goal.instance(&words), &label, &mut reply.notes);
            let count = reply.question.is_counted.then(count).transpose()?;
            let answer = Answer { solution: solution(&words), count, proof: None, shown: None };
            let answer = reply.answers.push_mut(answer);
            (answer.proof, answer.shown) = self.exhibit(reply.question.view, goal, &words)?;
        }
        let noun = reply.question.noun();
        match &ending {
            Ending::Complete | Ending::Bounded => {}
            Ending::Endless | Ending::Infinite => {
                let (most, advice) =
                    (Grouped(ENDLESS_LIST_LEN as u64), self.options.advice_on_bounds());
                reply.note(format!("{label}: stopped at {most} {noun}s; {advice}"));
            }
            Ending::Stopped { limit, complete_below } => {
                let known = match complete_below {
                    ..2 => String::new(),
                    len => format!("; it is complete up to length {}", Grouped(*len as u64 - 1)),
                };
                let what = format!("{label}: the list of {noun}s may be incomplete{known}");
                reply.note(self.note_on_limit(&what, limit, goal));
            }
        }
        let has_looked = !matches!(ending, Ending::Stopped { .. }) && bounds.limit != Some(0);
        reply.ending = Some(ending);
        if !reply.answers.is_empty() {
            reply.verdict = Verdict::Yes;
        } else if has_looked {
            reply.verdict = Verdict::No;
            reply.note(reply.caption());
        }
        Ok(())
    }

    fn count(&self, goal: &Goal, label: &str, notes: &mut Vec<Diagnostic>) -> Result<Count> {
        let count = catch_limit(self.notation.prover.count(goal, &self.context))?;
        if let Err(limit) = &count {
            let what = format!("{label}: the number of proofs is unknown");
            notes.push(Diagnostic::new(Severity::Note, self.note_on_limit(&what, limit, goal)));
        }
        Ok(Count(count.ok()))
    }

    fn exhibit(
        &self,
        view: Option<View>,
        goal: &Goal,
        answer: &[Vec<Symbol>],
    ) -> Result<Exhibited> {
        let (Some(view), mut exhibited) = (view, Exhibited::default()) else {
            return Ok((None, None));
        };
        // Where there is no list for the bound to cut, it bounds the trees.
        let most = self.options.max_count.filter(|_| goal.is_ground());
        let Self { media, leaves, may_defer, .. } = *self;
        let exhibit = Exhibit { view, media, most, leaves, may_defer };
        for shown in show(exhibit, goal, answer, self.notation, &self.context)? {
            match shown {
                Shown::Data(proof) => exhibited.0 = Some(Box::new(proof)),
                other => exhibited.1 = Some(Box::new(other)),
            }
        }
        Ok(exhibited)
    }

    fn note_unknown_symbol(&self, reply: &mut Reply) {
        if let Some(symbol) = self.notation.style.unknown_symbol(&reply.question.text) {
            let label = reply.question.short_label();
            let advice = advice_on_spaces(&reply.question.text, self.notation.style);
            let advice = advice.map(|it| format!("; {it}")).unwrap_or_default();
            reply.note(format!("{label}: {}{advice}", not_in_alphabet(symbol)));
        }
    }

    /// Says what a limit has left undecided, and names the clause that may be to blame.
    fn note_on_limit(&self, what: &str, limit: &LimitReached, goal: &Goal) -> String {
        let Some(violation) = self.notation.prover.unbounded_clause(goal) else {
            return format!("{what}\n{limit}");
        };
        let line = self.language.clause_line(violation.clause);
        format!(
            "{what}\n{limit}\nclause {}{} is not variable-bounded: {}\n{}",
            violation.clause + 1,
            line.map_or(String::new(), |line| format!(", on line {line},")),
            violation.reason,
            self.language.clause_text(violation.clause)
        )
    }
}
