//! Which format a file is in.

mod detected;
pub mod foreign;
mod foreign_signs;
mod outline;
mod programs;
mod rules;

use detected::Detected;
use foreign::Notation;

use super::comments::after_comments;
use super::cursor::{Cursor, is_blank};
use super::decode::normalize;
use super::format::Format;
use super::table::is_table;
use super::{bnf, gbnf};

/// How far down the first rule is looked for: enough to pass a title or an RFC's page header.
const MOST_LINES_BEFORE_A_RULE: usize = 8;
/// The bytes that are looked at after the opening comments, so that a huge file costs no more.
const SAMPLE: usize = 1 << 18;

impl Format {
    /// The format that a text looks like, if any.
    ///
    /// ```
    /// use efsc::Format;
    ///
    /// assert_eq!(Format::detect("digits = 1*DIGIT"), Some(Format::Abnf));
    /// ```
    pub fn detect(text: &str) -> Option<Format> {
        detect(None, text).map(|detected| detected.format)
    }
}

/// The format of `text`, from its file's extension and else from its content.
pub fn detect(extension: Option<&str>, text: &str) -> Option<Detected> {
    use Format::{Abnf, Bnf, Cfg, Ebnf, Gbnf, Yacc};
    let Some(named) = extension.and_then(Format::from_extension).filter(|it| it.is_read()) else {
        let is_foreign = Notation::certain(extension, text).is_some();
        return if is_foreign { None } else { by_content(&normalize(text)) };
    };
    // People name a file `.bnf` whatever notation its grammar is in, and a BNF file `.cfg`.
    let others: &[Format] = match named {
        Bnf => &[Abnf, Ebnf, Gbnf, Cfg, Yacc],
        Cfg => &[Bnf],
        _ => return Some(Detected::certain(named)),
    };
    Some(match by_content(&normalize(&text[..text.floor_char_boundary(SAMPLE)])) {
        Some(found) if others.contains(&found.format) => Detected::guessed(found.format),
        _ => Detected::certain(named),
    })
}

fn by_content(whole: &str) -> Option<Detected> {
    if whole.starts_with(super::cfg::UNRESTRICTED_HEADING) {
        return Some(Detected::certain(Format::Csg));
    }
    // A table's first symbol may look like a comment or another format's opening.
    let sample = &whole[..whole.floor_char_boundary(SAMPLE)];
    // The sample may end within a row.
    let rows = sample.rsplit_once('\n').filter(|_| sample.len() < whole.len());
    if is_table(rows.map_or(sample, |(complete, _)| complete)) {
        return Some(Detected::certain(Format::Table));
    }
    let text = after_comments(whole);
    let text = &text[..text.floor_char_boundary(SAMPLE)];
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    if let Some(format) =
        Format::from_opening(text).or_else(|| has_yacc_sections(whole).then_some(Format::Yacc))
    {
        return Some(Detected::certain(format));
    }
    if bnf::has_markup(text) {
        return Some(Detected::certain(Format::Bnf));
    }
    if text.is_empty() && whole.trim_start().starts_with("%start ") {
        return Some(Detected::certain(Format::Cfg));
    }
    if is_att(lines.clone()) {
        return Some(Detected::certain(Format::Att));
    }
    let starts =
        std::iter::successors(Some(text), |rest| Some(after_comments(rest.split_once('\n')?.1)));
    let found = (starts.take(MOST_LINES_BEFORE_A_RULE))
        .find_map(|rest| programs::detect(rest).or_else(|| rules::detect(rest)));
    if found.as_ref().is_some_and(|it| matches!(it.format, Format::Ebnf | Format::Cfg))
        && gbnf::is_grammar(whole)
    {
        return Some(Detected::rather_than(Format::Ebnf, Format::Gbnf));
    }
    // A standard's grammar may start with pages of text.
    let found = found
        .or_else(|| text.lines().any(bnf::starts_rule).then(|| Detected::guessed(Format::Bnf)));
    found.or_else(|| is_pattern(whole.trim()).then(|| Detected::guessed(Format::Regex)))
}

/// A line of `%%` with a rule after it. In Prolog such a line is a comment.
fn has_yacc_sections(text: &str) -> bool {
    let mut separators = text.match_indices("%%").filter(|&(offset, _)| {
        let before = text[..offset].trim_end_matches(is_blank);
        before.is_empty() || before.ends_with(['\n', '}', ';'])
    });
    // Bison allows declarations among the rules, so the first rule may be some way down.
    separators.next().is_some_and(|(offset, _)| {
        let mut cursor = Cursor::new(after_comments(&text[offset + 2..]));
        let is_declared = ["%token", "%{", "%union"].iter().any(|it| text[..offset].contains(it));
        let name = cursor.take_while(|c| c.is_alphanumeric() || "_.-[]".contains(c));
        let after = after_comments(cursor.rest());
        is_declared || (!name.is_empty() && after.starts_with(':') && !after.starts_with(":-"))
    })
}

/// Whether the lines start as AT&T text. A lone number other than 0 is left to be a pattern.
fn is_att<'a>(mut lines: impl Iterator<Item = &'a str>) -> bool {
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let Some(first) = lines.next() else { return false };
    match first.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        [source, target, _] => is_number(source) && is_number(target),
        ["0"] | ["0", "0" | "Infinity"] => true,
        [_, weight] if weight.parse::<f64>().is_err() => false,
        [state, ..] => {
            is_number(state) && lines.next().is_some_and(|next| next.starts_with(char::is_numeric))
        }
        [] => false,
    }
}

/// Whether `text` could be a regular expression: one line, with an operator or without a space.
fn is_pattern(text: &str) -> bool {
    let has_operator = text.contains(['*', '+', '|', '[', '(', '\\', '?', '∪']);
    let is_one_word = !text.is_empty() && !text.contains(char::is_whitespace);
    let is_comment = after_comments(text).is_empty() && text.contains(char::is_whitespace);
    text.starts_with("(?x")
        || (!text.contains(['\n', '\0']) && !is_comment && (has_operator || is_one_word))
}
