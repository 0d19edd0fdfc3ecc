//! From the lines of a `.cfg` file to a grammar.

use super::lexer::Lexer;
use super::long_left::warn_of_long_left_side;
use super::parser::LineParser;
use super::runs::{Meaning, Runs};
use super::spelling::Spelling;
use super::syntax::{Alternative, Line, Part, PartKind, Token, WrittenRule, is_prime};
use super::{features, habits, marks};
use crate::Result;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::cursor::Spanned;
use crate::formats::informal;
use crate::formats::input::{Input, Read};
use crate::formats::word::Split;
use crate::ir::{Cfg, Item, Language, NameId, Terminal};

pub fn read(input: &mut Input) -> Result<Read> {
    features::refuse_on_left_sides(input)?;
    let mut lexer = Lexer::new(input.text, Spelling::settle(input));
    let (start, mut rules) = parse(&mut lexer, None, input);
    let Some(start) = start.or(rules.first().map(|rule| rule.left)) else {
        input.check()?;
        return Err(input.fail(None, "the file has no rule, such as `S -> 'a' S | 'b'`"));
    };
    marks::settle_stops(&mut rules, input);
    drop_probabilities(&mut rules, input);
    habits::warn(&rules, input);
    let runs = Runs::of(&rules, input);
    features::warn(&rules, runs.has_quotes(), input);
    if !runs.has_quotes() {
        warn_of_long_left_side(&rules, input);
        marks::warn_of_comments(&lexer.remarks, &rules, runs.style, input);
    }
    let mut grammar = Cfg::default();
    grammar.start = nonterminal(&mut grammar, start);
    let mut meter = input.context.pass("reading");
    for rule in &rules {
        let left = nonterminal(&mut grammar, rule.left);
        let mut right = Vec::with_capacity(rule.parts.len());
        for part in &rule.parts {
            push_items(part, &runs, &mut grammar, &mut right, input);
        }
        grammar.add_rule(left, right);
        meter.memory(0)?;
    }
    let kept = rules.into_iter().zip(grammar.remove_equal_rules()).filter(|(_, kept)| *kept);
    input.clause_spans = kept.map(|(rule, _)| rule.span).collect();
    input.check()?;
    Ok(Language::Cfg(grammar).into())
}

/// With `lefts`, a left side can have any parts, and those of each line are added to it.
pub(super) fn parse<'a>(
    lexer: &mut Lexer<'a>,
    mut lefts: Option<&mut Vec<Vec<Part<'a>>>>,
    input: &mut Input<'a>,
) -> (Option<&'a str>, Vec<WrittenRule<'a>>) {
    let parser = LineParser::new();
    let (mut start, mut rules) = (None, Vec::new());
    loop {
        let mut tokens = lexer.line(input);
        habits::drop_number(&mut tokens);
        for (start, _, end) in tokens.iter().filter(|token| token.1 == Token::Bar) {
            informal::warn_of_double_bar(*start..*end, input);
        }
        let Some(&(line_start, ..)) = tokens.first() else { return (start, rules) };
        if !tokens.iter().any(|token| matches!(token.1, Token::Quoted(_))) {
            informal::warn_of_group(line_start..tokens[tokens.len() - 1].2, input);
        }
        if let Some(lefts) = &mut lefts {
            lefts.extend(take_left_side(&mut tokens, input));
        }
        if is_misshapen(&tokens, input) {
            continue;
        }
        match parser.parse(tokens) {
            Err(error) => input.report_syntax_error(error),
            Ok(Line::Start(name)) if start.is_some_and(|earlier| earlier != name) => {
                input.error(line_start..line_start + 1, "the start is named a second time");
            }
            Ok(Line::Start(name)) => start = Some(name),
            Ok(Line::Rules { left, span, alternatives }) => {
                if lefts.is_none() {
                    check_left_side(left, &span, input);
                }
                let mut left_start = Some(span.start);
                rules.extend(alternatives.into_iter().map(|Alternative { span, parts }| {
                    let starts_line = left_start.is_some();
                    let span = left_start.take().unwrap_or(span.start)..span.end;
                    WrittenRule { left, span, parts, starts_line }
                }));
            }
        }
    }
}

/// Takes the parts before the arrow out of a line, and leaves their whole text as one run.
fn take_left_side<'a>(
    tokens: &mut Vec<Spanned<Token<'a>>>,
    input: &mut Input<'a>,
) -> Option<Vec<Part<'a>>> {
    let arrow = tokens.iter().position(|token| token.1 == Token::Arrow).filter(|&at| at > 0)?;
    let whole = tokens[0].0..tokens[arrow - 1].2;
    let taken =
        tokens.splice(..arrow, [(whole.start, Token::Run(&input.text[whole.clone()]), whole.end)]);
    let parts = taken.filter_map(|(start, token, end)| {
        let kind = match token {
            Token::Run(run) => PartKind::Run(run),
            Token::Quoted(text) => PartKind::Quoted(text),
            _ => {
                input.unexpected(start..end, "a nonterminal or one terminal");
                return None;
            }
        };
        Some(Part { span: start..end, kind })
    });
    Some(parts.collect())
}

/// Reports the two slips for which a list of what was expected would not help.
fn is_misshapen(tokens: &[Spanned<Token>], input: &mut Input) -> bool {
    let mut arrows = tokens.iter().enumerate().filter(|(_, token)| token.1 == Token::Arrow);
    match (arrows.next(), arrows.next()) {
        (Some((before @ 2.., _)), _) => {
            let left_side = tokens[0].0..tokens[before - 1].2;
            let option = input.context.name_of(Setting::ReadAs("csg"));
            input.error(left_side, "expected one nonterminal before the arrow").help(format!(
                "a name has no spaces; for a left side of several symbols, name the file `.csg` or use {option}"
            ));
        }
        (_, Some((_, &(start, _, end)))) => {
            let error = input.error(start..end, "expected one arrow in a rule, found a second");
            error.help("start each rule on a new line, and quote an arrow that is a terminal");
        }
        _ => return false,
    }
    true
}

fn check_left_side(left: &str, span: &Span, input: &mut Input) {
    if informal::spells_empty_word(left) {
        input.error(span.clone(), "expected a nonterminal before the arrow, found the empty word");
    } else if left.contains('[') && left.contains('=') {
        input.error(span.clone(), "this is an NLTK feature grammar, which efsc does not read");
    }
}

/// Removes the `[0.5]` that ends an alternative of a probabilistic grammar.
fn drop_probabilities(rules: &mut [WrittenRule], input: &mut Input) {
    fn weighted<'a>(rule: &WrittenRule<'a>) -> Option<(&'a str, &'a str)> {
        let (before, number) = rule.parts.last()?.run()?.strip_suffix(']')?.rsplit_once('[')?;
        let is_number = number.parse::<f64>().is_ok() && !number.contains(['n', 'N']);
        is_number.then_some((before, number))
    }
    // `S -> [1]` may well be three symbols, unless the other rules have weights too.
    let any_fraction = rules.iter().filter_map(weighted).any(|(_, number)| number.contains('.'));
    let all_weighted = rules.iter().all(|rule| rule.parts.len() > 1 && weighted(rule).is_some());
    let mut first: Option<Span> = None;
    for rule in rules.iter_mut().filter(|_| any_fraction || all_weighted) {
        let Some((before, _)) = weighted(rule) else { continue };
        let Some(Part { span, .. }) = rule.parts.pop() else { continue };
        let cut = span.start + before.len();
        first.get_or_insert(cut..span.end);
        if !before.is_empty() {
            rule.parts.push(Part { span: span.start..cut, kind: PartKind::Run(before) });
        }
    }
    if let Some(span) = first {
        input.note(span, "probabilities are dropped");
    }
}

pub(super) fn nonterminal(grammar: &mut Cfg, name: &str) -> NameId {
    if name.is_ascii() {
        return grammar.names.intern(name);
    }
    grammar.names.intern(&name.replace(is_prime, "'"))
}

pub(super) fn push_items<'a>(
    part: &Part<'a>,
    runs: &Runs<'a>,
    grammar: &mut Cfg,
    right: &mut Vec<Item>,
    input: &mut Input,
) {
    let by_character = input.options.split == Some(Split::Chars);
    let push_terminal = |text: &str, grammar: &mut Cfg, right: &mut Vec<Item>| {
        for piece in text.split_inclusive(|_| by_character) {
            right.push(Item::Terminal(Terminal::single(grammar.alphabet.add_text(piece))));
        }
    };
    match &part.kind {
        PartKind::Quoted(text) => push_terminal(text, grammar, right),
        PartKind::Range(Some((first, last))) => {
            right.push(Item::Terminal(grammar.alphabet.add_range(*first, *last)));
        }
        PartKind::Range(None) => {
            let message = "a range goes from one character to a later one, as in 'a'..'z'";
            input.error(part.span.clone(), message);
        }
        // One small letter is a terminal by custom, whatever another file calls its rules.
        PartKind::Run(run) if run.len() > 1 && input.defined_elsewhere.contains_exactly(run) => {
            right.push(Item::Nonterminal(nonterminal(grammar, run)));
        }
        PartKind::Run(run) => {
            if !runs.has_rules(run) {
                warn_of_run(run, part.span.clone(), runs, input);
            }
            runs.split(run, |meaning| match meaning {
                Meaning::Terminal(text) => push_terminal(text, grammar, right),
                Meaning::Nonterminal(name) => {
                    right.push(Item::Nonterminal(nonterminal(grammar, name)));
                }
            });
        }
    }
}

fn warn_of_run(run: &str, span: Span, runs: &Runs, input: &mut Input) {
    informal::warn_of_false_bar(span.clone(), input);
    let after_space = input.text[..span.start].ends_with(char::is_whitespace);
    if informal::resembles_empty_word(run) {
        let warning = input.warning(span, format!("`{run}` is not read as the empty word"));
        warning.help("write `ε` or '' for that");
    } else if run.starts_with('#') && run[1..].starts_with(char::is_alphabetic) && after_space {
        let warning = input.warning(span, "this `#` is read as a symbol");
        warning.help("a comment after a rule needs a space on each side of its `#`");
    } else if (run.starts_with("//") || run.starts_with("/*")) && after_space {
        let warning = input.warning(span, "this is read as symbols, not as a comment");
        warning.help("a comment after a rule starts with ` # `");
    } else if informal::range(run).is_some() || matches!(run, "..." | "…") {
        let warning = input.warning(span, format!("`{run}` is not read as a range"));
        warning.help("a range is written 'a'..'z'");
    } else if runs.has_quotes() && run.contains(['(', ')', '[', ']', '{', '}', '*', '+', '?', ';'])
    {
        let option = input.context.name_of(Setting::ReadAs("ebnf"));
        let warning = input.warning(span, "unquoted punctuation is read as a terminal");
        warning.help(format!("quote it if that is meant; for groups and repetition use {option}"));
    }
}
