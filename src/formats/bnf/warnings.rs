//! What a BNF file may mean otherwise than it is read.

use super::dialects::Style;
use super::lexer::Lexeme;
use super::right_side::RightSides;
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::cursor::{Spanned, is_blank};
use crate::formats::input::Input;

/// Reports a line of prose, or a rule with a mistyped `::=`, that would silently continue `rule`.
pub fn report_strays(rule: &[Spanned<Lexeme>], input: &mut Input) {
    let text = input.text;
    let indentation = |offset: usize| {
        let before = text[..offset].trim_end_matches(is_blank);
        (before.is_empty() || before.ends_with('\n')).then(|| offset - before.len())
    };
    let own = indentation(rule[0].0);
    for [before, name, next] in rule.array_windows() {
        let is_outdented = !matches!(before.1, Lexeme::Head(_) | Lexeme::Bar)
            && indentation(name.0).is_some_and(|width| Some(width) <= own);
        if let (true, Lexeme::Name(_), Lexeme::Bare(sign)) = (is_outdented, name.1, next.1)
            && (sign.starts_with([':', '=', '→']) || sign == "->")
        {
            let error =
                input.error(next.0..next.2, format!("expected `::=`, found `{}`", shortened(sign)));
            error.help("indent the line if it continues the rule above");
        } else if let (true, Lexeme::Bare(first), Lexeme::Bare(second)) =
            (is_outdented, name.1, next.1)
            && [first, second].iter().all(|word| word.starts_with(char::is_alphabetic))
        {
            let warning =
                input.warning(name.0..next.2, "this line is read as more of the rule above");
            warning.help("indent it if that is meant, or start it with `#` to make it a comment");
        }
    }
}

/// Says how punctuation was read where it could be terminals or operators.
pub fn warn_of_punctuation(file: &RightSides, input: &mut Input) {
    let find = |test: &dyn Fn(&str) -> bool| file.bare.iter().find(|bare| test(bare.0)).cloned();
    let option = |dialect| input.context.name_of(Setting::Dialect(dialect));
    let (grouped, literal) = (option("grouped"), option("literal"));
    match file.style {
        Style::Quoted | Style::Grouped => {
            let is_stray = |text: &str| !text.starts_with(char::is_alphanumeric);
            if let Some((text, span)) = find(&is_stray).filter(|_| file.style == Style::Quoted) {
                input.warning(span, format!("this bare `{text}` is read as a terminal")).help(
                    format!(
                        "where some terminals are quoted, brackets group and `;` starts a comment: \
                     quote them all, or take all outside `<…>` as it is with {literal}"
                    ),
                );
            } else if let (Some(group), Some(_)) = (&file.group, file.bare.first())
                && input.options.chosen::<Style>().is_none()
            {
                let warning = input.warning(group.clone(), "this bracket is read as an operator");
                warning.help(format!("quote it if it is a terminal, or use {literal}"));
            }
        }
        Style::Bare if input.options.chosen::<Style>().is_none() => {
            let repeats = file.bare.iter().find(|(text, span)| {
                let before = &input.text[..span.start];
                let before = if *text == "..." { before.trim_end_matches(' ') } else { before };
                matches!(*text, "*" | "+" | "...")
                    && before.ends_with(['>', ')'])
                    && !before.ends_with("->")
                    && !input.text[span.end..].starts_with(|next: char| !next.is_whitespace())
            });
            if let Some((text, span)) = find(&|text| matches!(text, "{" | "[" | ";" | "?")) {
                let message =
                    format!("the file quotes nothing, so this `{text}` is read as a terminal");
                let help =
                    format!("brackets group with {grouped}, or with the terminals in quotes");
                input.warning(span, message).help(help);
            } else if let Some((_, span)) = repeats {
                let message = "the file quotes nothing, so this is read as a terminal";
                let help = format!("it repeats with {grouped}, or with the terminals in quotes");
                input.warning(span.clone(), message).help(help);
            }
        }
        Style::Bare | Style::IsoSql | Style::Literal => {}
    }
}
