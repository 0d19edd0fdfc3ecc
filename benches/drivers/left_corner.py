"""`python left_corner.py GRAMMAR SENTENCES` prints each sentence's number of parse trees.

The trees are counted on the chart of NLTK's left-corner parser, without building them.
"""

import sys
from functools import cache
from math import prod
from pathlib import Path

from nltk.grammar import CFG  # type: ignore[import-untyped]
from nltk.parse.chart import EdgeI, LeafEdge, LeftCornerChartParser  # type: ignore[import-untyped]


def count_trees(parser: LeftCornerChartParser, sentence: list[str]) -> int:
    try:
        chart = parser.chart_parse(sentence)
    except ValueError:  # A word that the grammar lacks.
        return 0

    @cache
    def count(edge: EdgeI) -> int:
        if isinstance(edge, LeafEdge):
            return 1
        return sum(prod(map(count, children)) for children in chart.child_pointer_lists(edge))

    roots = chart.select(start=0, end=len(sentence), lhs=parser.grammar().start(), is_complete=True)
    return sum(map(count, roots))


def main() -> None:
    grammar, sentences = (Path(path).read_text(encoding="latin-1") for path in sys.argv[1:])
    parser = LeftCornerChartParser(CFG.fromstring(grammar))
    for line in sentences.splitlines():
        print(count_trees(parser, line.split()))


if __name__ == "__main__":
    main()
