//! Grammars as textbooks set them: nonterminals in italics, and terminals in typewriter type.

use indexmap::IndexMap;
use itertools::Itertools;

use super::text::{italic, portable, symbol};
use crate::ir::{Alphabet, Cfg, Csg, Item, NameId, Names};

/// About as many characters as fit beside a left side on a page. A formula breaks no line itself.
const LINE_WIDTH: usize = 48;

/// A string of terminals and nonterminals, as a formula within [`aligned`].
pub struct Formula {
    pub text: String,
    /// In characters, were it on one line.
    width: usize,
}

pub fn write_grammar(grammar: &Cfg) -> String {
    let rules = grammar.rules.iter().map(|it| (vec![Item::Nonterminal(it.left)], &it.right[..]));
    write(grammar.start, rules, &grammar.alphabet, &grammar.names)
}

pub fn write_unrestricted(grammar: &Csg) -> String {
    let rules = grammar.productions.iter().map(|it| (it.left.clone(), &it.right[..]));
    write(grammar.start, rules, &grammar.alphabet, &grammar.names)
}

/// The start comes first. Alternatives share a line if they all fit on one.
fn write<'a>(
    start: NameId,
    rules: impl Iterator<Item = (Vec<Item>, &'a [Item])>,
    alphabet: &Alphabet,
    names: &Names,
) -> String {
    let mut by_left = IndexMap::from([(vec![Item::Nonterminal(start)], Vec::new())]);
    for (left, right) in rules {
        by_left.entry(left).or_default().push(string(right, alphabet, names));
    }
    aligned(by_left.into_iter().map(|(left, alternatives)| {
        let width: usize = alternatives.iter().map(|it| it.width + " | ".len()).sum();
        let bar = if width <= LINE_WIDTH {
            " \\mid "
        } else {
            " \\\\\n  &\\mathrel{\\phantom{\\to}\\llap{$|$\\;}} "
        };
        let right = alternatives.iter().map(|it| &it.text).join(bar);
        let right = if alternatives.is_empty() { "\\emptyset" } else { &right };
        format!("{} &\\to {right}", pieces(&left, alphabet, names).map(|it| it.text).join("\\;"))
    }))
}

/// A display whose rows line up at their `&`, and which may run over several pages.
pub fn aligned(mut rows: impl Iterator<Item = String>) -> String {
    let rows = rows.join(" \\\\\n  ");
    portable(format!(
        "% Needs \\usepackage{{amsmath}}.\n\
         {{\\allowdisplaybreaks\\begin{{align*}}\n  {rows}\n\\end{{align*}}}}\n"
    ))
}

/// It stands to the right of a row's `&`, and goes on in further rows if it is long.
pub fn string(items: &[Item], alphabet: &Alphabet, names: &Names) -> Formula {
    if items.is_empty() {
        return Formula { text: "\\varepsilon".into(), width: 1 };
    }
    let (mut whole, mut column) = (Formula { text: String::new(), width: 0 }, 0);
    for Formula { text, width } in pieces(items, alphabet, names) {
        if column > 0 && column + width > LINE_WIDTH {
            whole.text.push_str(" \\\\\n  &\\qquad ");
            column = 0;
        }
        whole.text.extend([if column > 0 { "\\;" } else { "" }, &text]);
        column += width + 1;
        whole.width += width + 1;
    }
    whole
}

fn pieces(items: &[Item], alphabet: &Alphabet, names: &Names) -> impl Iterator<Item = Formula> {
    let set = |text: &str, font: fn(&str) -> String| Formula {
        text: font(text),
        width: text.chars().count(),
    };
    items.iter().map(move |&item| match item {
        Item::Nonterminal(name) => set(&names[name], italic),
        Item::Terminal(terminal) => {
            let [first, last] =
                [terminal.first, terminal.last].map(|it| set(&alphabet.to_text(it), symbol));
            if terminal.as_single().is_some() {
                return first;
            }
            let text = format!("[{}\\text{{--}}{}]", first.text, last.text);
            Formula { text, width: "[a-z]".len() }
        }
    })
}
