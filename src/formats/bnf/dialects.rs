//! The ways in which BNF files differ.

use crate::formats::dialect::dialect;

dialect! {
    /// What the text outside `<…>` is.
    Style {
        /// Terminals have quotes, so brackets and `* + ?` are free to be operators.
        Quoted = "quoted",
        /// Nothing is quoted, and brackets are terminals.
        Bare = "bare",
        /// Nothing is quoted, and brackets are operators, as in RFC 5511.
        Grouped = "grouped",
        /// Nothing is quoted, `[ ]` is an option, `{ }` a group, and text stands between the rules.
        IsoSql = "iso-sql",
        /// All but `|` is itself, even quotes and spaces.
        Literal = "literal",
    }
}
