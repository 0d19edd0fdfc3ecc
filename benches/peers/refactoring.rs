//! Random edits of a grammar that keep its language. The tests use them too.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;

/// A rule is inlined only where that leaves the grammar with fewer than so many more rules.
const MOST_NEW_RULES: usize = 400;

/// Rules with their symbols as `transform --to cfg` writes them. The first rule is the start's.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub rules: Vec<(String, Vec<String>)>,
    start: String,
}

impl Grammar {
    pub fn read(text: &str) -> Self {
        let rule = |line: &str| {
            let (left, right) = line.split_once(" ->")?;
            Some((left.to_owned(), symbols(right)))
        };
        let rules: Vec<_> = text.lines().filter_map(rule).collect();
        let named = text.lines().find_map(|line| line.strip_prefix("%start "));
        Self { start: named.unwrap_or_else(|| &rules[0].0).to_owned(), rules }
    }

    /// The grammar after so many edits, with every name changed and the rules shuffled.
    pub fn refactored(mut self, edits: usize, seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        // A small grammar may have no place for some kinds of edit.
        let tries = (0..100 * edits).filter(|number| {
            let fresh = format!("new{number}");
            match random.u32(..5) {
                0 => self.inline(true, random),
                1 => self.inline(false, random),
                2 => self.extract_part(fresh, random),
                3 => self.extract_rules(fresh, random),
                _ => self.turn_recursion(fresh, random),
            }
            .is_some()
        });
        tries.take(edits).for_each(drop);
        self.rename(random);
        random.shuffle(&mut self.rules);
        self
    }

    fn names(&self) -> Vec<String> {
        let names: BTreeSet<&String> = self.rules.iter().map(|rule| &rule.0).collect();
        names.into_iter().cloned().collect()
    }

    fn rights(&self, name: &str) -> Vec<Vec<String>> {
        self.rules.iter().filter(|rule| rule.0 == name).map(|rule| rule.1.clone()).collect()
    }

    /// Puts a nonterminal's right sides in place of one use, or of all uses and its rules.
    fn inline(&mut self, everywhere: bool, random: &mut Rng) -> Option<()> {
        let name = random.choice(self.names())?;
        let rights = self.rights(&name);
        let most = self.rules.len() + MOST_NEW_RULES;
        let mut rules = self.rules.clone();
        if everywhere {
            (name != self.start && !rights.iter().flatten().any(|it| *it == name)).then_some(())?;
            rules.retain(|rule| rule.0 != name);
        }
        loop {
            let users: Vec<usize> =
                (0..rules.len()).filter(|&it| rules[it].1.contains(&name)).collect();
            let Some(user) = random.choice(users) else { break };
            let (left, right) = rules.swap_remove(user);
            let at = right.iter().position(|it| *it == name)?;
            let inlined = |part: &Vec<String>| [&right[..at], part, &right[at + 1..]].concat();
            rules.extend(rights.iter().map(|part| (left.clone(), inlined(part))));
            (rules.len() < most).then_some(())?;
            if !everywhere {
                break;
            }
        }
        (rules != self.rules).then(|| self.rules = rules)
    }

    /// Gives a name to a part of a right side.
    fn extract_part(&mut self, fresh: String, random: &mut Rng) -> Option<()> {
        let right = &mut random.choice(&mut self.rules)?.1;
        let first = random.choice(0..right.len().checked_sub(1)?)?;
        let last = random.choice(first + 1..right.len())?;
        let part = right.splice(first..=last, [fresh.clone()]).collect();
        self.rules.push((fresh, part));
        Some(())
    }

    /// Moves some of a nonterminal's rules to a new one.
    fn extract_rules(&mut self, fresh: String, random: &mut Rng) -> Option<()> {
        let name = random.choice(self.names()).filter(|name| self.rights(name).len() > 2)?;
        let own = self.rules.iter_mut().filter(|rule| rule.0 == name);
        own.enumerate()
            .filter(|(at, _)| *at == 0 || random.bool())
            .for_each(|(_, rule)| rule.0 = fresh.clone());
        self.rules.push((name, vec![fresh]));
        Some(())
    }

    /// `A -> A x | y` becomes `A -> y B` and `B -> x B | ε`, or a list `A -> A x y | y` becomes
    /// `A -> y x A | y`.
    fn turn_recursion(&mut self, fresh: String, random: &mut Rng) -> Option<()> {
        let looping = self.rules.iter().filter(|rule| rule.1.first() == Some(&rule.0));
        let name = random.choice(looping.collect::<Vec<_>>())?.0.clone();
        let (loops, exits): (Vec<_>, Vec<_>) =
            self.rights(&name).into_iter().partition(|right| right.first() == Some(&name));
        self.rules.retain(|rule| rule.0 != name);
        if let ([around], [item]) = (&loops[..], &exits[..])
            && let Some(separator) = around[1..].strip_suffix(&item[..])
            && random.bool()
        {
            let turned = [item, separator, &around[..1]].concat();
            self.rules.extend([(name.clone(), turned), (name, item.clone())]);
            return Some(());
        }
        let with_tail = |part: &[String]| [part, std::slice::from_ref(&fresh)].concat();
        self.rules.extend(exits.iter().map(|exit| (name.clone(), with_tail(exit))));
        self.rules.extend(loops.iter().map(|around| (fresh.clone(), with_tail(&around[1..]))));
        self.rules.push((fresh, Vec::new()));
        Some(())
    }

    fn rename(&mut self, random: &mut Rng) {
        let symbols = self.rules.iter().flat_map(|rule| rule.1.iter().chain([&rule.0]));
        let names = symbols.chain([&self.start]).filter(|it| !it.starts_with(['\'', '"']));
        let names: Vec<String> = names.cloned().collect::<BTreeSet<_>>().into_iter().collect();
        let mut numbers: Vec<usize> = (0..names.len()).collect();
        random.shuffle(&mut numbers);
        let symbols = self.rules.iter_mut().flat_map(|rule| rule.1.iter_mut().chain([&mut rule.0]));
        for symbol in symbols.chain([&mut self.start]) {
            if let Ok(position) = names.binary_search(symbol) {
                *symbol = format!("n{}", numbers[position]);
            }
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "%start {}", self.start)?;
        self.rules
            .iter()
            .try_for_each(|(left, right)| writeln!(out, "{left} -> {}", right.join(" ")))
    }
}

/// Cuts a right side at the spaces that are outside quotes.
fn symbols(right: &str) -> Vec<String> {
    let is_open = |symbol: &String| {
        let ends_mid_range = symbol.ends_with("'..'") && symbol != "'..'";
        symbol.starts_with(['\'', '"'])
            && (symbol.len() < 3 || !symbol.ends_with(['\'', '"']) || ends_mid_range)
    };
    let mut symbols: Vec<String> = Vec::new();
    for piece in right.split(' ') {
        match symbols.last_mut().filter(|last| is_open(last)) {
            Some(last) => *last = format!("{last} {piece}"),
            None if matches!(piece, "" | "ε") => {}
            None => symbols.push(piece.to_owned()),
        }
    }
    symbols
}
