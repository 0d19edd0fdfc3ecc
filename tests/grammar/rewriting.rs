//! The grammar transformations, and what each promises of its result.

use efsc::{Form, Format, Language, Method, Options};

use crate::oracle::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewrite {
    Compact,
    Classic,
    Reducing,
    Cnf,
    Gnf,
    Operator,
}

impl Rewrite {
    /// Those that end on every grammar of a fair size.
    pub const POLYNOMIAL: [Rewrite; 4] = [Self::Compact, Self::Reducing, Self::Cnf, Self::Gnf];

    pub fn within(self, source: &Language, max_clauses: usize) -> efsc::Result<Language> {
        let mut options = Options::default();
        options.limits.max_clauses = max_clauses;
        options.method = if self == Self::Classic { Method::Classic } else { Method::Compact };
        let form = match self {
            Self::Compact | Self::Classic => Form::VarSeparated,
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

pub fn cfg(text: &str) -> Language {
    Language::parse(text, Format::Cfg).unwrap()
}

pub fn efs(text: &str) -> Language {
    Language::parse(text, Format::Efs).unwrap()
}

/// A grammar of the corpus, if that is at hand.
pub fn from_corpus(name: &str, format: Format) -> Option<Language> {
    let bytes = std::fs::read(crate::common::corpus(&format!("grammars/{name}"))?).unwrap();
    Some(Language::parse(&String::from_utf8_lossy(&bytes), format).unwrap())
}
