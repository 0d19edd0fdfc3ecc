//! What people type into JFLAP that it does not take as they mean it.

use roxmltree::Node;

use crate::base::text::shortened;
use crate::formats::informal::{range, spells_empty_word};
use crate::formats::input::Input;

/// JFLAP shows `λ` or `ε` for a field that is blank. One that is typed there is a symbol to it.
#[derive(Default)]
pub struct Lambdas {
    has_warned: bool,
    /// Then no range can spell the sign.
    is_pushdown: bool,
}

impl Lambdas {
    pub fn of_pushdown() -> Self {
        Self { has_warned: false, is_pushdown: true }
    }

    /// Whether `symbol`, which stands in `field`, is such a sign. The first gets a warning.
    pub fn is_empty_word(&mut self, symbol: &str, field: Node, input: &mut Input) -> bool {
        let is_sign = spells_empty_word(symbol);
        if is_sign && !std::mem::replace(&mut self.has_warned, true) {
            let message =
                format!("`{symbol}` is read as the empty word; JFLAP takes it for a symbol");
            let mut help = "for the empty word, leave the field blank".to_owned();
            if field.has_tag_name("read") && !self.is_pushdown {
                help += &format!("; for the symbol, write [{symbol}-{symbol}]");
            }
            input.warning(field.range(), message).help(help);
        }
        is_sign
    }
}

/// Warns of a label of `count` symbols that looks like a choice between some of them.
pub fn warn_of_list(text: &str, count: usize, label: Node, input: &mut Input) {
    if count > 1 && (text.contains([',', ' ', '+', '|']) || range(text).is_some()) {
        let message =
            format!("as in JFLAP, `{}` is read as {count} symbols in turn", shortened(text));
        input.warning(label.range(), message).help("give each symbol a transition of its own");
    }
}
