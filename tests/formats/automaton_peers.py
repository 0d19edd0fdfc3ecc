"""Has a Python library load or save an automaton with finitely many words.

automaton_peers.py MODULE load FILE    prints its words, as JSON lists of symbols
automaton_peers.py MODULE save FILE    takes such words, of two symbols each, on standard input
"""

import contextlib
import json
import sys
from pathlib import Path


def words_from(state, moves, is_final):
    found = [[]] if is_final(state) else []
    for symbol, target in moves(state):
        found += [[symbol, *rest] for rest in words_from(target, moves, is_final)]
    return found


def load_aalpy(path):
    from aalpy.utils import load_automaton_from_file

    return words_from(
        load_automaton_from_file(path, "dfa").initial_state,
        lambda state: [(str(key), to) for key, to in state.transitions.items()],
        lambda state: state.is_accepting,
    )


def save_aalpy(path, words):
    from aalpy.automata import Dfa, DfaState
    from aalpy.utils import save_automaton_to_file

    start, end = DfaState("start"), DfaState("end", is_accepting=True)
    between = [DfaState(f"s{number}") for number in range(len(words))]
    for state, (first, second) in zip(between, words):
        start.transitions[first] = state
        state.transitions[second] = end
    save_automaton_to_file(Dfa(start, [end, start, *between]), path)


def save_pyfoma(path, words):
    from pyfoma import FST, State

    fst, end = FST(), State()
    end.finalweight = 0.0
    fst.states.add(end)
    fst.finalstates = {end}
    for first, second in words:
        path_states = [fst.initialstate, State(), State(), end]
        fst.states.update(path_states)
        for at, symbol in enumerate([first, "", second]):
            path_states[at].add_transition(path_states[at + 1], (symbol,), 0.0)
    fst.save_att(path)
    Path(path + ".printed").write_text(str(fst), encoding="utf-8")


if __name__ == "__main__":
    module, action, file = sys.argv[1:]
    arguments = [json.load(sys.stdin)] if action == "save" else []
    with contextlib.redirect_stdout(sys.stderr):
        result = globals()[f"{action}_{module}"](file, *arguments)
    json.dump(result, sys.stdout)
