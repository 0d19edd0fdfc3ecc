//! What the moves of `@NFA-bits` read: formulas over bits, which become symbols once all are known.

use std::cmp::Reverse;

use itertools::Itertools;

use super::formula::{self, Step, Syntax};
use super::lines::Word;
use crate::Result;
use crate::base::context::Meter;
use crate::base::diagnostic::{Severity, Span};
use crate::base::text::{Grouped, shortened};
use crate::formats::input::Input;
use crate::formats::states::NamedStates;
use crate::ir::bits::{BitSymbols, Diagrams, MOST_BITS, Node, bit_order};
use crate::ir::{Label, Names};

#[derive(Default)]
pub struct Guards {
    bits: Names,
    /// The words in which each bit first occurs.
    places: Vec<Span>,
    formulas: Vec<Vec<Step>>,
}

impl Guards {
    /// Adds the formula that `words` spell, of which there is at least one.
    pub fn add(&mut self, words: &[Word], input: &mut Input) {
        let syntax = Syntax { is_list: false, has_bare_constants: true };
        self.formulas.push(formula::parse(words, syntax, |name| self.bits.intern(name).0, input));
        self.places.resize(self.bits.len(), words[0].span.start..words[words.len() - 1].span.end);
    }

    /// Gives `states` its alphabet, and returns the labels of each formula.
    pub fn finish(self, states: &mut NamedStates, input: &mut Input) -> Result<Vec<Vec<Label>>> {
        let mut places = self.bits.iter().zip(&self.places);
        if let Some((name, place)) = places.find(|(name, _)| states.find(name).is_some()) {
            let name = shortened(name);
            let message =
                format!("the state `{name}` stands among the bits, as in alternating automata");
            return Err(input.fail(Some(place.clone()), message));
        }
        if let Some(place) = self.places.get(MOST_BITS) {
            let most = Grouped(MOST_BITS as u64);
            let message = format!("there are more than {most} bits, the most that efsc reads");
            return Err(input.fail(Some(place.clone()), message));
        }
        let ordered =
            self.bits.ids().sorted_by_key(|&bit| bit_order(&self.bits[bit])).collect_vec();
        let (mut diagrams, mut nodes) = (Diagrams::default(), vec![Node::FALSE; ordered.len()]);
        (0..).zip(&ordered).for_each(|(number, bit)| nodes[bit.index()] = diagrams.bit(number));
        let mut meter = input.context.pass("sorting the assignments into classes");
        let formulas =
            self.formulas.iter().map(|it| diagram(it, &nodes, &mut diagrams, &mut meter));
        let formulas = formulas.try_collect()?;
        let names = ordered.iter().map(|&bit| self.bits[bit].to_owned()).collect();
        let symbols;
        (states.alphabet, symbols) = BitSymbols::alphabet(names, diagrams, formulas, &mut meter)?;
        if !symbols.is_spelled_out() {
            let message = format!(
                "of the assignments of the {} bits, those that every move treats alike are one \
                 symbol, named by the least",
                ordered.len()
            );
            input.report(Severity::Note, None, message);
        }
        let labels = |symbols: Vec<_>| symbols.into_iter().map(Label::from).collect();
        Ok(symbols.models().into_iter().map(labels).collect())
    }
}

fn diagram(
    steps: &[Step],
    bits: &[Node],
    diagrams: &mut Diagrams,
    meter: &mut Meter,
) -> Result<Node> {
    let mut stack: Vec<Node> = Vec::new();
    for &step in steps {
        let (count, mut result) = match step {
            Step::Name(bit) => (0, bits[bit as usize]),
            Step::Not => (1, Node::TRUE),
            Step::All(count) => (count, Node::TRUE),
            Step::Any(count) => (count, Node::FALSE),
        };
        // From the last bit to the first, each literal adds one node on top of the others.
        let first = stack.len() - count;
        stack[first..].sort_by_key(|&node| Reverse(diagrams.first_bit(node)));
        for operand in stack.drain(first..) {
            let (yes, no) = match step {
                Step::Not => (Node::FALSE, result),
                Step::Any(_) => (Node::TRUE, result),
                Step::All(_) | Step::Name(_) => (result, Node::FALSE),
            };
            result = diagrams.choice(operand, yes, no, meter)?;
        }
        stack.push(result);
    }
    Ok(stack.pop().unwrap_or(Node::FALSE))
}
