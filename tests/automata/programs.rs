//! Random US programs against their least Herbrand models.

use efsc::Format;
use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::seeded;
use crate::machine::words;
use crate::stages::{check_every_form, parse};

const PREDICATES: usize = 3;
/// The longest word that is asked about.
const ASKED: usize = 4;
/// The longest word in a proof. Goals grow, so it is well above `ASKED`.
const DEPTH: usize = 12;

#[derive(Clone, Debug)]
struct Atom {
    predicate: usize,
    functors: String,
}

#[derive(Clone, Debug)]
struct Clause {
    head: Atom,
    /// A fact that ends in `0`.
    is_ground: bool,
    body: Vec<Atom>,
}

fn programs() -> impl Strategy<Value = Vec<Clause>> {
    let atom = |functors: &'static [&'static str]| {
        (0..PREDICATES, proptest::sample::select(functors))
            .prop_map(|(predicate, functors)| Atom { predicate, functors: functors.to_owned() })
    };
    let head = || atom(&["", "", "a", "a", "b", "b", "aa", "ab", "ba", "bb"]);
    let literal = atom(&["", "", "", "", "", "", "a", "a", "b", "b", "ab", "bb"]);
    let fact = (head(), proptest::bool::weighted(0.8)).prop_map(|(head, is_ground)| Clause {
        head,
        is_ground,
        body: Vec::new(),
    });
    let rule = (head(), prop_oneof![vec(literal.clone(), 1), vec(literal, 1..=3)])
        .prop_map(|(head, body)| Clause { head, is_ground: false, body });
    (vec(rule, 3..9), vec(fact, 2..5)).prop_map(|(rules, facts)| [rules, facts].concat())
}

fn text(program: &[Clause]) -> String {
    let atom = |Atom { predicate, functors }: &Atom, end: &str| {
        let term = functors.chars().rfold(end.to_owned(), |term, it| format!("{it}({term})"));
        format!("p{predicate}({term})")
    };
    let clauses = program.iter().map(|Clause { head, is_ground, body }| {
        let arrow = if body.is_empty() { "" } else { " :- " };
        let body = body.iter().map(|literal| atom(literal, "X")).join(", ");
        format!("{}{arrow}{body}.\n", atom(head, if *is_ground { "0" } else { "X" }))
    });
    clauses.collect()
}

/// The number of `functors` applied to the word `rest`. A word is a 1 followed by a bit for each
/// symbol, the outermost last.
fn applied(functors: &str, rest: usize) -> usize {
    functors.bytes().rfold(rest, |word, functor| 2 * word + usize::from(functor == b'b'))
}

const EMPTY_WORD: usize = 1;

/// For each predicate and word, whether it has a proof within `DEPTH`.
fn least_model(program: &[Clause]) -> Vec<Vec<bool>> {
    let word_count = 2 << DEPTH;
    let mut model = vec![vec![false; word_count]; PREDICATES];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for Clause { head, is_ground, body } in program {
            let end = if *is_ground { EMPTY_WORD + 1 } else { word_count >> head.functors.len() };
            for rest in EMPTY_WORD..end {
                let holds = |atom: &Atom| {
                    model[atom.predicate].get(applied(&atom.functors, rest)) == Some(&true)
                };
                if !holds(head) && body.iter().all(holds) {
                    model[head.predicate][applied(&head.functors, rest)] = true;
                    has_grown = true;
                }
            }
        }
    }
    model
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn every_form_keeps_the_least_model(program in programs()) {
        let source = text(&program);
        let minimal = check_every_form(&parse(&source, Format::Us));
        let proved = &least_model(&program)[program[0].head.predicate];
        for word in words("ab", ASKED) {
            let holds = proved[applied(&word, EMPTY_WORD)];
            prop_assert_eq!(minimal.accepts(&word), holds, "{:?} in\n{}", word, source);
        }
    }
}
