//! Building expressions, with the identities that make them shorter.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::tree::{Count, Expr, Expressions, Node};
use crate::passes::automata::grammar::Side;

/// A longer sequence or choice is not opened when it becomes part of another, since copying it at
/// every link of a long chain would take quadratic time.
const MOST_PARTS_OPENED: usize = 64;

/// The longest run of factors that is recognised when it is repeated. Every period up to it
/// is tried for each factor that is added, and longer repeats are rare.
const LONGEST_PERIOD: usize = 8;

/// How deep the search for common beginnings and ends goes. It recurses, so it needs a bound, and
/// each level can go over all the options again.
const FACTORING_DEPTH: usize = 8;

impl Expressions {
    pub fn sequence(&mut self, parts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut factors: Vec<Expr> = Vec::new();
        for part in parts {
            for factor in self.factors(&part).to_vec() {
                factors.push(factor);
                while let Some((replaced, joined)) = self.repetition_at_end(&factors) {
                    factors.truncate(factors.len() - replaced);
                    factors.push(joined);
                }
            }
        }
        match factors[..] {
            [only] => only,
            _ => self.add(Node::Sequence(factors.into())),
        }
    }

    fn factors<'a>(&'a self, expr: &'a Expr) -> &'a [Expr] {
        match self.node(*expr) {
            Node::Sequence(factors) if factors.len() <= MOST_PARTS_OPENED => factors,
            _ => std::slice::from_ref(expr),
        }
    }

    /// Every expression is a repetition, if only of itself once.
    fn as_repeat(&self, expr: Expr) -> (Expr, Count) {
        match *self.node(expr) {
            Node::Repeat(body, count) => (body, count),
            _ => (expr, Count::ONCE),
        }
    }

    /// How many of the last factors are one repetition, and that repetition.
    fn repetition_at_end(&mut self, factors: &[Expr]) -> Option<(usize, Expr)> {
        let [.., previous, last] = *factors else { return None };
        let (body, count) = self.as_repeat(last);
        // x{a,b} x{c,d}
        let (previous_body, previous_count) = self.as_repeat(previous);
        if previous_body == body
            && let Some(sum) = count.plus(previous_count)
        {
            return Some((2, self.repeat(body, sum)));
        }
        // x y (x y){a,b}
        if factors[..factors.len() - 1].ends_with(self.factors(&body))
            && let Some(sum) = count.plus(Count::ONCE)
        {
            return Some((self.factors(&body).len() + 1, self.repeat(body, sum)));
        }
        for period in 1..=LONGEST_PERIOD.min(factors.len() - 1) {
            let (before, run) = factors.split_at(factors.len() - period);
            // (x y){a,b} x y
            let (body, count) = self.as_repeat(before[before.len() - 1]);
            if self.factors(&body) == run
                && let Some(sum) = count.plus(Count::ONCE)
            {
                return Some((period + 1, self.repeat(body, sum)));
            }
            // x y x y
            if before.ends_with(run) && self.total_length(run) > "(?:){2}".len() {
                let body = match *run {
                    [only] => only,
                    _ => self.add(Node::Sequence(run.into())),
                };
                return Some((2 * period, self.repeat(body, Count::exactly(2))));
            }
        }
        None
    }

    pub fn repeat(&mut self, mut body: Expr, mut count: Count) -> Expr {
        if self.is_nullable(body) {
            count.least = 0;
            if count == Count::OPTIONAL || self.factors(&body).is_empty() {
                return body;
            }
        }
        if count == Count::ONCE {
            return body;
        }
        if count == Count::ANY {
            body = self.under_star(body);
        }
        let (inner_body, inner_count) = self.as_repeat(body);
        match inner_count.times(count) {
            Some(product) => self.add(Node::Repeat(inner_body, product)),
            None => self.add(Node::Repeat(body, count)),
        }
    }

    /// A simpler expression with the same star: `(x* | y? z*)*` is `(x | y | z)*`.
    fn under_star(&mut self, body: Expr) -> Expr {
        let mut seen = IndexSet::<Expr, FxBuildHasher>::default();
        let (mut pending, mut options) = (vec![body], Vec::new());
        while let Some(expr) = pending.pop() {
            if !seen.insert(expr) {
                continue;
            }
            match self.node(expr) {
                _ if seen.len() > MOST_PARTS_OPENED => options.push(expr),
                Node::Choice(parts) => pending.extend(parts.iter().rev()),
                Node::Sequence(parts) if self.is_nullable(expr) => {
                    pending.extend(parts.iter().rev());
                }
                &Node::Repeat(inner, count) if count.least <= 1 => pending.push(inner),
                _ => options.push(expr),
            }
        }
        self.factored_choice(options, 0)
    }

    /// `options` is not empty.
    pub fn choice(&mut self, options: Vec<Expr>) -> Expr {
        self.factored_choice(options, FACTORING_DEPTH)
    }

    fn factored_choice(&mut self, given: Vec<Expr>, depth: usize) -> Expr {
        if let [only] = given[..] {
            return only;
        }
        let empty_word = self.empty_word();
        let mut is_optional = false;
        let mut options: Vec<Expr> = Vec::new();
        for mut option in given {
            if let (body, Count::OPTIONAL) = self.as_repeat(option) {
                (option, is_optional) = (body, true);
            }
            match self.node(option) {
                _ if option == empty_word => is_optional = true,
                Node::Choice(parts) if parts.len() <= MOST_PARTS_OPENED => options.extend(parts),
                _ => options.push(option),
            }
        }
        options = self.join_counts(options, &mut is_optional);
        if depth > 0 {
            options = self.factor_out(options, Side::Left, depth - 1);
            options = self.factor_out(options, Side::Right, depth - 1);
        }
        options = self.join_sets(options);
        let choice = match options[..] {
            [] => empty_word,
            [only] => only,
            _ => self.add(Node::Choice(options.into())),
        };
        if is_optional { self.repeat(choice, Count::OPTIONAL) } else { choice }
    }

    /// `x | x | x{2,3}` is `x{1,3}`, and with the empty word `x{0,3}`.
    fn join_counts(&mut self, options: Vec<Expr>, is_optional: &mut bool) -> Vec<Expr> {
        let mut counts = IndexMap::<Expr, Vec<Count>, FxBuildHasher>::default();
        for (body, count) in options.into_iter().map(|option| self.as_repeat(option)) {
            counts.entry(body).or_default().push(count);
        }
        let mut joined = Vec::new();
        for (body, mut counts) in counts {
            counts.sort_by_key(|count| count.least);
            for mut count in counts.into_iter().coalesce(|a, b| a.union(b).ok_or((a, b))) {
                if count.least == 1 && count != Count::ONCE && std::mem::take(is_optional) {
                    count.least = 0;
                }
                joined.push(match count {
                    Count::ONCE => body,
                    _ => self.add(Node::Repeat(body, count)),
                });
            }
        }
        joined
    }

    /// `a | [b-d]` is `[a-d]`.
    fn join_sets(&mut self, mut options: Vec<Expr>) -> Vec<Expr> {
        let mut terminals = Vec::new();
        let first = options.iter().position(|&option| matches!(self.node(option), Node::Set(_)));
        options.retain(|&option| match self.node(option) {
            Node::Set(ranges) => {
                terminals.extend(ranges);
                false
            }
            _ => true,
        });
        if let Some(first) = first {
            options.insert(first, self.set(terminals));
        }
        options
    }

    /// `x y | x z` is `x (y | z)`, and the same at the other side, wherever that is shorter.
    fn factor_out(&mut self, options: Vec<Expr>, side: Side, depth: usize) -> Vec<Expr> {
        let from_side = |exprs: &Self, option: &Expr| match side {
            Side::Left => exprs.factors(option).to_vec(),
            Side::Right => exprs.factors(option).iter().rev().copied().collect(),
        };
        let in_order = |exprs: &mut Self, factors: &[Expr]| match side {
            Side::Left => exprs.sequence(factors.iter().copied()),
            Side::Right => exprs.sequence(factors.iter().rev().copied()),
        };
        let mut groups = IndexMap::<Expr, Vec<Expr>, FxBuildHasher>::default();
        for option in options {
            groups.entry(from_side(self, &option)[0]).or_default().push(option);
        }
        let mut factored = Vec::new();
        for group in groups.into_values() {
            if group.len() > 1 {
                let lists = group.iter().map(|option| from_side(self, option)).collect_vec();
                let is_shared = |&at: &usize| lists.iter().map(|list| list.get(at)).all_equal();
                let shared = (0..lists[0].len()).take_while(is_shared).count();
                let rests = lists.iter().map(|list| in_order(self, &list[shared..])).collect();
                let rest = self.factored_choice(rests, depth);
                let joined = in_order(self, &[&lists[0][..shared], &[rest]].concat());
                if self.length(joined) < self.total_length(&group).saturating_add(group.len()) {
                    factored.push(joined);
                    continue;
                }
            }
            factored.extend(group);
        }
        factored
    }
}
