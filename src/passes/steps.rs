//! The intermediate results of a transformation, for whoever watches it.

use std::any::Any;

use crate::Result;
use crate::base::context::Context;
use crate::ir::Language;

impl Context<'_> {
    /// Reports an intermediate result, which is built only if somebody is watching.
    pub fn step(&self, title: &str, result: impl FnOnce() -> Language) {
        if let Some(on_step) = self.on_step {
            on_step(title, Box::new(result()));
        }
    }

    /// [`Context::step`] for a result whose building can fail.
    pub fn try_step(&self, title: &str, result: impl FnOnce() -> Result<Language>) -> Result<()> {
        self.on_step.map_or(Ok(()), |on_step| result().map(|it| on_step(title, Box::new(it))))
    }
}

/// The value for [`Context::on_step`] that hands each result to `watch`.
pub fn handler(watch: impl Fn(&str, Language) + Sync) -> impl Fn(&str, Box<dyn Any>) + Sync {
    move |title, result| watch(title, *result.downcast().expect("`step` reports only languages"))
}
