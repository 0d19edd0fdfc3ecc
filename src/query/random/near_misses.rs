//! Strings that are one edit from a word, and that the prover says are no words.

use super::dice::Edit;
use super::request::{Request, length};
use super::source::Source;
use crate::base::context::{Context, Meter};
use crate::base::error::catch_limit;
use crate::base::limits::{Limits, Resource};
use crate::base::setting::Setting;
use crate::ir::{Language, Terminal};
use crate::query::resolution::{Answer, Goal, Prover};
use crate::{Error, Result};

/// A swap would be two edits.
const EDITS: [Edit; 4] = [Edit::Drop, Edit::Repeat, Edit::Insert, Edit::Replace];
/// Several edits of one word are tried, so that the rules which it uses are not lost to the tests.
const EDITS_PER_WORD: usize = 16;
/// The search gives up after so many words in a row without a near miss.
const MOST_WORDS: usize = 200;
/// It also gives up after so many strings in a row that the prover cannot decide. They share the
/// step limit.
const MOST_UNDECIDED: u64 = 32;

pub struct NearMisses<'a> {
    prover: Prover<'a>,
    terminals: Vec<Terminal>,
    request: &'a Request,
    context: Context<'a>,
    has_found_any: bool,
}

impl<'a> NearMisses<'a> {
    pub fn new(
        language: &'a Language,
        request: &'a Request,
        context: &Context<'a>,
    ) -> Result<Self> {
        let (prover, terminals) =
            (Prover::new(language, context)?, language.alphabet().terminals());
        Ok(Self { prover, terminals, request, context: *context, has_found_any: false })
    }

    /// `None` if there is no word to edit, or if the search gives up after it has found some.
    pub fn draw(&mut self, source: &mut Source, meter: &mut Meter) -> Result<Option<Answer>> {
        let limits = self.context.limits;
        let mut undecided = 0;
        for _ in 0..MOST_WORDS {
            let Some(word) = source.draw(1, meter)? else { return Ok(None) };
            for _ in (0..EDITS_PER_WORD).take_while(|_| !self.terminals.is_empty()) {
                self.context.check_cancelled()?;
                let (mut edited, part) = (word.clone(), source.dice.below(word.len()));
                edited[part] = source.dice.edited(&word[part], &EDITS, &self.terminals);
                if edited == word || !self.request.lengths.contains(&length(&edited)) {
                    continue;
                }
                // The last try has the whole limit, so that its error quotes what the user set.
                let is_last = undecided == MOST_UNDECIDED;
                let max_steps = limits.max_steps / if is_last { 1 } else { MOST_UNDECIDED };
                let context = self.context.silent_attempt(Limits { max_steps, ..limits });
                let goal = Goal::of_tuple(self.prover.start(), &edited);
                match catch_limit(self.prover.holds(&goal, &context))? {
                    Ok(true) => {}
                    Ok(false) => {
                        self.has_found_any = true;
                        return Ok(Some(edited));
                    }
                    // Only steps are counted alike on every machine.
                    Err(limit) if limit.resource != Resource::Steps => return Err(limit.into()),
                    Err(_) if !is_last => undecided += 1,
                    Err(_) if self.has_found_any => return Ok(None),
                    Err(limit) => return Err(limit.into()),
                }
            }
        }
        if self.has_found_any {
            return Ok(None);
        }
        Err(Error::refused(format!(
            "found no near miss: every edit that was tried gave a word, or a wrong length\n\
             {} adds symbols that are in no word",
            self.context.name_of(Setting::Alphabet)
        )))
    }
}
