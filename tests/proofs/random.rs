//! Random programs over `a` and `b`. The start is `p`.

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::model::{Atom, Clause, Notation, Piece, Program, pattern};

const UNARY: [&str; 3] = ["p", "q", "r"];

fn text(
    letters: &'static str,
    lengths: std::ops::RangeInclusive<usize>,
) -> impl Strategy<Value = String> {
    vec(select(letters.chars().collect_vec()), lengths).prop_map(String::from_iter)
}

/// `t` has two arguments.
fn atom(letters: &'static str, longest: usize) -> impl Strategy<Value = Atom> {
    let argument = || prop_oneof![text(letters, 1..=1), text(letters, 1..=longest)];
    prop_oneof![
        2 => (select(&UNARY[..2]), text(letters, 1..=longest)).prop_map(|(name, it)| Atom::new(name, &[&it])),
        1 => (argument(), argument()).prop_map(|(a, b)| Atom::new("t", &[&a, &b])),
    ]
}

fn fact(head: Atom) -> Clause {
    Clause { head, body: Vec::new(), types: Vec::new() }
}

/// With a fact for each predicate, so that something is true, and both symbols in the alphabet.
fn program(notation: Notation, mut clauses: Vec<Clause>, facts: [String; 4]) -> Program {
    let [p, q, first, second] = facts.each_ref().map(String::as_str);
    clauses.insert(0, fact(Atom::new("p", &[p])));
    clauses.extend([Atom::new("q", &[q]), Atom::new("r", &["ab"])].map(fact));
    clauses.extend((notation == Notation::Efs).then(|| fact(Atom::new("t", &[first, second]))));
    // A grammar's equal rules count once.
    Program::new(notation, clauses.into_iter().unique_by(|it| format!("{it:?}")).collect())
}

fn with_facts(
    notation: Notation,
    clauses: impl Strategy<Value = Vec<Clause>>,
) -> impl Strategy<Value = Program> {
    let word = || text("ab", usize::from(notation == Notation::Efs)..=2);
    (clauses, [word(), word(), word(), word()])
        .prop_map(move |(clauses, facts)| program(notation, clauses, facts))
}

fn clause() -> impl Strategy<Value = Clause> {
    let typing = proptest::option::weighted(0.2, select(&UNARY[..2]));
    (atom("abXXYYZ", 3), vec(atom("aXXXYYZb", 2), 0..=3), typing).prop_map(
        |(head, body, typing)| {
            let types =
                typing.zip(head.variables().last()).map(|(name, it)| Atom::new(name, &[it]));
            Clause { types: Vec::from_iter(types), head, body }
        },
    )
}

fn with_body(keep: fn(&Atom, &Atom) -> bool) -> impl Strategy<Value = Program> {
    let clause = clause().prop_map(move |mut clause| {
        clause.body.retain(|atom| keep(&clause.head, atom));
        clause
    });
    // Facts with variables would soon make everything true.
    let clause = clause.prop_filter("too general", |it| {
        !it.body.is_empty() || it.head.size() > it.variables().len()
    });
    with_facts(Notation::Efs, vec(clause, 2..=6))
}

/// Yamamoto, Proposition 4.
pub fn weakly_reducing() -> impl Strategy<Value = Program> {
    with_body(|head, atom| {
        let count = |atom: &Atom, name| atom.variables().filter(|&it| it == name).count();
        atom.size() <= head.size() && atom.variables().all(|it| count(atom, it) <= count(head, it))
    })
}

pub fn variable_bounded() -> impl Strategy<Value = Program> {
    with_body(|head, atom| atom.variables().all(|it| head.variables().contains(it)))
}

pub fn unrestricted() -> impl Strategy<Value = Program> {
    with_body(|_, _| true)
}

/// One of Smullyan's systems. With `grows`, a body atom can be larger than its head.
pub fn erasing(grows: bool) -> impl Strategy<Value = Program> {
    let emptied = (clause(), any::<[u8; 8]>()).prop_map(move |(mut clause, dice)| {
        let atoms = std::iter::once(&mut clause.head).chain(&mut clause.body);
        let arguments = atoms.flat_map(|atom| &mut atom.arguments).zip(dice);
        arguments.filter(|(_, die)| *die < 30).for_each(|(argument, _)| argument.clear());
        let head = &clause.head;
        let count = |atom: &Atom, name: &String| atom.variables().filter(|&it| it == name).count();
        let symbols = |atom: &Atom| atom.size() - atom.variables().count();
        let is_smaller = |atom: &Atom| {
            symbols(atom) <= symbols(head)
                && atom.variables().all(|it| count(atom, it) <= count(head, it))
        };
        let body = clause.body.iter().filter(|atom| grows || is_smaller(atom)).cloned().collect();
        let types = clause.types.iter().filter(|atom| is_smaller(atom)).cloned().collect();
        Clause { body, types, ..clause }
    });
    let clause = emptied.prop_filter("too general", |it| {
        !it.body.is_empty() || it.head.size() == 0 || it.head.size() > it.variables().len()
    });
    let word = || text("ab", 0..=2);
    (vec(clause, 2..=5), [word(), word(), word(), word()])
        .prop_map(|(clauses, facts)| program(Notation::Efs, clauses, facts).erasing())
}

/// `p` splits its word among the arguments of `t` and `u`, whose lengths are often related.
pub fn with_related_lengths() -> impl Strategy<Value = Program> {
    let around = |variable: &'static str| {
        (text("ab", 0..=1), text("ab", 0..=1)).prop_map(move |(a, b)| format!("{a}{variable}{b}"))
    };
    let step = ([around("X"), around("Y"), around("Z")], Just(["X", "Y", "Z"]).prop_shuffle())
        .prop_map(|(head, body)| Clause {
            body: vec![Atom::new("u", &body)],
            ..fact(Atom::new("u", &head.each_ref().map(String::as_str)))
        });
    let base = [text("ab", 1..=1), text("ab", 1..=2), text("ab", 1..=1)];
    let base = base.prop_map(|words| fact(Atom::new("u", &words.each_ref().map(String::as_str))));
    let top = select(vec!["XYZ", "XaYZ", "WXYZ", "XWYZ", "XYWZ", "ZXY", "XYZX", "WVXYZ"]).prop_map(
        |head| Clause {
            body: vec![Atom::new("u", &["X", "Y", "Z"])],
            ..fact(Atom::new("p", &[head]))
        },
    );
    (top, vec(base, 1..=2), vec(step, 1..=3), any::<bool>()).prop_map(
        |(top, bases, steps, is_erasing)| {
            let clauses =
                [top].into_iter().chain(bases).chain(steps).chain([fact(Atom::new("r", &["ab"]))]);
            let program = Program::new(Notation::Efs, clauses.collect());
            if is_erasing { program.erasing() } else { program }
        },
    )
}

/// `p` keeps a part of what `t` builds up, as the Fibonacci words do, so it is not variable-bounded.
pub fn generating() -> impl Strategy<Value = Program> {
    let step = (text("abXXYY", 1..=3), text("abXXYY", 1..=2)).prop_map(|(first, second)| Clause {
        body: vec![Atom::new("t", &["X", "Y"])],
        ..fact(Atom::new("t", &[&first, &second]))
    });
    let top = select(vec!["X", "Y", "aX", "YY", "XY"]).prop_map(|head| Clause {
        body: vec![Atom::new("t", &["X", "Y"])],
        ..fact(Atom::new("p", &[head]))
    });
    with_facts(
        Notation::Efs,
        (top, vec(step, 1..=2)).prop_map(|(top, steps)| [vec![top], steps].concat()),
    )
}

/// A pattern whose `*` are `X`, `Y` and `Z` in turn.
fn linear(text: &str) -> Vec<Piece> {
    pattern(&text.replacen('*', "X", 1).replacen('*', "Y", 1).replacen('*', "Z", 1))
}

/// A grammar, or an EFS in which a variable may be free or have a type.
pub fn regular(notation: Notation) -> impl Strategy<Value = Program> {
    let is_efs = notation == Notation::Efs;
    let uses = vec((select(&UNARY[..]), 0..8), 3);
    let clause = (select(&UNARY[..]), text("ab**", is_efs.into()..=3), uses).prop_map(
        move |(name, right, uses)| {
            let mut clause = fact(Atom { predicate: name.into(), arguments: vec![linear(&right)] });
            for (variable, (name, role)) in clause.variables().iter().zip(uses) {
                match role {
                    0 if is_efs => {}
                    1 if is_efs => clause.types.push(Atom::new(name, &[variable])),
                    _ => clause.body.push(Atom::new(name, &[variable])),
                }
            }
            clause
        },
    );
    with_facts(notation, vec(clause, 2..=6))
}

/// With `grows`, a body atom can be larger than its head.
pub fn us(grows: bool) -> impl Strategy<Value = Program> {
    let atom = || {
        (select(&UNARY[..]), text("ab", 0..=2))
            .prop_map(|(name, it)| Atom::new(name, &[&(it + "X")]))
    };
    let clause = (atom(), vec(atom(), 0..=2)).prop_map(move |(head, mut body)| {
        body.retain(|atom| grows || atom.size() <= head.size());
        Clause { body, ..fact(head) }
    });
    with_facts(Notation::Us, vec(clause, 2..=6))
}

/// A translation `t`, most often a scheme. Its clauses can also copy and drop what they get.
pub fn translation() -> impl Strategy<Value = Program> {
    let targets = (any::<[u8; 4]>(), text("ab", 0..=2), 0..10);
    let clause = (text("ab**", 1..=3), any::<[bool; 3]>(), targets).prop_map(
        |(source, is_copied, (order, symbols, twist))| {
            let (source, mut target, mut body) = (linear(&source), pattern(&symbols), Vec::new());
            let variables = source.iter().filter(|piece| matches!(piece, Piece::Variable(_)));
            for (index, _) in variables.enumerate() {
                let (from, to) = (["X", "Y", "Z"][index], ["U", "V", "W"][index]);
                let is_copied = is_copied[index] && twist < 4;
                body.push(if is_copied {
                    Atom::new("q", &[from])
                } else {
                    Atom::new("t", &[from, to])
                });
                let place = usize::from(order[index]) % (target.len() + 1);
                target.splice(place..place, pattern(if is_copied { from } else { to }));
            }
            if target.is_empty() || twist == 9 {
                target.push(target.first().cloned().unwrap_or(Piece::Symbol('a')));
            }
            Clause { body, ..fact(Atom { predicate: "t".into(), arguments: vec![source, target] }) }
        },
    );
    with_facts(Notation::Efs, vec(clause, 2..=5))
}

/// A goal with variables.
pub fn goal(notation: Notation) -> BoxedStrategy<Vec<Atom>> {
    let unary = |text: BoxedStrategy<String>| {
        (select(&UNARY[..2]), text).prop_map(|(name, it)| Atom::new(name, &[&it]))
    };
    let atom = match notation {
        Notation::Efs => atom("abXXY", 3).boxed(),
        Notation::Cfg => unary(text("abXXY", 1..=3).boxed()).boxed(),
        Notation::Us => {
            unary((text("ab", 0..=2), text("XXY", 0..=1)).prop_map(|(a, b)| a + &b).boxed()).boxed()
        }
    };
    let has_variable = |goal: &Vec<Atom>| goal.iter().flat_map(Atom::variables).next().is_some();
    prop_oneof![3 => vec(atom.clone(), 1), 1 => vec(atom, 2)]
        .prop_filter("ground", has_variable)
        .boxed()
}
