//! The languages that efsc works on, as plain data, and the classes that they can belong to.
//! Nothing here reads, prints or rewrites.

mod alphabet;
mod automata;
pub mod bits;
mod cfg;
mod cfg_analysis;
mod cfg_classes;
mod csg;
mod efs;
mod efs_classes;
mod efs_types;
mod language;
mod names;
mod nfa;
pub mod parts;
mod pda;
mod precedence;
mod symbol;
mod us;
mod us_classes;
mod usage;
mod views;
mod violation;

pub use crate::base::graph::Groups;
pub use alphabet::Alphabet;
pub use automata::*;
pub use cfg::{Cfg, Difference, Item, Rule};
pub use cfg_classes::{CfgClass, SelfEmbedding};
pub use csg::{Csg, Production};
pub use efs::{Atom, Clause, Efs, Pattern, Piece, VariableId};
pub use efs_classes::EfsClass;
pub use efs_types::SymbolTypes;
pub use language::{Kind, Language};
pub use names::{Components, Dependencies, NameId, Names};
pub use nfa::{Edge, Label, Move, Nfa, NfaBuilder, StateId};
pub use pda::{Machine, Pda, StackMove};
pub use precedence::{Level, Precedence};
pub use symbol::{Symbol, Terminal, merge_terminals};
pub use us::{Tail, UsAtom, UsClause, UsProgram};
pub use usage::{Usage, Useless};
pub use views::readable;
pub use violation::ClassViolation;
