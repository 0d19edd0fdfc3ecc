//! Where random words come from: a grammar's rules, or else the start of the language's list.

use super::dice::{Bias, Dice};
use super::generator::Generator;
use super::request::{Request, length};
use crate::Result;
use crate::base::context::{Context, Meter};
use crate::base::error::catch_limit;
use crate::base::limits::{Limits, Resource};
use crate::ir::{Language, Symbol};
use crate::passes::route::as_grammar;
use crate::query::resolution::{Answer, ENDLESS_LIST_LEN};
use crate::query::slices::Walk;
use crate::query::words::{Words, is_beyond_context_free};

/// So many words are listed for each that is wanted, so that the seed has something to choose from.
const LISTED_PER_WORD: usize = 4;
/// The words beyond those that are wanted are worth only this part of the step limit.
const STEP_SHARE: u64 = 16;

pub struct Source<'a> {
    language: &'a Language,
    request: &'a Request,
    context: Context<'a>,
    pub dice: Dice,
    generator: Option<Generator>,
    /// The listed words in random order, once they are needed, and how many have been drawn.
    listed: Option<Vec<Answer>>,
    drawn: usize,
}

impl<'a> Source<'a> {
    pub fn new(
        language: &'a Language,
        request: &'a Request,
        context: &Context<'a>,
    ) -> Result<Self> {
        let mut dice = Dice::new(request.seed, Bias::Readable);
        let (mut generator, mut listed) = (None, None);
        if !is_beyond_context_free(language) {
            generator =
                Generator::new(&*as_grammar(language, context)?, &request.lengths, &mut dice);
            listed = generator.is_none().then(Vec::new);
        }
        Ok(Self { language, request, context: *context, dice, generator, listed, drawn: 0 })
    }

    /// A word or tuple, unless the language has none of the lengths that are wanted.
    pub fn draw(&mut self, stretch: u64, meter: &mut Meter) -> Result<Option<Answer>> {
        if let Some(generator) = &mut self.generator
            && let Some(word) = generator.word(stretch, &mut self.dice, meter)?
        {
            return Ok(Some(vec![word]));
        }
        // The list is exact, and so finds the words of rare lengths that a derivation misses.
        let listed = match self.listed.take() {
            Some(listed) => listed,
            None => self.list()?,
        };
        let listed = self.listed.insert(listed);
        self.drawn += 1;
        Ok(self.drawn.checked_rem(listed.len()).map(|turn| listed[turn].clone()))
    }

    /// Tells the user where the words fall short of what is promised.
    pub fn report(&self, is_empty: bool) {
        let note = match &self.generator {
            _ if is_empty && self.request.lengths == (0..=usize::MAX) => "the language is empty",
            _ if is_empty => "the language has no word of such a length",
            None => {
                "the language is not given by a context-free grammar, so the words are drawn \
                     from its shortest, and may not use every rule"
            }
            Some(_) if self.request.near_misses => return,
            Some(generator) => match generator.coverage.shortfall() {
                Some(used) => {
                    &format!("these words use {used}% of the rules; more would use the rest")
                }
                None => return,
            },
        };
        self.context.note(note);
    }

    fn list(&mut self) -> Result<Vec<Answer>> {
        let (count, limits) = (self.request.count, self.context.limits);
        let brief = Limits { max_steps: limits.max_steps / STEP_SHARE, ..limits };
        let first = self.shortest(count.saturating_mul(LISTED_PER_WORD), brief);
        let mut listed = match catch_limit(first)? {
            Ok((listed, is_cut)) if !is_cut || listed.len() >= count => listed,
            _ => self.shortest(count, limits)?.0,
        };
        self.dice.shuffle(&mut listed);
        Ok(listed)
    }

    /// Up to `count` words of the lengths that are wanted, and whether the step limit cut them short.
    fn shortest(&self, count: usize, limits: Limits) -> Result<(Vec<Answer>, bool)> {
        let (least, most) = self.request.lengths.clone().into_inner();
        let context = &self.context.with_limits(limits);
        let mut words = if is_beyond_context_free(self.language) {
            Words::new(self.language, context)?
        } else {
            let grammar = as_grammar(self.language, context)?;
            Words::ContextFree(Box::new(Walk::from_length(&grammar, least, context)?))
        };
        let mut listed: Vec<Answer> = Vec::new();
        while listed.len() < count {
            match catch_limit(words.next(most))? {
                Ok(Some(tuple)) if tuple.len() < least => {}
                Ok(Some(tuple)) => listed.push(tuple.words().map(<[Symbol]>::to_vec).collect()),
                Ok(None) => break,
                // Only steps are counted alike on every machine.
                Err(limit) if limit.resource == Resource::Steps => {
                    let found = words.unlisted(count.max(ENDLESS_LIST_LEN)).into_iter();
                    let found = found.filter(|it| self.request.lengths.contains(&length(it)));
                    listed.extend(found.take(count - listed.len()));
                    return if listed.is_empty() { Err(limit.into()) } else { Ok((listed, true)) };
                }
                Err(limit) => return Err(limit.into()),
            }
        }
        Ok((listed, false))
    }
}
