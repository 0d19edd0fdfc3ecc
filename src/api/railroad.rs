//! Syntax diagrams.

use super::{Language, Options, refusal};
use crate::passes::route;
use crate::{Form, Railroad, Result};

impl Language {
    /// A syntax diagram of each rule. What is no grammar is drawn as its [`Form::Cfg`].
    ///
    /// ```
    /// use efsc::{Format, Language};
    ///
    /// let grammar = Language::parse("list = item *(\",\" item)\nitem = 1*%x61-7A\n", Format::Abnf)?;
    /// let diagrams = grammar.railroad()?;
    /// assert_eq!(Vec::from_iter(diagrams.rules()), ["list", "item"]);
    /// assert!(diagrams.only("item")?.to_svg().contains("a-z"));
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn railroad(&self) -> Result<Railroad> {
        self.railroad_with(&Options::default())
    }

    /// [`Language::railroad`] with chosen limits.
    pub fn railroad_with(&self, options: &Options) -> Result<Railroad> {
        let context = options.context();
        refusal::check_route_for("draw syntax diagrams", self, Form::Cfg, &context)?;
        Railroad::of(&*route::as_grammar(self.ir(), &context)?, &context)
    }
}
