//! What the library has to say beside a result, and the limits of a browser tab.

use std::alloc::System;
use std::cell::RefCell;
use std::sync::Arc;

use cap::Cap;
use efsc::{Diagnostic, Error, Observer, Options, Resource, Setting, Severity};
use serde::Serialize;

/// A phone's browser closes a tab that takes much more than this.
const MAX_MEMORY: usize = 512 << 20;
/// A result of this many states or clauses takes a tab about a second, and fills tens of megabytes.
const MAX_PARTS: usize = 500_000;

/// The margin lets a pass stop by itself first. Past it, the worker traps and is replaced.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, 2 * MAX_MEMORY);

#[derive(PartialEq, Serialize)]
pub struct Message {
    severity: &'static str,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<Place>,
}

#[derive(PartialEq, Serialize)]
struct Place {
    line: usize,
    column: usize,
    length: usize,
}

thread_local! {
    static MESSAGES: RefCell<Vec<Message>> = const { RefCell::new(Vec::new()) };
}

/// The same work may be done once for the text and once for the picture, and is heard of once.
fn add(severity: &'static str, text: String, place: Option<Place>) {
    let message = Message { severity, text, place };
    MESSAGES.with_borrow_mut(|all| {
        if !all.contains(&message) {
            all.push(message);
        }
    });
}

pub fn take() -> Vec<Message> {
    MESSAGES.take()
}

pub fn note(text: &str) {
    add("note", text.into(), None);
}

pub fn report(diagnostic: &Diagnostic) {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "note",
    };
    let place = diagnostic.place.as_ref().filter(|_| diagnostic.file.is_none()).map(|place| {
        let length = place.excerpt().map_or(0, |(line, span)| line[span].chars().count());
        Place { line: place.line, column: place.column, length }
    });
    add(severity, diagnostic.to_string(), place);
}

pub fn fail(error: &Error) {
    match error {
        Error::Syntax(errors) => errors.iter().for_each(report),
        Error::Limit(_) => add("limit", error.to_string(), None),
        _ => add("error", error.to_string(), None),
    }
}

pub struct Listener;

impl Listener {
    pub fn options() -> Options {
        let mut options = Options::default();
        options.limits.max_states = MAX_PARTS;
        options.limits.max_clauses = MAX_PARTS;
        options.limits.max_memory = MAX_MEMORY;
        options.observer = Some(Arc::new(Listener));
        options
    }
}

impl Observer for Listener {
    fn note(&self, message: &str) {
        note(message);
    }

    fn warning(&self, message: &str) {
        add("warning", message.into(), None);
    }

    fn memory_in_use(&self) -> usize {
        ALLOCATOR.allocated()
    }

    /// A control of the page by its label, or else the flag for the command line that it shows.
    fn name_of(&self, setting: Setting) -> String {
        let name = match setting {
            Setting::ReadAs(name) => return format!("“Format: {name}”"),
            Setting::WriteAs(name) => return format!("“As: {name}”"),
            Setting::Form(name) => return format!("“To: {name}”"),
            Setting::Method(name) => return format!("“Method: {name}”"),
            Setting::View(name) => return format!("“Show: {name}”"),
            Setting::Dialect(name) => return format!("“Dialect: {name}”"),
            Setting::Start => "“Start”",
            Setting::Alphabet => "“Alphabet”",
            Setting::Chars => "“Symbols: characters”",
            Setting::Tokens => "“Symbols: tokens”",
            Setting::TextbookRegex => "“Format: textbook”",
            Setting::InputFormat => "“Format”",
            Setting::Include => "“Include a file”",
            Setting::EmptyStack => "“Accept by empty stack”",
            Setting::Approximation => "“Approximate”",
            Setting::Railroad => "“Draw”, with “Show: railroad diagrams”,",
            Setting::Encoding => "the command's --encoding",
            Setting::Complete => "the command's --complete",
            Setting::MaxLen => "the command's --max-len",
            Setting::MaxCount => "the command's --limit",
            Setting::Limit(Resource::States) => "the command's --max-states",
            Setting::Limit(Resource::Clauses) => "the command's --max-clauses",
            Setting::Limit(Resource::Steps) => "the command's --max-steps",
            Setting::Limit(Resource::Memory) => "the command's --max-memory",
            _ => return setting.to_string(),
        };
        name.to_owned()
    }
}
