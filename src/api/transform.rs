//! Rewriting a language to another form.

use std::sync::Arc;

use super::language::{Content, Origin};
use super::{Language, Options, Step, refusal};
use crate::base::context::Context;
use crate::passes::route::{self, Rewritten};
use crate::passes::steps;
use crate::{Form, Result};

impl Language {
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

    /// [`Language::transform`] with a chosen method, approximation or limits.
    pub fn transform_with(&self, form: Form, options: &Options) -> Result<Language> {
        self.rewrite(form, options, &options.context())
    }

    /// [`Language::transform_with`], handing each intermediate result to `watch` as it is made.
    pub fn transform_stepwise(
        &self,
        form: Form,
        options: &Options,
        watch: impl FnMut(Step) + Send,
    ) -> Result<Language> {
        let watch = std::sync::Mutex::new(watch);
        let handler = steps::handler(|lesson| {
            // The lock fails only while a panic of `watch` is on its way up.
            if let Ok(mut watch) = watch.lock() {
                watch(Step::new(lesson, self.split));
            }
        });
        let mut context = options.context();
        context.on_step = Some(&handler);
        self.rewrite(form, options, &context)
    }

    fn rewrite(&self, form: Form, options: &Options, context: &Context) -> Result<Language> {
        let source = match options.approximation {
            Some(wanted) => &self.stand_in(form, wanted, context)?,
            None => self,
        };
        refusal::check_route(source, form, context)?;
        let content = match route::transform(source.ir(), form, options.choices(), context)? {
            Rewritten::Language(ir) => Content::Ir(Arc::new(ir)),
            Rewritten::Regex(it) => {
                Content::Regex { pattern: it.into(), source: source.ir().clone() }
            }
        };
        let has_expressions = source.origin.has_expressions && form == Form::Cfg;
        let origin = Arc::new(Origin { has_expressions, ..Origin::default() });
        Ok(Language { content, split: self.split, origin })
    }
}
