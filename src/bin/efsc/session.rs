//! What every command is handed: the limits, the terminal, and the way to read a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use efsc::text::visible;
use efsc::{Finder, Format, Include, Language, Observer, Options};

use crate::failure::Failure;
use crate::flags::{General, Reading};
use crate::terminal::Terminal;
use crate::{inline, memory};

/// Readers keep offsets and counts in 32 bits, and a text grows when it is decoded.
const LARGEST_FILE: u64 = 1 << 30;

pub struct Session {
    pub terminal: Arc<Terminal>,
    /// The limits, with the terminal as the observer.
    pub options: Options,
    has_read_standard_input: Arc<AtomicBool>,
}

impl Session {
    pub fn new(general: &General) -> Self {
        let limits = general.limits();
        memory::set_limit(limits.max_memory);
        crate::signals::install();
        let terminal = Arc::new(Terminal::new(general.quiet, general.color));
        let mut options = Options::default();
        options.limits = limits;
        options.observer = Some(terminal.clone());
        Self { terminal, options, has_read_standard_input: Arc::default() }
    }

    /// The session of a task that runs beside others, so that its messages do not mix with theirs.
    pub fn holding_messages(&self) -> Self {
        let (terminal, mut options) = (Arc::new(self.terminal.holding()), self.options.clone());
        options.observer = Some(terminal.clone());
        Self { terminal, options, has_read_standard_input: self.has_read_standard_input.clone() }
    }

    pub fn note(&self, message: &str) {
        self.terminal.note(message);
    }

    pub fn load(&self, path: &Path, reading: &Reading) -> Result<Language, Failure> {
        self.parse(path, &self.read_source(path, reading)?, reading)
    }

    /// Reads a language from its file's text, and shows the reader's warnings and notes.
    pub fn parse(&self, path: &Path, text: &str, reading: &Reading) -> Result<Language, Failure> {
        let name = source_name(path);
        let mut options = reading.options(&self.options);
        options.extension = path.extension().and_then(|it| it.to_str()).map(str::to_owned);
        options.format = inline::parts(path).map(|parts| parts.0).or(options.format);
        for included in &reading.include {
            let include = Include::new(source_name(included), self.read_source(included, reading)?);
            let format = inline::parts(included).map(|parts| parts.0);
            options.includes.push(format.into_iter().fold(include, Include::in_format));
        }
        options.finder = Some(finder(path, options.clone()));
        let Some(format) = Format::detect_with(text, &options) else {
            return Err(Failure::usage(match text.trim() {
                "" => format!("{name} is empty"),
                _ => match Format::refusal(text, &options) {
                    Some(refusal) => format!("{name}: {refusal}"),
                    None => format!("cannot tell the format of {name}\nname it with --from"),
                },
            }));
        };
        if let Some(note) = format.note {
            self.note(&format!("{name}: {note}"));
        }
        let language = Language::parse_with(text, format.value, &options)
            .map_err(|error| Failure::Library(error, Some(name.clone())))?;
        for diagnostic in language.diagnostics() {
            self.terminal.diagnostic(diagnostic, Some(&name));
        }
        Ok(language)
    }

    /// The text of a language: that of its file, or of `FORMAT:TEXT`.
    pub fn read_source(&self, path: &Path, reading: &Reading) -> Result<String, Failure> {
        if let Some((_, text)) = inline::parts(path) {
            return Ok(text.to_owned());
        }
        self.read_text(path, reading).map_err(|failure| match (failure, inline::hint(path)) {
            (Failure::Message(status, error), Some(hint)) => {
                Failure::Message(status, format!("{error}\n{hint}"))
            }
            (failure, _) => failure,
        })
    }

    /// A file's text, decoded and otherwise exactly as it is. `-` is standard input.
    pub fn read_text(&self, path: &Path, reading: &Reading) -> Result<String, Failure> {
        let name = display_name(path);
        self.terminal.pass_started("reading");
        if path == "-" && self.has_read_standard_input.swap(true, Ordering::Relaxed) {
            return Err(Failure::usage("standard input can stand for only one file"));
        }
        let bytes = read_bytes(path).map_err(|error| Failure::io("read", &name, &error))?;
        let decoded = efsc::decode(bytes, &reading.options(&self.options))
            .map_err(|error| Failure::Library(error, Some(name.clone())))?;
        if let Some(note) = decoded.note {
            self.note(&format!("{name}: {note}"));
        }
        Ok(decoded.value)
    }
}

/// Looks beside `path` for the files that its grammar names.
fn finder(path: &Path, options: Options) -> Finder {
    let path = path.to_owned();
    Finder::new(move |name| {
        let found = path.with_file_name(name);
        let text = efsc::decode(read_bytes(&found).ok()?, &options).ok()?.value;
        Some(Include::new(display_name(&found), text))
    })
}

/// What messages call a file or a `FORMAT:TEXT`.
pub fn source_name(path: &Path) -> String {
    inline::parts(path).map_or_else(|| display_name(path), |(format, _)| format!("<{format}>"))
}

/// A path as messages show it.
pub fn display_name(path: &Path) -> String {
    if path == "-" { "<stdin>".to_owned() } else { visible(&path.to_string_lossy()).into_owned() }
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let too_large =
        || io::Error::other("it is larger than 1,073,741,824 bytes, the most that efsc reads");
    let (source, size): (Box<dyn Read>, u64) = if path == "-" {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    if size > LARGEST_FILE {
        return Err(too_large());
    }
    let mut bytes = memory::buffer(size as usize + 1);
    let length = source.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
    if length as u64 > LARGEST_FILE { Err(too_large()) } else { Ok(bytes) }
}
