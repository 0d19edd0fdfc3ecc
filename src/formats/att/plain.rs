//! The lines that programs write nearly all the time. They mean the same in every style, and are cut
//! in one pass over their bytes.

use super::columns::{is_only_weight, is_weight};

/// Numbered states, one tab or space between columns, and no column that is empty or has a space.
pub struct PlainLine<'a> {
    pub source: u64,
    /// The target and the symbol, unless the line is a final state's.
    pub step: Option<(u64, &'a str)>,
    pub weight: Option<&'a str>,
}

impl<'a> PlainLine<'a> {
    /// The first line of `text` if it is plain, and the lines after it.
    #[inline]
    pub fn split_off(text: &'a str) -> Option<(Self, &'a str)> {
        let slice = |from: &[u8], to: &[u8]| &text[text.len() - from.len()..text.len() - to.len()];
        let (source, rest) = leading_number(text.as_bytes())?;
        let gap = *rest.first()?;
        let mut line = Self { source, step: None, weight: None };
        let (mut rest, mut may_be_output) = (rest, false);
        if !matches!(gap, b'\t' | b' ' | b'\n') {
            return None;
        } else if gap != b'\n'
            && let Some((target, [next, column @ ..])) = leading_number(&rest[1..])
            && *next == gap
        {
            rest = after_word(column)?;
            let symbol = slice(column, rest);
            let output = after(rest, &[gap]).and_then(|it| after(it, symbol.as_bytes()));
            let output = output.filter(|after| after.first().is_some_and(|&byte| byte <= b' '));
            (line.step, may_be_output) = (Some((target, symbol)), output.is_none());
            rest = output.unwrap_or(rest);
        }
        if gap != b'\n'
            && let Some(column) = rest.strip_prefix(&[gap])
        {
            rest = after_word(column)?;
            let fits = if may_be_output { is_only_weight } else { is_weight };
            line.weight = Some(Some(slice(column, rest)).filter(|weight| fits(weight))?);
        }
        Some((line, slice(rest.strip_prefix(b"\n")?, &[])))
    }
}

/// What follows `start`, if `text` starts with it. For a byte or two, a loop is quicker than a call.
#[inline]
fn after<'a>(text: &'a [u8], start: &[u8]) -> Option<&'a [u8]> {
    let (found, rest) = text.split_at_checked(start.len())?;
    std::iter::zip(found, start).all(|(a, b)| a == b).then_some(rest)
}

/// What follows the word that `text` starts with.
#[inline]
fn after_word(text: &[u8]) -> Option<&[u8]> {
    text.iter().position(|&byte| byte <= b' ').filter(|&length| length > 0).map(|end| &text[end..])
}

/// A number of at most 18 digits, which cannot overflow, and what follows it.
#[inline]
fn leading_number(text: &[u8]) -> Option<(u64, &[u8])> {
    let (mut number, mut length) = (0, 0);
    while length < 18
        && let Some(digit @ b'0'..=b'9') = text.get(length)
    {
        number = 10 * number + u64::from(digit - b'0');
        length += 1;
    }
    (length > 0).then(|| (number, &text[length..]))
}
