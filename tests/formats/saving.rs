//! However an editor saves a file, it means the same.

use unicode_normalization::UnicodeNormalization;

use crate::common::{Scratch, efsc, fixture};
use crate::support::SAMPLES;

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    // A space within quotes is a symbol or part of a name.
    let between_tokens = |space: &str| {
        let parts = text.split('"').enumerate();
        let parts =
            parts.map(|(index, part)| part.replace(' ', if index % 2 == 0 { space } else { " " }));
        parts.collect::<Vec<_>>().join("\"").into_bytes()
    };
    vec![
        ("a byte-order mark and CRLF", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|character| (character as u32).to_le_bytes()).collect()),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(text).0.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("DOS's end of file", format!("{text}\x1A").into()),
        ("trailing spaces", text.replace('\n', " \t\u{A0}\n").into()),
        ("blank lines", format!("\n \n{}", text.replace('\n', "\n\n")).into()),
        ("indentation", format!("  {}", text.replace('\n', "\n  ")).into()),
        ("tabs", between_tokens("\t")),
        ("no-break spaces", between_tokens("\u{A0}")),
        ("decomposed accents", text.nfd().collect::<String>().into()),
    ]
}

#[test]
fn every_variant_reads_as_the_clean_file() {
    let scratch = Scratch::new();
    for (name, yes, no) in SAMPLES {
        let path = format!("fixtures/{name}");
        assert_eq!(
            efsc(&["prove", &path, "--", yes, no]).expect(1),
            format!("yes\t{yes}\nno\t{no}\n")
        );
        let is_automaton =
            efsc(&["check", "--format", "json", &path]).json()["kind"] == "automaton";
        let form = if is_automaton { "enfa" } else { "cfg" };
        let content = |path: &str| efsc(&["transform", "--to", form, "--format", "json", path]);
        let clean = content(&path).expect(0);
        for (variant, bytes) in variants(&fixture(name)) {
            for saved_as in [&name.to_uppercase(), "saved.txt"] {
                let run = content(&scratch.file(saved_as, &bytes));
                assert_eq!(
                    run.stdout, clean,
                    "{name} as {saved_as} with {variant}: {}",
                    run.stderr
                );
            }
        }
    }
}
