//! Which passes lead from a language to each form.

use std::borrow::Cow;

use super::form::{Form, Method};
use super::notation::regular_efs_to_cfg;
use super::separation::Constants;
use super::{automata, grammar, separation};
use crate::base::context::Context;
use crate::ir::{Cfg, ClassViolation, Efs, EfsClass, Language, Nfa, SelfEmbedding};
use crate::{Error, Result};

/// The choices that some routes offer.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choices {
    pub method: Method,
    /// Whether `method` was asked for, even if it is the default.
    pub force_method: bool,
    /// Whether a DFA gets its dead state.
    pub complete: bool,
}

impl Choices {
    /// The method that the route has to take. Without one, it takes the best that fits the limits.
    fn required_method(self) -> Option<Method> {
        (self.force_method || self.method != Method::default()).then_some(self.method)
    }
}

#[expect(clippy::large_enum_variant, reason = "there is one value at a time, and no list of them")]
pub enum Rewritten {
    Language(Language),
    Regex(String),
}

/// What stands between a language and a form.
pub enum Obstacle {
    /// The clause that keeps an EFS from being regular.
    NotRegular(ClassViolation),
    /// The language as a grammar, and the way in which that grammar embeds itself.
    SelfEmbedding(Box<Cfg>, SelfEmbedding),
}

/// Why there is no route from `language` to `form`, if there is none.
pub fn obstacle(language: &Language, form: Form) -> Option<Obstacle> {
    let grammar = match language {
        Language::Efs(_) if form == Form::Efs => return None,
        Language::Efs(efs) => match grammar_of_efs(efs) {
            Ok(grammar) => Cow::Owned(grammar),
            Err(violation) => return Some(Obstacle::NotRegular(violation)),
        },
        Language::Cfg(grammar) => Cow::Borrowed(grammar),
        Language::Us(_) | Language::Automaton(_) => return None,
    };
    let embedding = form.is_regular().then(|| grammar.self_embedding())??;
    Some(Obstacle::SelfEmbedding(Box::new(grammar.into_owned()), embedding))
}

/// The grammar of an EFS that is regular, or whose start uses only regular clauses.
pub fn grammar_of_efs(efs: &Efs) -> Result<Cfg, ClassViolation> {
    if efs.is(EfsClass::Regular) {
        return regular_efs_to_cfg(efs);
    }
    let (used, positions) = efs.reachable_part();
    regular_efs_to_cfg(&used)
        .map_err(|violation| ClassViolation { clause: positions[violation.clause], ..violation })
}

/// A grammar for any context-free language.
pub fn as_grammar<'a>(language: &'a Language, context: &Context) -> Result<Cow<'a, Cfg>> {
    match language {
        Language::Cfg(grammar) => Ok(Cow::Borrowed(grammar)),
        Language::Efs(efs) => grammar_of_efs(efs).map(Cow::Owned).map_err(|violation| {
            Error::refused(format!(
                "clause {} is not regular: {}",
                violation.clause + 1,
                violation.reason
            ))
        }),
        Language::Us(_) | Language::Automaton(_) => {
            automata::to_cfg(language, context).map(Cow::Owned)
        }
    }
}

pub fn transform(
    language: &Language,
    form: Form,
    choices: Choices,
    context: &Context,
) -> Result<Rewritten> {
    let grammar = || as_grammar(language, context);
    let efs_by = |pass: &dyn Fn(&Cfg, &Context) -> Result<Efs>| {
        let grammar = grammar()?;
        let efs = pass(&grammar, context)?;
        if grammar.nullable()[grammar.start.index()] {
            context.warning("the empty word is lost, since an EFS cannot hold it");
        }
        Ok::<_, Error>(Language::Efs(efs))
    };
    let dfa_by = |pass: fn(&Language, &Context) -> Result<Nfa>| {
        let dfa = pass(language, context)?;
        let dfa = if choices.complete { automata::complete(dfa, context)? } else { dfa };
        Ok::<_, Error>(Language::Automaton(dfa))
    };
    let part = reachable_part_if_needed(language, form);
    if let Some(part) = part {
        return transform(&part, form, choices, context);
    }
    Ok(Rewritten::Language(match (form, choices.method) {
        (Form::VarSeparated, Method::Classic) => efs_by(&separation::separate_classic)?,
        (Form::VarSeparated, _) => {
            let original = if let Language::Efs(efs) = language { Some(efs) } else { None };
            let constants = choices.required_method().map(|method| match method {
                Method::Typed => Constants::Typed,
                _ => Constants::Plain,
            });
            efs_by(&|cfg, context| separation::separate_compact(cfg, original, constants, context))?
        }
        (Form::Reducing, _) => efs_by(&grammar::reducing)?,
        (Form::Efs, _) if matches!(language, Language::Efs(_)) => language.clone(),
        (Form::Efs, _) => efs_by(&grammar::regular_efs)?,
        (Form::Cfg, _) => Language::Cfg(grammar()?.into_owned()),
        (Form::Cnf, _) => Language::Cfg(grammar::cnf(&*grammar()?, context)?),
        (Form::Gnf, _) => Language::Cfg(grammar::gnf(&*grammar()?, context)?),
        (Form::Operator, _) => Language::Cfg(grammar::operator(&*grammar()?, context)?),
        (Form::Enfa, _) => {
            Language::Automaton(automata::enfa(language, choices.required_method(), context)?)
        }
        (Form::Nfa, _) => Language::Automaton(automata::nfa(language, context)?),
        (Form::Dfa, _) => dfa_by(automata::dfa)?,
        (Form::MinDfa, _) => dfa_by(automata::min_dfa)?,
        (Form::Rus, _) => Language::Us(automata::rus(language, context)?),
        (Form::Regex, _) => return automata::regex(language, context).map(Rewritten::Regex),
    }))
}

/// The part of an EFS that its start uses, if that part is regular and the whole is not.
fn reachable_part_if_needed(language: &Language, form: Form) -> Option<Language> {
    let Language::Efs(efs) = language else { return None };
    let part = (form != Form::Efs && !efs.is(EfsClass::Regular)).then(|| efs.reachable_part().0)?;
    part.is(EfsClass::Regular).then_some(Language::Efs(part))
}
