"""Lists the short words that NLTK's parser accepts, and prints the rules as NLTK does.

Standard input is a JSON list of grammars, and the one argument is the greatest length.
"""

import json
import sys

import nltk  # type: ignore[import-untyped]

Word = tuple[str, ...]


def derived(grammar: nltk.CFG, longest: int) -> set[Word]:
    """NLTK's own generator bounds the depth and not the length."""
    words: dict[nltk.Nonterminal, set[Word]] = {}
    has_grown = True
    while has_grown:
        has_grown = False
        for rule in grammar.productions():
            found: set[Word] = {()}
            for item in rule.rhs():
                ends = {(item,)} if isinstance(item, str) else words.get(item, set())
                found = {a + b for a in found for b in ends if len(a + b) <= longest}
            known = words.setdefault(rule.lhs(), set())
            has_grown |= not found <= known
            known |= found
    return words.get(grammar.start(), set())


def answer(text: str, longest: int) -> tuple[list[Word], str]:
    grammar = nltk.CFG.fromstring(text)
    parser = nltk.EarleyChartParser(grammar)

    def accepts(word: Word) -> bool:
        chart = parser.chart_parse(word)
        edges = chart.select(start=0, end=len(word), lhs=grammar.start())
        return any(edge.is_complete() for edge in edges)

    words = sorted(filter(accepts, derived(grammar, longest)))
    return words, "\n".join(map(str, grammar.productions()))


if __name__ == "__main__":
    print(json.dumps([answer(it, int(sys.argv[1])) for it in json.load(sys.stdin)]))
