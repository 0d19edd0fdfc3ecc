//! Lists and proofs beyond context-free languages. No peer does these.

use crate::compiler::alone;
use crate::workload::Workload;

const SQUARES: &str = "s(X) <- q(X, Y). q(a, a). q(X Y Y a, Y a) <- q(X, Y).";
const THRICE: &str = "q(X Y Z) <- p(X, Y, Z). p(a, a, a). p(b, b, b).
    p(a X, a Y, a Z) <- p(X, Y, Z). p(b X, b Y, b Z) <- p(X, Y, Z).";

pub const WORKLOADS: &[Workload] = &[
    Workload::fixed("words: the first 20 of fibonacci.efs", |site, _| {
        site.copy_fixture("fibonacci.efs")?;
        alone("words fibonacci.efs --limit 20", last_length, "10946")
    }),
    Workload::fixed("words: a^(n²) up to length 10,000", |site, _| {
        site.write("squares.efs", SQUARES)?;
        alone("words squares.efs --max-len 10000", last_length, "10000")
    }),
    Workload {
        name: "prove: www by three arguments, w of {} symbols",
        size: 3333,
        growth: Some([3333, 33_333]),
        build: |site, length| {
            site.write("thrice.efs", THRICE)?;
            site.write("word", "a".repeat(3 * length))?;
            alone("prove thrice.efs --text word", str::to_owned, "yes\tword\n")
        },
    },
    Workload::fixed("prove: anbncn.csg, n = 100", |site, _| {
        site.copy_fixture("anbncn.csg")?;
        site.write("word", ["a", "b", "c"].map(|letter| letter.repeat(100)).concat())?;
        alone("prove anbncn.csg --text word", str::to_owned, "yes\tword\n")
    }),
];

fn last_length(words: &str) -> String {
    words.lines().last().map_or(0, str::len).to_string()
}
