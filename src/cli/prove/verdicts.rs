//! The reply to a word or a ground goal: yes, no or unknown.

use std::cell::LazyCell;

use super::inquiry::{Inquiry, Replies};
use super::questions::{Origin, Question};
use crate::base::text::{shortened, visible};
use crate::cli::failure::Status;
use crate::query::resolution::Goal;
use crate::render::proofs::json::Object;
use crate::render::proofs::reason::{Explanation, not_in_alphabet};
use crate::render::proofs::{Medium, View, caption_only};
use crate::{Error, Result, Split};

/// A ground goal, as the user put it.
struct Claim<'a> {
    goal: &'a Goal,
    label: &'a str,
    short_label: String,
    /// The goal's symbols, written as a word.
    text: &'a str,
    json: Object,
    /// A long list gets no reasons unasked: they would bury the verdicts, and take longer.
    is_listed: bool,
}

impl Inquiry<'_> {
    pub fn decide_word(&self, question: &Question<'_>, replies: &mut Replies) -> Result<()> {
        let word = LazyCell::new(|| self.notation.style.read_exact(&question.text));
        let goal = LazyCell::new(|| Goal::membership(self.prover.start(), &word));
        let count = self
            .evidence
            .count
            .then(|| self.count(&goal, &question.short_label(), replies))
            .transpose()?;
        // A count settles the verdict too, so the word is parsed only once.
        let holds = match count.as_deref() {
            None if self.notation.style.split == Split::Chars => {
                self.prover.accepts_characters(&question.text, &self.context)
            }
            None | Some("unknown") => self.prover.accepts(&word, &self.context),
            Some(count) => Ok(count != "0"),
        };
        let is_listed = question.origin == Origin::List;
        if let Ok(holds) = holds
            && self.medium == Medium::Text
            && self.evidence.show.is_none()
            && (holds || is_listed)
        {
            self.push_verdict(
                if holds { "yes" } else { "no" },
                &question.label(),
                count.as_deref(),
                replies,
            );
            if !holds {
                replies.record(Status::No);
                self.note_unknown_symbol(question, replies);
            }
            return Ok(());
        }
        let (label, short_label, json) =
            (&question.label(), question.short_label(), question.to_json("word"));
        let claim =
            Claim { goal: &goal, label, short_label, text: &question.text, json, is_listed };
        self.reply(claim, holds, count, replies)
    }

    pub fn decide_goal(&self, (typed, goal): &(&str, Goal), replies: &mut Replies) -> Result<()> {
        let (label, text) =
            (&visible(typed), &self.notation.style.exact(&goal.symbols().collect::<Vec<_>>()));
        let (short_label, json) = (shortened(label), Object::default().with("goal", *typed));
        let count =
            self.evidence.count.then(|| self.count(goal, &short_label, replies)).transpose()?;
        let claim = Claim { goal, label, short_label, text, json, is_listed: false };
        self.reply(claim, self.prover.holds(goal, &self.context), count, replies)
    }

    pub(super) fn note_unknown_symbol(&self, question: &Question<'_>, replies: &mut Replies) {
        if let Some(symbol) = self.notation.style.unknown_symbol(&question.text) {
            replies.notes.push(format!("{}: {}", question.short_label(), not_in_alphabet(symbol)));
        }
    }

    fn push_verdict(&self, verdict: &str, label: &str, count: Option<&str>, replies: &mut Replies) {
        let tab = if count.is_some() { "\t" } else { "" };
        self.push_line(&[verdict, "\t", label, tab, count.unwrap_or_default()], replies);
    }

    fn reply(
        &self,
        claim: Claim<'_>,
        holds: Result<bool>,
        count: Option<String>,
        replies: &mut Replies,
    ) -> Result<()> {
        let (goal, short_label) = (claim.goal, &claim.short_label);
        let verdict = match holds {
            Ok(true) => "yes",
            Ok(false) => "no",
            Err(Error::Limit(_)) => "unknown",
            Err(error) => return Err(error),
        };
        self.push_verdict(verdict, claim.label, count.as_deref(), replies);
        let mut json = claim.json.with("verdict", verdict);
        if let Some(count) = count {
            json = json.with("count", count);
        }
        let mut caption = vec![format!("{verdict}: {short_label}")];
        if let Err(Error::Limit(limit)) = &holds {
            self.note_limit(
                &format!("{short_label}: neither proved nor refuted"),
                limit,
                goal,
                replies,
            );
            let clause = self.prover.unbounded_clause(goal).map(|violation| violation.clause + 1);
            let reason =
                serde_json::json!({ "limit": limit.to_string(), "unbounded_clause": clause });
            json = json.with("reason", reason);
        } else if verdict == "no" {
            replies.record(Status::No);
            let reason = self.prover.reason(goal, &self.context)?;
            let explanation = Explanation { reason, style: self.notation.style, text: claim.text };
            let sentences = explanation.sentences();
            match (self.medium, self.evidence.show) {
                (Medium::Json, _) => json = json.with("reason", explanation.to_json()),
                (Medium::Text | Medium::Latex, Some(_)) => {
                    sentences.iter().for_each(|sentence| self.push_line(&[sentence], replies));
                }
                _ if claim.is_listed => {}
                _ => replies.notes.push(format!("{short_label}: {}", sentences.join("; "))),
            }
            caption.extend(sentences);
        }
        if verdict == "yes" || self.evidence.show == Some(View::Search) {
            json = self.show(goal, &[], 0, json, replies)?;
        } else if self.medium == Medium::Dot {
            replies.text += &caption_only(&caption.join("; "), &format!("n{}", replies.number));
        }
        replies.objects.extend((self.medium == Medium::Json).then(|| json.finish()));
        Ok(())
    }
}
