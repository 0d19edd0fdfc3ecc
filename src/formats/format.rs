//! The formats, by name and by extension.

use std::fmt;

/// A text format that efsc reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An elementary formal system.
    Efs,
    /// A unary string logic program, which is Prolog.
    Us,
    /// A context-free grammar in NLTK or textbook style.
    Cfg,
    /// ABNF (RFC 5234 and RFC 7405).
    Abnf,
    /// BNF with angle brackets. It is only read.
    Bnf,
    /// W3C or ISO EBNF. The first is written.
    Ebnf,
    /// A yacc or Bison grammar.
    Yacc,
    /// A JFLAP automaton or grammar.
    Jflap,
    /// An automaton as AT&T text.
    Att,
    /// An explicit NFA of Mata.
    Mata,
    /// An automaton in Graphviz's DOT.
    Dot,
    /// A regular expression.
    Regex,
    /// efsc's own JSON.
    Json,
    /// An automaton as a TikZ picture. It is only written.
    Tikz,
    /// An automaton's transition table. It is only written.
    Table,
    /// A grammar in NLTK style with its ranges spelled out, since NLTK has none. It is read as
    /// [`Format::Cfg`].
    Nltk,
    /// A DFA in DOT with one edge for each symbol, as AALpy needs it. It is read as [`Format::Dot`].
    Aalpy,
}

/// Each format with its name on the command line and its extensions.
const FORMATS: [(Format, &str, &[&str]); 17] = [
    (Format::Efs, "efs", &["efs"]),
    (Format::Us, "us", &["us", "pl"]),
    (Format::Cfg, "cfg", &["cfg", "pcfg"]),
    (Format::Abnf, "abnf", &["abnf"]),
    (Format::Bnf, "bnf", &["bnf"]),
    (Format::Ebnf, "ebnf", &["ebnf"]),
    (Format::Yacc, "yacc", &["y", "yy", "yacc", "ypp"]),
    (Format::Jflap, "jflap", &["jff"]),
    (Format::Att, "att", &["att"]),
    (Format::Mata, "mata", &["mata"]),
    (Format::Dot, "dot", &["dot", "gv"]),
    (Format::Regex, "regex", &["regex", "re"]),
    (Format::Json, "json", &["json"]),
    (Format::Tikz, "tikz", &["tikz", "tex"]),
    (Format::Table, "table", &["table"]),
    (Format::Nltk, "nltk", &[]),
    (Format::Aalpy, "aalpy", &[]),
];

impl Format {
    /// Every format.
    pub fn all() -> impl Iterator<Item = Format> + Clone {
        FORMATS.iter().map(|entry| entry.0)
    }

    /// Its name, such as `abnf`.
    pub fn name(self) -> &'static str {
        FORMATS[self as usize].1
    }

    /// The format that has this [name](Format::name).
    pub fn from_name(name: &str) -> Option<Format> {
        Format::all().find(|format| format.name() == name)
    }

    /// The format that an extension, in either case and without its dot, stands for.
    pub fn from_extension(extension: &str) -> Option<Format> {
        let extension = extension.to_ascii_lowercase();
        FORMATS.iter().find(|entry| entry.2.contains(&&*extension)).map(|entry| entry.0)
    }

    /// The format that a text looks like, if any.
    ///
    /// ```
    /// use efsc::Format;
    ///
    /// assert_eq!(Format::detect("digits = 1*DIGIT"), Some(Format::Abnf));
    /// ```
    pub fn detect(text: &str) -> Option<Format> {
        super::detect::detect(None, text).map(|detected| detected.format)
    }

    /// Whether efsc reads it by this name.
    pub fn is_read(self) -> bool {
        !matches!(self, Format::Tikz | Format::Table | Format::Nltk | Format::Aalpy)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
