//! Writing a pattern as textbooks do. They have no sets and no counts, so those are spelled out.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::signs::{is_sign, near_miss};
use crate::base::context::Context;
use crate::base::text::push_code_point;
use crate::formats::lookalikes::is_typographic;
use crate::formats::quoting::needs_escape;
use crate::formats::regex::practical::characters_of;
use crate::{Error, Result};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Union,
    Sequence,
    Symbol,
}

#[derive(Clone, Copy)]
enum Fragment<'a> {
    Text(&'static str),
    /// An expression, in brackets if it holds together less tightly than this.
    Write(&'a Hir, Binding),
    Times(&'a Hir, u32),
    OptionalTimes(&'a Hir, u32),
}
use Fragment::{OptionalTimes, Text, Times, Write};

/// The file for a `pattern` that efsc has made in the practical syntax.
pub fn write(pattern: &str, context: &Context) -> Result<String> {
    let parsed = ParserBuilder::new().nest_limit(u32::MAX).build().parse(pattern);
    let hir = parsed.map_err(|error| Error::refused(error.to_string()))?;
    let mut meter = context.pass("spelling out sets and counts");
    let (mut out, mut alternatives) = (String::new(), 0);
    let mut unwritten = vec![Write(&hir, Binding::Union)];
    while let Some(fragment) = unwritten.pop() {
        meter.memory(out.len().saturating_mul(2))?;
        match fragment {
            Text(text) => out.push_str(text),
            Times(_, 0) | OptionalTimes(_, 0) => {}
            Times(body, times) => {
                unwritten.extend([Times(body, times - 1), Write(body, Binding::Sequence)]);
            }
            OptionalTimes(body, times) => {
                let once = [Text("+ε)"), Write(body, Binding::Union), Text("(")];
                unwritten.push(OptionalTimes(body, times - 1));
                unwritten.extend(once);
            }
            Write(hir, needed) if binding(hir) < needed => {
                unwritten.extend([Text(")"), Write(hir, Binding::Union), Text("(")]);
            }
            Write(hir, needed) => match hir.kind() {
                HirKind::Empty | HirKind::Look(_) => out.push('ε'),
                HirKind::Literal(literal) => {
                    String::from_utf8_lossy(&literal.0).chars().for_each(|it| push(&mut out, it));
                }
                HirKind::Class(class) if class.is_empty() => out.push('∅'),
                HirKind::Class(class) => {
                    let class = characters_of(class);
                    alternatives += class.iter().map(|range| range.len()).sum::<usize>();
                    meter.clauses(alternatives)?;
                    for character in class.iter().flat_map(|range| range.start()..=range.end()) {
                        push(&mut out, character);
                        out.push('+');
                    }
                    out.pop();
                }
                HirKind::Repetition(repetition) => {
                    unwritten.extend(repeated(repetition).into_iter().rev());
                }
                HirKind::Capture(capture) => unwritten.push(Write(&capture.sub, needed)),
                HirKind::Concat(factors) => {
                    unwritten.extend(factors.iter().rev().map(|it| Write(it, Binding::Sequence)));
                }
                HirKind::Alternation(options) => {
                    let options = options.iter().rev().map(|it| Write(it, Binding::Union));
                    unwritten.extend(options.flat_map(|option| [option, Text("+")]));
                    unwritten.pop();
                }
            },
        }
    }
    Ok(out + "\n")
}

fn binding(hir: &Hir) -> Binding {
    match hir.kind() {
        HirKind::Class(class) if class.is_empty() => Binding::Symbol,
        HirKind::Class(_) | HirKind::Alternation(_) => Binding::Union,
        HirKind::Literal(it) if String::from_utf8_lossy(&it.0).chars().count() == 1 => {
            Binding::Symbol
        }
        _ => Binding::Sequence,
    }
}

fn repeated(repetition: &Repetition) -> [Fragment<'_>; 3] {
    let (body, least) = (&*repetition.sub, repetition.min);
    // Every textbook knows `aa*`, but a body that is written twice doubles at each level.
    let is_flat = body.kind().subs().is_empty();
    match repetition.max {
        Some(most) => [Times(body, least), OptionalTimes(body, most - least), Text("")],
        None if least == 0 || is_flat => {
            [Times(body, least), Write(body, Binding::Symbol), Text("*")]
        }
        None => [Times(body, least - 1), Write(body, Binding::Symbol), Text("^+")],
    }
}

fn push(out: &mut String, character: char) {
    if character == ' ' || needs_escape(character) {
        return push_code_point(out, character);
    }
    let is_special = r"+|*∗()^\[]{}?.!".contains(character) || is_sign(character);
    if is_special || is_typographic(character) || near_miss(character).is_some() {
        out.push('\\');
    }
    out.push(character);
}
