//! A language, and how it is read, rewritten and printed.

use super::load::{Loaded, load};
use super::{Options, refusal};
use crate::Result;
use crate::base::context::Context;
use crate::base::diagnostic::Diagnostic;
use crate::formats::word::{Split, WordStyle};
use crate::formats::{self, Format};
use crate::ir::Useless;
use crate::ir::{self, Kind};
use crate::passes::automata;
use crate::passes::form::Form;
use crate::passes::route::{self, Choices, Rewritten};

/// A formal language, held as an EFS, a US program, a grammar or an automaton.
#[derive(Clone, Debug)]
pub struct Language {
    pub(crate) ir: ir::Language,
    /// The user's choice of how words are cut into symbols.
    pub(crate) split: Option<Split>,
    /// The line of each clause or rule, where it came from a file.
    pub(crate) clause_lines: Vec<u32>,
    /// The useless names of its file, where `ir` no longer shows them.
    pub(crate) useless: Option<Useless>,
    /// The result of [`Form::Regex`]. `ir` is then its source.
    pub(crate) pattern: Option<String>,
    /// The format that it was read from.
    pub(crate) format: Option<Format>,
    diagnostics: Vec<Diagnostic>,
}

impl Language {
    /// Reads a language from text.
    ///
    /// ```
    /// use efsc::{Error, Format, Kind, Language};
    ///
    /// assert_eq!(Language::parse("S -> aSb | ε", Format::Cfg)?.kind(), Kind::Cfg);
    ///
    /// let Err(Error::Syntax(errors)) = Language::parse("p(a).\np(b", Format::Efs) else { panic!() };
    /// assert_eq!(errors[0].place.as_ref().map(|place| place.line), Some(2));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn parse(text: &str, format: Format) -> Result<Language> {
        Self::parse_with(text, format, &Options::default())
    }

    /// [`Language::parse`] with a chosen start, alphabet or limits.
    pub fn parse_with(text: &str, format: Format, options: &Options) -> Result<Language> {
        let Loaded { language: ir, remarks: diagnostics, clause_lines, useless } =
            load(text, format, &options.for_reading(), &options.context())?;
        let (split, format) = (options.split, Some(format));
        Ok(Language { ir, split, clause_lines, useless, pattern: None, format, diagnostics })
    }

    /// The notation that it is held in.
    pub fn kind(&self) -> Kind {
        self.ir.kind()
    }

    /// The warnings and notes from reading it.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Rewrites it to another form. An EFS cannot hold the empty word, and so loses it.
    ///
    /// ```
    /// use efsc::{Form, Format, Language};
    ///
    /// let grammar = Language::parse("S -> aS | Sb | c", Format::Cfg)?;
    /// assert!(grammar.transform(Form::Cnf).is_ok());
    /// // `S` embeds itself, so there may be no automaton.
    /// assert!(grammar.transform(Form::MinDfa).is_err());
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn transform(&self, form: Form) -> Result<Language> {
        self.transform_with(form, &Options::default())
    }

    /// [`Language::transform`] with a chosen method or limits.
    pub fn transform_with(&self, form: Form, options: &Options) -> Result<Language> {
        self.rewrite(form, options.choices(), &options.context())
    }

    pub(crate) fn rewrite(
        &self,
        form: Form,
        choices: Choices,
        context: &Context,
    ) -> Result<Language> {
        refusal::check_route(self, form)?;
        let (ir, pattern) = match route::transform(&self.ir, form, choices, context)? {
            Rewritten::Language(language) => (language, None),
            Rewritten::Regex(pattern) => (self.ir.clone(), Some(pattern)),
        };
        let (clause_lines, diagnostics) = (Vec::new(), Vec::new());
        Ok(Language {
            ir,
            split: self.split,
            clause_lines,
            useless: None,
            pattern,
            format: None,
            diagnostics,
        })
    }

    /// Prints it. The format has to suit its [`Kind`], except that a regular EFS can be printed in
    /// the formats of grammars, and anything with an automaton as a regular expression.
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let efs = Language::parse("p(ab). p(aXb) <- p(X).", Format::Efs)?;
    /// assert_eq!(efs.to_text(Format::Cfg)?, "p -> 'a' 'b'\np -> 'a' p 'b'\n");
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn to_text(&self, format: Format) -> Result<String> {
        self.to_text_with(format, &Options::default())
    }

    /// [`Language::to_text`] with chosen limits, for formats that spell ranges out.
    pub fn to_text_with(&self, format: Format, options: &Options) -> Result<String> {
        let context = options.context();
        match (&self.pattern, format) {
            (Some(pattern), Format::Regex) => Ok(formats::write_regex(pattern)),
            (Some(pattern), Format::Json) => Ok(formats::write_regex_as_json(pattern)),
            (None, Format::Regex) => {
                refusal::check_route(self, Form::Regex)?;
                Ok(formats::write_regex(&automata::regex(&self.ir, &context)?))
            }
            _ if self.kind() == Kind::Efs
                && !formats::holds(format, Kind::Efs)
                && formats::holds(format, Kind::Cfg) =>
            {
                let grammar = self.transform_with(Form::Cfg, options)?;
                formats::write(&grammar.ir, format, &context)
            }
            _ => formats::write(&self.ir, format, &context),
        }
    }

    pub(crate) fn word_style(&self) -> WordStyle<'_> {
        WordStyle::new(self.ir.alphabet(), self.split)
    }
}
