//! Grammars and programs from JSON, with the same checks as in their text formats.

use rustc_hash::FxHashMap;

use super::value::{Object, Value};
use crate::base::text::shortened;
use crate::formats::input::Input;
use crate::ir::{
    Alphabet, Atom, Cfg, Clause, Csg, Efs, Item, NameId, Names, Pattern, Piece, Production, Rule,
    Tail, UsAtom, UsClause, UsProgram, VariableId,
};

fn name(object: &mut Object, key: &str, names: &mut Names, input: &mut Input) -> Option<NameId> {
    Some(names.intern(&object.required(key, input)?.name(input)?))
}

/// The name in `{"key": name}`.
fn tagged(value: Value, key: &str, names: &mut Names, input: &mut Input) -> Option<NameId> {
    let mut object = value.object(input)?;
    let name = name(&mut object, key, names, input)?;
    object.finish(input);
    Some(name)
}

/// Reads each object of the array `key`, and records its place.
fn clauses<T>(
    object: &mut Object,
    key: &str,
    input: &mut Input,
    mut read: impl FnMut(&mut Object, &mut Input) -> Option<T>,
) -> Option<Vec<T>> {
    let clauses = object.required(key, input)?.array(input)?.filter_map(|value| {
        let mut object = value.object(input)?;
        let clause = read(&mut object, input)?;
        object.finish(input);
        input.clause_spans.push(value.span());
        Some(clause)
    });
    Some(clauses.collect())
}

pub fn cfg(object: &mut Object, alphabet: Alphabet, input: &mut Input) -> Option<Cfg> {
    let mut grammar = Cfg { alphabet, ..Cfg::default() };
    let (alphabet, names) = (&mut grammar.alphabet, &mut grammar.names);
    grammar.start = name(object, "start", names, input)?;
    grammar.rules = clauses(object, "rules", input, |rule, input| {
        let left = name(rule, "left", names, input)?;
        Some(Rule { left, right: items(rule.required("right", input)?, alphabet, names, input)? })
    })?;
    for helper in object.list("helpers", input) {
        let helper = grammar.names.intern(&helper.name(input)?);
        grammar.helpers.grow_and_insert(helper.index());
    }
    Some(grammar)
}

pub fn csg(object: &mut Object, alphabet: Alphabet, input: &mut Input) -> Option<Csg> {
    let mut grammar = Csg { alphabet, ..Csg::default() };
    let (alphabet, names) = (&mut grammar.alphabet, &mut grammar.names);
    grammar.start = name(object, "start", names, input)?;
    grammar.productions = clauses(object, "rules", input, |rule, input| {
        let written = rule.required("left", input)?;
        let left = items(written, alphabet, names, input)?;
        if !Production::can_have_left(&left) {
            return written.expected("at least one item, and no range", input);
        }
        Some(Production {
            left,
            right: items(rule.required("right", input)?, alphabet, names, input)?,
        })
    })?;
    Some(grammar)
}

fn items(
    list: Value,
    alphabet: &mut Alphabet,
    names: &mut Names,
    input: &mut Input,
) -> Option<Vec<Item>> {
    let items = list.array(input)?.map(|item| match item.is_object() {
        true => tagged(item, "nonterminal", names, input).map(Item::Nonterminal),
        false => item.terminal(alphabet, input).map(Item::Terminal),
    });
    items.collect()
}

pub fn us(object: &mut Object, alphabet: Alphabet, input: &mut Input) -> Option<UsProgram> {
    let mut program = UsProgram { alphabet, ..UsProgram::default() };
    program.start = name(object, "start", &mut program.names, input)?;
    program.clauses = clauses(object, "clauses", input, |clause, input| {
        let body: Vec<Value> = clause.list("body", input).collect();
        let (head, tail) =
            us_atom(clause.required("head", input)?, body.is_empty(), &mut program, input)?;
        let body = body.into_iter().map(|atom| Some(us_atom(atom, false, &mut program, input)?.0));
        Some(UsClause { head, tail, body: body.collect::<Option<_>>()? })
    })?;
    Some(program)
}

fn us_atom(
    value: Value,
    is_fact: bool,
    program: &mut UsProgram,
    input: &mut Input,
) -> Option<(UsAtom, Tail)> {
    let mut object = value.object(input)?;
    let predicate = name(&mut object, "predicate", &mut program.names, input)?;
    let functors = object.required("functors", input)?.array(input)?;
    let functors = functors.map(|functor| Some(program.alphabet.add_text(&functor.name(input)?)));
    let functors = functors.collect::<Option<_>>()?;
    let tail = object.required("tail", input)?;
    let tail = match &*tail.string(input)? {
        "X" => Tail::Variable,
        "0" if is_fact => Tail::Zero,
        _ => return tail.expected("\"X\", or in a fact \"0\"", input),
    };
    object.finish(input);
    Some((UsAtom { predicate, functors }, tail))
}

pub fn efs(
    object: &mut Object,
    alphabet: Alphabet,
    is_erasing: bool,
    input: &mut Input,
) -> Option<Efs> {
    let mut reader = EfsReader::default();
    reader.efs.alphabet = alphabet;
    reader.efs.is_erasing = is_erasing;
    reader.efs.start = name(object, "start", &mut reader.efs.names, input)?;
    let clauses = clauses(object, "clauses", input, |clause, input| reader.clause(clause, input))?;
    Some(Efs { clauses, ..reader.efs })
}

#[derive(Default)]
struct EfsReader {
    efs: Efs,
    arities: FxHashMap<NameId, usize>,
    /// The variables of the clause that is being read.
    variables: Names,
}

impl EfsReader {
    fn clause(&mut self, object: &mut Object, input: &mut Input) -> Option<Clause> {
        self.variables = Names::default();
        let head = self.atom(object.required("head", input)?, true, input)?;
        let body = object.list("body", input).map(|atom| self.atom(atom, false, input));
        let body = body.collect::<Option<_>>()?;
        let types = object.list("types", input).map(|typing| self.typing(typing, input));
        let types = types.collect::<Option<_>>()?;
        let variable_names = Clause::printable_names(&self.variables);
        Some(Clause { head, body, types, variable_names })
    }

    fn atom(&mut self, value: Value, is_head: bool, input: &mut Input) -> Option<Atom> {
        let mut object = value.object(input)?;
        let predicate = name(&mut object, "predicate", &mut self.efs.names, input)?;
        let list = object.required("arguments", input)?;
        let arguments = list.array(input)?.map(|pattern| self.pattern(pattern, is_head, input));
        let atom = Atom { predicate, arguments: arguments.collect::<Option<_>>()? };
        if atom.arguments.is_empty() {
            return list.expected("at least one argument", input);
        }
        object.finish(input);
        self.with_its_arity(atom, value, input)
    }

    fn typing(&mut self, value: Value, input: &mut Input) -> Option<Atom> {
        let mut object = value.object(input)?;
        let variable = object.required("variable", input)?;
        let Some(variable) = self.variables.find(&variable.name(input)?) else {
            return variable.expected("a variable of this clause", input);
        };
        let predicate = name(&mut object, "type", &mut self.efs.names, input)?;
        object.finish(input);
        self.with_its_arity(Atom::of_variable(predicate, VariableId(variable.0)), value, input)
    }

    fn with_its_arity(&mut self, atom: Atom, value: Value, input: &mut Input) -> Option<Atom> {
        let arity = *self.arities.entry(atom.predicate).or_insert(atom.arguments.len());
        if arity != atom.arguments.len() {
            let name = shortened(&self.efs.names[atom.predicate]);
            input.error(value.span(), format!("`{name}` has arity {arity} elsewhere"));
            return None;
        }
        Some(atom)
    }

    fn pattern(&mut self, value: Value, is_head: bool, input: &mut Input) -> Option<Pattern> {
        let pieces = value.array(input)?.map(|piece| {
            if piece.is_object() {
                let variable = tagged(piece, "variable", &mut self.variables, input)?;
                return Some(Piece::Variable(VariableId(variable.0)));
            }
            match piece.terminal(&mut self.efs.alphabet, input)? {
                range if !is_head && range.as_single().is_none() => {
                    piece.expected("a symbol or a variable, since only a head has ranges", input)
                }
                terminal => Some(Piece::Terminal(terminal)),
            }
        });
        let pattern: Pattern = pieces.collect::<Option<_>>()?;
        if pattern.is_empty() && !self.efs.is_erasing {
            value.expected("a symbol or a variable in it", input)
        } else {
            Some(pattern)
        }
    }
}
