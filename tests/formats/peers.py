"""Decides the words on standard input with NLTK or AALpy. Spaces separate a word's symbols.

peers.py nltk GRAMMAR
peers.py aalpy AUTOMATON SAVED    also saves the automaton, as SAVED.dot
"""

import contextlib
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


def aalpy_decider(path: str, saved: str) -> Decider:
    from aalpy import utils  # type: ignore[import-untyped]

    with contextlib.redirect_stdout(sys.stderr):
        dfa = utils.load_automaton_from_file(path, "dfa")
        utils.save_automaton_to_file(dfa, saved)
    return lambda word: bool(dfa.execute_sequence(dfa.initial_state, word)[-1])


if __name__ == "__main__":
    decide = (
        nltk_decider(sys.argv[2])
        if sys.argv[1] == "nltk"
        else aalpy_decider(*sys.argv[2:])
    )
    for line in sys.stdin:
        print(decide(line.split()))
