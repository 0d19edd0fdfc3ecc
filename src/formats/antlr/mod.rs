//! ANTLR 4 grammars: the parser rules over tokens, or lexer rules over characters.

mod characters;
mod file;
mod grammar;
mod lexer;
mod lexer_rules;
mod non_greedy;
mod parser_rules;
mod predicates;
mod read;
mod start;
mod syntax;
mod vocabulary;

lalrpop_util::lalrpop_mod!(parser, "/antlr.rs");

pub use lexer::starts_grammar;
pub use read::{normalize, read};
