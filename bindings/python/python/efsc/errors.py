"""Exceptions and warnings."""

import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """A message about a text. Lines and columns count from 1; `file` names an included file."""

    severity: Literal["error", "warning", "note"]
    message: str
    help: str | None
    line: int | None
    column: int | None
    file: str | None
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


class Error(Exception):
    """The base of efsc's exceptions."""


class ParseError(Error, ValueError):
    """The text is not valid in its format. `diagnostics` has every error that was found."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)


class UnknownNameError(Error, LookupError):
    """A start or a goal names something that the language does not have."""

    def __init__(self, message: str, name: str = "", suggestion: str | None = None) -> None:
        super().__init__(message)
        self.name = name
        self.suggestion = suggestion


class RefusedError(Error, ValueError):
    """The request cannot be met for this input, such as a DFA for a self-embedding grammar."""


class UndecidedError(Error):
    """The answer is not known. `result` is what was found so far, if anything."""

    def __init__(self, message: str, result: object = None) -> None:
        super().__init__(message)
        self.result = result


class LimitError(UndecidedError):
    """The work reached the limit whose keyword is `limit`, and needed `needed` or more."""

    def __init__(self, message: str, limit: str = "", needed: int = 0) -> None:
        super().__init__(message)
        self.limit = limit
        self.needed = needed


class EfscWarning(UserWarning):
    """Something that is probably not what was meant, such as losing the empty word."""


class EfscNote(EfscWarning):
    """Something to know, such as which of two readings of a text was taken."""


def tell(message: str, is_note: bool) -> None:
    """Warns at the first caller outside the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EfscNote if is_note else EfscWarning, stacklevel=level)
