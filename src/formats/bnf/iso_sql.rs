//! The lexemes of BNF as ISO 9075 writes it, in a file that has headings and prose between its rules.

use super::lexer::{self, Lexeme};
use crate::formats::cursor::{Cursor, Spanned, is_blank, is_name_character};
use crate::formats::input::Input;

/// So many words with small letters in a row are a sentence, since keywords have capitals.
const FEWEST_WORDS_OF_PROSE: usize = 3;

/// Whether `text` has rules and the marks, such as `--h2` and `--/p`, of the well-known copies of
/// the standard's grammars.
pub fn has_markup(text: &str) -> bool {
    text.lines().any(|line| matches!(line.trim(), "--hr" | "--/p" | "--/h2" | "--/h3"))
        && text.lines().any(lexer::starts_rule)
}

pub fn lexemes<'a>(input: &mut Input<'a>) -> Vec<Spanned<Lexeme<'a>>> {
    let (mut cursor, mut lexemes) = (Cursor::new(input.text), Vec::<Spanned<Lexeme>>::new());
    // The indentation of the rule that may go on, and whether a mark has opened a paragraph.
    let (mut open_rule, mut in_paragraph) = (None, false);
    loop {
        let space = cursor.take_while(char::is_whitespace);
        let indentation = space.len() - space.rfind('\n').map_or(0, |newline| newline + 1);
        let follows_gap = space.matches('\n').nth(1).is_some();
        in_paragraph &= !follows_gap;
        if !in_paragraph && lexer::skip_comment_or_report(&mut cursor, input) {
            continue;
        }
        let (start, line) = (cursor.offset, cursor.clone().take_line());
        let expects_more =
            lexemes.last().is_some_and(|it| matches!(it.1, Lexeme::Head(_) | Lexeme::Bar));
        let goes_on = |own: usize| {
            let looks_like_more = expects_more || indentation > own || line.starts_with('|');
            !follows_gap || (looks_like_more && !is_sentence(line))
        };
        if line.is_empty() {
            return lexemes;
        } else if let Some(mark) = line.strip_prefix("--") {
            in_paragraph = !mark.starts_with('/')
                && (in_paragraph || matches!(mark.trim_end(), "p" | "i" | "small"));
            cursor.take_line();
        } else if in_paragraph {
            cursor.take_line();
        } else if let Some(name) = lexer::head(&mut cursor, false) {
            lexemes.push((start, Lexeme::Head(name), cursor.offset));
            open_rule = Some(indentation);
            push_line(&mut cursor, &mut lexemes, input);
        } else if open_rule.is_some_and(goes_on) {
            push_line(&mut cursor, &mut lexemes, input);
        } else {
            if line.contains("::=")
                || (line.starts_with(['<', '|', '[', '{']) && !is_sentence(line))
            {
                let message = "this line is read as text between the rules, and passed over";
                let warning = input.warning(start..start + line.len(), message);
                warning.help("indent it if it continues the rule above");
            }
            open_rule = None;
            cursor.take_line();
        }
    }
}

fn is_sentence(line: &str) -> bool {
    let is_plain = |word: &str| {
        let letters = word.trim_end_matches([',', '.', ':']);
        letters.chars().all(char::is_alphabetic) && letters.contains(char::is_lowercase)
    };
    let mut outside_names =
        line.split('<').map(|part| part.split_once('>').map_or(part, |it| it.1));
    !line.starts_with("!!")
        && outside_names.any(|part| {
            let words: Vec<&str> = part.split_whitespace().collect();
            words.windows(FEWEST_WORDS_OF_PROSE).any(|run| run.iter().all(|word| is_plain(word)))
        })
}

fn push_line<'a>(
    cursor: &mut Cursor<'a>,
    lexemes: &mut Vec<Spanned<Lexeme<'a>>>,
    input: &mut Input,
) {
    loop {
        cursor.take_while(is_blank);
        let (start, rest) = (cursor.offset, cursor.rest());
        let before = lexemes.last().map(|last| last.1);
        let lexeme = if rest.is_empty() || rest.starts_with('\n') {
            return;
        } else if is_description(rest) {
            cursor.take_line();
            Lexeme::Description
        } else if rest.starts_with("/* ") && lexer::starts_comment(rest) {
            lexer::skip_comment_or_report(cursor, input);
            continue;
        } else if matches!(before, Some(Lexeme::Head(_))) && skip_lone_sign(cursor) {
            Lexeme::Sign(&rest[..cursor.offset - start])
        } else if let Some(name) = lexer::head(cursor, false) {
            Lexeme::Head(name)
        } else if let Some(name) = lexer::name(cursor) {
            Lexeme::Name(name)
        } else if cursor.eat_any(&["|", "∣"]) {
            Lexeme::Bar
        } else if cursor.eat_any(&["...", "…"]) {
            if before == Some(Lexeme::Bar) { Lexeme::Ellipsis } else { Lexeme::Repeats }
        } else if rest.starts_with(is_name_character) {
            Lexeme::Bare(keyword(cursor))
        } else {
            Lexeme::Bare(lexer::bare(cursor, false, input))
        };
        lexemes.push((start, lexeme, cursor.offset));
    }
}

/// `!! See the Syntax Rules`, or a note that the rule is left out.
fn is_description(rest: &str) -> bool {
    let words = rest.strip_prefix("!!").map(|it| it.trim_start_matches([' ', '\t', '(']));
    words.is_some_and(|it| it.starts_with(char::is_alphabetic)) || rest.starts_with("...omitted...")
}

/// Steps over punctuation that is all of a right side, such as `[`, `||` or `??(`.
fn skip_lone_sign(cursor: &mut Cursor) -> bool {
    let mut ahead = cursor.clone();
    let sign = ahead.take_while(|next| next.is_ascii_punctuation());
    let ends_line = ahead.take_while(char::is_whitespace).contains('\n');
    let rest = ahead.rest();
    // A bracket that opens a rule of several lines is followed by more of the rule.
    let is_indented = cursor.text[..ahead.offset].ends_with(is_blank);
    let opens = matches!(sign, "[" | "{" | "|")
        && (is_indented || rest.starts_with(['<', '|', '[', '{']))
        && lexer::head(&mut ahead, false).is_none();
    let found =
        !sign.is_empty() && (rest.is_empty() || is_description(rest) || (ends_line && !opens));
    cursor.offset += if found { sign.len() } else { 0 };
    found
}

/// A hyphen between letters is part of it, as in `END-EXEC`.
fn keyword<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let start = cursor.offset;
    cursor.take_while(is_name_character);
    while cursor.rest().strip_prefix('-').is_some_and(|it| it.starts_with(char::is_alphabetic))
        && cursor.offset > start + 1
    {
        cursor.bump();
        cursor.take_while(is_name_character);
    }
    &cursor.text[start..cursor.offset]
}
