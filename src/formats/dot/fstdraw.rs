//! The labels of OpenFst's `fstdraw`: `a:a/0.5`, or `a/0.5` in an acceptor, with the weight optional.

use super::arrows::Arrow;
use super::label::{Entry, copied_symbol, is_empty_move};
use super::lexer::Id;
use crate::base::text::shortened;
use crate::formats::input::Input;

/// One label without a colon shows that the colons of the others are parts of symbols.
pub fn is_acceptor(arrows: &[Arrow]) -> bool {
    let is_pair = |label: &Id| label.text.contains(':') && label.text != ":";
    !arrows.iter().filter_map(|arrow| arrow.label).all(is_pair)
}

/// The label's entry, or none where an infinite weight says that there is no move.
pub fn entry(
    label: &Id,
    is_acceptor: bool,
    is_zero_empty: bool,
    input: &mut Input,
) -> Option<Entry<'static>> {
    let text = label.text.replace("\\\\", "\\");
    let symbol_of = |text| if is_acceptor { Some(text) } else { copied_symbol(text) };
    let weighted = text.rsplit_once('/').and_then(|(rest, weight)| {
        Some((symbol_of(rest).filter(|it| !it.is_empty())?, weight.parse::<f64>().ok()?))
    });
    let Some(symbol) = weighted.map(|it| it.0).or_else(|| symbol_of(&text)) else {
        let shown = shortened(&text);
        let message = format!("`{shown}` is a transition of a transducer, which efsc cannot mean");
        input.error(label.span.clone(), message);
        return None;
    };
    match weighted {
        Some((_, f64::INFINITY)) => return None,
        Some(_) => _ = input.note(label.span.clone(), "this weight is dropped"),
        None => {}
    }
    let is_empty =
        is_empty_move(symbol) || symbol == "&epsilon;" || (is_zero_empty && symbol == "0");
    Some(if is_empty { Entry::Empty } else { Entry::Word(symbol.to_owned().into()) })
}
