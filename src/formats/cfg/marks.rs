//! Marks that may be symbols, or may end a rule or start a comment.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::dialects::Style;
use super::syntax::{Part, PartKind, WrittenRule};
use crate::base::diagnostic::Span;
use crate::formats::informal::is_empty_word;
use crate::formats::input::Input;

pub fn settle_stops(rules: &mut [WrittenRule], input: &mut Input) {
    if !drop_stops(rules, input) {
        ['.', ',', ';'].into_iter().for_each(|stop| warn_of_stop(stop, rules, input));
    }
}

/// Removes the `;`, `,` or `.` that ends each of several lines. After `;` or `,` the last line may
/// have a `.`. Returns whether there was one.
fn drop_stops(rules: &mut [WrittenRule], input: &mut Input) -> bool {
    let stop = |index: usize| {
        let part = rules[index].parts.last()?;
        let stop = part.run()?.chars().next_back().filter(|last| ";,.".contains(*last))?;
        Some((stop, part.span.end))
    };
    let ends_line = |&index: &usize| rules.get(index + 1).is_none_or(|next| next.starts_line);
    let ends = (0..rules.len()).filter(ends_line).collect_vec();
    let Some(stops) = ends.iter().map(|&index| stop(index)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let [(first, end), ref middle @ .., (last, _)] = stops[..] else { return false };
    // A mark that also ends an alternative within a line, as in `S -> a; | b;`, is a symbol.
    let ends_alternative =
        |index| !ends_line(&index) && stop(index).is_some_and(|it| it.0 == first);
    if middle.iter().any(|other| other.0 != first)
        || (last != first && last != '.')
        || (0..rules.len()).any(ends_alternative)
    {
        return false;
    }
    let note = input.note(end - 1..end, format!("`{first}` is read as the end of each rule"));
    note.help("quote it if it is a terminal");
    for index in ends {
        let parts = &mut rules[index].parts;
        if let Some(Part { span, kind: PartKind::Run(run) }) = parts.pop()
            && run.len() > 1
        {
            let kind = PartKind::Run(&run[..run.len() - 1]);
            parts.push(Part { span: span.start..span.end - 1, kind });
        }
    }
    true
}

/// Warns of a `stop` that stays a terminal although it stands only at the ends of lines.
fn warn_of_stop(stop: char, rules: &[WrittenRule], input: &mut Input) {
    let mut found = None;
    for (index, rule) in rules.iter().enumerate() {
        let next = rules.get(index + 1);
        for (position, part) in rule.parts.iter().enumerate() {
            let Some((before, after)) = part.run().and_then(|run| run.split_once(stop)) else {
                continue;
            };
            let ends_rule = after.is_empty() && position + 1 == rule.parts.len();
            let is_alone = before.is_empty() && position == 0;
            if !ends_rule || is_alone || next.is_some_and(|next| !next.starts_line) {
                return;
            }
            // `S -> NP VP .` is a sentence with its full stop, unless the file ends there. After
            // the empty word, a mark has a warning of its own.
            if (!before.is_empty() || next.is_none()) && !before.starts_with(is_empty_word) {
                found.get_or_insert(part.span.end - 1..part.span.end);
            }
        }
    }
    // Among several rules, one that ends in `;` is a statement.
    let is_statement = stop == ';' && rules.iter().skip(1).any(|rule| rule.starts_line);
    if let Some(span) = found.filter(|_| !is_statement) {
        let warning = input.warning(span, format!("this `{stop}` is read as a terminal"));
        warning.help(format!("remove it if it only ends the rule, or write `{stop} ε` to keep it"));
    }
}

/// Warns of the `comments` that could be the rest of their rules, in a file that quotes nothing.
pub fn warn_of_comments(comments: &[Span], rules: &[WrittenRule], style: Style, input: &mut Input) {
    if comments.is_empty() {
        return;
    }
    let rights = rules.iter().flat_map(|rule| &rule.parts).filter_map(Part::run);
    let runs: FxHashSet<&str> = rights.chain(rules.iter().map(|rule| rule.left)).collect();
    let characters: FxHashSet<char> = runs.iter().flat_map(|run| run.chars()).collect();
    // Prose has some word of three letters or more, which the rules are unlikely to have too.
    let could_be_symbols = |word: &str| {
        word.chars().nth(2).is_none()
            || runs.contains(word)
            || (style == Style::Textbook && word.chars().all(|it| characters.contains(&it)))
    };
    for comment in comments {
        let is_gap = |it: char| it.is_whitespace() || "|#".contains(it);
        if input.text[comment.clone()].split(is_gap).all(could_be_symbols) {
            let message = "this `#` is read as the start of a comment";
            let warning = input.warning(comment.start..comment.start + 1, message);
            warning.help("for the symbol, leave out the spaces around it, as in `a#b`");
        }
    }
}
