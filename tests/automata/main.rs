//! The automaton passes, held to oracles that share no code with them.

mod classic;
#[path = "../common/mod.rs"]
mod common;
mod compact;
mod condensed;
mod grammars;
mod limits;
mod machine;
mod nfas;
mod programs;
mod prolog;
mod regexes;
mod sizes;
mod snapshots;
mod stages;
