//! Standing a regular language in for a grammar that embeds itself.

use super::Language;
use super::language::Origin;
use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::base::text::either;
use crate::passes::approximation::approximate;
use crate::passes::route::{Obstacle, obstacle};
use crate::{Approximation, Error, Form, Result, ir};

impl Language {
    /// What is rewritten to `form` in its place. The observer is told whether that is exact.
    pub(super) fn stand_in(
        &self,
        form: Form,
        wanted: Approximation,
        context: &Context,
    ) -> Result<Language> {
        if !form.is_regular() {
            return Err(Error::refused(format!(
                "{} goes only with a regular form: {}",
                context.name_of(Setting::Approximation),
                either(Form::all().filter(|form| form.is_regular()))
            )));
        }
        let grammar = match obstacle(self.ir(), form) {
            Some(Obstacle::SelfEmbedding(grammar, _)) => grammar,
            Some(_) => return Ok(self.clone()),
            None => {
                context.note("the result is exact, since nothing embeds itself");
                return Ok(self.clone());
            }
        };
        let found = approximate(&grammar, wanted, context)?;
        context.note(&match found.is_exact {
            true => "the result is exact, since the rules recur only at their ends".to_owned(),
            false => format!("the result is an approximation, and not exact: it holds {wanted}"),
        });
        let ir = ir::Language::Cfg(found.grammar);
        context.step("a grammar without self-embedding", || ir.clone());
        Ok(Language::new(ir, self.split, Origin::default()))
    }
}
