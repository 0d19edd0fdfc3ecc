//! `efsc transform --verify`

use super::failure::{Failure, Status};
use super::session::Session;
use crate::base::text::Grouped;
use crate::formats::word::printed_text;
use crate::query::compare::{Verification, verify};
use crate::{Comparison, Format, Language, Side};

/// Says how far `result` was found to agree with `source`, and fails if it does not.
pub fn check(source: &Language, result: &Language, session: &Session) -> Result<(), Failure> {
    // A regular expression is only text, so it is read back.
    let read_back =
        |pattern: &String| Language::parse_with(pattern, Format::Regex, &session.options);
    let read_back = result.pattern.as_ref().map(read_back).transpose()?;
    let result = read_back.as_ref().unwrap_or(result);
    let Verification { finding, samples, longest_sample } =
        verify(&source.ir, &result.ir, &session.context())?;
    let report = match Comparison::of(finding, [source, result]) {
        Comparison::Equal if samples == 0 => {
            "the result has the same language as the source".to_owned()
        }
        Comparison::Equal => format!(
            "the result has the same language as the source, and the prover agrees on {} word{}",
            Grouped(samples as u64),
            if samples == 1 { "" } else { "s" }
        ),
        Comparison::NoDifference { up_to_length, .. } if samples == 0 => {
            format!("no difference up to length {up_to_length}")
        }
        Comparison::NoDifference { up_to_length, .. } => format!(
            "no difference up to length {up_to_length}, nor in {samples} random words and near \
             misses of up to {longest_sample} symbols"
        ),
        Comparison::Different { word, only_in } => {
            let holder = if only_in == Side::First { "source" } else { "result" };
            let message = format!(
                "the result differs from the source: only the {holder} holds {}\n\
                 nothing was written; this is a bug in efsc",
                printed_text(&word)
            );
            return Err(Failure::Message(Status::No, message));
        }
    };
    session.note(&format!("verified: {report}"));
    Ok(())
}
