//! Making a language of others.

use super::language::Origin;
use super::{Language, Options};
use crate::base::context::Context;
use crate::passes::operations::{Operation, combine};
use crate::{Error, Result, Setting};

impl Language {
    /// Applies an operation to this language and `others`, from left to right. Complement, reversal
    /// and star take no others.
    ///
    /// The result is an automaton if all are regular, a grammar if that is enough, and else an EFS.
    /// Only a regular language can be complemented or subtracted.
    ///
    /// ```
    /// use efsc::{Format, Kind, Language, Operation, Verdict};
    ///
    /// let balanced = Language::parse("S -> aSbS | ε", Format::Cfg)?;
    /// let sorted = Language::parse("a*b*", Format::Regex)?;
    /// let unsorted = balanced.combine(Operation::Minus, &[sorted])?;
    /// assert_eq!(unsorted.kind(), Kind::Cfg);
    /// assert_eq!(unsorted.prover()?.decide("aabb")?, Verdict::No);
    /// assert!(balanced.combine(Operation::Complement, &[]).is_err());
    /// # Ok::<(), efsc::Error>(())
    /// ```
    pub fn combine(&self, operation: Operation, others: &[Language]) -> Result<Language> {
        self.combine_with(operation, others, &Options::default())
    }

    /// [`Language::combine`] with chosen limits.
    pub fn combine_with(
        &self,
        operation: Operation,
        others: &[Language],
        options: &Options,
    ) -> Result<Language> {
        if operation.is_unary() != others.is_empty() {
            let wanted =
                if operation.is_unary() { "one language" } else { "two languages or more" };
            return Err(Error::refused(format!("{operation} takes {wanted}")));
        }
        let context = options.context();
        let language = |ir| Language::new(ir, self.split, Origin::default());
        let mut result = self.of_words();
        if operation.is_unary() {
            return combine(operation, &[result.ir()], &context).map(language);
        }
        for other in others {
            let pair = [result, other.of_words()];
            let pair = Language::over_shared_bits(pair.each_ref(), options)?.unwrap_or(pair);
            result = language(combine(operation, &[pair[0].ir(), pair[1].ir()], &context)?);
        }
        if matches!(operation, Operation::Intersect | Operation::Minus) {
            Language::note_mixed_symbols(std::iter::once(self).chain(others), &context);
        }
        Ok(result)
    }

    /// A token is never the same as its characters, which is easily overlooked.
    pub(super) fn note_mixed_symbols<'a>(
        languages: impl Iterator<Item = &'a Language>,
        context: &Context,
    ) {
        let with_tokens: Vec<bool> = languages.map(|it| it.ir().alphabet().has_tokens()).collect();
        if with_tokens.contains(&true) && with_tokens.contains(&false) {
            let option = context.name_of(Setting::Chars);
            context.note(&format!(
                "only one file has symbols of several characters; {option} splits a grammar's"
            ));
        }
    }
}
