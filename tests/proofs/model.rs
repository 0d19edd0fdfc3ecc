//! The tests' own idea of a program. It shares no code with efsc.

use std::collections::BTreeMap;

use itertools::Itertools;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Piece {
    Symbol(char),
    Variable(String),
}

pub type Pattern = Vec<Piece>;
pub type Substitution = BTreeMap<String, Pattern>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom {
    pub predicate: String,
    pub arguments: Vec<Pattern>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    pub head: Atom,
    pub body: Vec<Atom>,
    pub types: Vec<Atom>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Efs,
    Us,
    /// Its clauses name their variables `X`, `Y` and `Z`, in order.
    Cfg,
}

#[derive(Clone)]
pub struct Program {
    pub notation: Notation,
    pub clauses: Vec<Clause>,
    pub is_erasing: bool,
    /// What efsc is given.
    pub text: String,
}

impl std::fmt::Debug for Program {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "\n{}", self.text)
    }
}

/// Capitals are variables.
pub fn pattern(text: &str) -> Pattern {
    let piece = |it: char| match it {
        'A'..='Z' => Piece::Variable(it.into()),
        _ => Piece::Symbol(it),
    };
    text.chars().map(piece).collect()
}

pub fn word(pattern: &[Piece]) -> String {
    let symbol = |piece: &Piece| match piece {
        Piece::Symbol(symbol) => *symbol,
        Piece::Variable(name) => panic!("{name} has no value"),
    };
    pattern.iter().map(symbol).collect()
}

pub fn apply(pattern: &[Piece], values: &Substitution) -> Pattern {
    let value = |piece: &Piece| match piece {
        Piece::Variable(name) if values.contains_key(name) => values[name].clone(),
        _ => vec![piece.clone()],
    };
    pattern.iter().flat_map(value).collect()
}

fn spelled(pattern: &[Piece]) -> impl DoubleEndedIterator<Item = String> {
    pattern.iter().map(|piece| match piece {
        Piece::Symbol(symbol) => symbol.to_string(),
        Piece::Variable(name) => name.clone(),
    })
}

impl Atom {
    pub fn new(predicate: &str, arguments: &[&str]) -> Self {
        Self {
            predicate: predicate.into(),
            arguments: arguments.iter().map(|it| pattern(it)).collect(),
        }
    }

    pub fn apply(&self, values: &Substitution) -> Self {
        let arguments = self.arguments.iter().map(|it| apply(it, values)).collect();
        Self { predicate: self.predicate.clone(), arguments }
    }

    pub fn variables(&self) -> impl Iterator<Item = &String> {
        self.arguments.iter().flatten().filter_map(|piece| match piece {
            Piece::Variable(name) => Some(name),
            Piece::Symbol(_) => None,
        })
    }

    pub fn size(&self) -> usize {
        self.arguments.iter().map(Vec::len).sum()
    }

    pub fn text(&self, notation: Notation) -> String {
        if notation != Notation::Us {
            let mut arguments = self.arguments.iter().map(|it| match it.is_empty() {
                true => "ε".to_owned(),
                false => spelled(it).join(" "),
            });
            return format!("{}({})", self.predicate, arguments.join(", "));
        }
        let end = self.variables().next().is_none().then(|| "0".to_owned());
        let names = [self.predicate.clone()].into_iter().chain(spelled(&self.arguments[0]));
        names.chain(end).rev().reduce(|inner, outer| format!("{outer}({inner})")).unwrap()
    }
}

impl Clause {
    pub fn conditions(&self) -> impl Iterator<Item = &Atom> {
        self.body.iter().chain(&self.types)
    }

    pub fn variables(&self) -> Vec<String> {
        let atoms = [&self.head].into_iter().chain(self.conditions());
        atoms.flat_map(Atom::variables).unique().cloned().collect()
    }

    fn text(&self, notation: Notation) -> String {
        if notation == Notation::Cfg {
            let mut body = self.body.iter();
            let mut items = self.head.arguments[0].iter().map(|piece| match piece {
                Piece::Symbol(symbol) => format!("'{symbol}'"),
                Piece::Variable(_) => body.next().unwrap().predicate.clone(),
            });
            return format!("{} -> {}\n", self.head.predicate, items.join(" "));
        }
        let typing = |it: &Atom| format!("{}: {}", it.variables().join(""), it.predicate);
        let after = |word: &str, list: String| {
            if list.is_empty() { list } else { format!(" {word} {list}") }
        };
        let body = after(":-", self.body.iter().map(|atom| atom.text(notation)).join(", "));
        let types = after("where", self.types.iter().map(typing).join(", "));
        format!("{}{body}{types}.\n", self.head.text(notation))
    }
}

impl Program {
    pub fn new(notation: Notation, clauses: Vec<Clause>) -> Self {
        let text = clauses.iter().map(|clause| clause.text(notation)).collect();
        Self { notation, clauses, is_erasing: false, text }
    }

    pub fn erasing(self) -> Self {
        Self { is_erasing: true, text: format!("@erasing.\n{}", self.text), ..self }
    }

    /// Reads an EFS whose clauses end in full stops, and whose variables are single capitals.
    pub fn parse(text: &str) -> Self {
        let lines = text.lines().filter(|line| !line.starts_with(['%', '@']));
        let joined: String = lines.collect();
        let clauses = joined.split_terminator('.').map(|clause| {
            let (atoms, types) = clause.split_once(" where ").unwrap_or((clause, ""));
            let mut body = atoms_of(&atoms.replace("<-", ","));
            let types = types.split(", ").filter_map(|typing| typing.split_once(": "));
            let types = types.map(|(variable, name)| Atom::new(name, &[variable])).collect();
            Clause { head: body.remove(0), body, types }
        });
        Self {
            notation: Notation::Efs,
            clauses: clauses.collect(),
            is_erasing: text.contains("@erasing"),
            text: text.into(),
        }
    }

    pub fn format(&self) -> &'static str {
        ["efs", "us", "cfg"][self.notation as usize]
    }

    /// The fewest symbols that a variable stands for.
    pub fn min_len(&self) -> usize {
        let has_empty_head = self.clauses.iter().any(|clause| clause.head.size() == 0);
        usize::from(self.notation != Notation::Us && !has_empty_head && !self.is_erasing)
    }
}

/// Reads `p(a X), q("(" X)`.
pub fn atoms_of(text: &str) -> Vec<Atom> {
    let (mut atoms, mut name) = (Vec::<Atom>::new(), String::new());
    let (mut is_inside, mut is_quoted) = (false, false);
    for character in text.chars() {
        match (character, is_inside, is_quoted) {
            ('"', ..) => is_quoted = !is_quoted,
            (' ' | 'ε', _, false) | (',', false, _) => {}
            ('(', false, _) => {
                atoms.push(Atom::new(&std::mem::take(&mut name), &[""]));
                is_inside = true;
            }
            (_, false, _) => name.push(character),
            (')', _, false) => is_inside = false,
            (',', _, false) => atoms.last_mut().unwrap().arguments.push(Vec::new()),
            _ => {
                let argument = atoms.last_mut().unwrap().arguments.last_mut().unwrap();
                argument.extend(pattern(&character.to_string()));
            }
        }
    }
    atoms
}
