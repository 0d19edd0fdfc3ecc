//! From a file's bytes to the text that readers see.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::{Error, Result};

pub struct Decoded {
    /// Exactly the file's characters, without a byte-order mark.
    pub text: String,
    /// Says which encoding was taken, if it was a guess.
    pub note: Option<String>,
}

/// Decodes `bytes` in the encoding called `label`, or else in the one that they seem to be in.
pub fn decode(bytes: Vec<u8>, label: Option<&str>) -> Result<Decoded> {
    let named = label.map(|label| {
        let unknown = || Error::refused(format!("`{label}` is not an encoding that efsc knows"));
        Encoding::for_label(label.as_bytes()).ok_or_else(unknown)
    });
    if let Some(encoding) = named.transpose()?.or(Encoding::for_bom(&bytes).map(|found| found.0)) {
        return Ok(Decoded { text: decode_as(encoding, &bytes)?, note: None });
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return Ok(Decoded { text, note: None }),
        Err(error) => error.into_bytes(),
    };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes, true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let note = format!("not UTF-8, so read as {}; --encoding overrides that", encoding.name());
    Ok(Decoded { text: decode_as(encoding, &bytes)?, note: Some(note) })
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    match encoding.decode_with_bom_removal(bytes) {
        (text, false) => Ok(text.into_owned()),
        (_, true) => Err(Error::refused(format!("the file is not valid {}", encoding.name()))),
    }
}

/// `text` in NFC, with `\n` line ends and no byte-order mark.
pub fn normalize(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text.trim_start_matches('\u{FEFF}'));
    if text.contains('\r') {
        text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    if text.is_ascii() || is_nfc(&text) { text } else { Cow::Owned(text.nfc().collect()) }
}
