"""Times the package beside pyformlang and automata-lib, and checks that their answers agree.

Each library starts from its own object, and is timed in CPU seconds up to its own result.
"""

import random
import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import efsc
from automata.fa.dfa import DFA  # type: ignore[import-untyped, unused-ignore]
from automata.fa.nfa import NFA  # type: ignore[import-untyped, unused-ignore]
from pyformlang import cfg, finite_automaton  # type: ignore[import-untyped, unused-ignore]

# A peer's run takes about a second, and the median of this many is steady to a tenth.
RUNS = 3
# A run that takes longer is steady enough by itself.
LONG_RUN_SECONDS = 5

Moves = list[tuple[int, str, int]]
Rules = list[tuple[str, list[str]]]


@dataclass
class Entrant:
    """`build` is not timed. `answer` makes the results of the libraries comparable."""

    build: Callable[[], Any]
    run: Callable[[Any], Any]
    answer: Callable[[Any], object]

    def measure(self) -> tuple[float, object]:
        times = []
        for _ in range(RUNS):
            # Each run gets a new object, since all three libraries cache their work.
            subject = self.build()
            start = time.process_time()
            result = self.run(subject)
            times.append(time.process_time() - start)
            if times[-1] > LONG_RUN_SECONDS:
                break
        return statistics.median(times), self.answer(result)


def efsc_automaton(size: int, moves: Moves, finals: set[int]) -> efsc.Language:
    states = [efsc.State(str(state), state == 0, state in finals) for state in range(size)]
    return efsc.from_moves(states, [efsc.Move(str(p), a, str(q)) for p, a, q in moves])


def pyformlang_automaton(kind: Any, moves: Moves, finals: set[int]) -> Any:
    automaton = kind()
    automaton.add_start_state(0)
    automaton.add_transitions(moves)
    for state in finals:
        automaton.add_final_state(state)
    return automaton


def automata_lib_automaton(kind: Any, size: int, moves: Moves, finals: set[int]) -> Any:
    table: dict[int, dict[str, Any]] = {state: {} for state in range(size)}
    for source, symbol, target in moves:
        row = table[source]
        row[symbol] = target if kind is DFA else row.get(symbol, set()) | {target}
    parts = {"states": set(table), "input_symbols": set("ab"), "transitions": table}
    return kind(**parts, initial_state=0, final_states=finals)


def automata(size: int, moves: Moves, finals: set[int], is_dfa: bool) -> list[Callable[[], Any]]:
    """Builders for efsc, pyformlang and automata-lib."""
    module = finite_automaton
    kind = module.DeterministicFiniteAutomaton if is_dfa else module.NondeterministicFiniteAutomaton
    return [
        partial(efsc_automaton, size, moves, finals),
        partial(pyformlang_automaton, kind, moves, finals),
        partial(automata_lib_automaton, DFA if is_dfa else NFA, size, moves, finals),
    ]


def nth_from_end(n: int) -> list[Callable[[], Any]]:
    chain = [(state, symbol, state + 1) for state in range(1, n) for symbol in "ab"]
    return automata(n + 1, [(0, "a", 0), (0, "b", 0), (0, "a", 1), *chain], {n}, False)


def random_dfa(size: int) -> list[Callable[[], Any]]:
    draw = random.Random(1)
    moves = [(state, symbol, draw.randrange(size)) for state in range(size) for symbol in "ab"]
    return automata(size, moves, set(draw.sample(range(size), size // 2)), True)


def minimising(builders: list[Callable[[], Any]]) -> list[Entrant]:
    def minify(it: Any) -> Any:
        return it.minify() if isinstance(it, DFA) else DFA.from_nfa(it, minify=True)

    def states(it: Any) -> int:
        return len(it.states)

    return [
        Entrant(builders[0], lambda it: it.transform("min-dfa"), states),
        Entrant(builders[1], lambda it: it.minimize(), states),
        Entrant(builders[2], minify, states),
    ]


def running(builders: list[Callable[[], Any]], length: int) -> list[Entrant]:
    word = "".join(random.Random(2).choices("ab", k=length))
    return [
        Entrant(builders[0], lambda it: word in it, bool),
        Entrant(builders[1], lambda it: it.accepts(word), bool),
        Entrant(builders[2], lambda it: it.accepts_input(word), bool),
    ]


def levels(count: int) -> Rules:
    """Expressions with this many levels of precedence. Nonterminals are in capitals."""
    rules = [(f"E{i}", [f"E{i}", f"op{i}", f"E{i + 1}"]) for i in range(count)]
    rules += [(f"E{i}", [f"E{i + 1}"]) for i in range(count)]
    return [*rules, (f"E{count}", ["(", "E0", ")"]), (f"E{count}", ["x"])]


def efsc_grammar(rules: Rules) -> efsc.Language:
    def item(name: str) -> efsc.Nonterminal | str:
        return efsc.Nonterminal(name) if name[0].isupper() else name

    built = [efsc.Rule(left, [item(name) for name in right]) for left, right in rules]
    return efsc.from_rules(rules[0][0], built)


def pyformlang_grammar(rules: Rules) -> Any:
    text = "\n".join(f"{left} -> {' '.join(right)}" for left, right in rules)
    return cfg.CFG.from_text(text, cfg.Variable(rules[0][0]))


def chomsky(rules: Rules) -> list[Entrant]:
    samples = ["x op1 ( x op0 x )", "x op1", "( x )"]
    return [
        Entrant(
            partial(efsc_grammar, rules),
            lambda it: it.transform("cnf"),
            lambda it: [word in it for word in samples],
        ),
        Entrant(
            partial(pyformlang_grammar, rules),
            lambda it: it.to_normal_form(),
            lambda it: [it.contains(word.split()) for word in samples],
        ),
    ]


def parsing(rules: Rules, word: str) -> list[Entrant]:
    tokens = word.split()
    return [
        Entrant(partial(efsc_grammar, rules), lambda it: word in it, bool),
        Entrant(partial(pyformlang_grammar, rules), lambda it: it.contains(tokens), bool),
    ]


def workloads() -> Iterator[tuple[str, list[Entrant]]]:
    yield "minimal DFA: n-th from end, n = 15", minimising(nth_from_end(15))
    yield "minimal DFA: random DFA, 30,000 states", minimising(random_dfa(30_000))
    yield "Chomsky form: 400 levels of precedence", chomsky(levels(400))
    yield (
        "membership: an expression of 399 tokens",
        parsing(levels(3), " op0 ".join(["( x op1 x ) op2 x"] * 50)),
    )
    yield "membership: an NFA, 500,000 symbols", running(nth_from_end(15), 500_000)
    yield "membership: a DFA, 5,000,000 symbols", running(random_dfa(1000), 5_000_000)


def main() -> None:
    print(
        "| workload | efsc | pyformlang | automata-lib | best peer ÷ efsc |\n|---|--:|--:|--:|--:|"
    )
    for name, entrants in workloads():
        times, answers = zip(*(entrant.measure() for entrant in entrants), strict=True)
        if any(answer != answers[0] for answer in answers):
            raise SystemExit(f"{name}: the answers differ: {answers}")
        cells = [f"{times[0] * 1000:.1f} ms", *(f"{it:.2f} s" for it in times[1:]), ""][:3]
        print(f"| {name} | {' | '.join(cells)} | {min(times[1:]) / times[0]:,.0f} |", flush=True)


if __name__ == "__main__":
    main()
