//! Exact linear algebra on small integer matrices. Where a number would overflow, the answer is
//! `None`, and the caller does without.

use std::ops::Deref;

/// A vector of integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row(Vec<i64>);

impl Row {
    pub fn unit(width: usize, position: usize) -> Self {
        (0..width).map(|at| i64::from(at == position)).collect()
    }

    pub fn dot(&self, other: &Row) -> Option<i64> {
        self.iter()
            .zip(other.iter())
            .try_fold(0i64, |sum, (a, &b)| sum.checked_add(a.checked_mul(b)?))
    }

    /// The sum of each of `rows` times its factor.
    pub fn combination(factors: &Row, rows: &[Row]) -> Option<Row> {
        let column = |at: usize| factors.dot(&rows.iter().map(|row| row[at]).collect());
        (0..rows[0].len()).map(column).collect()
    }

    fn start(&self) -> Option<usize> {
        self.iter().position(|&entry| entry != 0)
    }

    /// A multiple of this row less one of `pivot`, such that `column` is zero, in lowest terms.
    fn without(&self, pivot: &Row, column: usize) -> Option<Row> {
        let (own, other) = (i128::from(pivot[column]), i128::from(self[column]));
        let entries =
            self.iter().zip(pivot.iter()).map(|(&a, &b)| own * a as i128 - other * b as i128);
        let divisor = entries.clone().fold(0, greatest_common_divisor).max(1);
        // `i64::MIN` has no negative, so it is left out too.
        entries
            .map(|entry| i64::try_from(entry / divisor).ok().filter(|&it| it > i64::MIN))
            .collect()
    }
}

fn greatest_common_divisor(mut a: i128, mut b: i128) -> i128 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.abs()
}

impl Deref for Row {
    type Target = [i64];

    fn deref(&self) -> &[i64] {
        &self.0
    }
}

impl FromIterator<i64> for Row {
    fn from_iter<I: IntoIterator<Item = i64>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

/// The rational span of some rows. In its basis, each row starts in a column where the others are 0.
pub struct Space {
    /// For each column, the row that starts there.
    basis: Vec<Option<Row>>,
}

impl Space {
    pub fn new(width: usize) -> Self {
        Self { basis: vec![None; width] }
    }

    pub fn whole(width: usize) -> Self {
        Self { basis: (0..width).map(|at| Some(Row::unit(width, at))).collect() }
    }

    pub fn spanned_by(width: usize, rows: impl IntoIterator<Item = Row>) -> Option<Self> {
        let mut space = Self::new(width);
        rows.into_iter().try_for_each(|row| space.add(row)).map(|()| space)
    }

    pub fn dimension(&self) -> usize {
        self.basis.iter().flatten().count()
    }

    pub fn is_whole(&self) -> bool {
        self.basis.iter().all(Option::is_some)
    }

    pub fn row_starting_at(&self, column: usize) -> Option<&Row> {
        self.basis[column].as_ref()
    }

    /// Whether the row is in the space.
    pub fn contains(&self, row: Row) -> Option<bool> {
        Some(self.remainder(row)?.start().is_none())
    }

    /// After an overflow the space is of no further use.
    pub fn add(&mut self, row: Row) -> Option<()> {
        let row = self.remainder(row)?;
        let Some(column) = row.start() else { return Some(()) };
        for other in self.basis.iter_mut().flatten().filter(|other| other[column] != 0) {
            *other = other.without(&row, column)?;
        }
        self.basis[column] = Some(row);
        Some(())
    }

    fn remainder(&self, mut row: Row) -> Option<Row> {
        for (column, pivot) in self.basis.iter().enumerate() {
            if let Some(pivot) = pivot.as_ref().filter(|_| row[column] != 0) {
                row = row.without(pivot, column)?;
            }
        }
        Some(row)
    }

    /// A basis of the rows whose product with every row of the space is zero.
    pub fn complement(&self) -> Option<Vec<Row>> {
        let pivots =
            || self.basis.iter().enumerate().filter_map(|(at, row)| Some(row.as_ref()?[at]));
        let scale = pivots().try_fold(1i64, |scale, pivot| {
            scale.checked_mul(pivot / greatest_common_divisor(scale.into(), pivot.into()) as i64)
        })?;
        let solution = |free: usize| {
            let entry = |(at, row): (usize, &Option<Row>)| match row {
                Some(row) => (-row[free]).checked_mul(scale.checked_div(row[at])?),
                None => Some(if at == free { scale } else { 0 }),
            };
            self.basis.iter().enumerate().map(entry).collect()
        };
        (0..self.basis.len()).filter(|&column| self.basis[column].is_none()).map(solution).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::{Row, Space};

    #[test]
    fn a_space_and_its_complement_make_up_the_whole() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let (width, height) = (random.usize(1..6), random.usize(0..6));
            let row = |_| (0..width).map(|_| random.i64(-3..=3)).collect();
            let rows: Vec<Row> = (0..height).map(row).collect();
            let space = Space::spanned_by(width, rows.clone()).unwrap();
            let complement = space.complement().unwrap();
            assert!(rows.iter().all(|row| space.contains(row.clone()) == Some(true)));
            assert!(rows.iter().all(|row| complement.iter().all(|it| it.dot(row) == Some(0))));
            assert_eq!(space.dimension() + complement.len(), width);
            assert!(
                Space::spanned_by(width, rows.into_iter().chain(complement)).unwrap().is_whole()
            );
        }
    }
}
