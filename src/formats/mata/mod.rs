//! The NFAs of the Mata library, over symbols or over bits.

mod bits;
mod formula;
mod lines;
mod read;
mod sets;
mod symbols;
mod write;

lalrpop_util::lalrpop_mod!(
    // The generated actions that add no step still take the `Vec`.
    #[allow(clippy::ptr_arg)]
    parser,
    "/mata.rs"
);

pub use read::read;
pub use write::write;
