//! A plain grammar, read from printed rules: its shape, and its short words by a fixpoint.

use std::collections::{BTreeMap, BTreeSet};

use efsc::{Format, Language};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Name(String),
    Text(String),
    Range(char, char),
}

impl Symbol {
    pub fn name(&self) -> Option<&str> {
        if let Symbol::Name(name) = self { Some(name) } else { None }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub start: String,
    pub rules: BTreeMap<String, Vec<Vec<Symbol>>>,
}

pub type Words = BTreeSet<String>;

impl Grammar {
    pub fn of(language: &Language) -> Self {
        Self::read(&language.to_text(Format::Cfg).unwrap())
    }

    /// Reads one rule a line, with every terminal quoted.
    pub fn read(text: &str) -> Self {
        let mut grammar = Self::default();
        for line in text.lines() {
            if let Some(start) = line.strip_prefix("%start ") {
                grammar.start = start.to_owned();
            } else if let Some((left, right)) = line.split_once(" ->") {
                if grammar.start.is_empty() {
                    grammar.start = left.to_owned();
                }
                grammar.rules.entry(left.to_owned()).or_default().push(symbols(right));
            }
        }
        grammar
    }

    pub fn rights(&self) -> impl Iterator<Item = &Vec<Symbol>> {
        self.rules.values().flatten()
    }

    pub fn rights_of(&self, name: &str) -> &[Vec<Symbol>] {
        self.rules.get(name).map_or(&[], Vec::as_slice)
    }

    /// How many rules the start uses, directly or not.
    pub fn reachable_rule_count(&self) -> usize {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![self.start.as_str()]);
        while let Some(name) = pending.pop() {
            if reached.insert(name) {
                pending.extend(self.rights_of(name).iter().flatten().filter_map(Symbol::name));
            }
        }
        reached.iter().map(|name| self.rights_of(name).len()).sum()
    }

    pub fn is_separated(&self) -> bool {
        self.rights().all(|right| {
            let shape = format!("X{}X", shape(right));
            !shape.contains("XX")
        })
    }

    pub fn is_chomsky(&self) -> bool {
        self.has_shapes(|shape| shape == "a" || shape == "XX")
    }

    pub fn is_greibach(&self) -> bool {
        self.has_shapes(|shape| shape.rfind('a') == Some(0))
    }

    pub fn is_operator(&self) -> bool {
        self.has_shapes(|shape| !shape.is_empty() && !shape.contains("XX"))
    }

    /// Besides those shapes, a start that is on no right side may have the empty rule.
    fn has_shapes(&self, is_allowed: impl Fn(&str) -> bool) -> bool {
        let is_used = self.rights().flatten().any(|symbol| symbol.name() == Some(&self.start));
        self.rules.iter().all(|(left, rights)| {
            let may_be_empty = *left == self.start && !is_used;
            rights.iter().all(|right| is_allowed(&shape(right)) || right.is_empty() && may_be_empty)
        })
    }

    pub fn words(&self, longest: usize) -> Words {
        self.words_by_name(longest).remove(&self.start).unwrap_or_default()
    }

    /// Every terminal must be an ASCII character.
    pub fn words_by_name(&self, longest: usize) -> BTreeMap<String, Words> {
        let mut known: BTreeMap<&str, Vec<Words>> = BTreeMap::new();
        for length in 0..=longest {
            self.rules.keys().for_each(|name| known.entry(name).or_default().push(Words::new()));
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for (left, rights) in &self.rules {
                    for word in
                        Vec::from_iter(rights.iter().flat_map(|it| derive(it, length, &known)))
                    {
                        has_grown |= known.get_mut(left.as_str()).unwrap()[length].insert(word);
                    }
                }
            }
        }
        let flatten = |by_length: Vec<Words>| by_length.into_iter().flatten().collect();
        known.into_iter().map(|(name, words)| (name.to_owned(), flatten(words))).collect()
    }
}

/// The words of exactly this length that `right` derives from those known.
fn derive(right: &[Symbol], length: usize, known: &BTreeMap<&str, Vec<Words>>) -> Vec<String> {
    let Some((first, rest)) = right.split_first() else {
        return Vec::from_iter((length == 0).then(String::new));
    };
    let mut words = Vec::new();
    let constants_after = rest.iter().filter(|symbol| symbol.name().is_none()).count();
    for taken in 0..(length + 1).saturating_sub(constants_after) {
        let heads: Vec<String> = match first {
            Symbol::Name(name) => known
                .get(name.as_str())
                .map_or(Vec::new(), |it| it[taken].iter().cloned().collect()),
            Symbol::Text(text) if taken == 1 => vec![text.clone()],
            &Symbol::Range(first, last) if taken == 1 => (first..=last).map(String::from).collect(),
            _ => Vec::new(),
        };
        if !heads.is_empty() {
            for tail in derive(rest, length - taken, known) {
                words.extend(heads.iter().map(|head| format!("{head}{tail}")));
            }
        }
    }
    words
}

/// `X` for each nonterminal and `a` for each terminal.
fn shape(right: &[Symbol]) -> String {
    right.iter().map(|symbol| if symbol.name().is_some() { 'X' } else { 'a' }).collect()
}

fn symbols(mut text: &str) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    while let Some(rest) = text.strip_prefix(' ') {
        text = rest;
        symbols.push(if text.starts_with(['\'', '"']) {
            let first = unquote(&mut text);
            if let Some(rest) = text.strip_prefix("..") {
                text = rest;
                Symbol::Range(first.parse().unwrap(), unquote(&mut text).parse().unwrap())
            } else {
                Symbol::Text(first)
            }
        } else {
            let name;
            (name, text) = text.split_at(text.find(' ').unwrap_or(text.len()));
            Symbol::Name(name.to_owned())
        });
    }
    assert_eq!(text, "");
    symbols
}

fn unquote(text: &mut &str) -> String {
    // As in NLTK, a backslash alone is no escape.
    if let Some(rest) = text.strip_prefix(r"'\'") {
        *text = rest;
        return "\\".to_owned();
    }
    let mut characters = text.chars();
    let (quote, mut content) = (characters.next(), String::new());
    while let Some(character) = characters.next().filter(|&it| Some(it) != quote) {
        content.push(match (character == '\\').then(|| characters.next().unwrap()) {
            None => character,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('u') => {
                let digits: String =
                    characters.by_ref().skip(1).take_while(|&it| it != '}').collect();
                char::from_u32(u32::from_str_radix(&digits, 16).unwrap()).unwrap()
            }
            Some(escaped) => escaped,
        });
    }
    *text = characters.as_str();
    content
}
