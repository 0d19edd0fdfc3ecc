//! What a person reads: text, DOT, LaTeX and messages. The same proofs are checked as JSON elsewhere.

use std::process::Command;

use itertools::Itertools;

use crate::common::{command, efsc, efsc_with_input, require, run};

/// Each line is a command, with `|` between its arguments.
fn transcripts(commands: &[&str]) -> String {
    let transcript = |line: &&str| {
        format!(
            "$ efsc {}\n{}",
            line.replace('|', " "),
            efsc(&line.split('|').collect_vec()).transcript()
        )
    };
    commands.iter().map(transcript).join("\n")
}

#[test]
fn each_view_of_each_notation() {
    let shown = transcripts(&[
        "prove|fixtures/anbncn.efs|aabbcc|--show|refutation",
        "prove|fixtures/append.efs|--goal|ap(n, a, a)|--show|figure",
        "prove|fixtures/append.efs|--goal|ap(X, n, c<a;n>)|--show|tree",
        "prove|fixtures/loop.efs|b|--show|search",
        "prove|fixtures/p1.us|ab|--show|figure",
        "prove|fixtures/p1.us|--goal|p(a(Rest))|--limit|2|--show|refutation",
        "prove|fixtures/dyck.cfg|ab|--show|refutation",
        "prove|fixtures/polish.efs|baa|--show|figure|--format|latex",
        "prove|fixtures/polish.efs|baa|b|--show|tree|--format|dot",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn reasons_and_mistakes() {
    let shown = transcripts(&[
        "prove|fixtures/loop.efs|b|aa|c|",
        "prove|fixtures/expr.efs|n+*|(n|n)",
        "prove|-q|fixtures/self-support.us|a|--show|tree",
        "prove|fixtures/append.efs|n",
        "prove|fixtures/append.efs|--goal|app(X, Y, n)",
        "prove|fixtures/append.efs|--goal|ap(X, Y, z)",
        "prove|fixtures/p1.us|--goal|p(a(X)",
        "prove|fixtures/p1.us|--goal|pp(a(X))",
        "prove|fixtures/polish.efs",
        "prove|fixtures/polish.efs|a|--show|search|--format|latex",
        "translate|fixtures/polish.efs|a",
        "translate|fixtures/dyck.cfg|ab",
        "translate|fixtures/postfix.efs|a+|a-b",
    ]);
    insta::assert_snapshot!(shown);
}

#[test]
fn a_parse_tree_has_only_the_user_s_rules() {
    let expected = "yes\ta,a\nlist\n├─ item\n│  └─ 'a'\n├─ ','\n└─ item\n   └─ 'a'\n";
    for (format, grammar) in [
        ("abnf", "list = item *(\",\" [\" \"] item)\nitem = 1*3(\"a\" / \"b\")\n"),
        ("ebnf", "list = item, {',', [' '], item};\nitem = ('a' | 'b'), {'a' | 'b'};\n"),
    ] {
        let run =
            efsc_with_input(&["prove", "-", "--from", format, "a,a", "--show", "tree"], grammar);
        assert_eq!(run.expect(0), expected, "{format}");
    }
}

const AWKWARD: &str = "</svg>\"\\N&amp;%${}_#^~\n\u{1b}[31m";

fn awkward(command: &mut Command, view: &str, format: &str) -> String {
    let program = r#"p("</svg>\"\\N" X) <- q(X). q("&amp;%${}_#^~\n\u{1b}[31m")."#;
    let arguments = ["prove", "-", "--from", "efs", AWKWARD, "--show", view, "--format", format];
    let output = run(command.args(arguments), program).expect(0);
    assert!(!output.contains('\u{1b}'), "{view} as {format}");
    output
}

const QUOTED: &str = r#"p("</svg>\"\\N&amp;%${}_#^~\n\u{1b}[31m")"#;
const VIEWS: [&str; 4] = ["refutation", "tree", "figure", "search"];

fn assert_picture_quotes_awkward_symbols(command: &mut Command, view: &str) {
    let svg = awkward(command, view, "svg");
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let picture = roxmltree::Document::parse_with_options(&svg, options).unwrap();
    let mut labels = picture.descendants().filter_map(|node| node.text());
    assert!(labels.any(|label| label.contains(QUOTED)), "{view}: {svg}");
}

#[test]
#[ignore = "needs Graphviz"]
fn awkward_symbols_stay_text_in_graphviz() {
    require("dot");
    for view in VIEWS {
        assert_picture_quotes_awkward_symbols(&mut command(), view);
    }
}

#[test]
fn awkward_symbols_stay_text() {
    for view in VIEWS {
        assert!(awkward(&mut command(), view, "text").contains(QUOTED));
        let json: serde_json::Value =
            serde_json::from_str(&awkward(&mut command(), view, "json")).unwrap();
        assert_eq!(json["results"][0]["word"], AWKWARD);
        assert_picture_quotes_awkward_symbols(command().env("PATH", ""), view);
    }
    let latex = awkward(&mut command(), "figure", "latex");
    assert!(
        latex.contains(r"N\&amp;\%\$\{\}\_\#\textasciicircum{}\textasciitilde{}\textbackslash{}n"),
        "{latex}"
    );
    let note = efsc(&["prove", "fixtures/polish.efs", "a\u{1b}[31m"]).stderr;
    assert!(
        note.contains("'\\u{1b}' is not in the alphabet") && !note.contains('\u{1b}'),
        "{note}"
    );
}
