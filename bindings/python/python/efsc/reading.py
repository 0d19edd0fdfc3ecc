"""Languages from texts, from files and from parts."""

from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Unpack

from . import _native
from ._description import Limits, Recipe
from .errors import tell
from .language import Language
from .parts import Clause, Move, Production, Rule, Stack, StackMove, State


class Reading(Limits, total=False):
    """The keywords of `parse` and `load`, which are the command's flags for its input."""

    start: str
    alphabet: str
    split: Literal["chars", "tokens"]
    dialect: str | Sequence[str]
    include: Sequence[str | PathLike[str]]
    encoding: str
    empty_stack: bool


def parse(text: str | bytes, format: str | None = None, **options: Unpack[Reading]) -> Language:
    """Reads a language in one of `efsc.FORMATS`, or in the one that the text seems to be in."""
    return _announced(_read(text, _choices(options, format=format), {}))


def load(
    path: str | PathLike[str], format: str | None = None, **options: Unpack[Reading]
) -> Language:
    """Reads a file. Its extension and its text give the format and the encoding."""
    path = Path(path)
    neighbours: dict[str, bytes] = {}

    def find(name: str) -> bytes | None:
        if (neighbour := path.with_name(name)).is_file():
            neighbours[name] = neighbour.read_bytes()
        return neighbours.get(name)

    choices = _choices(options, format=format, extension=path.suffix[1:] or None)
    return _announced(_read(path.read_bytes(), choices, neighbours, find))


def _choices(options: Reading, **others: str | None) -> dict[str, Any]:
    if unknown := options.keys() - Reading.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument '{min(unknown)}'")
    dialect, include = options.get("dialect", ()), options.get("include", ())
    files = [include] if isinstance(include, str | PathLike) else include
    return {
        **options,
        **others,
        "dialect": dialect.split(",") if isinstance(dialect, str) else dialect,
        "include": [(str(file), Path(file).read_bytes()) for file in files],
    }


def _read(
    text: str | bytes,
    choices: dict[str, Any],
    neighbours: dict[str, bytes],
    find: Callable[[str], bytes | None] | None = None,
) -> Language:
    """Pickles name this function. They hold the text, and so lose nothing that the reader knew."""
    limits = {key: value for key, value in choices.items() if key in Limits.__annotations__}
    # In this order `encoding` comes before `include`, whose files it decodes.
    others = {key: choices[key] for key in sorted(choices.keys() - limits.keys())}
    options = _native.Options(limits, **others, finder=find or neighbours.get)
    recipe: Recipe = (_read, (text, choices, neighbours))
    if isinstance(text, str):
        return Language(_native.Language.parse(text, options), recipe)
    return Language(_native.Language.read(text, options), recipe)


def _announced(language: Language) -> Language:
    for diagnostic in language.diagnostics:
        tell(str(diagnostic), diagnostic.severity == "note")
    return language


def from_rules(start: str, rules: Iterable[Rule]) -> Language:
    """A context-free grammar."""
    return _announced(Language(_native.Language.from_rules(start, rules)))


def from_productions(start: str, productions: Iterable[Production]) -> Language:
    """A grammar of type 0 or 1."""
    return _announced(Language(_native.Language.from_productions(start, productions)))


def from_clauses(start: str, clauses: Iterable[Clause], *, erasing: bool = False) -> Language:
    """An EFS. If it is `erasing`, its variables and arguments can be empty."""
    return _announced(Language(_native.Language.from_clauses(start, clauses, erasing)))


def from_us_clauses(start: str, clauses: Iterable[Clause]) -> Language:
    """A US program. Each atom has one argument: symbols, and then the clause's one variable."""
    return _announced(Language(_native.Language.from_us_clauses(start, clauses)))


def from_moves(states: Iterable[State], moves: Iterable[Move]) -> Language:
    """A finite automaton."""
    return _announced(Language(_native.Language.from_moves(states, moves)))


def from_stack_moves(states: Iterable[State], stack: Stack, moves: Iterable[StackMove]) -> Language:
    """A pushdown automaton."""
    return _announced(Language(_native.Language.from_stack_moves(states, stack, moves)))
