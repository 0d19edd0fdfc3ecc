//! What an edge's label reads: `a, 0-9, ','` as efsc writes it, and the lists of other tools.

use std::borrow::Cow;

use crate::base::diagnostic::Span;
use crate::base::text::{only_char, shortened};
use crate::formats::cursor::Cursor;
use crate::formats::extended::class::plain_ranges;
use crate::formats::informal::resembles_empty_word;
use crate::formats::input::Input;
use crate::formats::lookalikes::typographic_help;
use crate::formats::quoting::{read_escape, read_quoted};
use crate::formats::word::Split;
use crate::ir::{Alphabet, Terminal};

pub enum Entry<'a> {
    Empty,
    Range(char, char),
    /// One symbol, whatever the options say.
    Quoted(String),
    /// One symbol, or with `Split::Chars` its characters in turn.
    Word(Cow<'a, str>),
}

impl Entry<'_> {
    /// The terminals that it reads in turn.
    pub fn path(&self, alphabet: &mut Alphabet, split: Option<Split>) -> Vec<Terminal> {
        match self {
            Entry::Empty => Vec::new(),
            Entry::Range(first, last) => vec![alphabet.add_range(*first, *last)],
            Entry::Word(word) if split == Some(Split::Chars) => {
                word.chars().map(|letter| alphabet.add_range(letter, letter)).collect()
            }
            Entry::Word(word) => vec![Terminal::single(alphabet.add_text(word))],
            Entry::Quoted(text) => vec![Terminal::single(alphabet.add_text(text))],
        }
    }

    /// The symbol, if it is just one.
    pub fn symbol(&self) -> Option<&str> {
        match self {
            Entry::Quoted(text) => Some(text),
            Entry::Word(word) => Some(word),
            Entry::Empty | Entry::Range(..) => None,
        }
    }
}

/// `a` for `a:a`.
pub fn copied_symbol(pair: &str) -> Option<&str> {
    let (symbol, rest) = pair.split_at(pair.floor_char_boundary(pair.len() / 2));
    (!symbol.is_empty() && rest.strip_prefix(':') == Some(symbol)).then_some(symbol)
}

/// The spellings of the empty move by textbooks, LaTeX, OpenFst, foma and FAdo.
pub fn is_empty_move(text: &str) -> bool {
    let bare = text.trim_matches('$').trim_start_matches('\\');
    matches!(
        bare,
        "ε" | "ϵ" | "ɛ" | "λ" | "<eps>" | "<epsilon>" | "@0@" | "@epsilon" | "''" | "\"\""
    ) || ["eps", "epsilon", "varepsilon", "lambda"].iter().any(|it| bare.eq_ignore_ascii_case(it))
}

/// A sign such as `∈` or `Λ`, which is a symbol here. `€` is one in many a vending machine.
pub fn is_like_empty_move(text: &str) -> bool {
    only_char(text).is_some_and(|sign| sign != '€') && resembles_empty_word(text)
}

pub fn entries<'a>(label: &'a str, span: &Span, input: &mut Input) -> Vec<Entry<'a>> {
    let mut reader = Reader { entries: Vec::new(), ends_in_space: false, span, input };
    for line in label.lines() {
        let mut cursor = Cursor::new(without_braces(line.trim()));
        reader.ends_in_space = line.ends_with(' ');
        while cursor.peek().is_some() {
            let is_bare = !cursor.rest().starts_with(['\'', '"']);
            match plain_entry(&mut cursor) {
                Some(entry) if is_bare => reader.bare(entry),
                Some(entry) => reader.entries.push(entry),
                None => reader.phrase(phrase(&mut cursor).trim_end()),
            }
            cursor.eat(",");
            cursor.take_while(char::is_whitespace);
        }
    }
    reader.entries
}

/// `a, b` for the set `{a, b}`.
fn without_braces(line: &str) -> &str {
    let inside = line.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    inside.filter(|it| it.starts_with(char::is_alphanumeric) && !it.contains('{')).unwrap_or(line)
}

/// The ranges of `0-9a-f`, with or without square brackets.
fn ranges(text: &str) -> Option<Vec<Entry<'static>>> {
    let set = if text.starts_with('[') { text.to_owned() } else { format!("[{text}]") };
    let inside = plain_ranges(&set).filter(|inside| inside.len() + 2 == set.len())?;
    let ranges = inside.trim_matches('_').as_bytes().chunks(3);
    let ranges = ranges.map(|range| Entry::Range(range[0].into(), range[2].into()));
    Some(ranges.chain(inside.contains('_').then_some(Entry::Range('_', '_'))).collect())
}

/// Whether a word seems meant as several symbols, as `a*`, `Σ` and `10-12` do.
fn is_shorthand(word: &str) -> bool {
    let is_end = |end: &str| only_char(end).is_some() || end.parse::<u64>().is_ok();
    let is_range = word.split_once('-').is_some_and(|(first, last)| is_end(first) && is_end(last));
    let is_entity = word.starts_with('&') && word.ends_with(';');
    is_range || is_entity || word.contains("..") || word.contains(['*', '[', '|', '^', '…', 'Σ'])
}

/// Steps over one character, a quoted symbol or a range, if a comma or the end comes next.
fn plain_entry(cursor: &mut Cursor) -> Option<Entry<'static>> {
    let mut ahead = cursor.clone();
    // A bare `Σ` or `…` is most likely shorthand for other symbols.
    let first = symbol(&mut ahead).filter(|_| !cursor.rest().starts_with(['Σ', '…']))?;
    let entry = if ahead.eat_any(&["-", " - ", "...", ".."]) {
        let (first, last) = (only_char(&first)?, only_char(&symbol(&mut ahead)?)?);
        (first < last).then_some(Entry::Range(first, last))?
    } else if is_empty_move(&cursor.text[cursor.offset..ahead.offset]) {
        Entry::Empty
    } else {
        Entry::Quoted(first)
    };
    ahead.take_while(char::is_whitespace);
    cursor.catch_up_if(ahead.peek().is_none_or(|next| next == ','), &ahead).then_some(entry)
}

fn symbol(cursor: &mut Cursor) -> Option<String> {
    if let Some(character) = java_escape(cursor.rest()) {
        cursor.offset += r"\u0020".len();
        return Some(character.into());
    }
    quoted(cursor).or_else(|| cursor.bump().map(String::from))
}

/// Steps over a symbol in quotes, if one comes next.
fn quoted(cursor: &mut Cursor) -> Option<String> {
    let mut ahead = cursor.clone();
    let quote = ahead.bump().filter(|&first| first == '\'' || first == '"')?;
    let text =
        read_quoted(&mut ahead, [quote], |it, text| text.push(read_escape(it).unwrap_or('\\')));
    cursor.catch_up_if(ahead.eat_char(quote) && !text.is_empty(), &ahead).then(|| text.into_owned())
}

/// `\u0020`, as dk.brics.automaton writes.
fn java_escape(text: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok()?)
}

/// Steps to the next comma that is not within brackets, as that of `ACK(1,2)` is.
fn phrase<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let mut depth = 0usize;
    let start = cursor.offset;
    cursor.take_while(|character| {
        depth += usize::from("([{".contains(character));
        depth = depth.saturating_sub(usize::from(")]}".contains(character)));
        character != ',' || depth > 0
    });
    if cursor.offset == start {
        cursor.bump();
    }
    &cursor.text[start..cursor.offset]
}

struct Reader<'a, 'r, 'i> {
    entries: Vec<Entry<'a>>,
    /// foma writes a space after each symbol of a line.
    ends_in_space: bool,
    span: &'r Span,
    input: &'r mut Input<'i>,
}

impl<'a> Reader<'a, '_, '_> {
    fn bare(&mut self, entry: Entry<'a>) {
        if let Some(sign) = entry.symbol().filter(|sign| is_like_empty_move(sign)) {
            let help = format!("the empty move is `ε`; for the symbol, write '{sign}'");
            self.input
                .warning(self.span.clone(), format!("`{sign}` is read as a symbol"))
                .help(help);
        }
        self.entries.push(entry);
    }

    /// An entry of several characters without quotes.
    fn phrase(&mut self, text: &'a str) {
        let text = self.without_output(text);
        let shown = shortened(text);
        let separator = ["|", "+", " "].into_iter().find(|&separator| {
            let is_listed =
                |part: &str| only_char(part.trim()).is_some() || is_empty_move(part.trim());
            text.contains(separator)
                && ((separator == " " && self.ends_in_space)
                    || text.split(separator).all(is_listed))
        });
        if is_empty_move(text) {
            self.entries.push(Entry::Empty);
        } else if let Some(separator) = separator {
            if separator != "|" {
                self.input
                    .note(self.span.clone(), format!("`{shown}` is read as a choice of symbols"));
            }
            for part in text.split(separator).map(str::trim).filter(|part| !part.is_empty()) {
                match plain_entry(&mut Cursor::new(part)) {
                    Some(entry) => self.entries.push(entry),
                    None => self.phrase(part),
                }
            }
        } else if let Some(ranges) = ranges(text) {
            self.entries.extend(ranges);
        } else if let Some(help) = typographic_help(text) {
            let message = "this label has a typographic character";
            self.input.error(self.span.clone(), message).help(help);
        } else {
            // White space would cut the token in two in a word.
            let token = text.split_whitespace().collect::<Vec<_>>().join("_");
            if token != text || is_shorthand(text) {
                let message = format!("`{shown}` is read as one symbol, `{}`", shortened(&token));
                self.input.warning(self.span.clone(), message).help("list symbols as `a, b, 0-9`");
            }
            self.entries.push(Entry::Word(token.into()));
        }
    }

    /// `a` for OpenFst's `a:a` and `a:a/0.5`. Any other output is refused.
    fn without_output(&mut self, text: &'a str) -> &'a str {
        let (pair, weight) = text.rsplit_once('/').unwrap_or((text, "0"));
        if let Some(symbol) = copied_symbol(pair).filter(|_| weight.parse::<f64>().is_ok()) {
            if pair != text {
                self.input.note(self.span.clone(), "this weight is dropped");
            }
            return symbol;
        }
        let splits =
            |sign: &str| text.split_once(sign).is_some_and(|(a, b)| !a.is_empty() && !b.is_empty());
        let what = if ["->", "→", ";"].into_iter().any(splits) {
            "a pushdown automaton or a Turing machine"
        } else if ["/", ":"].into_iter().any(splits) {
            "a transducer, such as a Mealy machine, or of a pushdown or weighted automaton"
        } else {
            return text;
        };
        let message = format!("this is a transition of {what}, which efsc does not read from DOT");
        let help = format!("if `{0}` is one symbol, write '{0}'", shortened(text));
        self.input.error(self.span.clone(), message).help(help);
        "ε"
    }
}
