//! The text of an expression, in the syntax that Rust, Python and PCRE share.

use std::fmt::Write;

use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, is_nfc_quick};

use super::tree::{Count, Expr, Expressions, Node};
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Symbol, Terminal};

pub const EMPTY_LANGUAGE: &str = r"[^\s\S]";

/// The pattern, and how deeply its groups nest.
pub fn pattern(exprs: &Expressions, root: Expr, meter: &mut Meter) -> Result<(String, usize)> {
    enum Fragment {
        Write(Expr),
        /// Writes the expression in a group.
        Group(Expr),
        Bar,
        Close,
        Count(Count),
    }
    let mut text = String::new();
    let (mut depth, mut greatest_depth) = (0, 0);
    let mut unwritten = vec![Fragment::Write(root)];
    while let Some(fragment) = unwritten.pop() {
        meter.work(1)?;
        match fragment {
            Fragment::Bar => text.push('|'),
            Fragment::Count(times) => text.push_str(&count(times)),
            Fragment::Close => {
                text.push(')');
                depth -= 1;
            }
            Fragment::Group(expr) => {
                text.push_str("(?:");
                depth += 1;
                greatest_depth = depth.max(greatest_depth);
                unwritten.extend([Fragment::Close, Fragment::Write(expr)]);
            }
            Fragment::Write(expr) => match exprs.node(expr) {
                Node::Set(ranges) => text.push_str(&set(ranges)),
                Node::Sequence(factors) => unwritten.extend(factors.iter().rev().map(|&factor| {
                    let is_choice = matches!(exprs.node(factor), Node::Choice(_));
                    if is_choice { Fragment::Group(factor) } else { Fragment::Write(factor) }
                })),
                Node::Choice(options) => {
                    unwritten.extend(
                        options.iter().rev().flat_map(|&it| [Fragment::Write(it), Fragment::Bar]),
                    );
                    unwritten.pop();
                }
                &Node::Repeat(body, times) => match exprs.node(body) {
                    Node::Set(ranges) => text.push_str(&repeated_set(ranges, times)),
                    _ => unwritten.extend([Fragment::Count(times), Fragment::Group(body)]),
                },
            },
        }
    }
    Ok((protect_ends(text), greatest_depth))
}

/// A line that is blank, or has a space at an end, does not survive an editor.
fn protect_ends(mut text: String) -> String {
    if text.is_empty() {
        return "(?:)".to_owned();
    }
    if text.ends_with(' ') {
        text.replace_range(text.len() - 1.., r"\x20");
    }
    if text.starts_with(' ') {
        text.replace_range(..1, r"\x20");
    }
    text
}

pub fn count(count: Count) -> String {
    match (count.least, count.most) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (0, Some(1)) => "?".to_owned(),
        (least, None) => format!("{{{least},}}"),
        (least, Some(most)) if least == most => format!("{{{least}}}"),
        (least, Some(most)) => format!("{{{least},{most}}}"),
    }
}

/// Writes the repetition out where that is no longer: `www`, and not `w{3}`.
fn repeated_set(ranges: &[Terminal], times: Count) -> String {
    let (once, suffix) = (set(ranges), count(times));
    let is_short = once.len().saturating_mul(times.least as usize) <= once.len() + suffix.len();
    if times.most == Some(times.least) && is_short {
        once.repeat(times.least as usize)
    } else {
        once + &suffix
    }
}

/// Any one character of some merged ranges.
pub fn set(ranges: &[Terminal]) -> String {
    let mut text = String::new();
    if let [only] = ranges
        && let Some(character) = only.as_single().and_then(Symbol::as_char)
        && stands_alone(character)
    {
        push_character(&mut text, character, r"\.+*?()|[]{}^$");
        return text;
    }
    // No escape for a character above U+00FF is common to the three engines, so a set that
    // reaches U+10FFFF is written as the complement of one that does not.
    let is_negated = ranges.last().is_some_and(|range| range.last.as_char() == Some(char::MAX));
    let listed = if is_negated { gaps_before(ranges) } else { ranges.to_vec() };
    if listed.is_empty() {
        return r"[\s\S]".to_owned();
    }
    text.push_str(if is_negated { "[^" } else { "[" });
    for range in listed {
        for (end, symbol) in [range.first, range.last].into_iter().enumerate() {
            if end == 1 && range.symbol_count() > 2 {
                text.push('-');
            }
            if let Some(character) = symbol.as_char().filter(|_| end < range.symbol_count()) {
                push_character(&mut text, character, r"\[]^-");
            }
        }
    }
    text + "]"
}

/// The characters that come before or between the ranges.
fn gaps_before(ranges: &[Terminal]) -> Vec<Terminal> {
    let mut first = Symbol::from_char('\0');
    let mut gaps = Vec::new();
    for range in ranges {
        if first < range.first {
            gaps.push(Terminal { first, last: range.first.predecessor() });
        }
        first = range.last.successor();
    }
    gaps
}

/// Whether a character is safe outside brackets. There a mark would join the letter before it, an
/// unusual space could be trimmed, and `ε`, `λ` or `∅` could be taken for the textbooks' signs.
fn stands_alone(character: char) -> bool {
    let is_stable = canonical_combining_class(character) == 0
        && is_nfc_quick(std::iter::once(character)) == IsNormalized::Yes;
    character <= '\u{FF}'
        || (is_stable && !character.is_whitespace() && !"εϵλΛ∅\u{FEFF}".contains(character))
}

fn push_character(text: &mut String, character: char, special: &str) {
    match character {
        '\t' => text.push_str(r"\t"),
        '\n' => text.push_str(r"\n"),
        '\r' => text.push_str(r"\r"),
        '\0'..='\x1F' | '\x7F'..='\u{A0}' | '\u{AD}' => {
            _ = write!(text, r"\x{:02x}", u32::from(character));
        }
        _ if special.contains(character) => text.extend(['\\', character]),
        _ => text.push(character),
    }
}
