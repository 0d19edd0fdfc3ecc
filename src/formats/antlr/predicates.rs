//! Semantic predicates, which are code and cannot be evaluated.

use super::grammar::PlacedRule;
use super::syntax::Expression;
use crate::Result;
use crate::formats::input::Input;

/// One note for all the predicates of `rules`, since a grammar that has any has dozens.
pub fn note_predicates<'a>(
    rules: impl IntoIterator<Item = PlacedRule<'a>>,
    input: &mut Input,
) -> Result<()> {
    let found = PlacedRule::find(rules, |it| matches!(it, Expression::Predicate));
    let Some((rule, span)) = found else { return Ok(()) };
    rule.within(input, |input| {
        let note = input.note(span, "predicates are ignored, here and in any other rule");
        note.help("an alternative counts whether its predicate holds or not");
        Ok(())
    })
}
