//! Checking a certificate. Every `equal` and `subset` that a search finds rests on this file alone.
//!
//! The checker replays each case, and then makes sure that the induction is well founded. Suppose
//! that some claim were false, and take a word that refutes it. The steps of that word's case lead
//! to the bound, so one of them uses a claim on a part of the word that refutes that claim too, and
//! so on for ever. The word can shrink only finitely often. From then on the uses go round cycles,
//! and on a cycle each has to pass to a smaller derivation tree, which cannot go on either.

use fixedbitset::FixedBitSet;

use super::certificate::{Certificate, Claim, ClaimId, Form, Rules, Step, Sym};
use crate::Result;
use crate::base::context::Meter;
use crate::base::graph::{Graph, horn_closure};

/// A use of one claim in another, on a word that may be the whole word.
struct LevelUse {
    user: ClaimId,
    used: ClaimId,
    /// Whether `used` splits on a child of the nonterminal that `user` splits on.
    descends: bool,
}

struct Checker<'a> {
    given: &'a Rules,
    certificate: &'a Certificate,
    nullable: FixedBitSet,
    level_uses: Vec<LevelUse>,
}

/// Whether `certificate` proves that every word of `smaller` is a word of `larger`.
pub fn accepts(
    given: &Rules,
    [smaller, larger]: [Sym; 2],
    certificate: &Certificate,
    meter: &mut Meter,
) -> Result<bool> {
    let Certificate { definitions, claims } = certificate;
    let symbol_count = given.of.len() + definitions.len();
    let forms = definitions.iter().flatten().chain(claims.iter().map(|claim| &claim.form));
    if forms.flatten().any(|symbol| symbol.index() >= symbol_count)
        || claims.first().is_none_or(|goal| goal.form != [smaller] || goal.bound != [larger])
    {
        return Ok(false);
    }
    let rules = given.of.iter().chain(definitions).enumerate().flat_map(|(left, rights)| {
        rights.iter().map(move |right| (Sym::new(left), right.iter().copied()))
    });
    let nullable = horn_closure(symbol_count, rules);
    let mut checker = Checker { given, certificate, nullable, level_uses: Vec::new() };
    for (number, claim) in claims.iter().enumerate() {
        meter.work(claim.cases.iter().map(Vec::len).sum())?;
        if checker.check_claim(ClaimId::new(number), claim).is_none() {
            return Ok(false);
        }
    }
    Ok(checker.is_well_founded())
}

impl Checker<'_> {
    fn check_claim(&mut self, number: ClaimId, claim: &Claim) -> Option<()> {
        // Each symbol of a case is marked with whether it is a child of the nonterminal that was split.
        let whole = || marked(&claim.form, false).collect::<Vec<_>>();
        let Some(split) = claim.split else {
            let [steps] = &claim.cases[..] else { return None };
            return self.check_case(number, whole(), steps, &claim.bound);
        };
        let parent = *claim.form.get(split)?;
        let rights = self.certificate.rules_of(self.given, parent)?;
        require(parent.index() >= self.given.letter_count && rights.len() == claim.cases.len())?;
        for (right, steps) in rights.iter().zip(&claim.cases) {
            let mut case = whole();
            case.splice(split..=split, marked(right, true));
            self.check_case(number, case, steps, &claim.bound)?;
        }
        Some(())
    }

    fn check_case(
        &mut self,
        user: ClaimId,
        mut form: Vec<(Sym, bool)>,
        steps: &[Step],
        bound: &Form,
    ) -> Option<()> {
        for step in steps {
            let (at, old, new) = match step {
                Step::Rule { at, left, rule } => {
                    let right = self.certificate.rules_of(self.given, *left)?.get(*rule)?;
                    (*at, right, std::slice::from_ref(left))
                }
                Step::Claim { at, claim } => {
                    let claim = self.certificate.claims.get(claim.index())?;
                    (*at, &claim.form, &claim.bound[..])
                }
            };
            let end = at.checked_add(old.len())?;
            let part = form.get(at..end)?;
            require(spells(part, old))?;
            let mut around = form[..at].iter().chain(&form[end..]);
            if let Step::Claim { claim: used, .. } = *step
                && around.all(|(symbol, _)| self.nullable.contains(symbol.index()))
            {
                let split = self.certificate.claims[used.index()].split;
                let descends = split.and_then(|it| part.get(it)).is_some_and(|it| it.1);
                self.level_uses.push(LevelUse { user, used, descends });
            }
            form.splice(at..end, marked(new, false));
        }
        require(spells(&form, bound))
    }

    fn is_well_founded(&self) -> bool {
        let edges = self.level_uses.iter().map(|it| (it.user, it.used));
        let cycles = Graph::new(self.certificate.claims.len(), edges).components();
        self.level_uses.iter().all(|it| it.descends || cycles.of(it.user) != cycles.of(it.used))
    }
}

fn marked(form: &[Sym], is_child: bool) -> impl Iterator<Item = (Sym, bool)> {
    form.iter().map(move |&symbol| (symbol, is_child))
}

fn spells(marked: &[(Sym, bool)], form: &[Sym]) -> bool {
    marked.iter().map(|(symbol, _)| symbol).eq(form)
}

fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}
