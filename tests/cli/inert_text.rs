//! Symbols and names stay text, wherever they are shown.

use crate::common::{Run, Scratch, efsc, efsc_with_input, require};
use crate::pictures::{labels, tooltips, without_graphviz};

fn assert_markup_is_shown_as_it_is(draw: impl Fn(&[&str], &str) -> Run) {
    for (symbol, label) in [
        ("<b>", "'<b>'"),
        ("&lt;", "'&lt;'"),
        ("&", "&"),
        ("\"", "'\"'"),
        ("\\N", "'\\\\N'"),
        ("${x}%", "'${x}%'"),
        ("\n", "'\\n'"),
        ("\u{1b}[2J", "'\\u{1b}[2J'"),
    ] {
        let grammar = format!("S -> '{}'", symbol.escape_unicode());
        let arguments = ["transform", "--to", "min-dfa", "--from", "cfg", "--format", "svg", "-"];
        let mut shown = labels(&draw(&arguments, &grammar).expect(0));
        shown.retain(|text| text != "0" && text != "1");
        assert_eq!(shown, [label]);
    }
}

#[test]
fn markup_in_symbols_is_shown_as_it_is() {
    assert_markup_is_shown_as_it_is(without_graphviz);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_markup_in_symbols_as_it_is() {
    require("dot");
    assert_markup_is_shown_as_it_is(|arguments, grammar| efsc_with_input(arguments, grammar));
}

/// Symbols that Graphviz or a browser might take for more than text.
const MARKUP: [&str; 6] = ["</title><b>", "&lt;", "&#65;", "\"'><a>", "\\E\\G\\n", "]]>"];

fn assert_markup_in_tooltips_is_text(draw: impl Fn(&[&str], &str) -> Run) {
    let symbols = MARKUP.map(|it| format!("'{}'", it.escape_unicode()));
    let arguments = ["transform", "--to", "min-dfa", "--from", "cfg", "--format", "svg", "-"];
    let svg = draw(&arguments, &format!("S -> {}", symbols.join(" | "))).expect(0);
    let [tooltip] = &tooltips(&svg)[..] else { panic!("{svg}") };
    for symbol in MARKUP {
        assert!(tooltip.contains(&symbol.replace('\\', r"\\").replace('\'', r"\'")), "{tooltip}");
    }
    assert!(!svg.contains("href"));
}

#[test]
fn markup_in_tooltips_is_text() {
    assert_markup_in_tooltips_is_text(without_graphviz);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_keeps_markup_in_tooltips_as_text() {
    require("dot");
    assert_markup_in_tooltips_is_text(|arguments, grammar| efsc_with_input(arguments, grammar));
}

#[test]
fn markup_in_a_railroad_is_text() {
    let escaped = [("\u{1b}\u{ffff}", r"\u{1b}\u{ffff}")];
    for (text, shown) in MARKUP.map(|it| (it, it)).into_iter().chain(escaped) {
        let grammar = serde_json::json!({"version": 1, "kind": "cfg", "start": text,
            "rules": [{"left": text, "right": [text, {"nonterminal": text}, text]}]});
        let arguments = ["draw", "-", "--from", "json", "--show", "railroad"];
        let svg = efsc_with_input(&arguments, grammar.to_string()).expect(0);
        let labels = labels(&svg);
        assert!(
            labels.iter().map(|it| it.trim()).eq([shown, shown, shown, &format!("{shown}:")]),
            "{labels:?}"
        );
    }
}

#[test]
fn no_terminal_escape_reaches_the_terminal() {
    let scratch = Scratch::new();
    let bad = scratch.file("\u{1b}[2J.cfg", "S -> a \u{1b}[2J 'b\u{7}\n");
    let good = scratch.file("good\u{1b}[2J.cfg", "S -> '\\u{1b}[2J' | 'a'\n");
    for arguments in [
        &["check", &bad][..],
        &["check", &good],
        &["check", &good, "--start", "\u{1b}[2J"],
        &["check", &good, "--format", "\u{1b}[2J"],
        &["words", &good],
        &["prove", &good, "\u{1b}[2J", "\u{1b}[3J", "--show", "tree"],
        &["compare", &good, "fixtures/ace.us"],
        &["transform", &good, "--to", "rus", "--steps"],
        &["transform", &good, "--to", "var-separated", "--steps"],
    ] {
        let shown = efsc(arguments).transcript();
        assert!(shown.contains("[2J"), "{shown}");
        assert!(!shown.contains(['\u{1b}', '\u{7}']), "{shown:?}");
    }
}
