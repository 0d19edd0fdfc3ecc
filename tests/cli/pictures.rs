use crate::common::{Run, command, efsc, efsc_with_input, fixtures, require, run};

pub fn without_graphviz(arguments: &[&str], input: &str) -> Run {
    run(command().env("PATH", "").args(arguments), input)
}

/// The text that an SVG shows, a piece for each label.
pub fn labels(svg: &str) -> Vec<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    let mut labels = Vec::from_iter(texts.map(|node| node.text().unwrap_or_default().to_owned()));
    labels.sort();
    labels
}

#[test]
fn dot_has_the_documented_shape() {
    let automaton = "0\t1\ta\n0\t1\t,\n0\t1\t0\n0\t1\t1\n0\t1\t2\n0\t1\t3\n1\t0\t@0@\n1\n";
    insta::assert_snapshot!(efsc_with_input(&["draw", "--from", "att", "-"], automaton).expect(0));
}

#[test]
fn a_program_is_drawn_as_which_predicate_uses_which() {
    insta::assert_snapshot!(efsc(&["draw", "fixtures/expr.efs"]).expect(0));
}

/// Command lines that draw an automaton, a graph of uses and a proof.
fn drawings() -> impl Iterator<Item = String> {
    let programs = fixtures("us").into_iter().filter(|path| !path.contains("seen-before"));
    let automata = programs.map(|path| format!("transform --to enfa {path}"));
    let others = ["draw fixtures/japanese.efs", "prove fixtures/polish.efs babaa --show tree"];
    automata.chain(others.map(String::from)).map(|line| line + " --format svg")
}

#[test]
fn the_built_in_layout_shows_labels() {
    for line in drawings() {
        let svg = without_graphviz(&Vec::from_iter(line.split(' ')), "").expect(0);
        assert!(labels(&svg).len() > 2, "{line}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn both_layouts_show_the_same_labels() {
    require("dot");
    let trimmed =
        |run: Run| Vec::from_iter(labels(&run.expect(0)).iter().map(|it| it.trim().to_owned()));
    for line in drawings() {
        let arguments = Vec::from_iter(line.split(' '));
        assert_eq!(trimmed(efsc(&arguments)), trimmed(without_graphviz(&arguments, "")), "{line}");
    }
}

#[test]
fn the_empty_language_has_a_picture() {
    let arguments = ["transform", "--to", "min-dfa", "--from", "efs", "--format", "svg", "-"];
    assert_eq!(labels(&without_graphviz(&arguments, "@start p.").expect(0)), ["0"]);
}

#[test]
fn what_needs_graphviz_says_so() {
    for (file, format) in [("ace.us", "png"), ("ace.us", "pdf"), ("seen-before-3.us", "svg")] {
        let path = format!("fixtures/{file}");
        let run =
            without_graphviz(&["transform", "--to", "min-dfa", &path, "--format", format], "");
        assert!(run.stderr.contains("install graphviz"), "{}", run.stderr);
        assert_eq!(run.expect(2), "");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_makes_png_and_pdf() {
    require("dot");
    for (format, signature) in [("png", "PNG"), ("pdf", "%PDF")] {
        let picture =
            efsc(&["transform", "--to", "min-dfa", "fixtures/even-ab.us", "--format", format]);
        assert!(picture.expect(0).chars().take(5).collect::<String>().contains(signature));
    }
}
