//! What a proof of inclusion consists of. The searches write this, and the checker reads it.

use crate::base::id::define_id;

define_id! {
    /// A letter or a nonterminal, of either grammar or of a proof.
    Sym
}

define_id! {
    /// The position of a claim in its certificate.
    ClaimId
}

/// A sentential form. Its words are those that it derives.
pub type Form = Vec<Sym>;

/// The rules of both grammars, over one set of symbols.
#[derive(Clone, Debug)]
pub struct Rules {
    /// The first symbols are letters, which have no rules. No two share a character or a token.
    pub letter_count: usize,
    /// The right sides of each symbol.
    pub of: Vec<Vec<Form>>,
}

/// Replaces a part of a form by something that has all its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The right side of a rule of `left`, found at position `at`, becomes `left`.
    Rule { at: usize, left: Sym, rule: usize },
    /// The form of a claim, found at position `at`, becomes its bound.
    Claim { at: usize, claim: ClaimId },
}

/// Every word of `form` is a word of `bound`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    pub form: Form,
    pub bound: Form,
    /// The position in `form` of the nonterminal whose rules give the cases. Without one, `form`
    /// itself is the only case.
    pub split: Option<usize>,
    /// The steps that lead from each case to `bound`.
    pub cases: Vec<Vec<Step>>,
}

/// Claims that are proved together, by induction. The first is the one that was asked about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// The right sides of more nonterminals, which are numbered after those of the grammars.
    pub definitions: Vec<Vec<Form>>,
    pub claims: Vec<Claim>,
}

impl Certificate {
    pub fn rules_of<'a>(&'a self, given: &'a Rules, symbol: Sym) -> Option<&'a [Form]> {
        let defined = || self.definitions.get(symbol.index() - given.of.len());
        given.of.get(symbol.index()).or_else(defined).map(Vec::as_slice)
    }
}
