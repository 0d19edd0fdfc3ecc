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

/// What an SVG shows under the pointer, by Graphviz's attribute or by a `title` beside the text.
pub fn tooltips(svg: &str) -> Vec<String> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(svg, options).unwrap();
    let tooltips = document.descendants().filter_map(|node| {
        let is_ours = node.has_tag_name("title") && !node.parent()?.has_attribute("id");
        let of_graphviz = node.attribute(("http://www.w3.org/1999/xlink", "title"));
        of_graphviz.or(node.text().filter(|_| is_ours))
    });
    tooltips.map(|text| text.trim().to_owned()).collect()
}

fn assert_long_sets_have_names(draw: impl Fn(&[&str]) -> Run) {
    for (set, label) in [
        (r"\w", r"\w"),
        (r"[\w.]", r"\w ."),
        (r"[\w--_]", r"\w not _"),
        (r"\S", r"\S"),
        (r#"[^"\\]"#, r#"not " \"#),
        (r"(?s).", "any character"),
        (r"\p{Lu}", r"\p{Lu}"),
        (r"[a-z\\ɐɒɔɖɘɚɜɞɠɢɤɦɨɪɬɮɰɲɴɶ]", "a-z … 21 more"),
    ] {
        let source = format!("regex:{set}");
        let svg = draw(&["draw", &source, "--format", "svg"]).expect(0);
        assert!(labels(&svg).iter().any(|it| it == label), "{set}: {:?}", labels(&svg));
        let dot = efsc(&["draw", &source]).expect(0);
        let [whole] = &tooltips(&svg)[..] else { panic!("{svg}") };
        let whole = whole.replace('\\', r"\\").replace('"', "\\\"");
        assert!(dot.contains(&format!("[label=\"{whole}\"]")), "{set}: {whole}");
        efsc_with_input(&["compare", "-", &source], dot).expect(0);
    }
}

#[test]
fn a_long_set_has_a_name_and_a_tooltip() {
    assert_long_sets_have_names(|arguments| without_graphviz(arguments, ""));
    let svg = efsc(&["draw", r"regex:\w+", "--show", "railroad"]).expect(0);
    assert!(labels(&svg).iter().any(|it| it.trim() == r"\w"));
    assert!(tooltips(&svg)[0].starts_with("0-9, A-Z, _, a-z, ª"));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_the_name_and_the_tooltip() {
    require("dot");
    assert_long_sets_have_names(efsc);
}

#[test]
fn hundreds_of_edges_get_a_warning_first() {
    let draw = |length: usize, format: &str| {
        let source = format!("regex:[ab]*a[ab]{{{length}}}");
        without_graphviz(&["draw", &source, "--format", format], "").stderr
    };
    let warning = draw(6, "png");
    for part in ["warning: the picture has 256 edges", "--format table", "--show railroad"] {
        assert!(warning.contains(part), "{warning}");
    }
    assert!(!draw(5, "png").contains("warning") && draw(6, "dot").is_empty());
}

#[test]
fn a_final_state_has_the_shape_of_the_others() {
    let dot = efsc(&["transform", "--to", "enfa", "fixtures/even-ab.us"]).expect(0);
    assert!(dot.contains("shape=ellipse, peripheries=2") && !dot.contains("circle"), "{dot}");
    efsc_with_input(&["compare", "-", "fixtures/even-ab.us"], &dot).expect(0);
    let svg = without_graphviz(&["draw", "-", "--format", "svg"], &dot).expect(0);
    assert_eq!(svg.matches("<ellipse").count(), dot.matches("ellipse").count() + 1);
}

fn assert_the_start_is_at_the_top(draw: impl Fn(&[&str]) -> Run) {
    let grammar = "cfg:A -> B | a\nB -> S C\nC -> S | c\nS -> A\nU -> S";
    let svg = draw(&["draw", grammar, "--start", "S", "--format", "svg"]).expect(0);
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(&svg, options).unwrap();
    let height = |name: &str| {
        let mut texts = document.descendants().filter(|node| node.has_tag_name("text"));
        let text = texts.find(|node| node.text() == Some(name)).unwrap();
        text.attribute("y").unwrap().parse::<f64>().unwrap()
    };
    assert!(["A", "B", "C", "U"].iter().all(|name| height("S") < height(name)), "{svg}");
}

#[test]
fn the_start_is_at_the_top() {
    assert_the_start_is_at_the_top(|arguments| without_graphviz(arguments, ""));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_has_the_start_at_the_top() {
    require("dot");
    assert_the_start_is_at_the_top(efsc);
}

#[test]
fn a_railroad_shows_all_rules_or_the_start_alone() {
    let shown = |more: &[&str]| {
        let arguments = [&["draw", "fixtures/version.abnf", "--show", "railroad"], more].concat();
        let labels = labels(&without_graphviz(&arguments, "").expect(0));
        Vec::from_iter(labels.iter().map(|it| it.trim().to_owned()))
    };
    let headings = shown(&[]).into_iter().filter(|it| it.ends_with(':'));
    assert!(headings.eq(["DIGIT:", "number:", "stage:", "version:"]));
    let stage = ["'alpha'", "'beta'", "'rc' in any case", "DIGIT", "stage:"];
    assert_eq!(shown(&["--start", "STAGE"]), stage);
    assert!(shown(&["--start", "version"]).contains(&"1 to 2 times".to_owned()));
}

#[test]
fn a_railroad_says_what_it_cannot_do() {
    for (file, format, reason) in [
        ("fixtures/calc.y", "png", "install it"),
        ("fixtures/calc.y", "dot", "svg, png, pdf or json"),
        (
            "efs:p(XX) <- p(X). p(a).",
            "svg",
            "cannot draw syntax diagrams, since the EFS is not regular",
        ),
    ] {
        let run = without_graphviz(&["draw", file, "--show", "railroad", "--format", format], "");
        assert!(run.stderr.contains(reason), "{}", run.stderr);
        assert_eq!(run.expect(2), "");
    }
}

#[test]
#[ignore = "needs rsvg-convert"]
fn rsvg_makes_png_and_pdf_of_a_railroad() {
    require("rsvg-convert");
    for (format, signature) in [("png", "PNG"), ("pdf", "%PDF")] {
        let picture = efsc(&["draw", "fixtures/calc.y", "--show", "railroad", "--format", format]);
        assert!(picture.expect(0).chars().take(5).collect::<String>().contains(signature));
    }
}
