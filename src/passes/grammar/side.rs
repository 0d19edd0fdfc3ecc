//! The two ends of a word. Most constructions here have a mirror image, and are written once.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    pub fn other(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }

    /// The element at this end, and the rest.
    pub fn split<T>(self, word: &[T]) -> Option<(&T, &[T])> {
        match self {
            Side::Left => word.split_first(),
            Side::Right => word.split_last(),
        }
    }

    /// Puts parts that are listed from this end inwards into reading order.
    pub fn arrange<T, const N: usize>(self, mut parts: [T; N]) -> [T; N] {
        if self == Side::Right {
            parts.reverse();
        }
        parts
    }
}
