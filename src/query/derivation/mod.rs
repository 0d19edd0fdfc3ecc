//! Whether a grammar of type 0 or 1 derives a word, and how.
//!
//! Two searches over the sentential forms take turns: one rewrites forwards from the start, and
//! one backwards from the word. Either decides the question if it runs out of forms. In a monotone
//! grammar no form on the way is longer than the word, so both do run out. In any other each takes
//! the forms nearest to the wanted length first. There are finitely many of each length, so every
//! derivation is found in the end.

mod filter;
mod search;

use itertools::Itertools;

use crate::Result;
use crate::base::context::Context;
use crate::base::linear::{Row, Space};
use crate::ir::{Csg, Item, Symbol, Terminal};
use search::{Path, Search, Turn};

/// Counting the letters of more kinds than this would cost more than it saves: it is cubic.
const MOST_LETTERS_COUNTED: usize = 200;

/// A terminal or a nonterminal, as its place in [`Rewriter::letters`].
type Letter = u32;

/// A rule of the grammar, for one choice of a symbol from each of its ranges.
#[derive(Clone)]
struct Rewrite {
    production: usize,
    from: Vec<Letter>,
    to: Vec<Letter>,
}

/// A sentential form, and how it comes from the one before it.
pub struct Form {
    pub items: Vec<Item>,
    /// The rule, and the position at which it was applied. The first form has none.
    pub step: Option<(usize, usize)>,
}

pub struct Rewriter {
    letters: indexmap::IndexSet<Item, rustc_hash::FxBuildHasher>,
    forwards: Vec<Rewrite>,
    backwards: Vec<Rewrite>,
    is_monotone: bool,
    /// The rule `S -> ε` of a start that is on no right side. The searches do without it.
    empty_word_rule: Option<usize>,
    /// What the rules can add to the count of each letter, if that has been worked out.
    changes: Option<Space>,
}

/// The start's letter.
const START: Letter = 0;

impl Rewriter {
    pub fn new(grammar: &Csg, context: &Context) -> Result<Self> {
        let mut meter = context.pass("preparing the rules");
        let mut letters = indexmap::IndexSet::from_iter([Item::Nonterminal(grammar.start)]);
        let (gives_empty_word, mut forwards) = (grammar.empty_word_rules(), Vec::new());
        for (production, rule) in grammar.productions.iter().enumerate() {
            let mut choices = |&item: &Item| {
                let items = match item {
                    Item::Terminal(it) => {
                        it.symbols().map(|it| Item::Terminal(Terminal::single(it))).collect()
                    }
                    Item::Nonterminal(_) => vec![item],
                };
                items.into_iter().map(|it| letters.insert_full(it).0 as Letter).collect_vec()
            };
            let from = rule.left.iter().flat_map(&mut choices).collect_vec();
            let rights = rule.right.iter().map(choices).multi_cartesian_product();
            for to in rights.filter(|_| !gives_empty_word(rule)) {
                forwards.push(Rewrite { production, from: from.clone(), to });
                meter.clauses(forwards.len())?;
            }
        }
        let reversed = |it: &Rewrite| Rewrite { from: it.to.clone(), to: it.from.clone(), ..*it };
        let changes = forwards.iter().map(|it| change(&it.from, &it.to, letters.len()));
        let is_counted = letters.len() <= MOST_LETTERS_COUNTED;
        Ok(Self {
            changes: is_counted.then(|| Space::spanned_by(letters.len(), changes)).flatten(),
            backwards: forwards.iter().map(reversed).collect(),
            is_monotone: grammar.shrinking_rule().is_none(),
            empty_word_rule: grammar.productions.iter().position(gives_empty_word),
            letters,
            forwards,
        })
    }

    /// The forms of a derivation of `word`, if there is one. Only in an unrestricted grammar is the
    /// search held to the step limit.
    pub fn derive(&self, word: &[Symbol], context: &Context) -> Result<Option<Vec<Form>>> {
        if let (Some(rule), []) = (self.empty_word_rule, word) {
            return Ok(Some(vec![self.form(&[START], None), self.form(&[], Some((rule, 0)))]));
        }
        let letter = |&symbol: &Symbol| {
            Some(self.letters.get_index_of(&Item::Terminal(Terminal::single(symbol)))? as Letter)
        };
        let Some(word) = word.iter().map(letter).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let needed =
            |changes: &Space| changes.contains(change(&[START], &word, self.letters.len()));
        if self.changes.as_ref().and_then(needed) == Some(false) {
            return Ok(None);
        }
        let mut meter = context.pass("the search for a derivation");
        let longest = if self.is_monotone { word.len() } else { usize::MAX };
        let rules = [&self.forwards[..], &self.backwards];
        let mut searches = [
            Search::new(&[START], &word, rules, longest, &mut meter)?,
            Search::new(&word, &[START], [rules[1], rules[0]], longest, &mut meter)?,
        ];
        loop {
            let side = usize::from(searches[1].work < searches[0].work);
            let before = searches[side].work;
            match searches[side].turn() {
                Turn::Exhausted => return Ok(None),
                Turn::Arrived(path) => return Ok(Some(self.forms(path, side == 1))),
                Turn::Undecided if self.is_monotone => {
                    meter.work((searches[side].work - before) as usize)?
                }
                Turn::Undecided => meter.add_steps(searches[side].work - before)?,
            }
            meter.memory(searches.iter().map(Search::bytes).sum())?;
        }
    }

    fn forms(&self, mut path: Path, is_backwards: bool) -> Vec<Form> {
        if is_backwards {
            // A step that undoes a rule leads, when it is read forwards, to the next form.
            (1..path.len()).rev().for_each(|at| path[at].1 = path[at - 1].1);
            path[0].1 = None;
        } else {
            path.reverse();
        }
        path.iter().map(|(letters, step)| self.form(letters, *step)).collect()
    }

    fn form(&self, letters: &[Letter], step: Option<(usize, usize)>) -> Form {
        Form { items: letters.iter().map(|&it| self.letters[it as usize]).collect(), step }
    }
}

/// How many more of each letter `to` has than `from`.
fn change(from: &[Letter], to: &[Letter], letters: usize) -> Row {
    let mut counts = vec![0; letters];
    from.iter().for_each(|&letter| counts[letter as usize] -= 1);
    to.iter().for_each(|&letter| counts[letter as usize] += 1);
    Row::from_iter(counts)
}
