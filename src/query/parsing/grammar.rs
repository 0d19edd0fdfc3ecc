//! A grammar as one flat array of dotted rules.

use std::collections::VecDeque;
use std::ops::{Index, Range};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use crate::base::context::Meter;
use crate::base::error::Result;
use crate::base::graph::reachable;
use crate::base::id::define_id;
use crate::ir::{Cfg, Dependencies, Groups, Item, NameId, Rule, Terminal, merge_terminals};

define_id! {
    /// A place in a rule. A nonterminal's rules lie side by side, followed by its `Done` dot.
    DotId
}

impl DotId {
    #[inline]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    #[inline]
    pub fn retreated(self) -> Self {
        Self(self.0 - 1)
    }
}

/// What stands after a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Terminal(Terminal),
    Nonterminal(NameId),
    /// The end of one rule.
    End,
    /// The end of any rule of this nonterminal.
    Done,
}

#[derive(Clone, Copy, Debug)]
pub struct Dot {
    pub next: Next,
    pub left: NameId,
    /// All that is before the dot can derive the empty word.
    pub nullable_before: bool,
    /// All that is after the dot can derive the empty word.
    pub nullable_after: bool,
    /// What is after the dot derives the empty word and no other.
    pub spent: bool,
    /// The next nonterminal is in effect the rule's last, and can itself end in `left`.
    pub right_recursive: bool,
}

/// The productive rules of a [`Cfg`], and one more: `top -> start`.
pub struct Grammar {
    dots: Vec<Dot>,
    /// Where the dots of each nonterminal begin, and where the last one's end.
    first_dots: Vec<DotId>,
    /// The last dot of each rule, ascending, with the rule's position in the source.
    rule_ends: Vec<(DotId, u32)>,
    /// For a nullable nonterminal, the last dot of the rule at the root of its lowest empty tree.
    empty_rules: Vec<Option<DotId>>,
    /// For each nonterminal, the dots at which it is a left corner: next, after nullables only.
    corner_uses: Groups<DotId>,
    /// For each rule of the source, the number of its nonterminals, and its last dot if it has dots.
    source_rules: Vec<(u32, DotId)>,
    pub start: NameId,
    pub top: NameId,
}

impl Index<DotId> for Grammar {
    type Output = Dot;

    #[inline]
    fn index(&self, dot: DotId) -> &Dot {
        &self.dots[dot.index()]
    }
}

impl Grammar {
    pub fn new(source: &Cfg, meter: &mut Meter) -> Result<Self> {
        let top = NameId::new(source.names.len());
        let rule_dots: usize = source.rules.iter().map(|rule| rule.right.len() + 1).sum();
        let dot_count = rule_dots + source.names.len() + 3;
        meter.memory(dot_count * size_of::<Dot>())?;
        let mut grammar = Self {
            dots: Vec::with_capacity(dot_count),
            first_dots: vec![DotId(0)],
            rule_ends: Vec::with_capacity(source.rules.len() + 1),
            empty_rules: vec![None; top.index() + 1],
            corner_uses: Groups::default(),
            source_rules: vec![Default::default(); source.rules.len()],
            start: source.start,
            top,
        };
        let (productive, rules_by_left) = (source.productive(), source.rules_by_left());
        for name in 0..source.names.len() {
            let rules = rules_by_left.get(name).iter();
            let rules = rules.map(|&index| (&source.rules[index as usize], index));
            let rules =
                rules.filter(|(rule, _)| rule.nonterminals().all(|used| productive[used.index()]));
            grammar.push_nonterminal(NameId::new(name), rules);
        }
        let top_rule = Rule { left: top, right: vec![Item::Nonterminal(source.start)] };
        grammar.push_nonterminal(top, std::iter::once((&top_rule, u32::MAX)));
        for &(end, rule) in &grammar.rule_ends[..grammar.rule_ends.len() - 1] {
            let arity = source.rules[rule as usize].nonterminals().count();
            grammar.source_rules[rule as usize] = (arity as u32, end);
        }
        grammar.find_empty_rules();
        grammar.mark_left_corners();
        grammar.mark_tails();
        Ok(grammar)
    }

    pub fn dots(&self) -> impl Iterator<Item = (DotId, &Dot)> + Clone {
        (0..).map(DotId).zip(&self.dots)
    }

    pub fn dot_count(&self) -> usize {
        self.dots.len()
    }

    /// `top` is among them.
    pub fn name_count(&self) -> usize {
        self.empty_rules.len()
    }

    /// The nonterminal after a dot.
    #[inline]
    pub fn awaited(&self, dot: DotId) -> Option<NameId> {
        if let Next::Nonterminal(name) = self[dot].next { Some(name) } else { None }
    }

    pub fn begins_rule(&self, dot: DotId) -> bool {
        matches!(self.previous(dot), Next::End | Next::Done)
    }

    /// The dots of all the rules of `name`.
    pub fn dots_of(&self, name: NameId) -> Range<DotId> {
        self.first_dots[name.index()]..self.done(name)
    }

    #[inline]
    pub fn done(&self, name: NameId) -> DotId {
        self.first_dots[name.index() + 1].retreated()
    }

    /// What stands before a dot; `End` or `Done` if the dot begins its rule.
    #[inline]
    pub fn previous(&self, dot: DotId) -> Next {
        if dot.0 == 0 { Next::Done } else { self[dot.retreated()].next }
    }

    /// The last dot of the rule that `dot` is in, and the rule's position in the source.
    pub fn rule_at(&self, dot: DotId) -> (DotId, u32) {
        self.rule_ends[self.rule_ends.partition_point(|&(end, _)| end < dot)]
    }

    /// The number of nonterminals in the rule at this position in the source.
    #[inline]
    pub fn arity(&self, rule: u32) -> u32 {
        self.source_rules[rule as usize].0
    }

    /// The last dot of that rule.
    pub fn end_of(&self, rule: u32) -> DotId {
        self.source_rules[rule as usize].1
    }

    /// The last dot of each rule of `name`.
    pub fn rule_ends(&self, name: NameId) -> impl Iterator<Item = DotId> {
        let dots = self.dots_of(name);
        let first = self.rule_ends.partition_point(|&(end, _)| end < dots.start);
        self.rule_ends[first..].iter().map(|&(end, _)| end).take_while(move |&end| end < dots.end)
    }

    #[inline]
    pub fn is_nullable(&self, name: NameId) -> bool {
        self.empty_rules[name.index()].is_some()
    }

    pub fn empty_rule(&self, name: NameId) -> Option<DotId> {
        self.empty_rules[name.index()]
    }

    pub fn corner_uses(&self, name: NameId) -> &[DotId] {
        self.corner_uses.get(name.index())
    }

    /// The dots before a terminal that a rule can begin with.
    pub fn terminal_corners(&self) -> impl Iterator<Item = (DotId, Terminal)> + Clone {
        self.dots().filter_map(|(id, dot)| match dot.next {
            Next::Terminal(terminal) if dot.nullable_before => Some((id, terminal)),
            _ => None,
        })
    }

    /// Calls `visit` with `roots` and with all that a rule of a visited nonterminal can begin
    /// with, each nonterminal once. Returns how many dots it looked at.
    pub fn visit_corners(&self, mut roots: Vec<Next>, mut visit: impl FnMut(Next)) -> usize {
        let (mut seen, mut work) = (FxHashSet::default(), 0);
        while let Some(next) = roots.pop() {
            if let Next::Nonterminal(name) = next {
                if !seen.insert(name) {
                    continue;
                }
                let Range { start, end } = self.dots_of(name);
                let dots = &self.dots[start.index()..end.index()];
                roots.extend(dots.iter().filter(|dot| dot.nullable_before).map(|dot| dot.next));
                work += dots.len();
            }
            visit(next);
        }
        work
    }

    /// The terminals that any of `roots` can begin with.
    pub fn first_terminals(&self, roots: Vec<Next>) -> Vec<Terminal> {
        let mut terminals = Vec::new();
        self.visit_corners(roots, |next| {
            if let Next::Terminal(terminal) = next {
                terminals.push(terminal);
            }
        });
        merge_terminals(&mut terminals);
        terminals
    }

    fn push_nonterminal<'a>(&mut self, left: NameId, rules: impl Iterator<Item = (&'a Rule, u32)>) {
        let dot = |next| Dot {
            next,
            left,
            nullable_before: false,
            nullable_after: false,
            spent: false,
            right_recursive: false,
        };
        for (rule, index) in rules {
            self.dots.extend(rule.right.iter().map(|&item| match item {
                Item::Terminal(terminal) => dot(Next::Terminal(terminal)),
                Item::Nonterminal(name) => dot(Next::Nonterminal(name)),
            }));
            self.rule_ends.push((DotId::new(self.dots.len()), index));
            self.dots.push(dot(Next::End));
        }
        self.dots.push(dot(Next::Done));
        self.first_dots.push(DotId::new(self.dots.len()));
    }

    /// Moves a dot through each rule for as long as it meets nullables, breadth first.
    fn find_empty_rules(&mut self) {
        let mut moving: VecDeque<DotId> =
            self.dots().map(|(id, _)| id).filter(|&id| self.begins_rule(id)).collect();
        let mut stuck: Vec<Vec<DotId>> = vec![Vec::new(); self.empty_rules.len()];
        while let Some(id) = moving.pop_front() {
            let dot = &mut self.dots[id.index()];
            dot.nullable_before = true;
            let Dot { next, left, .. } = *dot;
            match next {
                Next::Nonterminal(name) if self.is_nullable(name) => {
                    moving.push_back(id.advanced());
                }
                Next::Nonterminal(name) => stuck[name.index()].push(id.advanced()),
                Next::End if !self.is_nullable(left) => {
                    self.empty_rules[left.index()] = Some(id);
                    moving.append(&mut std::mem::take(&mut stuck[left.index()]).into());
                }
                _ => {}
            }
        }
    }

    fn mark_left_corners(&mut self) {
        let uses = self.dots().filter_map(|(id, dot)| match dot.next {
            Next::Nonterminal(name) if dot.nullable_before => Some((name.index(), id)),
            _ => None,
        });
        self.corner_uses = Groups::new(self.empty_rules.len(), uses);
    }

    /// The nonterminals that derive some word other than the empty one.
    fn derives_symbols(&self) -> FixedBitSet {
        let roots = self.terminal_corners().map(|(id, _)| self[id].left);
        let users = |name| self.corner_uses(name).iter().map(|&id| self[id].left);
        reachable(self.empty_rules.len(), roots, users)
    }

    fn mark_tails(&mut self) {
        let derives_symbols = self.derives_symbols();
        let mut tails: Vec<(usize, NameId, NameId)> = Vec::new();
        let (mut nullable, mut spent) = (true, true);
        for (index, dot) in self.dots.iter_mut().enumerate().rev() {
            (nullable, spent) = match dot.next {
                Next::End | Next::Done => (true, true),
                Next::Terminal(_) => (false, false),
                Next::Nonterminal(name) => {
                    let is_nullable = self.empty_rules[name.index()].is_some();
                    let only_empty = is_nullable && !derives_symbols[name.index()];
                    if spent && !only_empty {
                        tails.push((index, dot.left, name));
                    }
                    (nullable && is_nullable, spent && only_empty)
                }
            };
            (dot.nullable_after, dot.spent) = (nullable, spent);
        }
        let edges = tails.iter().map(|&(_, left, last)| (left, last));
        let components = Dependencies::new(self.empty_rules.len(), edges).components();
        for (index, left, last) in tails {
            self.dots[index].right_recursive = components.of(left) == components.of(last);
        }
    }
}
