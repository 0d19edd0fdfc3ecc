//! AT&T text: a line for each move and for each final state, as foma and OpenFst exchange it.
//! It has columns and no nesting, so it is split by hand and has no grammar.

mod label;
mod numbers;
mod read;
mod write;

pub use read::read;
pub use write::chunks;
