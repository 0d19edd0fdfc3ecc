//! Left sides of several symbols in a `.cfg` file.

use rustc_hash::FxHashSet;

use super::runs::is_one_capital;
use super::syntax::{Part, WrittenRule};
use crate::base::setting::Setting;
use crate::base::text::shortened;
use crate::formats::input::Input;

/// Warns where a `.cfg` file has a left side such as `cB`, which it reads as one name.
pub fn warn_of_long_left_side(rules: &[WrittenRule], input: &mut Input) {
    if !rules.first().is_some_and(|rule| is_one_capital(rule.left)) {
        return;
    }
    let rights: FxHashSet<&str> =
        rules.iter().flat_map(|rule| &rule.parts).filter_map(Part::run).collect();
    let letters: FxHashSet<char> = rights.iter().flat_map(|run| run.chars()).collect();
    let is_several = |left: &str| {
        !is_one_capital(left)
            && !rights.contains(left)
            && left.contains(char::is_uppercase)
            && left.chars().all(|it| letters.contains(&it))
    };
    if let Some(rule) = rules.iter().find(|rule| is_several(rule.left)) {
        let (span, option) = (
            rule.span.start..rule.span.start + rule.left.len(),
            input.context.name_of(Setting::ReadAs("csg")),
        );
        let warning = input
            .warning(span, format!("the left side `{}` is read as one name", shortened(rule.left)));
        warning.help(format!(
            "for a left side of several symbols, name the file `.csg` or use {option}"
        ));
    }
}
