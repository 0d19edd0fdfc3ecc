//! The library as the playground's worker calls it: a job in JSON, and its reply in JSON.
//! `page/engine/protocol.ts` has the same types.

mod answer;
mod facts;
mod messages;
mod question;
mod source;

use std::cell::RefCell;

use efsc::{Format, Options, Result};
use serde::{Deserialize, Serialize};

use crate::messages::{Listener, Message};
use crate::question::Question;
use crate::source::Source;

#[derive(Deserialize)]
#[serde(tag = "job", rename_all = "lowercase")]
enum Job {
    Formats,
    Decode { bytes: Vec<u8> },
    Inspect { source: Source },
    Answer { source: Source, question: Box<Question>, format: String },
}

#[derive(Serialize)]
struct Reply<T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<T>,
    messages: Vec<Message>,
}

fn reply<T: Serialize>(work: impl FnOnce(&Options) -> Result<T>) -> String {
    let value = work(&Listener::options()).map_err(|error| messages::fail(&error)).ok();
    let reply = Reply { value, messages: messages::take() };
    serde_json::to_string(&reply).expect("its keys are strings")
}

fn perform(job: Job) -> String {
    match job {
        Job::Formats => reply(|_| {
            Ok(Format::all().filter(|it| it.is_read()).map(Format::name).collect::<Vec<_>>())
        }),
        Job::Decode { bytes } => reply(|options| {
            let text = efsc::decode(bytes, options)?;
            text.note.inspect(|note| messages::note(note));
            Ok(text.value)
        }),
        Job::Inspect { source } => reply(|options| {
            let language = source.read(options)?;
            language.diagnostics().iter().for_each(messages::report);
            Ok(facts::of(&language))
        }),
        Job::Answer { source, question, format } => {
            reply(|options| question.put(&source, &format, options))
        }
    }
}

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// Has the worker copy a text.
    fn deliver(start: *const u8, length: usize);
}

fn hand_over(text: &str) {
    // SAFETY: the worker only reads these bytes, and before it returns.
    unsafe { deliver(text.as_ptr(), text.len()) }
}

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for the worker to write a job into.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    REQUEST.set(vec![0; length]);
    REQUEST.with_borrow_mut(|bytes| bytes.as_mut_ptr())
}

/// Delivers the reply to the job that was written. A panic delivers its message, and traps.
#[unsafe(no_mangle)]
extern "C" fn respond() {
    std::panic::set_hook(Box::new(|panic| hand_over(&panic.to_string())));
    let text = match serde_json::from_slice(&REQUEST.take()) {
        Ok(job) => perform(job),
        // A text with half of a surrogate pair is no Unicode.
        Err(error) => {
            reply::<()>(|_| Err(efsc::Error::Refused(format!("unreadable text: {error}"))))
        }
    };
    hand_over(&text);
}
