//! Random sentences of about a given number of bytes.

use itertools::Itertools;
use serde_json::{Value, json};

use super::rules::{Rules, START};
use crate::random::Random;

/// A sentence of `expr.efs`, whose brackets nest as deep as a random walk takes them.
pub fn expression(length: usize, seed: u64) -> String {
    let mut random = Random(seed);
    let (mut text, mut depth) = (String::new(), 0);
    loop {
        while random.below(5) == 0 {
            text.push('(');
            depth += 1;
        }
        text.push('n');
        while depth > 0 && random.below(4) == 0 {
            text.push(')');
            depth -= 1;
        }
        if text.len() + depth >= length {
            return text + &")".repeat(depth);
        }
        text.push(['+', '*'][random.below(2)]);
    }
}

/// An array of values of every kind, indented by two spaces a level.
pub fn json(length: usize, seed: u64) -> String {
    let mut random = Random(seed);
    let (mut values, mut bytes) = (Vec::new(), 0);
    while bytes < length {
        let value = json_value(&mut random, 3);
        // Less the brackets and a line end, plus the comma.
        bytes += format!("{:#}", json!([value])).len() - 2;
        values.push(value);
    }
    format!("{:#}", Value::Array(values))
}

fn json_value(random: &mut Random, depth: usize) -> Value {
    let members = 0..random.below(9);
    match random.below(if depth == 0 { 7 } else { 11 }) {
        0 => [Value::Null, json!(true), json!(false)][random.below(3)].clone(),
        1 => json!(random.below(100_000) as i64 - 1000),
        2 => json!(random.below(100_000) as f64 * 1e-12),
        3 => json!(format!("{} \"é\"\n{}", name(random), name(random))),
        4..=6 => json!(name(random)),
        7 => members.map(|_| json_value(random, depth - 1)).collect(),
        _ => members.map(|_| (name(random), json_value(random, depth - 1))).collect(),
    }
}

fn name(random: &mut Random) -> String {
    (0..3 + random.below(10)).map(|_| char::from(b'a' + random.below(26) as u8)).collect()
}

/// A random word followed by its mirror image.
pub fn palindrome(length: usize, seed: u64) -> String {
    let mut random = Random(seed);
    let half: String = (0..length / 2).map(|_| ['a', 'b'][random.below(2)]).collect();
    half.chars().chain(half.chars().rev()).collect()
}

/// Sentences of a grammar, each followed by a space.
pub fn list(grammar: &Rules, length: usize, seed: u64) -> String {
    /// The most nodes in a sentence's tree, unless the grammar has no tree that is so small.
    const NODES: usize = 2000;
    let least = smallest_trees(grammar);
    let rules = grammar.rules.iter().map(|(left, right)| (*left, right)).into_group_map();
    let mut random = Random(seed);
    let (mut text, mut pending) = (Vec::new(), Vec::new());
    while text.len() < length {
        pending.push((START, NODES.max(least[START])));
        while let Some((symbol, nodes)) = pending.pop() {
            if let Some((first, _)) = grammar.terminals[symbol] {
                text.push(first);
                continue;
            }
            let fitting = rules[&symbol].iter().filter(|it| tree_size(it, &least) <= nodes);
            let fitting = fitting.collect_vec();
            let right = fitting[random.below(fitting.len())];
            // The nodes that are to spare go to the nonterminals, in random shares.
            let is_nonterminal = |&symbol: &usize| usize::from(grammar.terminals[symbol].is_none());
            let shares = right.iter().map(|it| is_nonterminal(it) << random.below(5)).collect_vec();
            let (spare, total) = (nodes - tree_size(right, &least), shares.iter().sum::<usize>());
            let children = right.iter().zip(shares).rev();
            pending.extend(
                children.map(|(&it, share)| (it, least[it] + spare * share / total.max(1))),
            );
        }
        text.push(' ');
    }
    text.into_iter().collect()
}

/// The fewest nodes in a tree of each symbol.
fn smallest_trees(grammar: &Rules) -> Vec<usize> {
    let mut least = grammar.terminals.iter().map(|it| it.map_or(usize::MAX, |_| 1)).collect_vec();
    loop {
        let before = least.clone();
        for (left, right) in &grammar.rules {
            least[*left] = least[*left].min(tree_size(right, &least));
        }
        if least == before {
            return least;
        }
    }
}

fn tree_size(children: &[usize], least: &[usize]) -> usize {
    children.iter().map(|&child| least[child]).fold(1, usize::saturating_add)
}
