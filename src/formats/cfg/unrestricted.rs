//! `.csg`: the notation of `.cfg`, with any left side that is not empty.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::dialects::Style;
use super::lexer::{ARROWS, Lexer};
use super::read::{nonterminal, parse, push_items};
use super::runs::{Runs, is_one_capital};
use super::spelling::Spelling;
use super::syntax::{Part, PartKind, WrittenRule};
use super::write::{is_plain_name, push_terminal, respelled};
use super::{habits, marks};
use crate::Result;
use crate::base::text::{only_char, visible};
use crate::formats::input::{Input, Read};
use crate::formats::respell::is_letter_or_digit;
use crate::formats::word::Split;
use crate::ir::{Cfg, Csg, Item, Language, NameId, Production};

/// The first line of a written file, by which it is told from `.cfg` where it has no extension.
pub const HEADING: &str = "# A grammar of type 0 or 1.\n";
/// The next line of one that has no quotes to show its style by.
const ALL_NAMES: &str = "# Every run is a nonterminal.\n";

pub fn read(input: &mut Input) -> Result<Read> {
    let (mut lexer, mut lefts) = (Lexer::new(input.text, Spelling::settle(input)), Vec::new());
    let (start, mut rules) = parse(&mut lexer, Some(&mut lefts), input);
    input.check()?;
    if start.is_none() && rules.is_empty() {
        return Err(input.fail(None, "the file has no rule, such as `cB -> Bc`"));
    }
    marks::settle_stops(&mut rules, input);
    habits::warn(&rules, input);
    warn_of_commented_rules(input);
    let sides =
        lefts.iter().chain(rules.iter().map(|rule| &rule.parts)).map(Vec::as_slice).collect_vec();
    let runs = settle_runs(&sides, &rules, start, input);
    if !runs.has_quotes() {
        marks::warn_of_comments(&lexer.remarks, &rules, runs.style, input);
    }
    // Only its names and its alphabet are filled in.
    let mut symbols = Cfg::default();
    let named_start = start.map(|name| nonterminal(&mut symbols, name));
    let mut items = |side: &[Part<'_>], input: &mut Input| {
        let mut items = Vec::new();
        side.iter().for_each(|part| push_items(part, &runs, &mut symbols, &mut items, input));
        items
    };
    let (mut lefts, mut left) = (lefts.iter(), Vec::new());
    let (mut productions, mut meter) = (indexmap::IndexSet::new(), input.context.pass("reading"));
    for rule in &rules {
        if rule.starts_line {
            left = items(lefts.next().expect("each line has a left side"), input);
            if !Production::can_have_left(&left) {
                let span = rule.span.start..rule.span.start + rule.left.len();
                input.error(span, "expected a left side, found the empty word");
            }
        }
        if productions.insert(Production { left: left.clone(), right: items(&rule.parts, input) }) {
            input.clause_spans.push(rule.span.clone());
        }
        meter.clauses(productions.len())?;
    }
    input.check()?;
    let first = productions.first().and_then(|it| it.left.iter().exactly_one().ok()?.nonterminal());
    let chosen = input.options.start.as_ref().map(|_| NameId::default());
    let Some(start) = named_start.or(first).or(symbols.names.find("S")).or(chosen) else {
        let message = "the first left side is not one nonterminal, so the start is not known";
        input.error(rules[0].span.clone(), message).help("name it with a line `%start S`");
        return Err(input.check().expect_err("an error has been recorded"));
    };
    let Cfg { alphabet, names, .. } = symbols;
    Ok(Language::Csg(Csg {
        alphabet,
        names,
        start,
        productions: productions.into_iter().collect(),
    })
    .into())
}

/// Decides how runs are cut, and finds the names that are more than one capital.
fn settle_runs<'a>(
    sides: &[&[Part<'a>]],
    rules: &[WrittenRule<'a>],
    start: Option<&'a str>,
    input: &mut Input,
) -> Runs<'a> {
    let parts = || sides.iter().copied().flatten();
    let is_quoted = |part: &Part| {
        !matches!(&part.kind, PartKind::Run(_))
            && !matches!(&part.kind, PartKind::Quoted(it) if it.is_empty())
    };
    let has_quotes =
        parts().any(is_quoted) || input.text.starts_with(&[HEADING, ALL_NAMES].concat());
    let all: FxHashSet<&str> = parts().filter_map(Part::run).collect();
    let style = input.dialect(|input| {
        let first = start.or(rules.first().map(|rule| rule.left)).unwrap_or_default();
        let is_word =
            |run: &str| !is_one_capital(run) && run.chars().skip(1).any(char::is_lowercase);
        // In `S -> NP VP` the runs are names. Beside `S -> a B C`, the run `CB` is two.
        let is_made_of_others =
            |run: &&str| run.split_inclusive(|_| true).all(|it| all.contains(it));
        let is_mixed = |run: &&str| {
            run.starts_with(|it: char| !it.is_uppercase()) && run.contains(char::is_uppercase)
        };
        let mut long = all.iter().filter(|run| only_char(run).is_none() && !is_one_capital(run));
        let runs_together = sides.iter().all(|side| side.len() < 2)
            || all.iter().any(is_mixed)
            || long.all(is_made_of_others);
        match input.options.split {
            Some(Split::Chars) if !has_quotes => Style::Textbook,
            None if !has_quotes && !is_word(first) && runs_together => Style::Textbook,
            _ => Style::Nltk,
        }
    });
    let whole_lefts =
        rules.iter().map(|rule| rule.left).filter(|left| all.contains(left)).chain(start);
    let names = match style {
        Style::Nltk => whole_lefts.collect(),
        Style::Textbook => {
            // `A1 -> 1A` moves a terminal. `S1` is a name only where its digit stands nowhere else.
            let is_loose = |run: &str| {
                run.chars().rev().tuple_windows().any(|(digit, before): (char, char)| {
                    digit.is_ascii_digit()
                        && !before.is_uppercase()
                        && before != '_'
                        && !before.is_ascii_digit()
                })
            };
            let has_digits = all
                .iter()
                .any(|run| run.starts_with(|it: char| it.is_ascii_digit()) || is_loose(run));
            let numbered = whole_lefts
                .filter(|left| is_one_capital(left) && !has_digits && !left.contains('_'));
            numbered.chain(all.iter().flat_map(|run| subscripted(run))).collect()
        }
    };
    Runs::with(names, has_quotes, style)
}

/// The names such as `A₁`, `A_1` and `A_{ab}` in a run.
fn subscripted(run: &str) -> impl Iterator<Item = &str> {
    run.match_indices(char::is_uppercase).filter_map(move |(start, capital)| {
        let rest = &run[start + capital.len()..];
        let after = match rest.strip_prefix('_') {
            Some(braced) if braced.starts_with('{') => {
                braced.trim_start_matches(|it| it != '}' && it != '_').strip_prefix('}')?
            }
            Some(index) => index.strip_prefix(char::is_alphanumeric)?,
            None => rest.trim_start_matches(|it: char| it.is_numeric() && !it.is_ascii()),
        };
        (after.len() < rest.len()).then(|| &run[start..run.len() - after.len()])
    })
}

/// Textbooks mark the ends of a form with `#`, which at the start of a line opens a comment.
fn warn_of_commented_rules(input: &mut Input) {
    let mut start = 0;
    for line in input.text.split_inclusive('\n') {
        let after =
            line.trim_start().strip_prefix('#').filter(|it| !it.starts_with([' ', '\t', '#']));
        if after.is_some_and(|rest| ARROWS.iter().any(|arrow| rest.contains(arrow))) {
            let warning = input
                .warning(start..start + line.trim_end().len(), "this line is read as a comment");
            warning.help(
                "for a rule, use another symbol than `#`; for a comment, put a space after it",
            );
        }
        start += line.len();
    }
}

/// In NLTK style, with every terminal quoted and one alternative a line.
pub fn write(grammar: &Csg) -> String {
    let names = respelled(&grammar.names, is_plain_name, is_letter_or_digit);
    let items = || grammar.productions.iter().flat_map(|it| it.left.iter().chain(&it.right));
    let has_terminals = items().any(|item| item.terminal().is_some());
    let mut out = [HEADING, if has_terminals { "" } else { ALL_NAMES }].concat();
    if grammar.productions.first().is_none_or(|it| it.left != [Item::Nonterminal(grammar.start)]) {
        out.extend(["%start ", &names[grammar.start.index()], "\n"]);
    }
    for production in &grammar.productions {
        out.extend([&line(production, grammar, |name| &names[name.index()]), "\n"]);
    }
    out
}

/// One rule for a message, with the user's own names.
pub fn production_text(grammar: &Csg, production: &Production) -> String {
    visible(&line(production, grammar, |name| &grammar.names[name])).into_owned()
}

fn line<'n>(production: &Production, grammar: &Csg, name: impl Fn(NameId) -> &'n str) -> String {
    let text = |item: &Item| match *item {
        Item::Nonterminal(used) => name(used).to_owned(),
        Item::Terminal(terminal) => {
            let mut quoted = String::new();
            push_terminal(&mut quoted, terminal, &grammar.alphabet);
            quoted
        }
    };
    let [left, right] =
        [&production.left, &production.right].map(|side| side.iter().map(text).join(" "));
    format!("{left} -> {}", if right.is_empty() { "ε" } else { &right })
}
