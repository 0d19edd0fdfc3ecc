//! The chart parser for context-free grammars.
