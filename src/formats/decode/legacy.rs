//! Which legacy encoding a file is in.
//!
//! `chardetng` is trained on running text, and a grammar may have only two or three characters
//! past ASCII. So it decides only where there is enough to go on.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_JP, Encoding, SHIFT_JIS, UTF_8, WINDOWS_1252};
use itertools::Itertools;

/// Latin text hardly has this many accented letters in a row, so they are another script's word.
const SHORTEST_FOREIGN_WORD: usize = 4;
/// With fewer accented letters than this, a guess among the Latin code pages is not to be trusted.
const ENOUGH_ACCENTS: usize = 32;
/// The bytes that are looked at from the first one past ASCII, so that a huge file costs no more.
const SAMPLE: usize = 1 << 20;

/// A file that is UTF-8 except for a few bytes is UTF-8, since any other reading garbles the rest.
pub fn guess(bytes: &[u8]) -> &'static Encoding {
    if let Some(japanese) = [EUC_JP, SHIFT_JIS].into_iter().find(|&it| is_japanese(it, bytes)) {
        return japanese;
    }
    if is_mostly_utf8(bytes) {
        return UTF_8;
    }
    let rest = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(2)..];
    let sample = &rest[..rest.len().min(SAMPLE)];
    // From 0xA0 down Windows-1252 has its quotes, dashes and no-break space.
    let is_letter = |byte: &u8| *byte > 0xA0;
    let accents = sample.windows(2).filter(|two| two[0].is_ascii_lowercase() && is_letter(&two[1]));
    let has_word = sample.windows(SHORTEST_FOREIGN_WORD).any(|run| run.iter().all(is_letter));
    let is_unassigned = |byte: &u8| matches!(byte, 0x81 | 0x8D | 0x8F | 0x90 | 0x9D);
    if !has_word && accents.count() < ENOUGH_ACCENTS && !sample.iter().any(is_unassigned) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == rest.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether `bytes` decode to kana, a grammar's signs, or a few common kanji outside Latin words.
fn is_japanese(encoding: &'static Encoding, bytes: &[u8]) -> bool {
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
        return false;
    };
    let is_sign = |character| matches!(character, 'ぁ'..='ヶ' | '→' | '←' | 'ε' | 'λ');
    let is_common = |character: char| {
        // JIS X 0208 has its signs and its first level of kanji in the rows up to 47.
        matches!(*EUC_JP.encode(character.encode_utf8(&mut [0; 4])).0, [0xA1..=0xCF, _])
    };
    let mut foreign =
        " ".chars().chain(text.chars()).tuple_windows().filter(|(_, c)| !c.is_ascii());
    text.contains(is_sign)
        || (foreign.clone().nth(ENOUGH_ACCENTS).is_none()
            && foreign.all(|(before, next)| !before.is_ascii_alphabetic() && is_common(next)))
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    sound >= broken
}
