//! Grammars of any size, each hard for some construction.

use efsc::Language;

use crate::rewriting::{cfg, efs};

/// Predicates in mutual left and right recursion.
pub fn ring(size: usize) -> Language {
    let clause = |i| format!("p{i}(X Y) <- p{}(X), p{}(Y).\n", (i + 1) % size, (i + 2) % size);
    let clauses: String = (0..size).map(clause).collect();
    efs(&format!("{clauses}p{}(a). p{}(b).", size - 1, size - 2))
}

/// `A0` to `A{length}`, where `@` in `link` stands for the next, and `#` for the number.
pub fn chain(length: usize, link: &str, last: &str) -> Language {
    let link = |i: usize| link.replace('@', &format!("A{}", i + 1)).replace('#', &i.to_string());
    let rules: String = (0..length).map(|i| format!("A{i} -> {}\n", link(i))).collect();
    cfg(&format!("{rules}A{length} -> {last}"))
}

/// The words whose n-th letter from the end is `a`. Their DFA has 2^n states.
pub fn nth_from_end(n: usize) -> Language {
    let links = (1..n).map(|i| format!("A{i} -> 'a' A{0} | 'b' A{0}\n", i + 1));
    cfg(&format!("S -> 'a' S | 'b' S | 'a' A1\n{}A{n} ->", String::from_iter(links)))
}

/// Expressions with so many levels of operators.
pub fn expressions(levels: usize) -> Language {
    chain(levels, "A# 'op#' @ | @", "'(' A0 ')' | 'id' | 'id' '(' A0 ')' | '-' 'id'")
}
