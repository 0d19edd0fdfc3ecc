//! Solves a clause's [equations between lengths](super::lengths) for one variable of its head.

use crate::base::linear::{Row, Space};
use crate::ir::Piece;

/// The length of some pieces, as a row over the lengths of the variables and 1.
pub fn length(pieces: &[Piece], width: usize) -> Row {
    let mut row = vec![0; width];
    pieces.iter().for_each(|it| row[it.variable().map_or(width - 1, |at| at.index())] += 1);
    Row::from_iter(row)
}

/// The one length that a variable can have where it is reached in a head.
pub struct FixedLength {
    /// The length times this is the sum of the terms.
    divisor: i64,
    terms: Vec<(Known, i64)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Known {
    /// The length of a variable that has its value.
    Variable(usize),
    /// The symbols of an argument's word that have not been matched yet.
    Rest(usize),
    One,
}

impl FixedLength {
    /// Solves for `wanted`. `rests` has what is left to match of each argument.
    pub fn new(
        wanted: usize,
        is_bound: &[bool],
        rests: &[(usize, &[Piece])],
        equations: &[Row],
    ) -> Option<Self> {
        let count = is_bound.len();
        // Elimination clears the columns from the left, so a row that starts at `wanted` has
        // nothing but known lengths besides.
        let unknown = (0..count).filter(|&at| !is_bound[at] && at != wanted).chain([wanted]);
        let mut columns: Vec<Known> = unknown.map(Known::Variable).collect();
        let place = columns.len() - 1;
        columns.extend((0..count).filter(|&at| is_bound[at]).map(Known::Variable));
        columns.extend(rests.iter().map(|rest| Known::Rest(rest.0)).chain([Known::One]));
        let arranged = |row: &Row, of_rest: Option<usize>| {
            let entry = |&column: &Known| match column {
                Known::Variable(at) => row[at],
                Known::Rest(at) => -i64::from(of_rest == Some(at)),
                Known::One => row[count],
            };
            columns.iter().map(entry).collect()
        };
        let matched = rests.iter().map(|&(at, rest)| arranged(&length(rest, count + 1), Some(at)));
        let rows = equations.iter().map(|row| arranged(row, None)).chain(matched);
        let space = Space::spanned_by(columns.len(), rows)?;
        let row = space.row_starting_at(place)?;
        let terms = columns.iter().copied().zip(row.iter().copied()).skip(place + 1);
        Some(Self { divisor: -row[place], terms: terms.filter(|term| term.1 != 0).collect() })
    }

    /// The variables whose values it reads.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        self.terms
            .iter()
            .filter_map(|term| if let Known::Variable(at) = term.0 { Some(at) } else { None })
    }

    /// `None` if no length will do.
    pub fn evaluate(&self, len_of: impl Fn(Known) -> usize) -> Option<usize> {
        let terms =
            self.terms.iter().map(|&(known, factor)| i128::from(factor) * len_of(known) as i128);
        let (sum, divisor) = (terms.sum::<i128>(), i128::from(self.divisor));
        (sum % divisor == 0).then(|| usize::try_from(sum / divisor).ok())?
    }
}
