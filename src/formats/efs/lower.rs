//! From the written parts of clauses to the IR.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::letters::VariableLetters;
use super::syntax::{Element, ElementKind, Part, PartKind, shorter_readings};
use crate::base::diagnostic::Span;
use crate::base::setting::Setting;
use crate::formats::input::Input;
use crate::ir::{Atom, Clause, Efs, NameId, Pattern, Piece, Terminal, VariableId};

struct Occurrences {
    first: usize,
    in_head: usize,
    elsewhere: usize,
}

impl Occurrences {
    fn is_single(&self) -> bool {
        self.in_head + self.elsewhere == 1
    }
}

pub struct Lowering<'a, 'p> {
    pub efs: Efs,
    parts: &'p [Part<'a>],
    pub letters: VariableLetters,
    /// For each predicate, the arity that it was first used with, or 0.
    arities: Vec<usize>,
    /// The variables of the clause that is being read.
    variables: IndexMap<&'a str, Occurrences, FxBuildHasher>,
}

impl<'a, 'p> Lowering<'a, 'p> {
    pub fn new(efs: Efs, parts: &'p [Part<'a>], letters: VariableLetters) -> Self {
        let arities = efs.arities();
        Self { efs, parts, letters, arities, variables: IndexMap::default() }
    }

    /// Makes a clause from its elements, the first of which is the head.
    pub fn clause(&mut self, elements: &[Element<'a>], input: &mut Input) -> Option<Clause> {
        let (head, rest) = elements.split_first()?;
        let head = self.atom(head, true, input)?;
        let mut body = Vec::with_capacity(rest.len() / 2);
        body.extend(rest.iter().filter_map(|element| self.atom(element, false, input)));
        let types = rest.iter().filter_map(|element| self.typing(element, input)).collect();
        self.check_digits(input);
        Some(Clause { head, body, types, variable_names: self.take_variable_names() })
    }

    /// The predicate that a goal such as `<- p(X).` names as the start.
    pub fn start_in(&mut self, goal: &Element<'a>, input: &mut Input) -> Option<&'a str> {
        let ElementKind::Atom(name, _) = goal.kind else { return None };
        let atom = self.atom(goal, false, input)?;
        let variables = self.take_variable_names().len();
        if variables != atom.arguments.len() || atom.arguments.iter().any(|it| it.len() != 1) {
            let message = "a goal in a file names the start, and has a variable for each argument";
            let help = format!(
                "write `<- p(X).`, and ask this with {}",
                input.context.name_of(Setting::Goal)
            );
            input.error(goal.span.clone(), message).help(help);
        }
        Some(name)
    }

    pub fn take_variable_names(&mut self) -> Vec<Box<str>> {
        self.variables.drain(..).map(|(name, _)| name.into()).collect()
    }

    pub fn atom(
        &mut self,
        element: &Element<'a>,
        is_head: bool,
        input: &mut Input,
    ) -> Option<Atom> {
        let ElementKind::Atom(name, parts) = &element.kind else { return None };
        let is_comma = |part: &Part| matches!(part.kind, PartKind::Comma);
        let arguments: SmallVec<[Pattern; 1]> = (self.parts[parts.clone()].split(is_comma))
            .map(|argument| self.pattern(argument, is_head, input))
            .collect();
        let predicate = self.predicate(name, arguments.len(), &element.span, input);
        Some(Atom { predicate, arguments })
    }

    fn typing(&mut self, element: &Element<'a>, input: &mut Input) -> Option<Atom> {
        let ElementKind::Typing(variable, name) = element.kind else { return None };
        let predicate = self.predicate(name, 1, &element.span, input);
        let Some((index, _, occurrences)) = self.variables.get_full_mut(variable) else {
            let span = element.span.start..element.span.start + variable.len();
            input.error(span, format!("`{variable}` is not a variable of this clause"));
            return None;
        };
        occurrences.elsewhere += 1;
        Some(Atom::of_variable(predicate, VariableId::new(index)))
    }

    fn predicate(&mut self, name: &str, arity: usize, span: &Span, input: &mut Input) -> NameId {
        let predicate = self.efs.names.intern(name);
        self.arities.resize(self.efs.names.len(), 0);
        match self.arities[predicate.index()] {
            0 => self.arities[predicate.index()] = arity,
            known if known != arity && !input.has_error_on_line(span.start) => {
                let plural = if known == 1 { "" } else { "s" };
                let message =
                    format!("`{name}` has {known} argument{plural} elsewhere, and {arity} here");
                input
                    .error(span.clone(), message)
                    .help("a comma that is a symbol is written \",\"");
            }
            _ => {}
        }
        predicate
    }

    /// Adds the symbols of `@alphabet`.
    pub fn declare_symbols(&mut self, list: &[Part<'a>], input: &mut Input) {
        self.pattern(list, true, input);
        for (name, occurrences) in self.variables.drain(..) {
            let span = occurrences.first..occurrences.first + name.len();
            let error =
                input.error(span, format!("expected a symbol, found the variable `{name}`"));
            error.help(format!(
                "take `{name}` out of `@variables`, or write \"{name}\" here and in the clauses"
            ));
        }
    }

    fn pattern(&mut self, parts: &[Part<'a>], is_head: bool, input: &mut Input) -> Pattern {
        let (mut pattern, input_text) = (Pattern::new(), input.text);
        let single = |symbol| Piece::Terminal(Terminal::single(symbol));
        for part in parts {
            let alphabet = &mut self.efs.alphabet;
            match &part.kind {
                PartKind::Bare(run) => self.push_run(run, part.span.start, is_head, &mut pattern),
                PartKind::Characters(text) => {
                    pattern
                        .extend(text.chars().map(|character| single(alphabet.add_char(character))));
                }
                PartKind::Symbol(text) => pattern.push(single(alphabet.add_text(text))),
                PartKind::Range(first, last) if is_head => {
                    pattern.push(Piece::Terminal(alphabet.add_range(*first, *last)));
                }
                PartKind::Range(..) => {
                    let error = input.error(part.span.clone(), "a range can stand only in a head");
                    error.help("define a predicate for it, as in `letter('a'..'z').`");
                }
                PartKind::Empty if !self.efs.is_erasing => {
                    let error = input.error(part.span.clone(), "an EFS cannot hold the empty word");
                    let written = &input_text[part.span.clone()];
                    let letter = format!("; for the letter, write \"{written}\"");
                    let letter = if written.starts_with(['ε', 'λ']) { &letter } else { "" };
                    error.help(format!(
                        "it can with `@erasing.` in the file, and then so can a variable{letter}"
                    ));
                }
                PartKind::Empty | PartKind::Comma => {}
            }
        }
        pattern
    }

    fn push_run(&mut self, run: &'a str, start: usize, is_head: bool, pattern: &mut Pattern) {
        let mut rest = run;
        while let Some(character) = rest.chars().next() {
            if !self.letters.contains(character) {
                pattern
                    .push(Piece::Terminal(Terminal::single(self.efs.alphabet.add_char(character))));
                rest = &rest[character.len_utf8()..];
                continue;
            }
            let (name, first) = (self.letters.leading(rest), start + run.len() - rest.len());
            let entry = self.variables.entry(name);
            pattern.push(Piece::Variable(VariableId::new(entry.index())));
            let seen = entry.or_insert(Occurrences { first, in_head: 0, elsewhere: 0 });
            *if is_head { &mut seen.in_head } else { &mut seen.elsewhere } += 1;
            rest = &rest[name.len()..];
        }
    }

    /// Catches `p(0X1) <- p(X)`, where the digit was meant as a symbol.
    fn check_digits(&self, input: &mut Input) {
        for (name, seen) in self.variables.iter().filter(|(_, seen)| seen.is_single()) {
            for shorter in shorter_readings(name) {
                let Some(other) = self.variables.get(shorter) else { continue };
                let span = seen.first..seen.first + name.len();
                let diagnostic = if other.is_single() {
                    input.error(
                        span,
                        format!("the variables `{name}` and `{shorter}` each occur once"),
                    )
                } else if other.in_head == 0 || other.elsewhere == 0 {
                    input.warning(span, format!("`{name}` is one variable, and occurs only once"))
                } else {
                    continue;
                };
                let digits = &name[shorter.len()..];
                diagnostic
                    .help(format!("for a variable and then a digit, write `{shorter} {digits}`"));
                break;
            }
        }
    }
}
