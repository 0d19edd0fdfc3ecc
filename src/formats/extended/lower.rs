//! From expressions to plain rules.
//!
//! No helper adds a parse tree, so counts are those of the user's grammar. Repetitions recurse on
//! the left and equal expressions share one helper, which keeps conflicts out of an LR parser.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Count, Node, NodeId, Tree};
use crate::Result;
use crate::base::context::Meter;
use crate::base::diagnostic::Span;
use crate::ir::{Alphabet, Cfg, Difference, Item, NameId, Terminal};

/// The counts of real specifications, such as 255, stay below this and give readable rules. Larger
/// ones are halved, so that the rules grow only with the count's logarithm.
const LONGEST_SPELLED_OUT: u64 = 256;

/// What strings and names without rules stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminals {
    /// A string is its characters, and a name without rules derives nothing.
    Characters,
    /// A string is one symbol, and so is a name without rules.
    Tokens,
}

pub struct Lowered {
    pub grammar: Cfg,
    /// For each nonterminal with rules, the definition that they come from.
    pub spans: FxHashMap<NameId, Span>,
    pub differences: Vec<Difference>,
    pub end_of_input: Option<NameId>,
}

/// The start of the result is the first definition's name.
pub fn lower(tree: Tree, terminals: Terminals, meter: Meter) -> Result<Lowered> {
    let mut lowering = Lowering {
        tree,
        terminals,
        meter,
        result: Lowered {
            grammar: Cfg::default(),
            spans: FxHashMap::default(),
            differences: Vec::new(),
            end_of_input: None,
        },
        helpers: FxHashMap::default(),
        pending: VecDeque::new(),
        served: NameId::default(),
    };
    lowering.run()?;
    Ok(lowering.result)
}

/// The right sides of [`Node::Words`], which take no more room than they need.
fn spelled_out(words: &str, alphabet: &mut Alphabet) -> impl Iterator<Item = Vec<Item>> {
    let mut known = FxHashSet::from_iter(['|']);
    words.chars().filter(|&it| known.insert(it)).for_each(|it| _ = alphabet.add_char(it));
    words.split('|').map(|word| {
        let mut right = Vec::with_capacity(word.chars().count());
        right.extend(word.chars().map(|it| Item::Terminal(Terminal::from_char(it))));
        right
    })
}

struct Lowering<'a> {
    tree: Tree,
    terminals: Terminals,
    meter: Meter<'a>,
    result: Lowered,
    helpers: FxHashMap<NodeId, NameId>,
    /// Helpers that have no rules yet.
    pending: VecDeque<(NameId, NodeId)>,
    /// The user's rule that new helpers are named after.
    served: NameId,
}

impl Lowering<'_> {
    fn run(&mut self) -> Result<()> {
        let definitions = std::mem::take(&mut self.tree.definitions);
        let names = &mut self.result.grammar.names;
        let lefts: Vec<NameId> =
            definitions.iter().map(|rule| names.intern(&self.tree.names[rule.name])).collect();
        if self.terminals == Terminals::Characters {
            self.tree.names.iter().for_each(|name| _ = names.intern(name));
        }
        for (definition, left) in definitions.into_iter().zip(lefts) {
            self.served = left;
            self.result.spans.entry(left).or_insert(definition.span.clone());
            let rights = self.optional_alternatives(definition.body);
            self.add_rules(left, rights)?;
            while let Some((helper, node)) = self.pending.pop_front() {
                self.result.spans.insert(helper, definition.span.clone());
                let rights = self.helper_alternatives(helper, node);
                self.add_rules(helper, rights)?;
            }
        }
        self.result.grammar.remove_equal_rules();
        Ok(())
    }

    fn add_rules(&mut self, left: NameId, rights: Vec<Vec<Item>>) -> Result<()> {
        let grammar = &mut self.result.grammar;
        rights.into_iter().for_each(|right| grammar.add_rule(left, right));
        self.meter.clauses(grammar.rules.len())
    }

    fn helper_alternatives(&mut self, helper: NameId, node: NodeId) -> Vec<Vec<Item>> {
        match self.tree[node] {
            Node::Repeat(item, count @ (Count::STAR | Count::PLUS)) => {
                let once = self.alternatives(item);
                let again = (once.iter())
                    .map(|right| [&[Item::Nonterminal(helper)], right.as_slice()].concat());
                let least = if count == Count::STAR { vec![Vec::new()] } else { once.clone() };
                least.into_iter().chain(again).collect()
            }
            Node::Repeat(item, Count { min: 0, max: Some(max @ 2..) }) => self.at_most(item, max),
            Node::Difference(kept, excepted) => {
                let (kept, excepted) = (self.nonterminal(kept), self.nonterminal(excepted));
                self.result.differences.push(Difference { result: helper, kept, excepted });
                vec![vec![Item::Nonterminal(kept), Item::Nonterminal(excepted)]]
            }
            Node::EndOfInput => {
                self.result.end_of_input = Some(helper);
                vec![Vec::new()]
            }
            _ => self.optional_alternatives(node),
        }
    }

    /// `x{0,n}` is `ε | x x{0,n-1}`, and a large `x{0,2n+1}` is `(x x){0,n} x?`.
    fn at_most(&mut self, item: NodeId, max: u64) -> Vec<Vec<Item>> {
        if max > LONGEST_SPELLED_OUT && max % 2 == 1 {
            let pair = self.tree.sequence(vec![item, item]);
            let pairs = self.tree.repeat(pair, Count::at_most(max / 2));
            let odd_one = self.tree.repeat(item, Count::OPTIONAL);
            return vec![vec![self.item(pairs), self.item(odd_one)]];
        }
        let rest = self.tree.repeat(item, Count::at_most(max - 1));
        vec![Vec::new(), vec![self.item(item), self.item(rest)]]
    }

    /// An option needs no helper where it is a whole right side.
    fn optional_alternatives(&mut self, node: NodeId) -> Vec<Vec<Item>> {
        match self.tree[node] {
            Node::Repeat(item, Count::OPTIONAL) => {
                std::iter::once(Vec::new()).chain(self.alternatives(item)).collect()
            }
            _ => self.alternatives(node),
        }
    }

    fn alternatives(&mut self, node: NodeId) -> Vec<Vec<Item>> {
        let mut rights = Vec::new();
        let mut rest = vec![node];
        while let Some(node) = rest.pop() {
            match &self.tree[node] {
                Node::Choice(parts) => rest.extend(parts.iter().rev()),
                Node::Class(ranges) => rights.extend(ranges.iter().map(|&(first, last)| {
                    vec![Item::Terminal(self.result.grammar.alphabet.add_range(first, last))]
                })),
                Node::Words(words) => {
                    rights.extend(spelled_out(words, &mut self.result.grammar.alphabet));
                }
                Node::Caseless(text) if text.len() == 1 => rest.push(self.either_case(node)),
                _ => rights.push(self.items(node)),
            }
        }
        rights
    }

    fn items(&mut self, node: NodeId) -> Vec<Item> {
        let mut items = Vec::new();
        let mut rest = vec![node];
        while let Some(node) = rest.pop() {
            match self.tree[node] {
                Node::Sequence(ref parts) => rest.extend(parts.iter().rev()),
                Node::Caseless(_) => rest.push(self.either_case(node)),
                Node::Text(ref text) if self.terminals == Terminals::Characters => {
                    let alphabet = &mut self.result.grammar.alphabet;
                    items.extend(text.chars().map(|c| Item::Terminal(alphabet.add_range(c, c))));
                }
                Node::Repeat(_, Count { max: Some(0), .. }) => {}
                Node::Repeat(_, Count { min: 0, .. } | Count::PLUS) => items.push(self.item(node)),
                Node::Repeat(item, Count { min, max }) if max != Some(min) => {
                    let (fixed, varying) = match max {
                        Some(max) => (min, Count::at_most(max - min)),
                        None => (min - 1, Count::PLUS),
                    };
                    rest.push(self.tree.repeat(item, varying));
                    rest.push(self.tree.repeat(item, Count::exactly(fixed)));
                }
                Node::Repeat(item, Count { min: times @ ..=LONGEST_SPELLED_OUT, .. }) => {
                    items.extend(std::iter::repeat_n(self.item(item), times as usize));
                }
                Node::Repeat(item, Count { min: times, .. }) => {
                    let half = self.tree.repeat(item, Count::exactly(times / 2));
                    items.extend([self.item(half); 2]);
                    items.extend((times % 2 == 1).then(|| self.item(item)));
                }
                _ => items.push(self.item(node)),
            }
        }
        items
    }

    /// A caseless string in terms of the other expressions.
    fn either_case(&mut self, node: NodeId) -> NodeId {
        let Node::Caseless(text) = self.tree[node].clone() else { return node };
        if self.terminals == Terminals::Tokens {
            return self.tree.text(&text);
        }
        let characters = text.chars().map(|character| {
            let (upper, lower) = (character.to_ascii_uppercase(), character.to_ascii_lowercase());
            if upper == lower {
                self.tree.range(character, character)
            } else {
                self.tree.add(Node::Class([(upper, upper), (lower, lower)].into()))
            }
        });
        let characters = characters.collect();
        self.tree.sequence(characters)
    }

    /// An expression as one item, which is a helper unless it is a name or one terminal.
    fn item(&mut self, node: NodeId) -> Item {
        let node = self.either_case(node);
        let Cfg { names, alphabet, helpers, .. } = &mut self.result.grammar;
        let mut symbol = |text: &str| Item::Terminal(Terminal::single(alphabet.add_text(text)));
        match &self.tree[node] {
            &Node::Name(name) => {
                let name = &self.tree.names[name];
                let written = names.find(name).filter(|found| !helpers.contains(found.index()));
                // White space would cut the token in two in a word.
                written.map_or_else(|| symbol(&name.replace(' ', "_")), Item::Nonterminal)
            }
            Node::Text(text)
                if self.terminals == Terminals::Tokens || text.chars().nth(1).is_none() =>
            {
                symbol(text)
            }
            Node::Class(ranges) if ranges.len() == 1 => {
                Item::Terminal(alphabet.add_range(ranges[0].0, ranges[0].1))
            }
            _ => Item::Nonterminal(self.helper(node)),
        }
    }

    fn nonterminal(&mut self, node: NodeId) -> NameId {
        self.item(node).nonterminal().unwrap_or_else(|| self.helper(node))
    }

    fn helper(&mut self, node: NodeId) -> NameId {
        *self.helpers.entry(node).or_insert_with(|| {
            let role = match self.tree[node] {
                Node::Repeat(_, Count::STAR) => "star",
                Node::Repeat(_, Count::PLUS) => "plus",
                Node::Repeat(_, Count { min: 0, .. }) => "opt",
                Node::Repeat(..) => "times",
                Node::Class(_) => "set",
                Node::Difference(..) => "except",
                _ => "group",
            };
            let grammar = &mut self.result.grammar;
            let helper = grammar.add_helper(&format!("{}_{role}", &grammar.names[self.served]));
            self.pending.push_back((helper, node));
            helper
        })
    }
}
