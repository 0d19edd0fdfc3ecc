"""What the questions return. Each prints as the command's text, and `data` is its JSON."""

import json
import math
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from . import _native
from .errors import UndecidedError
from .pictures import Picture


def number(count: str) -> int | float:
    # `int` refuses a string of more than 4,300 digits.
    return math.inf if count == "infinite" else int(Decimal(count))


class Report:
    """A result of the library."""

    def __init__(self, report: tuple[str, str]) -> None:
        self._text, self._json = report

    @cached_property
    def data(self) -> dict[str, Any]:
        """What the command prints with `--format json`."""
        data: dict[str, Any] = json.loads(self._json)
        return data

    def __str__(self) -> str:
        return self._text.removesuffix("\n")

    __repr__ = __str__


class Summary(Report):
    """A language's kind, size and classes."""

    @property
    def classes(self) -> dict[str, bool]:
        """Whether it is in each class, such as `cnf`. One that is undecided is left out."""
        return dict(self.data.get("classes", {}))


class FirstFollow(Report):
    """A grammar's FIRST and FOLLOW sets."""

    def __init__(self, report: tuple[str, str], latex: str) -> None:
        super().__init__(report)
        self._latex = latex

    def to_latex(self) -> str:
        """The sets as a table."""
        return self._latex


class Railroad(Report):
    """Syntax diagrams. Its text is their SVG."""

    def to_svg(self) -> str:
        """The image."""
        return self._text

    _repr_svg_ = to_svg

    def __repr__(self) -> str:
        return "<efsc.Railroad: see to_svg()>"


class Verification(Report):
    """A check of a transformation. It is true if no difference was found."""

    def __init__(self, report: tuple[str, str], agrees: bool) -> None:
        super().__init__(report)
        self._agrees = agrees

    def __bool__(self) -> bool:
        return self._agrees


class _Finding(Report):
    @property
    def result(self) -> str:
        """The verdict, such as `equal`, `different` or `no-difference`."""
        return str(self.data["result"])

    @property
    def word(self) -> str | None:
        """The witness, if there is one."""
        return self.data.get("word")

    @property
    def up_to_length(self) -> int | None:
        """If the question is open, the greatest length of the words that were all tried."""
        return self.data.get("up_to_length")

    def _has_witness(self) -> bool:
        if self.up_to_length is not None:
            raise UndecidedError(str(self), self)
        return self.word is not None


class Comparison(_Finding):
    """How two languages relate. It is true if the relation holds; if that is open, asking raises."""

    @property
    def only_in(self) -> str | None:
        """Whether the `first` or the `second` language holds the word."""
        return self.data.get("only_in")

    def __bool__(self) -> bool:
        return not self._has_witness()


class Ambiguity(_Finding):
    """It is true if some word has two trees; if that is open, asking raises."""

    def __init__(self, report: tuple[str, str], picture: Picture) -> None:
        super().__init__(report)
        self._picture = picture

    def draw(self) -> Picture:
        """The two trees of each cause."""
        return self._picture

    def __bool__(self) -> bool:
        return self._has_witness()

    def _repr_svg_(self) -> str | None:
        return None if self.word is None else self._picture._repr_svg_()


class _Question(NamedTuple):
    text: str
    subject: str = "word"
    is_counted: bool = False
    view: str | None = None


class Reply(Report):
    """The reply to a word, a goal or a translation. It is true for a yes, or for any answer."""

    reason: str | None
    """Why it is no yes."""

    def __init__(self, prover: _native.Prover, question: _Question) -> None:
        report, self.reason, self._why_open = prover.ask(question)
        super().__init__(report)
        self._prover, self._question = prover, question
        if self._why_open is not None:
            raise UndecidedError(self._why_open, self)

    @property
    def count(self) -> int | float | None:
        """The number of proof trees, or `math.inf`, if it was asked for and is known."""
        count = self.data.get("count", "unknown")
        return None if count == "unknown" else number(count)

    @property
    def words(self) -> list[str]:
        """The translations, shortest first."""
        targets = [answer["target"] for answer in self.data.get("targets", [])]
        return targets + [answer["source"] for answer in self.data.get("sources", [])]

    @property
    def answers(self) -> list[dict[str, str]]:
        """For each answer of a goal with variables, their values."""
        return [answer["values"] for answer in self.data.get("answers", [])]

    def draw(self) -> Picture:
        """The proof that was asked for with `show`."""
        return Picture(self._prover.picture(self._shown()))

    def to_latex(self) -> str:
        """The proof that was asked for with `show`, for the body of a document."""
        return self._prover.to_latex(self._shown())

    def _shown(self) -> _Question:
        return self._question._replace(view=self._question.view or "tree")

    def __bool__(self) -> bool:
        is_yes = self.data.get("verdict") == "yes" or bool(self.words or self.answers)
        if not is_yes and self._why_open is not None:
            raise UndecidedError(self._why_open, self)
        return is_yes

    def _repr_svg_(self) -> str | None:
        return self.draw()._repr_svg_() if self._question.view else None
