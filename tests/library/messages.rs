//! A caller of the library has no flags, and is told of none.

use std::sync::{Arc, Mutex};

use efsc::{Form, Format, Language, Observer, Options, Question};

#[derive(Default)]
struct Log(Mutex<Vec<String>>);

impl Observer for Log {
    fn note(&self, message: &str) {
        self.0.lock().unwrap().push(message.to_owned());
    }

    fn warning(&self, message: &str) {
        self.note(message);
    }
}

fn names_a_flag(text: &str) -> bool {
    text.split("--").skip(1).any(|rest| rest.starts_with(|it: char| it.is_ascii_lowercase()))
}

#[test]
fn refusals_and_notes_name_options() {
    let (log, mut options) = (Arc::new(Log::default()), Options::default());
    options.observer = Some(log.clone());
    let limits = &mut options.limits;
    (limits.max_states, limits.max_clauses, limits.max_steps) = (3, 3, 200);
    let record =
        |outcome: efsc::Result<()>| outcome.inspect_err(|it| log.note(&it.to_string())).ok();
    for (_, language) in super::fixtures() {
        language.diagnostics().iter().for_each(|it| log.note(&it.to_string()));
        Form::all().for_each(|form| _ = record(language.transform_with(form, &options).map(drop)));
        Format::all().for_each(|it| _ = record(language.to_text_with(it, &options).map(drop)));
        let list = language.words_with(&options).and_then(efsc::Words::into_list);
        record(list.map(|list| list.note.iter().for_each(|note| log.note(note))));
        for question in [Question::word("aabbaabb"), Question::word("aaa").translated()] {
            let reply = language.prover_with(&options).and_then(|prover| prover.ask(question));
            record(reply.map(|reply| reply.notes.iter().for_each(|note| log.note(&note.message))));
        }
    }
    let messages = log.0.lock().unwrap();
    for setting in ["max_states", "max_clauses", "max_steps", "`start`"] {
        assert!(messages.iter().any(|message| message.contains(setting)), "{setting}");
    }
    assert_eq!(messages.iter().find(|message| names_a_flag(message)), None);
}

/// The test above reaches only some messages.
#[test]
fn no_string_of_the_library_names_a_flag() {
    for (path, source) in super::common::sources().iter().filter(|it| !it.0.starts_with("bin/")) {
        let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
        // ISO SQL's files have markup such as `--hr`, which its reader looks for.
        let code = code.filter(|_| !path.ends_with("iso_sql.rs"));
        assert_eq!(code.into_iter().find(|line| names_a_flag(line)), None, "{path}");
    }
}

#[test]
fn bytes_in_no_format_are_refused() {
    let message = |bytes: &[u8]| Language::read(bytes).unwrap_err().to_string();
    assert_eq!(message(b" \n"), "the file is empty");
    assert!(message(b"two lines\nof prose").ends_with("name it with the option `format`"));
}
