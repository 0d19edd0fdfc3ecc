//! The syntax of textbooks: `(0+1)*` is any word of zeros and ones.

mod read;
mod signs;
mod write;

pub use read::{expression, parse};
pub use signs::{advice, first_sign};
pub use write::write;
