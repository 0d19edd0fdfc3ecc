//! Transition tables, as people type them.

use efsc::Format;

use crate::support::{Reading, assert_same, reading};

fn table(text: &str) -> Reading {
    reading(Format::Table, text)
}

#[test]
fn one_automaton_in_many_hands() {
    let expected = reading(Format::Regex, "(a|b)*ab").language();
    for text in [
        "   a  b\n-> p  {p, q}  p\n   q  -  r\n * r  -  -",
        "a b\n->p {p,q} p\nq ∅ r\n*r {} ∅",
        "δ | a | b\n--+---+--\n→ p | p, q | p\nq | | r\nr* | |",
        "δ | a b\n---|-----\n→p | {p q} p\nq | - r\n← r | - -",
        "Present state   a   b\n→ the start   {'the start', q}   the start\nq   –   r\n* r   –   –",
        "state,a,b\n->p,\"p,q\",p\nq,,r\n*r,,\n",
        "sep=;\n;;a;b\n->;p;p,q;p\n;q;;r\n*;r;-;-\n;;;\n",
        "\"\",\"a\",\"b\"\n\"-> p\",\"{p, q}\",\"p\"\n\"q\",\"\",\"*r\"\n\"* r\",\"\",\"\"\n",
        "State, a, b\n-> p, {p, q}, p\nq, -, r\n* r, -, -",
        "\ta\tb\n>p\t[p,q]\tp\nq\t\tr\n*r\t\t\n",
        "# Title\n\nSome prose.\n\n| | **a** | `b` |\n|---|:-:|---|\n| $\\to$ **p** | \\{p, q\\} | p |\n\
         | q | $\\emptyset$ | r |\n| \\*r | | |\n\nMore prose.\n",
        "┌────┬─────┬───┐\n│    │ a   │ b │\n├────┼─────┼───┤\n│ →p │ p,q │ p │\n│  q │     │ r │\n\
         │ *r │     │   │\n└────┴─────┴───┘",
        "  a  b  ε\n-> s  -  -  p\np  {p, q}  p  -\nq  -  r  -\n* r  -  -  -",
    ] {
        assert_same(&expected, &table(text).says_nothing().language(), 0, text);
        assert_eq!(Format::detect(text), Some(Format::Table), "{text}");
    }
}

#[test]
fn the_layout_is_shown_and_can_be_chosen() {
    let text = ",a\n->p,q\n*q,-";
    table(text).shows(&["csv"]);
    table(text).in_dialect("markdown").fails("expected a line of symbols");
}

#[test]
fn a_heading_lists_symbols() {
    table("  0-2, x  'a b'  (  *\n→ p  q  -  q  q\n* q  -  -  -  -")
        .lists(&["(", "*", "0", "1", "2", "x"]);
    table("0 1 2\n->*0 - - -").lists(&[""]);
    assert_eq!(Format::detect("0 1 2\n->*0 - - -"), Some(Format::Table));
}

#[test]
fn a_state_may_be_named_by_a_set() {
    let text = "a b\n-> {p} {q, p} ∅\n* {p,q} ∅ ∅\n∅ ∅ ∅";
    assert!(table(text).lists(&["a"]).language().to_text(Format::Aalpy).is_ok());
    let both = "a\n-> s {'p', 'q'}\n* p -\nq -\n{p, q} s";
    let written = table(both).lists(&["a"]).language().to_text(Format::Table).unwrap();
    table(&written).lists(&["a"]);
}

#[test]
fn several_states_may_be_starts() {
    table("a b\n<-> p - -\n-> q r -\n<- r - -").lists(&["", "a"]);
}

#[test]
fn what_is_missing_is_pointed_out() {
    table("a\np q\n*q -").lists(&["a"]).says("no start is marked, so `p` is taken");
    table("a\np q\n*q -").from("q").lists(&[""]).says_nothing();
    table("a a\n->*p p -").says("has a column already");
    table("a\n->p p").says("no state is final");
    table("a b\n->p q\n*q -").says("`a` stands above the states");
    table("Words of one letter\na\n->p q\n*q -").lists(&["a"]).says("start below this line");
}

#[test]
fn slips_are_named() {
    table("a b\n->p q p\n*q p")
        .fails("line 3, column 1: expected a cell for each symbol, 2 in all");
    table("a b\n->p q p\n*q p r").fails("line 3, column 6: the state `r` has no row");
    table("a\n->p p\n*p p").fails("has a row already");
    table("a\n->p {p,,p}").fails("expected a state, a set");
    table("a b\ns r\nq r r\n->*r r r").fails("line 3");
    table("").fails("no table");
}

#[test]
fn a_heading_may_say_more_than_its_symbol() {
    for headings in [
        "q | δ(q,0) | δ(q, 1)",
        "State | Input 0 | Input = 1",
        "Present state | Next state for input 0 | Next state for input: 1",
    ] {
        let text = format!("{headings}\n->p | q | -\nq | - | r\n*r | - | -");
        table(&text).says_nothing().lists(&["01"]);
    }
    table("q | 'δ(q,0)'\n->p | q\n*q | -").lists(&["δ(q,0)"]);
}

#[test]
fn a_sign_that_looks_like_the_empty_move_is_pointed_out() {
    for sign in ["∈", "Λ"] {
        let read = table(&format!("  {sign}\n->p q\n*q -")).says("is read as a symbol").language();
        for format in [Format::Table, Format::Dot] {
            reading(format, &read.to_text(format).unwrap()).says_nothing().lists(&[sign]);
        }
    }
    table("  €\n->p q\n*q -").says_nothing();
}
