//! Variable separation (Harada, Arikawa and Ishizaka): an EFS in which no two variables of a head
//! stand side by side.
//!
//! | pass | what holds of its result |
//! |---|---|
//! | [`separate_classic`] | variable-separated; every source predicate keeps its language |
//! | [`separate_compact`] | variable- or type-separated, of polynomial size; the start keeps its language |
//!
//! An EFS cannot hold the empty word, so both drop it.

mod classic;
mod compact;

pub use classic::separate_classic;
pub use compact::{Constants, separate_compact};
