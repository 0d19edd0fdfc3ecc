//! The ways in which EBNF files differ.

use crate::formats::dialect::{Escapes, dialect};

dialect! {
    Notation {
        W3c = "w3c-ebnf",
        /// Names may have spaces, `? … ?` is prose, and a term may be empty.
        Iso = "iso-ebnf",
        /// The W3C's, as the parser generator REx extends it with `<?TOKENS?>`.
        Rex = "rex",
    }
}

dialect! {
    /// What `[…]` is.
    Brackets {
        Sets = "sets",
        Options = "options",
        /// An option, unless its content can only be a set.
        Both = "sets-and-options",
    }
}

/// What stands after the name of the first rule. `:` and arrows define only where that has them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Definer {
    Equals,
    Colon,
    Arrow,
    Other,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub notation: Notation,
    pub definer: Definer,
    pub escapes: Escapes,
}

impl Style {
    pub fn is_iso(self) -> bool {
        self.notation == Notation::Iso
    }
}
