//! A grammar over characters, with its symbols numbered.

use std::fmt::Write;
use std::io;
use std::path::Path;
use std::process::Command;

use indexmap::IndexSet;
use itertools::Itertools;
use regex::Regex;

pub const START: usize = 0;

pub struct Rules {
    /// For each symbol, its first and last character if it is a terminal.
    pub terminals: Vec<Option<(char, char)>>,
    pub rules: Vec<(usize, Vec<usize>)>,
}

impl Rules {
    /// The rules that efsc reads from a file. If it has tokens, each gets a character of its own.
    pub fn read(path: &Path) -> io::Result<Self> {
        let mut efsc = Command::new(env!("CARGO_BIN_EXE_efsc"));
        let printed = efsc.args(["transform", "--to", "cfg"]).arg(path).output()?.stdout;
        let printed = String::from_utf8_lossy(&printed);
        let quoted = r#"('[^']+'|"[^"]+")"#;
        let item = Regex::new(&format!(r"{quoted}(?:\.\.{quoted})?|\S+")).expect("a valid pattern");
        let mut symbols = IndexSet::new();
        let mut rules = Vec::new();
        // The start's rules are printed first, so it gets the number 0.
        for line in printed.lines().filter(|line| !line.starts_with(['#', '%'])) {
            let items = item.find_iter(line).map(|item| item.as_str());
            let items = items.filter(|item| !["->", "ε", "''"].contains(item));
            let mut numbers = items.map(|item| symbols.insert_full(item).0);
            rules.extend(numbers.next().map(|left| (left, numbers.collect())));
        }
        let ends = symbols.iter().map(|symbol| {
            let ends = item.captures(symbol)?;
            let (first, last) = (ends.get(1)?, ends.get(2).or(ends.get(1))?);
            Some(character(first.as_str()).zip(character(last.as_str())))
        });
        let has_tokens = ends.clone().contains(&Some(None));
        let mut unused = ('!'..='~').chain('À'..).map(|character| (character, character));
        let terminals =
            ends.map(|ends| ends.and_then(|it| if has_tokens { unused.next() } else { it }));
        Ok(Self { terminals: terminals.collect(), rules })
    }

    /// The grammar of any number of sentences, each followed by a space.
    pub fn of_lists(&self) -> Self {
        let (list, space, shift) = (START, 1, 2);
        let shifted = (self.rules.iter())
            .map(|(left, right)| (left + shift, right.iter().map(|it| it + shift).collect()));
        let lists = [(list, vec![list, START + shift, space]), (list, Vec::new())];
        Self {
            terminals: [&[None, Some((' ', ' '))], &self.terminals[..]].concat(),
            rules: lists.into_iter().chain(shifted).collect(),
        }
    }

    pub fn to_cfg(&self) -> String {
        let item = |&symbol: &usize| match self.terminals[symbol] {
            Some((first, last)) => {
                format!("'{}'..'{}'", first.escape_unicode(), last.escape_unicode())
            }
            None => format!("N{symbol}"),
        };
        let rules = self.rules.iter();
        rules
            .map(|(left, right)| format!("N{left} -> {}", right.iter().map(item).join(" ")))
            .join("\n")
    }

    /// In the format of `benches/drivers/README.md`.
    pub fn to_numbers(&self) -> String {
        let mut out = format!("g {} {START}\n", self.terminals.len());
        for (symbol, ends) in self.terminals.iter().enumerate() {
            if let &Some((first, last)) = ends {
                _ = writeln!(out, "t {symbol} {} {}", u32::from(first), u32::from(last));
            }
        }
        for (left, right) in &self.rules {
            _ = writeln!(out, "r {}", [left].into_iter().chain(right).join(" "));
        }
        out
    }
}

/// What a quoted terminal stands for, unless it is a token.
fn character(quoted: &str) -> Option<char> {
    match &quoted[1..quoted.len() - 1] {
        r"\n" => Some('\n'),
        r"\r" => Some('\r'),
        r"\t" => Some('\t'),
        text => match text.strip_prefix(r"\u{") {
            Some(digits) => {
                char::from_u32(u32::from_str_radix(digits.strip_suffix('}')?, 16).ok()?)
            }
            None => text.parse().ok(),
        },
    }
}
