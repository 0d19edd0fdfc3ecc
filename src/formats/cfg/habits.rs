//! How grammars are written in lecture notes and exercises.

use itertools::Itertools;

use super::syntax::{Part, Token, WrittenRule};
use crate::formats::cursor::Spanned;
use crate::formats::informal::is_empty_word;
use crate::formats::input::Input;

/// Removes the `1.`, `1)` or `(1)` before a rule.
pub fn drop_number(tokens: &mut Vec<Spanned<Token>>) {
    if let [(_, Token::Run(run), _), _, (_, Token::Arrow, _), ..] = tokens[..]
        && run
            .trim_start_matches(['(', '['])
            .trim_end_matches(['.', ')', ']', ':'])
            .parse::<u32>()
            .is_ok()
        && run.parse::<u32>().is_err()
    {
        tokens.remove(0);
    }
}

/// Points out punctuation after `ε`, and what some courses use for the bar and for the empty word.
pub fn warn(rules: &[WrittenRule], input: &mut Input) {
    for rule in rules {
        let runs = || rule.parts.iter().filter_map(Part::run);
        if runs().next().is_some_and(|first| first.starts_with(is_empty_word))
            && runs().flat_map(str::chars).nth(1).is_some_and(|next| ".,;(".contains(next))
        {
            let message = "what follows the empty word here is read as symbols";
            input.warning(rule.parts[0].span.clone(), message).help("a comment starts with ` # `");
        }
    }
    let parts = || rules.iter().flat_map(|rule| &rule.parts);
    if parts().any(|part| part.run().is_none()) {
        return;
    }
    let holds =
        |part: &Part, test: &dyn Fn(char) -> bool| part.run().is_some_and(|it| it.contains(test));
    if let Some(part) = parts().find(|part| holds(part, &|c| c == '/'))
        && rules.iter().map(|rule| rule.left).all_unique()
    {
        let warning = input.warning(part.span.clone(), "`/` is read as a symbol");
        warning.help("alternatives are separated by `|`");
    }
    if rules.iter().any(|rule| rule.parts.is_empty()) || parts().any(|it| holds(it, &is_empty_word))
    {
        return;
    }
    // A sign that was meant as the empty word is always a whole alternative, and ends a recursion.
    for sign in ['e', '^', '_', '&', '$', '@'] {
        let is_alone = |rule: &&WrittenRule| matches!(&rule.parts[..], [only] if only.run().is_some_and(|run| run.chars().eq([sign])));
        let recurses = |rule: &WrittenRule, name: &str| {
            rule.left == name
                && rule.parts.iter().filter_map(Part::run).any(|run| run.contains(name))
        };
        let has_sign = |rule: &&WrittenRule| rule.parts.iter().any(|it| holds(it, &|c| c == sign));
        let is_in_a_series = sign == 'e' && parts().any(|part| holds(part, &|c| c == 'd'));
        if let Some(alone) = rules.iter().find(is_alone)
            && !is_in_a_series
            && rules.iter().filter(has_sign).all(|rule| is_alone(&rule))
            && rules.iter().any(|rule| recurses(rule, alone.left))
        {
            let note =
                input.note(alone.parts[0].span.clone(), format!("`{sign}` is read as a symbol"));
            note.help("the empty word is `ε` or ''");
        }
    }
}
