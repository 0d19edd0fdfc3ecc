"""Decides the words on standard input with NLTK. Spaces separate a word's symbols.

peers.py nltk GRAMMAR
"""

import sys
from collections.abc import Callable
from pathlib import Path

Decider = Callable[[list[str]], bool]


def nltk_decider(path: str) -> Decider:
    import nltk  # type: ignore[import-untyped]

    parser = nltk.ChartParser(
        nltk.CFG.fromstring(Path(path).read_text(encoding="utf-8"))
    )
    return lambda word: any(True for _ in parser.parse(word))


if __name__ == "__main__":
    decide = nltk_decider(sys.argv[2])
    for line in sys.stdin:
        print(decide(line.split()))
