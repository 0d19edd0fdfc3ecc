//! The labels of foma's `print dot`, which escapes nothing but the double quote.

use super::label::Entry;
use super::lexer::Id;
use crate::base::text::shortened;
use crate::formats::att::unsupported;
use crate::formats::cursor::Cursor;
use crate::formats::input::Input;

pub fn entries<'a>(label: &'a Id, input: &mut Input) -> Vec<Entry<'a>> {
    let (mut cursor, mut entries) = (Cursor::new(&label.text), Vec::new());
    // A symbol has at least one character, which may itself be a space or a backslash.
    while let (start, Some(_)) = (cursor.offset, cursor.bump()) {
        let mut end = cursor.offset;
        while !cursor.eat_any(&[" ", "\\n"]) && cursor.bump().is_some() {
            end = cursor.offset;
        }
        entries.push(match &label.text[start..end] {
            "0" => Entry::Empty,
            "\"0\"" => Entry::Quoted("0".into()),
            "\"?\"" => Entry::Quoted("?".into()),
            "\\n" => Entry::Quoted("\n".into()),
            "\\r" => Entry::Quoted("\r".into()),
            symbol if refuse(symbol, label, input) => return vec![Entry::Empty],
            symbol => Entry::Word(symbol.into()),
        });
    }
    entries
}

/// Records an error, and gives true, if `text` is no symbol to foma.
fn refuse(text: &str, label: &Id, input: &mut Input) -> bool {
    let pair = text.strip_prefix('<').and_then(|it| it.strip_suffix('>')?.split_once(':'));
    let what = match text {
        "@" | "?" => "foma's wildcard for any other symbol",
        _ if pair.is_some_and(|(read, written)| !read.is_empty() || !written.is_empty()) => {
            "a transition of a transducer"
        }
        _ => match unsupported(text) {
            Some(what) => what,
            None => return false,
        },
    };
    let message = format!("`{}` is {what}, which efsc cannot hold", shortened(text));
    let error = input.error(label.span.clone(), message);
    if text == "@" {
        error.help("foma draws the symbol `@` alike; its `write att` tells them apart");
    }
    true
}
