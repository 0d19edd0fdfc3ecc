//! Mata's explicit NFAs.

use efsc::Format;

use crate::support::{Reading, reading};

fn mata(keys: &str) -> Reading {
    reading(Format::Mata, &format!("@NFA-explicit\n{keys}\nq0 a q1 # first\nq1 b \\\n q2\n"))
}

#[test]
fn initial_and_final_states_are_lists_or_formulas() {
    mata("%Initial q0 q1\n%Final q2").lists(&["b", "ab"]).says_nothing();
    mata("%Initial q0 | q1\n%Final !q0 & !q2").lists(&["", "a"]);
    mata("%Initial q0\n%Final \\true").lists(&["", "a", "ab"]);
    mata("%Initial q0\n%Final \\false").lists(&[]);
    mata("%Initial q0\n%Final !(q0 | q1)").lists(&["ab"]);
    mata("%Initial\n%Final q2").lists(&[]);
}

#[test]
fn a_symbol_can_be_the_empty_move() {
    mata("%Initial q0\n%Final q2\n%Epsilon a").lists(&["b"]);
}

#[test]
fn other_machines_are_refused_by_name() {
    reading(Format::Mata, "@NFA-bits\n").fails("bit vectors");
    reading(Format::Mata, "@NFT-explicit\n").fails("a transducer");
    mata("%Initial q0 & q1").fails("alternating");
}

#[test]
fn slips_are_named() {
    mata("%Initial q0\n%Finals q2").fails("did you mean `%Final`?");
    mata("%Initial q0\nq0 q1").fails("line 3");
    mata("%Final q2").fails("no `%Initial`");
    mata("%Initial q0").lists(&[]).says("no `%Final`");
}
