//! Printing a language.

use super::language::Content;
use super::{Language, Options, refusal};
use crate::formats::extended::raise::Helpers;
use crate::formats::{self, Format};
use crate::passes::{automata, grammar, route};
use crate::{Form, Kind, Result, ir};

impl Language {
    /// Prints it. The format has to [suit its kind](Kind::formats), except that anything with an
    /// automaton can be printed as a regular expression.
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
        Ok(self.to_chunks(format, options)?.collect())
    }

    /// [`Language::to_text_with`] in parts, for a text too large to hold at once. Any refusal comes
    /// before the first part.
    pub fn to_chunks(
        &self,
        format: Format,
        options: &Options,
    ) -> Result<Box<dyn Iterator<Item = String> + '_>> {
        let context = options.context();
        let helpers = if self.origin.has_expressions { Helpers::InPlace } else { Helpers::Named };
        let write_pattern = |pattern: &str| match format {
            Format::Regex if !options.textbook_regex => Ok(formats::write_regex(pattern)),
            _ => formats::write_textbook(pattern, &context),
        };
        let whole = match (&self.content, format) {
            (Content::Regex { pattern, .. }, Format::Regex | Format::Textbook) => {
                write_pattern(pattern)?
            }
            (Content::Regex { pattern, .. }, Format::Json) => formats::write_regex_as_json(pattern),
            (Content::Ir(ir), Format::Regex | Format::Textbook) => {
                refusal::check_route(self, Form::Regex, &context)?;
                write_pattern(&automata::regex(ir, &context)?)?
            }
            (_, Format::Gbnf) if self.kind() == Kind::Cfg => {
                let source = route::as_grammar(self.ir(), &context)?;
                let top_down = ir::Language::Cfg(grammar::with_only_left_loops(&source, &context)?);
                formats::chunks(&top_down, format, helpers, &context)?.collect()
            }
            (Content::Ir(ir), Format::Mata) if has_empty_moves(ir) => {
                context.note("Mata reads no empty moves, so they are removed");
                self.transform_with(Form::Nfa, options)?.to_text_with(format, options)?
            }
            _ if self.kind().is_written_as_grammar(format) => {
                self.transform_with(Form::Cfg, options)?.to_text_with(format, options)?
            }
            _ => return formats::chunks(self.ir(), format, helpers, &context),
        };
        Ok(Box::new(std::iter::once(whole)))
    }
}

fn has_empty_moves(language: &ir::Language) -> bool {
    matches!(language, ir::Language::Automaton(nfa) if nfa.has_empty_moves())
}

impl Kind {
    /// The formats that can hold a language of this kind. Those of grammars hold an EFS only if it
    /// is regular. The kind's own format, if it has one, comes first.
    pub fn formats(self) -> Vec<Format> {
        let suits = |&it: &Format| formats::holds(it, self) || self.is_written_as_grammar(it);
        let mut formats: Vec<Format> = Format::all().filter(suits).collect();
        formats.sort_by_key(|format| format.name() != self.name());
        formats
    }

    pub(super) fn is_written_as_grammar(self, format: Format) -> bool {
        self == Kind::Efs && !formats::holds(format, self) && formats::holds(format, Kind::Cfg)
    }
}

impl Form {
    /// The formats that can hold a language in this form.
    pub fn formats(self) -> Vec<Format> {
        self.kind()
            .map_or_else(|| vec![Format::Regex, Format::Textbook, Format::Json], Kind::formats)
    }
}
