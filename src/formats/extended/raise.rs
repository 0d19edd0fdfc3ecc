//! From plain rules back to expressions: the inverse of [`lower`](super::lower).
//!
//! Each word keeps its number of parses. A helper keeps its name where it cannot be put in place:
//! if it is recursive and no loop, if it is too large, or if two alternatives would become equal,
//! since a reader takes those for one.

use itertools::Itertools;

use super::counts;
use super::expression::Expression;
use super::tree::Count;
use crate::Result;
use crate::base::context::Context;
use crate::base::graph::{Graph, reachable};
use crate::formats::listing::{self, Entry};
use crate::ir::{Cfg, Item, NameId, Terminal, merge_terminals};

/// Real grammars nest less than half as deep. The bound lets every walk of an expression recurse.
const DEEPEST: usize = 32;
/// A sequence is copied into the one that uses it, so a chain of helpers would take quadratic space.
const LONGEST: usize = 256;

/// What becomes of a grammar's helpers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Helpers {
    /// They stay rules, as a normal form needs them.
    Named,
    /// They become the groups and repetitions that they stand for.
    InPlace,
}

/// What a notation can say.
#[derive(Clone, Copy)]
pub struct Style {
    pub helpers: Helpers,
    /// Whether it has counts such as `{2,5}`.
    pub has_counts: bool,
    /// Whether it is for a parser that works from the top down. Then `A -> A x` is a repetition
    /// in every rule, and single characters are merged, since each alternative costs it a stack.
    pub is_top_down: bool,
    /// The size up to which a helper is copied to several places. Copies of copies would
    /// otherwise grow exponentially.
    pub largest_copy: usize,
    /// Any further condition on a right side with helpers in place.
    pub allows: fn(&Expression) -> bool,
}

impl Style {
    pub fn new(helpers: Helpers) -> Self {
        // A copy then takes a few lines at most.
        let largest_copy = 200;
        Self { helpers, has_counts: false, is_top_down: false, largest_copy, allows: |_| true }
    }
}

pub struct Definition {
    pub name: NameId,
    pub body: Expression,
}

/// The [entries](listing::entries) of a grammar, less the helpers that are no longer named.
pub fn raise(grammar: &Cfg, style: Style, context: &Context) -> Result<Vec<Definition>> {
    let mut meter = context.silent_pass("writing");
    let entries = listing::entries(grammar);
    let mut raising = Raising { grammar, style, in_place: vec![None; grammar.names.len()] };
    if style.helpers == Helpers::Named {
        let define = |it: &Entry| Definition { name: it.name, body: raising.plain_body(it) };
        return Ok(entries.iter().map(define).collect());
    }
    let mut occurrences = vec![0usize; grammar.names.len()];
    let mut edges = Vec::new();
    for rule in &grammar.rules {
        for used in rule.nonterminals().filter(|&used| used != rule.left && raising.is_helper(used))
        {
            occurrences[used.index()] += 1;
            edges.push((rule.left, used));
        }
    }
    let components = Graph::new(grammar.names.len(), edges).components();
    let mut bodies = vec![None; grammar.names.len()];
    let mut total_size = 0usize;
    for entry @ &Entry { name, .. } in entries.iter().sorted_by_key(|it| components.of(it.name)) {
        let body = raising.body(entry).filter(style.allows);
        let body = body.unwrap_or_else(|| raising.plain_body(entry));
        let size = body.size();
        total_size = total_size.saturating_add(size);
        meter.work(size)?;
        meter.memory(total_size.saturating_mul(size_of::<Expression>()))?;
        if raising.is_helper(name)
            && components.members[components.of(name)].len() == 1
            && (size <= style.largest_copy || occurrences[name.index()] == 1)
            && body.depth() <= DEEPEST
            && body.parts().len() <= LONGEST
            && !body.names().contains(&name)
        {
            raising.in_place[name.index()] = Some(body.clone());
        }
        bodies[name.index()] = Some(body);
    }
    let names = entries.iter().map(|entry| entry.name);
    let written = names.clone().filter(|&name| !raising.is_helper(name));
    let named = reachable(bodies.len(), written, |name: NameId| {
        bodies[name.index()].iter().flat_map(Expression::names)
    });
    let define = |name: NameId| Some(Definition { name, body: bodies[name.index()].take()? });
    Ok(names.filter(|name| named[name.index()]).filter_map(define).collect())
}

struct Raising<'a> {
    grammar: &'a Cfg,
    style: Style,
    /// What stands for each helper that has lost its name.
    in_place: Vec<Option<Expression>>,
}

impl Raising<'_> {
    fn is_helper(&self, name: NameId) -> bool {
        let is_made_up = self.grammar.is_helper(name) && name != self.grammar.start;
        is_made_up && self.style.helpers == Helpers::InPlace
    }

    /// The right side with every helper named.
    fn plain_body(&self, entry: &Entry) -> Expression {
        let style = Style { helpers: Helpers::Named, ..self.style };
        let plain = Raising { grammar: self.grammar, style, in_place: Vec::new() };
        plain.body(entry).expect("only helpers in place make alternatives equal")
    }

    /// `None` if it would have equal alternatives.
    fn body(&self, entry: &Entry) -> Option<Expression> {
        let own = [Item::Nonterminal(entry.name)];
        let rights = || entry.alternatives.iter().map(|right| &**right);
        let is_helper = self.is_helper(entry.name);
        let is_loop = |again: usize| 0 < again && again < entry.alternatives.len();
        let after = || rights().filter_map(|right| right.strip_prefix(&own));
        let before = || rights().filter_map(|right| right.strip_suffix(&own));
        let (once, again, is_left) = if (is_helper || self.style.is_top_down)
            && is_loop(after().count())
        {
            (self.choice(rights().filter(|it| !it.starts_with(&own)))?, self.choice(after())?, true)
        } else if is_helper && is_loop(before().count()) {
            (self.choice(rights().filter(|it| !it.ends_with(&own)))?, self.choice(before())?, false)
        } else {
            return self.choice(rights());
        };
        Some(match is_left {
            _ if once == again => again.repeated(Count::PLUS),
            true => self.sequence([once, again.repeated(Count::STAR)]),
            false => self.sequence([again.repeated(Count::STAR), once]),
        })
    }

    fn choice<'r>(&self, rights: impl Iterator<Item = &'r [Item]>) -> Option<Expression> {
        let all = rights.map(|right| self.sequence(right.iter().map(|&item| self.item(item))));
        let mut all = Expression::choice(all).alternatives().to_vec();
        let is_in_place = self.style.helpers == Helpers::InPlace;
        if is_in_place && !all.iter().all_unique() {
            return None;
        }
        if self.style.is_top_down {
            merge_characters(&mut all);
        }
        // An option is lowered with its empty alternative first.
        let is_option = all.iter().any(|it| !it.is_empty_word())
            && ((is_in_place && all[0].is_empty_word())
                || (self.style.is_top_down && all.iter().any(Expression::is_empty_word)));
        if !is_option {
            return Some(Expression::choice(all));
        }
        let item = Expression::choice(all.into_iter().filter(|it| !it.is_empty_word()));
        Some(if self.has_counts() {
            counts::optional(item)
        } else {
            item.repeated(Count::OPTIONAL)
        })
    }

    fn sequence(&self, parts: impl IntoIterator<Item = Expression>) -> Expression {
        if self.has_counts() { counts::sequence(parts) } else { Expression::sequence(parts) }
    }

    fn has_counts(&self) -> bool {
        self.style.has_counts && self.style.helpers == Helpers::InPlace
    }

    fn item(&self, item: Item) -> Expression {
        match item {
            Item::Terminal(terminal) => Expression::Terminal(terminal),
            Item::Nonterminal(name) => {
                self.in_place.get(name.index()).cloned().flatten().unwrap_or(Expression::Name(name))
            }
        }
    }
}

/// Puts the characters first, as the ranges of one set. Those that overlap stay as they are, since
/// they have two parses.
fn merge_characters(alternatives: &mut Vec<Expression>) {
    let count = |ranges: &[Terminal]| ranges.iter().map(|it| it.symbol_count() as u64).sum::<u64>();
    let mut ranges = alternatives.iter().filter_map(Expression::as_range).collect_vec();
    let before = count(&ranges);
    merge_terminals(&mut ranges);
    if count(&ranges) == before {
        alternatives.retain(|it| it.as_range().is_none());
        alternatives.splice(..0, ranges.into_iter().map(Expression::Terminal));
    }
}
