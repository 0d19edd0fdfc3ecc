//! Keeping a transformation under a snapshot test, with insta.
//!
//! `cargo run --example snapshot` prints the result, and `cargo test --example snapshot` holds it
//! to the text below.

use efsc::{Form, Format, Language};

const EVEN_NUMBER_OF_AS: &str = "S -> bS | aT | ε\nT -> bT | aS";

fn minimal_program(grammar: &str) -> efsc::Result<Language> {
    Language::parse(grammar, Format::Cfg)?.transform(Form::Rus)
}

fn main() -> efsc::Result<()> {
    print!("{}", minimal_program(EVEN_NUMBER_OF_AS)?.to_text(Format::Us)?);
    Ok(())
}

#[test]
fn the_program_has_not_changed() -> efsc::Result<()> {
    let program = minimal_program(EVEN_NUMBER_OF_AS)?;
    insta::assert_snapshot!(program.to_text(Format::Us)?, @"
    q0(0).
    q0(a(X)) :- q1(X).
    q0(b(X)) :- q0(X).
    q1(a(X)) :- q0(X).
    q1(b(X)) :- q1(X).
    ");
    // A snapshot shows that nothing changed. This shows that the result is right.
    let expected = Language::parse("b*(ab*ab*)*", Format::Regex)?;
    assert_eq!(program.compare(&expected)?, efsc::Comparison::Equal);
    Ok(())
}
