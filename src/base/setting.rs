//! The choices that a message can point the user to.

use std::fmt;

use super::limits::Resource;

/// Something that the caller can choose. Where a message advises one, it asks
/// [`Observer::name_of`](crate::Observer::name_of) what to call it.
///
/// It prints as a Rust program knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`Options::start`](crate::Options::start)
    Start,
    /// [`Options::alphabet`](crate::Options::alphabet)
    Alphabet,
    /// [`Split::Chars`](crate::Split::Chars)
    Chars,
    /// [`Split::Tokens`](crate::Split::Tokens)
    Tokens,
    /// [`Options::textbook_regex`](crate::Options::textbook_regex)
    TextbookRegex,
    /// [`Options::encoding`](crate::Options::encoding)
    Encoding,
    /// [`Options::format`](crate::Options::format)
    InputFormat,
    /// This name in [`Options::dialect`](crate::Options::dialect).
    Dialect(&'static str),
    /// [`Options::includes`](crate::Options::includes)
    Include,
    /// Reading a text in the [`Format`](crate::Format) of this name.
    ReadAs(&'static str),
    /// Writing a result in the [`Format`](crate::Format) of this name.
    WriteAs(&'static str),
    /// Writing a language as JSON.
    JsonWriter,
    /// Rewriting to the [`Form`](crate::Form) of this name.
    Form(&'static str),
    /// The [`Method`](crate::Method) of this name.
    Method(&'static str),
    /// Asking a goal instead of a word.
    Goal,
    /// [`Options::max_len`](crate::Options::max_len)
    MaxLen,
    /// [`Options::max_count`](crate::Options::max_count)
    MaxCount,
    /// One of the [`Limits`](crate::Limits).
    Limit(Resource),
    /// [`Options::min_len`](crate::Options::min_len)
    MinLen,
    /// [`Options::approximation`](crate::Options::approximation)
    Approximation,
    /// [`Options::empty_stack`](crate::Options::empty_stack)
    EmptyStack,
    /// [`Options::complete`](crate::Options::complete)
    Complete,
    /// Asking for the [`View`](crate::View) of this name.
    View(&'static str),
    /// [`Language::railroad`](crate::Language::railroad)
    Railroad,
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match *self {
            Setting::ReadAs(name) | Setting::WriteAs(name) => {
                return write!(out, "the format `{name}`");
            }
            Setting::Form(name) => return write!(out, "the form `{name}`"),
            Setting::Method(name) => return write!(out, "the method `{name}`"),
            Setting::Dialect(name) => return write!(out, "the dialect `{name}`"),
            Setting::View(name) => return write!(out, "the view `{name}`"),
            Setting::Include => "the option `includes`",
            Setting::Start => "the option `start`",
            Setting::Alphabet => "the option `alphabet`",
            Setting::Chars => "`Split::Chars`",
            Setting::Tokens => "`Split::Tokens`",
            Setting::TextbookRegex => "the option `textbook_regex`",
            Setting::Encoding => "the option `encoding`",
            Setting::InputFormat => "the option `format`",
            Setting::JsonWriter => "its own JSON writer",
            Setting::Railroad => "`Language::railroad`",
            Setting::Goal => "a goal",
            Setting::Approximation => "the option `approximation`",
            Setting::EmptyStack => "the option `empty_stack`",
            Setting::Complete => "the option `complete`",
            Setting::MinLen => "the option `min_len`",
            Setting::MaxLen => "the option `max_len`",
            Setting::MaxCount => "the option `max_count`",
            Setting::Limit(Resource::States) => "the limit `max_states`",
            Setting::Limit(Resource::Clauses) => "the limit `max_clauses`",
            Setting::Limit(Resource::Steps) => "the limit `max_steps`",
            Setting::Limit(Resource::Memory) => "the limit `max_memory`",
        })
    }
}
