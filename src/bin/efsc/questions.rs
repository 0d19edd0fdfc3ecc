//! The words that `prove` and `translate` are asked about.

use std::path::PathBuf;

use clap::Args;
use efsc::{Prover, Question};

use crate::failure::Failure;
use crate::flags::Reading;
use crate::session::Session;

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
        let paths = self.words_from.iter().chain(&self.text);
        paths.map(|path| session.read_text(path, reading)).collect()
    }

    /// `files` are those of [`Words::read`].
    pub fn questions<'a>(
        &'a self,
        files: &'a [String],
        prover: &'a Prover,
    ) -> impl Iterator<Item = Question<'a>> {
        let (lists, texts) = files.split_at(self.words_from.len());
        let listed = lists.iter().flat_map(|list| prover.questions_in(list));
        let whole = self.text.iter().zip(texts);
        let whole = whole.map(|(path, text)| Question::file(&path.to_string_lossy(), text));
        self.words.iter().map(Question::word).chain(listed).chain(whole)
    }
}
