"""The parts of a language as plain values, for looking at one and for building one.

A string is one symbol: a character, or a token of several. Any sequence is kept as a tuple.
"""

from collections.abc import Sequence
from dataclasses import dataclass


def _freeze(part: object, **fields: Sequence[object]) -> None:
    for name, value in fields.items():
        object.__setattr__(part, name, tuple(value))


@dataclass(frozen=True, slots=True)
class Range:
    """Any character from the first to the last."""

    first: str
    last: str


@dataclass(frozen=True, slots=True)
class Nonterminal:
    """A nonterminal of a grammar."""

    name: str


@dataclass(frozen=True, slots=True)
class Variable:
    """A variable of a clause."""

    name: str


Terminal = str | Range
Item = Terminal | Nonterminal
Piece = Terminal | Variable


@dataclass(frozen=True, slots=True)
class Rule:
    """`left -> right`. A helper is a nonterminal that efsc made up, as for a repetition."""

    left: str
    right: Sequence[Item]
    is_helper: bool = False

    def __post_init__(self) -> None:
        _freeze(self, right=self.right)


@dataclass(frozen=True, slots=True)
class Production:
    """A rule of a grammar of type 0 or 1."""

    left: Sequence[Item]
    right: Sequence[Item]

    def __post_init__(self) -> None:
        _freeze(self, left=self.left, right=self.right)


@dataclass(frozen=True, slots=True)
class Atom:
    """A predicate with its arguments, each a string of symbols and variables."""

    predicate: str
    arguments: Sequence[Sequence[Piece]]

    def __post_init__(self) -> None:
        _freeze(self, arguments=[tuple(argument) for argument in self.arguments])


@dataclass(frozen=True, slots=True)
class Clause:
    """`head <- body`. Each of `types` is a variable's name and the predicate that is its type."""

    head: Atom
    body: Sequence[Atom] = ()
    types: Sequence[tuple[str, str]] = ()

    def __post_init__(self) -> None:
        _freeze(self, body=self.body, types=self.types)


@dataclass(frozen=True, slots=True)
class State:
    """A state of an automaton."""

    name: str
    is_start: bool = False
    is_final: bool = False


@dataclass(frozen=True, slots=True)
class Move:
    """A transition between two states, by their names. An empty move has no symbol."""

    source: str
    symbol: Terminal | None
    target: str


@dataclass(frozen=True, slots=True)
class Stack:
    """The symbol that a stack starts with. A run accepts in a final state, or else when empty."""

    bottom: str = "Z"
    accepts_when_empty: bool = False


@dataclass(frozen=True, slots=True)
class StackMove:
    """A transition of a pushdown automaton. `pop` and `push` have the top of the stack first."""

    source: str
    read: Sequence[Terminal]
    pop: Sequence[str]
    push: Sequence[str]
    target: str

    def __post_init__(self) -> None:
        _freeze(self, read=self.read, pop=self.pop, push=self.push)
