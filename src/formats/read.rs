//! What a reader makes of a file.

use super::input::Input;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::ir::{Difference, Language};

pub struct Read {
    pub language: Language,
    /// The name to start from, where the reader has made another of the option `start`.
    pub start: Option<String>,
    /// EBNF's `A - B`, which takes passes to turn into rules.
    pub differences: Vec<Difference>,
    /// Each is an error if the start uses it.
    pub prose: Vec<Prose>,
}

impl From<Language> for Read {
    fn from(language: Language) -> Self {
        Self { language, start: None, differences: Vec::new(), prose: Vec::new() }
    }
}

/// ABNF's `<…>`, ISO's `? … ?` or the W3C's `[http://…]`, which says in words what stands there.
pub struct Prose {
    /// Also the name of the nonterminal that stands for it, which derives nothing.
    pub text: String,
    pub span: Span,
}

impl Prose {
    pub fn refuse(self, input: &mut Input) {
        let what = match self.text.chars().next() {
            Some('<') => "prose value",
            Some('[') => "link to another specification",
            _ => "special sequence",
        };
        let option = input.context.name_of(Setting::Start);
        let error =
            input.error(self.span, format!("this is a {what}, which efsc cannot give a meaning"));
        error.help(format!(
            "write it out as rules, or name with {option} a rule that does not need it"
        ));
    }
}
