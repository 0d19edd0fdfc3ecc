//! A search for a way from one form to another, by rules that rewrite a part of a form.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::filter::Filter;
use super::{Letter, Rewrite};
use crate::Result;
use crate::base::context::Meter;
use crate::base::interner::{NumberTable, hash_words};
use crate::ir::Groups;

/// Looking at so many letters, or copying them, takes about as long as a step of resolution.
const LETTERS_PER_STEP: u64 = 16;

/// The forms from the target back to the origin, each with the rule and the position that gave it.
pub type Path = Vec<(Vec<Letter>, Option<(usize, usize)>)>;

pub enum Turn {
    Undecided,
    /// No form is left, so there is no way.
    Exhausted,
    Arrived(Path),
}

/// How a form was first reached.
#[derive(Clone, Copy)]
struct Arrival {
    parent: u32,
    production: u32,
    position: u32,
}

pub struct Search<'a> {
    /// The steps so far.
    pub work: u64,
    target: &'a [Letter],
    longest: usize,
    filter: Filter<'a>,
    /// The rules by their first letter. Those under `None` apply anywhere.
    rules: FxHashMap<Option<Letter>, Vec<&'a Rewrite>>,
    forms: Groups<Letter>,
    numbers: NumberTable,
    arrivals: Vec<Option<Arrival>>,
    /// The forms that have not been rewritten yet: those nearest to the target's length first, and
    /// of those the newest, so that the search follows one line as far as it goes.
    waiting: BinaryHeap<(Reverse<u32>, u32)>,
}

impl<'a> Search<'a> {
    /// `rules` are the search's own, and then the same ones reversed.
    pub fn new(
        origin: &[Letter],
        target: &'a [Letter],
        rules: [&'a [Rewrite]; 2],
        longest: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Self> {
        let (filter, mut by_first) =
            (Filter::new(target, rules, meter)?, FxHashMap::<_, Vec<_>>::default());
        rules[0]
            .iter()
            .for_each(|it| by_first.entry(it.from.first().copied()).or_default().push(it));
        let (work, forms, numbers, arrivals, waiting) = Default::default();
        let mut search = Self {
            work,
            target,
            longest,
            filter,
            rules: by_first,
            forms,
            numbers,
            arrivals,
            waiting,
        };
        search.add(origin, None);
        Ok(search)
    }

    pub fn bytes(&self) -> usize {
        let lists = size_of_val(&self.arrivals[..]) + size_of_val(self.waiting.as_slice());
        self.forms.bytes() + self.numbers.bytes() + lists
    }

    /// Rewrites one form in every way.
    pub fn turn(&mut self) -> Turn {
        let Some((_, parent)) = self.waiting.pop() else { return Turn::Exhausted };
        let form = self.forms.get(parent as usize).to_vec();
        if form == self.target {
            return Turn::Arrived(self.path(parent));
        }
        self.work += 1 + form.len() as u64 / LETTERS_PER_STEP;
        let (rules, mut next) = (std::mem::take(&mut self.rules), Vec::new());
        // The leftmost comes last, and so is followed first.
        for position in (0..=form.len()).rev() {
            let (before, rest) = form.split_at(position);
            let keys = rest.first().map(|&first| Some(first)).into_iter().chain([None]);
            for rule in keys.filter_map(|key| rules.get(&key)).flatten().rev() {
                let Some(after) = rest.strip_prefix(&rule.from[..]) else { continue };
                next.clear();
                [before, &rule.to, after].iter().for_each(|part| next.extend_from_slice(part));
                let (production, position) = (rule.production as u32, position as u32);
                self.add(&next, Some(Arrival { parent, production, position }));
            }
        }
        self.rules = rules;
        Turn::Undecided
    }

    fn add(&mut self, form: &[Letter], arrival: Option<Arrival>) {
        self.work += 1 + form.len() as u64 / LETTERS_PER_STEP;
        if form.len() > self.longest || !self.filter.admits(form) {
            return;
        }
        let (hash, fresh) =
            (hash_words(form.iter().map(|&it| it.into())), self.arrivals.len() as u32);
        if self.numbers.find_or_insert(hash, fresh, |it| self.forms.get(it as usize) == form)
            == fresh
        {
            self.forms.push_group(form.iter().copied());
            self.arrivals.push(arrival);
            self.waiting.push((Reverse(form.len().abs_diff(self.target.len()) as u32), fresh));
        }
    }

    fn path(&self, end: u32) -> Path {
        let back = std::iter::successors(Some(end), |&it| Some(self.arrivals[it as usize]?.parent));
        let entry = |number: u32| {
            let step = self.arrivals[number as usize]
                .map(|it| (it.production as usize, it.position as usize));
            (self.forms.get(number as usize).to_vec(), step)
        };
        back.map(entry).collect()
    }
}
