//! The checker has to reject what is no proof.

use super::{Rules, accepts, weights};
use crate::base::context::Context;
use crate::ir::{self, Cfg};
use crate::query::ambiguity::certificate::{Argument, Certificate};
use crate::query::ambiguity::proofs::{Reading, without_overlap};
use crate::{Format, Language};

fn grammar(text: &str) -> Cfg {
    let language = Language::parse(text, Format::Cfg).unwrap();
    let ir::Language::Cfg(grammar) = &**language.ir() else { unreachable!() };
    grammar.clone()
}

fn is_accepted(grammar: &Cfg, certificate: &Certificate) -> bool {
    accepts(grammar, certificate, &mut Context::default().pass("checking")).unwrap()
}

/// A grammar with a certificate of each kind, and an ambiguous one that differs in one rule.
fn proofs() -> Vec<(Cfg, Certificate, Cfg)> {
    let meter = &mut Context::default().pass("proving");
    let texts = [
        ["S -> Aa | Bb\nA -> c\nB -> c", "S -> Aa | Ba\nA -> c\nB -> c"],
        ["S -> Aaab | Baaa\nA -> b\nB -> b", "S -> Aaab | Baab\nA -> b\nB -> b"],
        ["S -> aSa | bSb | a | b", "S -> aSa | aSS | a | b"],
    ];
    let [lr1, noncanonical, palindromes] = texts.map(|[text, _]| grammar(text));
    let certificates = [
        Reading::new(&lr1, false, meter).unwrap().as_lr1(meter),
        Reading::new(&noncanonical, false, meter).unwrap().as_noncanonical(0, meter),
        without_overlap(&palindromes, 0, meter),
    ];
    let proofs = texts.into_iter().zip(certificates);
    proofs.map(|([text, near], it)| (grammar(text), it.unwrap().unwrap(), grammar(near))).collect()
}

#[test]
fn a_certificate_proves_nothing_about_an_ambiguous_neighbour() {
    for (grammar, certificate, ambiguous) in proofs() {
        assert!(is_accepted(&grammar, &certificate));
        assert!(!is_accepted(&ambiguous, &certificate));
    }
}

/// Each way to take one thing out of a certificate.
fn damaged(certificate: &Certificate) -> Vec<Certificate> {
    let mut all = Vec::new();
    let mut damage = |edit: &dyn Fn(&mut Argument)| {
        let mut copy = certificate.clone();
        edit(&mut copy.argument);
        all.push(copy);
    };
    match &certificate.argument {
        Argument::NoOverlap(walks) => {
            for pair in &walks.pairs {
                damage(&|it| {
                    if let Argument::NoOverlap(it) = it {
                        it.pairs.remove(pair);
                    }
                });
            }
        }
        Argument::Parser(states, rivalry) => {
            for pair in rivalry.pairs.keys() {
                damage(&|it| {
                    if let Argument::Parser(_, it) = it {
                        it.pairs.remove(pair);
                    }
                });
                damage(&|it| {
                    if let Argument::Parser(_, it) = it {
                        it.pairs.insert(*pair, 99);
                    }
                });
            }
            for (at, state) in states.iter().enumerate() {
                damage(&|it| {
                    if let Argument::Parser(it, _) = it {
                        it[at].kernel.pop();
                    }
                });
                if !state.moves.is_empty() {
                    damage(&|it| {
                        if let Argument::Parser(it, _) = it {
                            it[at].moves.pop();
                        }
                    });
                }
                if !state.kernel[0].1.is_clear() {
                    damage(&|it| {
                        if let Argument::Parser(it, _) = it {
                            it[at].kernel[0].1.clear();
                        }
                    });
                }
                if !state.predicted.is_empty() {
                    damage(&|it| {
                        if let Argument::Parser(it, _) = it {
                            it[at].predicted[0].1.clear();
                        }
                    });
                }
            }
        }
    }
    all
}

#[test]
fn weights_have_to_part_the_rules_and_bound_every_word() {
    let text = "S -> A | B\nA -> aAb | ab\nB -> aBbb | abb";
    let meter = &mut Context::default().pass("proving");
    let certificate = without_overlap(&grammar(text), 0, meter).unwrap().unwrap();
    assert!(is_accepted(&grammar(text), &certificate));
    let Argument::NoOverlap(walks) = &certificate.argument else { unreachable!() };
    let (weighing, pair) = (&walks.weighed[&[0, 1]], [0, 1]);
    for (text, expected) in [
        (text, true),
        (&text.replace("| abb", "| ab"), false),
        (&text.replace("aBbb", "aaBb"), false),
    ] {
        let rules = Rules::new(&grammar(text), &certificate, meter).ok().unwrap();
        assert_eq!(weights::check(pair, weighing, &rules).is_ok(), expected, "{text}");
    }
}

#[test]
fn no_part_of_a_certificate_can_be_left_out() {
    for (grammar, certificate, _) in proofs() {
        let damaged = damaged(&certificate);
        assert!(damaged.len() > 10);
        assert!(damaged.iter().all(|certificate| !is_accepted(&grammar, certificate)));
    }
}
