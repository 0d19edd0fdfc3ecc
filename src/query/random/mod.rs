//! Test inputs: random words of a language, and near misses, which are one edit from a word.

mod coverage;
mod derivation;
mod dice;
mod generator;
mod measures;
mod near_misses;
mod request;
mod source;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub use self::dice::{Bias, Dice, Edit};
use self::near_misses::NearMisses;
pub use self::request::Request;
use self::request::{BYTES_PER_SYMBOL, length};
use self::source::Source;
use super::resolution::Answer;
use crate::Result;
use crate::base::context::Context;
use crate::ir::Language;

/// The vectors and strings that hold a word, apart from its symbols.
const BYTES_PER_WORD: usize = 160;
/// How often a word is drawn again, each time likelier to be long, because it has been given
/// already. After that it is repeated, since the language may have no others.
const MOST_REDRAWS: u64 = 12;
/// After so many repeats in a row the language is as good as used up, and words are drawn once.
const MOST_REPEATS: usize = 100;

/// As many words or tuples as were asked for, or none if the language has none of those lengths.
pub fn random_words(
    language: &Language,
    request: &Request,
    context: &Context,
) -> Result<Vec<Answer>> {
    if request.count == 0 {
        return Ok(Vec::new());
    }
    let mut bytes = request.count.saturating_mul(BYTES_PER_WORD);
    context.silent_pass("drawing random words").memory(bytes)?;
    let mut source = Source::new(language, request, context)?;
    let mut near_misses =
        request.near_misses.then(|| NearMisses::new(language, request, context)).transpose()?;
    let meter = &mut context.pass("drawing random words");
    let mut words = Vec::new();
    let mut seen: IndexSet<Answer, FxBuildHasher> = IndexSet::default();
    let mut repeats = 0;
    'words: while words.len() < request.count {
        for stretch in 1..=MOST_REDRAWS {
            let word = match &mut near_misses {
                Some(near_misses) => near_misses.draw(&mut source, meter)?,
                None => source.draw(stretch, meter)?,
            };
            let Some(word) = word else { break 'words };
            let is_new = !seen.contains(&word);
            if is_new || stretch == MOST_REDRAWS || repeats >= MOST_REPEATS {
                repeats = if is_new { 0 } else { repeats + 1 };
                bytes = bytes.saturating_add(length(&word).saturating_mul(BYTES_PER_SYMBOL));
                meter.memory(bytes)?;
                seen.insert(word.clone());
                words.push(word);
                break;
            }
        }
    }
    // The search for near misses has given up, so those that it found are repeated.
    while !seen.is_empty() && words.len() < request.count {
        words.push(seen[words.len() % seen.len()].clone());
        bytes =
            bytes.saturating_add(length(&words[words.len() - 1]).saturating_mul(BYTES_PER_SYMBOL));
        meter.memory(bytes)?;
    }
    if seen.len() < words.len() {
        context.note(&format!("some words are repeated: {} different ones were found", seen.len()));
    }
    source.report(words.is_empty());
    Ok(words)
}
