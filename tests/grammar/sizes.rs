//! The sizes that the documentation gives, as upper bounds.

use efsc::{Format, Language};

use crate::common::fixture;
use crate::families::{chain, expressions, nth_from_end, ring};
use crate::rewriting::{Rewrite, efs, from_corpus};

#[track_caller]
fn assert_at_most(rewrite: Rewrite, source: &Language, most: usize) {
    let size = rewrite.size(source);
    assert!(size <= most, "{rewrite:?} gave {size}, more than {most}");
}

#[test]
fn classic_gives_the_clauses_of_example_4_1() {
    let result = Rewrite::Classic.checked(&Rewrite::Classic.of(&efs(&fixture("ambn.efs"))));
    let counts = result.rules.iter().map(|(name, rights)| (name.as_str(), rights.len()));
    assert_eq!(Vec::from_iter(counts), [("p1", 9), ("p2", 3), ("p2_q", 3), ("p3", 3), ("p3_q", 3)]);
}

#[test]
fn examples() {
    for (name, most) in [("ambn", 10), ("expr", 12), ("japanese", 250), ("five-axioms", 1_000)] {
        assert_at_most(Rewrite::Compact, &efs(&fixture(&format!("{name}.efs"))), most);
    }
}

#[test]
fn rings() {
    for (size, most) in [(4, 500), (5, 4_000), (6, 650), (7, 6_000), (8, 950)] {
        assert_at_most(Rewrite::Compact, &ring(size), most);
    }
}

/// Substituting, inlining or determinising without a budget is exponential on each of these.
#[test]
fn hard_families_stay_polynomial() {
    let doubling = |size| chain(size, "@ @", "'a' | 'b'");
    let one_word = |size| chain(size, "@ @", "'a'");
    let families: [&dyn Fn(usize) -> Language; 4] =
        [&doubling, &one_word, &nth_from_end, &expressions];
    for (index, family) in families.into_iter().enumerate() {
        for rewrite in [Rewrite::Compact, Rewrite::Gnf, Rewrite::Cnf] {
            let text = rewrite.print(&rewrite.of(&family(40)));
            let (clauses, bytes) = (text.lines().count(), text.len());
            assert!(
                clauses < 30_000 && bytes < 8 << 20,
                "{rewrite:?} on {index}: {clauses}, {bytes}"
            );
        }
    }
}

#[test]
fn corpus() {
    let bounds = [
        ("pascal.y", Format::Yacc, Rewrite::Compact, 40_000),
        ("pascal.y", Format::Yacc, Rewrite::Cnf, 700),
        ("pascal.y", Format::Yacc, Rewrite::Gnf, 4_000),
        ("c11.y", Format::Yacc, Rewrite::Gnf, 15_000),
        ("postgres16.y", Format::Yacc, Rewrite::Cnf, 55_000),
        ("rfc8259-json.abnf", Format::Abnf, Rewrite::Compact, 20_000),
        ("commandtalk.cfg", Format::Cfg, Rewrite::Reducing, 150_000),
    ];
    for (name, format, rewrite, most) in bounds {
        if let Some(source) = from_corpus(name, format) {
            assert_at_most(rewrite, &source, most);
        }
    }
}
