//! Which passes lead from a language to each form.

use std::borrow::Cow;

use super::form::{Form, Method};
use super::notation::{cfg_to_regular_efs, regular_efs_to_cfg};
use super::separation::Constants;
use super::{automata, erasing, grammar, pushdown, rewriting, separation};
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
    /// Whether [`Form::Efs`] gives an erasing EFS, which keeps the empty word.
    pub erasing: bool,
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
    /// The rule that keeps a grammar from being context-free.
    NotContextFree(ClassViolation),
    /// The language as a grammar, and the way in which that grammar embeds itself.
    SelfEmbedding(Box<Cfg>, SelfEmbedding),
}

/// Why there is no route from `language` to `form`, if there is none.
pub fn obstacle(language: &Language, form: Form) -> Option<Obstacle> {
    let grammar = match language {
        Language::Efs(_) | Language::Csg(_) if matches!(form, Form::Efs | Form::NonErasing) => {
            return None;
        }
        Language::Csg(_) if form == Form::Csg => return None,
        Language::Csg(grammar) => match grammar.to_cfg() {
            Ok(grammar) => Cow::Owned(grammar),
            Err(violation) => return Some(Obstacle::NotContextFree(violation)),
        },
        Language::Efs(efs) => match grammar_of_efs(efs) {
            Ok(grammar) => Cow::Owned(grammar),
            Err(violation) => return Some(Obstacle::NotRegular(violation)),
        },
        Language::Cfg(grammar) => Cow::Borrowed(grammar),
        Language::Pda(pda) => Cow::Borrowed(pda.grammar()),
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
        Language::Pda(pda) => Ok(Cow::Borrowed(pda.grammar())),
        Language::Efs(efs) => grammar_of_efs(efs).map(Cow::Owned).map_err(|violation| {
            Error::refused(format!(
                "clause {} is not regular: {}",
                violation.clause + 1,
                violation.reason
            ))
        }),
        Language::Csg(grammar) => grammar.to_cfg().map(Cow::Owned).map_err(|violation| {
            Error::refused(format!("rule {} is not context-free", violation.clause + 1))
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
    let grammar_by =
        |pass: fn(&Cfg, &Context) -> Result<Cfg>| pass(&*grammar()?, context).map(Language::Cfg);
    if let Some(plainer) = context_free_part(language, form) {
        return transform(&plainer, form, choices, context);
    }
    Ok(Rewritten::Language(match (form, choices.method) {
        (Form::VarSeparated, Method::Classic) => efs_by(&separation::separate_classic)?,
        (Form::VarSeparated, _) => {
            let original = if let Language::Efs(efs) = language { Some(efs) } else { None };
            let original = original.filter(|efs| !efs.is_erasing);
            let constants = choices.required_method().map(|method| match method {
                Method::Typed => Constants::Typed,
                _ => Constants::Plain,
            });
            efs_by(&|cfg, context| separation::separate_compact(cfg, original, constants, context))?
        }
        (Form::Reducing, _) => efs_by(&grammar::reducing)?,
        (Form::Efs | Form::NonErasing, _) => {
            let is_erasing = choices.erasing && form == Form::Efs;
            match language {
                Language::Efs(efs) if efs.is_erasing && form == Form::NonErasing => {
                    Language::Efs(erasing::non_erasing(efs, context)?)
                }
                Language::Efs(efs) if is_erasing && !efs.is_erasing => {
                    Language::Efs(erasing::erasing(efs))
                }
                Language::Efs(_) => language.clone(),
                Language::Csg(csg) => Language::Efs(rewriting::to_efs(csg, is_erasing, context)?),
                _ if is_erasing => {
                    Language::Efs(Efs { is_erasing, ..cfg_to_regular_efs(grammar()?.into_owned()) })
                }
                _ => efs_by(&grammar::regular_efs)?,
            }
        }
        (Form::Csg, _) if matches!(language, Language::Csg(_)) => language.clone(),
        (Form::Csg, _) => Language::Csg(grammar()?.into_owned().into()),
        (Form::Cfg, _) => Language::Cfg(grammar()?.into_owned()),
        (Form::Pda, _) => Language::Pda(match language {
            Language::Pda(pda) => pda.clone(),
            Language::Automaton(nfa) => pushdown::of_automaton(nfa, context)?,
            _ => pushdown::of_grammar(&*grammar()?, context)?,
        }),
        (Form::Cnf, Method::Classic) => grammar_by(grammar::classic::cnf)?,
        (Form::Cnf, _) => grammar_by(grammar::cnf)?,
        (Form::Gnf, Method::Classic) => grammar_by(grammar::classic::gnf)?,
        (Form::Gnf, _) => grammar_by(grammar::gnf)?,
        (Form::Operator, _) => grammar_by(grammar::operator)?,
        (Form::NoEmpty, _) => grammar_by(grammar::classic::no_empty)?,
        (Form::NoUnits, _) => grammar_by(grammar::classic::no_units)?,
        (Form::Trim, _) => grammar_by(grammar::classic::trim)?,
        (Form::NoLeftRecursion, _) => grammar_by(grammar::classic::no_left_recursion)?,
        (Form::LeftFactored, _) => grammar_by(grammar::classic::left_factored)?,
        (Form::Enfa, Method::Classic) => {
            Language::Automaton(automata::classic::enfa(language, context)?)
        }
        (Form::Dfa, Method::Classic) => {
            Language::Automaton(automata::classic::dfa(language, choices.complete, context)?)
        }
        (Form::MinDfa, Method::Classic) => {
            Language::Automaton(automata::classic::min_dfa(language, choices.complete, context)?)
        }
        (Form::Regex, Method::Classic) => {
            return automata::classic::regex(language, context).map(Rewritten::Regex);
        }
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

/// What the passes for context-free languages are to be given instead of `language`: a grammar of
/// that kind, or the part of an EFS that its start uses, if that is regular and the whole is not.
fn context_free_part(language: &Language, form: Form) -> Option<Language> {
    match language {
        _ if matches!(form, Form::Efs | Form::NonErasing) => None,
        Language::Csg(grammar) if form != Form::Csg => grammar.to_cfg().ok().map(Language::Cfg),
        Language::Pda(pda) if form != Form::Pda => Some(Language::Cfg(pda.grammar().clone())),
        Language::Efs(efs) if !efs.is(EfsClass::Regular) => {
            Some(efs.reachable_part().0).filter(|it| it.is(EfsClass::Regular)).map(Language::Efs)
        }
        _ => None,
    }
}
