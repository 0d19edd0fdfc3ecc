//! Yacc and Bison grammars. Of a parser's description only the rules are kept.

mod code;
mod lexer;
mod read;
mod syntax;
mod tokens;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/yacc.rs");

pub use read::read;
pub use write::write;
