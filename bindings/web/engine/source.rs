//! A text of the page, and how to read it.

use efsc::{Error, Format, Include, Language, Options, Result, Split};
use serde::Deserialize;

/// An empty string leaves the choice to the library.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Source {
    name: String,
    text: String,
    format: String,
    start: String,
    alphabet: String,
    split: String,
    dialect: String,
    empty_stack: bool,
    includes: Vec<TextFile>,
    /// In a comparison, the start is that of each text that has such a name.
    #[serde(default)]
    is_second: bool,
}

#[derive(Deserialize)]
struct TextFile {
    name: String,
    text: String,
}

impl Source {
    pub fn read(&self, options: &Options) -> Result<Language> {
        let given = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        let mut options = options.clone();
        options.encoding = given("utf-8");
        options.extension = self.name.rsplit_once('.').and_then(|parts| given(parts.1));
        options.format = Format::from_name(&self.format);
        options.empty_stack = self.empty_stack;
        options.start = given(&self.start);
        options.alphabet = given(&self.alphabet);
        options.split = match &*self.split {
            "chars" => Some(Split::Chars),
            "tokens" => Some(Split::Tokens),
            _ => None,
        };
        options.dialect = self.dialect.split(',').filter_map(given).collect();
        options.includes =
            self.includes.iter().map(|it| Include::new(&it.name, &it.text)).collect();
        match Language::read_with(&*self.text, &options) {
            Err(Error::UnknownName { .. }) if self.is_second && options.start.take().is_some() => {
                Language::read_with(&*self.text, &options)
            }
            result => result,
        }
    }

    pub fn has_start(&self) -> bool {
        !self.start.is_empty()
    }

    /// For a text whose messages are beside its editor already.
    pub fn read_quietly(&self, options: &Options) -> Result<Language> {
        let mut options = options.clone();
        options.observer = None;
        self.read(&options)
    }
}
