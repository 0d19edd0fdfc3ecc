//! The property of every reader: read, print and read again gives the same language.

use efsc::{Comparison, Error, Format, Kind, Language};

use crate::small_limits;

/// Defines the target that fuzzes the reader of one `Format`.
#[macro_export]
macro_rules! reader_target {
    ($format:ident) => {
        libfuzzer_sys::fuzz_target!(|text: &str| {
            $crate::reading::round_trip(text, efsc::Format::$format)
        });
    };
}

fn formats_of(kind: Kind) -> &'static [Format] {
    use Format::*;
    match kind {
        Kind::Efs => &[Efs, Json],
        Kind::Us => &[Us, Json],
        Kind::Csg => &[Csg, Jflap, Json],
        Kind::Pda => &[Jflap, Json],
        Kind::Cfg => &[Cfg, Nltk, Abnf, Bnf, Ebnf, Gbnf, Yacc, Jflap, Json],
        _ => &[Att, Mata, Dot, Aalpy, Table, Jflap, Regex, Textbook, Json],
    }
}

pub fn round_trip(text: &str, format: Format) {
    let _ = Format::detect(text);
    let mut options = small_limits();
    options.max_len = Some(4);
    let source = match Language::parse_with(text, format, &options) {
        Ok(source) => source,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    // These are only written. DOT must not pass a pushdown automaton off as a finite one.
    let _ = source.to_text_with(Format::Latex, &options);
    if source.kind() == Kind::Pda {
        let drawn = source.to_text_with(Format::Dot, &options).unwrap();
        assert!(Language::parse_with(&drawn, Format::Dot, &options).is_err(), "{drawn}");
    }
    for &format in formats_of(source.kind()) {
        // A format may refuse symbols that it cannot hold.
        let Ok(printed) = source.to_text_with(format, &options) else { continue };
        let again = match Language::parse_with(&printed, format, &options) {
            Ok(again) => again,
            Err(Error::Limit(_)) => continue,
            Err(error) => panic!("this {format} does not read back:\n{printed}\n{error}"),
        };
        if let Ok(Comparison::Different { word, .. }) = source.compare_with(&again, &options) {
            panic!("this {format} differs from its source in {word:?}:\n{printed}");
        }
        // The comparison says nothing of the predicates that the start does not use.
        if format == Format::Efs {
            assert_eq!(again.to_text(format).ok(), Some(printed));
        }
    }
}
