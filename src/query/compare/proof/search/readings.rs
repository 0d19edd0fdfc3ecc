//! Guessing which nonterminals of the larger grammar a nonterminal of the smaller one is within.

use itertools::Itertools;

use super::super::certificate::Sym;
use super::Search;
use super::work::Searched;

/// Of the nonterminals with the same profile. A large grammar can have hundreds of copies of a rule.
const MOST_PARTNERS: usize = 32;
/// Of the nonterminals with a larger profile, so many of the nearest are tried on words.
const MOST_TRIED: usize = 8;
/// So many profiles are compared in one unit of work, as most differ in their first lanes.
const PROFILES_PER_UNIT: usize = 4;

impl Search<'_> {
    /// What `symbol` may be replaced by, the likeliest first. Each needs a lemma, which has not failed.
    pub(super) fn readings(&mut self, symbol: Sym) -> Searched<Vec<Sym>> {
        if !self.is_own(symbol) {
            return Ok(Vec::new());
        }
        let mut readings = self.partners(symbol)?;
        readings.retain(|&larger| !self.has_failed(symbol, larger));
        if readings.is_empty() || self.style.is_wide() {
            let supersets = self.supersets(symbol)?.into_iter();
            readings.extend(supersets.filter(|&larger| !self.has_failed(symbol, larger)));
        }
        Ok(readings.into_iter().unique().collect())
    }

    /// The nonterminals that seem to have the same words, or the same name and more words. They are
    /// not tried on words, since in a large grammar nearly all their lemmas are quicker to prove.
    pub(super) fn partners(&mut self, symbol: Sym) -> Searched<Vec<Sym>> {
        if let Some(known) = self.partners.get(&symbol) {
            return Ok(known.clone());
        }
        let own = &self.system[symbol].profile;
        let fits = |larger: &Sym| own.fits_within(&self.system[*larger].profile);
        let namesake = self.pair.namesake(symbol).filter(fits);
        let alike = self.by_lanes.get(&own.lanes).into_iter().flatten().copied();
        let (with_empty, without): (Vec<Sym>, Vec<Sym>) = alike.take(MOST_PARTNERS).partition(fits);
        let mut partners = namesake.into_iter().chain(with_empty).unique().collect_vec();
        // A normal form has each nonterminal without its empty word.
        if partners.is_empty() {
            let named = self.pair.namesake(symbol).filter(|it| without.contains(it));
            for solid in named.into_iter().chain(without).take(MOST_TRIED) {
                let union = self.system.union(vec![Vec::new(), vec![solid]], &mut self.work)?;
                if named.is_some()
                    || (self.is_plausible(&[symbol], &[union])?
                        && self.is_plausible(&[solid], &[symbol])?)
                {
                    partners.push(union);
                    break;
                }
            }
        }
        self.partners.insert(symbol, partners.clone());
        Ok(partners)
    }

    fn supersets(&mut self, symbol: Sym) -> Searched<Vec<Sym>> {
        if let Some(known) = self.supersets.get(&symbol) {
            return Ok(known.clone());
        }
        let candidates = self.pair.nonterminals(1 - self.side).map(Sym::new);
        self.work.spend(candidates.len() / PROFILES_PER_UNIT)?;
        let (own, profile) = (&self.system[symbol].profile, |it: &Sym| &self.system[*it].profile);
        let fitting = candidates.filter(|larger| own.fits_within(profile(larger)));
        let nearest = fitting.sorted_by_cached_key(|larger| own.distance(profile(larger)));
        let mut supersets = Vec::new();
        for larger in nearest.take(MOST_TRIED) {
            if self.is_plausible(&[symbol], &[larger])? {
                supersets.push(larger);
            }
        }
        self.supersets.insert(symbol, supersets.clone());
        Ok(supersets)
    }
}
