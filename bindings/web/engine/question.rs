//! Each tool of the page as calls of the library.

use efsc::{
    Ambiguity, Approximation, Comparison, Error, Form, Language, Medium, Method, Options, Relation,
    Reply, Result, Step, Transcript, Verdict, View,
};
use serde::Deserialize;

use crate::answer::{Answer, json, printed};
use crate::messages;
use crate::source::Source;

#[derive(Deserialize)]
#[serde(tag = "tool", rename_all = "lowercase")]
pub enum Question {
    Check { show: String },
    Draw { show: String },
    Transform(Transform),
    Prove(Prove),
    Words { list: String, count: usize, seed: u64 },
    Compare { second: Source, relation: String, paths: [String; 2] },
    Ambiguity { limit: usize },
}

#[derive(Deserialize)]
pub struct Transform {
    to: String,
    method: String,
    approximate: String,
    depth: usize,
    /// From 1, if the steps are wanted. Past the last comes the result.
    step: Option<usize>,
}

#[derive(Deserialize)]
pub struct Prove {
    question: String,
    words: Vec<String>,
    show: String,
    count: bool,
}

impl Question {
    pub fn put(self, source: &Source, format: &str, options: &Options) -> Result<Answer> {
        let (language, mut options) = (&source.read_quietly(options)?, options.clone());
        match self {
            Self::Check { show } if show.is_empty() => Ok(Answer::of(&language.summary(), format)),
            Self::Check { .. } => {
                let sets = language.first_follow_with(&options)?;
                Ok(Answer::written(&["text", "json", "latex"], format, |format| {
                    Ok(if format == "latex" { sets.to_latex() } else { printed(&sets, format) })
                }))
            }
            Self::Draw { show } if show.is_empty() => draw(language, format, &options),
            Self::Draw { .. } => {
                let all = language.railroad_with(&options)?;
                let shown = if source.has_start() { all.only(all.start())? } else { all };
                Ok(Answer::of_svg(shown.to_svg()))
            }
            Self::Transform(transform) => transform.put(language, format, options),
            Self::Prove(prove) => prove.put(language, format, &options),
            Self::Words { list, count, .. } if list == "shortest" => {
                options.max_count = Some(count);
                let words = language.words_with(&options)?.into_list()?;
                words.note.iter().for_each(|note| messages::note(note));
                Ok(Answer::of(&words, format))
            }
            Self::Words { list, count, seed } => {
                (options.seed, options.near_misses) = (seed, list == "near-misses");
                Ok(Answer::of(&language.random_words_with(count, &options)?, format))
            }
            Self::Compare { second, relation, paths } => {
                options.relation = match &*relation {
                    "subset" => Relation::Subset,
                    "disjoint" => Relation::Disjoint,
                    _ => Relation::Equal,
                };
                compare([language, &second.read_quietly(&options)?], &paths, format, &options)
            }
            Self::Ambiguity { limit } => {
                options.max_count = Some(limit);
                Ok(ambiguity(&language.ambiguity_with(&options)?, format, &options))
            }
        }
    }
}

fn draw(language: &Language, format: &str, options: &Options) -> Result<Answer> {
    let picture = language.picture_with(options)?;
    let answer = match picture.automaton() {
        Some(automaton) => Answer::of_language(automaton, format, options),
        None => Answer::written(&["dot", "json"], format, |format| {
            Ok(if format == "json" { json(&picture.uses()) } else { picture.to_dot() })
        }),
    };
    Ok(answer.with_picture(&picture, options))
}

fn compare(
    [first, second]: [&Language; 2],
    paths: &[String; 2],
    format: &str,
    options: &Options,
) -> Result<Answer> {
    let found = first.explain_comparison(second, options)?;
    let tone = match &found.comparison {
        Comparison::Equal | Comparison::Subset | Comparison::Disjoint => Verdict::Yes,
        Comparison::NoDifference { limit, .. } | Comparison::NoCommonWord { limit, .. } => {
            limit.iter().for_each(|limit| messages::note(&limit.to_string()));
            Verdict::Unknown
        }
        _ => Verdict::No,
    };
    let verdict = found.comparison.with_paths(["only in the first", "only in the second"]);
    Ok(Answer::of(&found.with_paths([&paths[0], &paths[1]]), format).with_verdict(tone, &verdict))
}

fn ambiguity(found: &Ambiguity, format: &str, options: &Options) -> Answer {
    let answer = Answer::of(found, format);
    match found {
        Ambiguity::Unambiguous { .. } => answer.with_verdict(Verdict::Yes, found),
        Ambiguity::Ambiguous { .. } => {
            answer.with_verdict(Verdict::No, found).with_picture(&found.picture(), options)
        }
        _ => answer.with_verdict(Verdict::Unknown, found),
    }
}

impl Transform {
    fn put(self, language: &Language, format: &str, mut options: Options) -> Result<Answer> {
        let form = Form::from_name(&self.to).ok_or(Error::Refused("choose a form".into()))?;
        if let Some(method) = Method::from_name(&self.method) {
            (options.method, options.force_method) = (method, true);
        }
        options.approximation = match &*self.approximate {
            "under" => Some(Approximation::Under(self.depth)),
            "over" => Some(Approximation::Over(self.depth)),
            _ => None,
        };
        let (mut titles, mut shown) = (Vec::new(), None);
        let result = match self.step {
            None => language.transform_with(form, &options)?,
            Some(wanted) => language.transform_stepwise(form, &options, |step: Step| {
                titles.push(step.title.clone());
                if titles.len() == wanted {
                    shown = Some(step);
                }
            })?,
        };
        let mut answer = match &shown {
            Some(step) => Answer::written(&["text"], format, |_| Ok(step.to_text_with(&options))),
            None => Answer::of_language(&result, format, &options),
        };
        answer.steps = titles;
        answer.explanation = shown.as_ref().and_then(|step| step.explanation.clone());
        // An expression is drawn as its minimal DFA, which may pass a limit where it did not.
        match shown.map_or(result, |step| step.language).picture_with(&options) {
            Ok(picture) => answer = answer.with_picture(&picture, &options),
            Err(error) => messages::note(&format!("there is no picture: {error}")),
        }
        Ok(answer)
    }
}

impl Prove {
    fn put(self, language: &Language, format: &str, options: &Options) -> Result<Answer> {
        let prover = language.prover_with(options)?;
        let view = View::all().find(|view| view.name() == self.show);
        let replies = self.questions().map(|it| prover.ask(it)).collect::<Result<Vec<_>>>()?;
        let transcript = |medium, is_wanted: &dyn Fn(&Reply) -> bool| {
            let mut transcript = Transcript::new(medium);
            for (question, _) in self.questions().zip(&replies).filter(|it| is_wanted(it.1)) {
                transcript.ask(&prover, view.into_iter().fold(question, efsc::Question::shown))?;
            }
            Ok::<_, Error>(transcript)
        };
        let media = [("text", Medium::Text), ("json", Medium::Json)].into_iter();
        let for_proofs = [("dot", Medium::Dot), ("latex", Medium::Latex)].into_iter();
        let for_proofs = for_proofs.filter(|it| view.is_some_and(|view| view.suits(it.1)));
        let (names, media): (Vec<_>, Vec<_>) = media.chain(for_proofs).unzip();
        let mut answer = Answer::written(&names, format, |format| {
            let medium = media[names.iter().position(|&it| it == format).unwrap_or_default()];
            let mut transcript = transcript(medium, &|_| true)?;
            transcript.take_notes().iter().for_each(messages::report);
            Ok(transcript.take_text())
        });
        for reply in replies.iter().filter(|reply| reply.ending.is_none()) {
            let reason = reply.reason.iter().map(|reason| format!("\t{reason}"));
            let line = reply.to_string().trim_end_matches('\n').to_owned();
            answer = answer.with_verdict(reply.verdict, &reason.fold(line, |line, it| line + &it));
        }
        let has_drawing =
            |reply: &Reply| reply.verdict == Verdict::Yes || view == Some(View::Search);
        // What stops the picture has stopped the text too, and is told already.
        if view.is_some()
            && replies.iter().any(has_drawing)
            && let Ok(mut drawn) = transcript(Medium::Dot, &has_drawing)
        {
            answer = answer.with_picture(&drawn.take_picture(), options);
        }
        Ok(answer)
    }

    fn questions(&self) -> impl Iterator<Item = efsc::Question<'_>> {
        self.words.iter().map(|text| {
            let question = match &*self.question {
                "goal" => efsc::Question::goal(text),
                "translate" => efsc::Question::word(text).translated(),
                "reverse" => efsc::Question::word(text).reversed(),
                _ => efsc::Question::word(text),
            };
            if self.count { question.counted() } else { question }
        })
    }
}
