//! Notations that efsc does not read, and knows only well enough to name them.

use super::SAMPLE;
use super::foreign_signs::{
    Evidence, happy, hoa, lalrpop, lark, lemon, menhir, peg, timbuk, tree_sitter,
};
use super::outline::Outline;
use crate::Error;
use crate::base::diagnostic::Diagnostic;
use crate::formats::format::Format;

pub struct Notation {
    /// What follows "this is".
    phrase: &'static str,
    extensions: &'static [&'static str],
    /// The format whose extension its files may have. Against the name of any other format, only
    /// certain signs count.
    passes_for: Option<Format>,
    by_content: fn(&Outline) -> Evidence,
}

/// A plain file of ocamlyacc is also one of yacc, so this extension alone refuses nothing.
const OCAMLYACC: &str = "mly";

/// Where the signs of two overlap, the first counts.
const NOTATIONS: [Notation; 9] = [
    Notation {
        phrase: "an ω-automaton in the HOA format",
        extensions: &["hoa"],
        passes_for: None,
        by_content: hoa,
    },
    Notation {
        phrase: "a tree automaton in the Timbuk format",
        extensions: &["tmb", "timbuk"],
        passes_for: None,
        by_content: timbuk,
    },
    Notation {
        phrase: "a tree-sitter grammar",
        extensions: &[],
        passes_for: Some(Format::Json),
        by_content: tree_sitter,
    },
    Notation {
        phrase: "a LALRPOP grammar",
        extensions: &["lalrpop"],
        passes_for: None,
        by_content: lalrpop,
    },
    Notation {
        phrase: "a Happy grammar",
        extensions: &[],
        passes_for: Some(Format::Yacc),
        by_content: happy,
    },
    Notation {
        phrase: "a Lemon grammar",
        extensions: &["lemon"],
        passes_for: Some(Format::Yacc),
        by_content: lemon,
    },
    Notation {
        phrase: "a Menhir or ocamlyacc grammar",
        extensions: &[OCAMLYACC],
        passes_for: Some(Format::Yacc),
        by_content: menhir,
    },
    Notation {
        phrase: "a parsing expression grammar (PEG)",
        extensions: &["peg", "pegjs", "peggy", "pest", "leg", "ohm", "treetop", "rustpeg", "tatsu"],
        passes_for: None,
        by_content: peg,
    },
    Notation {
        phrase: "a Lark grammar",
        extensions: &["lark"],
        passes_for: None,
        by_content: lark,
    },
];

impl Notation {
    /// The notation of a file that no reader is to be given, since one might take it for its own.
    pub fn certain(extension: Option<&str>, text: &str) -> Option<&'static Notation> {
        let extension = extension.filter(|it| !it.eq_ignore_ascii_case(OCAMLYACC));
        Self::find(extension, text, Evidence::Certain)
    }

    /// The notation of a file that could not be read.
    pub fn likely(extension: Option<&str>, text: &str) -> Option<&'static Notation> {
        Self::find(extension, text, Evidence::Likely)
    }

    fn find(extension: Option<&str>, text: &str, least: Evidence) -> Option<&'static Notation> {
        let extension = extension.unwrap_or_default().to_ascii_lowercase();
        NOTATIONS.iter().find(|it| it.extensions.contains(&&*extension)).or_else(|| {
            let outline = Outline::of(&text[..text.floor_char_boundary(SAMPLE)]);
            let with = |least| NOTATIONS.iter().find(|it| (it.by_content)(&outline) >= least);
            with(Evidence::Certain).or_else(|| with(least))
        })
    }

    pub fn refusal(&self) -> String {
        format!("this is {}, a notation that efsc does not read", self.phrase)
    }
}

/// One error in place of a reader's, if the file is in another notation. The reader's first stays
/// in it, in case the file is no more than mistyped.
pub fn explain(
    error: Error,
    format: Format,
    named: Option<Format>,
    extension: Option<&str>,
    text: &str,
) -> Error {
    let Error::Syntax(errors) = &error else { return error };
    let Some(first) = errors.first().filter(|it| it.file.is_none()) else { return error };
    let is_claimed = named.or(extension.and_then(Format::from_extension)).is_some();
    let found = Notation::likely(extension, text)
        .filter(|it| !is_claimed || it.passes_for == Some(format))
        .or_else(|| Notation::certain(extension, text));
    let Some(notation) = found else { return error };
    let help = Some(format!("as {format}, it fails here: {}", first.message));
    Error::Syntax(vec![Diagnostic { message: notation.refusal(), help, ..first.clone() }])
}
