//! Assertions about what a text means in some format.

use efsc::{Comparison, Error, Format, Language, Options, Verdict};

/// The fixtures in other tools' formats, each with a word that it holds and one that it does not.
pub const SAMPLES: [(&str, &str, &str); 16] = [
    ("version.abnf", "V1.20-RC2", "1.2-Beta"),
    ("sum.bnf", "(10+1)+0", "1+"),
    ("names.ebnf", "café, iff", "a, if"),
    ("block.ebnf", "begin identifier := number end", "begin ; end"),
    ("reply.gbnf", "yes: 12, 7.", "no: 1234."),
    ("hello.rbnf", "Header PEER PEER", "Header"),
    ("calc.y", "NUM + ( NUM ) ;", "NUM"),
    ("settings.g4", "NAME = [ NUMBER ]", "NAME = NUMBER NAME = NUMBER"),
    ("homework.jff", "1001", "0101"),
    ("even-a.jflap", "abab", "ab"),
    ("palindromes.jff", "abba", "aba"),
    ("ends-ab.mata", "bab", "aba"),
    ("third-last.table", "0110", "0011"),
    ("turnstile.dot", "card push", "coin"),
    ("solution.regex", "0101", "010"),
    ("digits.json", "-42", "-"),
];

pub struct Reading {
    text: String,
    format: Format,
    options: Options,
}

pub fn reading(format: Format, text: &str) -> Reading {
    Reading { text: text.to_owned(), format, options: Options::default() }
}

impl Reading {
    pub fn with(mut self, choose: impl FnOnce(&mut Options)) -> Self {
        choose(&mut self.options);
        self
    }

    pub fn from(self, start: &str) -> Self {
        self.with(|options| options.start = Some(start.to_owned()))
    }

    pub fn in_dialect(self, name: &str) -> Self {
        self.with(|options| options.dialect.push(name.to_owned()))
    }

    /// The summary names these dialects, and perhaps others.
    #[track_caller]
    pub fn shows(self, dialects: &[&str]) -> Self {
        let found = self.language().summary().dialect;
        assert!(dialects.iter().all(|it| found.contains(it)), "{found:?} for {}", self.text);
        self
    }

    #[track_caller]
    pub fn language(&self) -> Language {
        match Language::parse_with(&self.text, self.format, &self.options) {
            Ok(language) => language,
            Err(error) => panic!("{error}\nin {:.2000}", self.text),
        }
    }

    #[track_caller]
    pub fn holds(self, yes: &[&str], no: &[&str]) -> Self {
        let language = self.language();
        let prover = language.prover().unwrap();
        for (words, verdict) in [(yes, Verdict::Yes), (no, Verdict::No)] {
            for word in words {
                assert_eq!(
                    prover.decide(word).unwrap(),
                    verdict,
                    "{word:?} in {:.2000}",
                    self.text
                );
            }
        }
        self
    }

    /// The language is finite, and has just these words.
    #[track_caller]
    pub fn lists(self, words: &[&str]) -> Self {
        let language = self.language();
        let found = language.words().unwrap().take(words.len() + 1).map(Result::unwrap);
        assert_eq!(found.collect::<Vec<_>>(), words, "in {}", self.text);
        self
    }

    /// Some warning or note has `part` in it.
    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        let remarks = self.remarks();
        assert!(remarks.contains(part), "{part:?} is not in {remarks:?} for {}", self.text);
        self
    }

    #[track_caller]
    pub fn says_nothing(self) -> Self {
        assert_eq!(self.remarks(), "", "for {}", self.text);
        self
    }

    #[track_caller]
    fn remarks(&self) -> String {
        self.language().diagnostics().iter().map(|remark| format!("{remark}\n")).collect()
    }

    /// The first error has `part` in it, which may be its place.
    #[track_caller]
    pub fn fails(self, part: &str) {
        match Language::parse_with(&self.text, self.format, &self.options) {
            Err(Error::Syntax(errors)) => {
                let first = errors[0].to_string();
                assert!(
                    first.contains(part),
                    "{part:?} is not in {first:?} for {:.300}",
                    self.text
                );
            }
            other => {
                panic!("{:?} for {:.300}", other.map(|it| it.to_text(Format::Json)), self.text)
            }
        }
    }
}

/// Exactly so where both have automata, and else for the words up to `length`.
#[track_caller]
pub fn assert_same(first: &Language, second: &Language, length: usize, about: &str) {
    let mut options = Options::default();
    let are_automata = [first, second].iter().all(|it| it.kind() == efsc::Kind::Automaton);
    options.max_len = (!are_automata).then_some(length);
    let found = first.compare_with(second, &options).unwrap();
    let agrees = matches!(found, Comparison::Equal | Comparison::NoDifference { limit: None, .. });
    assert!(agrees, "{found:?} for {about}");
}
