//! The wide encodings that `encoding_rs` does not recognise by itself.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

pub fn utf32_with_mark(bytes: &[u8]) -> Option<String> {
    let ([mark, units @ ..], []) = bytes.as_chunks::<4>() else { return None };
    let orders = [u32::from_le_bytes, u32::from_be_bytes];
    let code = orders.into_iter().find(|code| code(*mark) == 0xFEFF)?;
    units.iter().map(|&unit| char::from_u32(code(unit))).collect()
}

/// The UTF-16 in which `bytes` are text. If both byte orders fit, the one that gives more ASCII.
pub fn utf16_without_mark(bytes: &[u8]) -> Option<&'static Encoding> {
    // UTF-8 with a stray NUL would pass for UTF-16 ideographs, so there a quarter must be ASCII.
    let least_ascii = if std::str::from_utf8(bytes).is_ok() { bytes.len() / 8 + 2 } else { 1 };
    let candidates = [UTF_16BE, UTF_16LE].into_iter().filter_map(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        let is_odd = |c: char| {
            (c.is_control() && !c.is_whitespace()) || matches!(c, '\u{E000}'..='\u{EFFF}')
        };
        let ascii = text.bytes().filter(u8::is_ascii).count();
        (ascii >= least_ascii && !text.contains(is_odd)).then_some((ascii, encoding))
    });
    candidates.max_by_key(|candidate| candidate.0).map(|candidate| candidate.1)
}
