//! Putting a proof of equality or inclusion in the user's names.

pub mod data;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use self::data::{Case, Claim, Definition, Form, Inclusion, Link, Proof};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::text::visible;
use crate::formats::cfg::push_terminal;
use crate::ir::ClassId;
use crate::query::compare::Side;
use crate::query::compare::proof::certificate::{self, Certificate, Step, Sym};
use crate::query::compare::proof::pair::Pair;
use crate::query::compare::proof::{self, Ground};

/// What a symbol of a form takes, with its text.
const BYTES_PER_SYMBOL: usize = 64;

pub fn describe(proof: &proof::Proof, context: &Context) -> Result<Proof> {
    let pair = &proof.pair;
    if let (true, Some(Ground::Certificate(certificate))) =
        (proof.has_same_rules, proof.grounds.first())
    {
        let name = |form: &[Sym]| {
            let (side, name) = pair.origin(form[0])?;
            Some(visible(&pair.grammars[side].names[name]).into_owned())
        };
        let pairs =
            certificate.claims.iter().filter_map(|it| Some([name(&it.form)?, name(&it.bound)?]));
        return Ok(Proof::SameRules { pairs: pairs.collect() });
    }
    let inclusions =
        proof.grounds.iter().zip([Side::First, Side::Second]).map(|(ground, smaller)| {
            let Ground::Certificate(certificate) = ground else {
                return Ok(Inclusion { smaller, definitions: Vec::new(), claims: Vec::new() });
            };
            let meter = context.pass("writing the proof");
            Writer { pair, certificate, defined: IndexSet::default(), written: 0, meter }
                .inclusion(smaller)
        });
    Ok(Proof::Inclusions { inclusions: inclusions.collect::<Result<_>>()? })
}

/// Its certificate has been checked, so every step fits.
struct Writer<'a> {
    pair: &'a Pair,
    certificate: &'a Certificate,
    /// The symbols without a name, in the order of their first use.
    defined: IndexSet<Sym, FxBuildHasher>,
    /// How many symbols all forms have had.
    written: usize,
    meter: Meter<'a>,
}

impl<'a> Writer<'a> {
    fn inclusion(mut self, smaller: Side) -> Result<Inclusion> {
        let claims = self.certificate.claims.iter().map(|claim| self.claim(claim)).try_collect()?;
        let mut definitions = Vec::new();
        while let Some(&symbol) = self.defined.get_index(definitions.len()) {
            let rules = self.rules_of(symbol).iter().map(|right| self.form(right)).try_collect()?;
            definitions.push(Definition { name: self.name(symbol), rules });
        }
        Ok(Inclusion { smaller, definitions, claims })
    }

    fn rules_of(&self, symbol: Sym) -> &'a [certificate::Form] {
        self.certificate.rules_of(&self.pair.rules, symbol).unwrap_or_default()
    }

    fn claim(&mut self, claim: &certificate::Claim) -> Result<Claim> {
        let (form, bound) = (self.form(&claim.form)?, self.form(&claim.bound)?);
        let cases = claim.cases.iter().enumerate().map(|(rule, steps)| {
            let mut case = claim.form.clone();
            if let Some(at) = claim.split {
                case.splice(at..=at, self.rules_of(claim.form[at])[rule].iter().copied());
            }
            self.case(case, steps)
        });
        Ok(Claim { form, bound, split: claim.split, cases: cases.try_collect()? })
    }

    /// A run of rules is one link, and so is a run of claims about symbols further and further right.
    fn case(&mut self, mut form: certificate::Form, steps: &[Step]) -> Result<Case> {
        let all = &self.certificate.claims;
        let is_one_link = |before: &Step, after: &Step| match (*before, *after) {
            (Step::Rule { .. }, Step::Rule { .. }) => true,
            (Step::Claim { at: first, claim }, Step::Claim { at, .. }) => {
                first + all[claim.index()].bound.len() <= at
            }
            _ => false,
        };
        let mut case = Case { form: self.form(&form)?, links: Vec::new() };
        for run in steps.chunk_by(is_one_link) {
            let mut claims = Vec::new();
            for &step in run {
                match step {
                    Step::Rule { at, left, rule } => {
                        form.splice(at..at + self.rules_of(left)[rule].len(), [left]);
                    }
                    Step::Claim { at, claim } => {
                        let used = &all[claim.index()];
                        form.splice(at..at + used.form.len(), used.bound.iter().copied());
                        claims.push(claim.index() + 1);
                    }
                }
            }
            case.links.push(Link {
                claims: claims.into_iter().unique().collect(),
                form: self.form(&form)?,
            });
        }
        Ok(case)
    }

    fn form(&mut self, form: &[Sym]) -> Result<Form> {
        self.written += form.len();
        self.meter.memory(self.written.saturating_mul(BYTES_PER_SYMBOL))?;
        Ok(form.iter().map(|&symbol| self.name(symbol)).collect())
    }

    fn name(&mut self, symbol: Sym) -> String {
        let pair = self.pair;
        if let Some((side, name)) = pair.origin(symbol) {
            let mark = if pair.namesake(symbol).is_some() { ["₁", "₂"][side] } else { "" };
            return format!("{}{mark}", visible(&pair.grammars[side].names[name]));
        }
        if symbol.index() >= pair.rules.letter_count {
            return format!("#{}", self.defined.insert_full(symbol).0 + 1);
        }
        let terminals = pair.classes.terminals(ClassId(symbol.0)).map(|terminal| {
            let mut text = String::new();
            push_terminal(&mut text, terminal, &pair.alphabet);
            visible(&text).into_owned()
        });
        terminals.exactly_one().unwrap_or_else(|mut several| format!("({})", several.join(" | ")))
    }
}
