//! The words that a command is asked about.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::base::text::{shortened, visible};
use crate::cli::failure::Failure;
use crate::cli::flags::Reading;
use crate::cli::session::Session;
use crate::formats::word::{WordStyle, printed_text};
use crate::render::proofs::json::Object;

#[derive(Args)]
#[group(skip)]
pub struct Words {
    /// A word; the empty one is '' or ε. Put -- before one that starts with a hyphen
    #[arg(value_name = "WORD", allow_negative_numbers = true)]
    words: Vec<String>,
    /// Read words from a file, one a line
    #[arg(long, value_name = "PATH")]
    words_from: Vec<PathBuf>,
    /// Take a whole file as one word
    #[arg(long, value_name = "PATH")]
    text: Vec<PathBuf>,
}

pub struct Question<'a> {
    /// Exactly the word, so it is empty for the empty one.
    pub text: Cow<'a, str>,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin<'a> {
    Argument,
    List,
    File(&'a Path),
}

impl Words {
    pub fn require_some(&self, otherwise: &str) -> Result<(), Failure> {
        if self.words.is_empty() && self.words_from.is_empty() && self.text.is_empty() {
            return Err(Failure::usage(format!(
                "no word is given\nname words after the file, or a file of them with --words-from or \
                 --text{otherwise}\nthe empty word is '' or ε"
            )));
        }
        Ok(())
    }

    /// The text of each list, and then of each whole word.
    pub fn read(&self, reading: &Reading, session: &Session) -> Result<Vec<String>, Failure> {
        self.words_from
            .iter()
            .chain(&self.text)
            .map(|path| session.read_text(path, reading))
            .collect()
    }

    pub fn questions<'a>(&'a self, files: &'a [String], style: WordStyle<'_>) -> Vec<Question<'a>> {
        let typed = |text: Cow<'a, str>, origin| Question {
            text: if text == "ε" { Cow::Borrowed("") } else { text },
            origin,
        };
        let (lists, texts) = files.split_at(self.words_from.len());
        let arguments = self.words.iter().map(|word| typed(style.argument(word), Origin::Argument));
        let listed =
            lists.iter().flat_map(|list| style.list(list)).map(|word| typed(word, Origin::List));
        let whole = (texts.iter().zip(&self.text))
            .map(|(text, path)| Question { text: text.into(), origin: Origin::File(path) });
        arguments.chain(listed).chain(whole).collect()
    }
}

impl Question<'_> {
    /// What stands for the word in a line of output.
    pub fn label(&self) -> Cow<'_, str> {
        match self.origin {
            Origin::File(path) => visible(&path.to_string_lossy()).into_owned().into(),
            _ => printed_text(&self.text),
        }
    }

    /// What stands for it in a message.
    pub fn short_label(&self) -> String {
        match self.origin {
            Origin::File(_) => self.label().into_owned(),
            _ => shortened(&self.label()),
        }
    }

    /// An object with the word under `key`, or with its file.
    pub fn to_json(&self, key: &'static str) -> Object {
        match self.origin {
            Origin::File(path) => Object::default().with("path", path.to_string_lossy()),
            _ => Object::default().with(key, &*self.text),
        }
    }
}
