//! From US programs, grammars and automata to automata, RUS programs and regular expressions.
