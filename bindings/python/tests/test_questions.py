"""Questions, with Python's sets and `re` as the oracle."""

import itertools
import math
import random
import re

import efsc
import pytest

SHORT = {"".join(word) for n in range(6) for word in itertools.product("ab", repeat=n)}


def pattern(draw, depth=3):
    if depth == 0:
        return draw.choice("ab")
    return draw.choice(["({}|{})", "{}{}", "({})*{}", "({})?"]).format(
        pattern(draw, depth - 1), pattern(draw, depth - 1)
    )


@pytest.mark.parametrize("seed", range(30))
def test_operators_act_as_those_of_sets(seed):
    draw = random.Random(seed)
    texts = pattern(draw), pattern(draw)
    a, b = (efsc.parse(text, "regex", alphabet="ab") for text in texts)
    x, y = ({word for word in SHORT if re.fullmatch(text, word)} for text in texts)
    joined = {u + v for u in x for v in y} & SHORT
    starred = {word for word in SHORT if re.fullmatch(f"({texts[0]})*", word)}
    for language, words in [
        (a | b, x | y),
        (a & b, x & y),
        (a - b, x - y),
        (~a, SHORT - x),
        (a + b, joined),
        (a.star(), starred),
        (a.reverse(), {word[::-1] for word in x}),
    ]:
        assert list(language.words(max_len=5)) == sorted(words, key=lambda it: (len(it), it))
        assert {word for word in SHORT if word in language} == words
        assert language.count_words(max_len=5) == len(words)
    assert a & b <= a <= a | b
    assert (a | b > a) == bool(b - a) == (a | b != a)
    assert (a - b).isdisjoint(b)


def test_a_comparison_has_its_witness_or_its_proof():
    dyck = efsc.parse("S -> aSbS | ε", "cfg")
    found = efsc.parse("S -> aSb | ε", "cfg").compare(dyck)
    assert (bool(found), found.result, found.word, found.only_in) == (
        False,
        "different",
        "abab",
        "second",
    )
    found = dyck.compare(efsc.parse("T -> TT | aTb | ε", "cfg"), proof=True)
    assert found and "proof" in found.data


def test_an_open_question_raises(fixtures):
    miu = efsc.load(fixtures / "miu.efs")
    with pytest.raises(efsc.UndecidedError, match="max_steps") as caught:
        miu.prove("MU", max_steps=1000)
    with pytest.raises(efsc.UndecidedError):
        bool(caught.value.result)

    one, other = efsc.load(fixtures / "anbncn.efs"), efsc.load(fixtures / "anbncn.csg")
    with pytest.raises(efsc.UndecidedError) as caught:
        one.compare(other, max_steps=10_000)
    bounded = one.compare(other, max_len=6)
    assert bounded.up_to_length == 6
    with pytest.raises(efsc.UndecidedError):
        bool(bounded)

    with pytest.raises(efsc.LimitError) as caught:
        efsc.parse("[ab]*a[ab]{9}", "regex").transform("min-dfa", max_states=100)
    assert caught.value.limit == "max_states"


def test_membership_raises_where_it_is_open(fixtures):
    with pytest.raises(efsc.UndecidedError):
        assert "MU" in efsc.load(fixtures / "miu.efs")


def test_counts_are_exact_however_large():
    grammar = efsc.parse("S -> SS | a", "cfg")
    assert grammar.prove("a" * 41, count=True).count == math.comb(80, 40) // 41
    assert efsc.parse("[0-9]{5000}", "regex").count_words() == 10**5000
    assert grammar.count_words() == math.inf


def test_goals_and_translations(fixtures):
    to_binary = efsc.load(fixtures / "unary-binary.efs")
    assert to_binary.translate("a" * 6).words == ["110"]
    assert to_binary.translate("101", reverse=True, limit=1).words == ["a" * 5]
    assert to_binary.solve("t(aaa, X)").answers == [{"X": "11"}]
    assert to_binary.solve("t(aa, 10)") and not to_binary.solve("t(aa, 11)")


def test_proofs_steps_and_checks():
    grammar = efsc.parse("S -> aSb | ab", "cfg")
    assert "expected 'b'" in grammar.prove("aab").reason
    assert all(view in grammar.prove("aabb", show=view).data for view in grammar.views)
    assert "\\Tree" in grammar.prove("ab", show="tree").to_latex()
    assert "tabular" in grammar.first_follow().to_latex()

    steps = grammar.steps("cnf", method="classic")
    assert steps[-1].language.summary().classes["cnf"] and all(it.explanation for it in steps)
    assert grammar.verify(steps[-1].language) and not grammar.verify(efsc.parse("ab", "regex"))

    words = grammar.random_words(5, seed=3, near_misses=True)
    assert len(words) == 5 and not any(word in grammar for word in words)
    assert not grammar.ambiguity()
    assert efsc.parse("E -> E+E | n", "cfg").ambiguity().word == "n+n+n"
