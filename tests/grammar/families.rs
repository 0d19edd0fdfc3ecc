//! Grammars of any size, each hard for some construction.

use efsc::Language;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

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

/// Grammars as text, over `a`, `b` and a range, in which most nonterminals have a word and most
/// rules have nonterminals side by side.
pub fn crowded_grammars() -> impl Strategy<Value = String> {
    const NAMES: [&str; 5] = ["S", "A", "B", "C", "D"];
    let right =
        |items: Vec<&'static str>, lengths| vec(select(items), lengths).prop_map(|it| it.join(" "));
    let any = [&NAMES[..], &NAMES, &["'a'", "'b'", "'b'..'c'"]].concat();
    let facts = vec(right(vec!["'a'", "'b'", "'a'", "'b'", "D"], 0..3), NAMES.len());
    let rules = vec((select(&NAMES[..]), right(any, 1..6)), 2..9);
    (facts, rules).prop_map(|(facts, rules)| {
        let rules = NAMES.into_iter().zip(facts).chain(rules);
        rules
            .map(|(left, right)| format!("{left} -> {right}").trim_end().to_owned() + "\n")
            .collect()
    })
}
