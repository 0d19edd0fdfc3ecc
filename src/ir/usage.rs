//! Which names a program or grammar defines and uses.

use fixedbitset::FixedBitSet;

use super::{Dependencies, Language, NameId, Names, Production};

/// The predicates or nonterminals, helpers aside, that are of no use. Each is in one list at most,
/// except that an unproductive one can be unreachable too.
#[derive(Clone, Debug, Default)]
pub struct Useless {
    /// Used, but without a clause.
    pub undefined: Vec<NameId>,
    /// Not used by the start.
    pub unreachable: Vec<NameId>,
    /// With clauses, none of which can ever apply.
    pub unproductive: Vec<NameId>,
}

/// A program or grammar, reduced to which clause defines and uses which name.
pub struct Usage<'a> {
    pub names: &'a Names,
    pub start: NameId,
    /// The name that each clause or rule defines.
    pub heads: Vec<NameId>,
    pub dependencies: Dependencies,
    language: &'a Language,
}

impl<'a> Usage<'a> {
    /// `None` for an automaton.
    pub fn of(language: &'a Language) -> Option<Self> {
        let (start, heads, dependencies) = match language {
            Language::Efs(efs) => {
                let heads = efs.clauses.iter().map(|clause| clause.head.predicate);
                (efs.start, heads.collect(), efs.dependencies())
            }
            Language::Us(us) => {
                let heads = us.clauses.iter().map(|clause| clause.head.predicate);
                (us.start, heads.collect(), us.dependencies())
            }
            Language::Cfg(cfg) => {
                let heads = cfg.rules.iter().map(|rule| rule.left);
                (cfg.start, heads.collect(), cfg.dependencies())
            }
            Language::Csg(csg) => {
                let heads =
                    csg.productions.iter().map(|it| it.rewritten().next().unwrap_or(csg.start));
                (csg.start, heads.collect(), csg.dependencies())
            }
            Language::Automaton(_) | Language::Pda(_) => return None,
        };
        Some(Self { names: language.names()?, start, heads, dependencies, language })
    }

    /// Whether a reader or a pass made the name up.
    pub fn is_helper(&self, name: NameId) -> bool {
        matches!(self.language, Language::Cfg(cfg) if cfg.is_helper(name))
    }

    pub fn useless(&self) -> Useless {
        let productive = match self.language {
            Language::Efs(efs) => efs.productive(),
            Language::Us(us) => us.productive(),
            Language::Cfg(cfg) => cfg.productive(),
            // Whether a nonterminal ever leads to a word cannot be decided there.
            Language::Csg(_) => (0..self.names.len()).collect(),
            Language::Automaton(_) | Language::Pda(_) => FixedBitSet::new(),
        };
        let mut defined = FixedBitSet::with_capacity(self.names.len());
        defined.extend(self.heads.iter().map(|name| name.index()));
        if let Language::Csg(csg) = self.language {
            defined
                .extend(csg.productions.iter().flat_map(Production::rewritten).map(NameId::index));
        }
        let mut used = FixedBitSet::with_capacity(self.names.len());
        let uses = self.names.ids().flat_map(|name| self.dependencies.uses(name));
        used.extend(uses.chain([&self.start]).map(|name| name.index()));
        let reachable = self.dependencies.reachable([self.start]);
        let select = |test: &dyn Fn(usize) -> bool| {
            self.names.ids().filter(|&name| test(name.index()) && !self.is_helper(name)).collect()
        };
        Useless {
            undefined: select(&|name| used[name] && !defined[name]),
            unreachable: select(&|name| defined[name] && !reachable[name]),
            unproductive: select(&|name| defined[name] && !productive[name]),
        }
    }
}
