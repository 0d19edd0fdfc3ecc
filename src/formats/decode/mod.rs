//! From a file's bytes to the text that readers see.

mod legacy;
mod wide;

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::{Error, Result};

pub const BINARY: &str = "this is a binary file, not text";

pub struct Decoded {
    /// Exactly the file's characters, without a byte-order mark.
    pub text: String,
    /// Says which encoding was taken, if it was a guess.
    pub note: Option<String>,
}

/// Decodes `bytes` by their byte-order mark, else in the encoding called `label`, else in the one
/// that they seem to be in.
pub fn decode(bytes: Vec<u8>, label: Option<&str>, context: &Context) -> Result<Decoded> {
    let option = context.name_of(Setting::Encoding);
    let certain = |text| Ok(Decoded { text, note: None });
    // The web's "Latin-1" is Windows-1252. The true one keeps each byte's number, as ABNF needs.
    if label.is_some_and(|label| matches!(&*squeezed(label), "latin1" | "iso88591")) {
        return certain(encoding_rs::mem::decode_latin1(&bytes).into_owned());
    }
    let named = label.map(by_name).transpose()?;
    if let Some(text) = wide::utf32_with_mark(&bytes) {
        return certain(text);
    }
    if let Some((encoding, mark)) = Encoding::for_bom(&bytes).or(named.map(|named| (named, 0))) {
        return certain(decode_as(encoding, &bytes[mark..], &option)?);
    }
    let has_nul = memchr::memchr(0, &bytes).is_some();
    let guessed = |encoding: &'static Encoding, bytes: &[u8]| {
        let note = format!("not UTF-8, so read as {}; {option} overrides that", encoding.name());
        Ok(Decoded { text: decode_as(encoding, bytes, &option)?, note: Some(note) })
    };
    if has_nul && let Some(encoding) = wide::utf16_without_mark(&bytes) {
        return guessed(encoding, &bytes);
    }
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return certain(text),
        Err(error) => error.into_bytes(),
    };
    if has_nul {
        return Err(Error::refused(BINARY));
    }
    match declared_in_xml(&bytes) {
        Some(encoding) => certain(decode_as(encoding, &bytes, &option)?),
        None => guessed(legacy::guess(&bytes), &bytes),
    }
}

fn squeezed(label: &str) -> String {
    label.to_ascii_lowercase().replace(['-', '_', ' '], "")
}

/// Takes the web's names for encodings, and those of Python and Windows where they differ.
fn by_name(label: &str) -> Result<&'static Encoding> {
    let standard = match &*squeezed(label) {
        "cp932" | "shiftjis" => "shift_jis",
        "eucjp" => "euc-jp",
        "windows1252" | "ansi" => "windows-1252",
        "utf8sig" => "utf-8",
        "utf16" | "utf16le" => "utf-16le",
        "utf16be" => "utf-16be",
        "macroman" => "macintosh",
        _ => &label.replace('_', "-"),
    };
    Encoding::for_label_no_replacement(standard.as_bytes()).ok_or_else(|| {
        Error::refused(format!(
            "`{label}` is not an encoding that efsc knows\n\
             some that it does: utf-8, utf-16, windows-1252, latin1, shift_jis, euc-jp"
        ))
    })
}

/// A declaration of UTF-8 is ignored, since an editor that saves in a code page leaves it there.
fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = by_name(value.split(['"', '\'']).nth(1)?).ok()?;
    (encoding != UTF_8 && encoding.is_ascii_compatible()).then_some(encoding)
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8], option: &str) -> Result<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(Error::refused(format!(
            "line {} is not valid {}\nsave the file as UTF-8, or name its encoding with {option}",
            normalize(&text).matches('\n').count() + 1,
            encoding.name()
        ))),
    }
}

/// `text` in NFC, and [`with_plain_line_ends`].
pub fn normalize(text: &str) -> Cow<'_, str> {
    let text = with_plain_line_ends(text);
    if text.is_ascii() || is_nfc(&text) { text } else { Cow::Owned(text.nfc().collect()) }
}

/// `text` with `\n` line ends, and without a byte-order mark or DOS's end-of-file mark.
pub fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A');
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// Appends a plain space for each byte of `text`, so that offsets stay those of the file.
pub fn push_blanks(out: &mut String, text: &str) {
    out.extend(text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
}
