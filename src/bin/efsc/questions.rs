//! The words that `prove` and `translate` are asked about.

use std::path::{Path, PathBuf};

use clap::Args;
use efsc::{Observer, Prover, Question};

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
    /// Take each of these files as one word
    #[arg(long, value_name = "PATH", num_args = 1..)]
    files: Vec<PathBuf>,
}

impl Words {
    pub fn require_some(&self, otherwise: &str) -> Result<(), Failure> {
        if self.words.is_empty()
            && self.words_from.is_empty()
            && self.whole_files().next().is_none()
        {
            return Err(Failure::usage(format!(
                "no word is given\nname words after the file, or a file of them with --words-from or \
                 --text{otherwise}\nthe empty word is '' or ε"
            )));
        }
        Ok(())
    }

    fn whole_files(&self) -> impl Iterator<Item = &PathBuf> {
        self.text.iter().chain(&self.files)
    }

    /// The text of each list, and then of each whole word.
    pub fn read(&self, reading: &Reading, session: &Session) -> Result<Vec<String>, Failure> {
        for word in self.words.iter().filter(|word| Path::new(word).is_file()) {
            session.terminal.warning(&format!(
                "`{word}` is taken as a word, though a file has that name\n\
                 for the text of files, use --files"
            ));
        }
        let paths = self.words_from.iter().chain(self.whole_files());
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
        let whole = self.whole_files().zip(texts);
        let whole = whole.map(|(path, text)| Question::file(&path.to_string_lossy(), text));
        self.words.iter().map(Question::word).chain(listed).chain(whole)
    }
}
