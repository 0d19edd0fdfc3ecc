//! Sets of terminals. Until the end each is a token of its own, so any construction can use them.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::budget::Budget;
use crate::base::context::{Context, Meter};
use crate::base::error::Result;
use crate::ir::{Alphabet, Atom, Cfg, Efs, Item, NameId, Rule, Terminal};
use crate::passes::grammar::effort::Poller;
use crate::passes::grammar::table::{Table, symbol_count};
use crate::passes::grammar::unit_rules::unit_graph;
use crate::passes::notation::rule_to_clause;

/// The sets may have so many members in all for each symbol of the grammar. Without a bound, a
/// chain of sets that each add a member to the last would take quadratic space.
const MOST_MEMBERS_PER_SYMBOL: u64 = 64;

pub(super) struct Sets {
    /// The source's alphabet, and that with a token for each set.
    source: Alphabet,
    alphabet: Alphabet,
    /// By their sorted members, which are at least two terminals of the source.
    sets: IndexMap<Vec<Terminal>, Set, FxBuildHasher>,
    positions: FxHashMap<Terminal, usize>,
}

struct Set {
    token: Terminal,
    origin: Origin,
}

enum Origin {
    /// The nonterminal that derives just this set, and is in no rule any more.
    Nonterminal(NameId),
    /// The name of the nonterminal in whose rules the set was first met.
    PartOf(Box<str>),
}

impl Sets {
    pub fn new(alphabet: &Alphabet) -> Self {
        let (sets, positions) = Default::default();
        Self { source: alphabet.clone(), alphabet: alphabet.clone(), sets, positions }
    }

    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    pub fn members<'a>(&'a self, terminal: &'a Terminal) -> &'a [Terminal] {
        let set = self.positions.get(terminal).and_then(|&position| self.sets.get_index(position));
        set.map_or(std::slice::from_ref(terminal), |(members, _)| members)
    }

    /// The sorted members of all these.
    pub fn members_of(&self, terminals: impl Iterator<Item = Terminal>) -> Vec<Terminal> {
        let mut members = Vec::new();
        terminals.for_each(|terminal| members.extend(self.members(&terminal)));
        members.into_iter().sorted_unstable().dedup().collect()
    }

    /// One terminal that stands for all of these, or `None` if there are none.
    pub fn union(
        &mut self,
        terminals: impl Iterator<Item = Terminal>,
        origin: &str,
    ) -> Option<Terminal> {
        self.token(self.members_of(terminals), Origin::PartOf(origin.into()))
    }

    fn token(&mut self, members: Vec<Terminal>, origin: Origin) -> Option<Terminal> {
        if members.len() < 2 {
            return members.first().copied();
        }
        let position = self.sets.len();
        let set = self.sets.entry(members).or_insert_with(|| {
            let mut text = format!("set {position}");
            while self.alphabet.contains(self.alphabet.symbol(&text)) {
                text.push('+');
            }
            let token = Terminal::single(self.alphabet.add_text(&text));
            self.positions.insert(token, position);
            Set { token, origin }
        });
        Some(set.token)
    }

    /// Replaces each nonterminal that derives only single symbols, except the start, by its set.
    /// The grammar must have no useless rule and no cycle of unit rules.
    pub fn replace_nonterminals(&mut self, mut grammar: Cfg) -> Cfg {
        let by_left = grammar.rules_by_left();
        let rights = |name: NameId| {
            by_left.get(name.index()).iter().map(|&at| &grammar.rules[at as usize].right)
        };
        let mut room = Budget::default();
        room.allow(MOST_MEMBERS_PER_SYMBOL * symbol_count(&grammar.rules) as u64);
        let mut tokens: Vec<Option<Terminal>> = vec![None; grammar.names.len()];
        for name in unit_graph(&grammar).components().members.concat() {
            let single = |right: &Vec<Item>| match right[..] {
                [Item::Terminal(terminal)] => Some(terminal),
                [Item::Nonterminal(name)] => tokens[name.index()],
                _ => None,
            };
            let Some(parts) = rights(name).map(single).collect::<Option<Vec<_>>>() else {
                continue;
            };
            let sizes = parts.iter().map(|part| self.members(part).len());
            if name != grammar.start && room.reserve(sizes.fold(0, usize::saturating_add)).is_ok() {
                let members = self.members_of(parts.into_iter());
                tokens[name.index()] = self.token(members, Origin::Nonterminal(name));
            }
        }
        grammar.rules.retain(|rule| tokens[rule.left.index()].is_none());
        for item in grammar.rules.iter_mut().flat_map(|rule| &mut rule.right) {
            *item =
                item.nonterminal().and_then(|it| tokens[it.index()]).map_or(*item, Item::Terminal);
        }
        grammar.remove_equal_rules();
        self.with_tokens(grammar)
    }

    /// The grammar over the alphabet that has the tokens of all sets so far.
    pub fn with_tokens(&self, grammar: Cfg) -> Cfg {
        Cfg { alphabet: self.alphabet.clone(), ..grammar }
    }

    /// How many plain strings a string with sets stands for.
    pub fn combinations(&self, string: &[Item]) -> f64 {
        let terminals = string.iter().filter_map(|item| item.terminal());
        terminals.map(|terminal| self.members(&terminal).len() as f64).product()
    }

    /// The positions of the sets that the rules use, as they are first met.
    fn used_by(&self, rules: &[Rule]) -> Vec<usize> {
        let mut is_met = vec![false; self.sets.len()];
        let tokens = rules.iter().flat_map(|rule| &rule.right).filter_map(|item| item.terminal());
        let positions = tokens.filter_map(|token| self.positions.get(&token).copied());
        positions.filter(|&position| !std::mem::replace(&mut is_met[position], true)).collect()
    }

    /// The members of each set that the rules use.
    pub fn members_in(&self, rules: &[Rule]) -> impl Iterator<Item = &Vec<Terminal>> {
        self.used_by(rules).into_iter().filter_map(|at| Some(self.sets.get_index(at)?.0))
    }

    /// The plain grammar: a rule for each combination of members.
    pub fn expand(&self, mut grammar: Cfg, meter: Meter) -> Result<Cfg> {
        let rules = std::mem::take(&mut grammar.rules);
        let mut table = Table::new(Cfg { alphabet: self.source.clone(), ..grammar }, meter);
        for Rule { left, right } in rules {
            let choices = right.iter().map(|item| match item {
                Item::Terminal(it) => {
                    self.members(it).iter().copied().map(Item::Terminal).collect()
                }
                Item::Nonterminal(_) => vec![*item],
            });
            for plain in choices.multi_cartesian_product() {
                table.add(left, plain)?;
            }
        }
        Ok(table.into_grammar())
    }

    /// The EFS in which each set is a type, whose facts come last.
    pub fn into_types(self, mut grammar: Cfg, context: &Context) -> Result<Efs> {
        let mut types = vec![None; self.sets.len()];
        let mut facts = Vec::new();
        for position in self.used_by(&grammar.rules) {
            let Some((members, set)) = self.sets.get_index(position) else { continue };
            let left = match &set.origin {
                Origin::Nonterminal(name) => *name,
                Origin::PartOf(name) => grammar.add_helper(&format!("{name}_set")),
            };
            types[position] = Some(left);
            facts.extend(members.iter().map(|&it| Rule { left, right: vec![Item::Terminal(it)] }));
        }
        let mut is_type = vec![false; grammar.names.len()];
        types.iter().flatten().for_each(|name| is_type[name.index()] = true);
        let typed = |mut rule: Rule| {
            for item in &mut rule.right {
                let set = item.terminal().and_then(|token| types[*self.positions.get(&token)?]);
                *item = set.map_or(*item, Item::Nonterminal);
            }
            let mut clause = rule_to_clause(&rule);
            let is_typing = |atom: &Atom| is_type[atom.predicate.index()];
            clause.types.reserve_exact(clause.body.iter().filter(|atom| is_typing(atom)).count());
            clause.types.extend(clause.body.extract_if(.., |atom| is_typing(atom)));
            clause.body.shrink_to_fit();
            clause
        };
        let mut poller = Poller::new(context);
        let mut clauses = Vec::with_capacity(grammar.rules.len() + facts.len());
        for rule in grammar.rules.into_iter().chain(facts) {
            poller.tick(rule.right.len())?;
            clauses.push(typed(rule));
        }
        Ok(Efs {
            alphabet: self.source,
            names: grammar.names,
            start: grammar.start,
            clauses,
            ..Efs::default()
        })
    }
}
