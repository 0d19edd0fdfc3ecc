//! The parts of a line, in a form that is quick to append. A copy of a fixed size is one instruction,
//! where a copy of a few bytes is a call, so a short piece is copied with padding that is then cut off.

const BLOCK: usize = 16;

pub enum Piece {
    Short([u8; BLOCK], u8),
    Long(Box<str>),
}

impl Piece {
    pub fn of_text(text: &str) -> Self {
        let mut block = [0; BLOCK];
        let Some(start) = block.get_mut(..text.len()) else { return Self::Long(text.into()) };
        start.copy_from_slice(text.as_bytes());
        Self::Short(block, text.len() as u8)
    }

    /// The digits of `number`, and then `end`.
    #[inline]
    pub fn of_number(number: u32, end: u8) -> Self {
        const DIGITS: u32 = 12;
        const ZEROS: u128 = u128::from_le_bytes(*b"000000000000\0\0\0\0");
        let four = |group: u32| u128::from(FOUR_DIGITS[group as usize % 10_000]);
        let digits = four(number / 100_000_000) | four(number / 10_000) << 32 | four(number) << 64;
        let leading_zeros = (digits.trailing_zeros() / 8).min(DIGITS - 1);
        let text = (digits | ZEROS | u128::from(end) << (8 * DIGITS)) >> (8 * leading_zeros);
        Self::Short(text.to_le_bytes(), (DIGITS - leading_zeros + 1) as u8)
    }

    #[inline]
    pub fn append_to(&self, out: &mut Vec<u8>) {
        match self {
            Self::Short(block, length) => {
                let end = out.len() + usize::from(*length);
                out.extend_from_slice(block);
                out.truncate(end);
            }
            Self::Long(text) => out.extend_from_slice(text.as_bytes()),
        }
    }
}

/// The digits of each number, from the lowest byte to the highest.
static FOUR_DIGITS: [u32; 10_000] = {
    let (mut table, mut n) = ([0; 10_000], 0);
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_spell_what_they_were_made_of() {
        let (mut out, mut expected) = (Vec::new(), String::new());
        let powers = (0..10).map(|exponent| 10u32.pow(exponent));
        for number in powers.flat_map(|it| [it - 1, it, it + 7]).chain([1_234_567_890, u32::MAX]) {
            let text = "é".repeat(number as usize % 11);
            Piece::of_number(number, b'\t').append_to(&mut out);
            Piece::of_text(&text).append_to(&mut out);
            expected += &format!("{number}\t{text}");
        }
        assert_eq!(out, expected.as_bytes());
    }
}
