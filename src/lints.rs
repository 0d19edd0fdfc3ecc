//! Warnings about names that can play no part in the language.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::formats::diagnostic::{Severity, Span};
use crate::formats::input::Input;
use crate::formats::syntax::{shortened, suggestion};
use crate::ir::{Dependencies, Language, NameId, Names};

const MOST_NAMES_LISTED: usize = 8;

/// The predicates or nonterminals, helpers aside, that are of no use. Each is in one list at most,
/// except that an unproductive one can be unreachable too.
#[derive(Clone, Debug, Default)]
pub struct Useless {
    /// Used, but without a clause.
    pub undefined: Vec<NameId>,
    /// Not used by the start.
    pub unreachable: Vec<NameId>,
    /// With clauses, none of which can ever apply.
    pub unproductive: Vec<NameId>,
}

/// A program or grammar, reduced to which clause defines and uses which name.
struct Outline<'a> {
    names: &'a Names,
    start: NameId,
    heads: Vec<NameId>,
    dependencies: Dependencies,
    productive: FixedBitSet,
}

impl<'a> Outline<'a> {
    fn of(language: &'a Language) -> Option<Self> {
        let (start, heads, dependencies, productive) = match language {
            Language::Efs(efs) => {
                let heads = efs.clauses.iter().map(|clause| clause.head.predicate);
                (efs.start, heads.collect(), efs.dependencies(), efs.productive())
            }
            Language::Us(us) => {
                let heads = us.clauses.iter().map(|clause| clause.head.predicate);
                (us.start, heads.collect(), us.dependencies(), us.productive())
            }
            Language::Cfg(cfg) => {
                let heads = cfg.rules.iter().map(|rule| rule.left);
                (cfg.start, heads.collect(), cfg.dependencies(), cfg.productive())
            }
            Language::Automaton(_) => return None,
        };
        Some(Self { names: language.names()?, start, heads, dependencies, productive })
    }

    fn useless(&self, language: &Language) -> Useless {
        let mut defined = FixedBitSet::with_capacity(self.names.len());
        defined.extend(self.heads.iter().map(|name| name.index()));
        let mut used = FixedBitSet::with_capacity(self.names.len());
        let uses = self.names.ids().flat_map(|name| self.dependencies.uses(name));
        used.extend(uses.chain([&self.start]).map(|name| name.index()));
        let reachable = self.dependencies.reachable([self.start]);
        let is_helper = |name| matches!(language, Language::Cfg(cfg) if cfg.is_helper(name));
        let select = |test: &dyn Fn(usize) -> bool| {
            self.names.ids().filter(|&name| test(name.index()) && !is_helper(name)).collect()
        };
        Useless {
            undefined: select(&|name| used[name] && !defined[name]),
            unreachable: select(&|name| defined[name] && !reachable[name]),
            unproductive: select(&|name| defined[name] && !self.productive[name]),
        }
    }

    /// The first place where `name` is written in a clause that defines or uses it.
    fn place(&self, name: NameId, input: &Input) -> Option<Span> {
        let spelling = &self.names[name];
        let clauses = || self.heads.iter().zip(&input.clause_spans);
        if let Some((_, span)) = clauses().find(|(head, _)| **head == name) {
            return Some(find_word(input.text, span, spelling).unwrap_or(span.clone()));
        }
        let users: FixedBitSet = (self.names.ids())
            .filter(|&user| self.dependencies.uses(user).contains(&name))
            .map(NameId::index)
            .collect();
        (clauses().filter(|(head, _)| users.contains(head.index())))
            .find_map(|(_, span)| find_word(input.text, span, spelling))
    }
}

fn find_word(text: &str, within: &Span, word: &str) -> Option<Span> {
    let continues = |character: char| character.is_alphanumeric() || character == '_';
    let starts = text.get(within.clone())?.match_indices(word).map(|found| within.start + found.0);
    starts.map(|start| start..start + word.len()).find(|span| {
        // In a textbook grammar a capital stands among other letters.
        (word.len() == 1 && word.starts_with(char::is_uppercase))
            || !(text[..span.start].ends_with(continues) || text[span.end..].starts_with(continues))
    })
}

pub fn useless_names(language: &Language) -> Useless {
    Outline::of(language).map(|outline| outline.useless(language)).unwrap_or_default()
}

/// Records one warning for each kind of useless name.
pub fn warn(language: &Language, input: &mut Input) {
    let Some(outline) = Outline::of(language) else { return };
    let Useless { undefined, mut unreachable, unproductive } = outline.useless(language);
    // Whoever picks one rule of a grammar knows that it leaves others out.
    if input.options.start.is_some() {
        unreachable.clear();
    }
    let noun = if matches!(language, Language::Cfg(_)) { "nonterminal" } else { "predicate" };
    let start = &outline.names[outline.start];
    let kinds = [
        ("undefined", undefined, "nothing is derived from a name without a definition".to_owned()),
        ("unproductive", unproductive, "no derivation from such a name ever ends".to_owned()),
        ("unreachable", unreachable, format!("the start is `{start}`; --start names another")),
    ];
    for (adjective, names, help) in kinds {
        let Some(&first) = names.first() else { continue };
        let shown = names.iter().take(MOST_NAMES_LISTED);
        let mut list =
            shown.map(|&name| format!("`{}`", shortened(&outline.names[name]))).join(", ");
        if names.len() > MOST_NAMES_LISTED {
            list += &format!(" and {} more", names.len() - MOST_NAMES_LISTED);
        }
        let plural = if names.len() == 1 { "" } else { "s" };
        let defined = outline.heads.iter().dedup().map(|&head| &outline.names[head]);
        let meant = (adjective == "undefined").then(|| suggestion(&outline.names[first], defined));
        let place = outline.place(first, input);
        input
            .report(Severity::Warning, place, format!("{adjective} {noun}{plural} {list}"))
            .help(meant.flatten().map_or(help, |meant| format!("did you mean `{meant}`?")));
    }
}
