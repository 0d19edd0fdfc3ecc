//! The formats of other tools: what is read, what is refused, and what is written.

#[path = "../common/mod.rs"]
mod common;

mod abnf;
mod antlr;
mod antlr_peer;
mod att;
mod automaton_peers;
mod bnf;
mod cfg;
mod corpus;
mod detection;
mod dot;
mod ebnf;
mod efs;
mod encodings;
mod expressions;
mod foreign;
mod gbnf;
mod grammar_peers;
mod including;
mod jflap;
mod json;
mod limits;
mod mata;
mod peers;
mod railroad;
mod regexes;
mod round_trips;
mod saving;
mod support;
mod table;
mod writers;
mod yacc;
