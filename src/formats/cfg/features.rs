//! NLTK's feature grammars, whose names have features in square brackets: `NP[NUM=?n]`.

use super::lexer::ARROWS;
use super::syntax::WrittenRule;
use crate::Result;
use crate::formats::cursor::{Cursor, is_name_character};
use crate::formats::input::Input;

/// What follows the `[` after the name that `text` starts with.
fn after_name(text: &str) -> Option<&str> {
    let mut cursor = Cursor::new(text);
    let has_name = !cursor.take_while(|it| is_name_character(it) || it == '-').is_empty();
    (has_name && cursor.eat("[")).then(|| cursor.rest())
}

/// Whether a run starts as `V[+aux]`, `NP[NUM=?n]` or `S/?x` does.
fn has_features(run: &str) -> bool {
    let is_feature = |inside: &str| match inside.strip_prefix(['+', '-']) {
        Some(name) => name.starts_with(char::is_alphabetic),
        None => inside.trim_start_matches(is_name_character).starts_with('='),
    };
    let is_variable = |(name, variable): (&str, &str)| {
        name.ends_with(is_name_character) && variable.starts_with(char::is_alphabetic)
    };
    after_name(run).is_some_and(is_feature) || run.split_once("/?").is_some_and(is_variable)
}

/// Features with values or spaces cannot pass for a name, and would bring an error on each line.
pub fn refuse_on_left_sides(input: &mut Input) -> Result<()> {
    let mut offset = 0;
    for line in input.text.split_inclusive('\n') {
        offset += line.len();
        let line = line.trim_start();
        let Some(rest) = after_name(line) else { continue };
        let Some(arrow) = ARROWS.iter().filter_map(|arrow| rest.find(arrow)).min() else {
            continue;
        };
        let features = rest[..arrow].trim_end();
        let is_spaced = features.starts_with(['+', '-']) && features.contains(char::is_whitespace);
        if features.contains('=') || is_spaced {
            let span = offset - line.len()..offset - rest.len() + features.len();
            let message = "this is an NLTK feature grammar, which efsc does not read";
            return Err(input.fail(Some(span), message));
        }
    }
    Ok(())
}

/// Warns of the first name with features. Without quotes, `F[+F]` on the right is five symbols.
pub fn warn(rules: &[WrittenRule], has_quotes: bool, input: &mut Input) {
    let found = rules.iter().find_map(|rule| {
        if has_features(rule.left) {
            return Some(rule.span.start..rule.span.start + rule.left.len());
        }
        let mut parts = rule.parts.iter().filter(|_| has_quotes);
        parts.find(|part| part.run().is_some_and(has_features)).map(|part| part.span.clone())
    });
    if let Some(span) = found {
        let message = "this is an NLTK feature grammar, and efsc does not match features";
        input.warning(span, message).help(
            "a name fits only a left side that is spelled exactly alike, so give each combination \
             of features a plain name",
        );
    }
}
