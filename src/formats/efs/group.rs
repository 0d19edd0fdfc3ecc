//! From a flat run of atoms, arrows and stops to clauses.

use super::syntax::{Element, ElementKind};
use crate::formats::cursor::starts_line;
use crate::formats::input::Input;

/// Takes the clauses off the front of a run of elements, one at a time.
pub struct Clauses<'e, 'a> {
    pub rest: &'e [Element<'a>],
    /// The atom of each `<- p(X).` that has been passed.
    pub goals: Vec<&'e Element<'a>>,
}

impl<'e, 'a> Clauses<'e, 'a> {
    /// The elements of the next clause: its head first, and no full stop.
    pub fn next(&mut self, input: &mut Input) -> Option<&'e [Element<'a>]> {
        let mut after_error = false;
        loop {
            let (first, others) = self.rest.split_first()?;
            match first.kind {
                ElementKind::Atom(..) => return Some(self.clause(input)),
                // Further along a line it more likely follows a full stop that is a slip.
                ElementKind::Arrow
                    if starts_line(input.text, first.span.start)
                        && self.is_body_atom(1)
                        && matches!(self.kind(2), None | Some(ElementKind::Stop)) =>
                {
                    self.goals.push(&others[0]);
                    self.rest = others.get(2..).unwrap_or_default();
                    continue;
                }
                ElementKind::Broken => after_error = true,
                ElementKind::Start(_)
                | ElementKind::Alphabet(_)
                | ElementKind::Variables(_)
                | ElementKind::Erasing => after_error = true,
                _ if after_error => {}
                _ => input.unexpected(first.span.clone(), "a clause, such as `p(a X) <- p(X).`"),
            }
            after_error &= !matches!(first.kind, ElementKind::Stop);
            self.rest = others;
        }
    }

    fn kind(&self, position: usize) -> Option<&'e ElementKind<'a>> {
        self.rest.get(position).map(|element| &element.kind)
    }

    /// An atom that no arrow follows. One that an arrow follows starts a new clause.
    fn is_body_atom(&self, position: usize) -> bool {
        matches!(self.kind(position), Some(ElementKind::Atom(..)))
            && !matches!(self.kind(position + 1), Some(ElementKind::Arrow))
    }

    fn is_typing(&self, position: usize) -> bool {
        matches!(self.kind(position), Some(ElementKind::Typing(..)))
    }

    /// The end of the list with commas that starts at `position`.
    fn list_end(&self, mut position: usize, is_member: impl Fn(usize) -> bool) -> usize {
        while matches!(self.kind(position + 1), Some(ElementKind::Comma)) && is_member(position + 2)
        {
            position += 2;
        }
        position + 1
    }

    fn clause(&mut self, input: &mut Input) -> &'e [Element<'a>] {
        let mut end = 1;
        if matches!(self.kind(end), Some(ElementKind::Arrow)) {
            end += 1;
            if self.is_body_atom(end) && self.hangs_from_head(end, input.text) {
                end = self.list_end(end, |position| self.is_body_atom(position));
            } else if self.is_body_atom(end) {
                let message = "this atom is not indented, so it is no part of the clause above";
                let warning = input.warning(self.rest[end].span.clone(), message);
                warning.help("indent it if it is the body; else end that clause with a full stop");
            }
        }
        if matches!(self.kind(end), Some(ElementKind::Where)) {
            if self.is_typing(end + 1) {
                end = self.list_end(end + 1, |position| self.is_typing(position));
            } else {
                end += 1;
                self.expect(end, "a variable and its type, as in `X: term`", input);
            }
        }
        let (clause, ending) = (&self.rest[..end], self.ending(end, input));
        self.rest = &self.rest[end + ending..];
        clause
    }

    /// Checks what follows a clause, and returns how many elements end it.
    fn ending(&self, end: usize, input: &mut Input) -> usize {
        let expected = if end == 1 { "`<-` or `.`" } else { "`,` or `.`" };
        match self.kind(end) {
            Some(ElementKind::Stop) => return 1,
            Some(ElementKind::Comma) => {
                if !matches!(self.kind(end + 1), Some(ElementKind::Atom(..))) {
                    self.expect(end + 1, "an atom", input);
                }
                return 1;
            }
            Some(ElementKind::Atom(..))
                if self.is_body_atom(end) && self.hangs_from_head(end, input.text) =>
            {
                self.expect(end, expected, input);
            }
            Some(ElementKind::Arrow | ElementKind::Where | ElementKind::Typing(..)) => {
                self.expect(end, expected, input);
                return 1;
            }
            _ => {}
        }
        0
    }

    fn expect(&self, position: usize, expected: &str, input: &mut Input) {
        match self.rest.get(position) {
            Some(Element { kind: ElementKind::Broken, .. }) => {}
            Some(found) => input.unexpected(found.span.clone(), expected),
            None => {
                let end = self.rest.last().map_or(0, |last| last.span.end);
                input.unexpected(end..end, expected);
            }
        }
    }

    /// Whether an element is on the line of the one before it, or indented more than the head.
    fn hangs_from_head(&self, position: usize, text: &str) -> bool {
        let start = self.rest[position].span.start;
        !text[self.rest[position - 1].span.end..start].contains('\n')
            || indentation(text, start) > indentation(text, self.rest[0].span.start)
    }
}

fn indentation(text: &str, offset: usize) -> usize {
    let line = text[..offset].rsplit('\n').next().unwrap_or_default();
    let blanks = line.chars().take_while(|character| character.is_whitespace());
    blanks.fold(0, |column, blank| if blank == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}
