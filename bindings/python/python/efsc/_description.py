"""Looking at a language and printing it. `Language` adds the questions."""

import json
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any, TypedDict, Unpack

from . import _native
from ._files import write_whole
from .errors import Diagnostic
from .parts import Clause, Move, Production, Rule, Stack, StackMove, State, Terminal
from .pictures import Picture
from .results import FirstFollow, Railroad, Summary

# A longer text would bury the rest of a notebook.
_MOST_PARTS_SHOWN = 200


class Limits(TypedDict, total=False):
    """Keywords that every long call takes. Reaching one raises an `UndecidedError`."""

    max_states: int
    max_clauses: int
    max_steps: int
    max_memory: int


Recipe = tuple[Callable[..., Any], tuple[Any, ...]]
"""A call that makes a language again, for pickle."""


class Description:
    """A language as it is written down. The lists of parts are empty for other kinds."""

    def __init__(self, native: _native.Language, recipe: Recipe | None = None) -> None:
        self._native = native
        self._recipe = recipe
        self._provers: dict[str, _native.Prover] = {}

    @property
    def kind(self) -> str:
        """`efs`, `us`, `cfg`, `csg`, `automaton` or `pda`; `regex` for one that efsc made."""
        return self._native.kind()

    @property
    def format(self) -> str | None:
        """The format that it was read from."""
        return self._native.format()

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and notes from reading or building it."""
        return self._native.diagnostics()

    @property
    def start(self) -> str:
        """The predicate, nonterminal or state that it starts from."""
        return self._native.start()

    @property
    def arity(self) -> int:
        """The number of its start's arguments."""
        return self._native.arity()

    @property
    def is_erasing(self) -> bool:
        """Whether it is an EFS whose variables can be empty."""
        return self._native.is_erasing()

    @property
    def size(self) -> dict[str, int]:
        """Its `clauses` and `predicates`, its `states` and `transitions`, or its `characters`."""
        return dict(json.loads(self._native.size()[1]))

    @property
    def alphabet(self) -> list[Terminal]:
        """Its symbols, with four or more neighbouring characters as a range."""
        return self._native.alphabet()

    @property
    def rules(self) -> list[Rule]:
        """The rules of a context-free grammar."""
        return self._native.rules()

    @property
    def productions(self) -> list[Production]:
        """The rules of a grammar of type 0 or 1."""
        return self._native.productions()

    @property
    def clauses(self) -> list[Clause]:
        """The clauses of an EFS or a US program."""
        return self._native.clauses()

    @property
    def states(self) -> list[State]:
        """The states of a finite or a pushdown automaton."""
        return self._native.states()

    @property
    def moves(self) -> list[Move]:
        """The moves of a finite automaton."""
        return self._native.moves()

    @property
    def stack_moves(self) -> list[StackMove]:
        """The moves of a pushdown automaton."""
        return self._native.stack_moves()

    @property
    def stack(self) -> Stack | None:
        """How the runs of a pushdown automaton begin and end."""
        return self._native.stack()

    @property
    def uses(self) -> dict[str, list[str]]:
        """The names that each predicate or nonterminal uses. `networkx.DiGraph` takes this."""
        return dict((json.loads(self._native.uses()) or {}).get("uses", {}))

    @property
    def forms(self) -> list[str]:
        """What it can be transformed to."""
        return self._native.forms()

    @property
    def formats(self) -> list[str]:
        """What it can be written as."""
        return self._native.formats()

    @property
    def views(self) -> list[str]:
        """What its proofs can be shown as."""
        return self._native.views()

    def summary(self) -> Summary:
        """Its kind, size and classes."""
        return Summary(self._native.summary())

    def first_follow(self, **limits: Unpack[Limits]) -> FirstFollow:
        """A grammar's FIRST and FOLLOW sets."""
        return FirstFollow(*self._native.first_follow(_native.Options(limits)))

    def to_text(self, format: str | None = None, **limits: Unpack[Limits]) -> str:
        """Its text: by default in its kind's own format, and for an automaton as a table."""
        format = format or {"automaton": "table", "pda": "json"}.get(self.kind, self.kind)
        return self._native.to_text(format, _native.Options(limits))

    def save(
        self, path: str | PathLike[str], format: str | None = None, **limits: Unpack[Limits]
    ) -> None:
        """Writes a file, whole or not at all. By default its extension gives the format, or SVG."""
        extension = Path(path).suffix[1:].lower()
        format = format or _native.format_of_extension(extension) or extension
        is_image = format == "svg"
        write_whole(
            Path(path), self.draw(**limits).to_svg() if is_image else self.to_text(format, **limits)
        )

    def draw(self, **limits: Unpack[Limits]) -> Picture:
        """An automaton's states, an expression's minimal DFA, or which rule uses which."""
        return Picture(self._native.picture(_native.Options(limits)))

    def railroad(self, rule: str | None = None, **limits: Unpack[Limits]) -> Railroad:
        """A syntax diagram of each rule, or of one."""
        return Railroad(self._native.railroad(rule, _native.Options(limits)))

    def __str__(self) -> str:
        return self.to_text().removesuffix("\n")

    def __repr__(self) -> str:
        return f"<efsc.Language {self.kind}: {self._native.size()[0]}>"

    def _is_small(self) -> bool:
        return self.size.get("states", self.size.get("clauses", 0)) <= _MOST_PARTS_SHOWN

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self) if self._is_small() else repr(self))

    def _repr_svg_(self) -> str | None:
        is_drawn = self.kind in ("automaton", "pda") and self._is_small()
        return self.draw()._repr_svg_() if is_drawn else None
