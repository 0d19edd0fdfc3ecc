//! The flags that several commands share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, ValueEnum};

use efsc::{Approximation, Format, Limits, Options, Resource, Setting, Split};
use itertools::Itertools;

#[derive(Args)]
pub struct General {
    /// Print no notes, warnings or progress
    #[arg(short, long, global = true, help_heading = "Messages")]
    pub quiet: bool,
    /// When to colour messages
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Messages"
    )]
    pub color: ColorChoice,
    /// The most states of any automaton [default: 5,000,000]
    #[arg(long, global = true, value_name = "N", value_parser = count, help_heading = "Limits")]
    max_states: Option<usize>,
    /// The most clauses or rules of any program or grammar [default: 5,000,000]
    #[arg(long, global = true, value_name = "N", value_parser = count, help_heading = "Limits")]
    max_clauses: Option<usize>,
    /// The most steps of a search that might never end [default: 5,000,000]
    #[arg(long, global = true, value_name = "N", value_parser = count, help_heading = "Limits")]
    max_steps: Option<usize>,
    /// The most memory, such as 500MB [default: 4GiB]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    max_memory: Option<usize>,
}

impl General {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.max_states = self.max_states.unwrap_or(limits.max_states);
        limits.max_clauses = self.max_clauses.unwrap_or(limits.max_clauses);
        limits.max_steps = self.max_steps.map_or(limits.max_steps, |steps| steps as u64);
        let affordable = || limits.max_memory.min(crate::memory::affordable());
        limits.max_memory = self.max_memory.unwrap_or_else(affordable);
        limits
    }
}

/// How an input file is read.
#[derive(Args, Clone)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The input's format [default: by its extension and content]
    #[arg(long, value_name = "FORMAT", value_parser = readable_format())]
    from: Option<Format>,
    /// The predicate, rule or state to start from
    #[arg(long, value_name = "NAME")]
    pub start: Option<String>,
    /// Symbols to add to the alphabet, written like a word
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    alphabet: Option<String>,
    /// White space separates symbols, in words and in a grammar's strings
    #[arg(long, conflicts_with = "chars")]
    tokens: bool,
    /// Each character is a symbol, in words and in a grammar's strings
    #[arg(long)]
    chars: bool,
    /// Read and write regular expressions as textbooks do: + is union, λ the empty word
    #[arg(long)]
    pub textbook: bool,
    /// Read the input in this dialect of its format [default: detected; `check` shows it]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = dialect())]
    dialect: Vec<String>,
    /// A backslash escapes in BNF and EBNF
    #[arg(long, conflicts_with = "no_escapes")]
    escapes: bool,
    /// A backslash is itself in BNF and EBNF
    #[arg(long)]
    no_escapes: bool,
    /// A pushdown automaton accepts by empty stack, not by final state
    #[arg(long)]
    empty_stack: bool,
    /// Take the rules that the grammar lacks or gives as prose from this file; or an ANTLR lexer
    #[arg(long, value_name = "FILE")]
    pub include: Vec<PathBuf>,
    /// The input's encoding, such as shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl Reading {
    pub fn with_start(&self, start: Option<String>) -> Self {
        Self { start, ..self.clone() }
    }

    pub fn options(&self, general: &Options) -> Options {
        let mut options = general.clone();
        options.encoding = self.encoding.clone();
        options.format = self.from;
        options.start = self.start.clone();
        options.alphabet = self.alphabet.clone();
        options.split = self.tokens.then_some(Split::Tokens).or(self.chars.then_some(Split::Chars));
        options.textbook_regex = self.textbook;
        options.empty_stack = self.empty_stack;
        options.dialect = self.dialect.clone();
        options.dialect.extend(self.escapes.then(|| "escapes".to_owned()));
        options.dialect.extend(self.no_escapes.then(|| "no-escapes".to_owned()));
        options
    }
}

/// How much of a list is wanted.
#[derive(Args, Clone, Copy)]
pub struct Bounds {
    /// List nothing longer than this many symbols
    #[arg(long, value_name = "N", value_parser = count)]
    max_len: Option<usize>,
    /// List at most this many [default: 1,000 of a list without an end]
    #[arg(long, value_name = "N", value_parser = count)]
    limit: Option<usize>,
}

impl Bounds {
    pub fn options(self, general: &Options) -> Options {
        let mut options = general.clone();
        (options.max_len, options.max_count) = (self.max_len, self.limit);
        options
    }
}

/// What a regular form is to be for a grammar that embeds itself.
#[derive(Args)]
pub struct Approximating {
    /// Give a regular form for a grammar that embeds itself, exact to --depth
    #[arg(long, value_name = "SIDE", requires = "to")]
    approximate: Option<Side>,
    /// How deep the words of an approximation may nest, as brackets do
    #[arg(long, value_name = "N", value_parser = count, default_value = "2", requires = "approximate")]
    depth: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Side {
    /// a subset: the words that nest no deeper
    Under,
    /// a superset, whose other strings all nest deeper
    Over,
}

impl Approximating {
    pub fn choice(&self) -> Option<Approximation> {
        self.approximate.map(|side| match side {
            Side::Under => Approximation::Under(self.depth),
            Side::Over => Approximation::Over(self.depth),
        })
    }
}

/// What the library's messages are to call a setting.
pub fn flag_for(setting: Setting) -> String {
    let flag = match setting {
        Setting::ReadAs(format) => return format!("--from {format}"),
        Setting::WriteAs(format) => return format!("--format {format}"),
        Setting::Form(form) => return format!("--to {form}"),
        Setting::Method(method) => return format!("--method {method}"),
        Setting::Dialect(name @ ("escapes" | "no-escapes")) => return format!("--{name}"),
        Setting::Dialect(name) => return format!("--dialect {name}"),
        Setting::View(name) => return format!("--show {name}"),
        Setting::Include => "--include",
        Setting::Start => "--start",
        Setting::Alphabet => "--alphabet",
        Setting::Chars => "--chars",
        Setting::Tokens => "--tokens",
        Setting::TextbookRegex => "--textbook",
        Setting::Encoding => "--encoding",
        Setting::InputFormat => "--from",
        Setting::JsonWriter => "`efsc transform --format json`",
        Setting::Railroad => "`efsc draw --show railroad`",
        Setting::Goal => "--goal",
        Setting::Approximation => "--approximate",
        Setting::EmptyStack => "--empty-stack",
        Setting::Complete => "--complete",
        Setting::MinLen => "--min-len",
        Setting::MaxLen => "--max-len",
        Setting::MaxCount => "--limit",
        Setting::Limit(Resource::States) => "--max-states",
        Setting::Limit(Resource::Clauses) => "--max-clauses",
        Setting::Limit(Resource::Steps) => "--max-steps",
        Setting::Limit(Resource::Memory) => "--max-memory",
        _ => return setting.to_string(),
    };
    flag.to_owned()
}

fn readable_format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::all().filter(|format| format.is_read()).map(Format::name))
        .try_map(|name| Format::from_name(&name).ok_or("unknown format"))
}

fn dialect() -> PossibleValuesParser {
    PossibleValuesParser::new(Format::all().flat_map(Format::dialects).unique())
}

/// A whole number, perhaps with `,` or `_` between its thousands.
pub fn count(text: &str) -> Result<usize, String> {
    let digits = text.replace([',', '_'], "");
    digits.parse().map_err(|_| "expected a whole number, such as 1000000".to_owned())
}

fn size(text: &str) -> Result<usize, String> {
    let expected = || "expected a size, such as 500MB or 4GiB".to_owned();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number: f64 = number.trim().replace([',', '_'], "").parse().map_err(|_| expected())?;
    let unit = unit.to_ascii_lowercase();
    let (power, suffix) = match unit.chars().next().and_then(|prefix| "kmgt".find(prefix)) {
        Some(index) => (index as i32 + 1, &unit[1..]),
        None => (0, unit.as_str()),
    };
    let base: f64 = match suffix {
        "b" => 1000.0,
        "" | "i" | "ib" => 1024.0,
        _ => return Err(expected()),
    };
    if number > 0.0 { Ok((number * base.powi(power)) as usize) } else { Err(expected()) }
}

#[cfg(test)]
mod tests {
    use super::size;

    #[test]
    fn sizes_take_decimal_and_binary_units() {
        assert_eq!(
            ["4GiB", "500MB", "1.5k", "64 m", "100"].map(size),
            [4 << 30, 500_000_000, 1536, 64 << 20, 100].map(Ok)
        );
        assert!(["", "MB", "-1G", "4 gallons"].map(size).iter().all(Result::is_err));
    }
}
