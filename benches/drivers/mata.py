"""mata.py equal|subset reading|deciding FIRST SECOND: prints yes or no, by Mata's antichains.

Python's start would hide Mata's time, so this writes the CPU and wall seconds of the stage that is
named, and of those after it, to the file `own-time`.
"""

import sys
import time

try:
    from libmata import alphabets, parser  # type: ignore[import-not-found]
    from libmata.nfa import nfa  # type: ignore[import-not-found]
except ImportError:
    sys.exit(127)


def clocks() -> tuple[float, float]:
    return time.process_time(), time.perf_counter()


relation, first_stage, *paths = sys.argv[1:]
began = {"reading": clocks()}
alphabet = alphabets.OnTheFlyAlphabet()
first, second = parser.from_mata(paths, alphabet)
began["deciding"] = clocks()
decide = {"equal": nfa.equivalence_check, "subset": nfa.is_included}[relation]
holds = decide(first, second, alphabet)
seconds = [now - then for now, then in zip(clocks(), began[first_stage])]
with open("own-time", "w") as file:
    print(*seconds, file=file)
print("yes" if holds else "no")
