//! The intermediate results of a transformation, for whoever watches it.

use std::any::Any;

use super::lesson::{Lesson, Listing};
use crate::Result;
use crate::base::context::Context;
use crate::ir::Language;

impl Context<'_> {
    /// Reports an intermediate result, which is built only if somebody is watching.
    pub fn step(&self, title: &str, result: impl FnOnce() -> Language) {
        self.explain(|| unexplained(title, result()));
    }

    /// [`Context::step`] for a result whose building can fail.
    pub fn try_step(&self, title: &str, result: impl FnOnce() -> Result<Language>) -> Result<()> {
        self.try_explain(|| Ok(unexplained(title, result()?)))
    }

    /// Reports a step of a textbook's construction, which is built only if somebody is watching.
    pub fn explain(&self, lesson: impl FnOnce() -> Lesson) {
        if let Some(on_step) = self.on_step {
            on_step(Box::new(lesson()));
        }
    }

    /// [`Context::explain`] for a step whose building can fail, or that is one of very many.
    pub fn try_explain(&self, lesson: impl FnOnce() -> Result<Lesson>) -> Result<()> {
        if let Some(on_step) = self.on_step {
            self.check_cancelled()?;
            on_step(Box::new(lesson()?));
        }
        Ok(())
    }
}

fn unexplained(title: &str, language: Language) -> Lesson {
    Lesson::new(title, "", language).with_listing(Listing::Whole)
}

/// The value for [`Context::on_step`] that hands each step to `watch`.
pub fn handler(watch: impl Fn(Lesson) + Sync) -> impl Fn(Box<dyn Any>) + Sync {
    move |step| watch(*step.downcast().expect("`explain` reports only lessons"))
}
