//! EFSs and US programs as people type them.

use efsc::{Comparison, Format, Question, Verdict};

use crate::support::{Reading, reading};

fn efs(text: &str) -> Reading {
    reading(Format::Efs, text)
}

fn answers(text: &str, goal: &str) -> String {
    efs(text).language().prover().unwrap().ask(Question::goal(goal)).unwrap().to_string()
}

#[test]
fn a_goal_has_the_variables_of_its_file() {
    assert_eq!(answers("p(xy) <- q(x), q(y). q(aa).", "p(aza)"), "z = aa\n");
    assert_eq!(answers("p(xy) <- q(x), q(y). q(aa).", "p(aXa)"), "X = aa\n");
    assert_eq!(answers("@variables u. p(au) <- q(u). q(z).", "p(uz)"), "u = a\n");
    assert_eq!(answers("@alphabet M I. t(MI).", "t(M X)"), "X = I\n");
    assert_eq!(answers("p(aX) <- q(X). q(z).", "p(az)"), "yes\tp(az)\n");
}

#[test]
fn a_goal_can_be_copied_from_a_refutation() {
    assert_eq!(answers("p(ab).", "<- p(X_1 X_12)"), "X_1 = a, X_12 = b\n");
    let language = efs("p(a_1).").language();
    let reply = language.prover().unwrap().ask(Question::goal("p(X_1)")).unwrap();
    assert_eq!(reply.to_string(), "X = a\n");
    assert!(reply.notes[0].message.starts_with("`X_1` is read as the variable `X`"));
}

#[test]
fn a_name_that_is_no_variable_is_warned_of() {
    efs("p(X_1 X_2) <- q(X_1), q(X_2). q(a).")
        .says("`X_1` is read as the variable `X` and then `_1`");
    efs("p(x_1 y) <- q(x_1), q(y). q(a).").says("`x_1` is read as the variable `x`");
    efs("p(a Rest) <- p(Rest). p(b).").says("`Rest` is read as the variable `R` and then `est`");
    efs("p(X Xs) <- q(X), p(Xs). q(a). p(a).").says("`Xs` is read");
    efs("p(a X_tail) <- p(X_tail). p(b).").says("`X_tail` is read");
    efs("p(X₁X₂) <- q(X₁), q(X₂). q(a).").says("`X₁` is read as the variable `X` and then `₁`");
    efs("p(xᵢ y) <- q(xᵢ), q(y). q(a).").says("`xᵢ` is read");
    efs("p(X X′) <- q(X), q(X′). q(a).").says("`X′` is read");
    efs("p(X²) <- p(X). p(a).").says_nothing();
    efs("name(John).").says("`John` is read as the variable `J`");
    efs("p(X X') <- q(X), q(X'). q(a).").says("a variable has no prime");
}

#[test]
fn a_letter_that_is_used_as_a_variable_is_warned_of() {
    efs("p(aub) <- p(u). p(ab).").says("`@variables u.`").lists(&["ab"]);
    efs("p(αβ) <- q(α), q(β). q(a).").says("`@variables α β.`");
    efs("p(uw) <- q(u), q(w). q(a).").says("`@variables u w x y z.`");
    efs("p(X y) <- q(X), q(y). q(a).").says("`@variables y.`");
    efs("@variables u. p(aub) <- p(u). p(ab).").says_nothing().holds(&["aabb"], &["aub"]);
    efs("@alphabet u. p(aub) <- p(u). p(ab).").says_nothing();
}

#[test]
fn capitals_can_be_symbols() {
    let system = "t(MI). t(xIU) <- t(xI). t(Mxx) <- t(Mx).";
    efs(system).says("write `@alphabet M I U.` and `@variables x.`");
    for directives in ["@alphabet M I U. @variables x.", "@alphabet M I U."] {
        let read =
            efs(&format!("{directives} {system}")).holds(&["MI", "MIU", "MIUIU"], &["MU", "xx"]);
        efs(&read.language().to_text(Format::Efs).unwrap())
            .says_nothing()
            .holds(&["MIIU"], &["MU"]);
    }
    // A quoted capital is a symbol beside the variable of that name.
    efs("@alphabet \"X\". p(aX).").holds(&["aX", "aa"], &["a"]);
}

#[test]
fn ordinary_patterns_get_no_warning() {
    for text in [
        "p(aXb) <- p(X). p(ab).",
        "r(Xab) <- p(Xab), q(Xab). p(aab). q(aab).",
        "p(Xing) <- verb(X). verb(walk).",
        "ends(Xab).",
        "p(X_Y) <- q(X), q(Y). q(a).",
        "p(X'if'Y) <- q(X), q(Y). q(a).",
        "p(u) <- q(u). q(u).",
        "p(u) <- q(u). q('a'..'z').",
        "p(u) <- any(u). any(X). p(a).",
    ] {
        efs(text).says_nothing();
    }
}

#[test]
fn an_empty_alphabet_is_warned_of() {
    efs("p(XX).").says("the alphabet is empty").says("`alphabet`");
    efs("p(XX).").with(|it| it.alphabet = Some("a".into())).says_nothing().holds(&["aa"], &["a"]);
}

#[test]
fn words_are_those_of_the_only_unary_predicate() {
    let text = "p(a, b). p(aX, bY) <- p(X, Y). q(XY) <- p(X, Y).";
    let language = efs(text).says("words are those of `q`").holds(&["aabb"], &["aab"]).language();
    assert_eq!(language.diagnostics().len(), 1);
    assert_eq!(language.start(), "p");
    assert_eq!(language.prover().unwrap().translate("aa", 9).unwrap(), ["bb"]);
    assert_eq!(language.words().unwrap().nth(1).unwrap().unwrap(), "aabb");
    let other = reading(Format::Regex, "ab").language();
    let Comparison::Different { word, .. } = language.compare(&other).unwrap() else { panic!() };
    assert_eq!(word, "aabb");

    let with_two = format!("{text} r(a).");
    for text in [&format!("@start p. {text}"), &with_two, "t(X, X) <- letter(X). letter(a)."] {
        assert!(efs(text).language().prover().unwrap().decide("a").is_err(), "{text}");
    }
}

#[test]
fn a_goal_in_the_file_names_the_start() {
    efs("q(a). p(bX) <- q(X).\n<- p(X).").says_nothing().lists(&["ba"]);
    efs("← p(X).\nq(a). p(bX) <- q(X).").lists(&["ba"]);
    efs("p(a).\n<- p(aX).").fails("names the start");
    efs("p(aX). <- p(X).").fails("expected a clause");
    efs("@start q. p(a). q(b).\n<- p(X).").fails("a second time");

    let us = |goal: &str| reading(Format::Us, &format!("q(a(0)).\np(b(X)) :- q(X).\n{goal}"));
    us("← p(X).").says_nothing().lists(&["ba"]);
    us(":- p(b(X)), q(X).").says_nothing().lists(&["a"]);
    us(":- p(b(a(0))).").fails("ends in a variable");
    us(":- p(X), q(Y).").fails("only one variable");
    us(":- p(X).\n:- q(X).").fails("a second time");
    let verdict = us("").language().prover().unwrap().decide("a").unwrap();
    assert_eq!(verdict, Verdict::Yes);
}

#[test]
fn a_query_of_prolog_names_the_start() {
    efs("p(a).\nq(b X) <- p(X).\n?- q(X).").says_nothing().lists(&["ba"]);
    reading(Format::Us, "p(a(0)).\nq(b(X)) :- p(X).\n?- q(X).").says_nothing().lists(&["ba"]);
    reading(Format::Us, "?-(a(0)).").lists(&["a"]);
}
