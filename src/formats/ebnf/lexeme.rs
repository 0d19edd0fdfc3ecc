//! The lexemes of an EBNF file. Errors are lexemes too, since a file is lexed more than once.

use crate::formats::extended::Token;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme<'a> {
    Word(&'a str),
    Quoted(&'a str),
    /// The digits of `#xN`.
    CodePoint(&'a str),
    /// What stands between the brackets of a set.
    Set(&'a str),
    /// `? … ?`, `<some words>` or `[http://…]`
    Special,
    Operator(Token),
    Defines,
    /// `;` or `.`
    Stop,
    /// `@terminals` or `<?TOKENS?>`
    Terminals,
    /// `@pass`
    Pass,
    /// `[ wfc: … ]` or `[ vc: … ]`
    Constraint,
    /// `$`
    EndOfInput,
    /// REx's `.`
    AnyCharacter,
    /// REx's `^name`, which marks a token.
    Context,
    /// A name that means the lexical one of two rules of REx.
    Lexical(&'a str),
    /// REx's `<<`, `>>` or `\\`, which guide its lexer.
    Preference,
    /// REx's `/* ws: explicit */`
    ExplicitSpace,
    /// REx's `/* ws: definition */`
    DefinesSpace,
    /// The error's message, or none for a character that is no part of EBNF.
    Invalid(Option<&'static str>),
}

pub fn invalid(message: &'static str) -> Lexeme<'static> {
    Lexeme::Invalid(Some(message))
}
