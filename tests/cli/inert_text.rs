//! Symbols and names stay text, wherever they are shown.

use crate::common::{Scratch, efsc, efsc_with_input, has_peers};
use crate::pictures::{labels, without_graphviz};

#[test]
fn markup_in_symbols_is_shown_as_it_is() {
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
        let mut pictures = vec![without_graphviz(&arguments, &grammar)];
        pictures.extend(has_peers().then(|| efsc_with_input(&arguments, &grammar)));
        for picture in pictures {
            let mut shown = labels(&picture.expect(0));
            shown.retain(|text| text != "0" && text != "1");
            assert_eq!(shown, [label]);
        }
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
