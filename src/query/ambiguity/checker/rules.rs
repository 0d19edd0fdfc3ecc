//! The grammar as the checker sees it.

use std::collections::VecDeque;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::{Checked, require};
use crate::base::context::Meter;
use crate::ir::{Cfg, Item};
use crate::query::ambiguity::certificate::{Certificate, Place};

#[derive(Clone, PartialEq, Eq)]
pub enum Part {
    Letters(Range<usize>),
    Name(usize),
}

pub struct Rules {
    /// Left and right sides. The last is `top -> start end`.
    pub all: Vec<(usize, Vec<Part>)>,
    pub of_name: Vec<Vec<usize>>,
    /// For each nonterminal, the places before it.
    pub uses: Vec<Vec<Place>>,
    /// The sign of the end of the input.
    pub end: usize,
    /// For each nonterminal, exactly the letters that its words begin with.
    pub first: Vec<FixedBitSet>,
    nullable: Vec<bool>,
}

impl Rules {
    pub fn new(grammar: &Cfg, certificate: &Certificate, meter: &mut Meter) -> Checked<Self> {
        let (letters, top) = (&certificate.letters, grammar.names.len());
        require(letters.is_sorted_by(|a, b| a < b))?;
        let (mut all, end) = (Vec::new(), letters.len());
        for rule in grammar.trimmed().rules {
            let mut right = Vec::new();
            for item in rule.right {
                right.push(match item {
                    Item::Nonterminal(name) => Part::Name(name.index()),
                    Item::Terminal(terminal) => {
                        let first = letters.partition_point(|&it| it < terminal.first);
                        require(letters.get(first) == Some(&terminal.first))?;
                        Part::Letters(first..letters.partition_point(|&it| it <= terminal.last))
                    }
                });
            }
            if certificate.is_backwards {
                right.reverse();
            }
            all.push((rule.left.index(), right));
        }
        all.push((top, vec![Part::Name(grammar.start.index()), Part::Letters(end..end + 1)]));
        let (mut of_name, mut uses) = (vec![Vec::new(); top + 1], vec![Vec::new(); top + 1]);
        for (rule, (left, right)) in all.iter().enumerate() {
            of_name[*left].push(rule);
            for (dot, part) in right.iter().enumerate() {
                if let Part::Name(name) = *part {
                    uses[name].push((rule, dot));
                }
            }
        }
        let first = vec![FixedBitSet::with_capacity(end + 1); top + 1];
        let mut rules = Self { all, of_name, uses, end, first, nullable: vec![false; top + 1] };
        rules.find_first_letters(meter)?;
        Ok(rules)
    }

    pub fn part(&self, (rule, dot): Place) -> Option<&Part> {
        self.all[rule].1.get(dot)
    }

    pub fn has_place(&self, (rule, dot): Place) -> bool {
        self.all.get(rule).is_some_and(|(_, right)| dot <= right.len())
    }

    pub fn sign_of(&self, name: usize) -> usize {
        self.end + 1 + name
    }

    /// The letters that what stands after a place can begin with, and whether it can be empty.
    pub fn beginnings(
        &self,
        (rule, dot): Place,
        meter: &mut Meter,
    ) -> Checked<(FixedBitSet, bool)> {
        let mut letters = FixedBitSet::with_capacity(self.end + 1);
        for part in &self.all[rule].1[dot..] {
            meter.work(1)?;
            match *part {
                Part::Letters(ref range) => letters.insert_range(range.clone()),
                Part::Name(name) => letters.union_with(&self.first[name]),
            }
            if !matches!(*part, Part::Name(name) if self.nullable[name]) {
                return Ok((letters, false));
            }
        }
        Ok((letters, true))
    }

    fn find_first_letters(&mut self, meter: &mut Meter) -> Checked {
        let mut pending: VecDeque<usize> = (0..self.all.len()).rev().collect();
        let mut is_pending = vec![true; self.all.len()];
        while let Some(rule) = pending.pop_front() {
            is_pending[rule] = false;
            let (left, (letters, is_nullable)) =
                (self.all[rule].0, self.beginnings((rule, 0), meter)?);
            if letters.is_subset(&self.first[left]) && (self.nullable[left] || !is_nullable) {
                continue;
            }
            self.first[left].union_with(&letters);
            self.nullable[left] |= is_nullable;
            meter.work(self.uses[left].len())?;
            let users = self.uses[left].iter().map(|&(user, _)| user);
            pending.extend(users.filter(|&user| !std::mem::replace(&mut is_pending[user], true)));
        }
        Ok(())
    }
}
