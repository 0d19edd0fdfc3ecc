//! The checker against certificates that are forged or damaged. `tests/equality` has the searches.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::certificate::{Certificate, Claim, ClaimId, Form, Rules, Step, Sym};
use super::pair::Pair;
use super::{Attempt, Ground, checker, pair_of};
use crate::base::context::Context;
use crate::query::compare::Scope;
use crate::{Format, Language};

/// The oracle lists the words up to this length.
const LONGEST: usize = 6;

fn accepts(rules: &Rules, goal: [Sym; 2], certificate: &Certificate) -> bool {
    checker::accepts(rules, goal, certificate, &mut Context::default().pass("")).unwrap()
}

fn proof_of(first: &str, second: &str) -> (Pair, Vec<Ground>) {
    let languages =
        [first, second].map(|it| Language::parse(&it.replace(';', "\n"), Format::Cfg).unwrap());
    let (languages, context) = (languages.each_ref().map(|it| &**it.ir()), Context::default());
    let pair = pair_of(languages, Scope::default(), &context).unwrap().unwrap();
    let proof =
        Attempt::new(&pair, languages, Scope::default(), &context).finish().unwrap().unwrap();
    (proof.pair, proof.grounds)
}

fn short_words(form: &[Sym], known: &[BTreeSet<Form>]) -> BTreeSet<Form> {
    form.iter().fold(BTreeSet::from([Vec::new()]), |starts, symbol| {
        let words = starts.iter().flat_map(|start| {
            let ends =
                known[symbol.index()].iter().filter(|end| start.len() + end.len() <= LONGEST);
            ends.map(move |end| [&start[..], end].concat())
        });
        words.collect()
    })
}

/// Whether every claim holds of the short words.
fn is_true(rules: &Rules, certificate: &Certificate) -> bool {
    let all: Vec<&Vec<Form>> = rules.of.iter().chain(&certificate.definitions).collect();
    let mut known = vec![BTreeSet::new(); all.len()];
    (0..rules.letter_count).for_each(|letter| _ = known[letter].insert(vec![Sym::new(letter)]));
    loop {
        let before = known.clone();
        for (left, rights) in all.iter().enumerate() {
            known[left].extend(rights.iter().flat_map(|right| short_words(right, &before)));
        }
        if known == before {
            let holds = |it: &Claim| {
                short_words(&it.form, &known).is_subset(&short_words(&it.bound, &known))
            };
            return certificate.claims.iter().all(holds);
        }
    }
}

/// Changes one thing in the certificate or in the grammars.
fn damage(rules: &mut Rules, certificate: &mut Certificate, random: &mut Rng) -> Option<()> {
    let claim_count = certificate.claims.len();
    let symbol = Sym::new(random.usize(..=rules.of.len() + certificate.definitions.len()));
    let given = Sym::new(random.usize(..rules.of.len()));
    let edit = |form: &mut Form, symbol: Sym, random: &mut Rng| {
        let at = random.usize(..=form.len());
        let removed = at..form.len().min(at + random.usize(..2));
        form.splice(removed, random.bool().then_some(symbol));
    };
    let claim = random.choice(&mut certificate.claims)?;
    match random.u32(..10) {
        0 => edit(&mut claim.form, symbol, random),
        1 => edit(&mut claim.bound, symbol, random),
        2 => claim.split = random.bool().then(|| random.usize(..3)),
        3 => drop(claim.cases.pop()),
        4 => drop(random.choice(&mut claim.cases)?.pop()),
        5 => {
            let (at, used) = (random.usize(..3), ClaimId::new(random.usize(..=claim_count)));
            *random.choice(&mut claim.cases)? = vec![Step::Claim { at, claim: used }];
        }
        6 => {
            let steps = random.choice(&mut claim.cases)?;
            *random.choice(steps)? =
                Step::Rule { at: random.usize(..3), left: symbol, rule: random.usize(..3) };
        }
        7 => {
            let rights = random.choice(&mut certificate.definitions)?;
            edit(random.choice(rights)?, symbol, random);
        }
        8 => {
            let rights = random.choice(&mut rules.of)?;
            edit(random.choice(rights)?, given, random);
        }
        _ => random.choice(&mut rules.of[rules.letter_count..])?.push(vec![given]),
    }
    Some(())
}

#[test]
fn a_damaged_certificate_is_rejected_unless_it_is_still_true() {
    let random = &mut Rng::with_seed(2015);
    let (mut rejected, mut accepted) = (0, 0);
    for (first, second) in [
        ("S -> SS | aSb | ε", "S -> aSbS | ε"),
        ("S -> aS | aSb | a", "S -> AB; A -> Aa | a; B -> aBb | ε"),
        ("S -> iS | iSeS | a", "S -> M | U; M -> iMeM | a; U -> iS | iMeU"),
        ("S -> SSb | a", "S -> aR; R -> SbR | ε"),
        ("S -> aSb | T; T -> c | S", "A -> aAb | B; B -> c | A"),
    ] {
        let (pair, grounds) = proof_of(first, second);
        for (side, ground) in grounds.iter().enumerate() {
            let Ground::Certificate(sound) = ground else { panic!("{first} is not regular") };
            assert!(is_true(&pair.rules, sound));
            for _ in 0..200 {
                let (mut rules, mut certificate) = (pair.rules.clone(), sound.clone());
                damage(&mut rules, &mut certificate, random);
                let is_same = rules.of == pair.rules.of && certificate == *sound;
                if !accepts(&rules, pair.inclusion(side), &certificate) {
                    rejected += 1;
                } else if !is_same {
                    accepted += 1;
                    assert!(is_true(&rules, &certificate), "{rules:?} {certificate:?}");
                }
            }
        }
    }
    assert!(rejected > 1000 && accepted > 20, "{rejected} rejected, {accepted} accepted");
}

#[test]
fn an_argument_in_a_circle_is_rejected() {
    let [a, b, s, t, e] = [0, 1, 2, 3, 4].map(Sym);
    let rules = Rules {
        letter_count: 2,
        of: vec![vec![], vec![], vec![vec![a]], vec![vec![b]], vec![vec![]]],
    };
    let by = |claim| Step::Claim { at: 0, claim: ClaimId(claim) };
    let claim = |form: &[Sym], split, steps: &[Step]| Claim {
        form: form.to_vec(),
        bound: vec![t],
        split,
        cases: vec![steps.to_vec()],
    };
    let (fold, conjure) =
        (Step::Rule { at: 0, left: s, rule: 0 }, Step::Rule { at: 1, left: e, rule: 0 });
    let with_empty = Claim { bound: vec![t, e], ..claim(&[s], None, &[conjure, by(0)]) };
    for claims in [
        vec![claim(&[s], None, &[by(0)])],
        // The nonterminal that the claim is used on is no child, but was put together again.
        vec![claim(&[s], Some(0), &[fold, by(0)])],
        // One use on the cycle descends, and the other undoes that.
        vec![claim(&[s], None, &[conjure, by(1)]), claim(&[s, e], Some(1), &[by(0)])],
        // What stands beside the use may be empty, so the word need not shrink.
        vec![claim(&[s], None, &[by(1), by(2)]), with_empty, claim(&[t, e], Some(1), &[])],
        // A letter has no rules, but is not without words.
        vec![claim(&[s], Some(0), &[by(1)]), Claim { cases: vec![], ..claim(&[a], Some(0), &[]) }],
        // A true claim, but not the one that was asked about.
        vec![claim(&[t], None, &[])],
        vec![],
    ] {
        let certificate = Certificate { definitions: Vec::new(), claims };
        assert!(!accepts(&rules, [s, t], &certificate), "{certificate:?}");
    }
}
