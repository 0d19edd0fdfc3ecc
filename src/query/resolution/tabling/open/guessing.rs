//! Tries the values of a variable that no atom binds, by length.

use super::Open;
use crate::Result;
use crate::base::context::Meter;
use crate::ir::{Terminal, VariableId};
use crate::query::resolution::store::{GAP, Word};
use crate::query::resolution::tabling::agenda::{Priority, TableAction};
use crate::query::resolution::tabling::instance::Instance;
use crate::query::resolution::tabling::query::System;

impl Open {
    pub(super) fn await_guess(
        &mut self,
        instance: Instance,
        variable: VariableId,
        system: System<'_>,
    ) {
        let rule = system.rule(instance.clause);
        if rule.range(variable).is_none() && !rule.may_be_empty(variable, &instance.values) {
            self.termination.set_endless();
        }
        let priority = match self.ranks {
            Some(_) => self.priority(rule.head.predicate, instance.least_lens(rule, &rule.head)),
            None => Priority::Size(instance.size()),
        };
        self.agenda.push(priority, TableAction::Guess { guess: self.guesses.len() as u32 });
        self.instance_bytes += size_of::<Instance>() + instance.bytes();
        self.guesses.push((instance, variable));
    }

    /// Replaces the variable's first gap by each symbol, and by each symbol and a gap.
    pub(super) fn guess(
        &mut self,
        id: usize,
        system: System<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        let (instance, variable) = self.guesses[id].clone();
        let rule = system.rule(instance.clause);
        if rule.may_be_empty(variable, &instance.values) {
            // A gap of its own is no longer `FREE`, and so is known not to be empty.
            for value in [Word::EMPTY, self.ground.store.add([GAP])] {
                let mut next = instance.clone();
                next.values[variable.index()] = value;
                self.advance(next, system, meter)?;
            }
            return Ok(());
        }
        let (value, range) = (instance.values[variable.index()], rule.range(variable));
        let known = self.ground.store.slice(value).to_vec();
        let gap = known.iter().position(|&symbol| symbol == GAP).unwrap_or(0);
        let terminals = range.map_or_else(|| system.program.terminals.clone(), |range| vec![range]);
        let mut fillings: Vec<&[_]> = vec![&known[gap + 1..]];
        fillings.extend(range.is_none().then_some(&known[gap..]));
        for symbol in terminals.into_iter().flat_map(Terminal::symbols) {
            for after in &fillings {
                let filled = known[..gap].iter().chain([&symbol]).chain(*after).copied();
                let mut next = instance.clone();
                next.values[variable.index()] = self.ground.store.add(filled);
                self.advance(next, system, meter)?;
            }
        }
        Ok(())
    }
}
