//! The reply to a goal with variables, or to a source word: a list.

use itertools::Itertools;
use serde_json::Value;

use super::inquiry::{Inquiry, Replies};
use super::questions::Question;
use crate::Result;
use crate::base::text::{Grouped, shortened, visible};
use crate::cli::failure::Status;
use crate::query::resolution::{Answer, Answers, Bounds, ENDLESS_LIST_LEN, Ending, Goal};
use crate::render::proofs::json::{Object, array};
use crate::render::proofs::reason::not_in_alphabet;
use crate::render::proofs::{Medium, caption_only};

/// How one kind of list is worded.
struct Wording<'a> {
    label: String,
    noun: &'static str,
    plural: &'static str,
    line: &'a dyn Fn(&Answer) -> String,
    element: &'a dyn Fn(&Answer) -> Object,
    json: Object,
}

impl Inquiry<'_> {
    pub fn translate(&self, question: &Question<'_>, replies: &mut Replies) -> Result<()> {
        let style = self.notation.style;
        let goal = Goal::translation(self.prover.start(), &style.read_exact(&question.text));
        self.note_unknown_symbol(question, replies);
        let label = question.label();
        let wording = Wording {
            label: question.short_label(),
            noun: "target",
            plural: "targets",
            line: &|answer| format!("{label}\t{}", style.printed(&answer[0])),
            element: &|answer| Object::default().with("target", style.exact(&answer[0])),
            json: question.to_json("source"),
        };
        self.list(&goal, wording, replies)
    }

    pub fn answer_goal(&self, (typed, goal): &(&str, Goal), replies: &mut Replies) -> Result<()> {
        let (style, names, label) =
            (self.notation.style, &goal.variable_names, shortened(&visible(typed)));
        if let Some(symbol) =
            goal.symbols().find(|&symbol| !self.language.ir.alphabet().contains(symbol))
        {
            replies
                .notes
                .push(format!("{label}: {}", not_in_alphabet(&style.alphabet.to_text(symbol))));
        }
        let wording = Wording {
            label,
            noun: "answer",
            plural: "answers",
            line: &|answer| {
                names
                    .iter()
                    .zip(answer)
                    .map(|(name, word)| format!("{name} = {}", style.printed(word)))
                    .join(", ")
            },
            element: &|answer| {
                let values =
                    names.iter().zip(answer).map(|(name, word)| (&**name, style.exact(word)));
                Object::default().with("values", values.collect::<Value>())
            },
            json: Object::default().with("goal", *typed),
        };
        self.list(goal, wording, replies)
    }

    fn list(&self, goal: &Goal, wording: Wording<'_>, replies: &mut Replies) -> Result<()> {
        let bounds = Bounds { max_len: self.bounds.max_len, limit: self.bounds.limit };
        let Answers { list, ending } = self.prover.answers(goal, bounds, &self.context)?;
        let mut elements = Vec::new();
        for (part, answer) in list.iter().enumerate() {
            let mut line = (wording.line)(answer);
            let mut element = if self.medium == Medium::Json {
                (wording.element)(answer)
            } else {
                Object::default()
            };
            if self.evidence.count {
                let count = self.count(&goal.instance(answer), &wording.label, replies)?;
                line.extend(["\t", &count]);
                element = element.with("count", count);
            }
            self.push_line(&[&line], replies);
            element = self.show(goal, answer, part, element, replies)?;
            elements.extend((self.medium == Medium::Json).then(|| element.finish()));
        }

        let Wording { label, noun, plural, json, .. } = wording;
        let name = match &ending {
            Ending::Complete => "complete",
            Ending::Bounded => "bounded",
            Ending::Endless => {
                let most = Grouped(ENDLESS_LIST_LEN as u64);
                replies.notes.push(format!(
                    "{label}: stopped at {most} {plural}; --limit or --max-len sets another bound"
                ));
                "endless"
            }
            Ending::Stopped { limit, complete_below } => {
                let known = match complete_below {
                    ..2 => String::new(),
                    len => format!("; it is complete up to length {}", Grouped(*len as u64 - 1)),
                };
                self.note_limit(
                    &format!("{label}: the list of {plural} may be incomplete{known}"),
                    limit,
                    goal,
                    replies,
                );
                "stopped"
            }
        };
        if list.is_empty() {
            let within = if ending == Ending::Bounded { " within the bounds" } else { "" };
            let message = format!("{label}: no {noun}{within}");
            if self.medium == Medium::Dot {
                replies.text += &caption_only(&message, &format!("n{}", replies.number));
            }
            if !matches!(ending, Ending::Stopped { .. }) && bounds.limit != Some(0) {
                replies.notes.push(message);
                replies.record(Status::No);
            }
        }
        let json = json.with("ending", name).with_json(plural, array(elements));
        replies.objects.extend((self.medium == Medium::Json).then(|| json.finish()));
        Ok(())
    }
}
