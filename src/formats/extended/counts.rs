//! Finding the counted repetitions that [`lower`](super::lower) has spelled out.

use super::expression::Expression;
use super::tree::Count;

/// Fewer equal characters in a row are more likely part of a string, such as `www` or a rule of dashes.
const FEWEST_CHARACTERS: u64 = 16;
/// `a a` is as short as any count.
const FEWEST_ITEMS: u64 = 3;

/// The sequence of `parts`, with `x x x{0,3}` as `x{2,5}`. Both have the same parses.
pub fn sequence(parts: impl IntoIterator<Item = Expression>) -> Expression {
    // A repeated group has to be counted before it is merged into its neighbours.
    let groups = Expression::sequence(counted(parts));
    Expression::sequence(counted(with_first_rounds(groups.parts())))
}

/// `a b (a b)?` as `(a b){1,2}`: a group that has to come just once is lowered without its brackets.
fn with_first_rounds(parts: &[Expression]) -> Vec<Expression> {
    let mut result = Vec::new();
    for part in parts {
        if let Expression::Repeat(group, more) = part
            && let Expression::Sequence(round) = &**group
            && result.ends_with(round)
            && let Some(count) = after(1, *more)
        {
            result.truncate(result.len() - round.len());
            result.push(Expression::Repeat(group.clone(), count));
        } else {
            result.push(part.clone());
        }
    }
    result
}

/// `item?`, with `(x{1,3})?` as `x{0,3}`.
pub fn optional(item: Expression) -> Expression {
    match item {
        Expression::Repeat(item, Count { min: 1, max: Some(max) }) => {
            Expression::Repeat(item, Count::at_most(max))
        }
        _ => item.repeated(Count::OPTIONAL),
    }
}

fn counted(parts: impl IntoIterator<Item = Expression>) -> impl Iterator<Item = Expression> {
    let mut runs: Vec<(Expression, Count)> = Vec::new();
    for part in parts.into_iter().filter(|part| !part.is_empty_word()) {
        match runs.last_mut().and_then(|last| Some((joined(last, &part)?, last))) {
            Some((run, last)) => *last = run,
            None => runs.push(match part {
                Expression::Repeat(item, count) if is_exact(count) => ((*item).clone(), count),
                _ => (part, Count::exactly(1)),
            }),
        }
    }
    runs.into_iter().map(|(item, count)| {
        let fewest = match item {
            _ if item.as_char().or(item.as_caseless_letter()).is_some() => FEWEST_CHARACTERS,
            Expression::Sequence(_) => 2,
            _ => FEWEST_ITEMS,
        };
        if is_exact(count) && count.min < fewest {
            Expression::sequence(std::iter::repeat_n(item, count.min as usize))
        } else {
            item.repeated(count)
        }
    })
}

/// The one run that is `run` and then `next`, if there is one.
fn joined((item, count): &(Expression, Count), next: &Expression) -> Option<(Expression, Count)> {
    let times = Some(count.min).filter(|_| is_exact(*count))?;
    match (item, next) {
        _ if item == next => Some((item.clone(), after(times, Count::exactly(1))?)),
        (_, Expression::Repeat(same, more)) if **same == *item => {
            Some((item.clone(), after(times, *more)?))
        }
        (_, Expression::Repeat(same, more)) if **same == item.clone().repeated(*count) => {
            Some(((**same).clone(), after(1, *more)?))
        }
        // `(x x){0,n} x?` is `x{0,2n+1}`.
        (
            &Expression::Repeat(ref pair, Count { min: 0, max: Some(pairs @ 2..) }),
            Expression::Repeat(single, Count::OPTIONAL),
        ) if times == 1 && **pair == sequence([single.parts(), single.parts()].concat()) => {
            let most = Count::at_most(pairs.checked_mul(2)? + 1);
            Some((Expression::Repeat(single.clone(), most), Count::exactly(1)))
        }
        _ => None,
    }
}

/// So many `times`, and then `more`. `x x*` has no count, since that is lowered with `x+`.
fn after(times: u64, more: Count) -> Option<Count> {
    let max = match more.max {
        Some(max) => Some(max.checked_add(times)?),
        None => None,
    };
    (more != Count::STAR).then_some(Count { min: more.min.checked_add(times)?, max })
}

fn is_exact(count: Count) -> bool {
    count.max == Some(count.min)
}
