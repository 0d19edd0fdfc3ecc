"""A language, and all that can be asked of it."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar, Unpack

from . import _native
from ._description import Description, Limits, Recipe
from ._native import Options
from .errors import UndecidedError
from .parts import Terminal
from .pictures import Picture
from .results import Ambiguity, Comparison, Reply, Verification, _Question, number

Side = Literal["under", "over"]
_Open = TypeVar("_Open", Comparison, Ambiguity)


@dataclass(frozen=True)
class Step:
    """An intermediate result of a transformation. Those of `method="classic"` are explained."""

    title: str
    explanation: str | None
    details: list[str]
    table: list[list[str]]
    language: "Language"
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text.removesuffix("\n")


class Language(Description):
    """A formal language, as a program, a grammar or an automaton. It never changes.

    It acts as the set of its words: `in`, iteration, `|`, `&`, `-`, `~`, `==` and `<=`. `+`
    concatenates. A question that stays open raises an `UndecidedError`.
    """

    def transform(
        self,
        form: str,
        *,
        method: str | None = None,
        complete: bool = False,
        erasing: bool = False,
        approximate: Side | None = None,
        depth: int = 2,
        **limits: Unpack[Limits],
    ) -> "Language":
        """Rewrites it to one of `efsc.FORMS`. The keywords are those of `efsc transform`."""
        choices = _rewriting(method, complete, erasing, approximate, depth)
        return _transform(self, form, limits, choices)

    def steps(
        self,
        form: str,
        *,
        method: str | None = None,
        complete: bool = False,
        erasing: bool = False,
        approximate: Side | None = None,
        depth: int = 2,
        **limits: Unpack[Limits],
    ) -> list[Step]:
        """The intermediate results of `transform`."""
        options = Options(limits, **_rewriting(method, complete, erasing, approximate, depth))
        return [
            Step(title, explanation, details, table, Language(result), text)
            for title, explanation, details, table, result, text in self._native.steps(
                form, options
            )
        ]

    def verify(
        self,
        result: "Language",
        *,
        approximate: Side | None = None,
        depth: int = 2,
        **limits: Unpack[Limits],
    ) -> Verification:
        """Checks that a result of `transform` has the same words."""
        options = Options(limits, **_approximation(approximate, depth))
        return Verification(*self._native.verify(result._native, options))

    def with_symbols(self, symbols: Iterable[Terminal]) -> "Language":
        """The same description over a larger alphabet, which matters to `~`."""
        return Language(self._native.with_symbols(symbols))

    def combine(self, operation: str, *others: "Language", **limits: Unpack[Limits]) -> "Language":
        """`union`, `intersect`, `minus` or `concat` with others; `complement`, `reverse` or `star`."""
        natives = [other._native for other in others]
        return Language(self._native.combine(operation, natives, Options(limits)))

    def star(self) -> "Language":
        """Any number of its words in a row."""
        return self.combine("star")

    def reverse(self) -> "Language":
        """The mirror images of its words."""
        return self.combine("reverse")

    def prove(
        self,
        word: str,
        *,
        count: bool = False,
        show: str | None = None,
        leaves: Sequence[str] = (),
        limit: int | None = None,
        **limits: Unpack[Limits],
    ) -> Reply:
        """Decides a word, with the reason for a no. It can `count` the trees, and `show` a proof."""
        prover = self._prover(limits, leaves=leaves or None, limit=limit)
        return Reply(prover, _Question(word, "word", count, show))

    def solve(
        self,
        goal: str,
        *,
        count: bool = False,
        show: str | None = None,
        limit: int | None = None,
        max_len: int | None = None,
        **limits: Unpack[Limits],
    ) -> Reply:
        """Decides a goal such as `p(aX)`. The reply's `answers` have the values of its variables."""
        prover = self._prover(limits, limit=limit, max_len=max_len)
        return Reply(prover, _Question(goal, "goal", count, show))

    def translate(
        self,
        word: str,
        *,
        reverse: bool = False,
        count: bool = False,
        show: str | None = None,
        limit: int | None = None,
        max_len: int | None = None,
        **limits: Unpack[Limits],
    ) -> Reply:
        """Translates by a start of two arguments. The reply's `words` are the targets or sources."""
        prover = self._prover(limits, limit=limit, max_len=max_len)
        return Reply(prover, _Question(word, "target" if reverse else "source", count, show))

    def _prover(self, limits: Limits, **choices: object) -> _native.Prover:
        key = repr([limits, *(it for it in choices.items() if it[1] is not None)])
        if not (prover := self._provers.get(key)):
            prover = self._native.prover(Options(limits, **choices))
            # Provers can be large, and a loop over words uses the same one each time.
            self._provers = {key: prover}
        return prover

    def words(
        self, *, max_len: int | None = None, limit: int | None = None, **limits: Unpack[Limits]
    ) -> Iterator[str]:
        """Its words, shortest first, perhaps for ever. Spaces separate tokens, and tabs arguments."""
        words = self._native.words(Options(limits, max_len=max_len, limit=limit))
        return iter(words.next, None)

    def count_words(self, *, max_len: int | None = None, **limits: Unpack[Limits]) -> int | float:
        """The number of its words, or `math.inf`."""
        return number(self._native.count_words(Options(limits, max_len=max_len)))

    def random_words(
        self,
        count: int,
        *,
        seed: int = 0,
        min_len: int = 0,
        max_len: int | None = None,
        near_misses: bool = False,
        **limits: Unpack[Limits],
    ) -> list[str]:
        """Words that between them use every rule, or non-words that are one edit from such."""
        options = Options(
            limits, seed=seed, min_len=min_len, max_len=max_len, near_misses=near_misses
        )
        return self._native.random_words(count, options)

    def compare(
        self,
        other: "Language",
        relation: Literal["equal", "subset", "disjoint"] = "equal",
        *,
        proof: bool = False,
        max_len: int | None = None,
        ignore_empty: bool = False,
        **limits: Unpack[Limits],
    ) -> Comparison:
        """Proves the relation, or finds a shortest word against it. Only `max_len` may leave it open."""
        options = Options(limits, relation=relation, max_len=max_len, ignore_empty=ignore_empty)
        report, limit = self._native.compare(other._native, proof, options)
        return _unless_stopped(Comparison(report), limit)

    def isdisjoint(self, other: "Language") -> bool:
        """Whether no word is in both."""
        return bool(self.compare(other, "disjoint"))

    def ambiguity(
        self, *, limit: int = 1, max_len: int | None = None, **limits: Unpack[Limits]
    ) -> Ambiguity:
        """Up to `limit` words with two trees, or a proof of none. Only `max_len` may leave it open."""
        report, picture, stop = self._native.ambiguity(
            Options(limits, limit=limit, max_len=max_len)
        )
        return _unless_stopped(Ambiguity(report, Picture(picture)), stop)

    def __contains__(self, word: str) -> bool:
        verdict = self._prover({}).decide(word)
        # The full reply raises, and says what stopped the search.
        return bool(self.prove(word)) if verdict is None else verdict

    def __iter__(self) -> Iterator[str]:
        return self.words()

    def __or__(self, other: "Language") -> "Language":
        return self.combine("union", other) if isinstance(other, Language) else NotImplemented

    def __and__(self, other: "Language") -> "Language":
        return self.combine("intersect", other) if isinstance(other, Language) else NotImplemented

    def __sub__(self, other: "Language") -> "Language":
        return self.combine("minus", other) if isinstance(other, Language) else NotImplemented

    def __add__(self, other: "Language") -> "Language":
        return self.combine("concat", other) if isinstance(other, Language) else NotImplemented

    def __invert__(self) -> "Language":
        return self.combine("complement")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Language):
            return NotImplemented
        return self is other or bool(self.compare(other))

    def __le__(self, other: "Language") -> bool:
        return (
            bool(self.compare(other, "subset")) if isinstance(other, Language) else NotImplemented
        )

    def __lt__(self, other: "Language") -> bool:
        return (
            self <= other and not other <= self if isinstance(other, Language) else NotImplemented
        )

    def __bool__(self) -> bool:
        return next(self.words(limit=1), None) is not None

    def __reduce__(self) -> Recipe:
        return self._recipe or (_from_json, (self.to_text("json"), self._native.split()))

    def __copy__(self) -> "Language":
        return self

    def __deepcopy__(self, memo: object) -> "Language":
        return self


def _approximation(side: Side | None, depth: int) -> dict[str, object]:
    return {"approximation": (side, depth)} if side else {}


def _rewriting(
    method: str | None, complete: bool, erasing: bool, side: Side | None, depth: int
) -> dict[str, object]:
    choices = {"method": method, "complete": complete, "erasing": erasing}
    return {**choices, **_approximation(side, depth)}


def _unless_stopped(result: _Open, limit: str | None) -> _Open:
    if limit:
        raise UndecidedError(f"{result}: {limit}", result)
    return result


# Pickles name these two functions, so their names and arguments have to stay.


def _transform(source: Language, form: str, limits: Limits, choices: dict[str, Any]) -> Language:
    result = source._native.transform(form, Options(limits, **choices))
    # The JSON of an expression has only its pattern, which would be read back as a grammar.
    return Language(
        result, (_transform, (source, form, limits, choices)) if form == "regex" else None
    )


def _from_json(text: str, split: str | None) -> Language:
    # It was within its maker's limits, which may have been raised.
    limits = dict.fromkeys(Limits.__annotations__, sys.maxsize)
    return Language(_native.Language.parse(text, Options(limits, format="json", split=split)))
