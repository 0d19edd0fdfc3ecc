//! The format that was detected, and any doubt about it.

use crate::base::context::Context;
use crate::base::setting::Setting;
use crate::formats::format::Format;

pub struct Detected {
    pub format: Format,
    doubt: Option<Doubt>,
}

impl Detected {
    pub(super) fn certain(format: Format) -> Self {
        Self { format, doubt: None }
    }

    pub(super) fn rather_than(other: Format, format: Format) -> Self {
        Self { format, doubt: Some(Doubt::CouldBe(other)) }
    }

    pub(super) fn guessed(format: Format) -> Self {
        Self { format, doubt: Some(Doubt::ByContent) }
    }

    /// Says which format was taken, if the file could be in another.
    pub fn note(&self, context: &Context) -> Option<String> {
        let (format, option) = (self.format, context.name_of(Setting::InputFormat));
        self.doubt.map(|doubt| match doubt {
            Doubt::CouldBe(other) => {
                format!("read as {format}, though it could be {other}; {option} settles that")
            }
            Doubt::ByContent => {
                format!("read as {format}, going by its content; {option} overrides that")
            }
        })
    }
}

#[derive(Clone, Copy)]
enum Doubt {
    CouldBe(Format),
    ByContent,
}
