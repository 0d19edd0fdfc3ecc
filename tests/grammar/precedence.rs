//! Greibach normal form of many levels of precedence.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::common::seeded;
use crate::families::chain;
use crate::oracle::Grammar;
use crate::rewriting::Rewrite::Gnf;
use crate::rewriting::cfg;

/// The ways to write a level `A` over `B`, with `R` for a helper and `o` and `p` for operators.
const LEVELS: [&str; 7] = [
    "A=AoB A=B",
    "A=BoA A=B",
    "A=AoA A=ApB A=B",
    "A=AB A=B",
    "A=AoApB A=B",
    "A=BR R=oBR R=pBR R=",
    "A=BR R=RoB R=",
];
/// These look much the same, but do not derive `B (α B)*`.
const OTHERS: [&str; 8] = [
    "A=AoB A=BpA A=B",
    "A=BoB A=B",
    "A=oA A=B",
    "A=AoB A=B A=p",
    "A=BR R=oBR R=pB R=",
    "A=BR R=oBR R=RpB R=pB R=oB A=B",
    "A=BR R=oR R=",
    "A=BR R=oBR R=oB R=RR R=pBRo A=B",
];

/// `A0` to `A{n}`, where `operators` gives the two terminals of each level.
fn tower(levels: &[&str], operators: impl Fn(usize) -> [String; 2]) -> String {
    let mut text = String::new();
    for (at, level) in levels.iter().enumerate() {
        for rule in level.split(' ') {
            let items = rule.chars().map(|item| match item {
                'A' | 'R' => format!("{item}{at}"),
                'B' => format!("A{}", at + 1),
                '=' => "->".to_owned(),
                _ => format!("'{}'", operators(at)[usize::from(item == 'p')]),
            });
            text += &(Vec::from_iter(items).join(" ") + "\n");
        }
    }
    text + &format!("A{} -> 'n'\n", levels.len())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn towers_keep_their_words(
        levels in vec(select([&LEVELS[..], &LEVELS, &OTHERS].concat()), 3..6),
        inner in 0..4usize,
    ) {
        let letters = |at: usize| [at, at + 5].map(|it| char::from(b'a' + it as u8).to_string());
        let text = tower(&levels, letters) + &format!("A{} -> '(' A{inner}\n", levels.len());
        prop_assert_eq!(Gnf.checked(&Gnf.of(&cfg(&text))).words(5), Grammar::read(&text).words(5));
    }
}

#[test]
fn the_result_is_linear_in_the_levels() {
    const COUNT: usize = 1_000;
    // An operator that holds its own level would keep that level in use.
    let plain = LEVELS.into_iter().filter(|level| !level.contains("oAp"));
    let levels = Vec::from_iter(plain.cycle().take(COUNT));
    let text = tower(&levels, |at| [format!("o{at}"), format!("p{at}")]);
    assert!(Gnf.within(&cfg(&format!("{text}A{COUNT} -> '(' A0 ')'")), 6 * COUNT).is_ok());
}

#[test]
fn the_result_is_quadratic_if_every_level_is_used() {
    const COUNT: usize = 200;
    let uses = Vec::from_iter((0..COUNT).map(|at| format!("'k{at}' A{at} ';'")));
    let source = chain(COUNT, "A# 'op#' @ | @", &format!("'n' | {}", uses.join(" | ")));
    assert!(Gnf.within(&source, 5 * COUNT * COUNT).is_ok());
}
