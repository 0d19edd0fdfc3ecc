//! Collects a file's rules, and makes a grammar of them.

use rustc_hash::FxHashSet;

use super::lower::{Lowered, Terminals, lower};
use super::right_side::{self, Token};
use super::tree::{Definition, NodeId, Tree};
use super::{class, escapes};
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::base::text::suggestion;
use crate::formats::cursor::{Cursor, Spanned};
use crate::formats::dialect::Escapes;
use crate::formats::errors::name_list;
use crate::formats::input::{Input, Prose, Read};
use crate::formats::word::Split;
use crate::ir::{Language, NameId};
use crate::{Error, Result};

/// About as many names as fit on one line with the rest of the note.
const MOST_NAMES_LISTED: usize = 5;

#[derive(Default)]
pub struct Reader {
    pub tree: Tree,
    /// Where each name was first met.
    first_met: Vec<Span>,
    prose: Vec<Prose>,
}

impl Reader {
    pub fn name(&mut self, name: &str, span: Span) -> NodeId {
        let node = self.tree.name(name);
        self.first_met.resize(self.tree.names.len(), span);
        node
    }

    /// Where a name was first met.
    pub fn place_of(&self, name: NameId) -> Span {
        self.first_met[name.index()].clone()
    }

    /// Prose is an error at once, unless a start was chosen or a file included: then only if it
    /// turns out to be needed.
    pub fn prose(&mut self, span: Span, input: &mut Input) -> NodeId {
        if input.options.start.is_none() && input.options.includes.is_empty() {
            Prose { text: input.text[span.clone()].to_owned(), span }.refuse(input);
            return self.tree.empty_word();
        }
        self.prose_if_used(span, input)
    }

    /// Prose that is an error only if the start uses it.
    pub fn prose_if_used(&mut self, span: Span, input: &Input) -> NodeId {
        let prose = Prose { text: input.text[span.clone()].to_owned(), span: span.clone() };
        let nothing = self.tree.choice(Vec::new());
        self.define(&prose.text, span.clone(), nothing);
        let name = self.name(&prose.text, span);
        self.prose.push(prose);
        name
    }

    /// A quoted string of BNF or EBNF.
    pub fn string(
        &mut self,
        text: &str,
        span: Span,
        escapes: Escapes,
        input: &mut Input,
    ) -> NodeId {
        if input.text[span.end..].starts_with(&input.text[span.start..=span.start]) {
            let message = "a doubled quote ends one string and starts the next";
            let warning = input.warning(span.end - 1..span.end + 1, message);
            warning.help("for a quote inside a string, put the other kind around it");
        }
        if text.contains('\u{A0}') {
            let note =
                input.note(span.clone(), "the no-break space in this string is read as a space");
            note.help("write #xA0 for U+00A0 itself");
        }
        let text = text.replace('\u{A0}', " ");
        if escapes == Escapes::On {
            return self.tree.text(&escapes::unescaped(&text, span, input));
        }
        if let Some(escape) = escapes::likely_escape(&text) {
            escapes::warn(escape, span, input);
        }
        self.tree.text(&text)
    }

    /// `#xN`, from its digits.
    pub fn code_point(&mut self, digits: &str, span: Span, input: &mut Input) -> NodeId {
        let code = u32::from_str_radix(digits, 16).unwrap_or(u32::MAX);
        self.code_points(code, code, span, input)
    }

    pub fn code_points(&mut self, first: u32, last: u32, span: Span, input: &mut Input) -> NodeId {
        match class::characters_between(first, last, span, input) {
            Some((first, last)) => self.tree.range(first, last),
            None => self.tree.choice(Vec::new()),
        }
    }

    pub fn right_side(&mut self, tokens: Vec<Spanned<Token>>, input: &mut Input) -> NodeId {
        if let [(bar, Token::Or, end), ..] = tokens[..]
            && input.text[..bar].trim_end_matches([' ', '\t']).ends_with('\n')
        {
            let message = "nothing stands before this bar, so the rule has an empty alternative";
            input.warning(bar..end, message).help("remove the bar, or write \"\" before it");
        }
        right_side::parse(tokens, &mut self.tree, input)
    }

    /// Makes a range of `'a'-'z'`, which as a difference would take nothing away.
    pub fn read_dashes_as_ranges(&self, tokens: &mut [Spanned<Token>], input: &mut Input) {
        for index in 1..tokens.len().saturating_sub(1) {
            let character = |index: usize| match tokens[index].1 {
                Token::Leaf(node) => self.tree.as_char(node),
                _ => None,
            };
            let (start, token, end) = tokens[index];
            if token == Token::Except
                && let (Some(first), Some(last)) = (character(index - 1), character(index + 1))
                && first < last
                && (index < 2 || tokens[index - 2].1 != Token::Except)
            {
                tokens[index].1 = Token::Ellipsis;
                input.note(start..end, "between two characters, `-` is read as a range");
            }
        }
    }

    pub fn define(&mut self, name: &str, span: Span, body: NodeId) {
        self.name(name, span.clone());
        let name = self.tree.names.intern(name);
        self.tree.definitions.push(Definition { name, body, span });
    }

    /// Gives the names without rules the right sides that `built_in` has for them.
    pub fn define_missing(&mut self, built_in: impl Fn(&str, &mut Tree) -> Option<NodeId>) {
        for name in self.tree.undefined_names() {
            let text = self.tree.names[name].to_owned();
            if let Some(body) = built_in(&text, &mut self.tree) {
                self.define(&text, self.first_met[name.index()].clone(), body);
            }
        }
    }

    /// Strings are their characters, unless some name has no rule. Then that name stands for what a
    /// lexer would find, and so do the strings.
    pub fn terminals_by_names(&self, input: &mut Input) -> Terminals {
        let mut undefined = self.tree.undefined_names();
        undefined.retain(|&name| !input.defined_elsewhere.contains(&self.tree.names[name]));
        let Some(first) = undefined.first().filter(|_| input.options.split.is_none()) else {
            return Terminals::Characters;
        };
        let names = &self.tree.names;
        let list = name_list(undefined.iter().map(|&name| &names[name]), MOST_NAMES_LISTED);
        let message = match undefined.len() {
            1 => format!("{list} has no rule, so it and each string are read as tokens"),
            _ => format!("{list} have no rules, so they and each string are read as tokens"),
        };
        let defined = self.tree.definitions.iter().map(|rule| &names[rule.name]);
        let slip = undefined.iter().take(MOST_NAMES_LISTED).find_map(|&name| {
            let meant = suggestion(&names[name], defined.clone())?;
            Some(format!("is `{}` a slip for `{meant}`? If not, ", &names[name]))
        });
        let option = input.context.name_of(Setting::Chars);
        input.note(self.first_met[first.index()].clone(), message).help(format!(
            "{}separate a word's tokens by spaces, or use {option} to read strings as characters",
            slip.unwrap_or_default()
        ));
        Terminals::Tokens
    }

    /// The grammar, whose start is the first rule. The option `split` overrules `terminals`.
    pub fn finish(self, terminals: Terminals, example: &str, input: &mut Input) -> Result<Read> {
        input.check()?;
        if self.tree.definitions.is_empty() {
            return Err(input.fail(None, format!("the file has no rule, such as `{example}`")));
        }
        let terminals = match input.options.split {
            Some(Split::Chars) => Terminals::Characters,
            Some(Split::Tokens) => Terminals::Tokens,
            None => terminals,
        };
        self.into_grammar(terminals, input)
    }

    /// The grammar, for a notation in which no option changes what a terminal is.
    pub fn into_grammar(mut self, terminals: Terminals, input: &mut Input) -> Result<Read> {
        // Prose is defined while its rule is read, and so before it.
        let is_prose: FxHashSet<&str> = self.prose.iter().map(|prose| &*prose.text).collect();
        let defined = self.tree.definitions.iter().map(|rule| &self.tree.names[rule.name]);
        let first = defined.into_iter().find(|name| !is_prose.contains(name)).map(str::to_owned);
        let elsewhere = &input.defined_elsewhere;
        self.define_missing(|name, tree| elsewhere.contains(name).then(|| tree.choice(Vec::new())));
        let Lowered { mut grammar, spans, differences, end_of_input } =
            lower(self.tree, terminals, input.context.pass("reading"))?;
        grammar.start = first.and_then(|it| grammar.names.find(&it)).unwrap_or(grammar.start);
        input.clause_spans = grammar.rules.iter().map(|rule| spans[&rule.left].clone()).collect();
        Ok(Read { differences, end_of_input, prose: self.prose, ..Language::Cfg(grammar).into() })
    }
}

/// How many errors `read` finds in the file, without a word to the user.
pub fn count_errors(input: &Input, read: impl FnOnce(&mut Input) -> Result<Read>) -> usize {
    let context = input.context.silent_attempt(input.context.limits);
    match read(&mut Input::new(input.text, input.options, &context)) {
        Err(Error::Syntax(errors)) => errors.len(),
        _ => 0,
    }
}

/// Steps over Wirth's `""""` or Oberon's `"""`, each a string of one quote, and gives that quote.
pub fn quoted_quote<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let rest = cursor.rest();
    cursor.eat_any(&["\"\"\"\"", "\"\"\"", "''''", "'''"]).then(|| &rest[..1])
}
