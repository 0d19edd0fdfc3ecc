//! Files that are not UTF-8.

use encoding_rs::{EUC_JP, Encoding, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::common::{Run, Scratch, efsc, efsc_with_input};

fn words(bytes: &[u8], flags: &[&str]) -> Run {
    efsc_with_input(&[&["words", "-"], flags].concat(), bytes)
}

#[track_caller]
fn assert_detected(encoding: &'static Encoding, text: &str) {
    let (bytes, _, is_lossy) = encoding.encode(text);
    let run = words(&bytes, &[]);
    assert!(
        !is_lossy && run.stderr.contains(&format!("read as {}", encoding.name())),
        "{text}: {}",
        run.stderr
    );
    assert_eq!(run.expect(0), words(text.as_bytes(), &[]).expect(0));
}

#[test]
fn a_few_characters_are_enough_to_tell_the_encoding() {
    for word in [
        "é", "café", "größe", "ação", "AÇÃO", "£", "°", "año", "user’s", "«où»", "ë", "æøå",
        "naïve",
    ] {
        assert_detected(WINDOWS_1252, &format!("S -> \"{word}\"\n"));
    }
    assert_detected(WINDOWS_1252, "S\u{A0}->\u{A0}'a' # “quoted” – so\n");
    for text in [
        "S -> '犬'",
        "S -> 'は'",
        "S -> '東京' | '大阪'",
        "S → ab | ε",
        "文 -> 'コーヒー'",
        "p(a) ← q(b). q(b).",
    ] {
        assert_detected(SHIFT_JIS, text);
        assert_detected(EUC_JP, text);
    }
    assert_detected(WINDOWS_1251, "S -> 'собака' | 'кошка' | 'человек'");
}

#[test]
fn a_named_encoding_is_taken_without_a_note() {
    for (name, word) in
        [("windows-1251", "й\n"), ("cp1252", "é\n"), ("latin_1", "é\n"), ("ISO-8859-7", "ι\n")]
    {
        let run = words(b"S -> '\xE9'", &["--encoding", name]);
        assert_eq!((&*run.stdout, &*run.stderr), (word, ""));
    }
    assert!(words(b"S -> 'a'", &["--encoding", "klingon"]).stderr.contains("not an encoding"));
    let xml = b"<?xml version='1.0' encoding='ISO-8859-7'?><structure><type>re</type>\
        <expression>\xE9</expression></structure>";
    assert_eq!(words(xml, &[]).transcript(), "exit 0\n--- stdout\nι\n--- stderr\n");
}

#[test]
fn a_broken_file_is_refused_with_its_line() {
    let stray = ["S -> 'é' | 'ü'\n# caf".as_bytes(), b"\xE9\n"].concat();
    for (bytes, flags) in [(&*stray, &[][..]), (b"#\nS -> '\xE9'", &["--encoding", "utf-8"])] {
        let run = words(bytes, flags);
        assert!(run.stderr.contains("line 2 is not valid UTF-8"), "{}", run.stderr);
        run.expect(2);
    }
}

#[test]
fn a_text_is_decoded_and_otherwise_left_alone() {
    let scratch = Scratch::new();
    let grammar = scratch.file("octets.abnf", "r = %x00 %x80 CR LF");
    let prove = |bytes: &[u8], flags: &[&str]| {
        efsc(&[&["prove", &grammar, "--text", &scratch.file("text", bytes)], flags].concat()).status
    };
    assert_eq!(prove("\0\u{80}\r\n".as_bytes(), &[]), 0);
    assert_eq!(prove("\u{FEFF}\0\u{80}\r\n".as_bytes(), &[]), 0);
    assert_eq!(prove("\0\u{80}\n".as_bytes(), &[]), 1);
    assert_eq!(prove(b"\0\x80\r\n", &["--encoding", "latin1"]), 0);
}
