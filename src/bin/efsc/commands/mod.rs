//! A file for each command, with its flags.

pub mod ambiguity;
pub mod check;
pub mod combine;
pub mod compare;
pub mod draw;
pub mod manual;
pub mod prove;
pub mod transform;
pub mod translate;
pub mod words;
