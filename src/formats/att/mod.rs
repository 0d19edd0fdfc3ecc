//! AT&T text: a line for each move and for each final state, as foma and OpenFst exchange it.
//! It has columns and no nesting, so it is split by hand and has no grammar.

mod columns;
mod doubts;
mod label;
mod numbers;
mod piece;
mod plain;
mod read;
mod style;
mod write;

pub use doubts::warn_of_zero;
pub use label::unsupported;
pub use read::read;
pub use style::DIALECTS;
pub use write::chunks;
