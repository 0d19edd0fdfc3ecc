//! JSON values that know their place in the file.
//!
//! `serde_json` checks the whole text once. A value is then taken apart only when it is asked for,
//! so nothing recurses and no tree is built.

use std::borrow::Cow;

use serde_json::value::RawValue;

use crate::base::diagnostic::Span;
use crate::base::text::{only_char, shortened, suggestion};
use crate::formats::cursor::offset_of;
use crate::formats::decode::push_blanks;
use crate::formats::input::Input;
use crate::formats::lookalikes::lookalike_help;
use crate::ir::{Alphabet, Terminal};

#[derive(Clone, Copy)]
pub struct Value<'a> {
    text: &'a str,
    start: usize,
}

/// `text` with each unusual space outside its strings, such as a no-break space, made plain.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    let is_odd = |character: char| character.is_whitespace() && !character.is_ascii_whitespace();
    if !text.contains(is_odd) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len());
    let (mut in_string, mut is_escaped) = (false, false);
    for character in text.chars() {
        in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        if is_odd(character) && !in_string {
            push_blanks(&mut out, character.encode_utf8(&mut [0; 4]));
        } else {
            out.push(character);
        }
    }
    Cow::Owned(out)
}

/// A method that returns `None` has recorded an error.
impl<'a> Value<'a> {
    pub fn parse(text: &'a str, input: &mut Input) -> Option<Self> {
        let error = match serde_json::from_str::<&RawValue>(text) {
            Ok(raw) => {
                return Some(Self { text: raw.get(), start: text.len() - text.trim_start().len() });
            }
            Err(error) => error,
        };
        let line = offset_of(text, error.line(), 1);
        let start = input.text.floor_char_boundary(line + error.column().saturating_sub(1));
        let reason = error.to_string();
        let reason = reason.split(" at line ").next().unwrap_or_default();
        let help = input.text[start..].chars().next().and_then(lookalike_help);
        input.error(start..start + 1, format!("this is not valid JSON: {reason}")).help = help;
        None
    }

    pub fn span(self) -> Span {
        self.start..self.start + self.text.len()
    }

    pub fn source(self) -> &'a str {
        self.text
    }

    pub fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub fn expected<T>(self, wanted: &str, input: &mut Input) -> Option<T> {
        input.unexpected(self.span(), wanted);
        None
    }

    /// An array's values, or an object's keys and values in turn.
    fn parts(self) -> impl Iterator<Item = Value<'a>> {
        let mut rest = &self.text[1..];
        std::iter::from_fn(move || {
            rest = rest.trim_start_matches([',', ':', ' ', '\t', '\n', '\r']);
            let start = self.start + self.text.len() - rest.len();
            let mut values = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>();
            let text = (rest.len() > 1).then(|| values.next())??.ok()?.get();
            rest = &rest[text.len()..];
            Some(Value { text, start })
        })
    }

    pub fn array(self, input: &mut Input) -> Option<impl Iterator<Item = Value<'a>> + use<'a>> {
        if self.text.starts_with('[') {
            Some(self.parts())
        } else {
            self.expected("an array", input)
        }
    }

    pub fn object(self, input: &mut Input) -> Option<Object<'a>> {
        if !self.is_object() {
            return self.expected("an object", input);
        }
        let (mut parts, mut fields) = (self.parts(), Vec::new());
        while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
            fields.push((key.string(input)?, key.span(), value));
        }
        Some(Object { opening: self.start..self.start + 1, fields })
    }

    pub fn string(self, input: &mut Input) -> Option<Cow<'a, str>> {
        if self.text.starts_with('"') && !self.text.contains('\\') {
            return Some(Cow::Borrowed(&self.text[1..self.text.len() - 1]));
        }
        let decoded = serde_json::from_str(self.text).ok().map(Cow::Owned);
        decoded.or_else(|| self.expected("a string", input))
    }

    /// A string that is not empty.
    pub fn name(self, input: &mut Input) -> Option<Cow<'a, str>> {
        if self.text == "\"\"" {
            return self.expected("a string that is not empty", input);
        }
        self.string(input)
    }

    /// A symbol or a range, which is added to `alphabet`.
    pub fn terminal(self, alphabet: &mut Alphabet, input: &mut Input) -> Option<Terminal> {
        if !self.text.starts_with('[') {
            return Some(Terminal::single(alphabet.add_text(&self.name(input)?)));
        }
        let ends: Vec<_> = self.parts().take(3).map(|end| only_char(&end.string(input)?)).collect();
        match ends[..] {
            [Some(first), Some(last)] if first <= last => Some(alphabet.add_range(first, last)),
            _ => self.expected("a range: a first and a last character", input),
        }
    }
}

pub struct Object<'a> {
    opening: Span,
    /// The fields that have not been asked for yet: the key, the key's place and the value.
    fields: Vec<(Cow<'a, str>, Span, Value<'a>)>,
}

impl<'a> Object<'a> {
    pub fn optional(&mut self, key: &str, input: &mut Input) -> Option<Value<'a>> {
        let mut found = self.fields.extract_if(.., |field| field.0 == key);
        let (_, _, value) = found.next()?;
        if let Some((_, span, _)) = found.last() {
            input.error(span, format!("the field `{key}` is given a second time"));
        }
        Some(value)
    }

    pub fn required(&mut self, key: &str, input: &mut Input) -> Option<Value<'a>> {
        self.optional(key, input).or_else(|| {
            let slip = suggestion(key, self.fields.iter().map(|field| &*field.0));
            let error = input.error(self.opening.clone(), format!("this object has no `{key}`"));
            error.help = slip.map(|slip| format!("is `{slip}` a slip for it?"));
            None
        })
    }

    /// The values of an array that may be left out.
    pub fn list(
        &mut self,
        key: &str,
        input: &mut Input,
    ) -> impl Iterator<Item = Value<'a>> + use<'a> {
        self.optional(key, input).and_then(|list| list.array(input)).into_iter().flatten()
    }

    /// Warns of the fields that nothing has asked for.
    pub fn finish(self, input: &mut Input) {
        for (key, span, _) in self.fields {
            input.warning(span, format!("the field `{}` is passed over", shortened(&key)));
        }
    }
}
