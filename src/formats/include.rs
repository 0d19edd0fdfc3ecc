//! The other files that a grammar takes rules from.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

/// Another file that a grammar takes rules from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Include {
    /// What messages call it. Its extension hints at its format.
    pub name: String,
    /// Its text.
    pub text: String,
    /// The name of its format, if that is not to be detected.
    pub(crate) format: Option<&'static str>,
}

impl Include {
    /// The file of this name with this text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), format: None }
    }
}

type Find = dyn Fn(&str) -> Option<Include> + Send + Sync;

/// Fetches a file that a grammar names itself, as an ANTLR parser names its lexer. The library
/// opens no file, so the caller does.
#[derive(Clone)]
pub struct Finder(Arc<Find>);

impl Finder {
    /// `find` is given a file's name without any folder, such as `JavaLexer.g4`.
    pub fn new(find: impl Fn(&str) -> Option<Include> + Send + Sync + 'static) -> Self {
        Self(Arc::new(find))
    }

    /// A grammar cannot name a file outside its own folder.
    pub(crate) fn find(&self, name: &str) -> Option<Include> {
        if name.contains(['/', '\\', ':']) { None } else { (self.0)(name) }
    }
}

impl fmt::Debug for Finder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Finder").finish_non_exhaustive()
    }
}

/// The names that have rules in some file of a grammar.
#[derive(Default)]
pub struct DefinedNames {
    exact: FxHashSet<String>,
    /// Those of ABNF, in lower case.
    caseless: FxHashSet<String>,
    has_all: bool,
}

impl DefinedNames {
    /// For a first look at a file, while the others' names are not known.
    pub fn all() -> Self {
        Self { has_all: true, ..Self::default() }
    }

    pub fn add(&mut self, name: String, ignores_case: bool) {
        if ignores_case {
            self.caseless.insert(name.to_lowercase());
        }
        self.exact.insert(name);
    }

    pub fn contains_exactly(&self, name: &str) -> bool {
        self.has_all || self.exact.contains(name)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.contains_exactly(name)
            || (!self.caseless.is_empty() && self.caseless.contains(&name.to_lowercase()))
    }
}
