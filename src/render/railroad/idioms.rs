//! The lists and options that plain rules spell out. Each is found with its words, though not
//! always with its parses.

use itertools::Itertools;

use crate::formats::extended::expression::Expression;
use crate::formats::extended::tree::Count;
use crate::ir::NameId;

/// Bypasses that nest deeper than this are harder to follow than the alternatives that they join.
const DEEPEST_BYPASS: usize = 6;

/// `b x*` for `A -> b | A x`, and `x* b` for `A -> b | x A`, by Arden's rule. A rule that recurses at
/// both ends, as that of an operator does, is no list.
pub fn as_loop(name: NameId, body: &Expression) -> Option<Expression> {
    let own = [Expression::Name(name)];
    let empty_word = [Expression::sequence([])];
    let all = match body {
        Expression::Repeat(item, Count::OPTIONAL) => [&empty_word, item.alternatives()].concat(),
        _ => body.alternatives().to_vec(),
    };
    let rights = || all.iter().map(Expression::parts);
    let choice = |rights: &[&[Expression]]| {
        Expression::choice(rights.iter().map(|parts| Expression::sequence(parts.iter().cloned())))
    };
    let after = rights().filter_map(|it| it.strip_prefix(&own)).collect_vec();
    let before = rights().filter_map(|it| it.strip_suffix(&own)).collect_vec();
    let once = rights().filter(|it| !it.starts_with(&own) && !it.ends_with(&own)).collect_vec();
    let star = |rights| choice(rights).repeated(Count::STAR);
    match (&after[..], &before[..]) {
        _ if once.is_empty() => None,
        ([_, ..], []) => Some(Expression::sequence([choice(&once), star(&after)])),
        // With many ways to end, as in `if e then S | x | y | z`, it reads better as it stands.
        ([], [_, ..]) if once.len() <= before.len() + 1 => {
            Some(Expression::sequence([star(&before), choice(&once)]))
        }
        _ => None,
    }
}

/// `item (separator item)*`, and how many parts before and after the star it takes in.
pub struct List {
    pub item: Expression,
    pub separator: Expression,
    pub before: usize,
    pub after: usize,
}

impl List {
    /// The list that `repeated*` makes with its neighbours, if it makes one.
    pub fn find(
        before: &[Expression],
        repeated: &Expression,
        after: &[Expression],
    ) -> Option<Self> {
        let no_separator = Expression::sequence([]);
        let whole = Self { item: repeated.clone(), separator: no_separator, before: 0, after: 0 };
        if before.last() == Some(repeated) {
            return Some(Self { before: 1, ..whole });
        } else if after.first() == Some(repeated) {
            return Some(Self { after: 1, ..whole });
        }
        let rounds = || repeated.alternatives().iter().map(Expression::parts);
        let common = |pair: &(&Expression, &Expression)| pair.0 == pair.1;
        let ends = rounds().map(|it| it.iter().rev().zip(before.iter().rev()).take_while(common));
        let starts = rounds().map(|it| it.iter().zip(after).take_while(common));
        let (end, start) = (ends.map(Iterator::count).min()?, starts.map(Iterator::count).min()?);
        let sequence = |parts: &[Expression]| Expression::sequence(parts.iter().cloned());
        if end > 0 && !is_in_string(before, before.len() - end) {
            let separator = Expression::choice(rounds().map(|it| sequence(&it[..it.len() - end])));
            Some(Self {
                item: sequence(&before[before.len() - end..]),
                separator,
                before: end,
                after: 0,
            })
        } else if start > 0 && !is_in_string(after, start) {
            let separator = Expression::choice(rounds().map(|it| sequence(&it[start..])));
            Some(Self { item: sequence(&after[..start]), separator, before: 0, after: start })
        } else {
            None
        }
    }
}

/// Whether a cut before `parts[position]` would fall between two characters.
fn is_in_string(parts: &[Expression], position: usize) -> bool {
    let is_character = |at: usize| parts.get(at).and_then(Expression::as_char).is_some();
    position > 0 && is_character(position - 1) && is_character(position)
}

/// The alternatives, with `a c | a b c` as `a b? c` where the two are neighbours.
pub fn with_options(alternatives: &[Expression]) -> Vec<Expression> {
    let mut result: Vec<Expression> = Vec::new();
    for mut next in alternatives.iter().cloned() {
        while let Some(both) = result.last().and_then(|last| as_option(last, &next)) {
            result.pop();
            next = both;
        }
        result.push(next);
    }
    result
}

fn as_option(one: &Expression, other: &Expression) -> Option<Expression> {
    let mut both = [one.parts(), other.parts()];
    both.sort_by_key(|parts| parts.len());
    let [short, long] = both;
    let start = short.iter().zip(long).take_while(|(a, b)| a == b).count();
    let end = start + long.len() - short.len();
    if short.is_empty() || start == end || short[start..] != long[end..] {
        return None;
    }
    let dropped = Expression::sequence(long[start..end].iter().cloned());
    if is_in_string(long, start) || is_in_string(long, end) || dropped.depth() >= DEEPEST_BYPASS {
        return None;
    }
    let option = [dropped.repeated(Count::OPTIONAL)];
    Some(Expression::sequence([&long[..start], &option, &long[end..]].concat()))
}
