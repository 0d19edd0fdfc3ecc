//! The syntax of Rust's `regex` crate, which is close to Python's and PCRE's.

use std::collections::BTreeSet;
use std::convert::Infallible;

use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind, RepetitionKind};
use regex_syntax::hir::{self, Class, ClassUnicode, Hir, HirKind};

use super::python;
use super::word_lists::WordLists;
use crate::Result;
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::errors::{DEEPEST_NESTING, nested_too_deeply};
use crate::formats::extended::tree::{Count, NodeId, Tree};
use crate::formats::input::Input;
use crate::formats::lookalikes::{is_typographic, lookalike_help};

/// The crate counts a level for a group, its alternatives, their sequence and a repetition.
const LEVELS_IN_A_GROUP: usize = 4;

pub fn is_suspect(character: char) -> bool {
    is_typographic(character) || "∗∣".contains(character)
}

/// The pattern at `span`, checked.
pub fn parse(span: Span, is_exact: bool, input: &mut Input) -> Result<Hir> {
    let pattern = &input.text[span.clone()];
    let mut checker =
        PatternChecker { offset: span.start, is_exact, braces: BTreeSet::new(), input };
    let limit = (DEEPEST_NESTING + 1) * LEVELS_IN_A_GROUP;
    let mut parser = ast::parse::ParserBuilder::new();
    parser.nest_limit(limit as u32).empty_min_range(true);
    let parsed = parser.build().parse(pattern).or_else(|_| {
        let respelled = python::respell(pattern);
        checker.braces = respelled.braces;
        parser.build().parse(&respelled.pattern).map_err(Box::new)
    });
    let mut ast = parsed.map_err(|error| {
        let message = match python::other_spelling(pattern, error.span().start.offset) {
            Some(advice) => format!("{}; {advice}", message(error.kind())),
            None => message(error.kind()),
        };
        checker.fail(error.span(), message)
    })?;
    checker.prepare(&mut ast);
    if let Some(brace) = checker.braces.first().filter(|_| !checker.input.has_errors()) {
        let error = checker
            .input
            .error(span.start + brace..span.start + brace + 1, "this `{` starts no count");
        error.help("write `\\{` for the character");
    }
    checker.input.check()?;
    let translated = hir::translate::Translator::new().translate(pattern, &ast);
    translated.map_err(|error| checker.fail(error.span(), error.kind().to_string()))
}

/// A pattern without word boundaries as an expression of `tree`.
pub fn expression(pattern: &Hir, lists: &mut WordLists, tree: &mut Tree) -> NodeId {
    let Ok(node) = hir::visit(pattern, TreeBuilder { tree, lists, finished: Vec::new() });
    node
}

pub fn characters_of(class: &Class) -> ClassUnicode {
    match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class().unwrap_or_else(ClassUnicode::empty),
    }
}

fn message(kind: &ErrorKind) -> String {
    match kind {
        ErrorKind::NestLimitExceeded(_) => nested_too_deeply(),
        ErrorKind::UnsupportedLookAround => {
            "this is a look-ahead or look-behind, which efsc cannot mean".to_owned()
        }
        ErrorKind::UnsupportedBackreference => {
            "this is a backreference, which efsc cannot mean in a regular expression".to_owned()
        }
        _ => kind.to_string(),
    }
}

struct PatternChecker<'a, 'i> {
    /// Where the pattern starts in the file.
    offset: usize,
    is_exact: bool,
    /// See [`python::Respelled::braces`]. Each is taken out when it is restored.
    braces: BTreeSet<usize>,
    input: &'i mut Input<'a>,
}

/// Where a part of the pattern stands.
#[derive(Clone, Copy)]
struct Position {
    at_start: bool,
    at_end: bool,
    depth: usize,
}

impl PatternChecker<'_, '_> {
    fn span(&self, span: &ast::Span) -> Span {
        self.offset + span.start.offset..self.offset + span.end.offset
    }

    fn fail(&mut self, span: &ast::Span, message: String) -> crate::Error {
        self.input.fail(Some(self.span(span)), message)
    }

    /// Refuses anchors inside the pattern, and narrows `.` to the user's alphabet.
    fn prepare(&mut self, pattern: &mut Ast) {
        let alphabet = self.input.options.alphabet_characters();
        let mut rest = vec![(pattern, Position { at_start: true, at_end: true, depth: 0 })];
        while let Some((ast, position)) = rest.pop() {
            let span = self.span(ast.span());
            match ast {
                Ast::Dot(dot) => {
                    if let Some(alphabet) = &alphabet {
                        *ast = any_of(alphabet, **dot);
                    }
                }
                Ast::Literal(literal) if self.braces.contains(&literal.span.start.offset) => {
                    self.restore_brace(literal, span);
                }
                Ast::Literal(_) | Ast::ClassBracketed(_) if self.is_exact => {}
                Ast::Literal(literal) => self.literal(literal, span),
                Ast::Assertion(assertion) => self.assertion(&assertion.kind, position, span),
                Ast::ClassBracketed(_) => self.pasted_characters(span),
                Ast::Group(_) if position.depth == DEEPEST_NESTING => {
                    self.input.error(span.start..span.start + 1, nested_too_deeply());
                }
                Ast::Group(group) => {
                    rest.push((&mut group.ast, Position { depth: position.depth + 1, ..position }));
                }
                Ast::Repetition(repetition) => {
                    self.possessive(repetition);
                    let once = repetition.op.kind == RepetitionKind::ZeroOrOne;
                    let (at_start, at_end) = (position.at_start && once, position.at_end && once);
                    rest.push((&mut repetition.ast, Position { at_start, at_end, ..position }));
                }
                Ast::Alternation(choice) => {
                    rest.extend(choice.asts.iter_mut().map(|part| (part, position)));
                }
                Ast::Concat(sequence) => {
                    let reads = |part: &Ast| !matches!(part, Ast::Flags(_) | Ast::Assertion(_));
                    let first = sequence.asts.iter().position(reads).unwrap_or(usize::MAX);
                    let last = sequence.asts.iter().rposition(reads).unwrap_or(0);
                    rest.extend(sequence.asts.iter_mut().enumerate().map(|(index, part)| {
                        let at_start = position.at_start && index <= first;
                        (
                            part,
                            Position {
                                at_start,
                                at_end: position.at_end && index >= last,
                                ..position
                            },
                        )
                    }));
                }
                Ast::Empty(_) | Ast::Flags(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_) => {}
            }
        }
    }

    fn restore_brace(&mut self, literal: &mut ast::Literal, span: Span) {
        self.braces.remove(&literal.span.start.offset);
        literal.c = '{';
        if let Some(help) = python::other_reading(&self.input.text[span.end..]) {
            let message = "as in Python, this `{` is read as an ordinary character";
            self.input.warning(span, message).help(format!("{help}, and the character is `\\{{`"));
        }
    }

    fn literal(&mut self, literal: &mut ast::Literal, span: Span) {
        match literal.c {
            _ if literal.kind != ast::LiteralKind::Verbatim => {}
            '\u{A0}' => {
                literal.c = ' ';
                let note = self.input.note(span, "this no-break space is read as a space");
                note.help("write \\xA0 for U+00A0 itself");
            }
            '\n' => {
                let warning = self.input.warning(span, "this line break is a part of the pattern");
                warning.help("a file holds one pattern; after `(?x)` it may take several lines");
            }
            _ => self.pasted_characters(span),
        }
    }

    /// A dash or a star from a word processor would change the pattern's meaning unseen.
    fn pasted_characters(&mut self, span: Span) {
        let text = &self.input.text[span.clone()];
        let is_class = text.starts_with('[');
        for (offset, character) in text.char_indices().filter(|found| is_suspect(found.1)) {
            let start = span.start + offset;
            let here = start..start + character.len_utf8();
            let (before, after) = (&text[..offset], &text[offset + character.len_utf8()..]);
            let is_range = is_class
                && before.ends_with(char::is_alphanumeric)
                && after.starts_with(char::is_alphanumeric);
            let help = lookalike_help(character).unwrap_or_default();
            let help = format!("{help}, and \\u{:04X} is the character itself", character as u32);
            if is_range || !is_typographic(character) {
                self.input
                    .error(here, format!("`{character}` only looks like an operator"))
                    .help(help);
            } else {
                self.input.warning(here, format!("`{character}` matches only itself")).help(help);
            }
        }
    }

    /// The whole word is matched, so an anchor at an end says nothing more.
    fn assertion(&mut self, kind: &AssertionKind, position: Position, span: Span) {
        use AssertionKind::{EndLine, EndText, StartLine, StartText};
        match kind {
            StartLine | StartText if position.at_start => {}
            EndLine | EndText if position.at_end => {}
            StartLine | StartText | EndLine | EndText => {
                let is_power = self.input.text[span.end..].starts_with(['*', '+']);
                let option = self.input.context.name_of(Setting::TextbookRegex);
                let message = "this is an anchor inside the pattern, which efsc cannot mean";
                self.input.error(span, message).help =
                    is_power.then(|| format!("with {option}, `^*` and `^+` are repetitions"));
            }
            AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle => {
                let message = "as in Rust and grep, this is read as a word boundary";
                let help = "for the character, as in Python and PCRE, leave the backslash out";
                self.input.warning(span, message).help(help);
            }
            _ => {}
        }
    }

    fn possessive(&mut self, repetition: &ast::Repetition) {
        let is_plus = repetition.op.kind == RepetitionKind::OneOrMore;
        if is_plus && matches!(*repetition.ast, Ast::Repetition(_)) {
            let message = "this `+` is read as \"one or more\", not as a possessive repetition";
            self.input.warning(self.span(&repetition.op.span), message);
        }
    }
}

fn any_of(characters: &[char], span: ast::Span) -> Ast {
    let literal = |&c| ast::Literal { span, kind: ast::LiteralKind::Verbatim, c };
    let items = characters.iter().map(literal).map(ast::ClassSetItem::Literal).collect();
    let kind = ast::ClassSet::union(ast::ClassSetUnion { span, items });
    Ast::class_bracketed(ast::ClassBracketed { span, negated: false, kind })
}

struct TreeBuilder<'t, 'a> {
    tree: &'t mut Tree,
    lists: &'t mut WordLists<'a>,
    /// The expressions whose parent is yet to come.
    finished: Vec<NodeId>,
}

impl hir::Visitor for TreeBuilder<'_, '_> {
    type Output = NodeId;
    type Err = Infallible;

    fn visit_post(&mut self, hir: &Hir) -> Result<(), Infallible> {
        let parts = self.finished.split_off(self.finished.len() - hir.kind().subs().len());
        let tree = &mut *self.tree;
        self.finished.push(match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => tree.empty_word(),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                self.lists.restore(&text, tree).unwrap_or_else(|| {
                    let characters = text.chars().map(|c| tree.range(c, c)).collect();
                    tree.sequence(characters)
                })
            }
            HirKind::Class(class) => tree.class(&characters_of(class)),
            HirKind::Repetition(repetition) => {
                let count =
                    Count { min: repetition.min.into(), max: repetition.max.map(u64::from) };
                tree.repeat(parts[0], count)
            }
            HirKind::Capture(_) | HirKind::Concat(_) => tree.sequence(parts),
            HirKind::Alternation(_) => tree.choice(parts),
        });
        Ok(())
    }

    fn finish(self) -> Result<NodeId, Infallible> {
        Ok(self.finished[0])
    }
}
