//! The grammar transformations, and what each promises of its result.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use efsc::{Form, Format, Language, Method, Options};
use regex::{Captures, Regex};

use crate::oracle::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewrite {
    Compact,
    Typed,
    Classic,
    Reducing,
    Cnf,
    Gnf,
    Operator,
}

impl Rewrite {
    /// Those that end on every grammar of a fair size.
    pub const POLYNOMIAL: [Rewrite; 5] =
        [Self::Compact, Self::Typed, Self::Reducing, Self::Cnf, Self::Gnf];

    pub fn within(self, source: &Language, max_clauses: usize) -> efsc::Result<Language> {
        let mut options = Options::default();
        options.limits.max_clauses = max_clauses;
        self.with(source, options)
    }

    pub fn with(self, source: &Language, mut options: Options) -> efsc::Result<Language> {
        options.force_method = true;
        options.method = match self {
            Self::Classic => Method::Classic,
            Self::Typed => Method::Typed,
            _ => Method::Compact,
        };
        let form = match self {
            Self::Compact | Self::Typed | Self::Classic => Form::VarSeparated,
            Self::Reducing => Form::Reducing,
            Self::Cnf => Form::Cnf,
            Self::Gnf => Form::Gnf,
            Self::Operator => Form::Operator,
        };
        source.transform_with(form, &options)
    }

    pub fn of(self, source: &Language) -> Language {
        self.within(source, Options::default().limits.max_clauses).unwrap()
    }

    pub fn keeps_the_empty_word(self) -> bool {
        matches!(self, Self::Cnf | Self::Gnf | Self::Operator)
    }

    pub fn print(self, result: &Language) -> String {
        result.to_text(self.format()).unwrap()
    }

    pub fn format(self) -> Format {
        if self.keeps_the_empty_word() { Format::Cfg } else { Format::Efs }
    }

    /// The result as it is printed and read again, which must have the promised shape.
    #[track_caller]
    pub fn checked(self, result: &Language) -> Grammar {
        let text = self.print(result);
        let grammar = Grammar::of(&Language::parse(&text, self.format()).unwrap());
        let has_shape = match self {
            Self::Typed => is_type_separated(&text),
            // As a grammar, a free variable gets rules that are no part of the result.
            Self::Compact if grammar.rules.contains_key("any") && !text.contains("any(") => {
                let mut printed = grammar.clone();
                printed.rules.remove("any");
                printed.is_separated()
            }
            Self::Compact | Self::Classic => grammar.is_separated(),
            Self::Reducing | Self::Cnf => grammar.is_chomsky(),
            Self::Gnf => grammar.is_greibach(),
            Self::Operator => grammar.is_operator(),
        };
        assert!(has_shape, "{self:?} gave\n{text:.2000}");
        grammar
    }

    /// The clauses or rules of the result, as they are printed.
    pub fn size(self, source: &Language) -> usize {
        self.print(&self.of(source)).lines().filter(|line| !line.starts_with(['@', '%'])).count()
    }
}

/// By the printed clauses alone: no variable without a type is at an end of a head or beside
/// another, and each type has only facts of one symbol.
fn is_type_separated(text: &str) -> bool {
    static QUOTED: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"'(\\.|[^'\\])*'(\.\.'(\\.|[^'\\])*')?"#).unwrap());
    static STRING: LazyLock<Regex> = LazyLock::new(|| Regex::new(r#""(\\.|[^"\\])*""#).unwrap());
    static EITHER: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(&format!("{}|{}", *QUOTED, *STRING)).unwrap());
    let (mut types, mut longer) = (BTreeSet::new(), BTreeSet::new());
    for line in text.lines().filter(|line| !line.starts_with(['@', '%'])) {
        let is_one =
            |it: &str| it.starts_with('\'') || it.len() == 3 || it.len() == 4 && it.contains('\\');
        let line =
            EITHER.replace_all(line, |it: &Captures| if is_one(&it[0]) { "t" } else { "tt" });
        let (clause, typings) =
            line[..line.len() - 1].split_once(" where ").unwrap_or((&line[..line.len() - 1], ""));
        let typings = BTreeMap::from_iter(typings.split(", ").filter_map(|it| it.split_once(": ")));
        let (name, head) = clause.split(" <- ").next().unwrap().split_once('(').unwrap();
        let head = &head[..head.len() - 1];
        let is_free = |it: &str| {
            it.starts_with(|c: char| c.is_ascii_uppercase()) && !typings.contains_key(it)
        };
        let free =
            Vec::from_iter([true].into_iter().chain(head.split(' ').map(is_free)).chain([true]));
        if free.windows(2).any(|pair| pair == [true, true]) {
            return false;
        }
        types.extend(typings.values().map(|name| name.to_string()));
        if head.chars().count() > 1 || !typings.is_empty() {
            longer.insert(name.to_owned());
        }
    }
    types.is_disjoint(&longer)
}

pub fn cfg(text: &str) -> Language {
    Language::parse(text, Format::Cfg).unwrap()
}

pub fn efs(text: &str) -> Language {
    Language::parse(text, Format::Efs).unwrap()
}

pub fn from_corpus(path: &str, format: Format) -> Language {
    let bytes = std::fs::read(crate::common::corpus(path)).unwrap();
    Language::parse(&String::from_utf8_lossy(&bytes), format).unwrap()
}
