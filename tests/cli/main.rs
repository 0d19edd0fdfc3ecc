//! The command line as a whole: messages, files, limits, pictures and the native formats.

#[path = "../common/mod.rs"]
mod common;

mod arguments;
mod check;
mod inert_text;
mod limits;
mod manual;
mod messages;
mod notation;
#[cfg(unix)]
mod output;
mod pictures;
