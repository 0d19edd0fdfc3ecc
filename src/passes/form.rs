//! The forms that a language can be rewritten to.

use std::fmt;

use crate::ir::Kind;

/// The target of a transformation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// A variable-separated EFS (Harada, Arikawa and Ishizaka).
    VarSeparated,
    /// A reducing EFS (Yamamoto), through Chomsky normal form.
    Reducing,
    /// An EFS whose clauses have the shape of the source's rules.
    Efs,
    /// A context-free grammar whose rules have the shape of the source's rules or clauses.
    Cfg,
    /// A grammar in Chomsky normal form.
    Cnf,
    /// A grammar in Greibach normal form.
    Gnf,
    /// An automaton with empty moves. For a US program it is that of Matsushita and Runciman.
    Enfa,
    /// An automaton without empty moves.
    Nfa,
    /// The DFA of the subset construction.
    Dfa,
    /// The minimal DFA.
    MinDfa,
    /// The RUS program of the minimal DFA.
    Rus,
    /// A regular expression.
    Regex,
    /// A grammar with no two nonterminals side by side.
    Operator,
    /// An EFS whose variables cannot be empty, for one of Smullyan's (Yamamoto, section 7).
    NonErasing,
    /// A grammar that can have any left sides, of the same shape.
    Csg,
    /// A pushdown automaton.
    Pda,
}

/// Each form with its name and a few words about it, in the order of the variants.
const FORMS: [(Form, &str, &str); 16] = [
    (Form::VarSeparated, "var-separated", "variable-separated EFS"),
    (Form::Reducing, "reducing", "reducing EFS"),
    (Form::Efs, "efs", "EFS, with the shape kept"),
    (Form::Cfg, "cfg", "context-free grammar, with the shape kept"),
    (Form::Cnf, "cnf", "Chomsky normal form"),
    (Form::Gnf, "gnf", "Greibach normal form"),
    (Form::Enfa, "enfa", "NFA with empty moves"),
    (Form::Nfa, "nfa", "NFA without empty moves"),
    (Form::Dfa, "dfa", "DFA, by the subset construction"),
    (Form::MinDfa, "min-dfa", "minimal DFA"),
    (Form::Rus, "rus", "RUS program of the minimal DFA"),
    (Form::Regex, "regex", "regular expression"),
    (Form::Operator, "operator", "grammar with no two nonterminals side by side"),
    (Form::NonErasing, "non-erasing", "EFS whose variables cannot be empty"),
    (Form::Csg, "csg", "grammar of type 0 or 1, with the shape kept"),
    (Form::Pda, "pda", "pushdown automaton"),
];

impl Form {
    /// Every form.
    pub fn all() -> impl Iterator<Item = Form> + Clone {
        FORMS.iter().map(|entry| entry.0)
    }

    /// Its name, such as `min-dfa`.
    pub fn name(self) -> &'static str {
        FORMS[self as usize].1
    }

    /// The form that has this [name](Form::name).
    pub fn from_name(name: &str) -> Option<Form> {
        Form::all().find(|form| form.name() == name)
    }

    /// A few words about it.
    pub fn description(self) -> &'static str {
        FORMS[self as usize].2
    }

    /// The kind of language that the result is. A regular expression has none, being only text.
    pub(crate) fn kind(self) -> Option<Kind> {
        match self {
            Form::VarSeparated | Form::Reducing | Form::Efs | Form::NonErasing => Some(Kind::Efs),
            Form::Csg => Some(Kind::Csg),
            Form::Pda => Some(Kind::Pda),
            Form::Cfg | Form::Cnf | Form::Gnf | Form::Operator => Some(Kind::Cfg),
            Form::Enfa | Form::Nfa | Form::Dfa | Form::MinDfa => Some(Kind::Automaton),
            Form::Rus => Some(Kind::Us),
            Form::Regex => None,
        }
    }

    /// Whether it holds regular languages only.
    pub(crate) fn is_regular(self) -> bool {
        !matches!(self.kind(), Some(Kind::Efs | Kind::Cfg | Kind::Csg | Kind::Pda))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The construction for [`Form::VarSeparated`], and for [`Form::Enfa`] from a US program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// efsc's own construction, whose result is small.
    #[default]
    Compact,
    /// The paper's construction, whose result can be exponential.
    Classic,
    /// For [`Form::VarSeparated`] only: efsc's own, where a variable whose type holds only single
    /// symbols counts as a constant. The result is smaller by far if many symbols are used alike.
    Typed,
}

const METHODS: [(Method, &str, &str); 3] = [
    (Method::Compact, "compact", "efsc's own construction, for a small result"),
    (Method::Classic, "classic", "the paper's construction"),
    (Method::Typed, "typed", "compact, with sets of symbols as types"),
];

impl Method {
    /// Every method.
    pub fn all() -> impl Iterator<Item = Method> + Clone {
        METHODS.iter().map(|entry| entry.0)
    }

    /// Its name, such as `classic`.
    pub fn name(self) -> &'static str {
        METHODS[self as usize].1
    }

    /// The method that has this [name](Method::name).
    pub fn from_name(name: &str) -> Option<Method> {
        Method::all().find(|method| method.name() == name)
    }

    /// A few words about it.
    pub fn description(self) -> &'static str {
        METHODS[self as usize].2
    }
}
