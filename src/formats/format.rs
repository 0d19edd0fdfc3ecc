//! The one table of the formats, and all that follows from it.

use std::borrow::Cow;
use std::fmt;

use self::Reader::{Borrowed, Own, WriteOnly};
use super::extended::raise::Helpers;
use super::input::{Input, Read};
use super::{abnf, antlr, att, bnf, cfg, decode, dot, ebnf, efs, jflap, json, mata, regex};
use super::{gbnf, latex, table, tikz, us, yacc};
use crate::base::context::Context;
use crate::ir::{Cfg, Csg, Efs, Kind, Language, Nfa, Pda, UsProgram};
use crate::{Error, Result};

/// A row of the table.
struct Declaration {
    name: &'static str,
    extensions: &'static [&'static str],
    reader: Reader,
    /// The format holds a kind of language exactly if one of these takes that kind.
    writers: &'static [Writer],
    /// Whether a text, after its comments, starts as no other format's does. By default none does.
    is_opening: fn(&str) -> bool,
    /// The names of each [`Dialect`](super::dialect::Dialect) that its reader settles.
    dialects: &'static [&'static [&'static str]],
    /// See [`Format::takes_rules`].
    takes_rules: bool,
    /// Prepares a file's text for the reader. By default it is put into NFC.
    normalize: fn(&str) -> Cow<'_, str>,
}

enum Reader {
    Own(fn(&mut Input) -> Result<Read>),
    /// The format is a special case of another, and is offered only under that one's name.
    Borrowed(fn(&mut Input) -> Result<Read>),
    WriteOnly,
}

enum Writer {
    Efs(fn(&Efs, &Context) -> Result<String>),
    Us(fn(&UsProgram, &Context) -> Result<String>),
    Cfg(fn(&Cfg, &Context) -> Result<String>),
    /// Of a grammar, in a notation that has repetitions and options.
    Expressions(fn(&Cfg, Helpers, &Context) -> Result<String>),
    Csg(fn(&Csg, &Context) -> Result<String>),
    Automaton(fn(&Nfa, &Context) -> Result<String>),
    AutomatonInChunks(for<'a> fn(&'a Nfa, &Context) -> Result<Chunks<'a>>),
    Pda(fn(&Pda, &Context) -> Result<String>),
    AnyKind(fn(&Language, &Context) -> Result<String>),
}

type Chunks<'a> = Box<dyn Iterator<Item = String> + 'a>;

/// Makes the enum [`Format`] and its declarations from the same rows, so that neither can lack one.
macro_rules! formats {
    ($($(#[$doc:meta])+ $variant:ident: $name:expr, $extensions:expr, $reader:expr, $writers:expr
        $(, $field:ident: $value:expr)*;)+) => {
        /// A text format that efsc reads or writes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])+ $variant,)+
        }

        static TABLE: &[(Format, Declaration)] = &[$((Format::$variant, Declaration {
            $($field: $value,)*
            ..Declaration {
                name: $name, extensions: &$extensions, reader: $reader, writers: &$writers,
                is_opening: |_| false, dialects: &[], takes_rules: true, normalize: decode::normalize,
            }
        }),)+];
    };
}

// Every row gives a name, extensions, a reader and writers, and then any other fields.
// A new format goes at the end, since programs can see the order and the discriminants.
formats! {
    /// An elementary formal system.
    Efs: "efs", ["efs"], Own(efs::read), [Writer::Efs(|system, _| Ok(efs::write(system)))],
        is_opening: |text| starts_with_any(text, &["@start", "@alphabet", "@variables", "@erasing"]);
    /// A unary string logic program, which is Prolog.
    Us: "us", ["us", "pl"], Own(us::read), [Writer::Us(|program, _| Ok(us::write(program)))],
        is_opening: |text| text.starts_with(":-");
    /// A context-free grammar in NLTK or textbook style.
    Cfg: "cfg", ["cfg", "pcfg", "fcfg"], Own(cfg::read),
        [Writer::Cfg(|grammar, _| Ok(cfg::write(grammar)))],
        dialects: cfg::DIALECTS, normalize: cfg::normalize_unless_exact;
    /// ABNF (RFC 5234 and RFC 7405).
    Abnf: "abnf", ["abnf"], Own(abnf::read), [Writer::Expressions(abnf::write)];
    /// BNF with angle brackets.
    Bnf: "bnf", ["bnf"], Own(bnf::read), [Writer::Cfg(bnf::write)],
        dialects: bnf::DIALECTS;
    /// W3C or ISO EBNF. The first is written.
    Ebnf: "ebnf", ["ebnf"], Own(ebnf::read), [Writer::Expressions(ebnf::write)],
        dialects: ebnf::DIALECTS;
    /// A yacc or Bison grammar.
    Yacc: "yacc", ["y", "yy", "yacc", "ypp"], Own(yacc::read), [Writer::Cfg(yacc::write)];
    /// A JFLAP automaton or grammar.
    Jflap: "jflap", ["jff", "jflap"], Own(jflap::read),
        [Writer::Cfg(jflap::write_grammar), Writer::Csg(jflap::write_unrestricted),
            Writer::Automaton(jflap::write_automaton), Writer::Pda(jflap::write_pushdown)],
        is_opening: |text| starts_with_any(text, &["<?xml", "<structure>", "<structure ", "<!--", "<!DOCTYPE"]);
    /// An automaton as AT&T text.
    Att: "att", ["att"], Own(att::read), [Writer::AutomatonInChunks(att::chunks)],
        dialects: att::DIALECTS;
    /// An NFA of Mata. It is read with symbols or bits, and written with symbols.
    Mata: "mata", ["mata"], Own(mata::read), [Writer::Automaton(mata::write)],
        is_opening: |text| starts_with_any(text, &["@NFA", "@DFA", "@AFA", "@NFT"]);
    /// An automaton in Graphviz's DOT.
    Dot: "dot", ["dot", "gv"], Own(dot::read),
        [Writer::Automaton(|nfa, _| Ok(dot::write(nfa))),
            Writer::Pda(|pda, _| Ok(dot::write_pushdown(pda)))],
        is_opening: dot::starts_graph, dialects: dot::DIALECTS;
    /// A regular expression.
    // The IR has no kind for patterns: a pass makes one as text, for `regex::write`.
    Regex: "regex", ["regex", "re"], Own(regex::read), [],
        normalize: regex::normalize_unless_exact;
    /// efsc's own JSON.
    Json: "json", ["json"], Own(json::read),
        [Writer::AnyKind(|language, _| Ok(json::write(language)))],
        is_opening: |it| it.strip_prefix('{').is_some_and(|it| it.trim_start().starts_with('"'));
    /// An automaton as a TikZ picture. It is only written.
    Tikz: "tikz", ["tikz", "tex"], WriteOnly, [Writer::Automaton(|nfa, _| Ok(tikz::write(nfa)))];
    /// An automaton's transition table.
    Table: "table", ["table"], Own(table::read), [Writer::Automaton(table::write)],
        dialects: table::DIALECTS;
    /// A grammar in NLTK style without ranges or escapes, since NLTK has none. It is read as
    /// [`Format::Cfg`].
    Nltk: "nltk", [], Borrowed(cfg::read), [Writer::Cfg(cfg::write_for_nltk)],
        dialects: cfg::DIALECTS, normalize: cfg::normalize_unless_exact;
    /// A DFA in DOT with one edge for each symbol, as AALpy needs it. Each label is one symbol.
    Aalpy: "aalpy", [], Own(dot::read_as_aalpy), [Writer::Automaton(dot::write_for_aalpy)],
        dialects: dot::DIALECTS;
    /// A regular expression as textbooks write it, where `+` is union.
    // Like `Regex`, it is written from a pattern, by `regex::write_textbook`.
    Textbook: "textbook", [], Own(regex::read_textbook), [];
    /// llama.cpp's grammars.
    // The API removes left recursion first, since that takes a pass.
    Gbnf: "gbnf", ["gbnf"], Own(gbnf::read), [Writer::Expressions(gbnf::write)],
        normalize: decode::with_plain_line_ends;
    /// The BNF of routing protocols (RFC 5511). It is only read.
    Rbnf: "rbnf", ["rbnf"], Own(bnf::read_with_groups), [], dialects: bnf::DIALECTS;
    /// An ANTLR 4 grammar. It is only read.
    Antlr: "antlr", ["g4"], Own(antlr::read), [],
        is_opening: antlr::starts_grammar, normalize: antlr::normalize;
    /// A grammar of type 0 or 1: the notation of [`Format::Cfg`], with any left sides.
    Csg: "csg", ["csg"], Own(cfg::read_unrestricted),
        [Writer::Csg(|grammar, _| Ok(cfg::write_unrestricted(grammar))),
            Writer::Cfg(|grammar, _| Ok(cfg::write_unrestricted(&grammar.clone().into())))],
        dialects: cfg::DIALECTS, takes_rules: false;
    /// A grammar or a transition table in LaTeX. It is only written.
    // The extension `tex` is TikZ's, and the command gives it to this format where that does not suit.
    Latex: "latex", [], WriteOnly,
        [Writer::Cfg(|grammar, _| Ok(latex::write_grammar(grammar))),
            Writer::Csg(|grammar, _| Ok(latex::write_unrestricted(grammar))),
            Writer::Automaton(latex::write_table),
            Writer::Pda(|pda, _| Ok(latex::write_pushdown(pda)))];
}

fn starts_with_any(text: &str, openings: &[&str]) -> bool {
    openings.iter().any(|opening| text.starts_with(opening))
}

impl Format {
    fn declaration(self) -> &'static Declaration {
        &TABLE[self as usize].1
    }

    /// Every format.
    pub fn all() -> impl Iterator<Item = Format> + Clone {
        TABLE.iter().map(|row| row.0)
    }

    /// Its name, such as `abnf`.
    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    /// The format that has this [name](Format::name).
    pub fn from_name(name: &str) -> Option<Format> {
        Format::all().find(|format| format.name() == name)
    }

    /// The format that an extension, in either case and without its dot, stands for.
    pub fn from_extension(extension: &str) -> Option<Format> {
        let extension = extension.to_ascii_lowercase();
        Format::all().find(|format| format.declaration().extensions.contains(&&*extension))
    }

    /// The usual extension of its files, without the dot, if one stands for it.
    pub fn extension(self) -> Option<&'static str> {
        self.declaration().extensions.first().copied()
    }

    /// Whether a file in it can lack rules, for [`linking`](super::linking) to supply.
    pub(super) fn takes_rules(self) -> bool {
        self.declaration().takes_rules
    }

    /// Whether its files can have repetitions and options, which are then the helpers of their grammar.
    pub(crate) fn has_expressions(self) -> bool {
        use Format::*;
        matches!(self, Abnf | Antlr | Bnf | Ebnf | Gbnf | Rbnf | Regex | Textbook)
    }

    pub(super) fn from_opening(text: &str) -> Option<Format> {
        Format::all().find(|format| (format.declaration().is_opening)(text))
    }

    /// The names that [`Options::dialect`](crate::Options::dialect) can have for it.
    pub fn dialects(self) -> impl Iterator<Item = &'static str> {
        self.declaration().dialects.iter().flat_map(|names| names.iter().copied())
    }

    /// Whether efsc reads it by this name.
    pub fn is_read(self) -> bool {
        matches!(self.declaration().reader, Own(_))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The text that the reader of `format` is to be handed.
pub fn prepare(format: Format, text: &str) -> Result<Cow<'_, str>> {
    if let Some(offset) = text.find('\0') {
        let line = text[..offset].matches('\n').count() + 1;
        return Err(Error::refused(format!("{}: line {line} has a NUL byte", decode::BINARY)));
    }
    Ok((format.declaration().normalize)(text))
}

pub fn read(format: Format, input: &mut Input) -> Result<Read> {
    let (Own(read) | Borrowed(read)) = format.declaration().reader else {
        return Err(Error::refused(format!("efsc writes {format}, and does not read it")));
    };
    let read = read(input)?;
    input.check()?;
    Ok(read)
}

/// Whether `format` can hold a language of this kind as it is.
pub fn holds(format: Format, kind: Kind) -> bool {
    format.declaration().writers.iter().any(|writer| match writer {
        Writer::Efs(_) => kind == Kind::Efs,
        Writer::Us(_) => kind == Kind::Us,
        Writer::Cfg(_) | Writer::Expressions(_) => kind == Kind::Cfg,
        Writer::Csg(_) => kind == Kind::Csg,
        Writer::Automaton(_) | Writer::AutomatonInChunks(_) => kind == Kind::Automaton,
        Writer::Pda(_) => kind == Kind::Pda,
        Writer::AnyKind(_) => true,
    })
}

/// A language's text in parts, so that a large one need not be in memory as a whole.
pub fn chunks<'a>(
    language: &'a Language,
    format: Format,
    helpers: Helpers,
    context: &Context,
) -> Result<Chunks<'a>> {
    for writer in format.declaration().writers {
        let text = match (writer, language) {
            (Writer::Efs(write), Language::Efs(system)) => write(system, context),
            (Writer::Us(write), Language::Us(program)) => write(program, context),
            (Writer::Cfg(write), Language::Cfg(grammar)) => write(grammar, context),
            (Writer::Expressions(write), Language::Cfg(grammar)) => {
                write(grammar, helpers, context)
            }
            (Writer::Expressions(_), _) => continue,
            (Writer::Csg(write), Language::Csg(grammar)) => write(grammar, context),
            (Writer::Automaton(write), Language::Automaton(nfa)) => write(nfa, context),
            (Writer::AutomatonInChunks(write), Language::Automaton(nfa)) => {
                return write(nfa, context);
            }
            (Writer::Pda(write), Language::Pda(pda)) => write(pda, context),
            (Writer::AnyKind(write), _) => write(language, context),
            (Writer::Efs(_) | Writer::Us(_) | Writer::Cfg(_) | Writer::Csg(_), _) => continue,
            (Writer::Automaton(_) | Writer::AutomatonInChunks(_) | Writer::Pda(_), _) => continue,
        };
        return Ok(Box::new(std::iter::once(text?)));
    }
    Err(Error::refused(format!("{} cannot be written as {format}", language.kind().phrase())))
}
