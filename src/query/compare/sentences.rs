//! Random words of a grammar, of about a wanted length. The same on every run.

use fixedbitset::FixedBitSet;

use crate::ir::{NameId, Symbol, Terminal};
use crate::query::random::{Bias, Dice, Edit};
use crate::query::slices::{BinaryGrammar, Right};

/// How far a part with finitely many words may exceed its shortest one, seven times in eight.
/// That is room for a keyword or a short name, and leaves the length to the parts that can grow.
const FINITE_SLACK: usize = 16;
/// The slack that a rule which ends the growth may leave unused. With none, few rules could end it.
const NEGLIGIBLE_SLACK: usize = 4;

pub struct Sentences<'a> {
    grammar: &'a BinaryGrammar,
    infinite: FixedBitSet,
    dice: Dice,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a BinaryGrammar) -> Self {
        Self { grammar, infinite: grammar.infinite(), dice: Dice::new(1997, Bias::Ends) }
    }

    /// A word about `slack` symbols longer than the shortest, which must exist and not be empty.
    pub fn sentence(&mut self, slack: usize) -> Vec<Symbol> {
        let (mut word, mut pending) = (Vec::new(), vec![(self.grammar.start, slack)]);
        while let Some((name, slack)) = pending.pop() {
            let right = self.rule(name, slack);
            let slack = slack - (self.grammar.shortest_by(right) - self.grammar.shortest(name));
            match right {
                Right::Terminal(terminal) => word.push(self.dice.symbol(terminal)),
                Right::Unit(only) => pending.push((only, slack)),
                Right::Pair(first, second) => {
                    let share = self.dice.below(slack + 1);
                    let aside = FINITE_SLACK.max(if self.dice.below(8) == 0 { slack } else { 0 });
                    let shares = match [first, second].map(|part| self.infinite[part.index()]) {
                        [true, false] => [slack, aside],
                        [false, true] => [aside, slack],
                        _ => [share, slack - share],
                    };
                    pending.extend([(second, shares[1]), (first, shares[0])]);
                }
            }
        }
        word
    }

    /// `word` with one symbol dropped, doubled, moved or replaced by one of `terminals`.
    pub fn near_miss(&mut self, word: &[Symbol], terminals: &[Terminal]) -> Vec<Symbol> {
        self.dice.edited(word, &[Edit::Drop, Edit::Repeat, Edit::Swap, Edit::Replace], terminals)
    }

    /// A rule that fits in `slack`, and one that can use it up while much is left.
    fn rule(&mut self, name: NameId, slack: usize) -> Right {
        let longest = self.grammar.shortest(name).saturating_add(slack);
        let rules = self.grammar.rules_of(name).iter().copied();
        let mut choices: Vec<Right> =
            rules.filter(|&right| self.grammar.shortest_by(right) <= longest).collect();
        let grows = |right: &Right| right.names().any(|part| self.infinite[part.index()]);
        let fills = |right: &Right| longest - self.grammar.shortest_by(*right) <= NEGLIGIBLE_SLACK;
        if choices.iter().any(grows) {
            choices.retain(|right| grows(right) || fills(right));
        }
        *self.dice.pick(&choices)
    }
}
