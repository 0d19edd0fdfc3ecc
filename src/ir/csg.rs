//! Grammars of types 0 and 1, whose rules can have any left side.

use itertools::Itertools;

use super::{Alphabet, Cfg, ClassViolation, Dependencies, Item, NameId, Names, Rule};

/// `left -> right`. The left side is not empty, and has no range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Production {
    pub left: Vec<Item>,
    pub right: Vec<Item>,
}

/// Its words are the strings of terminals that the start can be rewritten to.
#[derive(Clone, Debug, Default)]
pub struct Csg {
    pub alphabet: Alphabet,
    pub names: Names,
    pub start: NameId,
    pub productions: Vec<Production>,
}

impl Production {
    pub fn can_have_left(items: &[Item]) -> bool {
        let mut terminals = items.iter().filter_map(|item| item.terminal());
        !items.is_empty() && terminals.all(|terminal| terminal.as_single().is_some())
    }

    /// The nonterminals of its left side.
    pub fn rewritten(&self) -> impl Iterator<Item = NameId> + Clone {
        self.left.iter().filter_map(|item| item.nonterminal())
    }
}

impl Csg {
    /// The same rules as a context-free grammar, or the first that is not context-free.
    pub fn to_cfg(&self) -> Result<Cfg, ClassViolation> {
        let rules = self.productions.iter().enumerate().map(|(clause, it)| match it.left[..] {
            [Item::Nonterminal(left)] => Ok(Rule { left, right: it.right.clone() }),
            _ => Err(ClassViolation {
                clause,
                reason: "the left side is not one nonterminal".into(),
            }),
        });
        let (rules, start) = (rules.try_collect()?, self.start);
        Ok(Cfg {
            alphabet: self.alphabet.clone(),
            names: self.names.clone(),
            start,
            rules,
            ..Cfg::default()
        })
    }

    /// Whether a rule only gives the empty word: it is `S -> ε`, and the start is on no right side.
    pub fn empty_word_rules(&self) -> impl Fn(&Production) -> bool {
        let start = [Item::Nonterminal(self.start)];
        let is_unused = !self.productions.iter().any(|it| it.right.contains(&start[0]));
        move |production| is_unused && production.left == start && production.right.is_empty()
    }

    /// The first rule that makes a form shorter. Without one the grammar is monotone, or of type 1.
    pub fn shrinking_rule(&self) -> Option<ClassViolation> {
        let gives_empty_word = self.empty_word_rules();
        ClassViolation::first(&self.productions, |it| {
            let reason = "the right side is shorter than the left, so the grammar is unrestricted";
            (it.right.len() < it.left.len() && !gives_empty_word(it)).then(|| reason.to_owned())
        })
    }

    /// Each nonterminal of a left side uses those of its right side. The start stands in for a left
    /// side of terminals alone.
    pub fn dependencies(&self) -> Dependencies {
        let edges = self.productions.iter().flat_map(|it| {
            let users = it.rewritten().chain(it.rewritten().next().is_none().then_some(self.start));
            users.unique().cartesian_product(it.right.iter().filter_map(|item| item.nonterminal()))
        });
        Dependencies::new(self.names.len(), edges)
    }
}

impl From<Cfg> for Csg {
    fn from(Cfg { alphabet, names, start, rules, .. }: Cfg) -> Self {
        let production =
            |Rule { left, right }| Production { left: vec![Item::Nonterminal(left)], right };
        Self { alphabet, names, start, productions: rules.into_iter().map(production).collect() }
    }
}
