//! Warnings about names that can play no part in the language.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::cursor::is_name_character;
use super::errors::name_list;
use super::input::Input;
use crate::base::diagnostic::{Severity, Span};
use crate::base::setting::Setting;
use crate::base::text::suggestion;
use crate::ir::{Language, NameId, Usage, Useless};

/// About as many names as fit on the line of a warning.
const MOST_NAMES_LISTED: usize = 8;

/// Records one warning for each kind of useless name, and returns the names. A file that `has_prose`
/// is known to be incomplete where its start does not go.
pub fn warn(language: &Language, has_prose: bool, input: &mut Input) -> Useless {
    let Some(usage) = Usage::of(language) else { return Useless::default() };
    let useless = usage.useless();
    let Useless { mut undefined, mut unreachable, mut unproductive } = useless.clone();
    if input.is_pattern {
        if undefined.contains(&usage.start) || unproductive.contains(&usage.start) {
            input.report(Severity::Note, None, "the pattern matches no word");
        }
        return useless;
    }
    let word_start = if let Language::Efs(efs) = language { efs.word_start } else { None };
    if has_prose || word_start.is_some() {
        let used = usage.dependencies.reachable(word_start.into_iter().chain([usage.start]));
        unreachable.retain(|name| !used[name.index()]);
        for names in [&mut undefined, &mut unproductive] {
            names.retain(|name| used[name.index()] || !has_prose);
        }
    }
    // A user who chooses the start knows that some rules are then out of reach.
    if input.options.start.is_some() {
        unreachable.clear();
    }
    let noun = if matches!(language, Language::Cfg(_) | Language::Csg(_)) {
        "nonterminal"
    } else {
        "predicate"
    };
    let start = &usage.names[usage.start];
    let option = input.context.name_of(Setting::Start);
    let kinds = [
        ("undefined", undefined, "nothing is derived from a name without a definition".to_owned()),
        ("unproductive", unproductive, "no derivation from such a name ever ends".to_owned()),
        ("unreachable", unreachable, format!("the start is `{start}`; {option} names another")),
    ];
    for (adjective, names, help) in kinds {
        let Some(&first) = names.first() else { continue };
        let list = name_list(names.iter().map(|&name| &usage.names[name]), MOST_NAMES_LISTED);
        let plural = if names.len() == 1 { "" } else { "s" };
        let defined = usage.heads.iter().dedup().map(|&head| &usage.names[head]);
        let meant = (adjective == "undefined").then(|| suggestion(&usage.names[first], defined));
        let place = place(&usage, first, input);
        let is_usual = adjective == "unreachable" && input.any_rule_may_start;
        let severity = if is_usual { Severity::Note } else { Severity::Warning };
        input
            .report(severity, place, format!("{adjective} {noun}{plural} {list}"))
            .help(meant.flatten().map_or(help, |meant| format!("did you mean `{meant}`?")));
    }
    useless
}

/// A variable stands for a non-empty word, so without symbols `p(X X).` holds of nothing.
pub fn warn_of_empty_alphabet(language: &Language, input: &mut Input) {
    let Language::Efs(efs) = language else { return };
    let has_variables = efs.clauses.iter().any(|clause| clause.variable_count() > 0);
    if efs.alphabet.symbol_count() == 0 && has_variables && efs.productive()[efs.start.index()] {
        let option = input.context.name_of(Setting::Alphabet);
        let message = "the alphabet is empty, so a variable has no symbols to stand for";
        input.report(Severity::Warning, None, message).help(format!(
            "name the symbols with {option}, or as in `@alphabet a b.`; a capital that is listed \
             there is a symbol"
        ));
    }
}

/// The first place where `name` is written in a clause that defines or uses it.
fn place(usage: &Usage, name: NameId, input: &Input) -> Option<Span> {
    let spelling = &usage.names[name];
    let clauses = || usage.heads.iter().zip(&input.clause_spans);
    if let Some((_, span)) = clauses().find(|(head, _)| **head == name) {
        return Some(find_word(input.text, span, spelling).unwrap_or(span.clone()));
    }
    let users: FixedBitSet = (usage.names.ids())
        .filter(|&user| usage.dependencies.uses(user).contains(&name))
        .map(NameId::index)
        .collect();
    (clauses().filter(|(head, _)| users.contains(head.index())))
        .find_map(|(_, span)| find_word(input.text, span, spelling))
}

fn find_word(text: &str, within: &Span, word: &str) -> Option<Span> {
    let continues = is_name_character;
    let starts = text.get(within.clone())?.match_indices(word).map(|found| within.start + found.0);
    starts.map(|start| start..start + word.len()).find(|span| {
        // In a textbook grammar a capital stands among other letters.
        (word.len() == 1 && word.starts_with(char::is_uppercase))
            || !(text[..span.start].ends_with(continues) || text[span.end..].starts_with(continues))
    })
}
