//! Why two languages are equal, or one is within the other, as data that prints as text.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use crate::query::compare::Side;

/// A form's symbols: rule names, terminals in quotes, and `#1`, `#2`, … for [`Definition`]s. A name
/// that both grammars have ends in `₁` or `₂`.
pub type Form = Vec<String>;

/// The reason for an `equal`, a `subset` or a `disjoint`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "method", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Proof {
    /// The grammars have the same rules, but for names, order and copies.
    #[non_exhaustive]
    SameRules {
        /// A name of the first grammar and its counterpart, from the starts on.
        pairs: Vec<[String; 2]>,
    },
    /// Each inclusion has a proof of its own.
    #[non_exhaustive]
    Inclusions {
        /// One for a subset, and two for an equality.
        inclusions: Vec<Inclusion>,
    },
    /// Both languages are regular, and their automata were compared.
    Automata,
    /// The question is decidable for these languages, and all cases were gone through: the product of
    /// a grammar and an automaton, or the words of a finite language.
    Exhaustion,
}

/// That one language is within the other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Inclusion {
    /// The one that is within the other.
    pub smaller: Side,
    /// The nonterminals that the claims use besides those of the grammars.
    pub definitions: Vec<Definition>,
    /// They are proved together by induction, and the first is about the starts. There are none if one
    /// language is regular, and its product with the other's grammar decided the inclusion.
    pub claims: Vec<Claim>,
}

/// A nonterminal that is in neither grammar.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Definition {
    /// Such as `#1`.
    pub name: String,
    /// Its right sides.
    pub rules: Vec<Form>,
}

/// Every word that one form derives, another does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// The smaller form.
    pub form: Form,
    /// The larger form.
    pub bound: Form,
    /// The position in `form`, from 0, of the nonterminal that has a case for each rule. Without one,
    /// `form` is the only case.
    pub split: Option<usize>,
    /// Between them they have all the words of `form`.
    pub cases: Vec<Case>,
}

/// A chain of inclusions that ends in a claim's bound.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// Where it begins.
    pub form: Form,
    /// Each leads to a form with no fewer words.
    pub links: Vec<Link>,
}

/// One inclusion of a chain.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Link {
    /// The numbers, from 1, of the claims that are used on parts of the form before. With none, the
    /// new form derives that one.
    pub claims: Vec<usize>,
    /// The new form.
    pub form: Form,
}

impl fmt::Display for Proof {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SameRules { pairs } => {
                out.write_str(
                    "The grammars have the same rules, with these names for each other:",
                )?;
                pairs.iter().try_for_each(|[first, second]| write!(out, "\n  {first} = {second}"))
            }
            Self::Inclusions { inclusions } => write!(out, "{}", inclusions.iter().format("\n")),
            Self::Automata => {
                out.write_str("Both languages are regular, and their automata were compared.")
            }
            Self::Exhaustion => out.write_str(
                "One language is regular or finite, so all cases could be gone through.",
            ),
        }
    }
}

impl fmt::Display for Inclusion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self.smaller {
            Side::First => "The first is within the second",
            Side::Second => "The second is within the first",
        })?;
        if self.claims.is_empty() {
            return out.write_str(", by the product of the grammar and the automaton.");
        }
        out.write_str(", by induction:")?;
        for Definition { name, rules } in &self.definitions {
            write!(out, "\n  let {name} -> {}", rules.iter().map(spelled).format(" | "))?;
        }
        for (Claim { form, bound, split, cases }, number) in self.claims.iter().zip(1..) {
            write!(out, "\n  ({number}) {} ⊆ {}", spelled(form), spelled(bound))?;
            if let Some(split) = *split {
                write!(out, ", by the rules of {}", form[split])?;
                if form.iter().filter(|it| **it == form[split]).count() > 1 {
                    write!(out, " at position {}", split + 1)?;
                }
            }
            cases.iter().try_for_each(|case| write!(out, "\n      {case}"))?;
        }
        Ok(())
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&spelled(&self.form))?;
        self.links.iter().try_for_each(|Link { claims, form }| match claims[..] {
            [] => write!(out, "  ⊆  {}", spelled(form)),
            _ => write!(out, "  ⊆({})  {}", claims.iter().format(","), spelled(form)),
        })
    }
}

fn spelled(form: &Form) -> String {
    if form.is_empty() { "ε".to_owned() } else { form.join(" ") }
}
