"""Reading, building, printing and pickling."""

import copy
import doctest
import pickle
import warnings
from pathlib import Path
from xml.etree import ElementTree

import efsc
import pytest
from efsc import Atom, Clause, Move, Nonterminal, Range, Rule, Stack, StackMove, State, Variable


def every_fixture(fixtures):
    with warnings.catch_warnings(action="ignore", category=efsc.EfscWarning):
        return [efsc.load(path) for path in sorted(fixtures.iterdir())]


@pytest.mark.filterwarnings("ignore::efsc.EfscWarning")
def test_the_page_in_the_docs(fixtures, monkeypatch):
    monkeypatch.chdir(fixtures.parent)
    failed, tried = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert (failed, tried > 20) == (0, True)


def test_errors_carry_their_places_and_survive_pickling():
    with pytest.raises(efsc.ParseError) as caught:
        efsc.parse("p(a).\np(b", "efs")
    again = pickle.loads(pickle.dumps(caught.value))
    assert (again.diagnostics[0].severity, again.diagnostics[0].line) == ("error", 2)
    assert str(again) == str(caught.value) == str(again.diagnostics[0])

    with pytest.raises(efsc.UnknownNameError) as caught:
        efsc.parse("expr -> 'a'", "cfg", start="exp")
    assert caught.value.suggestion == "expr"


def test_a_wrong_name_or_keyword_is_never_passed_over():
    grammar = efsc.parse("S -> a", "cfg")
    with pytest.raises(ValueError, match="did you mean `min-dfa`"):
        grammar.transform("mindfa")
    with pytest.raises(ValueError, match="no method `typed`"):
        grammar.transform("cnf", method="typed")
    with pytest.raises(TypeError, match="seed"):
        grammar.transform("cnf", seed=1)
    with pytest.raises(TypeError, match="max_len"):
        efsc.parse("a", "regex", max_len=1)
    with pytest.raises(TypeError):
        assert 1 in grammar
    with pytest.raises(TypeError):
        grammar | {"a"}


def test_warnings_point_at_the_caller_and_name_keywords():
    with pytest.warns(efsc.EfscWarning, match="empty word") as caught:
        efsc.parse("S -> aS | ε", "cfg").transform("efs")
    assert caught[0].filename == __file__
    with pytest.raises(efsc.RefusedError, match="`approximate`"):
        efsc.parse("S -> aSb | ε", "cfg").transform("dfa")


def test_files_are_decoded_and_bring_their_neighbours(tmp_path):
    (tmp_path / "a.abnf").write_bytes('word = %s"x" tail\r\n'.encode("utf-16"))
    (tmp_path / "b.abnf").write_text("tail = %xE9\n")
    assert list(efsc.load(tmp_path / "a.abnf", include=[tmp_path / "b.abnf"])) == ["xé"]

    (tmp_path / "L.g4").write_text("lexer grammar L;\nGO : 'go' ;\n")
    (tmp_path / "P.g4").write_text(
        "parser grammar P;\noptions { tokenVocab = L; }\ns : GO 'go' ;\n"
    )
    parser = efsc.load(tmp_path / "P.g4")
    (tmp_path / "L.g4").unlink()
    [word] = pickle.loads(pickle.dumps(parser))
    assert len(set(word.split())) == 1


def test_saving_is_whole_or_nothing(tmp_path):
    dfa, path = efsc.parse("(ab)*", "regex").transform("min-dfa"), tmp_path / "it.jff"
    dfa.save(path)
    with pytest.raises(efsc.RefusedError):
        efsc.parse("p(a). p(X X) <- p(X).", "efs").save(path)
    assert efsc.load(path) == dfa
    assert list(tmp_path.iterdir()) == [path]


def rebuilt(it):
    match it.kind:
        case "cfg":
            return efsc.from_rules(it.start, it.rules)
        case "csg":
            return efsc.from_productions(it.start, it.productions)
        case "efs":
            return efsc.from_clauses(it.start, it.clauses, erasing=it.is_erasing)
        case "us":
            return efsc.from_us_clauses(it.start, it.clauses)
        case "pda":
            return efsc.from_stack_moves(it.states, it.stack, it.stack_moves)
    return efsc.from_moves(it.states, it.moves)


def parts(it):
    return it.kind, it.rules, it.productions, it.clauses, it.moves, it.stack_moves, it.stack


@pytest.mark.filterwarnings("ignore::efsc.EfscWarning")
def test_every_fixture_is_rebuilt_from_its_parts_and_pickled(fixtures):
    languages = every_fixture(fixtures)
    assert {it.kind for it in languages} == {"cfg", "csg", "efs", "us", "pda", "automaton"}
    for language in languages:
        built = rebuilt(language)
        # A builder renames the variables that are no capitals, and nothing else.
        assert str(parts(built)).upper() == str(parts(language)).upper()
        assert parts(pickle.loads(pickle.dumps(built))) == parts(built)
        assert pickle.loads(pickle.dumps(language)).summary().data == language.summary().data


def test_a_pickle_keeps_an_expression_and_the_way_words_are_cut():
    pattern = efsc.parse("S -> aS | b", "cfg").transform("regex")
    again = pickle.loads(pickle.dumps(pattern))
    assert (again.kind, str(again)) == ("regex", "a*b")
    tokens = efsc.parse("S -> 'a' 'b'", "cfg", split="tokens").transform("cnf")
    assert list(pickle.loads(pickle.dumps(tokens))) == list(copy.deepcopy(tokens)) == ["a b"]


def test_building_by_hand():
    digits = efsc.from_rules("N", [Rule("N", [Range("0", "9"), Nonterminal("N")]), Rule("N", "0")])
    assert digits == efsc.parse("[0-9]*0", "regex")

    x = Variable("X")
    doubling = Clause(Atom("p", [[x, x]]), [Atom("p", [[x]])])
    powers = efsc.from_clauses("p", [Clause(Atom("p", ["a"])), doubling])
    assert [n for n in range(1, 10) if "a" * n in powers] == [1, 2, 4, 8]

    states = [State("p", is_start=True), State("q", is_final=True)]
    assert list(efsc.from_moves(states, [Move("p", "go", "q"), Move("p", None, "q")])) == ["", "go"]

    moves = [
        StackMove("p", "a", "", "A", "p"),
        StackMove("p", "b", "A", "", "p"),
        StackMove("p", "", "Z", "", "q"),
    ]
    assert list(efsc.from_stack_moves(states, Stack(), moves).words(max_len=4)) == [
        "",
        "ab",
        "aabb",
        "abab",
    ]

    with pytest.raises(efsc.RefusedError, match="rule 1"):
        efsc.from_rules("S", [Rule("S", [Range("z", "a")])])
    with pytest.raises(TypeError, match="expected Rule"):
        efsc.from_rules("S", [("S", "a")])


@pytest.mark.parametrize("has_graphviz", [True, False])
def test_pictures_keep_text_as_text(has_graphviz, monkeypatch):
    if not has_graphviz:
        monkeypatch.setenv("PATH", "")
    grammar = efsc.parse("S -> '<b>&' | '<b>&' S | S S", "cfg")
    dfa = efsc.parse("S -> '<b>&'", "cfg").transform("min-dfa")
    for drawn in dfa, grammar.railroad(), grammar.prove("<b>&", show="tree"), grammar.ambiguity():
        assert "<b>&" in "".join(ElementTree.fromstring(drawn._repr_svg_()).itertext())
    assert grammar._repr_svg_() is None
    assert efsc.parse("[ab]*a[ab]{10}", "regex").transform("min-dfa")._repr_svg_() is None


def test_the_package_is_typed():
    assert {"py.typed", "_native.pyi"} <= {it.name for it in Path(efsc.__file__).parent.iterdir()}
