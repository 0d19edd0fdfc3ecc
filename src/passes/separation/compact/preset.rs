//! The settings that the runs of the search by phrases start from.

use super::guess::GuessLimits;
use super::recursion::Method;
use super::strategy::Strategy;
use super::structure::CallStructure;

/// The first strategy of a run, and the estimates that it goes by. Every preset is correct.
pub(super) struct Preset {
    pub guess_limits: GuessLimits,
    pub copies: Copies,
    /// At first, a nonterminal with at most so many callers is inlined.
    most_callers: usize,
    /// Whether all forms are folded at first.
    folds: bool,
    /// At first, a group of at least so many members is solved by [`Method::Elimination`].
    smallest_eliminated: usize,
}

/// About how many times a nonterminal's patterns are copied into the clauses of its callers.
#[derive(Clone, Copy)]
pub(super) struct Copies {
    /// For its patterns with a constant at both ends.
    pub whole: f64,
    /// For its patterns with a constant at one end.
    pub ends: f64,
}

impl Preset {
    /// No one setting suits all grammars: each of these is the best for some programming languages.
    /// They are tried in this order while the steps last. The numbers are their [`Copies`].
    pub const ALL: [Preset; 8] = [
        Preset::new(30.0, 0.0),
        Preset::new(10.0, 300.0).eliminating(),
        Preset::new(30.0, 1000.0).folding(),
        Preset::new(3.0, 50.0).in_place().eliminating(),
        Preset::new(5.0, 0.0).inlining().eliminating(),
        Preset::new(30.0, 100.0).flattening().folding().eliminating(),
        Preset::new(10.0, 1500.0).flattening().inlining(),
        Preset::new(3.0, 5000.0).in_place().inlining().eliminating(),
    ];

    const fn new(whole: f64, ends: f64) -> Self {
        // Sets make joins small, so one of this size has several calls in it already.
        let guess_limits = GuessLimits { most_in_place: 1.0, most_joined: 20.0, flattens: false };
        Self {
            guess_limits,
            copies: Copies { whole, ends },
            most_callers: 0,
            folds: false,
            smallest_eliminated: 8,
        }
    }

    const fn eliminating(self) -> Self {
        Self { smallest_eliminated: 2, ..self }
    }

    const fn flattening(self) -> Self {
        Self { guess_limits: GuessLimits { flattens: true, ..self.guess_limits }, ..self }
    }

    const fn in_place(self) -> Self {
        Self { guess_limits: GuessLimits { most_in_place: 2.0, ..self.guess_limits }, ..self }
    }

    const fn inlining(self) -> Self {
        Self { most_callers: 1, ..self }
    }

    const fn folding(self) -> Self {
        Self { folds: true, ..self }
    }

    pub fn first_strategy(&self, structure: &CallStructure) -> Strategy {
        let mut strategy = Strategy::inlining(structure, self.most_callers);
        for (group, members) in structure.groups.iter().enumerate() {
            strategy.folded.set(group, self.folds && !structure.letters.is_phrase(members[0]));
            if members.len() >= self.smallest_eliminated {
                strategy.methods[group] = Method::Elimination;
            }
        }
        strategy
    }
}
