//! Rules, clauses, states and moves, to and from the classes of `efsc.parts`.

use efsc::parts::{
    Acceptance, Atom, Clause, Item, Move, Piece, Production, Rule, Stack, StackMove, State,
    Terminal,
};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

type Object<'py> = Bound<'py, PyAny>;

/// The module `efsc.parts`.
pub struct Classes<'py>(Bound<'py, PyModule>);

pub trait Part: Sized {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>>;
    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self>;
}

pub fn give(py: Python<'_>, part: impl Part) -> PyResult<Object<'_>> {
    part.give(&Classes(py.import("efsc.parts")?))
}

pub fn take<P: Part>(part: &Object<'_>) -> PyResult<P> {
    P::take(part, &Classes(part.py().import("efsc.parts")?))
}

impl Classes<'_> {
    fn holds(&self, class: &str, object: &Object<'_>) -> PyResult<bool> {
        object.is_instance(&self.0.getattr(class)?)
    }

    fn expect(&self, class: &str, object: &Object<'_>) -> PyResult<()> {
        match self.holds(class, object)? {
            true => Ok(()),
            false => Err(PyTypeError::new_err(format!("expected {class}, not {object:?}"))),
        }
    }

    fn field<P: Part>(&self, object: &Object<'_>, name: &str) -> PyResult<P> {
        P::take(&object.getattr(name)?, self)
    }
}

impl<P: Part> Part for Vec<P> {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        let all: PyResult<Vec<_>> = self.into_iter().map(|part| part.give(classes)).collect();
        all?.into_bound_py_any(classes.0.py())
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        object.try_iter()?.map(|part| P::take(&part?, classes)).collect()
    }
}

impl<P: Part> Part for Option<P> {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        self.map(|part| part.give(classes)).transpose()?.into_bound_py_any(classes.0.py())
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        (!object.is_none()).then(|| P::take(object, classes)).transpose()
    }
}

impl Part for String {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        self.into_bound_py_any(classes.0.py())
    }

    fn take(object: &Object<'_>, _: &Classes<'_>) -> PyResult<Self> {
        object.extract()
    }
}

fn unknown<T>(part: impl std::fmt::Debug) -> PyResult<T> {
    Err(PyTypeError::new_err(format!("the package has no class for {part:?}")))
}

impl Part for Terminal {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        match self {
            Terminal::Symbol(symbol) => symbol.give(classes),
            Terminal::Range(first, last) => classes.0.call_method1("Range", (first, last)),
            other => unknown(other),
        }
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        if !classes.holds("Range", object)? {
            return object.extract().map(Terminal::Symbol);
        }
        Ok(Terminal::Range(object.getattr("first")?.extract()?, object.getattr("last")?.extract()?))
    }
}

impl Part for Item {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        match self {
            Item::Nonterminal(name) => classes.0.call_method1("Nonterminal", (name,)),
            Item::Terminal(terminal) => terminal.give(classes),
            other => unknown(other),
        }
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        match classes.holds("Nonterminal", object)? {
            true => classes.field(object, "name").map(Item::Nonterminal),
            false => Terminal::take(object, classes).map(Item::Terminal),
        }
    }
}

impl Part for Piece {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        match self {
            Piece::Variable(name) => classes.0.call_method1("Variable", (name,)),
            Piece::Terminal(terminal) => terminal.give(classes),
            other => unknown(other),
        }
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        match classes.holds("Variable", object)? {
            true => classes.field(object, "name").map(Piece::Variable),
            false => Terminal::take(object, classes).map(Piece::Terminal),
        }
    }
}

impl Part for Rule {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        classes.0.call_method1("Rule", (self.left, self.right.give(classes)?, self.is_helper))
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        classes.expect("Rule", object)?;
        let left: String = classes.field(object, "left")?;
        let mut rule = Rule::new(left, classes.field::<Vec<_>>(object, "right")?);
        rule.is_helper = object.getattr("is_helper")?.extract()?;
        Ok(rule)
    }
}

impl Part for Production {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        classes.0.call_method1("Production", (self.left.give(classes)?, self.right.give(classes)?))
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        classes.expect("Production", object)?;
        let side = |name| classes.field::<Vec<_>>(object, name);
        Ok(Production::new(side("left")?, side("right")?))
    }
}

impl Part for Atom {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        classes.0.call_method1("Atom", (self.predicate, self.arguments.give(classes)?))
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        classes.expect("Atom", object)?;
        let predicate: String = classes.field(object, "predicate")?;
        Ok(Atom::new(predicate, classes.field::<Vec<_>>(object, "arguments")?))
    }
}

impl Part for Clause {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        let types: Vec<_> = self.types.into_iter().map(|it| (it.variable, it.predicate)).collect();
        let fields = (self.head.give(classes)?, self.body.give(classes)?, types);
        classes.0.call_method1("Clause", fields)
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        classes.expect("Clause", object)?;
        let body: Vec<Atom> = classes.field(object, "body")?;
        let types: Vec<(String, String)> = object.getattr("types")?.extract()?;
        let plain = Clause::new(classes.field(object, "head")?, body);
        Ok(types.into_iter().fold(plain, |clause, (name, kind)| clause.typed(name, kind)))
    }
}

impl Part for State {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        classes.0.call_method1("State", (self.name, self.is_start, self.is_final))
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        classes.expect("State", object)?;
        let mut state = State::new(classes.field::<String>(object, "name")?);
        state.is_start = object.getattr("is_start")?.extract()?;
        state.is_final = object.getattr("is_final")?.extract()?;
        Ok(state)
    }
}

impl Part for Move {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        classes.0.call_method1("Move", (self.from, self.symbol.give(classes)?, self.to))
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        classes.expect("Move", object)?;
        let state = |name| classes.field::<String>(object, name);
        let mut found = Move::empty(state("source")?, state("target")?);
        found.symbol = classes.field(object, "symbol")?;
        Ok(found)
    }
}

impl Part for Stack {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        classes.0.call_method1("Stack", (self.bottom, self.acceptance == Acceptance::EmptyStack))
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        classes.expect("Stack", object)?;
        let acceptance = match object.getattr("accepts_when_empty")?.extract()? {
            true => Acceptance::EmptyStack,
            false => Acceptance::FinalState,
        };
        Ok(Stack::new(classes.field::<String>(object, "bottom")?, acceptance))
    }
}

impl Part for StackMove {
    fn give<'py>(self, classes: &Classes<'py>) -> PyResult<Object<'py>> {
        let fields = (self.from, self.read.give(classes)?, self.pop, self.push, self.to);
        classes.0.call_method1("StackMove", fields)
    }

    fn take(object: &Object<'_>, classes: &Classes<'_>) -> PyResult<Self> {
        classes.expect("StackMove", object)?;
        let state = |name| classes.field::<String>(object, name);
        let mut found = StackMove::new(state("source")?, state("target")?);
        found.read = classes.field(object, "read")?;
        found.pop = classes.field(object, "pop")?;
        found.push = classes.field(object, "push")?;
        Ok(found)
    }
}
