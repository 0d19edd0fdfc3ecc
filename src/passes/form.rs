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
    /// The grammar without empty rules, except one for a start that is on no right side.
    NoEmpty,
    /// The grammar without rules `A -> B`.
    NoUnits,
    /// The grammar without the rules that take no part in deriving a word.
    Trim,
    /// The grammar without left recursion, be it direct, indirect or behind nullable symbols.
    NoLeftRecursion,
    /// The grammar with no two rules of a nonterminal that begin alike.
    LeftFactored,
}

/// Each form with its name and a few words about it, in the order of the variants.
const FORMS: [(Form, &str, &str); 21] = [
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
    (Form::NoEmpty, "no-empty", "grammar without empty rules"),
    (Form::NoUnits, "no-units", "grammar without unit rules"),
    (Form::Trim, "trim", "grammar without useless rules"),
    (Form::NoLeftRecursion, "no-left-recursion", "grammar without left recursion"),
    (Form::LeftFactored, "left-factored", "grammar with common beginnings factored out"),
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

    /// The constructions that there are for it, if there is a choice.
    pub fn methods(self) -> &'static [Method] {
        match self {
            Form::VarSeparated => &[Method::Compact, Method::Classic, Method::Typed],
            Form::Enfa | Form::Dfa | Form::MinDfa | Form::Regex | Form::Cnf | Form::Gnf => {
                &[Method::Compact, Method::Classic]
            }
            _ => &[],
        }
    }

    /// Whether it is one step of a textbook, from a grammar to a grammar.
    pub(crate) fn is_single_step(self) -> bool {
        use Form::{LeftFactored, NoEmpty, NoLeftRecursion, NoUnits, Trim};
        matches!(self, NoEmpty | NoUnits | Trim | NoLeftRecursion | LeftFactored)
    }

    /// The kind of language that the result is. A regular expression has none, being only text.
    pub(crate) fn kind(self) -> Option<Kind> {
        match self {
            Form::VarSeparated | Form::Reducing | Form::Efs | Form::NonErasing => Some(Kind::Efs),
            Form::Csg => Some(Kind::Csg),
            Form::Pda => Some(Kind::Pda),
            Form::Cfg | Form::Cnf | Form::Gnf | Form::Operator => Some(Kind::Cfg),
            Form::NoEmpty | Form::NoUnits | Form::Trim => Some(Kind::Cfg),
            Form::NoLeftRecursion | Form::LeftFactored => Some(Kind::Cfg),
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

/// The construction, for a form that has [several](Form::methods).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// efsc's own construction, whose result is small.
    #[default]
    Compact,
    /// The textbook's construction, or the paper's, with its names and its steps. The result can be
    /// exponentially larger.
    Classic,
    /// For [`Form::VarSeparated`] only: efsc's own, where a variable whose type holds only single
    /// symbols counts as a constant. The result is smaller by far if many symbols are used alike.
    Typed,
}

const METHODS: [(Method, &str, &str); 3] = [
    (Method::Compact, "compact", "efsc's own construction, for a small result"),
    (Method::Classic, "classic", "the textbook's or the paper's construction"),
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
