//! The linear equations that hold between the lengths of each predicate's arguments, such as
//! |X| = |Y| = |Z| in `p(a X, a Y, a Z) <- p(X, Y, Z). p(a, a, a).`
//!
//! They can fix where a variable ends, so that `q(X Y Z) <- p(X, Y, Z).` has one split to try and
//! not a square number. This is Karr's analysis (1976): the lengths of a predicate's true atoms
//! span a space, which grows with each clause until no clause adds to it.

use rustc_hash::FxHashMap;

use super::profile::WordProfile;
use super::rule::Rule;
use crate::base::linear::{Row, Space};
use crate::ir::{Components, Groups, NameId, Piece};

/// Elimination is cubic in a clause's variables. No clause that a person writes has more.
const MOST_VARIABLES: usize = 24;

/// For each predicate of several arguments, the span of (|A1|, …, |An|, 1) over its true atoms.
pub struct LengthRelations(FxHashMap<NameId, Space>);

impl LengthRelations {
    pub fn of(rules: &[Rule], by_head: &Groups<u32>, components: &Components) -> Self {
        let mut relations = Self(FxHashMap::default());
        for group in &components.members {
            let own = group.iter().flat_map(|predicate| by_head.get(predicate.index()));
            let own = own.map(|&clause| &rules[clause as usize]);
            let own: Vec<&Rule> = own.filter(|rule| rule.head.arguments.len() > 1).collect();
            for Rule { head, .. } in &own {
                relations.0.insert(head.predicate, Space::new(head.arguments.len() + 1));
            }
            while own.iter().filter(|rule| relations.add(rule)).count() > 0 {}
        }
        relations
    }

    /// Widens the head's space by what the rule concludes. Returns whether that added anything.
    fn add(&mut self, rule: &Rule) -> bool {
        let width = rule.variables.len() + 1;
        let heads = || {
            let equations = self.equations(rule, &rule.variables)?;
            let solutions = Space::spanned_by(width, equations)?.complement()?;
            let patterns = rule.head.arguments.iter().map(|pattern| length(pattern, width));
            let forms: Vec<Row> = patterns.chain([Row::unit(width, width - 1)]).collect();
            let image = |solution: &Row| forms.iter().map(|form| form.dot(solution)).collect();
            solutions.iter().map(image).collect::<Option<Vec<Row>>>()
        };
        let heads = heads();
        let space = self.0.get_mut(&rule.head.predicate).expect("every head has a space");
        let before = space.dimension();
        if heads.is_none_or(|heads| heads.into_iter().any(|head| space.add(head).is_none())) {
            *space = Space::whole(rule.head.arguments.len() + 1);
        }
        space.dimension() > before
    }

    /// Rows over (|X1|, …, |Xn|, 1) that are zero whenever the rule's conditions hold. `None` where
    /// the numbers or the clause are too large.
    pub fn equations(&self, rule: &Rule, variables: &[WordProfile]) -> Option<Vec<Row>> {
        let (width, mut equations) = (variables.len() + 1, Vec::new());
        if variables.len() > MOST_VARIABLES {
            return None;
        }
        let one = Row::unit(width, width - 1);
        for atom in rule.conditions.iter().map(|condition| &condition.atom) {
            let Some(space) = self.0.get(&atom.predicate) else { continue };
            let patterns = atom.arguments.iter().map(|pattern| length(pattern, width));
            let forms: Vec<Row> = patterns.chain([one.clone()]).collect();
            for relation in space.complement()? {
                equations.push(Row::combination(&relation, &forms)?);
            }
        }
        for (variable, profile) in variables.iter().enumerate() {
            if profile.min_len == profile.max_len {
                let factors = Row::from_iter([1, -i64::try_from(profile.min_len).ok()?]);
                equations
                    .push(Row::combination(&factors, &[Row::unit(width, variable), one.clone()])?);
            }
        }
        Some(equations)
    }

    /// Whether a rule has a condition with any relation, without which no length is fixed.
    pub fn concern(&self, rule: &Rule) -> bool {
        let mut spaces = rule.conditions.iter().filter_map(|it| self.0.get(&it.atom.predicate));
        spaces.any(|space| !space.is_whole())
    }
}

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
