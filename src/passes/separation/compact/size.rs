//! The size of a set of patterns, counted without writing them.

use std::ops::{Add, Mul};

/// Floating point, because an estimate can pass every integer type. Below 2^53 it is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Size {
    pub clauses: f64,
    pub symbols: f64,
}

impl Size {
    /// So many symbols weigh as much as a clause. Any weight keeps the length of heads polynomial,
    /// and one this low leaves the number of clauses to decide between ordinary plans.
    const SYMBOLS_PER_CLAUSE: f64 = 1024.0;

    pub fn of_pattern(symbols: usize) -> Self {
        Self { clauses: 1.0, symbols: symbols as f64 }
    }

    /// What the search makes small.
    pub fn cost(self) -> f64 {
        self.clauses + self.symbols / Self::SYMBOLS_PER_CLAUSE
    }
}

/// The union.
impl Add for Size {
    type Output = Size;

    fn add(self, other: Size) -> Size {
        Size { clauses: self.clauses + other.clauses, symbols: self.symbols + other.symbols }
    }
}

/// The concatenation.
impl Mul for Size {
    type Output = Size;

    fn mul(self, other: Size) -> Size {
        Size {
            clauses: self.clauses * other.clauses,
            symbols: self.symbols * other.clauses + other.symbols * self.clauses,
        }
    }
}

impl std::iter::Sum for Size {
    fn sum<I: Iterator<Item = Size>>(sizes: I) -> Size {
        sizes.fold(Size::default(), Add::add)
    }
}
