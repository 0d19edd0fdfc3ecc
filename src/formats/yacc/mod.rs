//! Yacc and Bison grammars. Of a parser's description only the rules and the precedence are kept.

mod code;
mod lexer;
mod precedence;
mod read;
mod syntax;
mod tokens;
mod write;

lalrpop_util::lalrpop_mod!(parser, "/yacc.rs");

pub use precedence::WrittenPrecedence;
pub use read::read;
pub use write::write;
