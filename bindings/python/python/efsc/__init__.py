"""A compiler for formal languages: elementary formal systems, grammars and automata.

>>> import efsc
>>> grammar = efsc.parse("S -> aSb | SS | ab", "cfg")
>>> "aabbab" in grammar.transform("var-separated")
True
"""

from . import _native
from ._description import Limits
from .errors import (
    Diagnostic,
    EfscNote,
    EfscWarning,
    Error,
    LimitError,
    ParseError,
    RefusedError,
    UndecidedError,
    UnknownNameError,
)
from .language import Language, Step
from .parts import (
    Atom,
    Clause,
    Move,
    Nonterminal,
    Production,
    Range,
    Rule,
    Stack,
    StackMove,
    State,
    Variable,
)
from .pictures import Picture
from .reading import (
    Reading,
    from_clauses,
    from_moves,
    from_productions,
    from_rules,
    from_stack_moves,
    from_us_clauses,
    load,
    parse,
)
from .results import (
    Ambiguity,
    Comparison,
    FirstFollow,
    Railroad,
    Reply,
    Report,
    Summary,
    Verification,
)
from .watching import watch

__version__ = _native.VERSION

FORMS: dict[str, str] = dict(_native.forms())
"""What `Language.transform` can make, each with a few words about it."""

FORMATS: dict[str, list[str]] = dict(_native.formats())
"""The formats of texts, each with its dialects."""

__all__ = [
    "FORMATS",
    "FORMS",
    "Ambiguity",
    "Atom",
    "Clause",
    "Comparison",
    "Diagnostic",
    "EfscNote",
    "EfscWarning",
    "Error",
    "FirstFollow",
    "Language",
    "LimitError",
    "Limits",
    "Move",
    "Nonterminal",
    "ParseError",
    "Picture",
    "Production",
    "Railroad",
    "Range",
    "Reading",
    "RefusedError",
    "Reply",
    "Report",
    "Rule",
    "Stack",
    "StackMove",
    "State",
    "Step",
    "Summary",
    "UndecidedError",
    "UnknownNameError",
    "Variable",
    "Verification",
    "from_clauses",
    "from_moves",
    "from_productions",
    "from_rules",
    "from_stack_moves",
    "from_us_clauses",
    "load",
    "parse",
    "watch",
]
