//! What every other module builds on. Nothing here knows what a language is.

pub mod budget;
pub mod context;
pub mod diagnostic;
pub mod error;
pub mod graph;
pub mod id;
pub mod interner;
pub mod json;
pub mod limits;
pub mod linear;
pub mod observer;
pub mod setting;
pub mod text;
pub mod texts;
