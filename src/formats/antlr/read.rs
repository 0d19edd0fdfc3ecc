//! From an ANTLR file to a grammar.

use std::borrow::Cow;

use unicode_normalization::is_nfd;

use super::grammar::{Files, PlacedRule};
use super::syntax::{Expression, Name, is_token_name};
use super::{lexer_rules, parser_rules};
use crate::Result;
use crate::base::diagnostic::Severity;
use crate::base::setting::Setting;
use crate::formats::decode;
use crate::formats::input::{Input, Read};

/// ANTLR takes each character as it is, and NFC would move the ends of some ranges. So only a file
/// that was saved with all its accents decomposed is composed.
pub fn normalize(text: &str) -> Cow<'_, str> {
    if is_nfd(text) { decode::normalize(text) } else { decode::with_plain_line_ends(text) }
}

pub fn read(input: &mut Input) -> Result<Read> {
    let files = Files::gather(input)?;
    let rules = files.rules();
    if rules.is_empty() && files.missing_imports.is_empty() {
        return Err(input.fail(None, "the file has no rule, such as `list: item (',' item)*;`"));
    }
    input.any_rule_may_start = true;
    let is_over_characters = input.options.start.as_deref().is_some_and(is_token_name)
        || rules.keys().all(|name| is_token_name(name));
    // What a missing file would have defined explains an error better than its consequences do.
    let lacks_rule = rules.is_empty()
        || rules.values().any(|placed| {
            let mut called = placed.rule.called_names();
            placed.rule.is_lexer_rule() == is_over_characters
                && called.any(|it| !rules.contains_key(it))
        });
    for name in &files.missing_imports {
        let severity = if lacks_rule { Severity::Error } else { Severity::Warning };
        report_missing(name, severity, input);
    }
    input.check()?;
    if let Some(name) = &files.missing_lexer {
        let start = input.options.start.as_deref().filter(|_| is_over_characters);
        let parser_rules = rules.values().copied().filter(|it| !it.rule.is_lexer_rule());
        let needs_lexer = |it: &Expression| {
            matches!(it, Expression::Literal(_) | Expression::Any | Expression::Not(_))
        };
        let severity = match PlacedRule::find(parser_rules, needs_lexer) {
            _ if start.is_some_and(|start| !rules.contains_key(start)) => Severity::Error,
            Some(_) if !is_over_characters => Severity::Warning,
            _ => Severity::Note,
        };
        report_missing(name, severity, input);
    }
    input.check()?;
    if is_over_characters {
        lexer_rules::read(&rules, input)
    } else {
        parser_rules::read(&files, &rules, input)
    }
}

fn report_missing(name: &Name, severity: Severity, input: &mut Input) {
    let consequence = match severity {
        Severity::Warning => {
            ", so a literal may not be one token with its name, and `.` and `~` may lack tokens"
        }
        _ => "",
    };
    let message = format!("`{}.g4` was not found{consequence}", name.text);
    let option = input.context.name_of(Setting::Include);
    let report = input.report(severity, Some(name.span.clone()), message);
    report.help(format!("put it beside this file, or name it with {option}"));
}
