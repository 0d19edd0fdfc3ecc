//! From the lexemes of a BNF file to a grammar.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::lexer::{self, Lexeme};
use crate::Result;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::base::text::{only_char, shortened};
use crate::formats::cursor::{Spanned, is_blank};
use crate::formats::extended::tree::{NodeId, Tree};
use crate::formats::extended::{Reader, Terminals, Token, class};
use crate::formats::informal;
use crate::formats::input::{Input, Read};

pub fn read(input: &mut Input) -> Result<Read> {
    read_file(false, input)
}

/// For EBNF with `<names>`: brackets always group, and commas may separate quoted terminals.
pub fn read_as_ebnf(input: &mut Input) -> Result<Read> {
    read_file(true, input)
}

fn read_file(is_ebnf: bool, input: &mut Input) -> Result<Read> {
    let quotes = lexer::quotes_terminals(input.text);
    let lexemes = lexer::lexemes(quotes, input);
    let mut rules = lexemes.chunk_by(|_, next| !matches!(next.1, Lexeme::Head(_))).collect_vec();
    let all_end_in = |stop| {
        rules.iter().all(|rule| rule.last().is_some_and(|last| last.1 == Lexeme::Bare(stop)))
    };
    if all_end_in(";") || (quotes && all_end_in(".")) {
        rules.iter_mut().for_each(|rule| *rule = &rule[..rule.len().max(2) - 1]);
    }
    let mut file =
        File { reader: Reader::default(), quotes, is_ebnf, bare: Vec::new(), group: None };
    for rule in rules {
        let (start, Lexeme::Head(name), _) = rule[0] else {
            input.unexpected(rule[0].0..rule[0].2, "a rule, such as `<name> ::= …`");
            continue;
        };
        report_strays(rule, input);
        if !quotes && !is_ebnf {
            informal::warn_of_group(start..rule[rule.len() - 1].2, input);
        }
        let tokens = file.tokens(rule, input);
        let body = file.reader.right_side(tokens, input);
        file.reader.define(&tidy(name), start..rule[rule.len() - 1].2, body);
    }
    file.reader.define_missing(empty_by_name);
    file.warn_of_punctuation(input);
    let terminals = match file.reader.terminals_by_names(input) {
        Terminals::Characters => file.terminals_by_words(input),
        Terminals::Tokens => Terminals::Tokens,
    };
    file.reader.finish(terminals, "<name> ::= \"text\"", input)
}

/// Reports a line of prose, or a rule with a mistyped `::=`, that would silently continue `rule`.
fn report_strays(rule: &[Spanned<Lexeme>], input: &mut Input) {
    let text = input.text;
    let indentation = |offset: usize| {
        let before = text[..offset].trim_end_matches(is_blank);
        (before.is_empty() || before.ends_with('\n')).then(|| offset - before.len())
    };
    let own = indentation(rule[0].0);
    for [before, name, next] in rule.array_windows() {
        let is_outdented = !matches!(before.1, Lexeme::Head(_) | Lexeme::Bar)
            && indentation(name.0).is_some_and(|width| Some(width) <= own);
        if let (true, Lexeme::Name(_), Lexeme::Bare(sign)) = (is_outdented, name.1, next.1)
            && (sign.starts_with([':', '=', '→']) || sign == "->")
        {
            let error =
                input.error(next.0..next.2, format!("expected `::=`, found `{}`", shortened(sign)));
            error.help("indent the line if it continues the rule above");
        } else if let (true, Lexeme::Bare(first), Lexeme::Bare(second)) =
            (is_outdented, name.1, next.1)
            && [first, second].iter().all(|word| word.starts_with(char::is_alphabetic))
        {
            let warning =
                input.warning(name.0..next.2, "this line is read as more of the rule above");
            warning.help("indent it if that is meant, or start it with `#` to make it a comment");
        }
    }
}

/// `// words`, `/* words` or `# words`.
fn starts_comment(text: &str) -> bool {
    let mut words = ["//", "/*", "# "].into_iter().filter_map(|opener| text.strip_prefix(opener));
    words.any(|words| words.trim_start_matches(' ').starts_with(char::is_alphabetic))
}

fn tidy(name: &str) -> String {
    name.split_whitespace().join(" ")
}

fn empty_by_name(name: &str, tree: &mut Tree) -> Option<NodeId> {
    let is_empty = ["empty", "epsilon", "ε"].iter().any(|word| name.eq_ignore_ascii_case(word));
    is_empty.then(|| tree.empty_word())
}

struct File<'a> {
    reader: Reader,
    /// Where terminals are quoted, brackets and `* + ?` are free to be operators.
    quotes: bool,
    is_ebnf: bool,
    bare: Vec<(&'a str, Span)>,
    /// The first bracket that was read as an operator.
    group: Option<Span>,
}

impl<'a> File<'a> {
    /// The right side of `rule`, which starts with its head.
    fn tokens(&mut self, rule: &[Spanned<Lexeme<'a>>], input: &mut Input) -> Vec<Spanned<Token>> {
        let mut tokens: Vec<Spanned<Token>> = Vec::with_capacity(rule.len());
        for (index, &(start, lexeme, end)) in rule.iter().enumerate().skip(1) {
            let (_, previous, previous_end) = rule[index - 1];
            if tokens.last().is_some_and(|last| start < last.2) {
                continue;
            }
            if self.quotes
                && let Some(inside) = class::plain_ranges(&input.text[start..])
            {
                let span = start..start + inside.len() + 2;
                let class = class::read(inside, span.clone(), &mut self.reader.tree, input);
                tokens.push((start, Token::Leaf(class), span.end));
                continue;
            }
            if matches!(previous, Lexeme::Head(_) | Lexeme::Bar)
                && let Some(range) = self.bare_range(&rule[index..], input)
            {
                tokens.push(range);
                continue;
            }
            let is_between_strings = matches!(
                (previous, rule.get(index + 1)),
                (Lexeme::Quoted(first), Some((_, Lexeme::Quoted(last), _)))
                    if only_char(first).zip(only_char(last)).is_some_and(|(a, b)| a < b)
            );
            let token = match lexeme {
                Lexeme::Bare("-") if is_between_strings => Token::Except,
                Lexeme::Head(name) | Lexeme::Name(name) => {
                    Token::Leaf(self.reader.name(&tidy(name), start..end))
                }
                Lexeme::Quoted(text) => Token::Leaf(self.quoted(text, start..end, input)),
                Lexeme::Bare(text) => self.bare(text, start..end, previous_end == start, input),
                Lexeme::Bar => {
                    informal::warn_of_double_bar(start..end, input);
                    Token::Or
                }
                Lexeme::Ellipsis => Token::Ellipsis,
            };
            tokens.push((start, token, end));
        }
        self.reader.read_dashes_as_ranges(&mut tokens, input);
        tokens
    }

    /// The first alternative of `rest`, if it is just `a..z`, `0-9` or `[0-9]`.
    fn bare_range(
        &mut self,
        rest: &[Spanned<Lexeme>],
        input: &mut Input,
    ) -> Option<Spanned<Token>> {
        let last = rest.iter().take_while(|next| next.1 != Lexeme::Bar).last()?;
        let span = rest[0].0..last.2;
        let text = &input.text[span.clone()];
        let (first, last) = informal::range(text)?;
        input.note(span.clone(), format!("`{text}` is read as a range"));
        Some((span.start, Token::Leaf(self.reader.tree.range(first, last)), span.end))
    }

    fn quoted(&mut self, text: &str, span: Span, input: &mut Input) -> NodeId {
        if text.starts_with(' ') && lexer::has_name(text) {
            input.warning(span.clone(), "this is one string, so the name in it is plain text");
        }
        self.reader.string(text, span, input)
    }

    fn bare(&mut self, text: &'a str, span: Span, is_attached: bool, input: &mut Input) -> Token {
        let repeats = input.text[..span.start].ends_with(['>', ')', ']', '}'])
            && !input.text[span.end..].starts_with(|next: char| !next.is_whitespace());
        let character = only_char(text).filter(|&only| {
            self.quotes || (self.is_ebnf && (repeats || Token::bracket(only).is_some()))
        });
        if self.is_ebnf && self.quotes && text == "," {
            return Token::Comma;
        }
        if let Some(bracket) = character.and_then(Token::bracket) {
            self.group.get_or_insert(span);
            return bracket;
        }
        if let Some(postfix) = character.and_then(Token::postfix) {
            if !is_attached {
                let error =
                    input.error(span, format!("this `{text}` could be a terminal or a repetition"));
                error.help("quote it, or write it right after what it repeats");
            }
            return postfix;
        }
        if let Some(digits) = text.strip_prefix("#x") {
            return Token::Leaf(self.reader.code_point(digits, span, input));
        }
        if informal::spells_empty_word(text) {
            return Token::Leaf(self.reader.tree.empty_word());
        }
        if text.contains("::=") {
            input.error(span.clone(), "expected a name in angle brackets before `::=`");
        } else if informal::resembles_empty_word(text) {
            let warning =
                input.warning(span.clone(), format!("`{text}` is not read as the empty word"));
            warning.help("write `ε` for that");
        } else if starts_comment(&input.text[span.start..]) {
            let warning =
                input.warning(span.clone(), "this is read as terminals, not as a comment");
            warning.help("where nothing is quoted, a comment needs a line of its own");
        }
        informal::warn_of_false_bar(span.clone(), input);
        self.bare.push((text, span));
        Token::Leaf(self.reader.tree.text(text))
    }

    /// Says how punctuation was read where it could be terminals or operators.
    fn warn_of_punctuation(&self, input: &mut Input) {
        let find =
            |test: &dyn Fn(&str) -> bool| self.bare.iter().find(|bare| test(bare.0)).cloned();
        if self.quotes || self.is_ebnf {
            if let Some((text, span)) =
                find(&|text| self.quotes && !text.starts_with(char::is_alphanumeric))
            {
                let message = format!("this bare `{text}` is read as a terminal");
                input.warning(span, message).help(
                    "where some terminals are quoted, brackets group and `;` starts a comment: \
                     quote them all",
                );
            } else if let (Some(group), Some(_)) = (&self.group, self.bare.first()) {
                let warning = input.warning(group.clone(), "this bracket is read as an operator");
                warning.help("quote it if it is a terminal");
            }
        } else if let Some((text, span)) = find(&|text| matches!(text, "{" | "[" | ";" | "?")) {
            let message =
                format!("the file quotes nothing, so this `{text}` is read as a terminal");
            let option = input.context.name_of(Setting::ReadAs("ebnf"));
            let help = format!("brackets group with {option}, or with the terminals in quotes");
            input.warning(span, message).help(help);
        } else if let Some((_, span)) = self.bare.iter().find(|(text, span)| {
            matches!(*text, "*" | "+")
                && input.text[..span.start].ends_with(['>', ')'])
                && !input.text[span.end..].starts_with(|next: char| !next.is_whitespace())
        }) {
            let message = "the file quotes nothing, so this is read as a terminal";
            input.warning(span.clone(), message).help("with the terminals in quotes, it repeats");
        }
    }

    /// A bare word is a token, unless each of its letters is a terminal by itself too.
    fn terminals_by_words(&self, input: &mut Input) -> Terminals {
        let letters: FxHashSet<char> =
            self.bare.iter().filter_map(|bare| only_char(bare.0)).collect();
        let mut words = (self.bare.iter())
            .filter(|(text, _)| text.starts_with(char::is_alphabetic) && only_char(text).is_none());
        let Some(first) = words.clone().next().filter(|_| input.options.split.is_none()) else {
            return Terminals::Characters;
        };
        let keyword = words.find(|(word, _)| !word.chars().all(|letter| letters.contains(&letter)));
        let ((word, span), terminals, reading, setting) = match keyword {
            Some(keyword) => (keyword, Terminals::Tokens, "one token", Setting::Chars),
            None => (first, Terminals::Characters, "its characters", Setting::Tokens),
        };
        let option = input.context.name_of(setting);
        let message =
            format!("`{}` is read as {reading}, and so is each terminal", shortened(word));
        input.note(span.clone(), message).help(format!("{option} gives the other reading"));
        terminals
    }
}
