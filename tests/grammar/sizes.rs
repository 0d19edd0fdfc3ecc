//! The sizes that the documentation gives.

use efsc::{Format, Language};

use crate::common::{fixture, root};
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

/// The sizes in the row of `docs/variable-separation.md` that begins so: plain, and then typed.
pub fn documented(row: &str) -> [Option<usize>; 2] {
    let page = std::fs::read_to_string(root().join("docs/variable-separation.md")).unwrap();
    let line = page.lines().find(|line| line.starts_with(&format!("| {row} |"))).unwrap();
    let cells = Vec::from_iter(line.split('|').map(|cell| cell.trim().replace(',', "")));
    [cells[3].parse().ok(), cells[4].parse().ok()]
}

#[track_caller]
fn assert_documented(row: &str, source: &Language) {
    let sizes = [Rewrite::Compact, Rewrite::Typed].map(|rewrite| Some(rewrite.size(source)));
    assert_eq!(sizes, documented(row), "{row}");
}

#[test]
fn examples() {
    for name in ["ambn.efs", "expr.efs", "japanese.efs", "five-axioms.efs"] {
        assert_documented(&format!("`fixtures/{name}`"), &efs(&fixture(name)));
    }
}

#[test]
fn rings() {
    (4..=8).for_each(|size| assert_documented(&format!("ring of {size}"), &ring(size)));
}

#[test]
#[ignore = "needs the corpus"]
fn small_grammars_of_the_corpus() {
    let rows = [
        ("JSON, RFC 8259", "rfc8259-json.abnf", Format::Abnf),
        ("Pascal", "pascal.y", Format::Yacc),
    ];
    for (row, name, format) in rows {
        assert_documented(row, &from_corpus(&format!("grammars/{name}"), format));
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
        for rewrite in [Rewrite::Compact, Rewrite::Typed, Rewrite::Gnf, Rewrite::Cnf] {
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
#[ignore = "needs the corpus"]
fn normal_forms_of_the_corpus() {
    let bounds = [
        ("pascal.y", Format::Yacc, Rewrite::Cnf, 700),
        ("pascal.y", Format::Yacc, Rewrite::Gnf, 4_000),
        ("c11.y", Format::Yacc, Rewrite::Gnf, 8_302),
        ("postgres16.y", Format::Yacc, Rewrite::Cnf, 55_000),
        ("commandtalk.cfg", Format::Cfg, Rewrite::Reducing, 150_000),
    ];
    for (name, format, rewrite, most) in bounds {
        assert_at_most(rewrite, &from_corpus(&format!("grammars/{name}"), format), most);
    }
}
