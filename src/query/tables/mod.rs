//! What deterministic parsers are made of: FIRST and FOLLOW, and the LR automata with their
//! conflicts. All work is counted in steps on the meter, so a caller can give it a budget.

mod automaton;
mod grammar;
mod ll;
mod lr;
mod sets;
mod splitting;

pub use automaton::State;
pub use grammar::{Dot, Grammar, Production, RuleId, Sign};
pub use ll::{Rivals, ll1_conflict};
pub use lr::{Conflict, Table};
pub use sets::{Firsts, follows};
